perturb_test(formats_test SOURCES damage_test.cpp dxf_test.cpp formula_test.cpp geometry_test.cpp table_test.cpp
             round_trip_test.cpp verified_formula_test.cpp write_test.cpp LIBRARIES perturb::readers_checks)
target_compile_options(formats_test PRIVATE -O0)

function(perturb_imports_ezdxf result python)
  execute_process(COMMAND ${python} -c "import ezdxf" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
find_program(PERTURB_EZDXF_PYTHON python3 VALIDATOR perturb_imports_ezdxf)

add_executable(formats_recode recode.cpp)
target_link_libraries(formats_recode PRIVATE perturb_formats)
add_test(NAME Dxf.AgreesWithEzdxf COMMAND ${PERTURB_EZDXF_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/ezdxf_test.py
                                          $<TARGET_FILE:formats_recode>)
if(NOT PERTURB_EZDXF_PYTHON)
  message(WARNING "No python3 has ezdxf (Debian: python3-ezdxf), so Dxf.AgreesWithEzdxf is disabled")
  set_tests_properties(Dxf.AgreesWithEzdxf PROPERTIES DISABLED ON)
endif()
