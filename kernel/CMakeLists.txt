add_library(netbody_kernel)
# The units group the sources by how much of a viewer's time they take, since the npm package must stay small.
# There are few, since each one instantiates much of Eigen again.
set(rare curve/offset.cpp curve/fillet.cpp curve/backsteps.cpp polygon/outline_repair.cpp polygon/curls.cpp
  surface/lofted.cpp surface/normals.cpp tessellate/sectioned.cpp tessellate/sheets.cpp tessellate/sweep.cpp
  tessellate/revolution.cpp tessellate/coincidence.cpp tessellate/families.cpp boolean/backstop/nudge.cpp
  resolve/vicinity.cpp curve/directrix.cpp)
# Some models spend a tenth of their time in these, and most next to none. The npm package builds them for size.
file(GLOB warm CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} boolean/near/near_misses.cpp boolean/snap/*.cpp
  boolean/provenance.cpp repair/inward_shells.cpp repair/repeated_shells.cpp repair/touching_solids.cpp
  repair/triangular_holes.cpp repair/surfaces.cpp resolve/refinement.cpp measure/sheets.cpp)
if(wasm IN_LIST NETBODY_SEAMS)
  list(APPEND rare ${warm})
  set(warm "")
endif()
# CGAL asks for -frounding-math, but only its own intervals change the rounding mode.
set(nearest OPTIONS -fno-rounding-math)
netbody_unit(netbody_kernel hot mesh/*.cpp polygon/*.cpp boolean/exact/*.cpp boolean/clip/*.cpp
  boolean/grid/*.cpp boolean/clear/*.cpp ${warm} measure/*.cpp curve/*.cpp surface/*.cpp repair/*.cpp tessellate/*.cpp
  tessellate/brep/*.cpp boolean/backstop/*.cpp boolean/*.cpp placement/*.cpp resolve/*.cpp section/*.cpp
  EXCEPT polygon/delaunay.cpp ${rare} ${nearest} HOT)
netbody_unit(netbody_kernel cold alignment/*.cpp ${rare} boolean/near/*.cpp boolean/winding/*.cpp
  boolean/rounding/*.cpp boolean/nef/*.cpp solid/*.cpp takeoff/*.cpp junctions/*.cpp drawing/*.cpp EXCEPT boolean/nef/nef.cpp ${warm} ${nearest} SMALL)
# These two include CGAL's algorithms. Apart from the rest, they are seldom compiled again.
netbody_unit(netbody_kernel cgal polygon/delaunay.cpp boolean/nef/nef.cpp OPTIONS ${NETBODY_CGAL_OPTIONS} SMALL COLD)
add_library(netbody::kernel ALIAS netbody_kernel)
netbody_configure(netbody_kernel)
netbody_library(netbody_kernel kernel ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_include_directories(netbody_kernel PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(netbody_kernel PUBLIC Eigen3::Eigen
  PRIVATE $<BUILD_INTERFACE:CGAL::CGAL> $<BUILD_INTERFACE:Boost::headers>)
# What stands in for CGAL once a static library is installed; see cmake/netbodyConfig.cmake.in.
target_link_libraries(netbody_kernel PRIVATE
  "$<INSTALL_INTERFACE:netbody::needs_gmpxx;netbody::needs_mpfr;netbody::needs_gmp;Threads::Threads>")
