netbody_seams(seams process)
add_library(netbody_cli OBJECT ${seams})
netbody_unit(netbody_cli cli *.cpp COLD)
netbody_configure(netbody_cli)
target_link_libraries(netbody_cli PUBLIC netbody_export CLI11::CLI11)

add_executable(netbody $<TARGET_OBJECTS:netbody_cli>)
netbody_configure(netbody)
set_target_properties(netbody PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(${PROJECT_SOURCE_DIR}/cmake/StaticCommand.cmake)
if(NETBODY_ARCHIVES)
  # Of a template that several units share, the linker keeps the first copy. Those of the hot units are faster,
  # and lie beside their callers, so that a run touches fewer pages.
  target_link_options(netbody PRIVATE $<TARGET_OBJECTS:netbody_step> $<TARGET_OBJECTS:netbody_kernel>)
  # By their files, since the targets would bring the shared libraries along.
  foreach(library netbody_export netbody_plain netbody_io netbody_kernel)
    target_link_libraries(netbody PRIVATE $<TARGET_FILE:${library}>)
    add_dependencies(netbody ${library})
  endforeach()
  target_link_libraries(netbody PRIVATE ${NETBODY_ARCHIVES} Threads::Threads)
  target_link_options(netbody PRIVATE -static-pie)
  set_target_properties(netbody PROPERTIES SKIP_BUILD_RPATH ON INSTALL_RPATH "")
  netbody_seams(allocator allocator)
  target_sources(netbody PRIVATE ${allocator})
else()
  target_link_libraries(netbody PRIVATE netbody_cli)
endif()
