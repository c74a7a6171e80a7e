#include <fmt/format.h>

#include <set>

#include "io/audit/rules.h"
#include "io/ifc/shapes/placements.h"
#include "io/ifc/shapes/stations.h"

namespace netbody::audit {
namespace {

/// Metres between the two, or nothing if either cannot be read. Exporters give a CartesianPosition relative
/// to the parent or in the world, and the nearer reading counts.
std::optional<double> distance_from_stated(const ifc::Document& document, const ifc::Placements& placements,
                                           const Instance& source) {
  try {
    const ifc::LinearPlacement placement(source);
    if (!placement.cartesian_position) return std::nullopt;
    ifc::Reader reader(document, {.tolerance = document.info().tolerance});
    const Vec3 stated = reader.frame(*placement.cartesian_position).translation();
    return std::min((placement.frame_on_curve(reader).translation() - stated).norm(),
                    (placements.resolve(source).world().translation() - stated).norm());
  } catch (const step::Error&) {
    return std::nullopt;  // The elements that stand on it say so in their notes.
  }
}

}  // namespace

void check_linear_placements(const ifc::Document& document, std::vector<Finding>& findings) {
  // Stations and coordinates are published to the millimetre, and each may be rounded.
  constexpr double kRoundedPosition = 0.002;
  const ifc::Placements placements(document, {});
  std::map<Id, double> wrong;
  for (const Instance& placement : document.file().instances_of(Class::IfcLinearPlacement)) {
    const std::optional<double> distance = distance_from_stated(document, placements, placement);
    if (distance > kRoundedPosition) wrong.emplace(placement.id(), *distance);
  }
  if (wrong.empty()) return;
  const auto report = [&](const Instance& about, Id placement) {
    findings.push_back(finding(
        "CartesianPosition", about,
        fmt::format(
            "The CartesianPosition of #{} IfcLinearPlacement lies {:.4g} m from its place on the curve.",
            placement, wrong.at(placement))));
  };
  std::set<Id> reported;
  for (const Instance& product : document.file().instances_of(Class::IfcProduct)) {
    std::vector<Id> references;
    product.references(references);
    for (const Id id : references) {
      if (wrong.contains(id)) report(product, id), reported.insert(id);
    }
  }
  for (const auto& [id, distance] : wrong) {
    if (!reported.contains(id)) report(document.file().get(id), id);
  }
}

}  // namespace netbody::audit
