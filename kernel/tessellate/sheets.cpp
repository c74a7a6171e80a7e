// Bounded surfaces that stand as items by themselves, as polygons.
#include "kernel/curve/sampling.h"

namespace netbody {
namespace {

void end_loop(Faceted& sheet) { sheet.loop_ends.push_back(sheet.corners.size()); }
void end_face(Faceted& sheet) { sheet.face_ends.push_back(sheet.loop_ends.size()); }

Faceting faceting_of(const Options& options) {
  return faceting_of(options, Transform::Identity(), TriangleBudget(options.limits.triangles));
}

/// The quadrilaterals between rows of points of one length, each as two triangles.
void add_rows(std::uint32_t row, Faceted& sheet) {
  for (std::uint32_t i = 0; i + row < sheet.points.size(); ++i) {
    if (i % row == 0) continue;
    for (const auto& triangle : {std::array{i - 1, i, i + row}, std::array{i - 1, i + row, i + row - 1}}) {
      sheet.corners.insert(sheet.corners.end(), triangle.begin(), triangle.end());
      end_loop(sheet);
      end_face(sheet);
    }
  }
}

/// Ends that meet are made the very same point, so that the sheet needs no welding.
std::vector<Vec3> points_along(const Curve& curve, const Faceting& faceting) {
  std::vector<Vec3> points = sample(curve, faceting, Fit::SameArea).points;
  if (points.size() > 2 && (points.back() - points.front()).norm() <= faceting.tolerance)
    points.back() = points.front();
  return points;
}

}  // namespace

Faceted planar_sheet(const Region& region, const Options& options) {
  const Faceting faceting = faceting_of(options);
  Faceted sheet;
  for (std::size_t i = 0; i <= region.holes.size(); ++i) {
    for (const Vec3& point : points_along(i == 0 ? region.outer : region.holes[i - 1], faceting)) {
      sheet.corners.push_back(sheet.points.size());
      sheet.points.push_back(point);
    }
    end_loop(sheet);
    faceting.budget.require_room(sheet.points.size());
  }
  end_face(sheet);
  return sheet;
}

Faceted extruded_sheet(const Curve& curve, const Vec3& offset, const Options& options) {
  const Faceting faceting = faceting_of(options);
  Faceted sheet{points_along(curve, faceting)};
  const auto row = static_cast<std::uint32_t>(sheet.points.size());
  faceting.budget.require_room(2 * sheet.points.size());
  for (std::uint32_t i = 0; i < row; ++i) sheet.points.emplace_back(sheet.points[i] + offset);
  add_rows(row, sheet);
  return sheet;
}

Faceted revolved_sheet(const RevolvedSurface& surface, const Options& options) {
  const Faceting faceting = faceting_of(options);
  std::vector<Vec3> meridian = points_along(surface.curve, faceting);
  const Vec3 axis = surface.axis.normalized();
  const auto radial = [&](const Vec3& point) -> Vec3 {
    const Vec3 across = point - surface.origin - axis * axis.dot(point - surface.origin);
    return across.norm() > faceting.tolerance ? across : Vec3::Zero();
  };
  double radius = 0, volume = 0;
  for (std::size_t i = 0; i < meridian.size(); ++i) {
    radius = std::max(radius, radial(meridian[i]).norm());
    if (i > 0)
      volume +=
          axis.dot(meridian[i] - meridian[i - 1]) * radial((meridian[i] + meridian[i - 1]) / 2).squaredNorm();
  }
  // A surface has no outside, so should it close, it is made to face outward.
  if (volume > 0) std::ranges::reverse(meridian);

  const ArcSubdivision turn(kFullTurn, steps_for(kFullTurn, radius, faceting));
  faceting.budget.require_room(2 * meridian.size() * turn.steps());
  Faceted sheet;
  for (int step = 0; step <= turn.steps(); ++step) {
    const int i = step % turn.steps();
    const Vec2 way = turn.bulge(i) * turn_by(turn.angle(i));
    for (const Vec3& point : meridian)
      sheet.points.emplace_back(point + (way.x() - 1) * radial(point) + way.y() * axis.cross(radial(point)));
  }
  add_rows(meridian.size(), sheet);
  return sheet;
}

}  // namespace netbody
