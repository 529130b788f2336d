# The candidates run millions of times, so they alone are optimised. Fusing would change their faults.
add_library(verifier_candidates OBJECT candidates.cpp)
target_link_libraries(verifier_candidates PUBLIC perturb::verify)
target_compile_options(verifier_candidates PRIVATE -O1 -ffp-contract=off)

perturb_test(verifier_test SOURCES algorithms_test.cpp interfaces_test.cpp verifier_test.cpp
             LIBRARIES verifier_candidates rapidcheck GMP::gmp)
target_include_directories(verifier_test PRIVATE ../../verify)
target_compile_options(verifier_test PRIVATE -O0 -ffp-contract=off)

add_test(NAME Example.NewPredicate COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/example.sh ${PROJECT_BINARY_DIR}
         -G ${CMAKE_GENERATOR} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}")

perturb_add_verification(verify_stock LIBRARIES perturb::stock ARGUMENTS --cases 500 NO_FUZZER NO_BENCHMARK)
perturb_warnings(verify_stock)
