# Always a shared library: other languages load it at run time, and it spares C programs the C++ link line.
add_library(netbody_c SHARED handles.cpp netbody.cpp)
add_library(netbody::c ALIAS netbody_c)
netbody_configure(netbody_c)
netbody_library(netbody_c c ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
# The C ABI only grows, so the library keeps the name under which it was first released.
set_target_properties(netbody_c PROPERTIES OUTPUT_NAME netbody SOVERSION 0.1 INTERFACE_COMPILE_FEATURES c_std_99)
target_include_directories(netbody_c PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(netbody_c PRIVATE netbody_plain)
if(WIN32)
  # netbody.dll, beside the command, exports what the header declares and nothing of the C++ runtime.
  file(READ include/netbody.h header)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/netbody.h)
  string(REGEX MATCHALL " netbody_[a-z_]+\\(" names "${header}")
  list(JOIN names "" names)
  string(REPLACE "(" "\n" names "${names}")
  file(CONFIGURE OUTPUT netbody.def CONTENT "EXPORTS\n${names}")
  target_sources(netbody_c PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/netbody.def)
  set_target_properties(netbody_c PROPERTIES PREFIX "" RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
    ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
if(NOT NETBODY_INSTALL AND NOT PROJECT_IS_TOP_LEVEL)
  set_target_properties(netbody_c PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
