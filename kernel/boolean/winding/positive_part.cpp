#include "kernel/boolean/winding/positive_part.h"

#include "kernel/boolean/exact/normal_form.h"
#include "kernel/boolean/winding/pieces.h"
#include "kernel/boolean/winding/triangle_contact.h"
#include "kernel/core/sort.h"
#include "kernel/mesh/pair_sieve.h"

namespace netbody::boolean {
namespace {

/// The triangle's turn as seen along the axis if it covers the point, and otherwise 0. The point counts as
/// moved aside by (t, t^2) for a vanishing t, so that it lies on no edge.
int cover_of(const std::array<PointId, 3>& corners, PointId point, int axis, ExactStore& store) {
  int turn = 0;
  for (int k = 0; k < 3; ++k) {
    const PointId from = corners[k], to = corners[(k + 1) % 3];
    int side = store.orientation(from, to, point, kNone, axis);
    if (side == 0) side = store.compare(from, to, (axis + 2) % 3);
    if (side == 0) side = store.compare(to, from, (axis + 1) % 3);
    if (side == 0 || side == -turn) return 0;
    turn = side;
  }
  return turn;
}

/// Whether every triangle faces away from one point, and they go round it once. Each ray from there then
/// meets the mesh in one point. That settles boxes, balls and cylinders in two passes.
bool goes_round_once(const Boundary& surface, const Box& bounds, ExactStore& store) {
  const Mesh& mesh = surface.mesh;
  const PointId middle = store.add_point(bounds.center());
  const auto faces_away = [&](const Triangle& t) {
    return SureSide(mesh.vertices[t[0]], mesh.vertices[t[1]], mesh.vertices[t[2]])(store.point(middle)) < 0;
  };
  if (!std::ranges::all_of(mesh.triangles, faces_away)) return false;
  const Box ray(bounds.center(), Vec3(bounds.center().x(), bounds.center().y(), bounds.max().z()));
  int above = 0;
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
    if (mesh::box_of(mesh, mesh.triangles[t]).intersects(ray))
      above += cover_of(surface.corners(t), middle, 2, store) > 0 ? 1 : 0;
  }
  return above == 1;
}

class PositivePart {
 public:
  PositivePart(Boundary& surface, const Box& bounds, ExactStore& store)
      : surface_(surface),
        store_(store),
        bounds_(bounds),
        facings_(measure::facings_of(surface.mesh)),
        tree_(bounds.center(), facings_.size()),
        states_(facings_.size(), State::Unknown) {}

  Boundary run() && {
    find_touched();
    judge_patches();
    if (std::ranges::all_of(states_, [](State state) { return state == State::Kept; }))
      return std::move(surface_);
    Clipper clipper(store_);
    Polyhedron edges = kept_pieces(clipper);
    return closed_solid(boundary_of(store_, clipper, std::move(edges), kept_patches()));
  }

 private:
  enum class State : std::uint8_t { Unknown, Touched, Kept, Dropped };

  SeenTriangle seen(std::uint32_t t) const { return {surface_.corners(t), facings_[t]}; }

  void find_touched() {
    const HalfEdgeMesh& mesh = surface_.mesh;
    const std::vector<std::uint32_t> sheets = measure::sheets_of(mesh, facings_, store_.work());
    for (std::uint32_t t = 0; t < facings_.size(); ++t) {
      const bool has_area = facings_[t].turn != 0;
      if (has_area) tree_.add(t, mesh::box_of(mesh, mesh.triangles[t]), {}, sheets[t]);
      for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
        if (!has_area || mesh.twins[mesh.twins[h]] != h)
          states_[t] = states_[mesh.twins[h] / 3] = State::Touched;
      }
    }
    const auto may_touch = [&](std::uint32_t t, std::uint32_t u) {
      return triangles_may_touch(seen(t), seen(u), store_);
    };
    mesh::sift_pairs(tree_, tree_, 10, store_.work(), may_touch, [&](std::uint32_t t, std::uint32_t u) {
      if (!triangles_touch(seen(t), seen(u), store_)) return;
      store_.spend(2 * WorkBudget::kEdge);
      states_[t] = states_[u] = State::Touched;
      contacts_.insert(contacts_.end(), {{t, u}, {u, t}});
    });
    sort_by_number(contacts_,
                   [](const mesh::IndexPair& pair) { return std::uint64_t{pair[0]} << 32U | pair[1]; });
  }

  /// How the part of a triangle around a point counts in the result: 1 as it is, -1 turned over, or 0. No
  /// triangle may pass through that point but those of the same plane, and those only with their insides.
  int weight_at(PointId point, std::uint32_t triangle) {
    const int axis = facings_[triangle].axis, turn = facings_[triangle].turn;
    const PlaneId plane = surface_.planes[triangle];
    Box ray = store_.box(point);
    ray.max()[axis] = std::max(ray.max()[axis], bounds_.max()[axis]);
    const std::span<const std::uint32_t> near = tree_.touching(ray);
    store_.spend(WorkBudget::kEdge + 10 * near.size());

    // The winding numbers just above the point and just below it. Each triangle that faces up adds one.
    int above = 0, gain = turn;
    for (const std::uint32_t other : near) {
      const int cover = other == triangle ? 0 : cover_of(surface_.corners(other), point, axis, store_);
      if (cover == 0) continue;
      if (plane != kNone && surface_.planes[other] == plane) {
        if (other < triangle) return 0;
        gain += cover;
        continue;
      }
      const int side = store_.side(point, surface_.corners(other));
      NETBODY_ASSERT(side != 0);
      above += side == cover ? 0 : cover;
    }
    return turn * (int{above + gain > 0} - int{above > 0});
  }

  void judge_patches() {
    std::vector<std::uint32_t> pending;
    for (std::uint32_t seed = 0; seed < states_.size(); ++seed) {
      if (states_[seed] != State::Unknown) continue;
      const bool kept = weight_at(store_.centroid(surface_.corners(seed)), seed) != 0;
      const State state = states_[seed] = kept ? State::Kept : State::Dropped;
      for (pending.push_back(seed); !pending.empty();) {
        const std::span twins = std::span(surface_.mesh.twins).subspan(3 * std::size_t{pending.back()}, 3);
        pending.pop_back();
        for (const std::uint32_t twin : twins) {
          if (states_[twin / 3] != State::Unknown) continue;
          states_[twin / 3] = state;
          pending.push_back(twin / 3);
        }
      }
    }
  }

  /// Their chain, less the edges toward the patches.
  Polyhedron kept_pieces(Clipper& clipper) {
    TriangleSplitter splitter(surface_, store_);
    Polyhedron arrows;
    std::vector<std::uint32_t> touching;
    auto contact = contacts_.begin();
    for (std::uint32_t t = 0; t < states_.size(); ++t) {
      if (states_[t] != State::Touched || facings_[t].turn == 0) continue;
      for (touching.clear(); contact != contacts_.end() && contact->front() == t; ++contact)
        touching.push_back(contact->back());
      const PlaneId plane = surface_.plane_of(t, store_);
      splitter.split(t, touching, [&](const ConvexPiece& piece) {
        const int weight = weight_at(store_.centroid({piece[0].point, piece[1].point, piece[2].point}), t);
        for (std::size_t i = 0; i < piece.size() && weight != 0; ++i) {
          const auto [point, border, h] = piece[i];
          if (h != kNone && states_[surface_.mesh.twins[h] / 3] != State::Touched) continue;
          clipper.add_end(plane, border, point, weight);
          clipper.add_end(plane, border, piece[(i + 1) % piece.size()].point, -weight);
        }
      });
      // The edges between two kept pieces cancel here.
      const std::size_t first = arrows.size();
      clipper.join_ends(arrows);
      for (Edge& arrow : std::span(arrows).subspan(first)) {
        if (arrow.left != plane) arrow = {arrow.to, arrow.from, arrow.right, arrow.left};
      }
    }
    pair_arrows(store_, arrows);
    return arrows;
  }

  /// Nothing touches a patch, so the pieces along its rim are kept if it is.
  Patches kept_patches() const {
    const HalfEdgeMesh& mesh = surface_.mesh;
    Patches patches;
    patches.reserve(states_.size());
    for (std::uint32_t t = 0; t < states_.size(); ++t) {
      if (states_[t] != State::Kept) continue;
      patches.triangles.push_back(surface_.corners(t));
      patches.planes.push_back(kNone);
      patches.surfaces.push_back(mesh.surfaces[t]);
      for (const std::uint32_t twin : std::span(mesh.twins).subspan(3 * std::size_t{t}, 3)) {
        if (states_[twin / 3] != State::Touched) continue;
        patches.rim.push_back({surface_.points[mesh::source_of(mesh, twin)],
                               surface_.points[mesh::target_of(mesh, twin)], surface_.planes[twin / 3],
                               kNone});
      }
    }
    return patches;
  }

  Boundary& surface_;
  ExactStore& store_;
  Box bounds_;
  std::vector<measure::Facing> facings_;
  mesh::BoxTree tree_;  ///< Of the triangles that have an area.
  std::vector<State> states_;
  std::vector<mesh::IndexPair> contacts_;  ///< The triangles that touch, both ways round and sorted.
};

}  // namespace

Boundary positive_part(Boundary surface, ExactStore& store) {
  store.spend(WorkBudget::kTriangle * surface.planes.size());
  const Box bounds = netbody::bounds_of(surface.mesh.vertices);
  if (surface.planes.empty() || goes_round_once(surface, bounds, store)) return surface;
  return PositivePart(surface, bounds, store).run();
}

}  // namespace netbody::boolean
