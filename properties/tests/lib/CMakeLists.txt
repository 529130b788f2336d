perturb_test(core_test SOURCES algebraic_test.cpp black_box_test.cpp construction_test.cpp filters_test.cpp integers_test.cpp
             properties.cpp sign_test.cpp subscripts_test.cpp LIBRARIES perturb::core_checks)
target_compile_options(core_test PRIVATE -O0)

add_executable(gnu_integers_test integers_test.cpp)
target_link_libraries(gnu_integers_test PRIVATE perturb::verify GTest::gtest_main)
target_compile_options(gnu_integers_test PRIVATE -O0)
set_target_properties(gnu_integers_test PROPERTIES CXX_STANDARD 20 CXX_EXTENSIONS ON)
add_test(NAME Integers.WithGnuExtensions COMMAND gnu_integers_test)

# One program, which must find the same pinned answers however it is compiled and run.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native PERTURB_HAS_MARCH_NATIVE)
find_package(Threads REQUIRED)
foreach(build plain fused narrow)
  add_executable(same_signs_${build} same_signs.cpp)
  target_link_libraries(same_signs_${build} PRIVATE perturb::core Threads::Threads)
  add_test(NAME SameSigns.${build} COMMAND same_signs_${build})
endforeach()
target_compile_options(same_signs_plain PRIVATE -O0 -ffp-contract=off)
target_compile_options(same_signs_narrow PRIVATE -O0 -U__SIZEOF_INT128__)
target_compile_options(same_signs_fused PRIVATE -O3 -ffp-contract=fast
                       $<$<BOOL:${PERTURB_HAS_MARCH_NATIVE}>:-march=native>)

# No macro tells of these flags of Clang's, so the signs must be right under them.
find_program(PERTURB_CLANG NAMES clang++-19 clang++)
set(includes -I${PROJECT_SOURCE_DIR}/lib/include -I${PROJECT_SOURCE_DIR}/properties/verify/include)
if(PERTURB_CLANG AND NOT CMAKE_CXX_FLAGS AND NOT BUILD_SHARED_LIBS AND NOT PERTURB_CHECKED)
  function(perturb_same_signs_under name flags)
    add_test(NAME SameSigns.${name} COMMAND sh -c "\"$@\" ${flags} -c -o ${name}.o && \"$1\" ${name}.o \
             '$<TARGET_FILE:perturb_core>' '${GMP_LIBRARY}' -pthread -o ${name} && ./${name}" sh
             ${PERTURB_CLANG} -std=c++20 -O2 ${includes} ${CMAKE_CURRENT_SOURCE_DIR}/same_signs.cpp)
  endfunction()
  perturb_same_signs_under(UnsafeMath -funsafe-math-optimizations)
  perturb_same_signs_under(FastMathWithInfinities "-ffast-math -fno-finite-math-only")
endif()

find_program(PERTURB_VALGRIND valgrind)
if(PERTURB_VALGRIND AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize|-march")
  # Debian 12's valgrind cannot read Clang's debugging information.
  target_link_options(same_signs_plain PRIVATE LINKER:--strip-debug)
  add_test(NAME SameSigns.valgrind COMMAND ${PERTURB_VALGRIND} -q --error-exitcode=1
                                           $<TARGET_FILE:same_signs_plain> default-mode)
endif()

# Compiling with the flags must fail with `message`, and with no second error.
function(perturb_refuses name flags message)
  add_test(NAME Refuses.${name} COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only ${flags} ${includes}
           ${CMAKE_CURRENT_SOURCE_DIR}/refused.cpp)
  set_tests_properties(Refuses.${name} PROPERTIES PASS_REGULAR_EXPRESSION "error[^\n]*${message}"
                       FAIL_REGULAR_EXPRESSION "error: .*error: ")
endfunction()
perturb_refuses(FastMath -ffast-math "cannot be compiled with -ffast-math")
perturb_refuses(QuotientInRatio "-DFORMULA=a[0]/a[1];-DRATIO" "so its parts cannot divide")
perturb_refuses(Comparison -DFORMULA=a[a[0]<a[1]] "so it cannot compare or branch")
perturb_refuses(Branch -DFORMULA=a[0]?a[0]:a[1] "cannot branch on a coordinate")
perturb_refuses(Fraction -DFORMULA=a[0]*0.5 "only integer constants")
perturb_refuses(Equality -DFORMULA=a[a[0]==a[1]] "so it cannot compare or branch")
set(beyond "reads a coordinate that its site does not have")
perturb_refuses(SmallSite "-DCALL=exact_sign(orient3d,s,s,s,s)" ${beyond})
perturb_refuses(SmallSiteInRatio "-DCALL=ratio(x_less,coordinate_less<2>,s,s)" ${beyond})
perturb_refuses(SmallSiteInRadical "-DCALL=sign(OneRoot{x_less,y_less,coordinate_less<2>},s,s)" ${beyond})
perturb_refuses(SmallSiteInVerifier "-DVERIFIER;-DCALL=Verifier<2,2,2,2>{orient3d}" ${beyond})
set(miscounted "does not take these sites")
perturb_refuses(TooFewSites "-DCALL=sign(orient2d,s,s)" ${miscounted})
perturb_refuses(TooManySites "-DCALL=exact_sign(nullptr,orient2d,s,s,s,s)" ${miscounted})
perturb_refuses(TooFewSitesInRatio "-DCALL=ratio<Round::integer>(x_less,orient2d,s,s)" ${miscounted})
perturb_refuses(TooFewSitesInRatios "-DCALL=ratios(std::tuple(orient2d),x_less,s,s)" ${miscounted})
perturb_refuses(TooFewSitesInRadical "-DCALL=sign(OneRoot{x_less,y_less,orient2d},s,s)" ${miscounted})
perturb_refuses(TooFewSitesInVerifier "-DVERIFIER;-DCALL=Verifier<2,2>{orient2d}" ${miscounted})
if(PERTURB_CLANG MATCHES "-19$")
  block()
    set(CMAKE_CXX_COMPILER ${PERTURB_CLANG})
    perturb_refuses(NoNans -fno-honor-nans "use of NaN")
    perturb_refuses(NoInfinities -fno-honor-infinities "use of infinity")
  endblock()
endif()
# As it stands the file compiles, so the failures above are the formulas'.
add_library(core_refused OBJECT refused.cpp)
target_link_libraries(core_refused PRIVATE perturb::core)
target_compile_options(core_refused PRIVATE -O0)
