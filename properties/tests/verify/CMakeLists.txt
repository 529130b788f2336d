# The candidates run millions of times, so they alone are optimised. Fusing would change their faults.
add_library(verifier_candidates OBJECT candidates.cpp)
target_link_libraries(verifier_candidates PUBLIC perturb::verify)
target_compile_options(verifier_candidates PRIVATE -O1 -ffp-contract=off)

perturb_test(verifier_test SOURCES algorithms_test.cpp interfaces_test.cpp isolation_test.cpp judges_test.cpp
             property_test.cpp subjects_test.cpp verifier_test.cpp
             LIBRARIES verifier_candidates perturb_harness rapidcheck GMP::gmp)
find_package(OpenMP QUIET COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  target_link_libraries(verifier_test PRIVATE OpenMP::OpenMP_CXX)
endif()
target_compile_options(verifier_test PRIVATE -O0 -ffp-contract=off)

add_executable(own_adapter own_adapter.cpp)
target_link_libraries(own_adapter PRIVATE perturb_harness)

function(add_example name)
  add_test(NAME Example.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/example.sh ${ARGN} ${PROJECT_BINARY_DIR}
           -G ${CMAKE_GENERATOR} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}")
endfunction()
add_example(NewPredicate new-predicate diametral "FAILED hasty: the candidate is wrong")
add_example(OwnProperty own-property ball "FAILED hasty: point")
# Only Clang builds the fuzzer.
if(PERTURB_CLANG AND NOT CMAKE_CXX_FLAGS)
  set_tests_properties(Example.OwnProperty PROPERTIES ENVIRONMENT "EXAMPLE_CXX=${PERTURB_CLANG}")
endif()

perturb_add_verification(verify_stock LIBRARIES perturb::stock_checks ARGUMENTS --cases 500 NO_FUZZER NO_BENCHMARK)
perturb_warnings(verify_stock)
