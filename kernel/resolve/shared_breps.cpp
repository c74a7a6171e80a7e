#include "kernel/resolve/shared_breps.h"

#include "kernel/measure/measures.h"
#include "kernel/mesh/weld.h"
#include "kernel/resolve/free_form.h"
#include "kernel/tessellate/solids.h"
#include "kernel/tessellate/tessellate.h"

namespace netbody::resolution {

/// What has become of a rounded form.
struct SharedBrep {
  std::vector<Tessellation> solids;  ///< None if it cannot stand in for its copies.
  /// For each vertex of a Faceted's solids, one solid after the other: its point, or kNone if a repair made
  /// it. Empty if the vertices are the points.
  std::vector<std::uint32_t> points;
  Fineness fineness;
  std::uint64_t work = 0;
};

namespace {

/// A larger one seldom comes twice, and would push many small ones out of the cache.
constexpr std::size_t kMostSharedCorners = 1U << 18U;

/// `mesher` fills a SharedBrep within a budget of its own, and may throw GeometryError.
std::shared_ptr<const SharedBrep> obtain_shared(BrepContent content, const Fineness& fineness,
                                                const BrepSharing& sharing, const auto& mesher) {
  // The key weighs about as much as a triangle for each few of its numbers.
  const auto make = [&, weight = (2 * content.numbers.size() + content.indices.size()) / 8] {
    const auto made = std::make_shared<SharedBrep>();
    WorkBudget work = sharing.work.afresh();
    TriangleBudget budget(sharing.options.limits.triangles, &work);
    try {
      mesher(budget, work, *made);
    } catch (const GeometryError&) {
      made->solids.clear();
    }
    made->work = work.spent();
    std::size_t triangles = weight;
    for (Tessellation& solid : made->solids) {
      if (solid.closed) solid.mesh.genus = measure::genus(solid.mesh);
      triangles += solid.mesh.triangles.size();
    }
    return std::pair(std::shared_ptr<const SharedBrep>(made), triangles);
  };
  std::shared_ptr<const SharedBrep> shared =
      sharing.cache != nullptr
          ? sharing.cache->obtain({std::move(content), fineness.factor, fineness.sag}, make)
          : make().first;
  sharing.work.spend(shared->work);
  return shared;
}

/// See SharedBrep::points.
std::vector<std::uint32_t> points_at_vertices(std::vector<Vec3> points,
                                              std::span<const Tessellation> solids) {
  if (solids.size() == 1 && solids[0].mesh.vertices == points) return {};
  const std::ptrdiff_t given = std::ssize(points);
  for (const Tessellation& solid : solids)
    points.insert(points.end(), solid.mesh.vertices.begin(), solid.mesh.vertices.end());
  std::vector<std::uint32_t> found = mesh::representatives(points, 0);
  found.erase(found.begin(), found.begin() + given);
  for (std::uint32_t& point : found) point = std::cmp_less(point, given) ? point : kNone;
  return found;
}

/// Whether it closes and does not cross itself, with nothing to report but repairs.
bool is_sound(const Tessellation& solid) {
  const auto is_repair = [](const NoteKind& kind) { return kind.impact == Impact::Repaired; };
  return solid.closed && std::ranges::all_of(solid.notes, is_repair) && !has(solid.notes, kCrossesItself);
}

}  // namespace

std::vector<Tessellation> copy_of(const Faceted& brep, const Transform& to_host, const BrepSharing& sharing) {
  if (brep.points.empty() || brep.corners.size() > kMostSharedCorners || !is_isometry(to_host) ||
      !(brep.points[0].lpNorm<1>() + to_host.translation().lpNorm<1>() < kFarthestPoint / 2))
    return {};
  const double tolerance = sharing.options.tolerance;
  std::optional<BrepContent> content = content_of(brep, tolerance);
  if (!content) return {};
  const auto mesher = [&](TriangleBudget& budget, WorkBudget& work, SharedBrep& made) {
    Faceted rounded = rounded_form(brep, tolerance);
    const Faceting faceting = faceting_of(sharing.options, Transform::Identity(), budget);
    made.solids = solids_in(tessellation::tessellate_faces(rounded, faceting), tolerance, work);
    made.points = points_at_vertices(std::move(rounded.points), made.solids);
  };
  const std::shared_ptr<const SharedBrep> shared = obtain_shared(*std::move(content), {}, sharing, mesher);

  std::vector<Tessellation> solids = shared->solids;
  auto point = shared->points.begin();
  for (Tessellation& solid : solids) {
    if (shared->points.empty()) {
      solid.mesh.vertices = brep.points;
    } else {
      for (Vec3& vertex : solid.mesh.vertices) {
        vertex = *point != kNone ? brep.points[*point] : brep.points[0] + vertex;
        ++point;
      }
    }
    mesh::transform(solid.mesh, to_host);
  }
  return solids;
}

std::vector<Tessellation> copy_of(const AdvancedBrep& brep, const Transform& to_host, Fineness& fineness,
                                  const BrepSharing& sharing) {
  if (brep.vertices.empty() || !is_isometry(to_host)) return {};
  const double tolerance = sharing.options.tolerance;
  const BrepFrame frame = standard_frame(brep, tolerance);
  std::optional<BrepContent> content = content_of(brep, frame, tolerance);
  const Transform from_frame = to_host * frame.placement();
  if (!content || !(brep.vertices[0].lpNorm<1>() + from_frame.translation().lpNorm<1>() < kFarthestPoint))
    return {};
  const auto mesher = [&](TriangleBudget& budget, WorkBudget& work, SharedBrep& made) {
    FacetTable table;
    const std::uint32_t number = table.start_shape();
    table.fineness(number) = {fineness.factor, fineness.sag};
    std::vector<Tessellation> meshed =
        tessellation::tessellate({rounded_form(brep, frame, tolerance)}, Transform::Identity(),
                                 sharing.options, budget, table, number, false);
    made.solids = solids_in(std::move(meshed.front()), tolerance, work);
    made.fineness = table.fineness(number);
    if (table.loops_cross() || !std::ranges::all_of(made.solids, is_sound)) made.solids.clear();
    for (Tessellation& solid : made.solids) solid.extent = mesh::extent(solid.mesh);
  };
  const std::shared_ptr<const SharedBrep> shared =
      obtain_shared(*std::move(content), fineness, sharing, mesher);

  std::vector<Tessellation> solids = shared->solids;
  if (!solids.empty()) fineness = shared->fineness;
  for (Tessellation& solid : solids) mesh::transform(solid.mesh, from_frame);
  return solids;
}

}  // namespace netbody::resolution
