// Builds shapes for the tests and checks their meshes.
#pragma once

#include <gmock/gmock.h>

#include <map>
#include <numbers>
#include <set>

#include "kernel/measure/measures.h"
#include "kernel/tessellate/coincidence.h"
#include "kernel/tessellate/tessellate.h"

namespace netbody::tessellation::test {

inline constexpr double kPi = std::numbers::pi;

using Points = std::vector<Vec2>;

inline Polyline line(const Points& points) {
  Polyline polyline;
  for (const Vec2& point : points) polyline.points.emplace_back(point.x(), point.y(), 0);
  return polyline;
}

inline Curve polygon(Points points) {
  points.push_back(points.front());
  return {line(points)};
}

inline Curve rectangle(double left, double bottom, double right, double top) {
  return polygon({{left, bottom}, {right, bottom}, {right, top}, {left, top}});
}

inline Arc arc(const Vec2& centre, double radius, double start, double sweep) {
  return {{centre.x(), centre.y(), 0}, {radius, 0, 0}, {0, radius, 0}, start, sweep};
}

inline Curve circle(const Vec2& centre, double radius) { return {arc(centre, radius, 0, 2 * kPi)}; }

inline Vec2 polar(double radius, double angle) { return radius * Vec2(std::cos(angle), std::sin(angle)); }

/// Part of a ring about the origin.
inline Curve sector(double inner, double outer, double from, double to) {
  return {arc({0, 0}, outer, from, to - from), line({polar(outer, to), polar(inner, to)}),
          arc({0, 0}, inner, to, from - to), line({polar(inner, from), polar(outer, from)})};
}

inline Extrusion prism(Curve outer, std::vector<Curve> holes = {}, double depth = 1) {
  return {{{std::move(outer), std::move(holes)}}, {0, 0, depth}};
}

inline std::vector<Tessellation> meshes_of(const Shape& shape, const Options& options = {},
                                           const Transform& to_host = Transform::Identity(),
                                           FacetTable* table = nullptr) {
  TriangleBudget budget(options.limits.triangles);
  FacetTable own;
  FacetTable& used = table != nullptr ? *table : own;
  return tessellate(shape, to_host, options, budget, used, used.start_shape(), table != nullptr);
}

template <class Geometry>
Tessellation mesh_of(const Geometry& geometry, const Options& options = {},
                     const Transform& to_host = Transform::Identity()) {
  return meshes_of(Shape{geometry}, options, to_host).at(0);
}

/// The shapes as the operands of one element, each under its own position.
inline std::vector<Tessellation> meshes_in_line(const std::vector<Shape>& shapes,
                                                const Options& options = {}) {
  FacetTable table;
  WorkBudget work(options.limits.work);
  for (;;) {
    table.start_pass();
    std::vector<Tessellation> solids;
    solids.reserve(shapes.size());
    std::vector<const HalfEdgeMesh*> meshes;
    for (const Shape& shape : shapes) {
      solids.push_back(meshes_of(shape, options, shape.position, &table).at(0));
      meshes.push_back(&solids.back().mesh);
    }
    if (!reconcile(meshes, options.tolerance, table, work)) return solids;
  }
}

/// The reason why the geometry is refused; empty if it is not.
template <class Geometry>
std::string refusal_of(const Geometry& geometry, const Options& options = {}) {
  try {
    mesh_of(geometry, options);
  } catch (const GeometryError& error) {
    return error.what();
  }
  return "";
}

inline std::size_t surfaces_of(const Mesh& mesh) {
  return std::set(mesh.surfaces.begin(), mesh.surfaces.end()).size();
}

inline void expect_closed(const Tessellation& solid) {
  EXPECT_TRUE(solid.closed);
  EXPECT_EQ(solid.mesh.surfaces.size(), solid.mesh.triangles.size());
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> balance;
  std::set<std::uint32_t> used;
  for (const Triangle& t : solid.mesh.triangles) {
    for (int i = 0; i < 3; ++i) {
      balance[std::minmax(t[i], t[(i + 1) % 3])] += t[i] < t[(i + 1) % 3] ? 1 : -1;
      used.insert(t[i]);
    }
  }
  EXPECT_EQ(std::ranges::count_if(balance, [](const auto& edge) { return edge.second != 0; }), 0);
  EXPECT_EQ(used.size(), solid.mesh.vertices.size());
}

/// Relative errors.
struct Accuracy {
  double volume;
  double area;
};
inline constexpr Accuracy kExact{1e-12, 1e-12};
inline constexpr Accuracy kContract{1e-3, 3e-3};
inline constexpr Accuracy kSameVolume{1e-12, 3e-3};
inline constexpr Accuracy kSnapped{2e-5, 2e-5};

inline void expect_solid(const Tessellation& solid, double volume, double area, int genus = 0,
                         Accuracy accuracy = kExact) {
  expect_closed(solid);
  EXPECT_NEAR(mesh::volume(solid.mesh), volume, volume * accuracy.volume);
  EXPECT_NEAR(mesh::area(solid.mesh), area, area * accuracy.area);
  EXPECT_EQ(measure::genus(solid.mesh), genus);
}

}  // namespace netbody::tessellation::test
