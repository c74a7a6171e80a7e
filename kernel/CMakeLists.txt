add_library(netbody_kernel)
# The units also group the sources by how much of a viewer's time they take, since the npm package must stay small.
netbody_unit(netbody_kernel tessellate curve/*.cpp alignment/*.cpp repair/*.cpp tessellate/*.cpp boolean/near/*.cpp
  boolean/backstop/*.cpp SMALL -Os)
netbody_unit(netbody_kernel mesh surface/*.cpp mesh/*.cpp polygon/*.cpp measure/*.cpp
  EXCEPT polygon/delaunay.cpp polygon/outline.cpp polygon/curls.cpp)
netbody_unit(netbody_kernel exact boolean/exact/*.cpp boolean/snap/*.cpp boolean/clip/*.cpp)
netbody_unit(netbody_kernel solid boolean/winding/*.cpp boolean/rounding/*.cpp solid/*.cpp polygon/outline.cpp
  polygon/curls.cpp SMALL -Oz)
netbody_unit(netbody_kernel resolve tessellate/brep/*.cpp boolean/*.cpp placement/*.cpp resolve/*.cpp SMALL -Os)
netbody_unit(netbody_kernel takeoff boolean/nef/*.cpp takeoff/*.cpp EXCEPT boolean/nef/nef.cpp SMALL -Oz)
# These two include CGAL's algorithms. Alone, they are seldom compiled again.
netbody_unit(netbody_kernel delaunay polygon/delaunay.cpp SMALL -Oz)
netbody_unit(netbody_kernel nef boolean/nef/nef.cpp OPTIONS ${NETBODY_CGAL_OPTIONS} SMALL -Oz)
add_library(netbody::kernel ALIAS netbody_kernel)
netbody_configure(netbody_kernel)
netbody_library(netbody_kernel kernel ${PROJECT_SOURCE_DIR}/cmake/exports.map)
target_include_directories(netbody_kernel PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(netbody_kernel PUBLIC Eigen3::Eigen
  PRIVATE $<BUILD_INTERFACE:CGAL::CGAL> $<BUILD_INTERFACE:Boost::headers>)
# What stands in for CGAL once a static library is installed; see cmake/netbodyConfig.cmake.in.
target_link_libraries(netbody_kernel PRIVATE
  "$<INSTALL_INTERFACE:netbody::needs_gmpxx;netbody::needs_mpfr;netbody::needs_gmp;Threads::Threads>")
