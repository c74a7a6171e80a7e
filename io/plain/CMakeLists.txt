# The API in plain values, which the writers and the bindings share.
add_library(netbody_plain STATIC)
netbody_unit(netbody_plain plain *.cpp SMALL FAST gpu_mesh.cpp)
netbody_configure(netbody_plain)
target_include_directories(netbody_plain PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(netbody_plain PUBLIC netbody::io PRIVATE fmt::fmt-header-only)
set_target_properties(netbody_plain PROPERTIES EXCLUDE_FROM_ALL ON)
