#include "kernel/boolean/provenance.h"

#include <set>

#include "kernel/boolean/clip/surface_crossing.h"
#include "kernel/core/sort.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::boolean {
namespace {

using Source = ExactStore::Source;

Box box_around(const Triangle& corners, const ExactStore& store) {
  return store.box(corners[0]).extend(store.box(corners[1])).extend(store.box(corners[2]));
}

/// 1 or -1 for the two ways in which a triangle on the plane can face, and 0 if it has no area.
int turn_of(const Triangle& corners, PlaneId plane, ExactStore& store) {
  return store.orientation(corners[0], corners[1], corners[2], plane, store.plane(plane).nearest_axis());
}

/// The outlines of the operands' faces on those sides where two operands may touch.
Polyhedron borders_of(const PlaneSides& sides, const ExactOperands& operands, ExactStore& store) {
  Polyhedron borders;
  for (const auto& [key, side] : sides) {
    const auto operand_of = [&, &side = side](std::size_t i) {
      return operands.operand_of(side.sources[i]->surface);
    };
    if (!mesh::any_box_pair(side.boxes, side.boxes,
                            [&](auto i, auto j) { return store.spend(1), operand_of(i) != operand_of(j); }))
      continue;
    std::set<std::tuple<std::size_t, PointId, PointId>> arrows;
    for (std::size_t i = 0; i < side.sources.size(); ++i) {
      const Triangle& corners = side.sources[i]->corners;
      for (int k = 0; k < 3; ++k) arrows.emplace(operand_of(i), corners[k], corners[(k + 1) % 3]);
    }
    for (const auto& [operand, from, to] : arrows) {
      // An edge that is run both ways lies within a face.
      if (arrows.contains({operand, to, from}) || store.compare(from, to) == 0) continue;
      // An edge needs a second plane, so that a point can be made where it crosses another.
      const PointId above = store.add_point(store.point(from).at + store.plane(key.first).normal);
      borders.push_back({from, to, key.first, store.through({from, to, above}, 0)});
    }
  }
  return borders;
}

/// Whether a point of the source's plane lies in its triangle, or on the edge of that.
bool holds(const Source& source, PointId point, ExactStore& store) {
  const auto& [a, b, c] = source.corners;
  const int turn = turn_of(source.corners, source.plane, store);
  const auto is_inside = [&](const Triangle& part) { return turn_of(part, source.plane, store) != -turn; };
  return turn != 0 && is_inside({a, b, point}) && is_inside({b, c, point}) && is_inside({c, a, point});
}

/// `preferred` has a triangle wherever it is among its faces. Otherwise the lowest label has it.
void label_side(const PlaneSide& side, std::uint32_t preferred, Boundary& boundary, ExactStore& store) {
  std::vector<Box> centroids;
  centroids.reserve(side.triangles.size());
  for (const std::uint32_t t : side.triangles) centroids.push_back(store.centroid_box(boundary.corners(t)));
  const std::vector<mesh::IndexPair> pairs = mesh::box_pairs(centroids, side.boxes);
  store.spend(WorkBudget::kTriangle * centroids.size() + pairs.size());

  std::vector<const Source*> near;
  for (auto pair = pairs.begin(); pair != pairs.end();) {
    const std::uint32_t place = pair->front(), t = side.triangles[place];
    for (near.clear(); pair != pairs.end() && pair->front() == place; ++pair)
      near.push_back(side.sources[pair->back()]);
    compact_sort(near, {},
                 [&](const Source* one) { return std::pair(one->surface != preferred, one->surface); });
    // Some source holds the centroid. So if all that are near have one label, no test is needed.
    auto found = near.begin();
    if (near.front()->surface != near.back()->surface) {
      const PointId centroid = store.centroid(boundary.corners(t));
      found = std::ranges::find_if(near, [&](const Source* one) { return holds(*one, centroid, store); });
    }
    NETBODY_ASSERT(found != near.end());
    boundary.mesh.surfaces[t] = (*found)->surface;
  }
}

}  // namespace

void Provenance::index_new_sources() {
  planes_.resize(store_.plane_count());
  for (const Source& source : store_.sources().subspan(previous_.size())) {
    OnPlane& own = planes_[source.plane];
    previous_.push_back(std::exchange(own.last, previous_.size()));
    const std::uint32_t usual = store_.plane(source.plane).surface;
    if (source.surface == usual) continue;
    own.several = true;
    own.curved = own.curved || operands_.curved.contains(usual) || operands_.curved.contains(source.surface);
  }
}

/// The sides of the planes whose own label is not enough. They are valid until the store gets another source.
PlaneSides Provenance::sides_in_doubt(const Boundary& boundary, Tracing tracing) {
  index_new_sources();
  const bool by_operand = tracing == Tracing::Operands;
  PlaneSides sides;
  for (std::uint32_t t = 0; t < boundary.planes.size(); ++t) {
    const PlaneId plane = boundary.planes[t];
    if (plane == kNone || !(by_operand ? planes_[plane].several : planes_[plane].curved)) continue;
    sides[{plane, by_operand ? turn_of(boundary.corners(t), plane, store_) : 0}].triangles.push_back(t);
  }
  for (auto& [key, side] : sides) {
    const auto [plane, turn] = key;
    for (std::uint32_t i = planes_[plane].last; i != kNone; i = previous_[i]) {
      store_.spend(4);
      const Source& source = store_.sources()[i];
      // A void's end that is flush with its host faces the other way, and so is no rival for the host's face.
      if (turn != 0 && source.sign * turn_of(source.corners, plane, store_) == -turn) continue;
      side.sources.push_back(&source);
      side.boxes.push_back(box_around(source.corners, store_));
    }
  }
  return sides;
}

void Provenance::trace(Boundary& boundary, Tracing tracing) {
  if (tracing == Tracing::Surfaces && operands_.curved.empty()) return;
  // First make sure that no triangle spans two operands.
  if (tracing == Tracing::Operands) {
    const Polyhedron borders = borders_of(sides_in_doubt(boundary, tracing), operands_, store_);
    Clipper clipper(store_);
    if (!borders.empty())
      boundary = closed_solid(boundary_with_seams(store_, clipper, polyhedron_of(boundary, store_), borders));
  }
  for (const auto& [key, side] : sides_in_doubt(boundary, tracing))
    label_side(side, tracing == Tracing::Surfaces ? store_.plane(key.first).surface : kNone, boundary,
               store_);

  // It takes only the surfaces that it has. The triangles of a face mostly follow each other.
  std::uint32_t last = kNone;
  for (const std::uint32_t label : boundary.mesh.surfaces) {
    if (std::exchange(last, label) == label) continue;
    if (const auto found = operands_.curved.find(label); found != operands_.curved.end())
      boundary.mesh.curved.insert(*found);
  }
}

}  // namespace netbody::boolean
