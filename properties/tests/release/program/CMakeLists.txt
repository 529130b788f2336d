# A project written against release 0.1.0. It must keep building and passing as it stands.
cmake_minimum_required(VERSION 3.25)
project(written_against_0_1 LANGUAGES CXX)

find_package(perturb 0.1 REQUIRED COMPONENTS core algorithms verify)
enable_testing()

foreach(part core algorithms)
  add_executable(uses_${part} ${part}.cpp)
  target_link_libraries(uses_${part} PRIVATE perturb::${part})
  add_test(NAME ${part} COMMAND uses_${part})
endforeach()

add_executable(uses_verify verify.cpp)
target_link_libraries(uses_verify PRIVATE perturb::verify)
add_test(NAME verify COMMAND uses_verify)

perturb_add_verification(declared SOURCES declared.cpp LIBRARIES perturb::core
                         ARGUMENTS order --seed 3 --cases 50 --json out.json --junit out.xml
                         NO_FUZZER NO_BENCHMARK)
