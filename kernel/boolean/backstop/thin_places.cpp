#include "kernel/boolean/backstop/thin_places.h"

#include <algorithm>
#include <set>

#include "kernel/boolean/near/stratum.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/true_faces.h"

namespace netbody::boolean {
namespace {

using Kind = ThinPlace::Kind;

/// The share of a crease's angle by which it, or one of its faces, may lean toward the opposite face. The
/// back of a skin is parallel to its front only within the rounding.
constexpr double kLean = 1.0 / 8;
/// How many times as long as it is thick a needle is, at least. A blunter tip is a corner.
constexpr double kSlenderness = 32;

/// An edge between two triangles that do not lie in one plane.
struct Crease {
  std::uint32_t half_edge;
  std::uint32_t left;  ///< Triangles.
  std::uint32_t right;
  Vec3 from;
  Vec3 along;  ///< Of unit length.
  double length;
  double sine;  ///< Of the angle between the normals; positive if the edge is convex.
};

class Search {
 public:
  Search(const HalfEdgeMesh& mesh, double tolerance, WorkBudget& work)
      : work_(work),
        mesh_(mesh),
        faces_(mesh, tolerance),
        tolerance_(tolerance),
        rounding_(rounding_within(tolerance)) {
    faces_.find_sags();
    creases_.reserve(mesh.triangles.size());
    for (std::uint32_t h = 0; h < mesh.twins.size(); ++h) {
      const std::uint32_t left = h / 3, right = mesh.twins[h] / 3;
      if (left > right) continue;
      const Vec3 turn = faces_.normal(left).cross(faces_.normal(right));
      if (turn.squaredNorm() < kRounding * kRounding && faces_.normal(left).dot(faces_.normal(right)) >= 0)
        continue;
      const Vec3& from = mesh.vertices[mesh::source_of(mesh, h)];
      const Vec3 edge = mesh.vertices[mesh::target_of(mesh, h)] - from;
      const double length = edge.norm();
      creases_.push_back({h, left, right, from, edge / length, length, turn.dot(edge) / length});
    }
  }

  std::vector<ThinPlace> run(bool with_cracks) && {
    find_roots(Kind::Material);
    if (with_cracks) find_roots(Kind::Crack);
    for (const Crease& crease : creases_) {
      if (crease.sine >= 0) test_needle(crease);
      if (crease.sine >= 0 || with_cracks) test_skin(crease);
    }
    return std::move(places_);
  }

 private:
  /// 1 if normals point away from the thin matter, and -1 if into it.
  static double sign_of(Kind kind) { return kind == Kind::Material ? 1 : -1; }

  double sag_of(const Crease& crease) const {
    return std::max(faces_.sag(crease.left), faces_.sag(crease.right));
  }

  void add(Kind kind, const Vec3& point, const Vec3& across, double depth, std::uint32_t triangle) {
    places_.push_back({kind, point, faces_.normal(triangle), across, depth});
  }

  [[gnu::flatten]] Box reach_of(const Crease& crease) const {
    return inflated(Box(crease.from).extend(Vec3(crease.from + crease.length * crease.along)),
                    tolerance_ + sag_of(crease));
  }

  /// Holds the opposite of each direction that passes looks_along(). A chord of c spans an angle of at most
  /// c pi / 2, and its arc bulges by at most c^2 / 4.
  [[gnu::flatten]] Box opposite_normals(const Crease& crease) const {
    const Vec3 &left = faces_.normal(crease.left), &right = faces_.normal(crease.right);
    const double chord = (left - right).norm(), lean = chord * std::numbers::pi / 2 * kLean;
    return inflated(Box(-left).extend(-right), chord * chord / 4 + lean + 2 * std::max(lean, kFlushSine));
  }

  /// Nothing thin lies between two parts of one sphere or cylinder, so the search takes each as one group.
  std::uint32_t group_of(std::uint32_t triangle) const {
    const TrueSurface* surface = faces_.curved(triangle);
    const bool is_round =
        surface != nullptr && surface->radius > fine_detail(tolerance_) &&
        (surface->kind == TrueSurface::Kind::Sphere || surface->kind == TrueSurface::Kind::Cylinder);
    return is_round ? mesh_.surfaces[triangle] : kNone;
  }

  void find_roots(Kind kind) {
    const auto is_hollow = [&](const Crease& crease) { return sign_of(kind) * crease.sine < 0; };
    const std::size_t count = std::ranges::count_if(creases_, is_hollow);
    if (count == 0) return;
    mesh::DirectedBoxTree hollow(mesh_.vertices[0], count);
    Box reach, directions;
    for (std::uint32_t i = 0; i < creases_.size(); ++i) {
      const Crease& crease = creases_[i];
      if (!is_hollow(crease)) continue;
      const Box box = reach_of(crease);
      const std::uint32_t group = group_of(crease.left);
      hollow.add(i, box, opposite_normals(crease), group == group_of(crease.right) ? group : kNone);
      reach.extend(box);
      directions.extend(oblique_key(crease.along) < 0 ? Vec3(-crease.along) : crease.along);
    }
    // The creases of many holes run one way. The long triangles around the holes face that way, and would be
    // near most of them.
    const auto box_of = [&](std::uint32_t t) {
      return inflated(mesh::box_of(mesh_, mesh_.triangles[t]), faces_.sag(t));
    };
    mesh::DirectedBoxTree triangles(mesh_.vertices[0], mesh_.triangles.size());
    for (std::uint32_t t = 0; t < mesh_.triangles.size(); ++t) {
      const Vec3& normal = faces_.normal(t);
      if (std::abs(normal.dot(directions.center())) - normal.cwiseAbs().dot(directions.sizes()) / 2 > kLean)
        continue;
      if (const Box box = box_of(t); box.intersects(reach)) triangles.add(t, box, Box(normal), group_of(t));
    }
    hollow.any_pair(triangles, [&](std::uint32_t crease, std::uint32_t triangle) {
      work_.spend(8);
      if (reach_of(creases_[crease]).intersects(box_of(triangle)))
        test_root(kind, creases_[crease], triangle);
      return false;
    });
  }

  /// Whether `direction` lies between the normals of the crease's faces, give or take their lean.
  bool looks_along(const Crease& crease, const Vec3& direction) const {
    const Vec3 middle = faces_.normal(crease.left) + faces_.normal(crease.right);
    if (direction.dot(middle) <= 0 || std::abs(direction.dot(crease.along)) > kLean) return false;
    const double angle = turn_between(faces_.normal(crease.left), faces_.normal(crease.right));
    if (std::abs(direction.dot(crease.along)) > std::max(angle * kLean, kFlushSine)) return false;
    return turn_between(middle, direction - direction.dot(crease.along) * crease.along) <=
           angle * (0.5 + kLean);
  }

  /// The unit vector from a half-edge into its triangle.
  Vec3 inward_of(std::uint32_t h) const {
    const Vec3 edge = mesh_.vertices[mesh::target_of(mesh_, h)] - mesh_.vertices[mesh::source_of(mesh_, h)];
    return faces_.normal(h / 3).cross(edge).normalized();
  }

  /// The stretch of the crease that lies over the triangle, or beside it within the tolerance.
  std::pair<double, double> stretch_over(const Crease& crease, std::uint32_t triangle) const {
    double low = 0, high = crease.length;
    const auto keep_within = [&](const Vec3& point, const Vec3& inward) {
      const double room = inward.dot(crease.from - point) + tolerance_, rate = inward.dot(crease.along);
      if (rate > 0) low = std::max(low, -room / rate);
      if (rate < 0) high = std::min(high, -room / rate);
      if (rate == 0 && room < 0) high = -1;
    };
    for (std::uint32_t h = 3 * triangle; h < 3 * triangle + 3; ++h) {
      const Vec3& corner = mesh_.vertices[mesh::source_of(mesh_, h)];
      const Vec3 next = (mesh_.vertices[mesh::target_of(mesh_, h)] - corner).normalized();
      keep_within(corner, inward_of(h));
      // The margins of two edges would meet far beyond a sharp corner.
      const Vec3 previous = (mesh_.vertices[mesh::apex_of(mesh_, h)] - corner).normalized();
      keep_within(corner, (next + previous).normalized());
    }
    return {low, high};
  }

  /// Whether a point of the crease that lies beside the triangle, and not over it, is no sign of a bridge. So
  /// it is if the crease veers away from that edge, which makes the gap a wedge, or is too short to tell.
  bool passes_by(const Crease& crease, const Vec3& point, std::uint32_t triangle) const {
    for (std::uint32_t h = 3 * triangle; h < 3 * triangle + 3; ++h) {
      const Vec3& corner = mesh_.vertices[mesh::source_of(mesh_, h)];
      const Vec3 inward = inward_of(h);
      if (inward.dot(point - corner) < -rounding_ &&
          (std::abs(inward.dot(crease.along)) * crease.length > tolerance_ ||
           crease.length <= same_corner_distance(tolerance_)))
        return true;
    }
    return false;
  }

  /// Whether the face of `back`, which has `point` on its crease, goes on flat over the triangle. Material
  /// that touches only along an edge is not joined, so nothing less is a crack.
  bool lies_against(const Crease& crease, std::uint32_t back, const Vec3& point,
                    std::uint32_t triangle) const {
    if (faces_.normal(back).cross(faces_.normal(triangle)).norm() > kFlushSine) return false;
    const Vec3 into_back = (back == crease.left ? 1 : -1) * faces_.normal(back).cross(crease.along);
    for (std::uint32_t h = 3 * triangle; h < 3 * triangle + 3; ++h) {
      const Vec3& corner = mesh_.vertices[mesh::source_of(mesh_, h)];
      const Vec3 inward = inward_of(h);
      if (inward.dot(point + tolerance_ * into_back - corner) < 0) return false;
    }
    return true;
  }

  void test_root(Kind kind, const Crease& crease, std::uint32_t triangle) {
    const double sign = sign_of(kind);
    const Vec3& normal = faces_.normal(triangle);
    if (triangle == crease.left || triangle == crease.right || !looks_along(crease, -normal)) return;
    const Vec3 across = sign * normal;
    const auto depth_at = [&](double distance) {
      return across.dot(mesh_.vertices[mesh_.triangles[triangle][0]] - crease.from - distance * crease.along);
    };
    const double reach = tolerance_ + sag_of(crease) + faces_.sag(triangle);
    if (std::max(std::abs(depth_at(0)), std::abs(depth_at(crease.length))) > reach) return;
    const auto [low, high] = stretch_over(crease, triangle);
    // A crease that only ends at the triangle is beside it for as long as the tolerance.
    if (high - low < std::min(same_corner_distance(tolerance_), crease.length)) return;
    const double middle = (low + high) / 2;
    if (depth_at(middle) < -rounding_) return;

    const bool left = faces_.normal(crease.left).dot(normal) < faces_.normal(crease.right).dot(normal);
    const std::uint32_t back = left ? crease.left : crease.right;
    const Vec3 point = crease.from + middle * crease.along;
    if (passes_by(crease, point, triangle)) return;
    if (kind == Kind::Crack && !lies_against(crease, back, point, triangle)) return;
    if (!is_truly_thin(sign, crease, back, triangle, point)) return;
    const double depth = std::max({depth_at(low), depth_at(high), 0.0});
    add(kind, point, across, depth, back);
    // The crease's faces may be those of two operands. One that is square to the triangle need not move.
    const std::uint32_t other = left ? crease.right : crease.left;
    if (faces_.normal(other).dot(normal) < -kLean) add(kind, point, across, depth, other);
    add(kind, point + depth_at(middle) * across, -across, depth, triangle);
  }

  /// A crease between the facets of one face stands for that face. Any other is an edge of the true solid
  /// too, and is taken where it is.
  bool is_truly_thin(double sign, const Crease& crease, std::uint32_t back, std::uint32_t front,
                     const Vec3& point) {
    const bool within_face =
        faces_.curved(back) && mesh_.surfaces[crease.left] == mesh_.surfaces[crease.right];
    bool is_thin = sign * faces_.offset(front, point).distance <= tolerance_, touches_nearby = false;
    if (mesh::are_opposed(faces_.offset(back, point).normal, faces_.offset(front, point).normal) ||
        within_face) {
      is_thin =
          sign * faces_.thickness(back, front, point) <= tolerance_ || (is_thin && !faces_.curved(back));
      touches_nearby = !is_thin && within_face && faces_.contact(back, front, point).has_value();
    }
    if (!is_thin && !touches_nearby) return false;

    // Next to the rim of a real hole, and to the ends of a real bridge, the body is as thin as any wedge.
    const std::array sides{back, back == crease.left ? crease.right : crease.left};
    const Stratum own{faces_, std::span(sides).first(within_face ? 1 : 2)};
    const std::optional<Gap> gap = gap_near(own, crease.along, front, point);
    if (!gap) return true;
    return gap->isolated ? std::abs(gap->size) <= tolerance_ : is_thin || sign * gap->size <= tolerance_;
  }

  /// From a face, or an edge that runs `along`, to the face `front`, where the two are parallel. Nothing if
  /// all are flat, or if they bend alike.
  std::optional<Gap> gap_near(const Stratum& own, const Vec3& along, std::uint32_t front, const Vec3& point) {
    const auto is_curved = [&](std::uint32_t t) { return faces_.curved(t) != nullptr; };
    if (!(is_curved(front) || std::ranges::any_of(own.triangles, is_curved)) ||
        bends_alike(own, faces_, front))
      return std::nullopt;
    if (size_ == 0) size_ = netbody::bounds_of(mesh_.vertices).diagonal().norm();
    const std::array<Vec3, 2> ways{along, faces_.normal(own.triangles[0]).cross(along).normalized()};
    return critical_gap(own, faces_, front,
                        {point, std::span(ways).first(3 - own.triangles.size()), size_, size_});
  }

  void test_skin(const Crease& crease) {
    const Vec3 middle = crease.from + crease.length / 2 * crease.along;
    const std::uint32_t left = crease.left, right = crease.right;
    if (faces_.normal(left).dot(faces_.normal(right)) > 0 || mesh_.surfaces[left] == mesh_.surfaces[right])
      return;
    if (!mesh::are_opposed(faces_.offset(left, middle).normal, faces_.offset(right, middle).normal)) return;
    const bool flat = !faces_.curved(left) && !faces_.curved(right);
    if (flat && std::abs(crease.sine) > kFlushSine) return;
    if (!tested_.insert(std::minmax(mesh_.surfaces[left], mesh_.surfaces[right])).second) return;
    if (by_label_.empty()) {
      for (std::uint32_t t = 0; t < mesh_.triangles.size(); ++t) by_label_[mesh_.surfaces[t]].push_back(t);
    }
    const Kind kind = crease.sine >= 0 ? Kind::Material : Kind::Crack;
    if (!add_skin(kind, left, right)) add_skin(kind, right, left);
  }

  /// Adds both sides, if the whole face of triangle `own` has no thickness toward that of `other`.
  bool add_skin(Kind kind, std::uint32_t own, std::uint32_t other) {
    const double sign = sign_of(kind);
    const auto thickness = [&](std::uint32_t t, std::uint32_t opposite, const Vec3& point) {
      const Offset near = faces_.offset(t, point), far = faces_.offset(opposite, point);
      // Round a whole cylinder the normal turns away from that of any one triangle.
      return sign * (near.distance - std::copysign(1.0, near.normal.dot(far.normal)) * far.distance);
    };
    Box extent;
    double depth = 0, twice_area = 0;
    for (const std::uint32_t t : by_label_[mesh_.surfaces[own]]) {
      work_.spend(WorkBudget::kTriangle);
      twice_area += mesh::area_normal(mesh_, mesh_.triangles[t]).norm();
      for (const std::uint32_t vertex : mesh_.triangles[t]) {
        const double here = thickness(t, other, mesh_.vertices[vertex]);
        if (std::abs(here) > tolerance_ + (here < 0 ? faces_.sag(own) + faces_.sag(other) : 0)) return false;
        extent.extend(mesh_.vertices[vertex]);
        depth = std::max(depth, here);
      }
    }
    // A face that is no wider than it is thick is the tip of a wedge, or a needle.
    if (twice_area / 2 < tolerance_ * extent.diagonal().norm()) return false;
    depth += faces_.sag(own) + faces_.sag(other);
    for (const auto& [face, opposite] : {std::pair(own, other), std::pair(other, own)}) {
      for (const std::uint32_t t : by_label_[mesh_.surfaces[face]]) {
        const auto& [a, b, c] = mesh_.triangles[t];
        const Vec3 centroid = (mesh_.vertices[a] + mesh_.vertices[b] + mesh_.vertices[c]) / 3;
        if (extent.exteriorDistance(centroid) <= depth && thickness(t, opposite, centroid) <= tolerance_ &&
            !faces_.normal(t).isZero(0))
          add(kind, centroid, -sign * faces_.normal(t), depth, t);
      }
    }
    return true;
  }

  /// Where curved faces cross at a shallow angle, their facets leave a jagged rim. Whether the needle with
  /// the present section is one of its teeth, which has no part in the genus. A tooth ends in a tip.
  bool is_tooth(const Crease& crease, const Vec3& point) {
    const auto against_left = [&](const auto& side) {
      return faces_.normal(side.first).dot(faces_.normal(crease.left));
    };
    const std::uint32_t front = std::ranges::min(section_, {}, against_left).first;
    if (mesh_.surfaces[front] == mesh_.surfaces[crease.left]) return false;
    const std::optional<Gap> gap = gap_near({faces_, {&crease.left, 1}}, crease.along, front, point);
    return gap && gap->isolated && std::abs(gap->size) > tolerance_ &&
           (ends_in_tip(mesh::source_of(mesh_, crease.half_edge), crease) ||
            ends_in_tip(mesh::target_of(mesh_, crease.half_edge), crease));
  }

  /// Whether only a few triangles lie beyond the present section, on the side of one end of its crease.
  bool ends_in_tip(std::uint32_t end, const Crease& crease) const {
    constexpr std::size_t kFewEdges = 200;
    // The half-edges that leave each vertex on that side. Those that lead across the section end the search.
    std::vector<std::uint32_t> reached{
        mesh::source_of(mesh_, crease.half_edge) == end ? crease.half_edge : mesh_.twins[crease.half_edge]};
    const auto is_in_section = [&](std::uint32_t h) {
      return std::ranges::count(section_edges_, std::min(h, mesh_.twins[h])) != 0;
    };
    for (std::size_t i = 0; i < reached.size() && reached.size() <= kFewEdges; ++i) {
      const std::uint32_t h = reached[i];
      for (const std::uint32_t next :
           {mesh::next_half_edge(mesh_.twins[h]), is_in_section(h) ? h : mesh_.twins[h]}) {
        if (std::ranges::count(reached, next) == 0) reached.push_back(next);
      }
    }
    return reached.size() <= kFewEdges && std::ranges::count(reached, mesh_.twins[reached[0]]) == 0;
  }

  /// Walks round the section square to the crease, as long as that stays tiny.
  [[gnu::flatten]] void test_needle(const Crease& crease) {
    // Not quite the middle, where a symmetrical body has vertices.
    const Vec3 start = crease.from + 0.47 * crease.length * crease.along;
    const double limit = fine_detail(tolerance_);
    const auto height = [&](std::uint32_t vertex) {
      return crease.along.dot(mesh_.vertices[vertex] - start);
    };
    if (crease.length < limit || height(mesh::source_of(mesh_, crease.half_edge)) > 0 ||
        height(mesh::target_of(mesh_, crease.half_edge)) <= 0)
      return;
    section_.clear();
    section_edges_.clear();
    Vec3 last = Vec3::Zero();
    double twice_area = 0, perimeter = 0;
    for (std::uint32_t entry = crease.half_edge; section_.empty() || entry != crease.half_edge;) {
      // Each entry runs from below the section to above it.
      const std::uint32_t next = mesh::next_half_edge(entry);
      const std::uint32_t exit = height(mesh::apex_of(mesh_, entry)) <= 0 ? next : mesh::next_half_edge(next);
      const std::uint32_t above = mesh::source_of(mesh_, exit), below = mesh::target_of(mesh_, exit);
      const double share = height(above) / (height(above) - height(below));
      const Vec3 point =
          mesh_.vertices[above] + share * (mesh_.vertices[below] - mesh_.vertices[above]) - start;
      if (!(point.squaredNorm() <= limit * limit)) return;
      twice_area += point.cross(last).dot(crease.along);
      perimeter += (point - last).norm();
      section_.emplace_back(entry / 3, start + (point + last) / 2);
      section_edges_.push_back(std::min(entry, mesh_.twins[entry]));
      last = point;
      entry = mesh_.twins[exit];
    }
    // No convex section is wider than three times this.
    const double thickness = twice_area / perimeter;
    if (thickness < -rounding_ || !(thickness < thinnest_shell(tolerance_)) ||
        crease.length < kSlenderness * 3 * thickness)
      return;
    if (is_tooth(crease, start)) return;
    for (const auto& [t, point] : section_) {
      if (!faces_.normal(t).isZero(0))
        add(Kind::Material, point, -faces_.normal(t), 3 * std::abs(thickness), t);
    }
  }

  WorkBudget& work_;
  const HalfEdgeMesh& mesh_;
  mesh::TrueFaces faces_;
  double tolerance_;
  double rounding_;
  double size_ = 0;  ///< Of the mesh, once it is needed.
  std::vector<Crease> creases_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> tested_;  ///< Pairs of labels, for skins.
  std::map<std::uint32_t, std::vector<std::uint32_t>> by_label_;
  std::vector<std::pair<std::uint32_t, Vec3>> section_;
  std::vector<std::uint32_t> section_edges_;  ///< The lower half of each edge that it crosses.
  std::vector<ThinPlace> places_;
};

}  // namespace

std::vector<ThinPlace> find_thin_places(const HalfEdgeMesh& mesh, double tolerance, bool with_cracks,
                                        WorkBudget& work) {
  NETBODY_AUDIT(mesh::is_closed(mesh));
  work.spend(2 * WorkBudget::kTriangle * mesh.triangles.size());
  return Search(mesh, tolerance, work).run(with_cracks);
}

}  // namespace netbody::boolean
