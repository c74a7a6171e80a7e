#include "kernel/tessellate/brep/sites.h"

#include "kernel/core/error.h"

namespace netbody::tessellation {
namespace {

constexpr double kFarthest = 64;  // Sizes of the grid; a trim loop that wraps may wind round it many times.

/// Rounds a position in cells so that adding whole cells to it is exact.
Vec2 snapped(const Vec2& position) {
  constexpr double kSteps = 1U << 28U;
  return (position * kSteps).array().round() / kSteps;
}

/// Gives a pole a site on each line that runs into it, so that the triangles around it form a fan.
void add_pole_sites(const Site& from, const Site& to, const Grid& grid, SiteChain& chain) {
  const Vec2 move = to.position - from.position;
  const int axis = std::abs(move[0]) > std::abs(move[1]) ? 0 : 1;
  const double direction = move[axis] > 0 ? 1 : -1;
  Site site = from;
  site.position[axis] = direction * std::ceil(direction * from.position[axis] + kClearance);
  while (direction * (to.position[axis] - site.position[axis]) > kClearance) {
    site.node.uv[axis] = grid[axis].to_parameter(site.position[axis]);
    chain.push_back(site);
    site.position[axis] += direction;
  }
}

}  // namespace

SiteChain sites_of(const TrimLoop& trim, const Chart& chart, const Grid& grid) {
  SiteChain chain;
  chain.reserve(trim.nodes.size() + 1);
  const auto add = [&](const Site& site) {
    if (!chain.empty() && site.node.vertex == chain.back().node.vertex)
      add_pole_sites(Site(chain.back()), site, grid, chain);
    chain.push_back(site);
  };
  for (const Node& node : trim.nodes) {
    const Site site{snapped(to_cells(grid, node.uv)), node};
    if (!(site.position.cwiseAbs().sum() < kFarthest * cells_of(grid).sum()))
      throw GeometryError("a hole lies outside it");
    add(site);
  }
  add(moved_by_periods(chain[0], trim.turns, chart, grid));
  return chain;
}

}  // namespace netbody::tessellation
