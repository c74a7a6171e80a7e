#include "kernel/repair/rules.h"

namespace netbody::repair {

// The faces may still face either way, so the border is followed without regard to its direction.
void fill_triangular_holes(HalfEdgeMesh& mesh, std::uint32_t& label, ShapeNotes& notes) {
  struct Corner {
    std::uint32_t count = 0;             ///< Of the open edges that meet here.
    std::array<std::uint32_t, 2> edges;  ///< The first two of those.
  };
  std::vector<Corner> corners(mesh.vertices.size());
  for (std::uint32_t h = 0; h < mesh.twins.size(); ++h) {
    if (mesh.twins[h] != h) continue;
    for (const std::uint32_t end : {mesh::source_of(mesh, h), mesh::target_of(mesh, h)}) {
      if (corners[end].count++ < 2) corners[end].edges[corners[end].count - 1] = h;
    }
  }
  const auto across = [&](std::uint32_t h, std::uint32_t end) {
    return mesh::source_of(mesh, h) == end ? mesh::target_of(mesh, h) : mesh::source_of(mesh, h);
  };
  const std::size_t before = mesh.triangles.size();
  for (std::uint32_t a = 0; a < corners.size(); ++a) {
    if (corners[a].count != 2) continue;
    const auto [to_b, to_c] = corners[a].edges;
    const std::uint32_t b = across(to_b, a), c = across(to_c, a);
    if (b < a || c < a || corners[b].count != 2 || corners[c].count != 2) continue;
    const auto leads_to_c = [&](std::uint32_t h) { return across(h, b) == c; };
    const auto third = std::ranges::find_if(corners[b].edges, leads_to_c);
    if (third == corners[b].edges.end()) continue;
    // This is the rim of a lone triangle, or of a tent of three, and no hole in anything.
    const std::uint32_t apex = mesh::apex_of(mesh, to_b);
    if (apex == c || (apex == mesh::apex_of(mesh, to_c) && apex == mesh::apex_of(mesh, *third))) continue;
    mesh.triangles.push_back(mesh::source_of(mesh, to_b) == a ? Triangle{b, a, c} : Triangle{a, b, c});
    mesh.surfaces.push_back(label++);
  }
  if (mesh.triangles.size() == before) return;
  mesh.twins = mesh::match_edges(mesh);
  note(notes, kFilledTriangle);
}

}  // namespace netbody::repair
