#include "kernel/takeoff/bodies.h"

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {
namespace {

struct PlacedExtrusion {
  Transform frame;
  Vec3 way;
};

/// Looks through groups, and at the first operand of a boolean. False if any shape is no extrusion.
bool find_extrusions(std::span<const ShapePtr> shapes, const Transform& outer,
                     std::vector<PlacedExtrusion>& found) {
  return std::ranges::all_of(shapes, [&](const ShapePtr& shape) {
    const Transform frame = outer * shape->position;
    if (const auto* group = std::get_if<Group>(&shape->geometry))
      return find_extrusions(group->items, frame, found);
    if (const auto* boolean = std::get_if<Boolean>(&shape->geometry); boolean && !boolean->operands.empty())
      return find_extrusions(std::span(boolean->operands).first(1), frame, found);
    const auto* extrusion = std::get_if<Extrusion>(&shape->geometry);
    if (extrusion != nullptr) found.push_back({frame, (frame.linear() * extrusion->offset).normalized()});
    return extrusion != nullptr;
  });
}

void add_extrusion(const Element& element, Bodies& bodies) {
  std::vector<PlacedExtrusion> found;
  if (!find_extrusions(element.items, Transform::Identity(), found) || found.empty()) return;
  const Transform& first = found[0].frame;
  const Vec3 normal = first.linear().col(2).normalized();
  const auto shares_plane = [&](const PlacedExtrusion& one) {
    return one.frame.linear().col(2).normalized().dot(normal) >= cosine_of(kParallelSine) &&
           std::abs(normal.dot(one.frame.translation() - first.translation())) <= kNominalSlack;
  };
  if (std::ranges::all_of(found, shares_plane)) bodies.profile_frame = first;
  if (found.size() == 1) bodies.extrusion = found[0].way;
}

}  // namespace

Vec3 up_of(const Transform& placement) {
  const Vec3 world = (placement.linear().inverse() * Vec3::UnitZ()).normalized();
  return world.head<2>().norm() > cosine_of(kParallelSine) ? world : Vec3::UnitZ();
}

Bodies bodies_of(const Element& element, const NetBody& body, const Restored& restored) {
  Bodies bodies{.gross = body.gross,
                .net = body.net,
                .net_volume = body.quantities.net_volume,
                .restored = !restored.fillings.empty(),
                .genus = body.quantities.genus_before_features.value_or(
                    body.quantities.genus_after_features.value_or(1)),
                .up = up_of(body.placement)};
  bodies.overlap = std::ranges::count(body.coded_notes, kItemsOverlap.code, &Note::code) != 0;
  bodies.gross.insert(bodies.gross.end(), restored.fillings.begin(), restored.fillings.end());
  // A body that is net already has no gross quantities until its openings are back.
  if (restored.known && (body.quantities.gross_volume || bodies.restored))
    bodies.gross_volume =
        (body.quantities.gross_volume ? *body.quantities.gross_volume : volume_of(body.gross)) +
        volume_of(restored.fillings);
  for (std::size_t i = 0; i < body.features.size(); ++i) {
    std::vector<Part>& taken = bodies.taken.emplace_back(body.features[i].taken);
    if (bodies.restored) taken.insert(taken.end(), restored.filled[i].begin(), restored.filled[i].end());
  }
  add_extrusion(element, bodies);
  return bodies;
}

}  // namespace netbody::takeoff
