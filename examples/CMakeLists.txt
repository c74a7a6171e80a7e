# Builds by itself against an installed netbody: cmake -S examples -B /tmp/examples
cmake_minimum_required(VERSION 3.25)
project(netbody_examples LANGUAGES C CXX)

if(NOT TARGET netbody::kernel)
  find_package(netbody 0.1 REQUIRED)
endif()

add_executable(cut_wall cut_wall.cpp)
target_link_libraries(cut_wall PRIVATE netbody::kernel)

add_executable(drill_block drill_block.cpp)
target_link_libraries(drill_block PRIVATE netbody::kernel)

add_executable(shared_meshes shared_meshes.cpp)
target_link_libraries(shared_meshes PRIVATE netbody::io)

add_executable(takeoff takeoff.cpp)
target_link_libraries(takeoff PRIVATE netbody::io)

add_executable(viewer_feed viewer_feed.c)
target_link_libraries(viewer_feed PRIVATE netbody::c)
