perturb_test(delivery_test SOURCES delivery_test.cpp LIBRARIES perturb_verbs perturb_reader_trials perturb_finding_pictures)
target_compile_options(delivery_test PRIVATE -O0)

perturb_python_test(command_test.py PERTURB=$<TARGET_FILE:perturb> PERTURB_CORPUS=${PROJECT_SOURCE_DIR}/corpus)
