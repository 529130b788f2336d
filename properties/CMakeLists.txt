find_package(GMP REQUIRED)
find_package(rapidcheck CONFIG)
if(NOT rapidcheck_FOUND)
  message(FATAL_ERROR "perturb::verify needs RapidCheck (Debian: librapidcheck-dev). To do without it, "
                      "configure with -DPERTURB_BUILD_VERIFY=OFF -DPERTURB_BUILD_CLI=OFF.")
endif()

perturb_library(verify src/check.cpp src/declared.cpp src/exact_roots.cpp src/expression.cpp src/inputs.cpp
                src/judge.cpp src/laws.cpp src/near_roots.cpp src/oracle.cpp src/outcome.cpp src/patterns.cpp
                src/range_limits.cpp src/real.cpp src/report.cpp src/shrink.cpp src/space.cpp
                src/worst_rounding.cpp)
target_include_directories(perturb_verify SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
# Its time goes into GMP, so higher optimisation would only slow the build.
target_compile_options(perturb_verify PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(perturb_verify PUBLIC perturb::core PRIVATE GMP::gmp rapidcheck)

include(mains/Verification.cmake)
install(DIRECTORY mains/ DESTINATION ${PERTURB_PACKAGE_DIR}/verify)
install(EXPORT perturbVerifyTargets NAMESPACE perturb:: DESTINATION ${PERTURB_PACKAGE_DIR}/verify)

add_subdirectory(stock)
if(PERTURB_BUILD_TESTS OR PERTURB_BUILD_FUZZERS)
  add_subdirectory(core/trials)
endif()
if(PERTURB_BUILD_TESTS)
  foreach(folder core verifier algorithms tests/release)
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
      add_subdirectory(${folder})
    endif()
  endforeach()
endif()
