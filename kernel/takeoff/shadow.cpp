// A shadow is the union of the triangles that face one way. Boost.Polygon unites them on a grid of integers.
#include <boost/polygon/polygon.hpp>

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {
namespace {

namespace bp = boost::polygon;

/// The most steps of the grid across the mesh. Differences of its coordinates must fit 32 bits.
constexpr double kGridSteps = 1 << 29;

double united_area(const Mesh& mesh, const Box& box, int axis, WorkBudget& work) {
  const int u = (axis + 1) % 3, v = (axis + 2) % 3;
  // A power of ten, so that sizes in whole millimetres lie on the grid.
  const double scale =
      std::pow(10.0, std::floor(std::log10(kGridSteps / std::max(box.sizes()[u], box.sizes()[v]))));
  bp::polygon_set_data<int> facing;
  std::uint64_t count = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, triangle);
    if (normal[axis] <= kRounding * normal.norm()) continue;
    std::array<bp::point_data<int>, 3> corners;
    for (int k = 0; k < 3; ++k) {
      const Vec3 at = (mesh.vertices[triangle[k]] - box.min()) * scale;
      corners[k] = {static_cast<int>(std::lround(at[u])), static_cast<int>(std::lround(at[v]))};
    }
    facing.insert_vertex_sequence(corners.begin(), corners.end(), bp::COUNTERCLOCKWISE, false);
    work.spend(WorkBudget::kEdge + ++count);  // Each may cross all before it.
  }
  return static_cast<double>(bp::area(facing)) / (scale * scale);
}

}  // namespace

double shadow(const Mesh& mesh, int axis, WorkBudget& work, double at_most) {
  work.spend(3 * mesh.triangles.size());
  const Box box = bounds_of(mesh.vertices);
  const double flat = kRounding * box.sizes().norm();
  double facing = 0, top = 0, bottom = 0;
  for (const Triangle& triangle : mesh.triangles) {
    const double area = mesh::area_normal(mesh, triangle)[axis] / 2;
    const Box own = mesh::box_of(mesh, triangle);
    facing += std::max(area, 0.0);
    if (own.min()[axis] >= box.max()[axis] - flat) top += area;
    if (own.max()[axis] <= box.min()[axis] + flat) bottom -= area;
  }
  // It hides at least an outermost face, and at most all that faces one way.
  const double least = std::max(top, bottom);
  return least >= std::min(facing, at_most) * (1 - kRounding) ? least : united_area(mesh, box, axis, work);
}

}  // namespace netbody::takeoff
