// Unions in the plane, such as that of the triangles that face one way. Boost.Polygon makes them on a grid of
// integers.
#include <boost/polygon/polygon.hpp>

#include "kernel/polygon/outline.h"
#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {
namespace {

namespace bp = boost::polygon;

/// The most steps of the grid across the mesh. Differences of its coordinates must fit 32 bits.
constexpr double kGridSteps = 1 << 29;

/// The points within `bounds` that loops wind round counter-clockwise more often than clockwise.
class PlaneUnion {
 public:
  // The scale is a power of ten, so that sizes in whole millimetres lie on the grid.
  PlaneUnion(const Rectangle& bounds, WorkBudget& work)
      : origin_(bounds.min()),
        scale_(std::pow(10.0, std::floor(std::log10(kGridSteps / bounds.sizes().maxCoeff())))),
        work_(work) {}

  void add(std::span<const Vec2> loop) {
    corners_.clear();
    for (const Vec2& point : loop) {
      const Vec2 at = (point - origin_) * scale_;
      corners_.emplace_back(static_cast<int>(std::lround(at.x())), static_cast<int>(std::lround(at.y())));
    }
    set_.insert_vertex_sequence(corners_.begin(), corners_.end(), bp::COUNTERCLOCKWISE, false);
    count_ += loop.size();
    work_.spend(loop.size() * (WorkBudget::kEdge + count_ / 16));  // Each may cross all before it.
  }

  std::vector<Loop> loops() const {
    std::vector<bp::polygon_with_holes_data<int>> polygons;
    set_.get(polygons);
    std::vector<Loop> loops;
    const auto add_loop = [&](const auto& points, bool is_hole) {
      Loop loop;
      for (const auto& point : points) loop.emplace_back(origin_ + Vec2(point.x(), point.y()) / scale_);
      if (loop.size() > 1 && loop.front() == loop.back()) loop.pop_back();
      if ((polygon::signed_area(loop) < 0) != is_hole) std::ranges::reverse(loop);
      // Rounding leaves slivers where two edges lie on each other.
      if (std::abs(polygon::signed_area(loop)) * scale_ > length_of(loop)) loops.push_back(std::move(loop));
    };
    for (const auto& one : polygons) {
      add_loop(one, false);
      for (auto hole = one.begin_holes(); hole != one.end_holes(); ++hole) add_loop(*hole, true);
    }
    return loops;
  }

 private:
  Vec2 origin_;
  double scale_;
  WorkBudget& work_;
  bp::polygon_set_data<int> set_;
  std::vector<bp::point_data<int>> corners_;
  std::uint64_t count_ = 0;
};

}  // namespace

std::vector<Loop> silhouette(const Mesh& mesh, int axis, WorkBudget& work) {
  const auto seen = [&](const Vec3& point) { return Vec2(point[(axis + 1) % 3], point[(axis + 2) % 3]); };
  const Box box = bounds_of(mesh.vertices);
  PlaneUnion facing({seen(box.min()), seen(box.max())}, work);
  // Only the rim of the triangles counts, since an edge between two of them cancels.
  std::vector<polygon::DirectedEdge> edges, rim;
  for (const Triangle& t : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, t);
    if (normal[axis] > kRounding * normal.norm())
      edges.insert(edges.end(), {{t[0], t[1]}, {t[1], t[2]}, {t[2], t[0]}});
  }
  work.spend(WorkBudget::kTriangle * edges.size());
  std::vector<polygon::DirectedEdge> reversed = edges;
  for (polygon::DirectedEdge& edge : reversed) std::swap(edge[0], edge[1]);
  std::ranges::sort(edges);
  std::ranges::sort(reversed);
  std::ranges::set_difference(edges, reversed, std::back_inserter(rim));

  // As many of those leave each vertex as reach it, so any walk along them comes back.
  std::vector<std::uint32_t> next_from(mesh.vertices.size(), kNone);
  for (auto i = static_cast<std::uint32_t>(rim.size()); i-- > 0;) next_from[rim[i][0]] = i;
  const auto has_edge = [&](std::uint32_t from) {
    return next_from[from] < rim.size() && rim[next_from[from]][0] == from;
  };
  for (const polygon::DirectedEdge& first : rim) {
    Loop loop;
    for (std::uint32_t at = first[0]; has_edge(at); at = rim[next_from[at]++][1])
      loop.push_back(seen(mesh.vertices[at]));
    if (!loop.empty()) facing.add(loop);
  }
  return facing.loops();
}

double united_area(std::span<const Loop> loops, WorkBudget& work) {
  Rectangle bounds;
  for (const Loop& loop : loops) bounds.extend(rectangle_of(loop));
  PlaneUnion all(bounds, work);
  for (const Loop& loop : loops) all.add(loop);
  return area_of(all.loops());
}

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
  return least >= std::min(facing, at_most) * (1 - kRounding) ? least : area_of(silhouette(mesh, axis, work));
}

}  // namespace netbody::takeoff
