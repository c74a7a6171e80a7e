// Seen square to its plane, such a bar is a band of one width. The proof is that the sections across the
// middle of that band are alike, and that they and the band's length give the volume.
#include "kernel/mesh/components.h"
#include "kernel/takeoff/bent_bar.h"
#include "kernel/takeoff/centre_line.h"

namespace netbody::takeoff {
namespace {

constexpr std::size_t kMostProbes = 16;

/// Across the middle of the edge from a to b, without what the plane cuts of other legs.
CrossSection section_across(Mesh mesh, const Vec2& a, const Vec2& b, double width, WorkBudget& work) {
  const Transform frame = frame_across(in_space((a + b) / 2), in_space((b - a).normalized()), Vec3::UnitZ());
  move_points(mesh.vertices, frame);
  std::vector<Loop> loops = section(mesh, 1, 0, work);
  std::erase_if(loops, [&](const Loop& loop) { return std::abs(loop[0].y()) > width; });
  return CrossSection(loops);
}

}  // namespace

std::optional<Bar> bar_in_plane(const Mesh& mesh, const Vec3& normal, double tolerance, WorkBudget& work) {
  Mesh flat = mesh;
  const Transform frame = frame_across(mesh.vertices[0], normal.unitOrthogonal(), normal);
  move_points(flat.vertices, frame);
  const std::vector<Loop> plan = silhouette(flat, 2, work);
  const std::optional<CentreLine> line = centre_line(plan, kDetailShare, tolerance, work);
  if (!line || line->path.size() < 3) return std::nullopt;

  // The first and the last edge of an open path go on beyond the body.
  const bool closed = line->path.front() == line->path.back();
  const std::size_t skipped = closed ? 0 : 1, edges = line->path.size() - 1 - 2 * skipped;
  const std::size_t probes = std::min(edges, kMostProbes);
  std::optional<CrossSection> first;
  double sum = 0;
  bool even = true;
  for (std::size_t i = 0; i < probes; ++i) {
    const std::size_t edge = skipped + i * edges / probes;
    const CrossSection one = section_across(flat, line->path[edge], line->path[edge + 1], line->width, work);
    if (!first) first = one;
    if (!(one.area > 0) || !agree(one.girth, first->girth, kDetailShare) ||
        !agree(one.area, first->area, kEdgeShare))
      return std::nullopt;
    even &= agree(one.area, first->area);
    sum += one.area;
  }
  if (!first) return std::nullopt;
  const double volume = mesh::volume(flat);
  const double by_sections = volume * static_cast<double>(probes) / sum,
               by_band = area_of(plan) / line->width;
  if (!agree(by_sections, by_band, kDetailShare)) return std::nullopt;
  // The sections know where the centroid runs. But facets that do not match make a thin web swell and shrink.
  const double length = even ? by_sections : by_band;
  first->area = volume / length;
  return Bar{.length = length, .section = first, .side_area = first->girth * length, .closed = closed};
}

}  // namespace netbody::takeoff
