#include "kernel/tessellate/tessellate.h"

#include <netbody/alignment.h>

#include "kernel/tessellate/brep/advanced_brep.h"
#include "kernel/tessellate/solids.h"

#include <optional>

namespace netbody::tessellation {
namespace {

void check_transform(const Transform& transform) {
  for (int column = 0; column < 4; ++column) require_in_range(transform.matrix().col(column));
  const Eigen::Matrix3d linear = transform.linear();
  if (!(std::abs(linear.determinant()) >
        kRounding * linear.colwise().norm().prod() + kRounding * kRounding * kRounding)) {
    throw GeometryError("the shape's transform flattens it");
  }
}

}  // namespace

std::size_t regions_of(const Shape& shape) {
  if (const auto* sweep = std::get_if<Sweep>(&shape.geometry); sweep && sweep->sectioned)
    return sweep->sectioned->profiles.empty() ? 0 : sweep->sectioned->profiles[0].size();
  return std::visit(
      [](const auto& geometry) -> std::size_t {
        if constexpr (requires { geometry.profile; }) return geometry.profile.size();
        return 0;
      },
      shape.geometry);
}

std::vector<Tessellation> tessellate(const Shape& shape, const Transform& to_host, const Options& options,
                                     TriangleBudget& budget, FacetTable& table, std::uint32_t number,
                                     bool shares) {
  check_transform(to_host);
  // The plan says how fine this shape is, and whether it is a ball whose poles must be turned.
  const std::optional<Transform> turn = table.turn(number);
  Fineness& fineness = table.fineness(number);
  Faceting faceting = faceting_of(options, to_host, budget).finer(fineness.factor);
  faceting.deviation = std::min(faceting.deviation, fineness.sag);
  if (shares) {
    faceting.table = &table;
    // Each triangle passes through so many stages of a cut. A shape that could never get through them all is
    // refused before it takes any time or memory.
    constexpr std::uint64_t kStages = 8;
    const std::uint64_t most =
        std::max(options.limits.work, Limits().work) / (kStages * WorkBudget::kTriangle);
    faceting.budget.restrict_to(std::min<std::uint64_t>(most, UINT32_MAX / 8));
  }

  // Each mesher works in the shape's own frame. Its curved faces get the shape's number, so that an error
  // that is found on a result leads back to the shape that needs finer facets.
  std::vector<Tessellation> items;
  const auto keep = [&](Tessellation item) {
    budget.spend(item.mesh.triangles.size());
    for (auto& [label, surface] : item.mesh.curved) surface.shape = number;
    mesh::transform(item.mesh, turn ? *turn * to_host : to_host);
    if (item.extent && !is_isometry(to_host)) item.extent.reset();
    NETBODY_AUDIT(!item.closed || mesh::is_closed(item.mesh));
    items.push_back(std::move(item));
  };
  // A region of no size is left out, as long as the profile has another.
  bool left_out = false;
  const auto keep_regions = [&](const auto& solid, const auto& mesher) {
    const std::size_t regions = regions_of(shape);
    for (std::size_t i = 0; i < regions; ++i) {
      try {
        keep(mesher(solid, i, faceting));
      } catch (const GeometryError& error) {
        if (error.code() != kNoSize || regions == 1) throw;
        left_out = true;
      }
    }
  };
  if (const auto* extrusion = std::get_if<Extrusion>(&shape.geometry)) {
    keep_regions(*extrusion, extrude);
  } else if (const auto* revolution = std::get_if<Revolution>(&shape.geometry)) {
    keep_regions(*revolution, revolve);
  } else if (const auto* sweep = std::get_if<Sweep>(&shape.geometry)) {
    sweep->sectioned ? keep_regions(*sweep->sectioned, loft_sections) : keep_regions(*sweep, sweep_region);
  } else if (const auto* disk = std::get_if<SweptDisk>(&shape.geometry)) {
    keep(sweep_disk(*disk, faceting));
  } else if (const auto* faceted = std::get_if<Faceted>(&shape.geometry)) {
    keep(tessellate_faces(*faceted, faceting));
  } else {
    keep(tessellate_brep(std::get<AdvancedBrep>(shape.geometry), faceting, fineness));
  }
  if (items.empty()) throw GeometryError("the profile has no area", kNoSize);
  if (left_out) note(items.front().notes, kOfNoSize);
  return items;
}

}  // namespace netbody::tessellation
