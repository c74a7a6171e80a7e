#include "kernel/boolean/near/near_misses.h"

#include <boost/container/static_vector.hpp>

#include "kernel/boolean/near/stratum.h"
#include "kernel/boolean/near/subdivide.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::boolean {
namespace {

/// The share of a gap that its error may reach.
constexpr double kHarmlessError = 0.25;
/// Each round quarters the errors. Six take the 1 mm of ordinary facets below any tolerance, and a doubt may
/// move on to a neighbour a few times.
constexpr int kMostSubdivisions = 12;
/// Triangles that may be subdivided in one round. More are a whole face, which its mesher refines better.
constexpr std::size_t kMostDoubtful = 20'000;
/// The sine of an angle at which two facets cross whatever their spreads. A facet spans a fifth of a radian.
constexpr double kSurelyCrossing = 0.5;

/// A corner, an edge or a triangle, and what five planes leave of it.
using Overlap = boost::container::static_vector<Vec3, 16>;

/// Keeps the part where `normal` . (x - `point`) is at least `-slack`.
void keep_side(Overlap& piece, const Vec3& point, const Vec3& normal, double slack) {
  if (std::ranges::all_of(piece, [&](const Vec3& corner) { return normal.dot(corner - point) + slack >= 0; }))
    return;
  Overlap kept;
  for (std::size_t i = 0; i < piece.size() && kept.size() + 2 <= kept.capacity(); ++i) {
    const Vec3 &from = piece[i], &to = piece[(i + 1) % piece.size()];
    const double here = normal.dot(from - point) + slack, there = normal.dot(to - point) + slack;
    if (here >= 0) kept.push_back(from);
    // An edge is a loop of two points, and is crossed only once.
    if ((here >= 0) != (there >= 0) && (piece.size() > 2 || i == 0))
      kept.push_back(from + here / (here - there) * (to - from));
  }
  piece = kept;
}

/// One operand, with what is known of its triangles.
struct Suspect {
  struct Fit {
    double stray = -1;
    double spread = 0;
  };

  Suspect(const HalfEdgeMesh& own, double tolerance, bool subdivided)
      : mesh(own), faces(own, tolerance), is_subdivided(subdivided), corners(own.vertices.size()) {
    if (!is_subdivided) faces.find_sags();
    // A corner has three edges between faces, or is the tip of a cone.
    std::vector<std::uint32_t> creases(mesh.vertices.size()), first(mesh.vertices.size(), kNone);
    for (std::uint32_t h = 0; h < mesh.twins.size(); ++h) {
      const std::uint32_t vertex = mesh::source_of(mesh, h), t = h / 3;
      if (is_crease(h) && ++creases[vertex] == 3) corners[vertex] = true;
      if (first[vertex] == kNone) first[vertex] = t;
      if (mesh.surfaces[t] == mesh.surfaces[first[vertex]] &&
          faces.normal(t).cross(faces.normal(first[vertex])).norm() > kSurelyCrossing)
        corners[vertex] = true;
    }
  }

  bool is_crease(std::uint32_t h) const { return mesh.surfaces[h / 3] != mesh.surfaces[mesh.twins[h] / 3]; }
  /// Whether the half-edge is a crease that reaches into the box, or starts at a corner there.
  [[gnu::flatten]] bool is_border_within(std::uint32_t h, const Box& box) const {
    return is_crease(h) ? box.intersects(Box(start_of(h)).extend(end_of(h)))
                        : corners[mesh::source_of(mesh, h)] && box.contains(start_of(h));
  }
  const Vec3& start_of(std::uint32_t h) const { return mesh.vertices[mesh::source_of(mesh, h)]; }
  const Vec3& end_of(std::uint32_t h) const { return mesh.vertices[mesh::target_of(mesh, h)]; }
  Vec3 inward_of(std::uint32_t h) const {
    return faces.normal(h / 3).cross(end_of(h) - start_of(h)).normalized();
  }
  double width_of(std::uint32_t t) const { return mesh::box_of(mesh, mesh.triangles[t]).diagonal().norm(); }

  /// Of the worst of these triangles. Each is measured once, at its corners and the middles of its edges.
  Fit fit_of(std::span<const std::uint32_t> triangles) {
    Fit worst{0, 0};
    for (const std::uint32_t t : triangles) {
      if (faces.curved(t) == nullptr) continue;
      fits.resize(mesh.triangles.size());
      Fit& fit = fits[t];
      for (std::uint32_t h = fit.stray < 0 ? 3 * t : 3 * t + 3; h < 3 * t + 3; ++h) {
        for (const Vec3& point : {start_of(h), Vec3((start_of(h) + end_of(h)) / 2)}) {
          const Offset offset = faces.offset(t, point);
          fit = {std::max(fit.stray, std::abs(offset.distance)),
                 std::max(fit.spread, (offset.normal - faces.normal(t)).norm())};
        }
      }
      worst = {std::max(worst.stray, fit.stray), std::max(worst.spread, fit.spread)};
    }
    return worst;
  }

  /// The facets of a face are alike until some are subdivided.
  double stray_of(std::uint32_t t) { return is_subdivided ? fit_of({&t, 1}).stray : faces.sag(t); }

  const HalfEdgeMesh& mesh;
  mesh::TrueFaces faces;
  bool is_subdivided;
  std::vector<bool> corners;  ///< For each vertex.
  std::vector<Fit> fits;      ///< For each triangle, once one is needed.
  std::set<std::uint32_t> doubtful;
};

/// A face, an edge or a corner of an operand. See Stratum.
struct Locus {
  Suspect& of;
  std::span<const std::uint32_t> triangles;

  Stratum stratum() const { return {of.faces, triangles}; }
  Suspect::Fit fit() const { return of.fit_of(triangles); }
};

/// Tests pairs of triangles, and marks those that are in doubt.
class DoubtSearch {
 public:
  DoubtSearch(double tolerance, WorkBudget& work, NearMisses& found)
      : tolerance_(tolerance), work_(work), found_(found) {}

  /// The first triangle is curved.
  void test(Suspect& a, std::uint32_t s, Suspect& b, std::uint32_t t) {
    work_.spend(WorkBudget::kTriangle);
    const Vec3 &normal = a.faces.normal(s), &other_normal = b.faces.normal(t);
    const double reach = reach_of(a.stray_of(s) + b.stray_of(t));
    if (normal.isZero(0) || other_normal.isZero(0) || lies_clear(a, s, b, t, reach) ||
        lies_clear(b, t, a, s, reach))
      return;
    if (normal.cross(other_normal).norm() < kSurelyCrossing) test_faces(a, s, b, t, reach);
    const Box own = inflated(mesh::box_of(a.mesh, a.mesh.triangles[s]), reach + tolerance_),
              other = inflated(mesh::box_of(b.mesh, b.mesh.triangles[t]), reach + tolerance_);
    for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
      if (!b.is_border_within(h, own)) continue;
      test_border(b, h, a, s, reach);
      for (std::uint32_t g = 3 * s; g < 3 * s + 3; ++g) {
        if (a.is_crease(g) && b.is_crease(h)) test_edges(a, g, b, h, reach);
      }
    }
    for (std::uint32_t g = 3 * s; g < 3 * s + 3; ++g) {
      if (a.is_border_within(g, other)) test_border(a, g, b, t, reach);
    }
  }

 private:
  /// How far apart facets may be whose surfaces touch. An edge strays farther than its faces do.
  static double reach_of(double strays) { return 2 * strays; }

  static double height_over(const Suspect& b, std::uint32_t t, const Vec3& point) {
    return b.faces.normal(t).dot(point - b.start_of(3 * t));
  }

  /// Whether all of one triangle lies beyond `reach`, on one side of the other's plane.
  static bool lies_clear(const Suspect& a, std::uint32_t s, const Suspect& b, std::uint32_t t, double reach) {
    const auto [low, high] =
        std::minmax({height_over(b, t, a.start_of(3 * s)), height_over(b, t, a.start_of(3 * s + 1)),
                     height_over(b, t, a.start_of(3 * s + 2))});
    return low > reach || high < -reach;
  }

  /// Keeps the part that lies over the triangle, or `margin` beside it, and within `reach` of it.
  static void keep_near(Overlap& piece, const Suspect& b, std::uint32_t t, double reach, double margin) {
    for (const double side : {1.0, -1.0})
      keep_side(piece, b.start_of(3 * t), side * b.faces.normal(t), reach);
    for (std::uint32_t h = 3 * t; h < 3 * t + 3 && !piece.empty(); ++h)
      keep_side(piece, b.start_of(h), b.inward_of(h), margin);
  }

  /// Whether the two faces of an edge may both lead away to one side of the plane with this normal.
  static bool may_be_ridge(const Suspect& a, std::uint32_t h, const Vec3& normal, double slack) {
    const auto [low, high] =
        std::minmax({normal.dot(a.inward_of(h)), normal.dot(a.inward_of(a.mesh.twins[h]))});
    return low >= -slack || high <= slack;
  }

  /// Whether the plane with this normal does not simply pass through the vertex at which a half-edge starts,
  /// with one run of its neighbours on each side.
  static bool may_be_peak(const Suspect& a, std::uint32_t first, const Vec3& normal, double slack) {
    int crossings = 0;
    std::uint32_t h = first;
    do {
      const double rise = normal.dot((a.end_of(h) - a.start_of(h)).normalized());
      if (std::abs(rise) <= slack) return true;
      h = mesh::next_half_edge(a.mesh.twins[h]);
      crossings += (rise > 0) != (normal.dot(a.end_of(h) - a.start_of(h)) > 0) ? 1 : 0;
    } while (h != first);
    return crossings != 2;
  }

  void test_faces(Suspect& a, std::uint32_t s, Suspect& b, std::uint32_t t, double reach) {
    const Locus own{a, {&s, 1}}, other{b, {&t, 1}};
    Overlap piece{a.start_of(3 * s), a.start_of(3 * s + 1), a.start_of(3 * s + 2)};
    keep_near(piece, b, t, reach, -negligible_length(tolerance_));
    const Vec3& normal = a.faces.normal(s);
    const double sine = normal.cross(b.faces.normal(t)).norm();
    if (piece.empty()) return;
    const auto is_flush = [&](const Vec3& point) { return std::abs(height_over(b, t, point)) <= tolerance_; };
    if (b.faces.curved(t) != nullptr && sine < kFlushSine && normal.dot(b.faces.normal(t)) > 0 &&
        is_flush(a.start_of(3 * s)) && is_flush(a.start_of(3 * s + 1)) && is_flush(a.start_of(3 * s + 2)))
      found_.twins.insert(std::minmax(a.faces.curved(s)->shape, b.faces.curved(t)->shape));
    if (sine > own.fit().spread + other.fit().spread) return;
    const Vec3 way = normal.unitOrthogonal();
    judge(own, piece, std::array<Vec3, 2>{way, normal.cross(way)}, other);
  }

  /// A half-edge, and the corner at which it starts, against the face of a triangle.
  void test_border(Suspect& a, std::uint32_t h, Suspect& b, std::uint32_t t, double reach) {
    const Locus other{b, {&t, 1}};
    const Vec3& normal = b.faces.normal(t);
    // Between two neighbouring facets lies a wedge that is over neither.
    const double margin = tolerance_ + reach * kSurelyCrossing / 4;
    if (a.corners[mesh::source_of(a.mesh, h)]) {
      Overlap point{a.start_of(h)};
      keep_near(point, b, t, reach, margin);
      if (!point.empty() && may_be_peak(a, h, normal, other.fit().spread))
        judge({a, faces_round(a.mesh, h)}, point, {}, other);
    }
    if (!a.is_crease(h)) return;
    const std::array sides{h / 3, a.mesh.twins[h] / 3};
    // The rim of a hole mostly lies in a flat face that is parallel to the other, and so has no error.
    const bool is_level = b.faces.curved(t) == nullptr && a.faces.curved(sides[1]) == nullptr &&
                          a.faces.normal(sides[1]).cross(normal).norm() < kLeastSine;
    const Vec3 way = (a.end_of(h) - a.start_of(h)).normalized();
    if (is_level || std::abs(way.dot(normal)) > kSurelyCrossing) return;
    Overlap edge{a.start_of(h), a.end_of(h)};
    keep_near(edge, b, t, reach, margin);
    if (edge.empty()) return;
    const Locus own{a, sides};
    const double slack = 2 * own.fit().spread + other.fit().spread;
    if (std::abs(way.dot(normal)) <= slack && may_be_ridge(a, h, normal, slack))
      judge(own, edge, {&way, 1}, other);
  }

  void test_edges(Suspect& a, std::uint32_t g, Suspect& b, std::uint32_t h, double reach) {
    const Vec3 first = a.end_of(g) - a.start_of(g), second = b.end_of(h) - b.start_of(h);
    const Vec3 apart = a.start_of(g) - b.start_of(h), square = first.cross(second);
    // Edges that run together are tested against each other's faces.
    if (square.squaredNorm() <= kRoughSine * kRoughSine * first.squaredNorm() * second.squaredNorm()) return;
    const Vec3 normal = square.normalized();
    const Vec2 shares =
        Vec2(second.cross(apart).dot(square), first.cross(apart).dot(square)) / square.squaredNorm();
    if (std::abs(normal.dot(apart)) > reach || shares.minCoeff() < 0 || shares.maxCoeff() > 1) return;
    const std::array own_sides{g / 3, a.mesh.twins[g] / 3}, other_sides{h / 3, b.mesh.twins[h] / 3};
    const Locus own{a, own_sides}, other{b, other_sides};
    const double slack = own.fit().spread + other.fit().spread;
    if (!may_be_ridge(a, g, normal, slack) || !may_be_ridge(b, h, normal, slack)) return;
    const double gap = normal.dot(own.stratum().lift(a.start_of(g) + shares[0] * first).point -
                                  other.stratum().lift(b.start_of(h) + shares[1] * second).point);
    if (std::abs(gap) > tolerance_ && std::abs(gap - normal.dot(apart)) > kHarmlessError * std::abs(gap))
      mark(own, other);
  }

  /// `piece` is the part of `own` that lies near the face `other`, and `ways` lead along it.
  void judge(const Locus& own, const Overlap& piece, std::span<const Vec3> ways, const Locus& other) {
    const std::uint32_t t = other.triangles[0];
    const double reach = reach_of(own.fit().stray + other.fit().stray);
    Eigen::AlignedBox1d heights;
    for (const Vec3& point : piece) heights.extend(Eigen::Vector<double, 1>(height_over(other.of, t, point)));
    if (reach <= kHarmlessError * tolerance_ || heights.min()[0] > reach || heights.max()[0] < -reach) return;
    work_.spend(WorkBudget::kProjection);
    if (bends_alike(own.stratum(), other.of.faces, t)) return;
    Vec3 middle = Vec3::Zero();
    for (const Vec3& point : piece) middle += point / static_cast<double>(piece.size());
    const double width = 2 * (own.of.width_of(own.triangles[0]) + other.of.width_of(t));
    const Gap found = critical_gap(own.stratum(), other.of.faces, t, {middle, ways, width, 4 * reach});
    const double gap = std::abs(found.size);
    if (std::max(gap, found.rise) <= tolerance_) return;
    if (ways.size() == 2 && heights.min()[0] * heights.max()[0] < 0 && cross_astray(own, other, middle))
      return mark(own, other);
    if (gap <= tolerance_) return;

    const auto is_misstated = [&](const Vec3& point) {
      const double height = -other.of.faces.offset(t, own.stratum().lift(point).point).distance;
      return std::abs(height - height_over(other.of, t, point)) >
             kHarmlessError * std::max(gap, std::abs(height));
    };
    bool in_doubt = is_misstated(middle);
    for (std::size_t i = 0; i < piece.size() && !in_doubt; ++i)
      in_doubt = is_misstated(piece[i]) || is_misstated((piece[i] + piece[(i + 1) % piece.size()]) / 2);
    if (in_doubt) mark(own, other);
  }

  /// Whether two facets that cross lean against each other in quite another way than their surfaces do. If
  /// they did that all along a rim, it could break up into islands.
  static bool cross_astray(const Locus& own, const Locus& other, const Vec3& point) {
    const std::uint32_t s = own.triangles[0], t = other.triangles[0];
    const Vec3 facets = own.of.faces.normal(s).cross(other.of.faces.normal(t));
    const Vec3 surfaces = own.of.faces.offset(s, point).normal.cross(other.of.faces.offset(t, point).normal);
    return (facets - surfaces).squaredNorm() > surfaces.squaredNorm();
  }

  /// Leaves out a triangle that is far better than the worst.
  void mark(const Locus& own, const Locus& other) {
    const std::uint32_t first = own.triangles[0], second = other.triangles[0];
    if (own.triangles.size() == 1 && own.of.faces.curved(first) != nullptr &&
        other.of.faces.curved(second) != nullptr)
      found_.distinct.insert(curved_pair(own.of.mesh, first, other.of.mesh, second));
    const double worst = std::max(own.fit().stray, other.fit().stray);
    for (const Locus& locus : {own, other}) {
      for (const std::uint32_t t : locus.triangles) {
        if (locus.of.fit_of({&t, 1}).stray > worst / 4) locus.of.doubtful.insert(t);
      }
    }
  }

  double tolerance_;
  WorkBudget& work_;
  NearMisses& found_;
};

/// Tests each curved triangle against the triangles of the other operands that come near it, unless neither
/// operand is `fresh`.
void find_doubts(std::span<const std::unique_ptr<Suspect>> suspects, const std::vector<bool>& fresh,
                 const Box& region, DoubtSearch& search) {
  std::vector<mesh::IndexPair> entries;  // An operand, and a triangle of it.
  mesh::BoxTree curved(region.center(), 0), flat(region.center(), 0);
  for (std::uint32_t i = 0; i < suspects.size(); ++i) {
    Suspect& suspect = *suspects[i];
    for (std::uint32_t t = 0; t < suspect.mesh.triangles.size(); ++t) {
      const Box box =
          inflated(mesh::box_of(suspect.mesh, suspect.mesh.triangles[t]), 2 * suspect.stray_of(t));
      if (!box.intersects(region)) continue;
      (suspect.faces.curved(t) != nullptr ? curved : flat).add(entries.size(), box, {}, i);
      entries.push_back({i, t});
    }
  }
  for (mesh::BoxTree* others : {&curved, &flat}) {
    curved.any_pair(*others, [&](std::uint32_t i, std::uint32_t j) {
      const auto [a, s] = entries[i];
      const auto [b, t] = entries[j];
      if (fresh[a] || fresh[b]) search.test(*suspects[a], s, *suspects[b], t);
      return false;
    });
  }
}

}  // namespace

NearMisses settle_near_misses(std::span<std::shared_ptr<const HalfEdgeMesh>> operands, const Box& region,
                              double tolerance, WorkBudget& work) {
  NearMisses found;
  DoubtSearch search(tolerance, work, found);
  std::vector<std::unique_ptr<Suspect>> suspects(operands.size());
  std::vector<bool> fresh(operands.size(), true);
  for (int round = 0; std::ranges::count(fresh, true) > 0; ++round) {
    double sag = 0;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      work.spend(WorkBudget::kTriangle * operands[i]->triangles.size());
      if (fresh[i]) suspects[i] = std::make_unique<Suspect>(*operands[i], tolerance, round > 0);
      for (std::uint32_t t = 0; t < operands[i]->triangles.size(); ++t)
        sag = std::max(sag, suspects[i]->stray_of(t));
    }
    find_doubts(suspects, fresh, inflated(region, 2 * sag + tolerance), search);

    for (std::size_t i = 0; i < operands.size(); ++i) {
      const std::vector<std::uint32_t> doubtful(suspects[i]->doubtful.begin(), suspects[i]->doubtful.end());
      suspects[i]->doubtful.clear();
      std::optional<HalfEdgeMesh> finer;
      if (!doubtful.empty() && doubtful.size() <= kMostDoubtful && round < kMostSubdivisions)
        finer = subdivided(suspects[i]->faces, doubtful);
      fresh[i] = finer.has_value();
      if (finer) {
        suspects[i].reset();
        operands[i] = std::make_shared<const HalfEdgeMesh>(*std::move(finer));
        found.subdivided = true;
      } else if (!doubtful.empty()) {
        found.unsettled.insert(suspects[i]->faces.curved(doubtful[0])->shape);
      }
    }
  }
  return found;
}

}  // namespace netbody::boolean
