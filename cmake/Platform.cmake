# What differs between the platforms, and the libraries that each one takes. docs/platforms.md describes the seams.
#
# NETBODY_SEAMS lists the folders of io/platform in which the build looks for each source, the first one first.

set(NETBODY_ON_LINUX OFF)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL wasm32)
  set(NETBODY_SEAMS wasm portable)
  set(CMAKE_CXX_COMPILER_LAUNCHER env) # In place of ccache: Zig has a cache of its own.
  add_compile_definitions(CGAL_HAS_NO_THREADS CGAL_ALWAYS_ROUND_TO_NEAREST)
  # CGAL's headers name rounding modes and a timer that are never used, and Boost 1.74's a class that C++17 dropped.
  add_compile_definitions(FE_UPWARD=1 FE_DOWNWARD=2 FE_TOWARDZERO=3 _WASI_EMULATED_PROCESS_CLOCKS
    BOOST_NO_CXX98_FUNCTION_BASE)
  # The runtime is built here, so it can have std::mutex, over the C library's stubs, and declare file streams.
  foreach(part FILESYSTEM THREADS THREAD_API_PTHREAD)
    add_compile_options(-U_LIBCPP_HAS_${part} -D_LIBCPP_HAS_${part}=1)
  endforeach()
  include(${CMAKE_CURRENT_LIST_DIR}/WasmRuntime.cmake)
elseif(WIN32)
  set(NETBODY_SEAMS windows portable)
  add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN)
  add_compile_options(-frounding-math) # For CGAL's intervals.
  add_link_options(-static)
else()
  set(NETBODY_SEAMS linux portable)
  set(NETBODY_ON_LINUX ON)
endif()

if(NETBODY_ON_LINUX)
  set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
  set(CGAL_DATA_DIR unused)
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
  find_package(Boost 1.74 REQUIRED)
  find_package(CGAL 5.5 REQUIRED)
  find_package(TBB REQUIRED)
  find_package(fmt REQUIRED)
  find_package(Threads REQUIRED)
  if(NETBODY_BUILD_COMMAND)
    find_package(CLI11 REQUIRED)
  endif()
  set(NETBODY_PLATFORM_LIBRARIES TBB::tbb Threads::Threads)
  foreach(name z bz2)
    find_library(NETBODY_${name}_LIBRARY ${name} REQUIRED)
    list(APPEND NETBODY_PLATFORM_LIBRARIES
      $<BUILD_INTERFACE:${NETBODY_${name}_LIBRARY}> $<INSTALL_INTERFACE:netbody::needs_${name}>)
  endforeach()
else()
  # These builds take only libraries that are all headers, from the packages of the machine that builds. Links to
  # them keep that machine's C library out of sight.
  set(headers ${PROJECT_BINARY_DIR}/headers)
  file(MAKE_DIRECTORY ${headers})
  foreach(name boost CGAL CLI eigen3/Eigen fast_float fmt xxhash.h)
    cmake_path(GET name FILENAME link)
    file(CREATE_LINK /usr/include/${name} ${headers}/${link} SYMBOLIC)
  endforeach()
  foreach(name Boost::headers CGAL::CGAL CLI11::CLI11 Eigen3::Eigen fmt::fmt)
    add_library(${name} INTERFACE IMPORTED)
    target_include_directories(${name} INTERFACE ${headers})
  endforeach()
  add_compile_definitions(NETBODY_WITHOUT_GMP CGAL_DISABLE_GMP FMT_HEADER_ONLY)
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
