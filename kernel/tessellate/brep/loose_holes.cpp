#include "kernel/tessellate/brep/loose_holes.h"

#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/weld.h"
#include "kernel/polygon/face_filler.h"
#include "kernel/tessellate/brep/patch.h"

#include <algorithm>

namespace netbody::tessellation {
namespace {

using Face = AdvancedBrep::Face;

/// Any that fill the domain, or none if its loops cross. Only one that wraps or has a pole needs a grid for
/// that.
std::vector<Triangle> triangles_within(const Chart& chart, const Domain& domain, std::vector<Vec3>& points,
                                       const Faceting& faceting) {
  if (domain.wraps[0] || domain.wraps[1] || !chart.poles().empty()) {
    const Grid grid = lay_grid(chart, domain, {faceting.step});
    faceting.budget.require_room(2 * grid[0].lines.size() * grid[1].lines.size());
    faceting.budget.pay(WorkBudget::kProjection * grid[0].lines.size() * grid[1].lines.size());
    return fill_domain(chart, domain, grid, points).value_or(Patch()).triangles;
  }
  std::vector<Vec2> places;
  std::vector<polygon::DirectedEdge> edges;
  for (const TrimLoop& trim : domain.trims) {
    const std::uint32_t first = places.size(), count = trim.nodes.size();
    for (std::uint32_t i = 0; i < count; ++i) {
      places.push_back(trim.nodes[i].uv);
      edges.push_back({first + i, first + (i + 1) % count});
    }
  }
  faceting.budget.pay(WorkBudget::kProjection * places.size());
  // Loops may touch at a vertex.
  std::vector<Vec3> positions(places.size());
  std::ranges::transform(places, positions.begin(), in_space);
  const std::vector<std::uint32_t> welded = mesh::representatives(positions, 0);
  for (polygon::DirectedEdge& edge : edges) edge = {welded[edge[0]], welded[edge[1]]};
  std::vector<Triangle> triangles;
  polygon::triangulate(places, edges, triangles);
  return triangles;
}

/// `face` with the loops of `other` added, if both lie on one surface and make one outline with holes.
std::optional<Face> with_hole(Face face, const Face& other, Wireframe& wireframe, const Faceting& faceting) {
  face.loops.insert(face.loops.end(), other.loops.begin(), other.loops.end());
  try {
    const std::vector<VertexLoop> loops = wireframe.loops_of(face);
    std::vector<Triangle> triangles;
    if (std::holds_alternative<PlaneSurface>(face.surface)) {
      polygon::FaceFiller filler(wireframe.points(), faceting);
      for (const VertexLoop& loop : loops) filler.add_loop(loop);
      if (filler.project()) filler.fill(triangles);
    } else {
      const Chart chart(face.surface, faceting.tolerance);
      const Chart other_chart(other.surface, faceting.tolerance);
      const auto same_at = [&](const Vec2& uv) { return chart.at(uv).point == other_chart.at(uv).point; };
      if (chart.closed() || !same_at({0.3, 0.2}) || !same_at({0.7, 0.9})) return std::nullopt;
      const Domain domain = find_domain(chart, face, loops, wireframe.points());
      triangles = triangles_within(chart, domain, wireframe.points(), faceting);
    }
    if (triangles.empty() || loops.size() < face.loops.size()) return std::nullopt;
    return face;
  } catch (const GeometryError&) {
    return std::nullopt;
  }
}

/// For each face, the others whose box holds its own or lies within that. One that goes round a curved
/// surface may bulge past its loops, so there it is enough that the boxes meet.
std::vector<std::vector<std::uint32_t>> nested_faces(const AdvancedBrep& brep, Wireframe& wireframe,
                                                     const Faceting& faceting) {
  std::vector<Box> boxes(brep.faces.size());
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    for (const AdvancedBrep::Loop& loop : brep.faces[i].loops) {
      for (const AdvancedBrep::OrientedEdge& use : loop) boxes[i].extend(wireframe.box_of(use.edge));
    }
    const bool flat = std::holds_alternative<PlaneSurface>(brep.faces[i].surface);
    if (!boxes[i].isEmpty())
      boxes[i] = inflated(boxes[i], flat ? faceting.tolerance : boxes[i].diagonal().norm() / 2);
  }
  std::vector<std::vector<std::uint32_t>> nested(boxes.size());
  const auto holds = [&](std::uint32_t a, std::uint32_t b) {
    return inflated(boxes[a], faceting.tolerance).contains(boxes[b]);
  };
  for (const auto& [i, j] : mesh::box_pairs(boxes, boxes)) {
    if (std::holds_alternative<PlaneSurface>(brep.faces[i].surface) && !holds(i, j) && !holds(j, i)) continue;
    nested[i].push_back(j);
    nested[j].push_back(i);
  }
  return nested;
}

}  // namespace

std::optional<AdvancedBrep> with_loose_holes_joined(const AdvancedBrep& brep, Wireframe& wireframe,
                                                    const Faceting& faceting) {
  const auto is_suspect = [](const Face& face) { return !face.has_outer_loop && !face.loops.empty(); };
  if (std::ranges::none_of(brep.faces, is_suspect) ||
      std::ranges::none_of(brep.faces, &Face::has_outer_loop)) {
    return std::nullopt;
  }
  const std::size_t edge_points = wireframe.points().size();
  std::vector<Face> faces = brep.faces;
  std::vector<bool> taken(faces.size());
  const std::vector<std::vector<std::uint32_t>> nested = nested_faces(brep, wireframe, faceting);
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (taken[i] || !is_suspect(faces[i])) continue;
    // The outline first: a face that is itself a hole fits the other holes only once it has that.
    std::vector<std::uint32_t> candidates = nested[i];
    for (std::size_t turn = 0; turn < candidates.size(); ++turn) {
      const std::uint32_t j = candidates[turn];
      if (j == i || taken[j] || faces[j].loops.empty() ||
          faces[j].surface.index() != faces[i].surface.index() ||
          (i < brep.first_void_face) != (j < brep.first_void_face)) {
        continue;
      }
      if (std::optional<Face> joined = with_hole(faces[i], faces[j], wireframe, faceting)) {
        faces[i] = std::move(*joined);
        taken[j] = true;
        if (turn < nested[i].size()) std::ranges::copy(nested[j], std::back_inserter(candidates));
      }
    }
  }
  wireframe.points().resize(edge_points);
  if (std::ranges::find(taken, true) == taken.end()) return std::nullopt;
  AdvancedBrep result{brep.vertices, brep.edges};
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (i == brep.first_void_face) result.first_void_face = result.faces.size();
    if (!taken[i]) result.faces.push_back(std::move(faces[i]));
  }
  return result;
}

}  // namespace netbody::tessellation
