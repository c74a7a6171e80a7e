#include "kernel/takeoff/projection.h"

#include "kernel/core/sort.h"
#include "kernel/mesh/crossed_edges.h"
#include "kernel/polygon/outline.h"

namespace netbody::takeoff {
namespace {

/// A box has three families, and a mitre, a gable and a slope add a few.
constexpr int kMostFamilies = 8;

/// The x of each point at which a loop passes the given y.
std::vector<double> crossings_at(const Loop& loop, double y) {
  std::vector<double> xs;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Vec2 &a = loop[i], &b = loop[(i + 1) % loop.size()];
    if ((a.y() > y) != (b.y() > y)) xs.push_back(std::lerp(a.x(), b.x(), (y - a.y()) / (b.y() - a.y())));
  }
  return xs;
}

/// The area of the faces that run along an axis or lie square to it.
double area_true_to(const Vec3& axis, std::span<const ParallelFaces> families) {
  double area = 0;
  for (const ParallelFaces& family : families) {
    if (are_parallel(family.normal, axis) || std::abs(family.normal.dot(axis)) <= kParallelSine)
      area += family.area;
  }
  return area;
}

}  // namespace

Transform frame_across(const Vec3& origin, const Vec3& across, const Vec3& up) {
  const Vec3 x = std::abs(across.dot(up)) > cosine_of(kParallelSine) ? across.unitOrthogonal()
                                                                     : across.cross(up).normalized();
  Transform frame = Transform::Identity();
  frame.linear() << x.transpose(), across.transpose(), x.cross(across).transpose();
  frame.translation() = -(frame.linear() * origin);
  return frame;
}

void move_points(std::span<Vec3> points, const Transform& frame) {
  const Vec3 x = frame.linear().col(0), y = frame.linear().col(1), z = frame.linear().col(2),
             shift = frame.translation();
  for (Vec3& point : points) point = point.x() * x + point.y() * y + point.z() * z + shift;
}

Mesh in_frame(std::span<const Part> parts, const Transform& frame) {
  Mesh mesh;
  for (const Part& part : parts) {
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    const std::size_t first_triangle = mesh.triangles.size();
    mesh.vertices.insert(mesh.vertices.end(), part.mesh->vertices.begin(), part.mesh->vertices.end());
    mesh.triangles.insert(mesh.triangles.end(), part.mesh->triangles.begin(), part.mesh->triangles.end());
    move_points(std::span(mesh.vertices).subspan(first), frame * part.transform);
    for (Triangle& t : std::span(mesh.triangles).subspan(first == 0 ? mesh.triangles.size() : first_triangle))
      t = {t[0] + first, t[1] + first, t[2] + first};
  }
  return mesh;
}

std::vector<ParallelFaces> main_families(const Mesh& mesh, WorkBudget& work) {
  work.spend(kMostFamilies * mesh.triangles.size());
  std::vector<ParallelFaces> rest;
  rest.reserve(mesh.triangles.size());
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, triangle);
    if (const double length = normal.norm(); length > 0) rest.push_back({normal / length, length / 2});
  }
  std::vector<ParallelFaces> families;
  while (!rest.empty() && families.size() < kMostFamilies) {
    const Vec3 seed = std::ranges::max(rest, {}, &ParallelFaces::area).normal;
    Vec3 sum = Vec3::Zero();
    std::erase_if(rest, [&](const ParallelFaces& one) {
      const double cosine = one.normal.dot(seed);
      if (std::abs(cosine) < cosine_of(kParallelSine)) return false;
      sum += std::copysign(one.area, cosine) * one.normal;
      return true;
    });
    families.push_back({sum.normalized(), sum.norm()});
  }
  compact_sort(families, std::greater(), &ParallelFaces::area);
  return families;
}

Vec3 truest_near(const Vec3& direction, std::span<const ParallelFaces> families) {
  Vec3 best = direction;
  for (const ParallelFaces& family : families) {
    if (std::abs(family.normal.dot(direction)) > kNearAxis &&
        area_true_to(family.normal, families) > area_true_to(best, families) * (1 + kRounding))
      best = family.normal;
  }
  return best;
}

double extent_along(const Mesh& mesh, const Vec3& direction) {
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const Vec3& vertex : mesh.vertices) {
    low = std::min(low, direction.dot(vertex));
    high = std::max(high, direction.dot(vertex));
  }
  return high - low;
}

double breadth_of(std::span<const Vec2> points) {
  if (points.empty()) return 0;
  const auto farthest_from = [&](const Vec2& point) {
    return std::ranges::max(points, {}, [&](const Vec2& other) { return (other - point).squaredNorm(); });
  };
  const Vec2 one = farthest_from(points[0]);
  return (farthest_from(one) - one).norm();
}

std::vector<Face> faces_across(const Mesh& mesh, int axis, int sign) {
  std::vector<Face> triangles;
  for (const Triangle& t : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, t);
    const Box box = mesh::box_of(mesh, t);
    if (sign * normal[axis] > cosine_of(kParallelSine) * normal.norm() && box.sizes()[axis] <= kNominalSlack)
      triangles.push_back({box.center()[axis], sign * normal[axis] / 2});
  }
  compact_sort(triangles, {}, [&](const Face& one) { return -sign * one.level; });
  std::vector<Face> faces;
  for (const Face& one : triangles) {
    if (faces.empty() || std::abs(one.level - faces.back().level) > kWidestCrack) {
      faces.push_back(one);
      continue;
    }
    Face& face = faces.back();
    face.area += one.area;
    face.level += (one.level - face.level) * one.area / face.area;
  }
  return faces;
}

std::vector<std::vector<polygon::DirectedEdge>> section_edges(const Mesh& mesh, int axis, double level,
                                                              WorkBudget& work) {
  work.spend(3 * mesh.triangles.size());
  std::vector<std::uint8_t> above(mesh.vertices.size());
  std::ranges::transform(mesh.vertices, above.begin(),
                         [&](const Vec3& vertex) { return vertex[axis] > level; });
  std::vector<std::vector<polygon::DirectedEdge>> loops;
  for (mesh::EdgeChain& chain : mesh::crossed_edges(mesh.triangles, above))
    loops.push_back(std::move(chain.edges));
  return loops;
}

std::vector<Loop> section(const Mesh& mesh, int axis, double level, WorkBudget& work) {
  std::vector<Loop> loops;
  for (const auto& edges : section_edges(mesh, axis, level, work)) {
    Loop& loop = loops.emplace_back();
    loop.reserve(edges.size());
    for (const auto& [below, above] : edges) {
      const Vec3 &a = mesh.vertices[below], &b = mesh.vertices[above];
      const Vec3 point = a + (b - a) * ((level - a[axis]) / (b[axis] - a[axis]));
      loop.emplace_back(point[(axis + 1) % 3], point[(axis + 2) % 3]);
    }
  }
  return loops;
}

bool encloses(std::span<const Loop> loops, const Vec2& point) {
  bool within = false;
  for (const Loop& loop : loops) {
    for (const double x : crossings_at(loop, point.y())) within ^= x > point.x();
  }
  return within;
}

Vec2 point_within(const Loop& loop) {
  const double y = rectangle_of(loop).center().y();
  std::vector<double> xs = crossings_at(loop, y);
  std::ranges::sort(xs);
  std::pair longest(0.0, loop[0].x());
  for (std::size_t i = 1; i < xs.size(); i += 2)
    longest = std::max(longest, {xs[i] - xs[i - 1], (xs[i] + xs[i - 1]) / 2});
  return {longest.second, y};
}

Rectangle rectangle_of(const Loop& loop) {
  Rectangle rectangle;
  for (const Vec2& point : loop) rectangle.extend(point);
  return rectangle;
}

double area_of(std::span<const Loop> loops) {
  double area = 0;
  for (const Loop& loop : loops) area += polygon::signed_area(loop);
  return area;
}

double length_of(const Loop& loop) {
  double length = 0;
  for (std::size_t i = 0; i < loop.size(); ++i) length += (loop[(i + 1) % loop.size()] - loop[i]).norm();
  return length;
}

std::vector<Loop> outer_loops(std::vector<Loop> loops) {
  std::erase_if(loops, [](const Loop& loop) { return polygon::signed_area(loop) <= 0; });
  return loops;
}

Loop corners_of(const Loop& loop, double tolerance) {
  // The point farthest from any other is a corner.
  const std::size_t start =
      std::ranges::max_element(loop, {}, [&](const Vec2& point) { return (point - loop[0]).squaredNorm(); }) -
      loop.begin();
  const auto at = [&](std::size_t i) -> const Vec2& { return loop[(start + i) % loop.size()]; };
  Loop corners{at(0)};
  for (std::size_t i = 1; i < loop.size(); ++i) {
    if (squared_distance(at(i), corners.back(), at(i + 1)) > tolerance * tolerance) corners.push_back(at(i));
  }
  return corners;
}

std::optional<Vec2> rectangle_sides(std::span<const Loop> loops, const Vec2& first, double tolerance) {
  if (loops.size() != 1) return std::nullopt;
  const Loop corners = corners_of(loops[0], tolerance);
  if (corners.size() != 4) return std::nullopt;
  const Vec2 a = corners[1] - corners[0], b = corners[3] - corners[0];
  if ((corners[0] + a + b - corners[2]).norm() > kNominalSlack ||
      std::abs((a + b).norm() - (a - b).norm()) > kNominalSlack)
    return std::nullopt;
  const Vec2 sides(a.norm(), b.norm());
  return std::abs(a.dot(first)) / sides[0] >= std::abs(b.dot(first)) / sides[1] ? sides
                                                                                : Vec2(sides.reverse());
}

}  // namespace netbody::takeoff
