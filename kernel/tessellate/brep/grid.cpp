#include "kernel/tessellate/brep/grid.h"

#include "kernel/core/sort.h"
#include "kernel/curve/sampling.h"

#include <algorithm>
#include <cmath>

namespace netbody::tessellation {
namespace {

/// In steps: less turning than this is none.
constexpr double kFlat = 0.01;

/// The surface's breaks within the domain, and the domain's ends.
std::vector<double> spans_of(const Chart& chart, const Domain& domain, int axis) {
  const double low = domain.bounds.min()[axis];
  const double high = domain.bounds.max()[axis];
  const double period = chart.periods()[axis];
  const double margin = 1e-4 * (high - low);
  const std::vector<double>& breaks = chart.breaks(axis);
  std::vector<double> ends{low};
  double offset = period > 0 ? period * std::floor((low - breaks.front()) / period) : 0;
  do {
    for (const double value : breaks) {
      const double end = value + offset;
      if (end > ends.back() + margin && end < high - margin) ends.push_back(end);
    }
    offset += period;
  } while (period > 0 && breaks.front() + offset < high);
  ends.push_back(high);
  return ends;
}

struct Bend {
  double turn = 0;  ///< Radians.
  double sag = 0;   ///< The mean distance from the chord; it goes with the square of the length.
};

/// Walks along one parameter on several lines at once, and tells the most that any of them turns.
class BendProbe {
 public:
  BendProbe(const Chart& chart, const Domain& domain, int axis)
      : chart_(chart),
        axis_(axis),
        low_(domain.bounds.min()[1 - axis]),
        size_(domain.bounds.sizes()[1 - axis]) {}

  /// Since the last call.
  Bend advance(double parameter) {
    Bend bend;
    // All lines along a swept curve are alike.
    const bool alike = std::holds_alternative<ExtrudedSurface>(chart_.surface()) ||
                       (std::holds_alternative<RevolvedSurface>(chart_.surface()) && axis_ == 1);
    const std::size_t levels = alike ? 1 : kLevels.size();
    for (std::size_t i = 0; i < levels; ++i) {
      Vec2 uv;
      uv[axis_] = parameter;
      uv[1 - axis_] = low_ + kLevels[i] * size_;
      const SurfacePoint at = chart_.at(uv);
      const Vec3 tangent = axis_ == 0 ? at.du : at.dv;
      const Vec3 normal = at.du.cross(at.dv);
      if (started_) {
        const double turn = std::max(turn_from(tangents_[i], tangent), turn_from(normals_[i], normal));
        bend.turn = std::max(bend.turn, turn);
        bend.sag = std::max(bend.sag, turn * (at.point - points_[i]).norm() / 12);
      }
      points_[i] = at.point;
      tangents_[i] = tangent;
      normals_[i] = normal;
    }
    started_ = true;
    return bend;
  }

 private:
  static constexpr std::array kLevels{0.08, 0.5, 0.92};

  static double turn_from(const Vec3& a, const Vec3& b) { return angle_of(a.dot(b), a.cross(b).norm()); }

  const Chart& chart_;
  int axis_;
  double low_;
  double size_;
  bool started_ = false;
  std::array<Vec3, kLevels.size()> points_;
  std::array<Vec3, kLevels.size()> tangents_;
  std::array<Vec3, kLevels.size()> normals_;
};

/// Appends the lines that part a smooth stretch into cells that bend alike. `turns` has the steps from its
/// start to each of its `probes`.
void divide(const std::vector<double>& probes, const std::vector<double>& turns, const Spacing& spacing,
            std::vector<double>& lines) {
  const double total = turns.back();
  const int cells = !(total > kFlat) ? 1
                                     : std::max(spacing.least_cells,
                                                static_cast<int>(std::ceil(std::min(total, 1e6) - 0.05)));
  std::size_t next = 1;
  for (int i = 1; i < cells; ++i) {
    const double target = total * i / cells;
    while (turns[next] < target) ++next;
    const double share = (target - turns[next - 1]) / (turns[next] - turns[next - 1]);
    lines.push_back(std::lerp(probes[next - 1], probes[next], share));
  }
  lines.push_back(probes.back());
}

GridAxis axis_by_bending(const Chart& chart, const Domain& domain, int axis, const Spacing& spacing) {
  const std::vector<double> ends = spans_of(chart, domain, axis);
  if (axis == 1 && std::holds_alternative<ExtrudedSurface>(chart.surface())) return {ends};
  BendProbe probe(chart, domain, axis);
  GridAxis grid_axis{{ends.front()}, domain.wraps[axis]};
  std::vector<double> probes{ends.front()};
  std::vector<double> turns{0};
  double root_sags = 0;
  const int parts = ends.size() > 6 ? 2 : 4;
  for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
    // Just inside the span, so that a crease at its end shows as a jump.
    const auto inside = [&](double share) { return std::lerp(ends[i], ends[i + 1], 1e-4 + share * 0.9998); };
    if (probe.advance(inside(0)).turn > spacing.step / 4) {
      divide(probes, turns, spacing, grid_axis.lines);
      probes = {ends[i]};
      turns = {0};
    }
    for (int part = 1; part <= parts; ++part) {
      const double share = static_cast<double>(part) / parts;
      probes.push_back(std::lerp(ends[i], ends[i + 1], share));
      const Bend bend = probe.advance(inside(share));
      const double steps = std::max(bend.turn / spacing.step, std::sqrt(bend.sag / spacing.sag));
      turns.push_back(turns.back() + steps);
      root_sags += std::sqrt(bend.sag);
    }
  }
  divide(probes, turns, spacing, grid_axis.lines);
  grid_axis.sag = std::pow(root_sags / grid_axis.cells(), 2);
  return grid_axis;
}

/// Whether `run`, which ascends, spans the ruler with cells that are hardly wider than its own.
bool can_replace(const std::vector<double>& run, const GridAxis& grid_axis, double most_density) {
  const int cells = grid_axis.cells();
  if (run.size() < 3 || static_cast<double>(run.size()) > most_density * cells + 2) return false;
  if (std::abs(grid_axis.to_cells(run.back()) - grid_axis.to_cells(run.front()) - cells) > 0.25) return false;
  double before = HUGE_VAL;
  return std::ranges::none_of(run, [&](double parameter) {
    const double position = grid_axis.to_cells(parameter);
    return position - std::exchange(before, position) > 1.25;
  });
}

/// Replaces the lines of one ruler with the first run of a trim loop that suits.
void follow_trims(const Chart& chart, const Domain& domain, int axis, Grid& grid) {
  // Large arcs get finer steps, and a slender tube that left them would be badly crumpled.
  const bool revolved = std::holds_alternative<RevolvedSurface>(chart.surface());
  const double most_density = !revolved ? 1.5 : axis == 0 ? 64 : 4;
  for (const TrimLoop& trim : domain.trims) {
    const bool goes_round = trim.turns[axis] != 0;
    if (goes_round != grid[axis].wraps) continue;
    const std::size_t count = trim.nodes.size();
    const std::vector<Vec2> moves = chords_in_cells(grid, trim, chart.periods());
    std::vector<double> run;
    for (std::size_t start = 0; start < count;) {
      const double direction = moves[start][axis] > 0 ? 1 : -1;
      run.assign(1, trim.nodes[start].uv[axis]);
      std::size_t end = start;
      for (; end < count && direction * moves[end][axis] > std::max(0.05, std::abs(moves[end][1 - axis]));
           ++end)
        run.push_back(trim.after(end, chart.periods())[axis]);
      if (direction < 0) std::ranges::reverse(run);
      if ((!goes_round || run.size() == count + 1) && can_replace(run, grid[axis], most_density)) {
        grid[axis].lines = std::move(run);
        return;
      }
      start = std::max(end, start + 1);
    }
  }
}

}  // namespace

double GridAxis::to_cells(double parameter) const {
  const double period = lines.back() - lines.front();
  const double turns = wraps ? std::floor((parameter - lines.front()) / period) : 0;
  parameter -= turns * period;
  const std::size_t cell =
      count_leading(std::span(lines).subspan(1, cells() - 1), [&](double line) { return line <= parameter; });
  return turns * cells() + static_cast<double>(cell) +
         (parameter - lines[cell]) / (lines[cell + 1] - lines[cell]);
}

double GridAxis::to_parameter(double position) const {
  const double turns = wraps ? std::floor(position / cells()) : 0;
  position -= turns * cells();
  const int line = std::clamp(static_cast<int>(position), 0, cells() - 1);
  return turns * (lines.back() - lines.front()) + std::lerp(lines[line], lines[line + 1], position - line);
}

std::vector<Vec2> chords_in_cells(const Grid& grid, const TrimLoop& trim, const Vec2& periods) {
  std::vector<Vec2> moves(trim.nodes.size());
  Vec2 from = to_cells(grid, trim.nodes[0].uv);
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const Vec2 to = to_cells(grid, trim.after(i, periods));
    moves[i] = to - from;
    from = to;
  }
  return moves;
}

Grid lay_grid(const Chart& chart, const Domain& domain, const Spacing& spacing) {
  Grid grid;
  for (const int axis : {0, 1}) grid[axis] = axis_by_bending(chart, domain, axis, spacing);
  for (const int axis : {0, 1}) {
    if (grid[axis].cells() > 1) follow_trims(chart, domain, axis, grid);
  }
  return grid;
}

}  // namespace netbody::tessellation
