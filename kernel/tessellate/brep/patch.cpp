// The triangulation is made in units of grid cells, where all directions are equally curved. A face that
// wraps around is continued periodically on both sides, and one period of the triangles is kept: that needs
// no seam, which might have to wind between holes.
#include "kernel/tessellate/brep/patch.h"

#include <algorithm>
#include <cmath>

#include "kernel/core/error.h"
#include "kernel/polygon/delaunay.h"
#include "kernel/tessellate/brep/framed_patch.h"

namespace netbody::tessellation {
namespace {

constexpr double kOverhang = 8;       // Cells by which a face that wraps is continued.
constexpr double kSquash = 1.0 / 64;  // Of a straight direction, along which long triangles cost nothing.

class Filler {
 public:
  Filler(const Chart& chart, const Grid& grid)
      : chart_(chart),
        grid_(grid),
        cells_(grid[0].cells(), grid[1].cells()),
        blocked_(grid[0].lines.size() * grid[1].lines.size()) {}

  void add_trim(const SiteChain& chain) {
    for (std::size_t i = 1; i < chain.size(); ++i) add_edge(chain[i - 1], chain[i]);
  }

  /// Call after all trim loops. The vertex of each crossing is kNone until a triangle uses it.
  void add_crossings() {
    for (int i = grid_[0].wraps ? 0 : 1; i < grid_[0].cells(); ++i) {
      for (int j = grid_[1].wraps ? 0 : 1; j < grid_[1].cells(); ++j) {
        if (blocked_[crossing(Vec2(i, j))]) continue;
        const Site site{Vec2(i, j), {Vec2(grid_[0].lines[i], grid_[1].lines[j]), kNone}};
        for_each_copy(site.position, [&](const Vec2& turns) { sites_.push_back(moved(site, turns)); });
      }
    }
  }

  std::optional<Patch> triangulate(std::vector<Vec3>& points) const {
    const Vec2 scale(cells_[0] == 1 && cells_[1] > 1 ? kSquash : 1,
                     cells_[1] == 1 && cells_[0] > 1 ? kSquash : 1);
    std::vector<Vec2> positions;
    positions.reserve(sites_.size());
    for (const Site& site : sites_) positions.emplace_back(site.position.cwiseProduct(scale));
    Eigen::AlignedBox2d window(Vec2::Constant(-HUGE_VAL), Vec2::Constant(HUGE_VAL));
    for (const int axis : {0, 1}) {
      if (!grid_[axis].wraps) continue;
      window.min()[axis] = -kOverhang / 2;
      window.max()[axis] = cells_[axis] + kOverhang / 2;
    }
    const std::optional<std::vector<Triangle>> triangles = polygon::delaunay(positions, edges_, window);
    if (!triangles) return std::nullopt;

    Patch patch;
    patch.nodes.reserve(sites_.size());
    for (const Site& site : sites_) patch.nodes.push_back(site.node);
    std::vector<std::uint32_t> vertices(blocked_.size(), kNone);
    for (const Triangle& triangle : *triangles) {
      if (!in_first_period(triangle)) continue;
      patch.triangles.push_back(triangle);
      for (const std::uint32_t corner : triangle) {
        Node& node = patch.nodes[corner];
        if (node.vertex != kNone) continue;
        std::uint32_t& vertex = vertices[crossing(sites_[corner].position)];
        if (vertex == kNone) {
          vertex = points.size();
          points.push_back(chart_.at(node.uv).point);
        }
        node.vertex = vertex;
      }
    }
    return patch;
  }

 private:
  Site moved(const Site& site, const Vec2& turns) const {
    return moved_by_periods(site, turns, chart_, grid_);
  }

  /// Calls `visit` with each count of periods that takes `position` into the continued face.
  template <class Visit>
  void for_each_copy(const Vec2& position, const Visit& visit) const {
    std::array<int, 2> first{};
    std::array<int, 2> last{};
    for (const int axis : {0, 1}) {
      if (!grid_[axis].wraps) continue;
      first[axis] = static_cast<int>(std::ceil((-kOverhang - position[axis]) / cells_[axis]));
      last[axis] = static_cast<int>(std::floor((cells_[axis] + kOverhang - position[axis]) / cells_[axis]));
    }
    for (int i = first[0]; i <= last[0]; ++i) {
      for (int j = first[1]; j <= last[1]; ++j) visit(Vec2(i, j));
    }
  }

  /// The number of the grid's crossing at a whole position.
  std::size_t crossing(Vec2 position) const {
    for (const int axis : {0, 1}) {
      if (grid_[axis].wraps) position[axis] -= cells_[axis] * std::floor(position[axis] / cells_[axis]);
      position[axis] = std::clamp(position[axis], 0.0, cells_[axis]);
    }
    return static_cast<std::size_t>(position[0] * (cells_[1] + 1) + position[1]);
  }

  void add_edge(const Site& from, const Site& to) {
    for_each_copy(from.position, [&](const Vec2& turns) {
      const Site start = moved(from, turns);
      if (sites_.empty() || sites_.back().position != start.position) sites_.push_back(start);
      const auto end = static_cast<std::uint32_t>(sites_.size());
      edges_.push_back({end - 1, end});
      sites_.push_back(moved(to, turns));
    });
    const Vec2 move = to.position - from.position;
    const int steps = 1 + static_cast<int>(4 * std::min(move.norm(), cells_.sum()));
    for (int i = 0; i <= steps; ++i) {
      const Vec2 position = from.position + move * i / steps;
      const Vec2 nearest = position.array().round();
      if ((position - nearest).norm() < kClearance) blocked_[crossing(nearest)] = true;
    }
  }

  bool in_first_period(const Triangle& triangle) const {
    const Vec2 sum =
        sites_[triangle[0]].position + sites_[triangle[1]].position + sites_[triangle[2]].position;
    const auto within = [&](int axis) {
      return !grid_[axis].wraps || (sum[axis] >= 0 && sum[axis] < 3 * cells_[axis]);
    };
    return within(0) && within(1);
  }

  const Chart& chart_;
  const Grid& grid_;
  Vec2 cells_;
  std::vector<bool> blocked_;  // For each crossing: whether a trim loop passes too near.
  std::vector<Site> sites_;
  std::vector<polygon::DirectedEdge> edges_;
};

/// The shortcut for a face that is straight along v and lies between two chains that advance along u: joins
/// their nodes in the order of u. Gives nothing if the trim loop is not like that.
std::optional<Patch> zip(const TrimLoop& trim, double slack) {
  Patch patch{trim.nodes};
  const auto count = static_cast<std::uint32_t>(trim.nodes.size());
  const auto u_of = [](const Node& node) { return node.uv[0]; };
  std::ranges::rotate(patch.nodes, std::ranges::min_element(patch.nodes, {}, u_of));
  const auto at = [&](std::uint32_t i) -> const Vec2& { return patch.nodes[i % count].uv; };
  patch.triangles.reserve(count);
  for (std::uint32_t lower = 0, upper = count; lower + 1 < upper;) {
    Triangle triangle{lower, 0, upper % count};
    const bool goes_lower = at(lower + 1)[0] <= at(upper - 1)[0];
    const std::uint32_t from = goes_lower ? lower++ : upper--;
    triangle[1] = goes_lower ? lower : upper;
    if (at(triangle[1])[0] < at(from)[0] - slack) return std::nullopt;
    if (triangle[0] == triangle[2]) continue;
    const Vec2 a = at(triangle[1]) - at(triangle[0]);
    const Vec2 b = at(triangle[2]) - at(triangle[0]);
    // A triangle along a ruling has no area, whatever rounding says.
    if (!(cross(a, b) > 0) || std::max(std::abs(a[0]), std::abs(b[0])) < slack) return std::nullopt;
    patch.triangles.push_back(triangle);
  }
  return patch;
}

/// Whether the triangles have just the trim loops for their boundary, as vertices in space.
bool fits_trims(const Patch& patch, const Domain& domain) {
  // Each edge adds a hash that its reverse takes away.
  const auto hash = [](std::uint64_t from, std::uint64_t to) {
    return scrambled(from << 32U | to) - scrambled(to << 32U | from);
  };
  std::uint64_t sum = 0;
  for (const Triangle& triangle : patch.triangles) {
    for (int i = 0; i < 3; ++i)
      sum += hash(patch.nodes[triangle[i]].vertex, patch.nodes[triangle[(i + 1) % 3]].vertex);
  }
  for (const TrimLoop& trim : domain.trims) {
    const std::size_t count = trim.nodes.size();
    for (std::size_t i = 0; i < count; ++i)
      sum -= hash(trim.nodes[i].vertex, trim.nodes[(i + 1) % count].vertex);
  }
  return sum == 0;
}

}  // namespace

std::optional<Patch> fill_domain(const Chart& chart, const Domain& domain, const Grid& grid,
                                 std::vector<Vec3>& points) {
  const bool simple = domain.trims.size() == 1 && !domain.wraps[0] && !domain.wraps[1];
  if (simple && grid[1].cells() == 1 && chart.poles().empty()) {
    const double cell = domain.bounds.sizes()[0] / grid[0].cells();
    if (std::optional<Patch> patch = zip(domain.trims[0], cell / 1000)) return patch;
  }
  std::vector<SiteChain> chains(domain.trims.size());
  std::ranges::transform(domain.trims, chains.begin(),
                         [&](const TrimLoop& trim) { return sites_of(trim, chart, grid); });
  if (std::optional<Patch> patch = fill_framed(chart, grid, chains, points)) return patch;
  Filler filler(chart, grid);
  for (const SiteChain& chain : chains) filler.add_trim(chain);
  filler.add_crossings();
  std::optional<Patch> patch = filler.triangulate(points);
  if (patch && !fits_trims(*patch, domain)) return std::nullopt;
  return patch;
}

bool fill_with_strips(std::span<const VertexLoop> loops, const Vec3& direction, std::span<const Vec3> points,
                      double tolerance, std::vector<Triangle>& triangles) {
  const auto in_line = [&](std::uint32_t a, std::uint32_t b) {
    return (points[b] - points[a]).cross(direction).squaredNorm() <= tolerance * tolerance;
  };
  // The first chain runs as its loop does, and the second against it.
  VertexLoop first;
  VertexLoop second;
  if (loops.size() == 1 && loops[0].size() % 2 == 0) {
    first = loops[0];
    const auto ruling = std::ranges::adjacent_find(first, in_line);
    if (ruling == first.end()) return false;
    std::ranges::rotate(first, ruling + 1);
    second.assign(first.rbegin(), first.rbegin() + std::ssize(first) / 2);
    first.resize(second.size());
  } else if (loops.size() == 2 && loops[0].size() == loops[1].size()) {
    first = loops[0];
    second.assign(loops[1].rbegin(), loops[1].rend());
    std::ranges::rotate(second, std::ranges::find_if(second, [&](auto v) { return in_line(first[0], v); }));
    first.push_back(first.front());
    second.push_back(second.front());
  } else {
    return false;
  }

  const auto height = [&](std::size_t i) { return (points[second[i]] - points[first[i]]).dot(direction); };
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (!in_line(first[i], second[i]) || !(height(i) * height(0) > 0)) return false;
    if (i > 0 && in_line(first[i - 1], first[i])) return false;
  }
  for (std::size_t i = 1; i < first.size(); ++i) {
    triangles.push_back({first[i - 1], first[i], second[i]});
    triangles.push_back({first[i - 1], second[i], second[i - 1]});
  }
  return true;
}

}  // namespace netbody::tessellation
