// The size of a door or a window. Its body has handles, trims and swings, so the size is one that the model
// states, and the body can only show it to be absurd.
#include "kernel/takeoff/dimensions.h"
#include "kernel/takeoff/fitting.h"

namespace netbody::takeoff {
namespace {

/// The opening's two sides, seen square to the filling.
std::optional<Vec2> size_of_opening(const Element& element, const Element& opening, const NetBody& body,
                                    const Vec3& up, Context& context) {
  const NetBody hole = resolve(opening, context.cut->job().options);
  const std::optional<Vec3> across =
      thinnest_way(in_frame(body.net), [](const Vec3&) { return 1; }, context.work);
  if (!across || !hole.quantities.net_volume || hole.net.empty()) return std::nullopt;
  const Transform to_own = opening.placement.relative_to(element.placement);
  const Mesh mesh = in_frame(hole.net, frame_across(to_own * origin_of(hole.net), *across, up) * to_own);
  const Vec3 sizes = bounds_of(mesh.vertices).sizes();
  const Vec2 sides(sizes.x(), sizes.z());
  return is_rectangle(shadow(mesh, 1, context.work), sides) ? std::optional(sides) : std::nullopt;
}

/// Whether the diagonals of the size and of the body are within a factor of two.
bool suits(const Vec2& size, const Box& box) {
  return size.minCoeff() > 0 && size.norm() <= 2 * box.diagonal().norm() &&
         box.diagonal().norm() <= 2 * size.norm();
}

/// Whether a body that stands in the plane of x and z comes near each corner of its box.
bool has_four_corners(const Mesh& mesh, const Box& box) {
  // A corner is 2 steps from the middle, and a circle reaches 1.41. A trim may stand out by an eighth.
  constexpr double kNearCorner = 1.75;
  const Vec3 middle = box.center(), half = box.sizes() / 2;
  unsigned corners = 0;
  for (const Vec3& vertex : mesh.vertices) {
    const double x = (vertex.x() - middle.x()) / half.x(), z = (vertex.z() - middle.z()) / half.z();
    if (std::abs(x) + std::abs(z) >= kNearCorner) corners |= (x > 0 ? 1U : 2U) << (z > 0 ? 0U : 2U);
  }
  return corners == 15;
}

}  // namespace

void measure_filling(const Element& element, const NetBody& body, const Vec3& up, const Subject& subject,
                     Context& context, BaseQuantities& base) {
  using enum BaseQuantity;
  std::optional<Vec2> size = subject.overall_size;
  if (!size && subject.opening) size = size_of_opening(element, *subject.opening, body, up, context);
  const Mesh mesh = in_frame(body.net);
  const Box box = bounds_of(mesh.vertices);
  if (!size || !suits(*size, box)) return;
  base[Width] = size->x();
  base[Height] = size->y();
  base[Area] = size->prod();
  base[Perimeter] = 2 * size->sum();
  // A round or a gabled one does not fill that size. The standard has a filling stand along x.
  const bool spans_size =
      agree(box.sizes().x(), size->x(), kEdgeShare) && agree(box.sizes().z(), size->y(), kEdgeShare);
  if (!spans_size || has_four_corners(mesh, box)) return;
  const std::vector<Loop> outline = outer_loops(silhouette(mesh, 1, context.work));
  base.erase(Area);
  base.erase(Perimeter);
  if (outline.size() != 1) return;
  base[Area] = area_of(outline);
  base[Perimeter] = length_of(outline[0]);
}

}  // namespace netbody::takeoff
