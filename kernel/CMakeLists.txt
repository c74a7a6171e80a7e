netbody_sources(sources curve alignment surface mesh polygon repair tessellate/brep tessellate
  boolean/exact boolean/snap boolean/backstop boolean/clip boolean/nef boolean placement measure resolve takeoff)
add_library(netbody_kernel ${sources})
add_library(netbody::kernel ALIAS netbody_kernel)
netbody_configure(netbody_kernel)
netbody_library(netbody_kernel kernel ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_include_directories(netbody_kernel
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(netbody_kernel PUBLIC Eigen3::Eigen
  PRIVATE $<BUILD_INTERFACE:CGAL::CGAL> $<BUILD_INTERFACE:Boost::headers>)
# What stands in for CGAL once a static library is installed; see cmake/netbodyConfig.cmake.in.
target_link_libraries(netbody_kernel PRIVATE
  "$<INSTALL_INTERFACE:netbody::needs_gmpxx;netbody::needs_mpfr;netbody::needs_gmp;Threads::Threads>")
set_source_files_properties(boolean/nef/nef.cpp PROPERTIES COMPILE_OPTIONS "${NETBODY_CGAL_OPTIONS}")
netbody_keep_small(-Os alignment/*.cpp boolean/backstop/*.cpp curve/*.cpp polygon/delaunay.cpp repair/*.cpp tessellate/*.cpp)
netbody_keep_small(-Oz boolean/nef/*.cpp takeoff/*.cpp)
