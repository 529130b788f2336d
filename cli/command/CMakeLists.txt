find_package(CLI11 REQUIRED)

set(corpus ${PROJECT_SOURCE_DIR}/corpus)
file(GLOB corpus_files CONFIGURE_DEPENDS ${corpus}/signs/* ${corpus}/points/* ${corpus}/polygons/* ${corpus}/arcs/*
     ${corpus}/offsets/* ${corpus}/edges/*)
add_custom_command(OUTPUT embedded_corpus.cpp
                   COMMAND ${CMAKE_COMMAND} -Droot=${corpus} "-Dfiles=${corpus_files}"
                           -P ${CMAKE_CURRENT_SOURCE_DIR}/EmbedCorpus.cmake
                   DEPENDS EmbedCorpus.cmake ${corpus_files} COMMENT "Embedding the corpus" VERBATIM)
set_source_files_properties(embedded_corpus.cpp PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)

add_library(perturb_verbs STATIC child.cpp console.cpp corpus.cpp embedded_corpus.cpp explain.cpp
            filling.cpp job.cpp meshes.cpp offset.cpp operands.cpp regions.cpp subjects.cpp verify.cpp)
target_include_directories(perturb_verbs PUBLIC .)
target_link_libraries(perturb_verbs PUBLIC perturb_formats perturb::verify PRIVATE perturb_trials)
# The verbs only call the libraries, so optimising them further would gain nothing.
target_compile_options(perturb_verbs PRIVATE $<$<CONFIG:Release>:-O1>)
perturb_warnings(perturb_verbs)

add_executable(perturb main.cpp)
target_link_libraries(perturb PRIVATE perturb_verbs perturb::stock CLI11::CLI11)
target_compile_definitions(perturb PRIVATE PERTURB_VERSION="${PROJECT_VERSION}")
# Not -O0: the linker keeps this file's copies of std::string's functions, and the readers call them.
target_compile_options(perturb PRIVATE $<$<CONFIG:Release>:-O1>)
perturb_warnings(perturb)
perturb_find_libraries_from(perturb ${CMAKE_INSTALL_FULL_BINDIR})
install(TARGETS perturb)
