find_package(GMP REQUIRED)
find_package(rapidcheck CONFIG)
if(NOT rapidcheck_FOUND)
  message(FATAL_ERROR "perturb::verify needs RapidCheck (Debian: librapidcheck-dev). To do without it, "
                      "configure with -DPERTURB_BUILD_VERIFY=OFF -DPERTURB_BUILD_CLI=OFF.")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp inputs/*.cpp oracles/*.cpp)
perturb_library(verify ${sources})
target_include_directories(perturb_verify PRIVATE .)
target_include_directories(perturb_verify SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
# Its time goes into GMP, so higher optimisation would only slow the build.
target_compile_options(perturb_verify PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${MSVC}>>>:-O1>)
target_link_libraries(perturb_verify PUBLIC perturb::core PRIVATE GMP::gmp rapidcheck)

include(mains/Verification.cmake)
install(DIRECTORY mains/ DESTINATION ${PERTURB_PACKAGE_DIR}/verify)
install(EXPORT perturbVerifyTargets NAMESPACE perturb:: DESTINATION ${PERTURB_PACKAGE_DIR}/verify)
