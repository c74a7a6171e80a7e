# The STEP reader needs no geometry, so its tests and its fuzzer build without the kernel.
add_library(netbody_step OBJECT)
netbody_seams(seams cores input_file start unpack)
set(for_each_instance schema/*.cpp step/file.cpp step/index.cpp step/instance.cpp step/scan.cpp step/strings.cpp
  step/syntax.cpp step/value.cpp platform/threads.cpp)
netbody_unit(netbody_step step schema/*.cpp step/*.cpp platform/threads.cpp ${seams} HOT SMALL FAST ${for_each_instance})
netbody_configure(netbody_step)
target_include_directories(netbody_step PUBLIC ${PROJECT_SOURCE_DIR})
set(step_libraries $<BUILD_INTERFACE:fmt::fmt-header-only> $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:netbody::needs_fast_float>
  ${NETBODY_PLATFORM_LIBRARIES})
target_link_libraries(netbody_step PUBLIC ${step_libraries})

add_library(netbody_io $<TARGET_OBJECTS:netbody_step>)
# These go with the audit, so that a change to the rest of the reader compiles sooner.
set(rare ifc/model/constituents.cpp ifc/model/densities.cpp ifc/model/map_conversion.cpp ifc/model/materials.cpp ifc/model/units.cpp
  ifc/shapes/alignments.cpp ifc/shapes/ifc4x1_alignments.cpp ifc/shapes/sectioned.cpp ifc/shapes/sections.cpp
  ifc/shapes/stations.cpp ifc/shapes/surfaces.cpp ifc/shapes/tags.cpp ifc/run/subjects.cpp)
list(APPEND rare ifc/model/classifications.cpp ifc/model/columns.cpp ifc/model/properties.cpp
  ifc/model/property_values.cpp ifc/run/junction_table.cpp ifc/run/precedence.cpp ifc/run/tree.cpp ifc/shapes/face_looks.cpp
  ifc/shapes/directrix.cpp ifc/run/model.cpp ifc/run/on_threads.cpp ifc/model/document.cpp)
netbody_unit(netbody_io ifc ifc/model/*.cpp ifc/shapes/*.cpp ifc/run/*.cpp EXCEPT ${rare} HOT)
netbody_unit(netbody_io audit ${rare} audit/*.cpp SMALL COLD)
add_library(netbody::io ALIAS netbody_io)
netbody_configure(netbody_io)
target_compile_definitions(netbody_io PRIVATE NETBODY_VERSION="${PROJECT_VERSION}")
netbody_library(netbody_io io ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_include_directories(netbody_io PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(netbody_io PUBLIC netbody::kernel PRIVATE ${step_libraries})

add_subdirectory(plain)
if(wasm IN_LIST NETBODY_SEAMS)
  add_subdirectory(export)
  add_subdirectory(js)
  return()
endif()
add_subdirectory(c)
if(NETBODY_BUILD_COMMAND)
  add_subdirectory(export)
  add_subdirectory(cli)
  add_subdirectory(mesh_files)
  add_subdirectory(csg)
endif()
if(NETBODY_BUILD_PYTHON)
  add_subdirectory(python)
endif()
