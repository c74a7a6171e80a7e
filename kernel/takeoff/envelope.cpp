#include "kernel/takeoff/envelope.h"

namespace netbody::takeoff {
namespace {

/// Sections that are tried. Holes spoil some of them.
constexpr int kSections = 16;

Curve curve_of(const Loop& loop) {
  Polyline line;
  for (const Vec2& point : loop) line.points.push_back(in_space(point));
  line.points.push_back(in_space(loop[0]));
  return {std::move(line)};
}

ShapePtr prism(Region region, const Transform& frame, const Box& box) {
  return share({Extrusion{{std::move(region)}, box.sizes().z() * Vec3::UnitZ()},
                frame.inverse() * Eigen::Translation3d(0, 0, box.min().z())});
}

}  // namespace

ShapePtr box_around(std::span<const Part> parts, WorkBudget& work) {
  const Mesh whole = in_frame(parts);
  const std::vector<ParallelFaces> families = main_families(whole, work);
  ShapePtr smallest;
  double least = HUGE_VAL;
  for (const ParallelFaces& family : families) {
    const Transform frame = frame_across(whole.vertices[0], families[0].normal, family.normal);
    const Box box = bounds_of(in_frame(parts, frame).vertices);
    if (!(box.volume() < least * (1 - kRounding))) continue;
    least = box.volume();
    const Vec2 low = box.min().head<2>(), high = box.max().head<2>();
    smallest = prism({curve_of({low, {high.x(), low.y()}, high, {low.x(), high.y()}})}, frame, box);
  }
  return smallest;
}

ShapePtr prism_around(std::span<const Part> parts, const Vec3& axis, double tolerance, WorkBudget& work) {
  const Transform frame = frame_across(origin_of(parts), axis.unitOrthogonal(), axis);
  const Mesh mesh = in_frame(parts, frame);
  const Box box = bounds_of(mesh.vertices);
  std::vector<Loop> largest;
  for (int i = 0; i < kSections; ++i) {
    std::vector<Loop> loops = section(mesh, 2, box.min().z() + box.sizes().z() * (i + 0.5) / kSections, work);
    if (area_of(loops) > area_of(largest)) largest = std::move(loops);
  }
  if (outer_loops(largest).size() != 1 || !agree(area_of(largest), shadow(mesh, 2, work))) return nullptr;
  Region region;
  for (const Loop& loop : largest) {
    (area_of({&loop, 1}) > 0 ? region.outer : region.holes.emplace_back()) =
        curve_of(corners_of(loop, negligible_length(tolerance)));
  }
  return prism(std::move(region), frame, box);
}

}  // namespace netbody::takeoff
