foreach(file emit_test.py prove_test.py runtime_test.py)
  perturb_python_test(${file} PERTURB=$<TARGET_FILE:perturb> PERTURB_CORPUS=${PROJECT_SOURCE_DIR}/corpus)
endforeach()
