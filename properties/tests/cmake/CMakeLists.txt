perturb_python_test(package_test.py PERTURB_BUILD=${PROJECT_BINARY_DIR} CXX=${CMAKE_CXX_COMPILER}
                    "CXXFLAGS=${CMAKE_CXX_FLAGS}")
