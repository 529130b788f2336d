add_subdirectory(peers)

add_library(perturb_workloads STATIC EXCLUDE_FROM_ALL jobs.cpp point_inputs.cpp shape_inputs.cpp workloads.cpp)
target_include_directories(perturb_workloads PUBLIC .)
target_link_libraries(perturb_workloads PUBLIC perturb::algorithms perturb_peers)
perturb_warnings(perturb_workloads)

if(PERTURB_BUILD_BENCHMARKS)
  find_package(benchmark CONFIG REQUIRED)
  add_executable(perturb_bench formulas.cpp main.cpp)
  target_link_libraries(perturb_bench PRIVATE perturb_workloads perturb_measure benchmark::benchmark)
  perturb_warnings(perturb_bench)
endif()
