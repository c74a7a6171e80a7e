# Whether the command can be linked statically. Loading shared libraries takes a quarter of a small model's time.
# Sets NETBODY_ARCHIVES to what it then links beside netbody's own libraries, or else leaves that empty.
set(NETBODY_ARCHIVES "")
if(NOT NETBODY_STATIC_COMMAND OR NOT linux IN_LIST NETBODY_SEAMS OR NETBODY_HEADERS_ONLY OR CMAKE_CROSSCOMPILING)
  return()
endif()

# Each archive must lie beside the shared library that was found, so that it fits the same headers.
foreach(library ${GMPXX_LIBRARIES} ${MPFR_LIBRARIES} ${GMP_LIBRARIES} ${NETBODY_z_LIBRARY} ${NETBODY_bz2_LIBRARY})
  cmake_path(REPLACE_EXTENSION library LAST_ONLY .a)
  if(NOT EXISTS ${library})
    message(STATUS "The command is linked dynamically, since there is no ${library}")
    set(NETBODY_ARCHIVES "")
    return()
  endif()
  list(APPEND NETBODY_ARCHIVES ${library})
endforeach()

# With plain -static, the first exception would sort all unwind tables. The check fails under a sanitizer.
include(CheckCXXSourceRuns)
block()
  set(CMAKE_REQUIRED_LINK_OPTIONS -static-pie)
  set(CMAKE_REQUIRED_LIBRARIES -Wl,--whole-archive ${NETBODY_ARCHIVES} -Wl,--no-whole-archive Threads::Threads)
  check_cxx_source_runs("#include <thread>
    int main() { std::thread([] {}).join(); }" NETBODY_STATIC_PIE_RUNS)
endblock()
if(NOT NETBODY_STATIC_PIE_RUNS)
  message(STATUS "The command is linked dynamically, since -static-pie does not work with this toolchain")
  set(NETBODY_ARCHIVES "")
endif()
