# The candidates run millions of times, so they alone are optimised. Fusing would change their faults.
add_library(verifier_candidates OBJECT candidates.cpp)
target_link_libraries(verifier_candidates PUBLIC perturb::verify)
target_compile_options(verifier_candidates PRIVATE -O1 -ffp-contract=off)

perturb_test(verifier_test SOURCES verifier_test.cpp LIBRARIES verifier_candidates)
target_compile_options(verifier_test PRIVATE -O0)

add_test(NAME Example.NewPredicate COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/example.sh ${PROJECT_BINARY_DIR}
         -G ${CMAKE_GENERATOR} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}")

perturb_add_verification(verify_stock LIBRARIES perturb::stock ARGUMENTS --cases 500 NO_FUZZER NO_BENCHMARK)
perturb_warnings(verify_stock)
