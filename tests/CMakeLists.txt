find_package(GTest REQUIRED)
find_library(NETBODY_LIBZIP zip REQUIRED) # Writes archives, and shares no code with the reader.
include(GoogleTest)
include(${PROJECT_SOURCE_DIR}/cmake/Pytest.cmake)

add_library(test_main OBJECT main.cpp)
netbody_configure(test_main)
target_link_libraries(test_main PUBLIC GTest::gmock)

# One test program for a folder and all below it. Tests are built unoptimized, which halves their compile time.
# The time limit is no measure of speed: it ends a test of a large input whose work has become quadratic.
function(netbody_tests folder)
  cmake_path(GET folder FILENAME name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name}_tests)
  netbody_unit(${name}_tests ${name}_tests ${sources})
  netbody_configure(${name}_tests)
  target_compile_options(${name}_tests PRIVATE -O0)
  target_link_libraries(${name}_tests PRIVATE ${ARGN} test_main)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    PROPERTIES TIMEOUT ${NETBODY_TEST_TIMEOUT})
endfunction()
set(NETBODY_TEST_TIMEOUT 60 CACHE STRING "Seconds that one C++ test may take")

netbody_tests(kernel netbody::kernel Threads::Threads)
netbody_tests(io/step netbody_step ${NETBODY_LIBZIP})
netbody_tests(io/platform netbody::needs_z Boost::headers Threads::Threads)
set(seams ${PROJECT_SOURCE_DIR}/io/platform)
netbody_unit(platform_tests portable ${seams}/threads.cpp ${seams}/portable/cores.cpp
  ${seams}/portable/input_file.cpp ${seams}/portable/unpack.cpp ${seams}/posix/start.cpp)
netbody_tests(io/ifc netbody::io)
netbody_tests(io/audit netbody::io fmt::fmt-header-only)
netbody_tests(io/c netbody::c)
if(NETBODY_BUILD_COMMAND)
  netbody_tests(io/export netbody_export)
endif()
netbody_pytest(io/cli)
netbody_pytest(io/export)
netbody_pytest(io/mesh_files)
if(NETBODY_BUILD_PYTHON)
  netbody_pytest(io/python PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()
netbody_pytest(scenes)
netbody_pytest(bench)
netbody_pytest(project)
if(NETBODY_INSTALL)
  netbody_pytest(released CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER} "CFLAGS=${CMAKE_C_FLAGS}"
    "CXXFLAGS=${CMAKE_CXX_FLAGS}" "LDFLAGS=${CMAKE_EXE_LINKER_FLAGS}")
endif()

# A locale with a decimal comma, whatever the system has generated.
add_custom_command(OUTPUT de_DE/LC_NUMERIC COMMAND localedef -i de_DE -f UTF-8 ./de_DE)
target_sources(step_tests PRIVATE de_DE/LC_NUMERIC)
target_compile_definitions(step_tests PRIVATE NETBODY_LOCALES="${CMAKE_CURRENT_BINARY_DIR}")

add_subdirectory(fuzz)
