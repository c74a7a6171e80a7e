#include "kernel/boolean/clip/surface_crossing.h"

#include <algorithm>

#include "kernel/boolean/exact/evaluator.h"
#include "kernel/mesh/components.h"
#include "kernel/mesh/pair_sieve.h"

namespace netbody::boolean {
namespace {

Edge edge_of(const Boundary& solid, std::uint32_t h) {
  return {solid.points[mesh::source_of(solid.mesh, h)], solid.points[mesh::target_of(solid.mesh, h)],
          solid.planes[h / 3], solid.planes[solid.mesh.twins[h] / 3]};
}

constexpr std::array<std::uint32_t, 5> kCornersTwice{0, 1, 2, 0, 1};

/// A height that is clear of the box at any scale.
double above(const Box& box) { return box.max().z() + std::abs(box.max().z()) + box.sizes().maxCoeff(); }

/// One of the two solids, and what is found out about its surface.
class CrossedSurface {
 public:
  /// `shift` is 1 if `other` is the solid that counts as moved, and -1 if `own` is.
  CrossedSurface(ExactStore& store, Boundary& own, Boundary& other, int shift)
      : store_(store), own_(own), other_(other), shift_(shift) {
    for (const PointId point : own.points) {
      margin_ = margin_.cwiseMax(store.point(point).error);
      bounds_.extend(store.point(point).at);
    }
    bounds_ = widened(bounds_);
  }

  const Box& bounds() const { return bounds_; }

  /// Holds the triangles that reach into `within`, or lie above a shell of the other solid that starts in
  /// there. A ray up from each such shell of this one follows them, numbered on from the last triangle.
  /// The two surfaces may do this side by side, and then cast their rays one after the other.
  void fill_tree(const Box& within, mesh::BoxTree& tree) {
    starts_ = own_.mesh.shells == 1 ? std::vector<std::uint32_t>{0} : mesh::Components(own_.mesh).first;
    gains_.resize(own_.mesh.twins.size());
    windings_.resize(starts_.size());
    const Box column(within.min(), Vec3(within.max().x(), within.max().y(), bounds_.max().z()));
    const auto count = static_cast<std::uint32_t>(own_.planes.size());
    for (std::uint32_t t = 0; t < count; ++t) {
      const Box box = widened(mesh::box_of(own_.mesh, own_.mesh.triangles[t]));
      if (box.intersects(column)) tree.add(t, box);
    }
  }

  void add_rays(const Box& within, mesh::BoxTree& tree) {
    const auto count = static_cast<std::uint32_t>(own_.planes.size());
    rays_.resize(starts_.size());
    for (std::uint32_t shell = 0; shell < rays_.size(); ++shell) {
      const PointId start = edge_of(own_, 3 * starts_[shell]).from;
      if (!within.intersects(store_.box(start))) continue;
      const Vec3 at = store_.point(start).at;
      rays_[shell] = {store_.add_point({at.x(), at.y(), above(within)}), start, kNone, kNone};
      tree.add(count + shell, store_.box(start).extend(store_.box(rays_[shell].from)));
    }
  }

  bool is_ray(std::uint32_t index) const { return index >= own_.planes.size(); }

  void cast(std::uint32_t ray, std::uint32_t others) {
    const std::size_t shell = ray - own_.planes.size();
    windings_[shell] += gain_through(rays_[shell], others);
  }

  /// Whether doubles show that a triangle of the other solid lies on one side of the plane of this one's, and
  /// farther from it than their resolution.
  bool surely_separates(std::uint32_t t, std::uint32_t others) const {
    const PlaneId plane = own_.planes[t];
    if (plane != kNone)
      return is_on_one_side(others, [&](PointId point) { return store_.sure_side(point, plane); });
    const auto& [a, b, c] = own_.mesh.triangles[t];
    const SureSide side(own_.mesh.vertices[a], own_.mesh.vertices[b], own_.mesh.vertices[c]);
    return is_on_one_side(others, [&](PointId id) {
      const ExactStore::Point& point = store_.point(id);
      return side(point, point.slack);
    });
  }

  /// The same exactly. This one's gets its plane, by which a skin between the two can be found later.
  bool separates(std::uint32_t t, std::uint32_t others) {
    const PlaneId plane = own_.plane_of(t, store_);
    return is_on_one_side(others, [&](PointId point) { return store_.side(point, plane); });
  }

  /// Holds the edges of a touched triangle against the one that it touches. An edge that passes through that
  /// one does so for both its triangles, so it is tried only for one of them.
  void touch(std::uint32_t t, std::uint32_t others, std::vector<std::uint32_t>& overlapping) {
    touched_planes_.push_back(own_.plane_of(t, store_));
    for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
      const int gain = h < own_.mesh.twins[h] ? gain_through(edge_of(own_, h), others) : 0;
      if (gain != 0) add_passage(h, others, gain, overlapping);
    }
  }

  const std::vector<PlaneId>& touched_planes() const { return touched_planes_; }

  /// Finds the vertices that lie within the other solid. The two surfaces may do that side by side.
  void wind() {
    const Mesh& mesh = own_.mesh;
    winding_.resize(mesh.vertices.size());
    // Breadth first, as in mesh::Components. The source of each half-edge in the queue is known.
    std::vector<char> seen(mesh.triangles.size());
    std::vector<std::uint32_t> queue(seen.size() + 1);
    std::size_t next = 0, end = 0;
    unsigned all_bits = 0;
    const auto set = [&](std::uint32_t vertex, int value) {
      all_bits |= static_cast<unsigned>(value);
      winding_[vertex] = static_cast<std::uint8_t>(value);
    };
    for (std::size_t shell = 0; shell < starts_.size(); ++shell) {
      set(mesh.triangles[starts_[shell]][0], windings_[shell]);
      seen[starts_[shell]] = 1;
      for (queue[end++] = 3 * starts_[shell]; next < end; ++next) {
        const std::uint32_t t = queue[next] / 3, first = queue[next] - 3 * t;
        int winding = winding_[mesh.triangles[t][first]];
        for (const std::uint32_t k : std::span(kCornersTwice).subspan(first, 3)) {
          set(mesh.triangles[t][k], winding);
          winding += gains_[3 * t + k];
          const std::uint32_t twin = queue[end] = own_.mesh.twins[3 * t + k];
          end += std::exchange(seen[twin / 3], 1) == 0 ? 1 : 0;
        }
      }
    }
    if (all_bits > 1) throw Declined("an operand overlaps itself");
  }

  /// Adds this solid's share to the sum. Its surface counts `outside` times where it lies outside the other
  /// solid, and `common` times more within it. The clipper gets the ends of the edges that are cut.
  void add_to_sum(int outside, int common, const mesh::Compaction& active_planes, Clipper& clipper,
                  Polyhedron& edges, Patches& patches, std::vector<std::uint32_t>& overlapping) const {
    const auto weight_at = [&](std::uint32_t h) {
      return outside + common * winding_[mesh::source_of(own_.mesh, h)];
    };
    std::vector<bool> crossed(gains_.size());
    for (const auto& [h, plane, point, gain] : passages_) {
      const Edge edge = edge_of(own_, h);
      crossed[h] = true;
      clipper.add_end(edge.left, edge.right, point, common * gain);
      clipper.add_end(edge.left, plane, point, -common * gain);
      clipper.add_end(edge.right, plane, point, common * gain);
    }
    for (std::uint32_t t = 0; t < own_.planes.size(); ++t) {
      if (!active_planes.contains(own_.planes[t])) {
        if (shift_ < 0 && weight_at(3 * t) != outside) overlapping.push_back(t);
        carry(t, weight_at(3 * t), patches);
        continue;
      }
      for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
        Edge edge = edge_of(own_, h);
        const bool on_rim = !active_planes.contains(edge.right);
        if (edge.left == edge.right || (!on_rim && h > own_.mesh.twins[h])) continue;
        const int from = weight_at(h), to = weight_at(mesh::next_half_edge(h));
        if (crossed[h]) {
          if (from != 0) clipper.add_end(edge.left, edge.right, edge.from, from);
          if (to != 0) clipper.add_end(edge.left, edge.right, edge.to, -to);
        } else if (from != 0) {
          if (from < 0) std::swap(edge.from, edge.to);
          on_rim ? patches.rim.push_back({edge.from, edge.to, edge.left, kNone}) : edges.push_back(edge);
        }
      }
    }
  }

 private:
  struct Passage {
    std::uint32_t half_edge;
    PlaneId plane;
    PointId point;
    int gain;  ///< 1 if the edge enters the other solid there, and -1 if it leaves.
  };

  bool is_on_one_side(std::uint32_t others, const auto& side_of) const {
    const Triangle corners = other_.corners(others);
    const int side = side_of(corners[0]);
    return side != 0 && side_of(corners[1]) == side && side_of(corners[2]) == side;
  }

  /// Makes a box of rounded points hold the true ones.
  [[gnu::always_inline]] Box widened(const Box& box) const {
    return box.isEmpty() ? box : with_resolution({box.min() - margin_, box.max() + margin_});
  }

  void carry(std::uint32_t t, int weight, Patches& patches) const {
    if (weight == 0) return;
    Triangle& corners = patches.triangles.emplace_back(own_.corners(t));
    if (weight < 0) std::swap(corners[1], corners[2]);
    patches.planes.push_back(own_.planes[t]);
    patches.surfaces.push_back(own_.mesh.surfaces[t]);
  }

  /// The side on which a point that lies on one of the other solid's planes counts.
  int tie(PlaneId plane) const {
    const Vec3& normal = store_.plane(plane).normal;
    return (normal[normal[0] != 0 ? 0 : normal[1] != 0 ? 1 : 2] > 0) == (shift_ > 0) ? -1 : 1;
  }

  /// 1 if the edge enters the other solid through the triangle, -1 if it leaves, and 0 if it misses.
  int gain_through(const Edge& edge, std::uint32_t t) {
    const PlaneId plane = other_.plane_of(t, store_);
    if (plane == edge.left || plane == edge.right) return 0;
    const int from = store_.side(edge.from, plane), to = store_.side(edge.to, plane);
    if ((from != 0 ? from : tie(plane)) == (to != 0 ? to : tie(plane))) return 0;
    int turn = 0;
    for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
      const Edge rim = edge_of(other_, h);
      const bool coplanar = rim.right != kNone && (rim.right == edge.left || rim.right == edge.right);
      const int side = store_.passage(edge.from, edge.to, rim.from, rim.to, shift_, coplanar);
      NETBODY_ASSERT(side != 0);
      if (side == -turn) return 0;
      turn = side;
    }
    return -turn;
  }

  void add_passage(std::uint32_t h, std::uint32_t t, int gain, std::vector<std::uint32_t>& overlapping) {
    gains_[h] += gain;
    gains_[own_.mesh.twins[h]] -= gain;
    own_.plane_of(own_.mesh.twins[h] / 3, store_);
    const Edge edge = edge_of(own_, h);
    if (edge.left == edge.right) return;
    const PlaneId plane = other_.planes[t];
    if (store_.side(edge.from, plane) == 0) return passages_.push_back({h, plane, edge.from, gain});
    if (store_.side(edge.to, plane) == 0) return passages_.push_back({h, plane, edge.to, gain});
    passages_.push_back({h, plane, store_.meet(edge.left, edge.right, plane), gain});
    // The solids share volume where an edge passes right through a face.
    const auto is_clear_of = [&](std::uint32_t twin) {
      const PlaneId beyond = other_.planes[twin / 3];
      return beyond == plane || (beyond != kNone && store_.side(passages_.back().point, beyond) != 0);
    };
    if (std::ranges::all_of(std::span(other_.mesh.twins).subspan(3 * t, 3), is_clear_of))
      overlapping.push_back(shift_ > 0 ? t : h / 3);
  }

  ExactStore& store_;
  Boundary& own_;
  Boundary& other_;
  int shift_;
  std::vector<std::uint32_t> starts_;  ///< For each shell, its first triangle.
  Vec3 margin_ = Vec3::Zero();         ///< The largest error of a vertex.
  Box bounds_;
  std::vector<int> gains_;             ///< For each half-edge, what the winding number gains along it.
  std::vector<int> windings_;          ///< For each shell, that at its first vertex.
  Polyhedron rays_;                    ///< For each shell, from outside the other solid to that vertex.
  std::vector<std::uint8_t> winding_;  ///< For each vertex, 1 if it lies within the other solid.
  std::vector<Passage> passages_;
  std::vector<PlaneId> touched_planes_;
};

}  // namespace

void append(Boundary& solid, const Boundary& other) {
  solid.mesh.shells = solid.points.empty() ? other.mesh.shells : 0;
  const std::uint32_t vertices = solid.points.size(), half_edges = solid.mesh.twins.size();
  for (const auto& [a, b, c] : other.mesh.triangles)
    solid.mesh.triangles.push_back({vertices + a, vertices + b, vertices + c});
  for (const std::uint32_t twin : other.mesh.twins) solid.mesh.twins.push_back(half_edges + twin);
  const auto extend = [](auto& list, const auto& more) { list.insert(list.end(), more.begin(), more.end()); };
  extend(solid.mesh.vertices, other.mesh.vertices);
  extend(solid.mesh.surfaces, other.mesh.surfaces);
  extend(solid.points, other.points);
  extend(solid.planes, other.planes);
}

std::vector<Polyhedron> polyhedra_of(Boundary& solid, std::span<const std::uint32_t> shell_of,
                                     std::size_t shells, ExactStore& store) {
  for (std::uint32_t t = 0; t < solid.planes.size(); ++t) solid.plane_of(t, store);
  std::vector<Polyhedron> chains(shells);
  for (std::uint32_t h = 0; h < solid.mesh.twins.size(); ++h) {
    const Edge edge = edge_of(solid, h);
    if (h < solid.mesh.twins[h] && edge.left != edge.right)
      chains[shell_of.empty() ? 0 : shell_of[h / 3]].push_back(edge);
  }
  return chains;
}

Crossing combine(Operator op, Boundary& first, Boundary& second, std::size_t most_tests, ExactStore& store,
                 Clipper& clipper) {
  Crossing crossing;
  CrossedSurface a(store, first, second, 1), b(store, second, first, -1);
  const std::uint64_t one_pass = WorkBudget::kTriangle / 2 * (first.planes.size() + second.planes.size());
  const bool apart = !a.bounds().intersects(b.bounds());
  const Vec3 origin = apart ? Vec3(Vec3::Zero()) : Vec3(a.bounds().intersection(b.bounds()).center());
  mesh::BoxTree own(origin, first.planes.size() + 1), others(origin, second.planes.size() + 1);
  store.work().side_by_side(2, one_pass, [&](std::size_t side) {
    side == 0 ? a.fill_tree(b.bounds(), own) : b.fill_tree(a.bounds(), others);
  });
  a.add_rays(b.bounds(), own);
  b.add_rays(a.bounds(), others);

  const auto may_touch = [&](std::uint32_t i, std::uint32_t j) {
    if (a.is_ray(i) || b.is_ray(j)) return a.is_ray(i) != b.is_ray(j);
    return !a.surely_separates(i, j) && !b.surely_separates(j, i);
  };
  mesh::sift_pairs(own, others, 6, store.work(), may_touch, [&](std::uint32_t i, std::uint32_t j) {
    if (most_tests-- == 0) throw Declined("a cutter is too intricate");
    if (a.is_ray(i) || b.is_ray(j)) return a.is_ray(i) ? a.cast(i, j) : b.cast(j, i);
    const bool by_first = a.separates(i, j), by_second = b.separates(j, i);
    if (by_first || by_second) return;
    a.touch(i, j, crossing.overlapping);
    b.touch(j, i, crossing.overlapping);
  });
  store.work().side_by_side(2, one_pass, [&](std::size_t side) { (side == 0 ? a : b).wind(); });

  mesh::Compaction& active_planes = store.plane_numbers();
  for (const CrossedSurface* surface : {&a, &b}) {
    for (const PlaneId plane : surface->touched_planes()) active_planes.number(plane);
  }

  Polyhedron edges;
  Patches patches;
  patches.reserve(first.planes.size() + second.planes.size());
  const int common = op == Operator::Intersection ? 1 : -1;
  a.add_to_sum(op == Operator::Intersection ? 0 : 1, common, active_planes, clipper, edges, patches,
               crossing.overlapping);
  b.add_to_sum(op == Operator::Union ? 1 : 0, common, active_planes, clipper, edges, patches,
               crossing.overlapping);
  for (const Edge& edge : patches.rim) clipper.pins().number(edge.from);
  clipper.join_ends(edges);
  crossing.boundary = closed_solid(boundary_of(store, clipper, std::move(edges), std::move(patches)));
  return crossing;
}

}  // namespace netbody::boolean
