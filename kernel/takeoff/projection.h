// A closed mesh as seen along one axis: its faces, its sections and its shadow.
//
// A mesh here may be several solids side by side. Plane coordinates follow the axis in cyclic order: (y, z)
// for x, (z, x) for y and (x, y) for z.
#pragma once

#include <optional>

#include "kernel/core/tolerance.h"
#include "kernel/core/work.h"
#include "kernel/mesh/half_edge_mesh.h"
#include "kernel/polygon/triangulate.h"

namespace netbody::takeoff {

using Loop = std::vector<Vec2>;
using Rectangle = Eigen::AlignedBox2d;

/// The cosine of 45 degrees, which parts the sides of a body from its top and its bottom.
inline constexpr double kUpright = 0.7071;

/// The cosine of 80 degrees, the steepest roof.
inline constexpr double kSteepest = 0.17;

/// The cosine of 15 degrees. A taper or a fall strays from the axes of its body by less.
inline constexpr double kNearAxis = 0.966;

/// A body is slender if it is this many times as long as it is thick. A slab lies and a column stands unless
/// the other way is so much more slender.
inline constexpr double kSlender = 4;

/// Whether two measures of a shape agree, but for its facets or for another share.
inline bool agree(double a, double b, double share = kFacetSlack) {
  return std::abs(a - b) <= share * std::max(a, b);
}

/// Whether two unit vectors are parallel, whichever way they point.
inline bool are_parallel(const Vec3& a, const Vec3& b) {
  return std::abs(a.dot(b)) >= cosine_of(kParallelSine);
}

/// Whether an area fills the rectangle around it.
inline bool is_rectangle(double area, const Vec2& sides) {
  return sides.prod() - area <= kNominalSlack * sides.sum() / 2;
}

/// Maps `origin` to zero, `across` onto y, and `up` as near to z as it can.
Transform frame_across(const Vec3& origin, const Vec3& across, const Vec3& up);

/// A point of the solids, from which to measure them whatever their coordinates.
inline Vec3 origin_of(std::span<const Part> parts) { return parts[0].transform * parts[0].mesh->vertices[0]; }

void move_points(std::span<Vec3> points, const Transform& frame);

/// All of `parts` as one mesh without labels, mapped by `frame`.
Mesh in_frame(std::span<const Part> parts, const Transform& frame = Transform::Identity());

/// Triangles that are parallel, whichever way they face.
struct ParallelFaces {
  Vec3 normal;
  double area = 0;
};

/// The families of the largest triangles, the largest family first.
std::vector<ParallelFaces> main_families(const Mesh& mesh, WorkBudget& work);

/// Of a direction and the families' normals near it, the one that most faces run along or lie square to.
Vec3 truest_near(const Vec3& direction, std::span<const ParallelFaces> families);

/// The distance between the two planes square to a unit vector that hold the mesh between them.
double extent_along(const Mesh& mesh, const Vec3& direction);

/// The greatest distance between two of the points, or somewhat less. It does not depend on how they are
/// turned.
double breadth_of(std::span<const Vec2> points);

/// A flat face, or several in one plane, across an axis.
struct Face {
  double level = 0;
  double area = 0;
};

/// The faces that look along `sign` times the axis, the outermost first.
std::vector<Face> faces_across(const Mesh& mesh, int axis, int sign);

/// The loops in which a plane across the axis cuts the mesh. Outer ones run counter-clockwise.
std::vector<Loop> section(const Mesh& mesh, int axis, double level, WorkBudget& work);

/// The same loops, as the edges that the plane cuts. Each edge runs from below the plane to above it.
std::vector<std::vector<polygon::DirectedEdge>> section_edges(const Mesh& mesh, int axis, double level,
                                                              WorkBudget& work);

/// Whether a point lies within an odd number of the loops.
bool encloses(std::span<const Loop> loops, const Vec2& point);

/// A point well within a loop: the middle of its longest chord across its middle.
Vec2 point_within(const Loop& loop);

/// The area within the loops, holes deducted.
double area_of(std::span<const Loop> loops);
double length_of(const Loop& loop);
Rectangle rectangle_of(const Loop& loop);

/// The loops without those of holes.
std::vector<Loop> outer_loops(std::vector<Loop> loops);

/// The loop without the points that lie within `tolerance` of the straight way past them.
Loop corners_of(const Loop& loop, double tolerance);

/// The two sides of the area within the loops, if that is a rectangle. The one nearer to `first` comes first.
std::optional<Vec2> rectangle_sides(std::span<const Loop> loops, const Vec2& first, double tolerance);

/// The area that the mesh hides, seen along the axis. Knowing that it is `at_most` so much can save work.
double shadow(const Mesh& mesh, int axis, WorkBudget& work, double at_most = HUGE_VAL);

/// The loops around that area, as those of a section.
std::vector<Loop> silhouette(const Mesh& mesh, int axis, WorkBudget& work);

/// The area that lies within any of the counter-clockwise loops.
double united_area(std::span<const Loop> loops, WorkBudget& work);

}  // namespace netbody::takeoff
