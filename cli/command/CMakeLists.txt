find_package(CLI11 REQUIRED)
find_package(GMP REQUIRED)
find_package(nlohmann_json 3.11 CONFIG REQUIRED)

add_library(perturb_verbs STATIC bench.cpp bench_families.cpp bench_picture.cpp bench_programs.cpp console.cpp
            corpus.cpp explain.cpp filling.cpp job.cpp meshes.cpp offset.cpp operands.cpp regions.cpp subjects.cpp verify.cpp)
target_sources(perturb_verbs PRIVATE reduce.cpp ship.cpp)
target_link_libraries(perturb_verbs PUBLIC perturb_compiler)
target_include_directories(perturb_verbs PUBLIC .)
target_link_libraries(perturb_verbs PUBLIC perturb_formats PRIVATE perturb_measure GMP::gmp nlohmann_json::nlohmann_json)
# The verbs only call the libraries, so optimising them further would gain nothing.
target_compile_options(perturb_verbs PRIVATE $<$<CONFIG:Release>:-O1>)
perturb_warnings(perturb_verbs)

add_executable(perturb main.cpp)
target_link_libraries(perturb PRIVATE perturb_verbs CLI11::CLI11 perturb::core_checks perturb::stock_checks
                      perturb::algorithms_checks perturb::readers_checks)
target_compile_definitions(perturb PRIVATE PERTURB_VERSION="${PROJECT_VERSION}")
# Not -O0: the linker keeps this file's copies of std::string's functions, and the readers call them.
target_compile_options(perturb PRIVATE $<$<CONFIG:Release>:-O1>)
perturb_warnings(perturb)
perturb_find_libraries_from(perturb ${CMAKE_INSTALL_FULL_BINDIR})
install(TARGETS perturb)
