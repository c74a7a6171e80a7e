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
bool suits(const Vec2& size, const NetBody& body) {
  Box box;
  for (const Part& part : body.net) box.extend(bounds_of(part.mesh->vertices).transformed(part.transform));
  return size.minCoeff() > 0 && size.norm() <= 2 * box.diagonal().norm() &&
         box.diagonal().norm() <= 2 * size.norm();
}

}  // namespace

void measure_filling(const Element& element, const NetBody& body, const Vec3& up, const Subject& subject,
                     Context& context, BaseQuantities& base) {
  using enum BaseQuantity;
  std::optional<Vec2> size = subject.overall_size;
  if (!size && subject.opening) size = size_of_opening(element, *subject.opening, body, up, context);
  if (!size || !suits(*size, body)) return;
  base[Width] = size->x();
  base[Height] = size->y();
  base[Area] = size->prod();
  base[Perimeter] = 2 * size->sum();
}

}  // namespace netbody::takeoff
