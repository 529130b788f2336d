perturb_test(algorithms_test
             SOURCES arc_checker_test.cpp arcs_test.cpp checker_edges_test.cpp damage_test.cpp delaunay_checker_test.cpp
                     delaunay_test.cpp peers_test.cpp polygon_checker_test.cpp polygons_test.cpp reference_test.cpp
                     cleaning_test.cpp cleaning_steps_test.cpp dense_test.cpp offset_test.cpp snap_test.cpp properties_test.cpp
                     meshes_test.cpp mesh_checkers_test.cpp parallel_test.cpp shortcuts_test.cpp structures_test.cpp
                     small_calls_test.cpp voronoi_folds_test.cpp
             LIBRARIES perturb_internals perturb::algorithms_checks perturb_peers GMP::gmp)
target_compile_options(algorithms_test PRIVATE -O0)

# ThreadSanitizer sees only what it compiled, so this test has its own copy of the libraries.
if(NOT CMAKE_CXX_FLAGS MATCHES "sanitize|profile")
  add_executable(threads_test threads_test.cpp)
  foreach(library perturb_core perturb_algorithms)
    get_target_property(folder ${library} SOURCE_DIR)
    get_target_property(sources ${library} SOURCES)
    list(FILTER sources EXCLUDE REGEX "/check/[^/]+$")  # The folders above the project may have any name.
    foreach(source ${sources})
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${folder})
      target_sources(threads_test PRIVATE ${source})
    endforeach()
    target_include_directories(threads_test PRIVATE $<TARGET_PROPERTY:${library},INCLUDE_DIRECTORIES>)
  endforeach()
  target_compile_features(threads_test PRIVATE cxx_std_20)
  target_compile_options(threads_test PRIVATE -O0 -fsanitize=thread)
  target_link_options(threads_test PRIVATE -fsanitize=thread)
  target_link_libraries(threads_test PRIVATE GMP::gmp)
  # GCC 12's run time cannot start under the wide address randomisation of recent kernels.
  execute_process(COMMAND setarch -R true RESULT_VARIABLE cannot_fix_addresses ERROR_QUIET)
  if(NOT cannot_fix_addresses)
    set(launcher setarch -R)
  endif()
  add_test(NAME threads_test COMMAND ${launcher} $<TARGET_FILE:threads_test>)
endif()
