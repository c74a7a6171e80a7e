find_package(benchmark REQUIRED)

add_executable(netbody_stages stages.cpp)
netbody_configure(netbody_stages)
set_target_properties(netbody_stages PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(netbody_stages PRIVATE netbody::io benchmark::benchmark)

# It takes a minute to compile, so only ./dev bench builds it.
add_executable(netbody_corefine EXCLUDE_FROM_ALL corefine.cpp)
netbody_configure(netbody_corefine)
set_target_properties(netbody_corefine PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(netbody_corefine PRIVATE ${NETBODY_CGAL_OPTIONS})
target_link_libraries(netbody_corefine PRIVATE CGAL::CGAL)
