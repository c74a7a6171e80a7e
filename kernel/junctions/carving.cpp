#include "kernel/junctions/carving.h"

#include "kernel/boolean/item_cut.h"
#include "kernel/core/tolerance.h"
#include "kernel/mesh/components.h"

namespace netbody::junctions {
namespace {

using boolean::Csg;
using boolean::MeshPtr;

Csg leaf_in_frame(const Lump& lump, const Lump& host, WorkBudget& work) {
  if (&lump == &host) return {.mesh = host.mesh, .box = bounds_of(host.mesh->vertices)};
  work.spend(lump.mesh->triangles.size());
  HalfEdgeMesh moved = *lump.mesh;
  mesh::transform(moved, map_between(lump, host));
  return Csg::leaf(std::move(moved));
}

/// Two lumps may have different facets for one true surface, as a column and its hole do. A boolean then
/// makes slivers between the facets, which the true solids do not have. This is how thick those can be.
double sliver_thickness(const Lump& a, const Lump& b) {
  return thin_body_tolerance(a.sag + b.sag, std::min(a.thickness, b.thickness));
}

/// Drops the shells that are no thicker than that, and have a curved face for one of their two broad sides.
MeshPtr without_slivers(MeshPtr whole, double thickness) {
  if (whole->curved.empty()) return whole;
  mesh::Components shells(*whole);
  const std::vector<mesh::Extent> sizes = mesh::extents(*whole, shells);
  std::vector<double> curved_areas(sizes.size());
  for (std::size_t t = 0; t < whole->triangles.size(); ++t) {
    if (whole->curved.contains(whole->surfaces[t]))
      curved_areas[shells.of_triangle[t]] += mesh::area_normal(*whole, whole->triangles[t]).norm() / 2;
  }
  for (std::uint32_t& shell : shells.of_triangle)
    shell =
        sizes[shell].thickness() <= thickness / 2 && curved_areas[shell] > sizes[shell].area / 3 ? kNone : 0;
  if (std::ranges::count(shells.of_triangle, kNone) == 0) return whole;
  return std::make_shared<const HalfEdgeMesh>(std::move(mesh::split(*whole, shells.of_triangle, 1)[0]));
}

/// An ItemCut with the loop that amends it. The facets are given, so none is made finer.
class Carving {
 public:
  Carving(Csg host, std::vector<Csg> cutters, const Options& options, WorkBudget& work)
      : options_{.engine = options.engine,
                 .tolerance = options.tolerance,
                 .per_feature = true,
                 .limits = options.limits,
                 .fixed_segments = true},
        cut_(std::move(host), {}, std::move(cutters), options_, work, times_) {}

  boolean::CutResult less(const std::vector<bool>& applied) {
    const boolean::CutResult* result = nullptr;
    do {
      result = cut_.result(applied);
    } while (cut_.amend(amendments_));
    NETBODY_ASSERT(result != nullptr);
    return *result;
  }

  MeshPtr common_with(std::size_t cutter) {
    if (MeshPtr known = cut_.share_on_grid(cutter, 1)) return known;
    for (;; cut_.amend(amendments_)) {
      const auto common = cut_.ask([&] { return cut_.mesh_of(cut_.host().within(cut_.cutter(cutter))); });
      if (common) return *common;
    }
  }

 private:
  Options options_;
  StageTimes times_;
  Amendments amendments_;
  boolean::ItemCut cut_;
};

Remainder remainder_of(const boolean::CutResult& result, double slivers, const Lump& host, WorkBudget& work) {
  Remainder rest{without_slivers(result.net, slivers), result.moved, result.thin_gross || result.thin_net};
  // What was too thin may have gone with the slivers.
  if (rest.thin && rest.mesh != result.net)
    rest.thin = !rest.mesh->triangles.empty() &&
                !boolean::find_thin_places(*rest.mesh, host.tolerance, false, work).empty();
  return rest;
}

/// The trees of carve_in_turn().
struct Turns {
  std::span<const Lump* const> rivals;
  const std::function<bool(const Lump&, const Lump&)>& yields;
  std::vector<Csg> leaves;
  WorkBudget& work;

  /// What `lump` has lost once the rivals before `end` have had their turn.
  std::vector<Csg> losses(std::size_t lump, std::size_t end) const {
    std::vector<Csg> lost, ceded;
    for (std::size_t other = 0; other < lump; ++other) {
      if (yields(*rivals[other], *rivals[lump])) {
        ceded.push_back(held(other, lump));
      } else {
        lost.push_back(leaf(other));
      }
    }
    // An earlier lump keeps nothing where a still earlier one was the owner and has given way.
    if (!lost.empty() && !ceded.empty()) {
      ceded.insert(ceded.begin(), Csg::combine(Operator::Union, std::move(lost)));
      lost = {Csg::combine(Operator::Difference, std::move(ceded))};
    }
    for (std::size_t other = lump + 1; other < end; ++other) {
      if (yields(*rivals[lump], *rivals[other])) lost.push_back(leaf(other));
    }
    return lost;
  }

  Csg held(std::size_t lump, std::size_t end) const {
    std::vector<Csg> operands = losses(lump, end);
    operands.insert(operands.begin(), leaf(lump));
    return Csg::combine(Operator::Difference, std::move(operands));
  }

  /// The trees can double with each rival, so each leaf pays as much as a boolean on it may cost.
  const Csg& leaf(std::size_t lump) const {
    work.spend(WorkBudget::kNefEdge * leaves[lump].mesh->triangles.size());
    return leaves[lump];
  }
};

}  // namespace

Remainder carve(const Lump& host, std::span<const Lump* const> cutters, std::vector<double>& overlaps,
                const Options& options, WorkBudget& work) {
  std::vector<Csg> leaves;
  leaves.reserve(cutters.size());
  for (const Lump* cutter : cutters) leaves.push_back(leaf_in_frame(*cutter, host, work));
  Carving carving(leaf_in_frame(host, host, work), std::move(leaves), options, work);

  // A cutter that shares only slivers with the host is left out.
  overlaps.assign(cutters.size(), 0);
  std::vector<bool> applied(cutters.size(), true);
  double thickest_sliver = 0;
  for (std::size_t i = 0; i < cutters.size(); ++i) {
    const double slivers = sliver_thickness(host, *cutters[i]);
    if (slivers == 0) continue;
    overlaps[i] = mesh::volume(*without_slivers(carving.common_with(i), slivers));
    applied[i] = overlaps[i] > 0;
    if (applied[i]) thickest_sliver = std::max(thickest_sliver, slivers);
  }

  const boolean::CutResult result = carving.less(applied);
  const bool one_hit = std::ranges::count(result.hits, true) == 1;
  for (std::size_t i = 0; i < cutters.size(); ++i) {
    if (!result.hits[i] || overlaps[i] > 0) continue;
    // What one cutter alone takes needs no second boolean, unless it is so little that rounding may be all.
    const double before = one_hit ? mesh::volume(*host.mesh) : 0;
    const double taken = one_hit ? before - mesh::volume(*result.net) : 0;
    overlaps[i] = taken > kVolumeBound * before ? taken : mesh::volume(*carving.common_with(i));
  }
  return remainder_of(result, thickest_sliver, host, work);
}

Remainder carve_in_turn(std::span<const Lump* const> rivals, std::size_t host,
                        const std::function<bool(const Lump&, const Lump&)>& yields, const Options& options,
                        WorkBudget& work) {
  Turns turns{rivals, yields, {}, work};
  double thickest_sliver = 0;
  for (const Lump* rival : rivals) {
    turns.leaves.push_back(leaf_in_frame(*rival, *rivals[host], work));
    thickest_sliver = std::max(thickest_sliver, sliver_thickness(*rivals[host], *rival));
  }
  std::vector<Csg> losses = turns.losses(host, rivals.size());
  if (losses.empty()) return {rivals[host]->mesh};
  const std::vector<bool> all(losses.size(), true);
  return remainder_of(Carving(turns.leaves[host], std::move(losses), options, work).less(all),
                      thickest_sliver, *rivals[host], work);
}

}  // namespace netbody::junctions
