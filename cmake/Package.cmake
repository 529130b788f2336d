# What find_package(perturb), pkg-config and cpack read.
set(PERTURB_PACKAGE_DIR ${CMAKE_INSTALL_LIBDIR}/cmake/perturb)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/perturbConfigVersion.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES cmake/perturbConfig.cmake cmake/FindGMP.cmake ${PROJECT_BINARY_DIR}/perturbConfigVersion.cmake
        DESTINATION ${PERTURB_PACKAGE_DIR})
install(EXPORT perturbTargets NAMESPACE perturb:: DESTINATION ${PERTURB_PACKAGE_DIR})

# Paths are relative to the file itself, so the installed tree can be moved.
function(perturb_pkg_config name description requires libraries flags)
  file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/${name}.pc @ONLY CONTENT [[
libdir=${pcfiledir}/..
includedir=${libdir}/@to_headers@

Name: @name@
Description: @description@
Version: @PROJECT_VERSION@
Requires: @requires@
Cflags: -I${includedir} @flags@
Libs: -L${libdir} @libraries@
]])
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

set(public_flags -std=c++20)
if(PERTURB_CHECKED)
  string(APPEND public_flags " -DPERTURB_CHECKED")
endif()
perturb_pkg_config(perturb "${PROJECT_DESCRIPTION}" gmp "-lperturb_algorithms -lperturb_core -pthread" "${public_flags}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS libgmp-dev)
if(PERTURB_BUILD_VERIFY OR PERTURB_BUILD_CLI)
  perturb_pkg_config(perturb-verify "A harness for predicates, triangulators and clippers" "perturb = ${PROJECT_VERSION}"
                     -lperturb_verify "")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "clang-19, libclang-rt-19-dev, libbenchmark-dev, librapidcheck-dev, gappa")
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_PACKAGE_CONTACT "The perturb project")
  set(CPACK_PACKAGE_VENDOR ${CPACK_PACKAGE_CONTACT})
  set(CPACK_PACKAGE_DESCRIPTION "A C++20 library of exact predicates with symbolic perturbation, with Delaunay
triangulation, Booleans on polygons and arcs, a test harness and a command.")
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_SOURCE_IGNORE_FILES /\\\\.git ${PROJECT_SOURCE_DIR}/build)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
