#include <numeric>

#include "kernel/mesh/weld.h"
#include "kernel/repair/rules.h"

namespace netbody::repair {

bool has_no_border(const HalfEdgeMesh& mesh) {
  // A ring is counted from its last member, which alone does not lead to a higher one.
  for (std::uint32_t last = 0; last < mesh.twins.size(); ++last) {
    const std::uint32_t next = mesh.twins[last];
    const bool has_two_or_four = next != last && mesh.twins[mesh.twins[mesh.twins[next]]] == last;
    if (has_two_or_four || next > last) continue;
    bool even = false;
    for (std::uint32_t h = mesh.twins[last]; h != last; h = mesh.twins[h]) even = !even;
    if (!even) return false;
  }
  return true;
}

Border::Border(const HalfEdgeMesh& mesh) : places(mesh.vertices.size(), kNone) {
  for (std::uint32_t h = 0; h < mesh.twins.size(); ++h) {
    if (!mesh::joins_two(mesh.twins, h))
      places[mesh::source_of(mesh, h)] = places[mesh::target_of(mesh, h)] = 0;
  }
  vertices.reserve(std::ranges::count(places, 0U));
  positions.reserve(vertices.capacity());
  for (std::uint32_t vertex = 0; vertex < places.size(); ++vertex) {
    if (places[vertex] == kNone) continue;
    places[vertex] = vertices.size();
    vertices.push_back(vertex);
    positions.push_back(mesh.vertices[vertex]);
  }
}

void weld_cracks(HalfEdgeMesh& mesh, double distance, const Faceting& faceting, ShapeNotes& notes) {
  // Each round of repairs starts here, and passes over the whole mesh a few times.
  faceting.budget.pay(WorkBudget::kTriangle * mesh.triangles.size());
  const Border border(mesh);
  const std::vector<std::uint32_t> kept = mesh::representatives(border.positions, distance);
  std::vector<std::uint32_t> welded(mesh.vertices.size());
  std::iota(welded.begin(), welded.end(), 0);
  bool changed = false;
  for (std::uint32_t i = 0; i < kept.size(); ++i) {
    changed |= kept[i] != i;
    welded[border.vertices[i]] = border.vertices[kept[i]];
    if ((border.positions[i] - border.positions[kept[i]]).norm() > faceting.negligible())
      note(notes, kWeldedPoints);
  }
  if (!changed) return;
  for (Triangle& t : mesh.triangles) t = {welded[t[0]], welded[t[1]], welded[t[2]]};
  mesh::erase_triangles(mesh, [&](std::size_t t) { return !mesh::has_three_corners(mesh.triangles[t]); });
  mesh.twins = mesh::match_edges(mesh);
}

}  // namespace netbody::repair
