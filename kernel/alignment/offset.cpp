// A curve beside another. Its own length is tabled against the distance on its basis.
#include <algorithm>

#include "kernel/alignment/grid.h"

namespace netbody::alignment {
namespace {

/// Linear interpolation in a table with ascending `keys`, which goes on beyond its ends. Gives the slope too.
std::array<double, 2> look_up(std::span<const double> keys, std::span<const double> values, double key,
                              Side side) {
  const std::size_t i = std::min(locate(keys, key, side), keys.size() - 2);
  const double slope = (values[i + 1] - values[i]) / (keys[i + 1] - keys[i]);
  return {values[i] + slope * (key - keys[i]), slope};
}

class Offset : public Layer {
 public:
  Offset(LayerPtr base, std::vector<LinearPosition> offsets, bool plan)
      : Layer(*base), base_(std::move(base)), offsets_(std::move(offsets)) {
    in_plan = plan;
    std::erase_if(offsets_, [](const LinearPosition& one) { return std::isnan(one.distance); });
    std::ranges::sort(offsets_, {}, &LinearPosition::distance);
    if (offsets_.empty()) offsets_.emplace_back();
    for (const LinearPosition& one : offsets_) stations_.push_back(one.distance);
    add_joints(stations_);
    const std::vector<double> on_base = std::exchange(joints, {0});
    try {
      for (std::size_t i = 1; i < on_base.size(); ++i) {
        measure(on_base[i - 1], on_base[i]);
        if (lengths_.back() > joints.back() + kStationSlack) joints.push_back(lengths_.back());
      }
    } catch (const GeometryError& error) {
      fault_ = error.what();
    }
    std::erase_if(gaps, [&](const Alignment::Gap& gap) {
      return !(gap.distance < distances_.back()) || distances_.size() < 2;
    });
    for (Alignment::Gap& gap : gaps)
      gap.distance = look_up(distances_, lengths_, gap.distance, Side::After)[0];
  }

  Transform frame(double distance, Side side) const override {
    if (joints.size() < 2 || !(distance >= -kStationSlack && distance <= joints.back() + kStationSlack)) {
      throw GeometryError("the distance " + metres(distance) +
                              " lies beyond the ends of its curve, which is " + metres(joints.back()) +
                              " long" + (fault_.empty() ? "" : ", since " + fault_),
                          kBadAlignment);
    }
    const double clamped = std::clamp(distance, 0.0, joints.back());
    const auto [on_base, rate] = look_up(lengths_, distances_, clamped, side);
    const Transform below = base_->frame(on_base, side);
    const auto [position, drift] = offset_at(on_base, side);
    // Of each metre, the drift takes its share, and the rest runs along the basis.
    const Vec3 sideways =
        placed(below, {0, drift * rate, {1, 0, 0, 0}, position.level_offset}).translation() -
        below.translation();
    const Vec3 ahead = below.linear().col(0);
    const double forward = std::sqrt(std::max(kRounding, 1 - metric(sideways) * metric(sideways))) /
                           std::max(kRounding, metric(ahead));
    const Vec3 tangent = (forward * ahead + sideways).normalized();
    return frame_along(placed(below, position).translation() + (distance - clamped) * tangent, tangent,
                       below.linear().col(1));
  }

 private:
  double metric(const Vec3& step) const { return in_plan ? step.head<2>().norm() : step.norm(); }

  /// The offset at a distance on the basis, and how fast it changes there.
  std::pair<LinearPosition, Vec3> offset_at(double distance, Side side) const {
    const std::size_t i = locate(stations_, distance, side);
    LinearPosition position = offsets_[i];
    Vec3 drift = Vec3::Zero();
    const bool before_first =
        distance + (side == Side::After ? kStationSlack : -kStationSlack) < stations_[0];
    if (!before_first && i + 1 < offsets_.size())
      drift = (offsets_[i + 1].offset - position.offset) / (stations_[i + 1] - stations_[i]);
    position.offset += drift * (distance - stations_[i]);
    position.offset.x() = drift.x() = 0;
    return {position, drift};
  }

  void measure(double from, double to) {
    // A chord over 0.002 radians is short by a part in six million.
    constexpr Spacing kSpacing{.turn = 0.002, .deviation = HUGE_VAL};
    constexpr std::size_t kMostCells = 1'000'000;
    TriangleBudget budget(kMostCells);
    budget.spend(distances_.size());
    std::vector<double> grid =
        to - from > 2 * kStationSlack ? grid_of(*base_, from, to, kSpacing, budget) : std::vector<double>{};
    std::erase_if(grid,
                  [&](double node) { return node <= from + kStationSlack || node >= to - kStationSlack; });
    grid.push_back(to);
    const auto point = [&](double distance, Side side) -> Vec3 {
      return placed(base_->frame(distance, side), offset_at(distance, side).first).translation();
    };
    for (const double node : grid) {
      const double step = metric(point(node, Side::Before) - point(distances_.back(), Side::After));
      if (!(step > 0) || !std::isfinite(step)) throw GeometryError("it does not advance there");
      lengths_.push_back(lengths_.back() + step);
      distances_.push_back(node);
    }
  }

  LayerPtr base_;
  std::vector<LinearPosition> offsets_;
  std::vector<double> stations_;      ///< The distances of the offsets.
  std::vector<double> distances_{0};  ///< On the basis,
  std::vector<double> lengths_{0};    ///< and the own length up to each.
  std::string fault_;                 ///< Why it ends before its basis does.
};

}  // namespace

LayerPtr offset_layer(LayerPtr base, std::vector<LinearPosition> offsets, bool in_plan) {
  return std::make_shared<Offset>(std::move(base), std::move(offsets), in_plan);
}

}  // namespace netbody::alignment
