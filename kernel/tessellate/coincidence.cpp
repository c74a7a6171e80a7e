#include "kernel/tessellate/coincidence.h"

#include <algorithm>

#include "kernel/core/sort.h"
#include "kernel/curve/segment.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/tessellate/families.h"

namespace netbody::tessellation {
namespace {

/// Circles are concentric within this share of their radius, as directions are parallel within this angle.
constexpr double kRoughly = kCoaxialSine;

struct Trace {
  std::uint32_t entry;
  Arc arc;   ///< In the host's frame.
  Vec3 way;  ///< Of unit length: the straight line, or the normal of a meridian's plane.
  bool meridian;
  Eigen::Matrix<double, 2, 3> to_view;

  double radius() const { return std::max(arc.x.norm(), arc.y.norm()); }
  Vec2 seen(const Vec3& point) const { return to_view * (point - arc.centre); }
  /// From the arc's start, and as near to its middle as whole turns allow.
  double angle_of(const Vec2& point) const {
    const double middle = arc.sweep / 2;
    return middle + std::remainder(std::atan2(point.y(), point.x()) - arc.start - middle, kFullTurn);
  }
};

struct CurvedFace {
  const TrueSurface* surface;
  std::size_t mesh;
  std::vector<Trace> traces;
};

/// The circle of latitude through the point of the meridian that lies farthest out, at the angles of `arc`.
Arc widest_parallel(const RevolvedSurface& surface, const Arc& arc) {
  const Vec3 axis = surface.axis.normalized();
  const auto distance = [&](const Vec3& point) { return axis.cross(point - surface.origin).norm(); };
  const Vec3 farthest = std::ranges::max(
      {start_of(surface.curve), evaluate(surface.curve[0], 0.5).point, end_of(surface.curve)}, {}, distance);
  const double scale = distance(farthest) / arc.x.norm();
  return {surface.origin + axis * axis.dot(farthest - surface.origin), scale * arc.x, scale * arc.y,
          arc.start, arc.sweep};
}

/// Nothing for an arc that runs askew across its surface.
std::optional<Trace> trace_of(const SurfaceSource& source, const FacetingArc& use) {
  Arc arc = use.placed;
  Vec3 way = arc.x.cross(arc.y).normalized();
  bool meridian = false;
  if (const auto* extruded = std::get_if<ExtrudedSurface>(&source.surface)) {
    way = extruded->direction;
  } else if (const auto* revolved = std::get_if<RevolvedSurface>(&source.surface)) {
    const double cosine = std::abs(way.dot(revolved->axis.normalized()));
    meridian = cosine < kRoughly;
    if (!meridian && cosine < std::cos(kRoughly)) return std::nullopt;
    if (!meridian) arc = widest_parallel(*revolved, arc);
  } else {
    return std::nullopt;
  }
  arc = transformed(arc, source.position);
  way = (source.position.linear() * way).normalized();
  Eigen::Matrix3d axes;
  axes << arc.x, arc.y, way;
  if (!std::isnormal(axes.determinant() * arc.sweep)) return std::nullopt;
  return Trace{use.entry, arc, way, meridian, axes.inverse().topRows<2>()};
}

/// The turn about the axis of `own` that takes the meridian `other` into the plane of the meridian `trace`.
/// Nothing if the two surfaces have different axes.
std::optional<Transform> turn_to_meridian(const SurfaceSource& own, const Trace& trace,
                                          const SurfaceSource& others, const Trace& other) {
  const auto& surface = std::get<RevolvedSurface>(own.surface);
  const auto& other_surface = std::get<RevolvedSurface>(others.surface);
  const Transform to_own = own.position.inverse();
  const Vec3 axis = surface.axis.normalized();
  const Vec3 other_axis = (to_own.linear() * others.position.linear() * other_surface.axis).normalized();
  const auto across = [&](const Vec3& point) -> Vec3 { return axis.cross(to_own * point - surface.origin); };
  const Vec3 to = across(evaluate(trace.arc, 0.5).point), from = across(evaluate(other.arc, 0.5).point);
  if (axis.cross(other_axis).norm() > kRoughly ||
      across(others.position * other_surface.origin).norm() > kRoughly * to.norm())
    return std::nullopt;
  const Eigen::Translation3d origin(surface.origin);
  return own.position * origin * Eigen::AngleAxisd(std::atan2(from.cross(to).dot(axis), from.dot(to)), axis) *
         origin.inverse() * to_own;
}

class Coincidences {
 public:
  Coincidences(std::span<const HalfEdgeMesh* const> meshes, double tolerance, FacetTable& table,
               WorkBudget& work)
      : meshes_(meshes), tolerance_(tolerance), table_(table), arcs_(table.entries().size()) {
    for (std::size_t i = 0; i < meshes.size(); ++i) collect(i);
    // Each pair is paid for as it is found, by what relating its arcs will take.
    mesh::any_box_pair(face_boxes_, face_boxes_, [&](std::uint32_t i, std::uint32_t j) {
      work.spend(1 + WorkBudget::kTriangle * faces_[i].traces.size() * faces_[j].traces.size());
      return pairs_.push_back({i, j}), false;
    });
    compact_sort(pairs_);
    mesh::any_box_pair(face_boxes_, flat_boxes_, [&](std::uint32_t face, std::uint32_t flat) {
      work.spend(1 + 4 * faces_[face].traces.size());
      if (faces_[face].mesh != flats_[flat].mesh) flat_pairs_.push_back({face, flat});
      return false;
    });
  }

  /// Gives each ball the axis of what it must line up with: a concentric sphere, or else a surface about an
  /// axis through its centre, or else a flat face that it touches.
  bool turn_balls() {
    std::map<std::uint32_t, Partner> partners;  // By shape.
    const auto offer = [&](const CurvedFace& face, std::optional<Partner> partner) {
      if (!partner || table_.turn(face.surface->shape)) return;
      Partner& best = partners.try_emplace(face.surface->shape, *partner).first->second;
      if (partner->rank < best.rank) best = *partner;
    };
    for (const auto& [i, j] : pairs_) {
      if (is_ball(faces_[i]) && !is_ball(faces_[j])) offer(faces_[i], partner_among(faces_[i], faces_[j]));
      if (is_ball(faces_[j])) offer(faces_[j], partner_among(faces_[j], faces_[i]));
    }
    for (const auto& [i, j] : flat_pairs_) {
      if (is_ball(faces_[i])) offer(faces_[i], partner_among(faces_[i], flats_[j]));
    }
    bool turned = false;
    for (auto& [shape, partner] : partners) {
      if (const auto leader = partners.find(partner.shape); leader != partners.end())
        partner.axis = leader->second.axis;
      if (partner.ball->axis.cross(partner.axis).norm() < kRounding) continue;
      const Eigen::Translation3d centre(partner.ball->origin);
      table_.set_turn(shape, centre *
                                 Eigen::AngleAxisd(turn_between(partner.ball->axis, partner.axis),
                                                   partner.ball->axis.cross(partner.axis).normalized()) *
                                 centre.inverse());
      turned = true;
    }
    return turned;
  }

  bool share_corners() && {
    for (const CurvedFace& face : faces_) {
      for (std::size_t i = 1; i < face.traces.size(); ++i) {
        const auto alike = std::ranges::find(face.traces, face.traces[i].meridian, &Trace::meridian);
        relate(face, *alike, face, face.traces[i]);
      }
    }
    for (const auto& [i, j] : pairs_) {
      for (const Trace& a : faces_[i].traces) {
        for (const Trace& b : faces_[j].traces) relate(faces_[i], a, faces_[j], b);
      }
    }
    for (const auto& [i, j] : flat_pairs_) {
      for (const Trace& trace : faces_[i].traces) {
        if (trace.meridian) pin_meridian_at_flat(*faces_[i].surface->source, trace, flats_[j]);
        if (!trace.meridian) pin_at_flat(trace, flats_[j]);
      }
    }
    return tessellation::share_corners(arcs_, tolerance_, table_);
  }

 private:
  struct FlatTriangle {
    std::size_t mesh;
    Triangle corners;
  };

  struct Partner {
    const TrueSurface* ball;
    int rank;  ///< The lowest wins.
    Vec3 axis;
    std::uint32_t shape = kNone;
  };

  void collect(std::size_t index) {
    const HalfEdgeMesh& mesh = *meshes_[index];
    std::map<std::uint32_t, Box> boxes;
    for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
      const Box box = mesh::box_of(mesh, mesh.triangles[t]);
      if (mesh.curved.contains(mesh.surfaces[t])) {
        boxes[mesh.surfaces[t]].extend(box);
      } else {
        flats_.push_back({index, mesh.triangles[t]});
        flat_boxes_.push_back(box);
      }
    }
    for (const auto& [label, box] : boxes) {
      CurvedFace face{&mesh.curved.at(label), index};
      if (!face.surface->source) continue;
      double margin = 0;
      for (const FacetingArc& use : face.surface->source->arcs) {
        const std::optional<Trace> trace = trace_of(*face.surface->source, use);
        if (!trace || !std::isfinite(table_.entries()[use.entry].step)) continue;
        face.traces.push_back(*trace);
        arcs_[use.entry].radius = std::max(arcs_[use.entry].radius, trace->radius());
        margin = std::max(margin, window(*trace));
      }
      if (face.traces.empty()) continue;
      faces_.push_back(std::move(face));
      face_boxes_.push_back(inflated(box, 2 * margin));
    }
  }

  /// Metres from a trace within which its facets may decide whether something touches it.
  double window(const Trace& trace) const {
    const double step = table_.entries()[trace.entry].step;
    return tolerance_ + trace.radius() * step * step / 8;
  }

  static bool is_ball(const CurvedFace& face) {
    return face.surface->source->ball && face.surface->kind == TrueSurface::Kind::Sphere;
  }

  static std::optional<Partner> partner_among(const CurvedFace& face, const CurvedFace& other) {
    const TrueSurface &ball = *face.surface, &surface = *other.surface;
    if (ball.shape == surface.shape || surface.kind == TrueSurface::Kind::Other) return std::nullopt;
    const bool sphere = surface.kind == TrueSurface::Kind::Sphere;
    const Vec3 apart = ball.origin - surface.origin;
    if ((sphere ? apart : apart.cross(surface.axis)).norm() > kRoughly * ball.radius) return std::nullopt;
    return Partner{&ball, sphere ? 0 : 1, surface.axis, surface.shape};
  }

  std::optional<Partner> partner_among(const CurvedFace& face, const FlatTriangle& flat) const {
    const Mesh& mesh = *meshes_[flat.mesh];
    const Vec3 normal = mesh::area_normal(mesh, flat.corners).normalized();
    const double distance = std::abs(normal.dot(mesh.vertices[flat.corners[0]] - face.surface->origin));
    if (normal.isZero(0) || std::abs(distance - face.surface->radius) > 2 * window(face.traces[0]))
      return std::nullopt;
    return Partner{face.surface, 2, normal};
  }

  void relate(const CurvedFace& first, const Trace& a, const CurvedFace& second, const Trace& b) {
    if (a.entry == b.entry || a.meridian != b.meridian) return;
    const SurfaceSource &own = *first.surface->source, &others = *second.surface->source;
    std::optional<Transform> turn = Transform::Identity();
    if (a.meridian) {
      turn = turn_to_meridian(own, a, others, b);
    } else if (a.way.cross(b.way).norm() > kRoughly) {
      return;
    }
    if (!turn) return;
    const Arc b_at_a = transformed(b.arc, *turn);
    const Arc a_at_b = transformed(a.arc, turn->inverse());
    if (is_concentric(a, b_at_a) || is_concentric(b, a_at_b)) {
      link(a, b.entry, b_at_a);
      link(b, a.entry, a_at_b);
    }
    if (first.mesh == second.mesh) return;
    pin_at_circle(a, b_at_a, window(a) + window(b));
    pin_at_circle(b, a_at_b, window(a) + window(b));
  }

  /// The radius of an arc in the view of a trace, if it is round there.
  static std::optional<double> radius_in(const Trace& trace, const Arc& arc) {
    const Arc seen{Vec3::Zero(), in_space(trace.to_view * arc.x), in_space(trace.to_view * arc.y)};
    const double radius = seen.x.norm();
    return is_circular(seen, kRoughly * radius) ? std::optional(radius) : std::nullopt;
  }

  /// The centre of a short arc through three rounded points is far off, so there the points decide.
  bool is_concentric(const Trace& trace, const Arc& arc) const {
    const std::optional<double> radius = radius_in(trace, arc);
    if (!radius) return false;
    const double off_centre = trace.seen(arc.centre).norm() / std::min(1.0, *radius);
    if (off_centre <= kRoughly) return true;
    const auto distance = [&](double share) {
      return trace.seen(evaluate(arc, share).point).norm() * trace.radius();
    };
    const auto [least, most] = std::minmax({distance(0), distance(1.0 / 3), distance(2.0 / 3), distance(1)});
    return off_centre < 0.25 && most - least <= same_corner_distance(tolerance_);
  }

  void link(const Trace& trace, std::uint32_t other, const Arc& arc) {
    const double start = trace.angle_of(trace.seen(point_at(arc, arc.start)));
    const double end = trace.angle_of(trace.seen(point_at(arc, arc.start + arc.sweep)));
    const double sweep = std::copysign(1.0, cross(trace.to_view * arc.x, trace.to_view * arc.y)) * arc.sweep;
    arcs_[trace.entry].links.push_back(
        {other, start, start + sweep + std::remainder(end - start - sweep, kFullTurn)});
  }

  /// Pins the trace where a point of its view lies within `near` metres of it.
  void pin(const Trace& trace, const Vec2& point, double near) {
    if (!(std::abs(point.norm() - 1) * trace.radius() <= near)) return;
    const double angle = trace.angle_of(point);
    if (std::abs(angle - trace.arc.sweep / 2) < std::abs(trace.arc.sweep / 2))
      arcs_[trace.entry].pins.push_back(angle);
  }

  /// Two circles can touch only on the line through their centres.
  void pin_at_circle(const Trace& trace, const Arc& arc, double near) {
    const std::optional<double> radius = radius_in(trace, arc);
    const Vec2 centre = trace.seen(arc.centre);
    if (!radius || centre.norm() * trace.radius() <= same_corner_distance(tolerance_)) return;
    for (const double way : {-*radius, *radius}) pin(trace, centre + way * centre.normalized(), near);
  }

  /// A triangle that runs along the trace's way is a segment in its view. It touches at an end, or at the
  /// foot of the perpendicular.
  void pin_at_flat(const Trace& trace, const FlatTriangle& flat) {
    const Mesh& mesh = *meshes_[flat.mesh];
    const Vec3 normal = mesh::area_normal(mesh, flat.corners);
    if (!(std::abs(normal.dot(trace.way)) < kRoughly * normal.norm())) return;
    for (int k = 0; k < 3; ++k) {
      const Vec2 from = trace.seen(mesh.vertices[flat.corners[k]]);
      const Vec2 to = trace.seen(mesh.vertices[flat.corners[(k + 1) % 3]]);
      pin(trace, from, window(trace));
      pin(trace, from + nearest_share(Vec2(0, 0), from, to) * (to - from), window(trace));
    }
  }

  /// A plane that is square to the axis can touch all along a circle of latitude.
  void pin_meridian_at_flat(const SurfaceSource& source, const Trace& trace, const FlatTriangle& flat) {
    const Mesh& mesh = *meshes_[flat.mesh];
    const Vec3 normal = mesh::area_normal(mesh, flat.corners);
    const Vec3 own_normal = source.position.linear().transpose() * normal;
    if (!(std::get<RevolvedSurface>(source.surface).axis.normalized().cross(own_normal).norm() <
          kRoughly * own_normal.norm()))
      return;
    const Vec2 across(normal.dot(trace.arc.x), normal.dot(trace.arc.y));
    pin(trace, across * normal.dot(mesh.vertices[flat.corners[0]] - trace.arc.centre) / across.squaredNorm(),
        window(trace));
  }

  std::span<const HalfEdgeMesh* const> meshes_;
  double tolerance_;
  FacetTable& table_;
  std::vector<Relations> arcs_;
  std::vector<CurvedFace> faces_;
  std::vector<Box> face_boxes_;
  std::vector<FlatTriangle> flats_;
  std::vector<Box> flat_boxes_;
  std::vector<mesh::IndexPair> pairs_;       ///< Curved faces that come near each other.
  std::vector<mesh::IndexPair> flat_pairs_;  ///< A curved face, and a flat triangle of another mesh near it.
};

}  // namespace

bool reconcile(std::span<const HalfEdgeMesh* const> meshes, double tolerance, FacetTable& table,
               WorkBudget& work) {
  if (table.settled() || table.entries().empty() || meshes.size() < 2) return false;
  Coincidences found(meshes, tolerance, table, work);
  if (found.turn_balls()) return true;
  table.settle();
  return std::move(found).share_corners();
}

}  // namespace netbody::tessellation
