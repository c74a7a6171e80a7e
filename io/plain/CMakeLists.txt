# The API in plain values, which the writers and the bindings share.
netbody_sources(sources .)
add_library(netbody_plain STATIC ${sources})
netbody_configure(netbody_plain)
target_include_directories(netbody_plain PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(netbody_plain PUBLIC netbody::io)
set_target_properties(netbody_plain PROPERTIES EXCLUDE_FROM_ALL ON)
