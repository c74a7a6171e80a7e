// Edges are sampled first, then each face is filled between them: a plane face as a polygon, a straight
// one with strips, and any other on a grid of its parameters.
#include "kernel/tessellate/brep/advanced_brep.h"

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

/// Loops that still cross as polygons when they are this many times as fine are taken to cross.
constexpr double kFinestForLoops = 4;

/// A face that takes the general way.
struct Layout {
  Chart chart;
  Domain domain;
  Grid grid;
  std::size_t corners = 0;  ///< Of the loops that it was made from.
};

std::size_t corners_of(std::span<const VertexLoop> loops) {
  std::size_t corners = 0;
  for (const VertexLoop& loop : loops) corners += loop.size();
  return corners;
}

class Mesher {
 public:
  Mesher(const AdvancedBrep& brep, Wireframe& wireframe, const Faceting& faceting, Fineness& fineness)
      : brep_(brep),
        faceting_(faceting),
        fineness_(fineness),
        wireframe_(wireframe),
        points_(wireframe_.points()),
        filler_(points_, faceting_),
        deviations_(brep.faces.size()) {}

  Tessellation run() && {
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
    Tessellation solid = repair::assemble(std::move(soup), std::move(cavities), faceting_);
    for (std::uint32_t i = 0; i < labels; ++i) {
      if (!lines_.contains(&brep_.faces[i])) solid.mesh.set_surface(i, true_surface_of(brep_.faces[i]));
    }
    for (const NoteKind& kind : notes_) note(solid.notes, kind);
    return solid;
  }

 private:
  template <class Visit>
  void for_each_face(const Visit& visit) const {
    for (const Face& face : brep_.faces) {
      try {
        visit(face);
      } catch (const GeometryError& error) {
        throw GeometryError("face #" + std::to_string(face.id) + ": " + error.what(), error.code());
      }
    }
  }

  TrueSurface true_surface_of(const Face& face) const {
    if (!faceting_.table && std::holds_alternative<PlaneSurface>(face.surface))
      return {TrueSurface::Kind::Plane};
    SurfaceSource source;
    Deviation deviation = deviations_[&face - brep_.faces.data()];
    for (const AdvancedBrep::OrientedEdge& use : face.loops | std::views::join) {
      for (const Segment& segment : brep_.edges[use.edge].curve) {
        const auto* spline = std::get_if<Spline>(&segment);
        deviation.chords |= spline ? spline->degree == 1 : std::holds_alternative<Polyline>(segment);
        if (const auto* arc = std::get_if<Arc>(&segment)) add_arc(source, *arc, *arc, faceting_);
      }
    }
    if (faceting_.table) source.surface = face.surface;
    TrueSurface surface = faceting_.table ? true_surface(std::move(source), faceting_)
                                          : classify(face.surface, faceting_.tolerance);
    surface.deviation = deviation;
    return surface;
  }

  /// With no loop, it has no end.
  double size_of(std::span<const VertexLoop> loops) const {
    Box box;
    for (const VertexLoop& loop : loops) {
      for (const std::uint32_t vertex : loop) box.extend(points_[vertex]);
    }
    return loops.empty() ? HUGE_VAL : box.diagonal().norm();
  }

  /// A coarse model's tolerance would swallow the samples next to a pole of a small face.
  double tolerance_of(std::span<const VertexLoop> loops) const {
    return sample_merge_distance(faceting_.tolerance, size_of(loops));
  }

  /// Finer facets cannot help where the file's own vertices describe another solid than its surfaces do.
  void require_fit(const Chart& chart, const Domain& domain, double size) const {
    const double farthest = std::max(kFacetSlack * size, kWidestCrack * faceting_.metre);
    for (const TrimLoop& trim : domain.trims) {
      for (const auto& [uv, vertex] : trim.nodes) {
        if (vertex < brep_.vertices.size() && (chart.at(uv).point - points_[vertex]).norm() > farthest)
          throw GeometryError("its edges do not fit its surface");
      }
    }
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
      const std::vector<Vec2> moves = chords_in_cells(layout.grid, trim, layout.chart.periods());
      for (std::size_t i = 0; i < moves.size(); ++i) {
        const Node& from = trim.nodes[i];
        const Node& to = trim.nodes[i + 1 < moves.size() ? i + 1 : 0];
        const double cells = moves[i].cwiseAbs().maxCoeff();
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
    faceting_.budget.pay(WorkBudget::kProjection * corners_of(loops));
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
    require_fit(chart, domain, size_of(loops));
    Grid grid =
        lay_grid(chart, domain, {faceting_.step, fineness_.sag, static_cast<int>(2 * fineness_.factor)});
    faceting_.budget.require_room(points_.size() + 2 * grid[0].lines.size() * grid[1].lines.size());
    return {std::move(chart), std::move(domain), std::move(grid), corners_of(loops)};
  }

  void fill(const Face& face, std::vector<Triangle>& triangles) {
    std::vector<VertexLoop> loops = wireframe_.loops_of(face);
    if (std::holds_alternative<PlaneSurface>(face.surface) || lines_.contains(&face))
      return fill_plane(face, loops, triangles);
    Deviation& deviation = deviations_[&face - brep_.faces.data()];
    const std::size_t first = triangles.size();
    const auto known = layouts_.find(&face);
    if (known != layouts_.end() && known->second.corners == corners_of(loops)) {
      deviation = fill_curved(known->second, triangles);
    } else if (fill_as_strips(face, loops, triangles)) {
      // A polygon with the area of its circle is longer than that by step^2 / 24.
      for (const auto& [a, b, c] : std::span(triangles).subspan(first))
        deviation.area += (points_[b] - points_[a]).cross(points_[c] - points_[a]).norm() / 2;
      deviation.area *= faceting_.step * faceting_.step / 24;
    } else {
      deviation = fill_curved(lay_out(face, std::move(loops)), triangles);
    }
  }

  /// Whether crossing loops are left to a finer pass, in which they may keep apart. This pass is then void.
  bool asks_for_finer_loops() { return fineness_.loops_cross = fineness_.factor < kFinestForLoops; }

  /// Of the faces whose cells are far longer than wide, the one that sags most says how to even them out.
  void look_for_slender_cells(const Grid& grid) {
    constexpr double kEvenEnough = 4, kMostParts = 16;
    const auto [lesser, greater] = std::minmax(grid[0].sag, grid[1].sag);
    if (grid[0].cells() == 1 || grid[1].cells() == 1 ||
        greater <= std::max(2 * kEvenEnough * lesser, most_sag_))
      return;
    most_sag_ = greater;
    fineness_.even_sag = std::max(kEvenEnough * lesser, greater / (kMostParts * kMostParts));
  }

  Deviation fill_curved(const Layout& layout, std::vector<Triangle>& triangles) {
    faceting_.budget.pay(WorkBudget::kProjection * layout.grid[0].lines.size() * layout.grid[1].lines.size());
    const auto first_inner = static_cast<std::uint32_t>(points_.size());
    const std::optional<Patch> filled = fill_domain(layout.chart, layout.domain, layout.grid, points_);
    if (!filled && asks_for_finer_loops()) return {};
    if (!filled) throw GeometryError("its loops cross on its surface");
    const Patch& patch = *filled;
    look_for_slender_cells(layout.grid);
    for (const Triangle& corners : patch.triangles) {
      const std::uint32_t a = patch.nodes[corners[0]].vertex;
      const std::uint32_t b = patch.nodes[corners[1]].vertex;
      const std::uint32_t c = patch.nodes[corners[2]].vertex;
      if (a == b || b == c || c == a) continue;
      triangles.push_back(layout.domain.flipped ? Triangle{a, c, b} : Triangle{a, b, c});
    }
    return fit_to_surface(layout.chart, patch, first_inner, points_);
  }

  void fill_plane(const Face& face, std::span<const VertexLoop> loops, std::vector<Triangle>& triangles) {
    for (const VertexLoop& loop : loops) filler_.add_loop(loop);
    if (!filler_.project()) note(notes_, kSplitWarpedFace);
    if (filler_.fill(triangles)) return;
    ShapeNotes repairs;
    filler_.repair(triangles, repairs);
    if (repairs.empty()) return;
    // Only loops with curved edges can come apart when they are sampled more finely.
    const auto edges = static_cast<std::size_t>(std::ranges::distance(face.loops | std::views::join));
    if (corners_of(loops) > edges && asks_for_finer_loops()) return;
    if (has(repairs, kLeftOutFace))
      throw GeometryError("the outline of a face crosses itself", kSelfIntersection);
    note(notes_, kJoinedOutline);
  }

  const AdvancedBrep& brep_;
  const Faceting& faceting_;
  Fineness& fineness_;
  Wireframe& wireframe_;
  std::vector<Vec3>& points_;
  std::map<const Face*, Layout> layouts_;
  std::set<const Face*> lines_;  ///< The curved faces of no width.
  std::optional<LoopDirections> directions_;
  std::vector<Triangle> scratch_;
  polygon::FaceFiller filler_;
  std::vector<Deviation> deviations_;  ///< For each face.
  double most_sag_ = 0;                ///< Of the slender cells so far.
  ShapeNotes notes_;
};

}  // namespace

Tessellation tessellate_brep(const AdvancedBrep& brep, const Faceting& faceting, Fineness& fineness) {
  check_brep(brep);
  // Joining holes changes no edge, so one wireframe serves both.
  Wireframe wireframe(brep, faceting);
  const std::optional<AdvancedBrep> joined = with_loose_holes_joined(brep, wireframe, faceting);
  Tessellation solid = Mesher(joined ? *joined : brep, wireframe, faceting, fineness).run();
  if (joined) note(solid.notes, kJoinedHole);
  return solid;
}

}  // namespace netbody::tessellation
