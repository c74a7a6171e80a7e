# What `cmake --install` and `cpack` deliver. Everything is found by relative paths, so the prefix may move.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

get_target_property(library_type netbody_kernel TYPE)
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
if(BUILD_SHARED_LIBS)
  set_target_properties(netbody_io netbody_c PROPERTIES INSTALL_RPATH $ORIGIN)
endif()

install(TARGETS netbody_kernel netbody_io netbody_c EXPORT netbody
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY kernel/include/ io/include/ io/c/include/ TYPE INCLUDE)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE)

if(NETBODY_BUILD_COMMAND)
  install(TARGETS netbody netbody_csg)
  if(BUILD_SHARED_LIBS)
    set_target_properties(netbody netbody_csg PROPERTIES INSTALL_RPATH $ORIGIN/${lib_from_bin})
  endif()
endif()

set(generated ${PROJECT_BINARY_DIR}/package)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/netbody)
configure_file(cmake/netbodyConfig.cmake.in ${generated}/netbodyConfig.cmake @ONLY)
write_basic_package_version_file(${generated}/netbodyConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT netbody NAMESPACE netbody:: FILE netbodyTargets.cmake DESTINATION ${package_dir})
install(FILES ${generated}/netbodyConfig.cmake ${generated}/netbodyConfigVersion.cmake
  DESTINATION ${package_dir})

configure_file(io/c/netbody.pc.in ${generated}/netbody.pc @ONLY)
install(FILES ${generated}/netbody.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The netbody project" CACHE STRING "The maintainer that the .deb names")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The netbody command, and its libraries and headers for C++ and C.")
  # dpkg-shlibdeps names what the command and the C library need. The rest is for C++ programs.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libeigen3-dev)
  if(NOT BUILD_SHARED_LIBS)
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", libfmt-dev, libgmp-dev, libmpfr-dev, zlib1g-dev, libbz2-dev")
  endif()
  include(CPack)
endif()
