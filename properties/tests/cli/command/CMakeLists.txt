perturb_test(delivery_test SOURCES delivery_test.cpp ratio_test.cpp LIBRARIES perturb_verbs)
target_compile_options(delivery_test PRIVATE -O0)

foreach(file adoption_test.py against_test.py bench_test.py command_test.py doubts_test.py formulas_test.py
             geometry_test.py verify_test.py)
  perturb_python_test(${file} PERTURB=$<TARGET_FILE:perturb> PERTURB_ADAPTER=$<TARGET_FILE:own_adapter>
                      PERTURB_CORPUS=${PROJECT_SOURCE_DIR}/corpus)
endforeach()
