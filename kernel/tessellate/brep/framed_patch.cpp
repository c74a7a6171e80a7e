#include "kernel/tessellate/brep/framed_patch.h"

#include <algorithm>

#include "kernel/core/numeric.h"

namespace netbody::tessellation {
namespace {

using Crossing = Eigen::Vector2i;  ///< A line of each axis.

/// The crossings that lie inside. Along an axis that wraps, the last is the first again.
class InnerBlock {
 public:
  InnerBlock(const Grid& grid, std::uint32_t first_vertex) : grid_(grid), first_vertex_(first_vertex) {
    for (int axis = 0; axis < 2; ++axis) {
      low[axis] = grid[axis].wraps ? 0 : 1;
      high[axis] = grid[axis].cells() - low[axis];
      distinct[axis] = high[axis];
    }
  }

  /// Along an axis that wraps, the crossing may lie in any period.
  Node node_at(const Crossing& crossing) const {
    const auto index = [&](int axis) {
      return ((crossing[axis] - low[axis]) % distinct[axis] + distinct[axis]) % distinct[axis];
    };
    const auto parameter = [&](int axis) {
      const bool listed = crossing[axis] >= 0 && crossing[axis] <= grid_[axis].cells();
      return listed ? grid_[axis].lines[crossing[axis]] : grid_[axis].to_parameter(crossing[axis]);
    };
    return {{parameter(0), parameter(1)}, first_vertex_ + index(0) * distinct[1] + index(1)};
  }

  Site site_at(const Crossing& crossing) const { return {crossing.cast<double>(), node_at(crossing)}; }

  /// Appends a site at each crossing on the straight way from the last site to `goal`.
  void walk(const Crossing& goal, SiteChain& rim) const {
    Crossing at = rim.back().position.cast<int>();
    for (const Crossing step = (goal - at).cwiseSign(); at != goal;) rim.push_back(site_at(at += step));
  }

  void fill(Patch& patch) const {
    const int column = high[1] - low[1] + 1;
    patch.column = 2 * (column - 1);
    patch.nodes.reserve(patch.nodes.size() + static_cast<std::size_t>(column) * (high[0] - low[0] + 1));
    for (int i = low[0]; i <= high[0]; ++i) {
      for (int j = low[1]; j <= high[1]; ++j) {
        const auto own = static_cast<std::uint32_t>(patch.nodes.size());
        patch.nodes.push_back(node_at({i, j}));
        if (i == low[0] || j == low[1]) continue;
        patch.triangles.push_back({own - column - 1, own - 1, own});
        patch.triangles.push_back({own - column - 1, own, own - column});
      }
    }
  }

  Crossing low, high;
  Crossing distinct;  ///< How many vertices there are along each axis.

 private:
  const Grid& grid_;
  std::uint32_t first_vertex_;
};

/// The sides of the frame along which a site lies: bit 2 a at the start of axis a, and the next at its end.
unsigned sides_at(const Site& site, const Grid& grid) {
  constexpr double kAlong = 0.25;  // Cells. Such a loop keeps more than its clearance from the block.
  unsigned sides = 0;
  for (unsigned axis = 0; axis < 2; ++axis) {
    if (grid[axis].wraps) continue;
    if (std::abs(site.position[axis]) < kAlong) sides |= 1U << 2 * axis;
    if (std::abs(site.position[axis] - grid[axis].cells()) < kAlong) sides |= 2U << 2 * axis;
  }
  return sides;
}

/// Joins a loop to the rim on its left, from their first sites to their last. False if that would fold.
bool zip_to_rim(const SiteChain& loop, const SiteChain& rim, Patch& patch) {
  // The shorter diagonal is the Delaunay one between parallel lines. Of two alike, that of the block counts.
  const auto length = [](const Vec2& diagonal) { return diagonal.squaredNorm() - diagonal.prod() / 16; };
  const auto outer = static_cast<std::uint32_t>(patch.nodes.size());
  const auto inner = static_cast<std::uint32_t>(outer + loop.size());
  for (const SiteChain* chain : {&loop, &rim}) {
    for (const Site& site : *chain) patch.nodes.push_back(site.node);
  }
  for (std::uint32_t i = 0, j = 0; i + 1 < loop.size() || j + 1 < rim.size();) {
    const Vec2 &a = loop[i].position, &b = rim[j].position;
    const auto fits = [&](const SiteChain& chain, std::uint32_t next) {
      return next < chain.size() && cross(chain[next].position - a, b - a) > 0;
    };
    const bool along_loop = fits(loop, i + 1), along_rim = fits(rim, j + 1);
    if (!along_loop && !along_rim) return false;
    const bool takes_loop =
        along_loop && (!along_rim || length(loop[i + 1].position - b) <= length(rim[j + 1].position - a));
    // Two of the four corners are cut off, so that their cells are halved as all others are.
    const bool cuts_corner = takes_loop && fits(loop, i + 2) &&
                             cross(loop[i + 1].position - a, loop[i + 2].position - a) > 0.5 &&
                             length(loop[i + 2].position - a) < length(loop[i + 1].position - b);
    if (cuts_corner) {
      patch.triangles.push_back({outer + i, outer + i + 1, outer + i + 2});
      patch.triangles.push_back({outer + i, outer + i + 2, inner + j});
      i += 2;
      continue;
    }
    patch.triangles.push_back({outer + i, takes_loop ? outer + i + 1 : inner + j + 1, inner + j});
    ++(takes_loop ? i : j);
  }
  return true;
}

/// The one loop of a face that does not wrap. Both it and the rim start at their lowest corner.
bool zip_round(SiteChain loop, const InnerBlock& block, Patch& patch) {
  if (loop.front().position != loop.back().position) return false;
  loop.pop_back();
  std::ranges::rotate(
      loop, std::ranges::min_element(loop, {}, [](const Site& site) { return site.position.sum(); }));
  loop.push_back(loop.front());
  SiteChain rim{block.site_at(block.low)};
  for (const Crossing& corner :
       {Crossing(block.high[0], block.low[1]), block.high, Crossing(block.low[0], block.high[1]), block.low})
    block.walk(corner, rim);
  return zip_to_rim(loop, rim, patch);
}

/// One of the two loops of a face that wraps along `axis`.
bool zip_along(const SiteChain& loop, int axis, const InnerBlock& block, Patch& patch) {
  const Vec2 way = loop.back().position - loop.front().position;
  if (std::abs(way[axis]) != block.distinct[axis] || way[1 - axis] != 0) return false;
  const Crossing start = loop.front().position.array().round().cast<int>();
  Crossing inside = start;
  inside[1 - axis] += start[1 - axis] == 0 ? 1 : -1;
  SiteChain rim{block.site_at(inside)};
  block.walk(inside + way.cast<int>(), rim);
  return zip_to_rim(loop, rim, patch);
}

}  // namespace

std::optional<Patch> fill_framed(const Chart& chart, const Grid& grid, std::span<const SiteChain> chains,
                                 std::vector<Vec3>& points) {
  // A rectangle has one loop, a band has one along each side, and a whole ring has none.
  const std::size_t wraps = std::ranges::count(grid, true, &GridAxis::wraps);
  if (cells_of(grid).minCoeff() < 2 || chains.size() != (wraps + 1) % 3) return std::nullopt;
  const auto leaves_frame = [&](const Site& a, const Site& b) {
    return (sides_at(a, grid) & sides_at(b, grid)) == 0;
  };
  for (const SiteChain& chain : chains) {
    if (std::ranges::adjacent_find(chain, leaves_frame) != chain.end()) return std::nullopt;
  }
  if (wraps == 1 && sides_at(chains[0][0], grid) == sides_at(chains[1][0], grid)) return std::nullopt;

  const InnerBlock block(grid, points.size());
  Patch patch;
  patch.triangles.reserve(2 * grid[0].lines.size() * grid[1].lines.size());
  for (const SiteChain& chain : chains) {
    if (!(wraps == 0 ? zip_round(chain, block, patch)
                     : zip_along(chain, grid[0].wraps ? 0 : 1, block, patch)))
      return std::nullopt;
  }
  block.fill(patch);
  ChartSampler sampler(chart);
  for (int i = 0; i < block.distinct[0]; ++i) {
    for (int j = 0; j < block.distinct[1]; ++j)
      points.push_back(sampler.at({grid[0].lines[block.low[0] + i], grid[1].lines[block.low[1] + j]}).point);
  }
  return patch;
}

}  // namespace netbody::tessellation
