// Subtracts meshes from the first one with CGAL's corefinement, as a peer for the dense cuts.
// Usage: netbody_corefine HOST.off CUTTER.off ...
// Prints the seconds from the triangles in memory to the net volume, and that volume.
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/IO/OFF.h>
#include <CGAL/Polygon_mesh_processing/corefinement.h>
#include <CGAL/Polygon_mesh_processing/polygon_soup_to_polygon_mesh.h>
#include <CGAL/Surface_mesh.h>

#include <iostream>
#include <span>

#include "kernel/core/stopwatch.h"

namespace {

namespace pmp = CGAL::Polygon_mesh_processing;

/// With rounded constructions, the result of one boolean may be no valid operand for the next.
using Point = CGAL::Epeck::Point_3;
using Mesh = CGAL::Surface_mesh<Point>;

struct Soup {
  std::vector<Point> points;
  std::vector<std::vector<std::size_t>> triangles;

  Mesh mesh() const {
    Mesh mesh;
    pmp::polygon_soup_to_polygon_mesh(points, triangles, mesh);
    return mesh;
  }
};

/// Of the rounded points, which is all that the other kernels give.
double volume_of(const Mesh& mesh) {
  double volume = 0;
  for (const auto face : mesh.faces()) {
    std::array<CGAL::Epick::Vector_3, 3> corners;
    const auto vertices = mesh.vertices_around_face(mesh.halfedge(face));
    std::transform(vertices.begin(), vertices.end(), corners.begin(), [&](auto vertex) {
      const auto& point = mesh.point(vertex).approx();
      return CGAL::Epick::Vector_3(CGAL::to_double(point.x()), CGAL::to_double(point.y()),
                                   CGAL::to_double(point.z()));
    });
    volume += CGAL::determinant(corners[0], corners[1], corners[2]) / 6;
  }
  return volume;
}

void run(std::span<char* const> files) {
  if (files.empty()) throw std::runtime_error("usage: netbody_corefine HOST.off CUTTER.off ...");
  std::vector<Soup> soups(files.size());
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (!CGAL::IO::read_OFF(files[i], soups[i].points, soups[i].triangles))
      throw std::runtime_error(std::string("cannot read ") + files[i]);
  }
  const netbody::Stopwatch stopwatch;
  Mesh net = soups[0].mesh();
  for (const Soup& soup : std::span(soups).subspan(1)) {
    Mesh cutter = soup.mesh();
    if (!pmp::corefine_and_compute_difference(net, cutter, net)) throw std::runtime_error("not manifold");
  }
  const double volume = volume_of(net);
  std::cout.precision(17);
  std::cout << stopwatch.seconds() << ' ' << volume << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  try {
    run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  } catch (...) {  // CGAL's numbers throw plain strings.
    std::cerr << "CGAL has failed\n";
    return 1;
  }
}
