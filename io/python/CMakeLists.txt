find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

nanobind_add_module(netbody_python NB_SUPPRESS_WARNINGS)
netbody_unit(netbody_python python *.cpp)
netbody_configure(netbody_python)
target_link_libraries(netbody_python PRIVATE netbody_plain Threads::Threads)
target_link_options(netbody_python PRIVATE LINKER:--exclude-libs,ALL)

# With python/ of the build folder on its path, Python imports the package without installing it.
set(package ${PROJECT_BINARY_DIR}/python/netbody)
set_target_properties(netbody_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/netbody netbody/*.py*)
foreach(name ${files})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/netbody/${name} ${package}/${name} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS netbody_python DESTINATION netbody)
  install(TARGETS netbody netbody_csg DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
