// A closed mesh as seen along one axis: its faces, its sections and its shadow.
//
// A mesh here may be several solids side by side. Plane coordinates follow the axis in cyclic order: (y, z)
// for x, (z, x) for y and (x, y) for z.
#pragma once

#include <optional>

#include "kernel/core/tolerance.h"
#include "kernel/core/work.h"
#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::takeoff {

using Loop = std::vector<Vec2>;
using Rectangle = Eigen::AlignedBox2d;

/// Whether two measures of a shape agree, but for its facets.
inline bool agree(double a, double b) { return std::abs(a - b) <= kFacetSlack * std::max(a, b); }

/// Maps `origin` to zero, `across` onto y, and `up` as near to z as it can.
Transform frame_across(const Vec3& origin, const Vec3& across, const Vec3& up);

/// A point of the solids, from which to measure them whatever their coordinates.
inline Vec3 origin_of(std::span<const Part> parts) { return parts[0].transform * parts[0].mesh->vertices[0]; }

/// All of `parts` as one mesh, mapped by `frame`.
Mesh in_frame(std::span<const Part> parts, const Transform& frame);

/// Triangles that are parallel, whichever way they face.
struct ParallelFaces {
  Vec3 normal;
  double area = 0;
};

/// The families of the largest triangles, the largest family first.
std::vector<ParallelFaces> main_families(const Mesh& mesh, WorkBudget& work);

/// A flat face, or several in one plane, across an axis.
struct Face {
  double level = 0;
  double area = 0;
};

/// The faces that look along `sign` times the axis, the outermost first.
std::vector<Face> faces_across(const Mesh& mesh, int axis, int sign);

/// The loops in which a plane across the axis cuts the mesh. Outer ones run counter-clockwise.
std::vector<Loop> section(const Mesh& mesh, int axis, double level, WorkBudget& work);

/// The area within the loops, holes deducted.
double area_of(std::span<const Loop> loops);
double length_of(const Loop& loop);

/// The loops without those of holes.
std::vector<Loop> outer_loops(std::vector<Loop> loops);

/// The loop without the points that lie within `tolerance` of the straight way past them.
Loop corners_of(const Loop& loop, double tolerance);

/// The two sides of the area within the loops, if that is a rectangle. The one nearer to `first` comes first.
std::optional<Vec2> rectangle_sides(std::span<const Loop> loops, const Vec2& first, double tolerance);

/// The area that the mesh hides, seen along the axis. Knowing that it is `at_most` so much can save work.
double shadow(const Mesh& mesh, int axis, WorkBudget& work, double at_most = HUGE_VAL);

}  // namespace netbody::takeoff
