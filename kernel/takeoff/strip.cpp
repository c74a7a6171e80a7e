#include "kernel/takeoff/strip.h"

#include "kernel/core/sort.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/polygon/convex.h"

namespace netbody::takeoff {
namespace {

using Polygon = polygon::Convex;

/// The part of a convex polygon whose plan lies to the left of the line from a to b.
Polygon clipped(const Polygon& whole, const Vec2& a, const Vec2& b) {
  return polygon::part_above(whole, [&](const Vec3& point) { return cross(b - a, point.head<2>() - a); });
}

double integral_of_z(const Polygon& polygon) {
  double sum = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const Vec3 &a = polygon[0], &b = polygon[i - 1], &c = polygon[i];
    sum += cross((b - a).head<2>(), (c - a).head<2>()) * (a.z() + b.z() + c.z()) / 6;
  }
  return sum;
}

/// The volume between two offsets from a line. Most triangles stand upright, or lie on one side of each
/// offset.
double volume_beside(const Mesh& mesh, const Vec2& point, const Vec2& along, double from, double to,
                     WorkBudget& work) {
  work.spend(4 * mesh.triangles.size());
  double volume = 0;
  for (const Triangle& t : mesh.triangles) {
    const double plan = mesh::area_normal(mesh, t).z();
    if (plan == 0) continue;
    std::array<Vec2, 3> corners;  // Offset and z, by offset.
    for (int k = 0; k < 3; ++k)
      corners[k] = {cross(along, mesh.vertices[t[k]].head<2>() - point), mesh.vertices[t[k]].z()};
    compact_sort(corners, {}, [](const Vec2& corner) { return corner.x(); });
    // The mean of z times the share of the triangle that lies below an offset. What is cut off is a triangle.
    const auto below = [&](double offset) {
      const auto& [a, b, c] = corners;
      const auto tip = [&](const Vec2& apex, const Vec2& p, const Vec2& q) {
        const double u = (offset - apex.x()) / (p.x() - apex.x()),
                     v = (offset - apex.x()) / (q.x() - apex.x());
        return u * v * (apex.y() + (u * (p.y() - apex.y()) + v * (q.y() - apex.y())) / 3);
      };
      const double all = (a.y() + b.y() + c.y()) / 3;
      return offset <= a.x()   ? 0
             : offset >= c.x() ? all
             : offset <= b.x() ? tip(a, b, c)
                               : all - tip(c, a, b);
    };
    volume += plan / 2 * (below(to) - below(from));
  }
  return volume;
}

/// Adds the piece of an outline from p to q, as far as its x lies from 0 to `length`, `station` along the
/// path.
void add_piece(const Vec2& p, const Vec2& q, double length, double station, Strip::Elevation& cut) {
  if (std::max(p.x(), q.x()) < 0 || std::min(p.x(), q.x()) > length) return;
  const auto held = [&](const Vec2& end) -> Vec2 {
    const double x = std::clamp(end.x(), 0.0, length);
    return x == end.x() ? end : p + (q - p) * ((x - p.x()) / (q.x() - p.x()));
  };
  const Vec2 a = held(p), b = held(q);
  cut.area += (b.x() - a.x()) * (a.y() + b.y()) / 2;
  cut.extent.extend(a + Vec2(station, 0)).extend(b + Vec2(station, 0));
}

}  // namespace

// A loop is a fan of triangles, of which the clockwise ones count against it.
double volume_over(const Mesh& mesh, std::span<const Loop> loops, WorkBudget& work) {
  double volume = 0;
  for (const Triangle& t : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, t);
    if (std::abs(normal.z()) <= kRounding * normal.norm()) continue;
    for (const Loop& loop : loops) {
      work.spend(8 * loop.size());
      for (std::size_t i = 2; i < loop.size(); ++i) {
        std::array region{loop[0], loop[i - 1], loop[i]};
        const double turn = cross(region[1] - region[0], region[2] - region[0]);
        if (turn == 0) continue;
        if (turn < 0) std::swap(region[1], region[2]);
        Polygon part{mesh.vertices[t[0]], mesh.vertices[t[1]], mesh.vertices[t[2]]};
        for (std::size_t k = 0; k < 3; ++k) part = clipped(part, region[k], region[(k + 1) % 3]);
        volume += std::copysign(1.0, turn) * integral_of_z(part);
      }
    }
  }
  return volume;
}

Strip::Strip(std::vector<Vec2> path) : path_(std::move(path)) {
  NETBODY_ASSERT(path_.size() >= 2);
  const std::size_t last = path_.size() - 2;
  for (std::size_t i = 0; i <= last; ++i) tangents_.push_back((path_[i + 1] - path_[i]).normalized());
  stations_.resize(path_.size());
  for (std::size_t i = 0; i <= last; ++i) stations_[i + 1] = stations_[i] + (path_[i + 1] - path_[i]).norm();
  const bool closed = is_closed();
  for (std::size_t i = 0; i < path_.size(); ++i) {
    const Vec2 before = tangents_[i > 0 ? i - 1 : closed ? last : 0];
    const Vec2 after = tangents_[i <= last ? i : closed ? 0 : last];
    mitres_.emplace_back(left_of(before + after) / (1 + before.dot(after)));
  }
}

Strip Strip::along_x(const Box& box) {
  const double margin = box.sizes().norm();
  return Strip({{box.min().x() - margin, 0}, {box.max().x() + margin, 0}});
}

Strip Strip::with_other_seam() const {
  NETBODY_ASSERT(is_closed());
  const auto from_middle = [&](double station) { return std::abs(station - stations_[0] - length() / 2); };
  const auto start = std::ranges::min_element(stations_, {}, from_middle) - stations_.begin();
  std::vector<Vec2> path(path_.begin() + start, path_.end());
  path.insert(path.end(), path_.begin() + 1, path_.begin() + start + 1);
  Strip other(std::move(path));
  for (double& station : other.stations_) station += stations_[start];
  return other;
}

std::vector<Vec2> Strip::path_at(double offset) const {
  std::vector<Vec2> points(path_.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = at(i, offset);
  return points;
}

std::vector<std::array<std::uint32_t, 2>> Strip::pairs_with(const Mesh& mesh, double from, double to,
                                                            WorkBudget& work) const {
  if (is_straight()) {
    work.spend(4 * mesh.triangles.size());
    std::vector<mesh::IndexPair> pairs;
    pairs.reserve(mesh.triangles.size());
    // For each vertex, one bit says that it is not past `to`, and another that it is not short of `from`.
    std::vector<std::uint8_t> sides(mesh.vertices.size());
    for (std::size_t v = 0; v < sides.size(); ++v) {
      const double offset = cross(tangents_[0], mesh.vertices[v].head<2>() - path_[0]);
      sides[v] = (offset <= to + kRounding ? 1 : 0) | (offset >= from - kRounding ? 2 : 0);
    }
    for (std::uint32_t i = 0; i < mesh.triangles.size(); ++i) {
      const Triangle& t = mesh.triangles[i];
      if ((sides[t[0]] | sides[t[1]] | sides[t[2]]) == 3) pairs.push_back({0, i});
    }
    return pairs;
  }
  std::vector<Box> bands(path_.size() - 1), triangles;
  for (std::size_t edge = 0; edge < bands.size(); ++edge) {
    for (const Vec2& corner : {at(edge, from), at(edge + 1, from), at(edge + 1, to), at(edge, to)})
      bands[edge].extend(in_space(corner));
    bands[edge] = inflated(bands[edge], kRounding);
  }
  triangles.reserve(mesh.triangles.size());
  for (const Triangle& t : mesh.triangles) {
    Box& plan = triangles.emplace_back(mesh::box_of(mesh, t));
    plan.min().z() = plan.max().z() = 0;
  }
  std::vector<mesh::IndexPair> pairs = mesh::box_pairs(bands, triangles);
  work.spend(4 * triangles.size() + 8 * pairs.size());
  return pairs;
}

double Strip::volume(const Mesh& mesh, double from, double to, WorkBudget& work) const {
  if (is_straight()) return volume_beside(mesh, path_[0], tangents_[0], from, to, work);
  double volume = 0;
  for (const auto& [edge, triangle] : pairs_with(mesh, from, to, work)) {
    const std::array region{at(edge, from), at(edge + 1, from), at(edge + 1, to), at(edge, to)};
    const Triangle& t = mesh.triangles[triangle];
    Polygon part{mesh.vertices[t[0]], mesh.vertices[t[1]], mesh.vertices[t[2]]};
    for (std::size_t k = 0; k < 4; ++k) part = clipped(part, region[k], region[(k + 1) % 4]);
    volume += integral_of_z(part);
  }
  return volume;
}

Strip::Elevation Strip::cut(const Mesh& mesh, double offset, WorkBudget& work) const {
  // On the inside of a tight bend an edge may have no length left.
  std::vector<double> stations{0};
  for (std::size_t edge = 0; edge + 1 < path_.size(); ++edge)
    stations.push_back(stations.back() +
                       std::max(0.0, tangents_[edge].dot(at(edge + 1, offset) - at(edge, offset))));

  Elevation cut;
  for (const auto& [edge, triangle] : pairs_with(mesh, offset, offset, work)) {
    const Vec2 start = at(edge, offset), along = tangents_[edge];
    std::array<double, 3> x{}, y{}, z{};
    for (int k = 0; k < 3; ++k) {
      const Vec3& vertex = mesh.vertices[mesh.triangles[triangle][k]];
      const double dx = vertex.x() - start.x(), dy = vertex.y() - start.y();
      std::tie(x[k], y[k], z[k]) =
          std::tuple(along.x() * dx + along.y() * dy, along.x() * dy - along.y() * dx, vertex.z());
    }
    // The outline enters the triangle through one side, and leaves through another.
    std::array<std::optional<Vec2>, 2> ends;
    for (int a = 2, b = 0; b < 3; a = b++) {
      if ((y[a] > 0) == (y[b] > 0)) continue;
      const double share = y[a] / (y[a] - y[b]);
      ends[y[b] > 0 ? 1 : 0].emplace(x[a] + share * (x[b] - x[a]), z[a] + share * (z[b] - z[a]));
    }
    const double length = stations[edge + 1] - stations[edge];
    if (ends[0] && ends[1] && length > 0) add_piece(*ends[0], *ends[1], length, stations[edge], cut);
  }
  cut.area = std::max(cut.area, 0.0);
  return cut;
}

double Strip::sharpest_turn() const {
  double sharpest = 0;
  for (std::size_t i = 1; i < tangents_.size(); ++i)
    sharpest = std::max(sharpest, turn_between(in_space(tangents_[i - 1]), in_space(tangents_[i])));
  return sharpest;
}

std::size_t Strip::nearest_edge(const Vec2& point) const {
  std::pair nearest(HUGE_VAL, std::size_t{0});
  for (std::size_t edge = 0; edge + 1 < path_.size(); ++edge)
    nearest = std::min(nearest, {squared_distance(point, path_[edge], path_[edge + 1]), edge});
  return nearest.second;
}

Interval Strip::offsets(const Mesh& mesh, WorkBudget& work) const {
  work.spend(mesh.vertices.size() * path_.size());
  Interval range;
  for (const Vec3& vertex : mesh.vertices) {
    const std::size_t edge = nearest_edge(vertex.head<2>());
    range.extend(Interval::VectorType(cross(tangents_[edge], vertex.head<2>() - path_[edge])));
  }
  return range;
}

Mesh Strip::unrolled(Mesh mesh, WorkBudget& work) const {
  if (is_straight()) return mesh;
  work.spend(mesh.vertices.size() * path_.size());
  for (Vec3& vertex : mesh.vertices) {
    const std::size_t edge = nearest_edge(vertex.head<2>());
    const Vec2 point = vertex.head<2>(), along = tangents_[edge];
    vertex.y() = cross(along, point - path_[edge]);
    vertex.x() =
        std::clamp(stations_[edge] + along.dot(point - path_[edge]), stations_[edge], stations_[edge + 1]);
    // Inside a bend, a vertex on the mitre is as near to the next edge. Both must give it the same station.
    for (const std::size_t end : {edge, edge + 1}) {
      if (std::abs(along.dot(point - at(end, vertex.y()))) <= kRounding * length())
        vertex.x() = stations_[end];
    }
  }
  return mesh;
}

bool Strip::runs_with(std::span<const Vec2> other, WorkBudget& work) const {
  work.spend(other.size() * path_.size());
  double sum = 0;
  for (std::size_t i = 1; i < other.size(); ++i)
    sum += tangents_[nearest_edge((other[i - 1] + other[i]) / 2)].dot(other[i] - other[i - 1]);
  return sum > 0;
}

}  // namespace netbody::takeoff
