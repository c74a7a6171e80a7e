cmake_minimum_required(VERSION 3.25)
project(netbody VERSION 0.2.0 DESCRIPTION "Net bodies and quantities of IFC elements" LANGUAGES C CXX)

include(CMakeDependentOption)
option(NETBODY_BUILD_COMMAND "Build the netbody command" ${PROJECT_IS_TOP_LEVEL})
option(NETBODY_BUILD_PYTHON "Build the Python package" OFF)
option(NETBODY_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
# The tests reach internals, which a shared library hides.
cmake_dependent_option(NETBODY_BUILD_TESTS "Build the tests and the examples" ${PROJECT_IS_TOP_LEVEL}
  "NETBODY_BUILD_COMMAND;NOT BUILD_SHARED_LIBS" OFF)
cmake_dependent_option(NETBODY_BUILD_BENCH "Build the benchmarks of single stages" OFF "NOT BUILD_SHARED_LIBS" OFF)
cmake_dependent_option(NETBODY_STATIC_COMMAND "Link the command statically on Linux, where that is possible" ON
  "NOT BUILD_SHARED_LIBS" OFF)
option(NETBODY_FUZZ "Link the fuzzers with libFuzzer; see the preset asan" OFF)
option(NETBODY_WARNINGS_AS_ERRORS "Turn warnings on, and fail on one; for the project's own checks" OFF)
set(NETBODY_COMPILE_ALONE "" CACHE STRING "A regular expression for sources to keep out of the units; see cmake/Units.cmake")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Platform.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
include(cmake/Units.cmake)

add_subdirectory(kernel)
add_subdirectory(io)

if(NETBODY_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()

if(NETBODY_BUILD_BENCH)
  add_subdirectory(bench)
endif()

if(NETBODY_INSTALL)
  include(cmake/Install.cmake)
endif()
