# The instrumentation of the libraries comes from CMAKE_CXX_FLAGS; see the preset named fuzz. That leaves
# UBSan's pointer checks to ASan, which halves the compile time. It also stops tracing comparisons, which halves
# the running time and guides only the readers.
if(CMAKE_CXX_FLAGS MATCHES "-fno-sanitize-coverage=trace-cmp")
  target_compile_options(perturb_formats PRIVATE -fsanitize-coverage=trace-cmp)
endif()
set(PERTURB_FUZZING_ENGINE -fsanitize=fuzzer CACHE STRING "What links the fuzzing engine")

add_executable(perturb_replay replay.cpp)
target_include_directories(perturb_replay PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(perturb_replay PRIVATE perturb::core_checks perturb::stock_checks perturb::algorithms_checks
                      perturb::readers_checks)
perturb_warnings(perturb_replay)
if(PERTURB_BUILD_FUZZERS)
  target_compile_definitions(perturb_algorithms_checks PRIVATE PERTURB_FUZZING)
  add_library(perturb_fuzz_main OBJECT ../properties/verify/mains/fuzz_main.cpp)
  target_link_libraries(perturb_fuzz_main PUBLIC perturb::verify)
endif()

add_custom_target(fuzzers)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS targets.txt)
file(STRINGS targets.txt rows REGEX "^[a-z]")
foreach(row ${rows})
  separate_arguments(seeds UNIX_COMMAND "${row}")
  list(POP_FRONT seeds name folder longest checks)
  string(APPEND table "{\"${name}\", \"${checks}\"},\n")
  if(PERTURB_BUILD_TESTS)
    list(TRANSFORM seeds PREPEND corpus/)
    add_test(NAME Replay.${name} COMMAND perturb_replay ${name} --in-process corpus/fuzz/${name} ${seeds}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
  if(PERTURB_BUILD_FUZZERS)
    file(CONFIGURE OUTPUT ${name}.cpp CONTENT [[namespace perturb::detail { bool declare_only(const char*) noexcept; }
         const bool chosen = perturb::detail::declare_only("${checks}");]])
    add_executable(fuzz_${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
    target_link_libraries(fuzz_${name} PRIVATE perturb_fuzz_main perturb::${folder}_checks ${PERTURB_FUZZING_ENGINE})
    add_dependencies(fuzzers fuzz_${name})
  endif()
endforeach()
file(CONFIGURE OUTPUT fuzz_targets.inc CONTENT "${table}")

if(PERTURB_BUILD_TESTS)
  find_package(Python3 3.11 COMPONENTS Interpreter)
  if(Python3_FOUND)
    add_test(NAME Mutants.StillApply COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/mutants.py --list)
  endif()
endif()
