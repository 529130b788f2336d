find_package(Threads REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
perturb_library(algorithms ${sources})
target_include_directories(perturb_algorithms PRIVATE .)
target_link_libraries(perturb_algorithms PUBLIC perturb::core PRIVATE Threads::Threads)

# The private headers, for the command's geometry and for tests.
add_library(perturb_internals INTERFACE)
target_include_directories(perturb_internals INTERFACE .)
target_link_libraries(perturb_internals INTERFACE perturb::algorithms)
