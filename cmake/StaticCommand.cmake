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

# The system maps a program's code in stretches of 64 kB, as they are first touched, and unmaps them at the end.
# An ordinary run takes a quarter of the functions, but from nearly every stretch. So the linker is told to put those
# side by side. The list holds the starts of their names, or their object files in the C library. One that is out of
# date only costs a little time.
set(NETBODY_FUNCTION_ORDER ${PROJECT_BINARY_DIR}/ordinary_functions.ld)
block()
  set(list ${CMAKE_CURRENT_LIST_DIR}/ordinary_functions.txt)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list})
  file(STRINGS ${list} entries REGEX "^[^#]")
  list(TRANSFORM entries REPLACE "^(.+\\.o)$" "*/lib[cm]*.a:\\1(.text .text.*)")
  list(TRANSFORM entries REPLACE "^(_.+)$" "*(.text.\\1*)")
  list(JOIN entries "\n" sections)
  file(CONFIGURE OUTPUT ${NETBODY_FUNCTION_ORDER} CONTENT
    "SECTIONS { .text.ordinary : {\n*(.text.startup*)\n${sections}\n} } INSERT BEFORE .text;\n")
endblock()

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

# Not every linker reads such a script.
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:-T,${NETBODY_FUNCTION_ORDER} NETBODY_LINKER_ORDERS_FUNCTIONS)
