# perturb_add_verification(name [SOURCES file...] [LIBRARIES target...] [ARGUMENTS argument...]
#                          [NO_FUZZER] [NO_BENCHMARK])
#
# Builds the PERTURB_VERIFY declarations in SOURCES into:
#   name        a program that runs them and replays a fuzzer's files; also a CTest test, given ARGUMENTS
#   name_fuzz   a libFuzzer target with ASan and UBSan, if the compiler has libFuzzer
#   name_bench  a Google Benchmark program, if that library is found
function(perturb_add_verification name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "NO_FUZZER;NO_BENCHMARK" "" "SOURCES;LIBRARIES;ARGUMENTS")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "perturb_add_verification: list ${arg_UNPARSED_ARGUMENTS} after SOURCES or LIBRARIES")
  endif()
  set(mains ${CMAKE_CURRENT_FUNCTION_LIST_DIR})

  add_executable(${name} ${mains}/test_main.cpp ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} perturb::verify)
  add_test(NAME ${name} COMMAND ${name} ${arg_ARGUMENTS})

  if(NOT arg_NO_FUZZER)
    include(CheckCXXSourceCompiles)
    set(sanitizers -fsanitize=fuzzer,address,undefined)
    set(CMAKE_REQUIRED_FLAGS ${sanitizers})
    set(CMAKE_REQUIRED_QUIET ON)
    check_cxx_source_compiles(
      "extern \"C\" int LLVMFuzzerTestOneInput(const char*, unsigned long) { return 0; }" PERTURB_HAS_LIBFUZZER)
    unset(CMAKE_REQUIRED_FLAGS)
    if(PERTURB_HAS_LIBFUZZER)
      add_executable(${name}_fuzz ${mains}/fuzz_main.cpp ${arg_SOURCES})
      target_compile_options(${name}_fuzz PRIVATE -g ${sanitizers} -fno-sanitize-recover=undefined)
      target_link_options(${name}_fuzz PRIVATE ${sanitizers})
      target_link_libraries(${name}_fuzz PRIVATE ${arg_LIBRARIES} perturb::verify)
    else()
      message(STATUS "No ${name}_fuzz: it needs Clang with libFuzzer")
    endif()
  endif()

  if(NOT arg_NO_BENCHMARK)
    find_package(benchmark CONFIG QUIET)
    if(benchmark_FOUND)
      add_executable(${name}_bench ${mains}/bench_main.cpp ${arg_SOURCES})
      target_link_libraries(${name}_bench PRIVATE ${arg_LIBRARIES} perturb::verify benchmark::benchmark)
    else()
      message(STATUS "No ${name}_bench: it needs Google Benchmark")
    endif()
  endif()
endfunction()
