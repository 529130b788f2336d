find_package(GMP REQUIRED)
find_package(rapidcheck CONFIG)
if(NOT rapidcheck_FOUND)
  message(FATAL_ERROR "perturb::verify needs RapidCheck (Debian: librapidcheck-dev). To do without it, "
                      "configure with -DPERTURB_BUILD_VERIFY=OFF -DPERTURB_BUILD_CLI=OFF.")
endif()

find_package(Threads REQUIRED)

set(corpus ${PROJECT_SOURCE_DIR}/corpus)
file(GLOB shapes CONFIGURE_DEPENDS ${corpus}/points/*.xy ${corpus}/polygons/*.wkt ${corpus}/arcs/*.dxf)
add_custom_command(OUTPUT corpus_entries.cpp
                   COMMAND ${CMAKE_COMMAND} -Droot=${corpus} -P ${CMAKE_CURRENT_SOURCE_DIR}/algorithms/EmbedShapes.cmake
                   DEPENDS algorithms/EmbedShapes.cmake ${shapes} COMMENT "Embedding the corpus's shapes" VERBATIM)
# Without a target of its own, this file waits for perturb::algorithms to be built, and holds up all the others.
add_custom_target(perturb_embedded_shapes DEPENDS corpus_entries.cpp)

file(GLOB sources CONFIGURE_DEPENDS *.cpp algorithms/*.cpp inputs/*.cpp oracles/*.cpp)
perturb_library(verify ${sources} corpus_entries.cpp)
add_dependencies(perturb_verify perturb_embedded_shapes)
# Other people's answers are judged with the checkers' own sweep.
target_include_directories(perturb_verify PRIVATE . ${PROJECT_SOURCE_DIR}/algorithms)
target_include_directories(perturb_verify SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
# Its time goes into GMP, so higher optimisation would only slow the build.
target_compile_options(perturb_verify PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${MSVC}>>>:-O1>)
target_link_libraries(perturb_verify PUBLIC perturb::algorithms PRIVATE GMP::gmp rapidcheck Threads::Threads)

include(mains/Verification.cmake)
install(DIRECTORY mains/ DESTINATION ${PERTURB_PACKAGE_DIR}/verify)
install(EXPORT perturbVerifyTargets NAMESPACE perturb:: DESTINATION ${PERTURB_PACKAGE_DIR}/verify)
