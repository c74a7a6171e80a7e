// The number and the length of reinforcing bars.
#include "kernel/curve/sampling.h"
#include "kernel/takeoff/dimensions.h"
#include "kernel/takeoff/fitting.h"

namespace netbody::takeoff {
namespace {

struct Rods {
  double count = 0;
  double length = 0;
  double volume = 0;
};

/// False if any shape is no swept disk.
bool add_rods(std::span<const ShapePtr> shapes, double scale, Context& context, Rods& rods) {
  return std::ranges::all_of(shapes, [&](const ShapePtr& shape) {
    context.work.spend(WorkBudget::kEdge);
    const double own = scale * std::cbrt(std::abs(shape->position.linear().determinant()));
    if (const auto* group = std::get_if<Group>(&shape->geometry))
      return add_rods(group->items, own, context, rods);
    const auto* disk = std::get_if<SweptDisk>(&shape->geometry);
    // A fillet makes the path shorter than its directrix.
    if (disk == nullptr || disk->fillet_radius > 0) return false;
    const std::vector<Vec3> points = sample_densely(disk->directrix, context.tolerance);
    double length = 0;
    for (std::size_t i = 1; i < points.size(); ++i) length += own * (points[i] - points[i - 1]).norm();
    ++rods.count;
    rods.length += length;
    rods.volume += length * own * own * kFullTurn / 2 *
                   (disk->radius * disk->radius - disk->inner_radius * disk->inner_radius);
    return true;
  });
}

}  // namespace

// The directrices that the model states count if they explain the volume. The ends of a stirrup may overlap.
void measure_reinforcement(const Element& element, const Bodies& bodies, Context& context,
                           BaseQuantities& base) {
  Rods rods;
  if (!add_rods(element.items, 1, context, rods) ||
      !agree(rods.volume, volume_of(bodies.gross), kEdgeShare)) {
    rods = {};
    std::map<const Mesh*, std::optional<Bar>> bars;  // Bars that are mapped share their mesh.
    for (const Part& part : bodies.gross) {
      const auto [bar, is_new] = bars.try_emplace(part.mesh.get());
      if (is_new) bar->second = fit_bar({.mesh = part.mesh}, context);
      if (!bar->second || !bar->second->section) return;
      ++rods.count;
      rods.length += std::cbrt(part.transform.linear().determinant()) * bar->second->length;
    }
  }
  base[BaseQuantity::Count] = rods.count;
  base[BaseQuantity::Length] = rods.length;
}

}  // namespace netbody::takeoff
