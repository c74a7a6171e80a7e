// A curve beside another.
//
// Its length is tabled against the distance on its basis. At a kink of the basis the offset turns, and so the
// tabled curve jumps: it leaves a gap on the outside of the corner, and overshoots on the inside. So the
// curve is made of legs, from kink to kink, which go straight on or are cut short until they meet. A distance
// counts along those.
#include <algorithm>

#include "kernel/alignment/grid.h"
#include "kernel/core/sort.h"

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
    compact_sort(offsets_, {}, &LinearPosition::distance);
    const auto [first, last] = extent();
    // With no offset it is the same curve, measured anew, which starts at the same distance.
    const double start = offsets_.empty() ? first : 0;
    if (offsets_.empty()) offsets_.emplace_back();
    for (const LinearPosition& one : offsets_) stations_.push_back(one.distance);
    add_joints(stations_);
    std::erase_if(joints, [&](double joint) {
      return joint <= first + kStationSlack || joint >= last - kStationSlack;
    });
    joints.push_back(last);

    distances_ = {first};
    lengths_ = {start};
    legs_ = {{start, start, start}};
    std::vector<double> tabled_joints;
    try {
      for (const double joint : joints) {
        measure(distances_.back(), joint);
        tabled_joints.push_back(legs_.back().high = lengths_.back());
      }
    } catch (const GeometryError& error) {
      fault_ = error.what();
    }
    for (Alignment::Gap& gap : gaps) {
      const bool is_tabled = distances_.size() > 1 && gap.distance < distances_.back();
      gap.distance = is_tabled ? look_up(distances_, lengths_, gap.distance, Side::After)[0] : NAN;
    }
    std::vector<Alignment::Gap> tabled_gaps = std::exchange(gaps, {});
    for (std::size_t i = 0; i + 1 < tabled_joints.size() && mitre(tabled_joints[i]);) ++i;
    reach_ = distance_of(legs_.back().high);

    // What cannot be followed still counts, so that nothing takes the rest for the whole curve.
    const double followed =
        distances_.size() > 1 ? look_up(lengths_, distances_, legs_.back().high, Side::Before)[0] : first;
    joints = {0, reach_ + (fault_.empty() ? 0 : std::max(last - followed, 4 * kStationSlack))};
    for (double& joint : tabled_joints) joint = distance_of(joint);
    for (const Leg& leg : legs_)
      tabled_joints.insert(tabled_joints.end(), {leg.start, leg.start + leg.low - leg.from});
    add_joints(std::move(tabled_joints));
    for (const auto& [segment, distance, size] : tabled_gaps) {
      if (!std::isnan(distance)) add_gap(segment, distance_of(distance), size);
    }
    set_ends(start, HUGE_VAL);
  }

  Transform frame(double distance, Side side) const override {
    const bool is_beyond =
        !(distance >= legs_[0].start - kStationSlack && distance <= reach_ + kStationSlack);
    if (distances_.size() < 2 || is_beyond) {
      throw GeometryError("the distance " + metres(distance) +
                              " lies beyond the ends of its curve, which is " + metres(reach_) + " long" +
                              (fault_.empty() ? "" : ", since " + fault_),
                          kBadAlignment);
    }
    const double reached = distance + (side == Side::After ? kStationSlack : -kStationSlack);
    const auto next = std::ranges::upper_bound(legs_.begin() + 1, legs_.end(), reached, {}, &Leg::start);
    const Leg& leg = next[-1];
    return frame_on(leg, leg.from + distance - leg.start, side);
  }

 private:
  /// In tabled lengths, but for `start`.
  struct Leg {
    double start;  ///< The distance at which it starts,
    double from;   ///< and the length there. That is below `low` if it starts with a straight.
    double low;    ///< The kinks at its ends.
    double high = low;
  };

  /// The distance at a tabled length. What a mitre has cut off lies at its corner.
  double distance_of(double length) const {
    const auto next = std::ranges::lower_bound(legs_.begin() + 1, legs_.end(), length, {}, &Leg::low);
    const double distance = next[-1].start + std::max(0.0, length - next[-1].from);
    return next == legs_.end() ? distance : std::min(distance, next->start);
  }

  /// Starts a new leg if the curve jumps at this tabled length. False if the curve has to end there.
  bool mitre(double kink) {
    constexpr int kSteps = 4;
    const Leg before{legs_.back().start, legs_.back().from, legs_.back().low, kink};
    const Leg after{0, 0, kink, legs_.back().high};
    const double on_base = look_up(lengths_, distances_, kink, Side::Before)[0];
    const Vec3 base_gap =
        base_->frame(on_base, Side::After).translation() - base_->frame(on_base, Side::Before).translation();
    Vec2 more = Vec2::Zero();  // By how much each leg is lengthened.
    Vec3 jump = Vec3::Zero();
    for (int step = 0; step <= kSteps; ++step) {
      const Transform in = frame_on(before, kink + more[0], Side::Before),
                      out = frame_on(after, kink - more[1], Side::After);
      jump = out.translation() - in.translation() - base_gap;
      if (step == 0 && jump.norm() <= kStationSlack) return true;
      if (step == kSteps) break;
      // Where the tangents come nearest. If they are all but parallel, they share the jump alike.
      const Vec3 a = in.linear().col(0), b = out.linear().col(0);
      const double cosine = a.dot(b);
      const Vec2 along(jump.dot(a), jump.dot(b));
      const Vec2 shares = cosine > cosine_of(kRoughSine)
                              ? Vec2(Vec2::Constant(along.sum() / (2 + 2 * cosine)))
                              : Vec2((along - cosine * along.reverse()) / (1 - cosine * cosine));
      more += shares.cwiseProduct(Vec2(metric(a), metric(b)));
      if (!(cosine > -cosine_of(kRoughSine) && kink + more[0] > before.from && kink - more[1] < after.high)) {
        fault_ = "a corner of its basis is too sharp for its offset";
        legs_.back().high = std::max(before.low, before.from);
        return false;
      }
    }
    legs_.back() = before;
    legs_.push_back({before.start + kink + more[0] - before.from, kink - more[1], kink, after.high});
    add_gap(0, legs_.back().start, jump.norm());
    return true;
  }

  /// At a tabled length. Beyond the leg's kinks it goes straight on.
  Transform frame_on(const Leg& leg, double length, Side side) const {
    const double clamped = std::clamp(length, leg.low, leg.high);
    if (clamped < leg.low + kStationSlack) side = Side::After;
    if (clamped > leg.high - kStationSlack) side = Side::Before;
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
    const Vec3 beyond = (length - clamped) / std::max(kRounding, metric(tangent)) * tangent;
    return frame_along(placed(below, position).translation() + beyond, tangent, below.linear().col(1));
  }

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
  std::vector<double> stations_;   ///< The distances of the offsets.
  std::vector<double> distances_;  ///< On the basis,
  std::vector<double> lengths_;    ///< and the tabled length up to each.
  std::vector<Leg> legs_;
  double reach_ = 0;   ///< The distance up to which it can be followed,
  std::string fault_;  ///< and why that is before its end.
};

}  // namespace

LayerPtr offset_layer(LayerPtr base, std::vector<LinearPosition> offsets, bool in_plan) {
  return std::make_shared<Offset>(std::move(base), std::move(offsets), in_plan);
}

}  // namespace netbody::alignment
