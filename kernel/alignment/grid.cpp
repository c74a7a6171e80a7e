#include "kernel/alignment/grid.h"

namespace netbody::alignment {
namespace {

struct Divider {
  const Layer& layer;
  double from, to;
  const Spacing& spacing;
  const TriangleBudget& budget;
  std::vector<double> grid;

  /// Probes at the quarters, since the middle of an S lies on its chord.
  bool is_fine(double low, double high) const {
    const Transform first = layer.frame(low, Side::After), last = layer.frame(high, Side::Before);
    Eigen::Quaterniond before(first.linear());
    double turn = 0;
    for (const double share : {0.25, 0.5, 0.75, 1.0}) {
      const Transform here = share < 1 ? layer.frame(std::lerp(low, high, share), Side::After) : last;
      const Vec3 chord = first.translation() + share * (last.translation() - first.translation());
      const Eigen::Quaterniond rotation(here.linear());
      turn += std::exchange(before, rotation).angularDistance(rotation);
      if ((here.translation() - chord).norm() > spacing.deviation) return false;
    }
    return !(turn > spacing.turn);
  }

  void add(double low, double high) {
    // Its probes must stay clear of the joints at its ends.
    constexpr double kShortestCell = 8 * kStationSlack;
    if (high <= from || low >= to) return;
    budget.pay(WorkBudget::kProjection);
    if (high - low > kShortestCell && !is_fine(low, high)) {
      add(low, (low + high) / 2);
      return add((low + high) / 2, high);
    }
    budget.require_room(2 * grid.size());
    if (grid.empty()) grid.push_back(low);
    grid.push_back(high);
  }
};

}  // namespace

std::vector<double> grid_of(const Layer& layer, double from, double to, const Spacing& spacing,
                            const TriangleBudget& budget) {
  // These throw if an end is not on the curve.
  layer.frame(from, Side::After);
  layer.frame(to, Side::Before);
  if (!(to - from > 2 * kStationSlack)) throw GeometryError("it has no length along its curve", kNoSize);
  Divider divider{layer, from + kStationSlack, to - kStationSlack, spacing, budget};
  const std::vector<double>& joints = layer.joints;
  for (std::size_t i = locate(joints, from, Side::After); i + 1 < joints.size() && joints[i] < to; ++i) {
    if (joints[i] < divider.to) layer.frame((joints[i] + joints[i + 1]) / 2, Side::After);
    divider.add(joints[i], joints[i + 1]);
  }
  NETBODY_ASSERT(divider.grid.size() >= 2);
  return std::move(divider.grid);
}

}  // namespace netbody::alignment
