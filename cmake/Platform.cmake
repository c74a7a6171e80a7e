# What differs between the platforms. docs/platforms.md describes the seams.
#
# NETBODY_SEAMS lists the folders of io/platform in which the build looks for each source, the first one first.
# A file of cmake/toolchains sets NETBODY_HEADERS_ONLY, since this machine's compiled libraries are of no use there.

set(NETBODY_POSIX OFF)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL wasm32)
  set(NETBODY_SEAMS wasm portable)
  add_compile_definitions(CGAL_HAS_NO_THREADS CGAL_ALWAYS_ROUND_TO_NEAREST)
  # CGAL's headers name rounding modes and a timer that are never used.
  add_compile_definitions(FE_UPWARD=1 FE_DOWNWARD=2 FE_TOWARDZERO=3 _WASI_EMULATED_PROCESS_CLOCKS)
  # These make the package larger, and the benchmark gains nothing from them.
  add_compile_options(-fno-unroll-loops -fno-vectorize)
  add_compile_definitions(NETBODY_COMPACT_CODE FMT_USE_LONG_DOUBLE=0 FMT_USE_INT128=0 "FMT_STATIC_THOUSANDS_SEPARATOR=','")
  # The runtime is built here, so it can have std::mutex, over the C library's stubs, and declare file streams.
  foreach(part FILESYSTEM THREADS THREAD_API_PTHREAD)
    add_compile_options(-U_LIBCPP_HAS_${part} -D_LIBCPP_HAS_${part}=1)
  endforeach()
  include(${CMAKE_CURRENT_LIST_DIR}/WasmRuntime.cmake)
elseif(WIN32)
  set(NETBODY_SEAMS windows portable)
  add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN)
  add_link_options(-static)
elseif(APPLE)
  set(NETBODY_SEAMS posix portable)
  set(NETBODY_POSIX ON)
else()
  set(NETBODY_SEAMS linux posix portable)
  set(NETBODY_POSIX ON)
endif()
if(NOT NETBODY_HEADERS_ONLY)
  list(PREPEND NETBODY_SEAMS zlib)
endif()

# Sets `variable` to this platform's source for each of the seams that follow.
function(netbody_seams variable)
  foreach(seam ${ARGN})
    list(TRANSFORM NETBODY_SEAMS PREPEND ${PROJECT_SOURCE_DIR}/io/platform/ OUTPUT_VARIABLE folders)
    unset(source)
    find_file(source ${seam}.cpp PATHS ${folders} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH NO_CACHE REQUIRED)
    list(APPEND found ${source})
  endforeach()
  set(${variable} ${found} PARENT_SCOPE)
endfunction()
