// From meshes to edges, and the booleans on those. clear_boundary.cpp goes the other way.
#include "kernel/boolean/clear/clear_space.h"

#include "kernel/boolean/exact/normal_form.h"
#include "kernel/core/sort.h"
#include "kernel/mesh/components.h"

namespace netbody::boolean {
namespace {

std::uint64_t line_of(PlaneId a, PlaneId b) { return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b); }

}  // namespace

bool ClearSpace::holds(const ClearPlane& plane, const Mesh& mesh, const Triangle& triangle) const {
  const auto distance = [&](int k) { return std::abs(plane.height_of(mesh.vertices[triangle[k]])); };
  return std::max({distance(0), distance(1), distance(2)}) <= rounding_;
}

/// A facet shares a plane only with those of its own face, so that each plane has one true surface.
PlaneId ClearSpace::plane_of(const Mesh& mesh, const Triangle& triangle, const TrueSurface* curved) {
  // The corners of a sliver do not fix a plane.
  const Vec3 normal = mesh::area_normal(mesh, triangle), sizes = mesh::box_of(mesh, triangle).sizes();
  const double twice_area = normal.norm();
  if (!(twice_area > gap_ * sizes.maxCoeff())) return give_up(), 0;

  work_.spend(planes_.size());
  const Vec3 middle =
      (mesh.vertices[triangle[0]] + mesh.vertices[triangle[1]] + mesh.vertices[triangle[2]]) / 3;
  for (const ClearPlane& known : planes_) {
    if (std::abs(known.height_of(middle)) <= rounding_ && known.curved == curved &&
        holds(known, mesh, triangle))
      return &known - planes_.data();
  }
  ClearPlane& plane = planes_.emplace_back(ClearPlane{.normal = normal / twice_area, .curved = curved});
  if (int axis = 0; sizes.minCoeff(&axis) <= rounding_) {
    plane.normal = Vec3::Unit(axis);
    plane.axis = axis;
  }
  plane.offset = plane.normal.dot(mesh.vertices[triangle[0]]);
  return planes_.size() - 1;
}

Polyhedron ClearSpace::add(const HalfEdgeMesh& mesh) {
  work_.spend(WorkBudget::kTriangle * mesh.triangles.size());
  if (gave_up_ || mesh::count_shells(mesh) != 1) return give_up(), Polyhedron();
  const auto base = static_cast<PointId>(points_.size());
  points_.insert(points_.end(), mesh.vertices.begin(), mesh.vertices.end());

  // Most triangles lie in the plane of the one before.
  std::vector<PlaneId> planes(mesh.triangles.size());
  for (std::size_t t = 0; t < planes.size(); ++t) {
    const Triangle& triangle = mesh.triangles[t];
    if (t > 0 && mesh.surfaces[t] == mesh.surfaces[t - 1] && holds(planes_[planes[t - 1]], mesh, triangle)) {
      planes[t] = planes[t - 1];
    } else {
      const auto curved = mesh.curved.find(mesh.surfaces[t]);
      planes[t] = plane_of(mesh, triangle, curved != mesh.curved.end() ? &curved->second : nullptr);
      if (gave_up_) return {};
    }
    for (const std::uint32_t vertex : triangle) planes_[planes[t]].settle(points_[base + vertex]);
  }

  // Each half-edge is written, and kept only if it is the first of a crease, which takes no branch.
  Polyhedron solid(mesh.twins.size() / 2 + 1);
  std::size_t count = 0;
  for (std::uint32_t h = 0; h < mesh.twins.size(); ++h) {
    const std::uint32_t twin = mesh.twins[h];
    solid[count] = {base + mesh::source_of(mesh, h), base + mesh::source_of(mesh, twin), planes[h / 3],
                    planes[twin / 3]};
    count += planes[h / 3] < planes[twin / 3] ? 1 : 0;
  }
  solid.resize(count);
  return solid;
}

Box ClearSpace::box_of(const Polyhedron& solid) const {
  Box box;
  for (const Edge& edge : solid) box.extend(points_[edge.from]).extend(points_[edge.to]);
  return box;
}

/// Nothing if the solid is not convex, or has so many edges that showing it would not pay.
std::optional<ClearSpace::Sides> ClearSpace::convex_sides(const Polyhedron& solid) {
  constexpr std::size_t kMostEdges = 48;
  if (solid.size() > kMostEdges) return std::nullopt;
  work_.spend(solid.size() * solid.size());
  // Each is written to its list, and kept only if it is new, which takes no branch.
  std::array<std::uint32_t, 2 * kMostEdges + 1> points, planes;
  std::size_t point_count = 0, plane_count = 0;
  seen_.resize(std::max({seen_.size(), points_.size(), planes_.size()}));
  ++visit_;
  for (const Edge& edge : solid) {
    for (const auto& [point, plane] : {std::pair(edge.from, edge.left), std::pair(edge.to, edge.right)}) {
      points[point_count] = point;
      planes[plane_count] = plane;
      point_count += std::exchange(seen_[point][0], visit_) != visit_ ? 1 : 0;
      plane_count += std::exchange(seen_[plane][1], visit_) != visit_ ? 1 : 0;
    }
  }
  Sides sides(plane_count);
  for (std::size_t i = 0; i < plane_count; ++i) {
    double lowest = 0, highest = 0;
    for (const PointId point : std::span(points).first(point_count)) {
      const double height = planes_[planes[i]].height_of(points_[point]);
      lowest = std::min(lowest, height);
      highest = std::max(highest, height);
    }
    if (std::min(-lowest, highest) > rounding_ || highest - lowest <= gap_) return std::nullopt;
    sides[i] = {planes[i], highest > rounding_ ? 1 : -1};
  }
  return sides;
}

/// They keep clear of all that is in the box, and so never get into a result.
ClearSpace::Sides ClearSpace::sides_round(const Box& box) {
  Sides sides;
  const Box wider = inflated(box, 2 * gap_);
  for (int axis = 0; axis < 3; ++axis) {
    for (const int side : {1, -1}) {
      sides.push_back({static_cast<PlaneId>(planes_.size()), side});
      planes_.push_back({Vec3::Unit(axis), (side > 0 ? wider.min() : wider.max())[axis], axis});
    }
  }
  return sides;
}

Polyhedron ClearSpace::common(const Polyhedron& first, const Polyhedron& second) {
  if (gave_up_ || first.empty() || second.empty()) return {};
  if (const auto sides = convex_sides(second)) return clipped(first, *sides);
  if (const auto sides = convex_sides(first)) return clipped(second, *sides);

  // Close round a hole nearly any host is convex, and so is nearly any outline across a thin wall.
  for (const auto& [own, other] : {std::pair(&first, &second), std::pair(&second, &first)}) {
    const auto before = static_cast<std::ptrdiff_t>(planes_.size());
    const Polyhedron near = clipped(*own, sides_round(box_of(*other)));
    std::optional<Sides> sides = convex_sides(near);
    planes_.erase(planes_.begin() + before, planes_.end());
    if (near.empty()) return {};
    if (!sides) continue;
    std::erase_if(*sides, [&](OpenHalfSpace side) { return side.plane >= planes_.size(); });
    return clipped(*other, *sides);
  }
  return give_up(), Polyhedron();
}

Polyhedron ClearSpace::clipped(Polyhedron solid, const Sides& sides) {
  const Box box = box_of(solid);
  const Vec3 centre = box.center(), half = box.sizes() / 2;
  for (auto side = sides.begin(); side != sides.end() && !solid.empty(); ++side) {
    // Most sides have the whole box within them.
    const ClearPlane& plane = planes_[side->plane];
    if (side->side * plane.height_of(centre) - plane.normal.cwiseAbs().dot(half) < -rounding_)
      clip(solid, *side);
  }
  return solid;
}

// As Clipper::clip(). A point on the plane counts as outside, so faces on it come back as part of the cap.
void ClearSpace::clip(Polyhedron& solid, OpenHalfSpace keep) {
  work_.spend(2 * solid.size());
  const ClearPlane plane = planes_[keep.plane];
  heights_.resize(solid.size());
  double lowest = 0, nearest = HUGE_VAL;
  for (std::size_t i = 0; i < solid.size(); ++i) {
    heights_[i] = {keep.side * plane.height_of(points_[solid[i].from]),
                   keep.side * plane.height_of(points_[solid[i].to])};
    for (const double height : heights_[i]) {
      lowest = std::min(lowest, height);
      nearest = std::min(nearest, std::abs(2 * std::abs(height) - gap_ - rounding_));
    }
  }
  // That is how near a point comes to the middle between being on the plane and being clear of it.
  if (nearest < gap_ - rounding_) give_up();
  if (gave_up_) return solid.clear();
  if (lowest >= -rounding_) return;

  std::size_t kept = 0;
  for (std::size_t i = 0; i < heights_.size(); ++i) {
    Edge edge = solid[i];
    const auto [from, to] = heights_[i];
    if (std::max(from, to) <= rounding_) continue;
    if (const double outer = std::min(from, to); outer <= rounding_) {
      PointId& end = from > to ? edge.to : edge.from;
      if (outer < -rounding_) {
        Vec3 point = points_[edge.from] + from / (from - to) * (points_[edge.to] - points_[edge.from]);
        plane.settle(point);
        end = points_.size();
        points_.push_back(point);
      }
      const int weight = from > to ? 1 : -1;
      add_end(edge.left, keep.plane, end, weight);
      add_end(edge.right, keep.plane, end, -weight);
    }
    solid[kept++] = edge;
  }
  solid.resize(kept);
  join_ends(solid);
}

void ClearSpace::add_end(PlaneId left, PlaneId right, PointId point, int weight) {
  ends_.push_back({line_of(left, right), point, left < right ? weight : -weight});
}

// Sweeps along each line. `count` is the sum of the weights so far: how many edges run forward from `start`.
void ClearSpace::join_ends(Polyhedron& solid) {
  if (!std::ranges::is_sorted(ends_, {}, &End::line)) sort_by_number(ends_, &End::line);
  for (std::size_t first = 0, last = 0; first < ends_.size(); first = last) {
    while (last < ends_.size() && ends_[last].line == ends_[first].line) ++last;
    std::span ends = std::span(ends_).subspan(first, last - first);
    const auto left = static_cast<PlaneId>(ends[0].line >> 32U), right = static_cast<PlaneId>(ends[0].line);
    const Vec3 along = planes_[left].normal.cross(planes_[right].normal);
    const double sine = along.norm();
    if (sine < kLeastSine) give_up();
    for (End& end : ends) end.place = along.dot(points_[end.point]);
    if (ends.size() > 2)
      compact_sort(ends, {}, [](const End& end) { return std::pair(end.place, end.point); });

    int count = 0;
    const End* start = ends.data();
    for (std::size_t i = 0; i < ends.size();) {
      const End& here = ends[i];
      int change = 0;
      for (; i < ends.size() && std::abs(ends[i].place - here.place) <= sine * rounding_; ++i)
        change += ends[i].weight;
      if (change == 0) continue;
      if (count > 0) solid.push_back({start->point, here.point, left, right});
      if (count < 0) solid.push_back({here.point, start->point, left, right});
      start = &here;
      count += change;
      // Material touches there along the line.
      if (std::abs(count) > 1) give_up();
    }
    if (count != 0) give_up();
  }
  ends_.clear();
}

/// Sums the edges between the same two planes, so that opposite ones vanish and adjoining ones fuse.
void ClearSpace::cancel(Polyhedron& solid) {
  work_.spend(WorkBudget::kTriangle * solid.size());
  const auto line = [](const Edge& edge) { return line_of(edge.left, edge.right); };
  sort_by_number(solid, line);
  std::size_t kept = 0;
  for (std::size_t first = 0, last = 0; first < solid.size(); first = last) {
    while (last < solid.size() && line(solid[last]) == line(solid[first])) ++last;
    if (last == first + 1) solid[kept++] = solid[first];
    for (std::size_t i = first; i < last && last > first + 1; ++i) {
      add_end(solid[i].left, solid[i].right, solid[i].from, 1);
      add_end(solid[i].left, solid[i].right, solid[i].to, -1);
    }
  }
  solid.resize(kept);
  join_ends(solid);
}

bool ClearSpace::has_plain_corners(const Polyhedron& solid) const {
  std::vector<std::uint32_t> edges(points_.size());
  for (const Edge& edge : solid) ++edges[edge.from], ++edges[edge.to];
  return std::ranges::all_of(solid,
                             [&](const Edge& edge) { return edges[edge.from] == 3 && edges[edge.to] == 3; });
}

void ClearSpace::tidy(Polyhedron& solid) {
  cancel(solid);
  if (gave_up_ || has_plain_corners(solid)) return;

  // Where cutters meet, each has made its own points, and more than two planes may pass through a line.
  mesh::Compaction numbers(points_.size());
  for (Edge& edge : solid) edge.from = numbers.number(edge.from), edge.to = numbers.number(edge.to);
  const std::vector<PointId> used = numbers.used();
  const std::vector<std::uint32_t> welded = mesh::representatives(numbers.take(points_), rounding_);
  for (Edge& edge : solid) edge.from = used[welded[edge.from]], edge.to = used[welded[edge.to]];
  cancel_coincident(solid);
  cancel(solid);
  if (!has_plain_corners(solid)) give_up();
}

}  // namespace netbody::boolean
