// Edges are sampled first, then each face is filled between them. The triangles on curved faces are measured
// against their surfaces, and a solid that misses the accuracy asked for is meshed again, finer. That
// catches what no rule for single faces can: thin shells, slender tubes and samples that do not line up.
#include "kernel/tessellate/brep/advanced_brep.h"

#include "kernel/curve/facet_table.h"
#include "kernel/mesh/components.h"
#include "kernel/mesh/weld.h"
#include "kernel/polygon/face_filler.h"
#include "kernel/tessellate/brep/fit.h"
#include "kernel/tessellate/brep/loose_holes.h"
#include "kernel/tessellate/brep/wireframe.h"

#include <algorithm>
#include <optional>
#include <ranges>
#include <set>
#include <utility>

namespace netbody::tessellation {
namespace {

using Face = AdvancedBrep::Face;

/// Shares of the volume and of the area, per square step. At 32 segments the aims are 0.08% and 0.28%, and
/// the limits 0.1% and 0.3%. A polygon with the area of its circle is longer by step^2 / 24.
constexpr Deviation kAim{.volume = 0.0207, .area = 0.0725};
constexpr Deviation kLimit{.volume = 0.0259, .area = 0.0778};
constexpr double kStripArea = 1.0 / 24;

std::string name_of(const Face& face) { return "face #" + std::to_string(face.id); }

/// A face that takes the general way.
struct Layout {
  Chart chart;
  Domain domain;
  Grid grid;
  std::size_t corners = 0;  ///< Of the loops that it was made from.
};

/// How much finer than asked for an attempt is.
struct Refinement {
  double factor = 1;
  double sag = HUGE_VAL;  ///< As in Spacing.

  Faceting of(const Faceting& asked) const {
    Faceting faceting = asked.finer(factor);
    faceting.deviation = std::min(faceting.deviation, sag);
    return faceting;
  }
  /// Whether a plane face whose curved loops touch is repaired, rather than tried again.
  bool is_last_resort() const { return factor >= 4; }
};

struct Attempt {
  Refinement refinement;
  Tessellation result;
  Deviation deviation;           ///< Summed over the faces, without signs.
  Deviation size;                ///< The volume and the area of the whole; no volume if it is open.
  const Face* worst = nullptr;   ///< Null if no face needed measuring.
  std::array<double, 2> sags{};  ///< Of the worst face's cells: the lesser and the greater.

  /// How many times its due the deviation is.
  double excess(const Deviation& share, double step, double volume_slack = 0) const {
    if (!worst) return 0;
    const double volume = share.volume * step * step * size.volume + volume_slack;
    return std::max(result.closed ? deviation.volume / volume : 0,
                    deviation.area / (share.area * step * step * size.area));
  }
};

std::size_t corners_of(std::span<const VertexLoop> loops) {
  std::size_t corners = 0;
  for (const VertexLoop& loop : loops) corners += loop.size();
  return corners;
}

class Mesher {
 public:
  Mesher(const AdvancedBrep& brep, const Faceting& asked, const Refinement& refinement)
      : brep_(brep),
        faceting_(refinement.of(asked)),
        wireframe_(brep, faceting_),
        points_(wireframe_.points()),
        filler_(points_, faceting_.tolerance),
        attempt_{refinement} {}

  Attempt run() && {
    for_each_face([&](const Face& face) {
      if (!std::holds_alternative<PlaneSurface>(face.surface)) prepare(face);
    });
    Mesh soup;
    Mesh cavities;
    for_each_face([&](const Face& face) {
      const auto index = static_cast<std::uint32_t>(&face - brep_.faces.data());
      Mesh& mesh = index < brep_.first_void_face ? soup : cavities;
      fill(face, mesh.triangles);
      mesh.surfaces.resize(mesh.triangles.size(), index);
      faceting_.budget.require_room(soup.triangles.size() + cavities.triangles.size());
    });
    const std::uint32_t labels = std::max(mesh::next_label(soup), mesh::next_label(cavities));
    if (!cavities.triangles.empty()) cavities.vertices = points_;
    soup.vertices = std::move(points_);
    for (Mesh* mesh : {&soup, &cavities}) mesh::weld(*mesh, 0);
    attempt_.result = repair::assemble(std::move(soup), std::move(cavities), faceting_);
    for (std::uint32_t i = 0; i < labels; ++i) {
      if (!lines_.contains(&brep_.faces[i]))
        attempt_.result.mesh.set_surface(i, true_surface_of(brep_.faces[i]));
    }
    for (const NoteKind& kind : notes_) note(attempt_.result.notes, kind);
    if (attempt_.worst) {
      const mesh::Extent extent = mesh::extent(attempt_.result.mesh);
      attempt_.size = {attempt_.result.closed ? extent.volume : 0, extent.area};
    }
    return std::move(attempt_);
  }

 private:
  template <class Visit>
  void for_each_face(const Visit& visit) const {
    for (const Face& face : brep_.faces) {
      try {
        visit(face);
      } catch (const GeometryError& error) {
        throw GeometryError(name_of(face) + ": " + error.what(), error.code());
      }
    }
  }

  TrueSurface true_surface_of(const Face& face) const {
    if (!faceting_.table) return classify(face.surface, faceting_.tolerance);
    SurfaceSource source{face.surface};
    for (const AdvancedBrep::Loop& loop : face.loops) {
      for (const AdvancedBrep::OrientedEdge& use : loop) {
        for (const Segment& segment : brep_.edges[use.edge].curve) {
          if (const auto* arc = std::get_if<Arc>(&segment)) add_arc(source, *arc, *arc, faceting_);
        }
      }
    }
    return true_surface(std::move(source), faceting_);
  }

  /// A coarse model's tolerance would swallow the samples next to a pole of a small face.
  double tolerance_of(std::span<const VertexLoop> loops) const {
    Box box;
    for (const VertexLoop& loop : loops) {
      for (const std::uint32_t vertex : loop) box.extend(points_[vertex]);
    }
    return loops.empty() ? faceting_.tolerance
                         : sample_merge_distance(faceting_.tolerance, box.diagonal().norm());
  }

  /// Whether the loops lie along one line. Their surface is then mostly as degenerate, and is not needed.
  bool has_no_width(std::span<const VertexLoop> loops) const {
    if (loops.empty()) return false;
    const Vec3& origin = points_[loops[0][0]];
    const auto reach = [&](std::uint32_t vertex) { return (points_[vertex] - origin).squaredNorm(); };
    const Vec3 along = (points_[std::ranges::max(loops[0], {}, reach)] - origin).normalized();
    return std::ranges::all_of(loops | std::views::join, [&](std::uint32_t vertex) {
      const Vec3 spoke = points_[vertex] - origin;
      return (spoke - along * along.dot(spoke)).norm() <= faceting_.negligible();
    });
  }

  bool fill_as_strips(const Face& face, std::span<const VertexLoop> loops, std::vector<Triangle>& out) const {
    const auto* extruded = std::get_if<ExtrudedSurface>(&face.surface);
    return extruded &&
           fill_with_strips(loops, extruded->direction.normalized(), points_, tolerance_of(loops), out);
  }

  /// Lays a curved face out, and parts those chords of its loops that span several cells, as a straight
  /// edge of a twisted face does.
  void prepare(const Face& face) {
    const std::vector<VertexLoop> loops = wireframe_.loops_of(face);
    if (has_no_width(loops)) {
      lines_.insert(&face);
      return note(notes_, kOfNoSize);
    }
    scratch_.clear();
    if (fill_as_strips(face, loops, scratch_)) return;
    const Layout& layout = layouts_.emplace(&face, lay_out(face, loops)).first->second;
    for (const TrimLoop& trim : layout.domain.trims) {
      for (std::size_t i = 0; i < trim.nodes.size(); ++i) {
        const Node& from = trim.nodes[i];
        const Node& to = trim.nodes[(i + 1) % trim.nodes.size()];
        const Vec2 move =
            to_cells(layout.grid, trim.after(i, layout.chart.periods())) - to_cells(layout.grid, from.uv);
        const double cells = move.cwiseAbs().maxCoeff();
        if (!(cells < 2.0 * (layout.grid[0].cells() + layout.grid[1].cells())))
          throw GeometryError("a hole lies outside it");
        if (cells > 1.75 && from.vertex != to.vertex) {
          wireframe_.split(from.vertex, to.vertex, static_cast<int>(std::lround(cells)));
          faceting_.budget.require_room(points_.size());
        }
      }
    }
  }

  Layout lay_out(const Face& face, std::vector<VertexLoop> loops) {
    const double tolerance = tolerance_of(loops);
    Chart chart = clear_of_poles({face.surface, tolerance}, loops, points_, tolerance);
    if (chart.closed() && loops.size() == face.loops.size()) {
      if (!directions_) directions_.emplace(brep_);
      for (std::size_t i = 0; i < loops.size(); ++i) {
        if (!directions_->is_reversed(face.loops[i])) continue;
        std::ranges::reverse(loops[i]);
        note(notes_, kTurnedFaces);
      }
    }
    Domain domain = find_domain(chart, face, loops, points_);
    const auto [factor, sag] = attempt_.refinement;
    Grid grid = lay_grid(chart, domain, {faceting_.step, sag, static_cast<int>(2 * factor)});
    faceting_.budget.require_room(points_.size() + 2 * grid[0].lines.size() * grid[1].lines.size());
    return {std::move(chart), std::move(domain), std::move(grid), corners_of(loops)};
  }

  void fill(const Face& face, std::vector<Triangle>& triangles) {
    std::vector<VertexLoop> loops = wireframe_.loops_of(face);
    if (std::holds_alternative<PlaneSurface>(face.surface) || lines_.contains(&face))
      return fill_plane(face, loops, triangles);
    const std::size_t first = triangles.size();
    const auto known = layouts_.find(&face);
    if (known != layouts_.end() && known->second.corners == corners_of(loops)) {
      fill_curved(face, known->second, triangles);
    } else if (fill_as_strips(face, loops, triangles)) {
      for (const auto& [a, b, c] : std::span(triangles).subspan(first)) {
        const double area = (points_[b] - points_[a]).cross(points_[c] - points_[a]).norm() / 2;
        attempt_.deviation.area += kStripArea * faceting_.step * faceting_.step * area;
      }
    } else {
      fill_curved(face, lay_out(face, std::move(loops)), triangles);
    }
  }

  void fill_curved(const Face& face, const Layout& layout, std::vector<Triangle>& triangles) {
    const auto first_inner = static_cast<std::uint32_t>(points_.size());
    const Patch patch = fill_domain(layout.chart, layout.domain, layout.grid, points_);
    const Deviation deviation = fit_to_surface(layout.chart, patch, first_inner, points_);
    attempt_.deviation.volume += std::abs(deviation.volume);
    attempt_.deviation.area += deviation.area;
    if (!attempt_.worst || deviation.area > worst_area_) {
      attempt_.worst = &face;
      worst_area_ = deviation.area;
      const auto [lesser, greater] = std::minmax(layout.grid[0].sag, layout.grid[1].sag);
      const bool ruled = layout.grid[0].cells() == 1 || layout.grid[1].cells() == 1;
      attempt_.sags = {ruled ? greater : lesser, greater};
    }
    for (const Triangle& corners : patch.triangles) {
      const std::uint32_t a = patch.nodes[corners[0]].vertex;
      const std::uint32_t b = patch.nodes[corners[1]].vertex;
      const std::uint32_t c = patch.nodes[corners[2]].vertex;
      if (a == b || b == c || c == a) continue;
      triangles.push_back(layout.domain.flipped ? Triangle{a, c, b} : Triangle{a, b, c});
    }
  }

  void fill_plane(const Face& face, std::span<const VertexLoop> loops, std::vector<Triangle>& triangles) {
    for (const VertexLoop& loop : loops) filler_.add_loop(loop);
    if (!filler_.project()) note(notes_, kSplitWarpedFace);
    if (filler_.fill(triangles)) return;
    ShapeNotes repairs;
    filler_.repair(triangles, repairs);
    if (has(repairs, kLeftOutFace))
      throw GeometryError("the outline of a face crosses itself", kSelfIntersection);
    if (repairs.empty()) return;
    // Curved loops that touch as polygons may keep apart when they are sampled more finely.
    std::size_t edges = 0;
    for (const AdvancedBrep::Loop& loop : face.loops) edges += loop.size();
    if (!attempt_.refinement.is_last_resort() && corners_of(loops) > edges)
      throw GeometryError("its loops cross", kSelfIntersection);
    note(notes_, kJoinedOutline);
  }

  const AdvancedBrep& brep_;
  Faceting faceting_;
  Wireframe wireframe_;
  std::vector<Vec3>& points_;
  std::map<const Face*, Layout> layouts_;
  std::set<const Face*> lines_;  ///< The curved faces of no width.
  std::optional<LoopDirections> directions_;
  std::vector<Triangle> scratch_;
  polygon::FaceFiller filler_;
  Attempt attempt_;
  double worst_area_ = 0;
  ShapeNotes notes_;
};

Refinement refined(const Attempt& attempt, double excess) {
  constexpr double kEvenEnough = 4;
  const auto [factor, sag] = attempt.refinement;
  const auto [lesser, greater] = attempt.sags;
  // On a slender tube the long chords sag by more than a cell is wide. They alone need parting.
  if (factor == 1 && excess > 2 && greater > 2 * kEvenEnough * lesser) {
    return {1.125, std::max(kEvenEnough * lesser, greater / 256)};
  }
  // Deviations fall with the square of the step. Eighths keep a sample on each quarter of a circle.
  const double next = std::ceil(8 * factor * std::min(1.05 * std::sqrt(excess), 3.0)) / 8;
  return {next, sag * (factor / next) * (factor / next)};
}

/// Exporters write the curve in which two surfaces meet as a polyline through points of it. No refinement
/// brings its chords onto the face. They are accepted if they cost no more than those of an octagon, the
/// coarsest circle that netbody itself makes: step^2 / 6 of the volume.
bool is_explained_by_chords(const AdvancedBrep& brep, const Attempt& attempt) {
  constexpr Deviation kChords{.volume = 1.0 / 6, .area = 1.0 / 6};
  const auto is_polyline = [&](const AdvancedBrep::OrientedEdge& use) {
    return std::ranges::any_of(brep.edges[use.edge].curve, [](const Segment& segment) {
      const auto* spline = std::get_if<Spline>(&segment);
      return spline ? spline->degree == 1 : std::holds_alternative<Polyline>(segment);
    });
  };
  return std::ranges::any_of(attempt.worst->loops | std::views::join, is_polyline) &&
         attempt.excess(kChords, kFullTurn / 8) <= 1;
}

/// Refines until an attempt meets kAim. An attempt that only meets kLimit is kept as `usable`, for when
/// refining stalls or fails. A failure before any attempt has succeeded is retried twice as finely, up to the
/// last resort.
Attempt mesh_accurately(const AdvancedBrep& brep, Faceting faceting) {
  constexpr double kFinest = 12;
  constexpr std::size_t kAffordable = 500'000;  // Triangles.
  std::optional<Attempt> usable;                // The coarsest within the limit.
  std::optional<Attempt> with_chords;           // The first, if polylines explain what it misses.
  const Face* worst = nullptr;
  double last_mark = HUGE_VAL;
  for (Refinement refinement; refinement.factor <= kFinest;) {
    try {
      Attempt next = Mesher(brep, faceting, refinement).run();
      const double excess = next.excess(kAim, faceting.step);
      if (excess <= 1) return next;
      // It should fall with the square of the factor; that it falls with the root is the least to ask.
      const double mark = excess * std::sqrt(refinement.factor);
      const bool stalled = !(mark < std::exchange(last_mark, mark));
      const bool fine = refinement.factor > 2;
      // A damaged solid never gets better, and must not use up the whole limit trying.
      if (!worst) faceting.budget.restrict_to(kAffordable + 4 * next.result.mesh.triangles.size());
      if (!worst && is_explained_by_chords(brep, next)) with_chords = next;
      worst = next.worst;
      refinement = refined(next, excess);
      // An edge may lie off its surfaces by the tolerance, and no refinement mends that. The solid
      // itself is then that vague.
      const double slack =
          stalled ? std::min(faceting.tolerance * next.size.area, next.size.volume / 1000) : 0;
      const double step =
          stalled ? std::max(faceting.step, kFullTurn / Options().circle_segments) : faceting.step;
      if (!usable && next.excess(kLimit, step, slack) <= 1) usable = std::move(next);
      if (stalled && (usable || fine)) break;
    } catch (const GeometryError&) {
      if (usable || with_chords) break;
      if (worst || refinement.is_last_resort()) throw;
      // Loops that come close to each other may cross only as polygons.
      refinement.factor *= 2;
    }
  }
  if (usable) return std::move(*usable);
  if (!with_chords) throw GeometryError(name_of(*worst) + ": its edges do not fit its surface");
  note(with_chords->result.notes, kChordEdges);
  return std::move(*with_chords);
}

/// Common corners are set with no regard to the other loops of a face, and may make them cross.
Tessellation mesh_with_table(const AdvancedBrep& brep, Faceting faceting) {
  try {
    return mesh_accurately(brep, faceting).result;
  } catch (const GeometryError&) {
    if (!faceting.table || !faceting.table->settled()) throw;
  }
  faceting.table = nullptr;
  Tessellation own = mesh_accurately(brep, faceting).result;
  note(own.notes, kFacetsNotShared);
  return own;
}

}  // namespace

Tessellation tessellate_brep(const AdvancedBrep& brep, const Faceting& faceting) {
  check_brep(brep);
  const std::optional<AdvancedBrep> joined = with_loose_holes_joined(brep, faceting);
  Tessellation solid = mesh_with_table(joined ? *joined : brep, faceting);
  if (joined) note(solid.notes, kJoinedHole);
  return solid;
}

}  // namespace netbody::tessellation
