#include "kernel/boolean/snap/snap.h"

#include <algorithm>

#include "kernel/boolean/snap/exact_operand.h"
#include "kernel/boolean/snap/flat_faces.h"
#include "kernel/core/sort.h"
#include "kernel/core/tolerance.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::boolean {
namespace {

/// Numbers the faces of all operands, and leaves their points and planes open.
ExactOperands labelled(std::span<const SnapOperand> operands) {
  ExactOperands result;
  result.meshes.reserve(operands.size());
  std::uint32_t first = 0;
  for (const SnapOperand& operand : operands) {
    result.meshes.push_back({.mesh = operand.mesh, .first_surface = first, .sign = operand.sign});
    const std::uint32_t count = mesh::next_label(*operand.mesh);
    for (const auto& [label, surface] : operand.mesh->curved) {
      if (label < count) result.curved.emplace(first + label, surface);
    }
    first += count;
  }
  return result;
}

class Snapper {
 public:
  Snapper(std::span<const SnapOperand> operands, const Box& region, double tolerance, ExactStore& store,
          const std::set<CurvedPair>& distinct)
      : store_(store),
        distinct_(distinct),
        operands_(operands),
        region_(inflated(region, tolerance)),
        tolerance_(tolerance),
        flatness_(flatness_within(tolerance)),
        result_(labelled(operands)) {
    meshes_.reserve(operands.size());
    const double rounding = rounding_within(tolerance);
    for (std::uint32_t i = 0; i < operands.size(); ++i) {
      store.spend(2 * WorkBudget::kTriangle * operands[i].mesh->triangles.size());
      FlatFaces& flat = meshes_.emplace_back(find_faces(*operands[i].mesh, flatness_));
      flat.first_surface = result_.meshes[i].first_surface;
      result_.intricate |= flat.intricate;
      for (FlatFace& face : flat.faces) {
        face.free = flat.intricate ||
                    ((face.facet || face.last == face.first + 1) && face.box.sizes().minCoeff() > rounding &&
                     face.area > flatness_ * face.box.sizes().maxCoeff());
        faces_.push_back({&face, i});
      }
    }
  }

  ExactOperands run() && {
    find_neighbours();
    std::size_t vertices = 0;
    for (FlatFaces& flat : meshes_) {
      find_loose_faces(flat);
      vertices += flat.mesh->vertices.size();
    }
    store_.reserve_points(2 * vertices);
    assign_planes();
    for (std::size_t i = 0; i < meshes_.size(); ++i)
      (result_.meshes[i] = exact_operand(meshes_[i], flatness_, store_)).sign = operands_[i].sign;
    return std::move(result_);
  }

 private:
  struct Entry {
    FlatFace* face;
    std::uint32_t operand;
    /// The face's edges that may be moved are creases_[first_crease, last_crease), once they are collected.
    std::uint32_t first_crease = kNone;
    std::uint32_t last_crease = 0;
    std::uint32_t first_neighbour = 0;  ///< In neighbours_.
    std::uint32_t neighbours = 0;
  };

  /// An edge of a face, and a vertex of the face on its other side.
  struct Hinge {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t beyond;
  };

  Box reach_of(const FlatFace& face) const {
    return inflated(face.box.intersection(region_), tolerance_ / 2);
  }

  /// Looks at each pair of faces from two operands that come within the tolerance of each other. Two that
  /// have no crease matter only if they are parallel, and that keeps many half-spaces from making many pairs.
  void find_neighbours() {
    const double turn = std::acos(cosine_of(kFlushSine));
    mesh::DirectedBoxTree tree(region_.center(), faces_.size());
    for (std::uint32_t i = 0; i < faces_.size(); ++i) {
      Entry& entry = faces_[i];
      if (!entry.face->box.intersects(region_)) continue;
      // Most faces are small and meet nothing, so their creases are collected only if they are needed.
      const bool small = entry.face->area < region_.sizes().squaredNorm();
      const bool creased = entry.operand != 0 && (small || !creases_of(entry).empty());
      tree.add(i, reach_of(*entry.face), inflated(Box(entry.face->normal.cwiseAbs()), creased ? 1 : turn),
               entry.operand);
    }
    tree.any_pair(tree, [&](std::uint32_t i, std::uint32_t j) {
      store_.spend(4);
      Entry &a = faces_[i], &b = faces_[j];
      if (!reach_of(*a.face).intersects(reach_of(*b.face))) return false;
      if (std::abs(a.face->normal.dot(b.face->normal)) >= cosine_of(kFlushSine)) {
        if (are_distinct(a, b)) return false;
        if ((meshes_[a.operand].intricate || meshes_[b.operand].intricate) && !may_be_flush(a, b))
          return false;
        store_.spend(WorkBudget::kEdge);
        neighbours_.push_back({i, j});
        neighbours_.push_back({j, i});
        a.face->free = b.face->free = false;
      } else {
        find_contacts(a, b);
        find_contacts(b, a);
      }
      return false;
    });
    sort_by_number(neighbours_,
                   [](const mesh::IndexPair& link) { return std::uint64_t{link[0]} << 32U | link[1]; });
    for (std::uint32_t i = 0; i < neighbours_.size(); ++i) {
      Entry& entry = faces_[neighbours_[i][0]];
      if (entry.neighbours++ == 0) entry.first_neighbour = i;
    }
  }

  bool are_distinct(const Entry& a, const Entry& b) const {
    const FlatFaces &first = meshes_[a.operand], &second = meshes_[b.operand];
    return !distinct_.empty() && a.face->facet && b.face->facet &&
           distinct_.contains(curved_pair(*first.mesh, first.triangles[a.face->first], *second.mesh,
                                          second.triangles[b.face->first]));
  }

  /// Each of two faces that agree may be a tolerance away from their seed.
  bool may_be_flush(const Entry& a, const Entry& b) const {
    return (a.face->area < b.face->area ? deviation(a, *b.face) : deviation(b, *a.face)) <= 2 * tolerance_;
  }

  /// Valid until the next call. The base has none, since it does not move.
  std::span<const Hinge> creases_of(Entry& entry) {
    if (entry.operand == 0) return {};
    if (entry.first_crease == kNone) collect_creases(entry);
    return std::span(creases_).subspan(entry.first_crease, entry.last_crease - entry.first_crease);
  }

  /// Leaves out diagonals, and edges that pass far from the host, like all those of a half-space's box.
  void collect_creases(Entry& entry) {
    const FlatFaces& flat = meshes_[entry.operand];
    const Mesh& mesh = *flat.mesh;
    const double radius_squared = region_.diagonal().squaredNorm() / 4;
    entry.first_crease = static_cast<std::uint32_t>(creases_.size());
    for (const std::uint32_t t : flat.triangles_of(*entry.face)) {
      for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
        const Hinge crease{mesh::source_of(mesh, h), mesh::target_of(mesh, h),
                           mesh::apex_of(mesh, flat.mesh->twins[h])};
        if (entry.face->distance(mesh.vertices[crease.beyond]) <= flatness_) continue;
        const Vec3 along = mesh.vertices[crease.to] - mesh.vertices[crease.from];
        const Vec3 aside = (region_.center() - mesh.vertices[crease.from]).cross(along);
        if (aside.squaredNorm() <= radius_squared * along.squaredNorm()) creases_.push_back(crease);
      }
    }
    entry.last_crease = static_cast<std::uint32_t>(creases_.size());
  }

  /// Of two edges that run together, whether that of `a` moves onto that of `b`.
  bool yields(std::uint32_t a, std::uint32_t b) const {
    const auto key = [&](std::uint32_t i) {
      return std::tuple(operands_[i].role, meshes_[i].faces.size(), -meshes_[i].box.volume());
    };
    return key(a) > key(b);
  }

  /// Of the many short edges of an intricate operand, some come within the flatness of any face by chance.
  static bool rests_by_design(const Vec3& from, const Vec3& to, const FlatFace& face) {
    return std::max(face.distance(from), face.distance(to)) <= resting_distance((to - from).norm());
  }

  /// Rounding must not decide whether an edge that rests on a face goes through it or stops short.
  void find_contacts(Entry& entry, const Entry& other) {
    FlatFaces& flat = meshes_[entry.operand];
    const Mesh& mesh = *flat.mesh;
    const auto rests = [&](std::uint32_t vertex) {
      return other.face->distance(mesh.vertices[vertex]) <= flatness_;
    };
    store_.spend(creases_of(entry).size());
    for (const auto& [from, to, beyond] : creases_of(entry)) {
      if (!rests(from) || !rests(to) || rests(beyond)) continue;
      if (flat.intricate && !rests_by_design(mesh.vertices[from], mesh.vertices[to], *other.face)) continue;
      const Box edge = Box(mesh.vertices[from]).extend(mesh.vertices[to]);
      if (!inflated(edge, flatness_).intersects(other.face->box)) continue;
      if (!yields(entry.operand, other.operand) &&
          has_corner_on(other, mesh.vertices[from], mesh.vertices[to]))
        continue;
      flat.contacts.emplace_back(from, other.face);
      flat.contacts.emplace_back(to, other.face);
      other.face->free = false;
    }
  }

  bool has_corner_on(const Entry& entry, const Vec3& from, const Vec3& to) const {
    const FlatFaces& flat = meshes_[entry.operand];
    store_.spend(6 * flat.triangles_of(*entry.face).size());
    const auto line = Eigen::ParametrizedLine<double, 3>::Through(from, to);
    return std::ranges::any_of(flat.triangles_of(*entry.face), [&](std::uint32_t t) {
      return std::ranges::any_of(flat.mesh->triangles[t], [&](std::uint32_t vertex) {
        return line.distance(flat.mesh->vertices[vertex]) <= flatness_;
      });
    });
  }

  /// How far a face is from another's plane, wherever it is within the region.
  double deviation(const Entry& entry, const FlatFace& seed) const {
    const FlatFaces& flat = meshes_[entry.operand];
    const FlatFace& face = *entry.face;
    store_.spend(WorkBudget::kTriangle + flat.triangles_of(face).size());
    double at_vertices = 0;
    for (const std::uint32_t t : flat.triangles_of(face)) {
      for (const std::uint32_t vertex : flat.mesh->triangles[t])
        at_vertices = std::max(at_vertices, seed.distance(flat.mesh->vertices[vertex]));
    }
    if (at_vertices <= rounding_within(tolerance_)) return at_vertices;
    const Box within = face.box.intersection(region_);
    double in_region = 0;
    for (int i = 0; i < 8; ++i) {
      const Vec3 corner = within.corner(static_cast<Box::CornerType>(i));
      in_region =
          std::max(in_region, seed.distance(corner - (face.normal.dot(corner) - face.offset) * face.normal));
    }
    return std::min(at_vertices, in_region);
  }

  std::span<const mesh::IndexPair> neighbours_of(std::uint32_t face) const {
    return std::span(neighbours_).subspan(faces_[face].first_neighbour, faces_[face].neighbours);
  }

  /// Where a surface bends very little, several of its facets lie within the tolerance of each one's plane.
  /// They must not melt into one, and a face that is flush with them takes the plane that it fits best.
  bool joins(std::uint32_t face, std::span<const std::uint32_t> group) const {
    const Entry &entry = faces_[face], &seed = faces_[group[0]];
    const double distance = deviation(entry, *seed.face);
    const double same = entry.face->facet || seed.face->facet ? rounding_within(tolerance_) : flatness_;
    if (distance <= same || distance > tolerance_) return distance <= same;
    const auto are_siblings = [&](const Entry& a, const Entry& b) {
      return a.operand == b.operand && a.face->normal.dot(b.face->normal) > 0;
    };
    const auto melts = [&](std::uint32_t member) { return are_siblings(entry, faces_[member]); };
    return std::ranges::none_of(entry.face->facet ? group : group.first(1), melts) &&
           std::ranges::none_of(neighbours_of(face), [&](const mesh::IndexPair& link) {
             const Entry& rival = faces_[link[1]];
             return are_siblings(rival, seed) && rival.face->plane == kNone &&
                    deviation(entry, *rival.face) < distance - same;
           });
  }

  /// An order that depends on the geometry alone, not on the order of the cutters.
  std::vector<std::uint32_t> seed_order() const {
    std::vector<std::uint32_t> order;
    for (std::uint32_t i = 0; i < faces_.size(); ++i) {
      if (!faces_[i].face->loose) order.push_back(i);
    }
    std::ranges::sort(order, {}, [&](std::uint32_t i) {
      const FlatFace& face = *faces_[i].face;
      return std::tuple(operands_[faces_[i].operand].role, -face.area, face.offset, i);
    });
    return order;
  }

  std::uint32_t surface_of(const Entry& entry) const {
    const FlatFaces& flat = meshes_[entry.operand];
    return flat.surface_of(flat.triangles[entry.face->first]);
  }

  /// Each face in turn hands its plane on from neighbour to neighbour, as far as they agree with it.
  void assign_planes() {
    std::vector<std::uint32_t> group;
    std::uint32_t rank = 0;
    for (const std::uint32_t first : seed_order()) {
      FlatFace* seed = faces_[first].face;
      if (seed->plane != kNone) continue;
      seed->plane = store_.add_plane(seed->normal, seed->offset, surface_of(faces_[first]));
      group.assign(1, first);
      for (std::size_t i = 0; i < group.size(); ++i) {
        for (const auto& [from, next] : neighbours_of(group[i])) {
          if (faces_[next].face->plane != kNone || !joins(next, group)) continue;
          faces_[next].face->plane = seed->plane;
          group.push_back(next);
        }
      }
      rank_group(group, rank++);
    }
  }

  /// A face of the host and one of a void that take material from the same side do not count as sharing their
  /// plane. No skin can lie between them, and the gross body must not depend on the voids.
  void rank_group(std::span<const std::uint32_t> group, std::uint32_t rank) {
    std::array<int, 2> by_side{}, by_role{};
    for (const std::uint32_t i : group) {
      const SnapOperand& operand = operands_[faces_[i].operand];
      ++by_side[operand.sign * faces_[i].face->normal.dot(faces_[group[0]].face->normal) > 0];
      ++by_role[operand.role == Role::Void];
    }
    for (const std::uint32_t i : group) {
      const bool shared =
          (by_side[0] > 0 && by_side[1] > 0) || by_role[operands_[faces_[i].operand].role == Role::Void] > 1;
      faces_[i].face->rank = rank + (shared ? kShared : kPrivate);
    }
  }

  ExactStore& store_;
  const std::set<CurvedPair>& distinct_;
  std::span<const SnapOperand> operands_;
  Box region_;
  double tolerance_;
  double flatness_;
  ExactOperands result_;
  std::vector<FlatFaces> meshes_;
  std::vector<Entry> faces_;
  std::vector<Hinge> creases_;
  std::vector<mesh::IndexPair> neighbours_;  ///< Parallel faces near each other, both ways round, sorted.
};

}  // namespace

CurvedPair curved_pair(const HalfEdgeMesh& a, std::uint32_t s, const HalfEdgeMesh& b, std::uint32_t t) {
  return std::minmax({std::array{a.curved.at(a.surfaces[s]).shape, a.surfaces[s]},
                      std::array{b.curved.at(b.surfaces[t]).shape, b.surfaces[t]}});
}

ExactOperands snap(std::span<const SnapOperand> operands, const Box& region, double tolerance,
                   ExactStore& store, const std::set<CurvedPair>& distinct) {
  return Snapper(operands, region, tolerance, store, distinct).run();
}

ExactOperands as_given(std::span<const SnapOperand> operands, ExactStore& store) {
  ExactOperands result = labelled(operands);
  for (ExactMesh& exact : result.meshes) {
    for (const Vec3& vertex : exact.mesh->vertices) exact.points.push_back(store.add_point(vertex));
    exact.planes.assign(exact.mesh->triangles.size(), kNone);
  }
  return result;
}

}  // namespace netbody::boolean
