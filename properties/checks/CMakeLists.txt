# add_checks(target folder LIBRARY...): one folder, built only when something links it.
function(add_checks target folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX measure.cpp$)
  add_library(${target} STATIC EXCLUDE_FROM_ALL ${sources})
  target_include_directories(${target} PUBLIC .. PRIVATE ../verify)
  target_link_libraries(${target} PUBLIC ${ARGN})
  perturb_warnings(${target})
endfunction()

# The benchmarks need this much without the harness.
add_library(perturb_measure STATIC EXCLUDE_FROM_ALL algorithms/measure.cpp)
target_include_directories(perturb_measure PUBLIC ..)
target_link_libraries(perturb_measure PUBLIC perturb::algorithms)
perturb_warnings(perturb_measure)

if(TARGET perturb_formats)
  add_checks(perturb_reader_trials readers perturb_formats perturb_trials)
endif()

if(TARGET perturb_verify)
  add_checks(perturb_trials algorithms perturb::verify perturb_measure)
  find_package(GMP REQUIRED)
  add_checks(perturb_core_trials core perturb::verify GMP::gmp)
  # Error bounds are tried in every rounding mode.
  target_compile_options(perturb_core_trials PRIVATE -ffp-contract=off -frounding-math $<$<CONFIG:Release>:-O1>)

  # Linking perturb::stock declares a check for every stock predicate, construction and algorithm: see `declared_checks`.
  add_checks(perturb_stock_checks stock perturb::verify)
  # The formulas in predicates.cpp are checked as a release build compiles them. The rest call into the library.
  target_compile_options(perturb_stock_checks PRIVATE $<$<CONFIG:Release>:-O1>)
  set_source_files_properties(stock/predicates.cpp PROPERTIES
                              COMPILE_FLAGS "$<$<CONFIG:Release>:${CMAKE_CXX_FLAGS_RELEASE}>")
  # Nothing refers to a declaration, so the linker must be told to keep it.
  add_library(perturb_stock INTERFACE)
  add_library(perturb::stock ALIAS perturb_stock)
  target_link_libraries(perturb_stock INTERFACE "$<LINK_LIBRARY:WHOLE_ARCHIVE,perturb_stock_checks>")
endif()
