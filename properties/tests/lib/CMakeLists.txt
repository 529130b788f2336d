perturb_test(core_test SOURCES black_box_test.cpp construction_test.cpp properties.cpp sign_test.cpp
             LIBRARIES perturb_core_trials rapidcheck)
target_compile_options(core_test PRIVATE -O0)

# One program, which must find the same pinned answers however it is compiled and run.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native PERTURB_HAS_MARCH_NATIVE)
find_package(Threads REQUIRED)
foreach(build plain fused)
  add_executable(same_signs_${build} same_signs.cpp)
  target_link_libraries(same_signs_${build} PRIVATE perturb::core Threads::Threads)
  add_test(NAME SameSigns.${build} COMMAND same_signs_${build})
endforeach()
target_compile_options(same_signs_plain PRIVATE -O0 -ffp-contract=off)
target_compile_options(same_signs_fused PRIVATE -O3 -ffp-contract=fast
                       $<$<BOOL:${PERTURB_HAS_MARCH_NATIVE}>:-march=native>)

find_program(PERTURB_VALGRIND valgrind)
if(PERTURB_VALGRIND AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize|-march")
  # Debian 12's valgrind cannot read Clang's debugging information.
  target_link_options(same_signs_plain PRIVATE LINKER:--strip-debug)
  add_test(NAME SameSigns.valgrind COMMAND ${PERTURB_VALGRIND} -q --error-exitcode=1
                                           $<TARGET_FILE:same_signs_plain> default-mode)
endif()

# Compiling with `flag` must fail with `message`.
function(perturb_refuses name flag message)
  add_test(NAME Refuses.${name} COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only ${flag}
           -I${PROJECT_SOURCE_DIR}/lib/include ${CMAKE_CURRENT_SOURCE_DIR}/refused.cpp)
  set_tests_properties(Refuses.${name} PROPERTIES PASS_REGULAR_EXPRESSION "error[^\n]*${message}")
endfunction()
perturb_refuses(FastMath -ffast-math "cannot be compiled with -ffast-math")
perturb_refuses(Division -DFORMULA=a[0]/a[1] "so it cannot divide")
perturb_refuses(Comparison -DFORMULA=a[a[0]<a[1]] "so it cannot compare or branch")
perturb_refuses(Branch -DFORMULA=a[0]?a[0]:a[1] "cannot branch on a coordinate")
perturb_refuses(Fraction -DFORMULA=a[0]*0.5 "only integer constants")
# As it stands the file compiles, so the failures above are the formulas'.
add_library(core_refused OBJECT refused.cpp)
target_link_libraries(core_refused PRIVATE perturb::core)
target_compile_options(core_refused PRIVATE -O0)
