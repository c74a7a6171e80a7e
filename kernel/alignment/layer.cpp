#include "kernel/alignment/layer.h"

#include <algorithm>

namespace netbody::alignment {

void Layer::add_joints(std::vector<double> more) {
  const double length = joints.back();
  more.insert(more.end(), joints.begin(), joints.end());
  std::erase_if(more,
                [&](double joint) { return !(joint > kStationSlack && joint < length - kStationSlack); });
  std::ranges::sort(more);
  joints.assign(1, 0);
  for (const double joint : more) {
    if (joint > joints.back() + kStationSlack) joints.push_back(joint);
  }
  if (length > 0) joints.push_back(length);
}

void Layer::add_gap(Id segment, double distance, double size) {
  if (!(size <= kWidestCrack)) gaps.push_back({segment, distance, size});
}

std::string metres(double distance) {
  const auto millimetres = static_cast<long long>(std::round(std::fmin(std::abs(distance), 1e12) * 1000));
  return (distance < 0 ? "-" : "") + std::to_string(millimetres / 1000) + "." +
         std::to_string(1000 + millimetres % 1000).substr(1) + " m";
}

std::size_t locate(std::span<const double> starts, double distance, Side side) {
  const double reached = distance + (side == Side::After ? kStationSlack : -kStationSlack);
  return std::max<std::ptrdiff_t>(std::ranges::upper_bound(starts, reached) - starts.begin(), 1) - 1;
}

Transform frame_along(const Vec3& point, const Vec3& tangent, const Vec3& left) {
  const Vec3 up = tangent.cross(left).normalized();
  Transform frame;
  frame.matrix() << tangent, up.cross(tangent), up, point;
  return frame;
}

Vec3 level_left(const Vec3& tangent, const Vec3& fallback) {
  constexpr double kPlumb = 1e-6;
  const Vec3 left = Vec3::UnitZ().cross(tangent);
  return left.norm() > kPlumb ? left.normalized() : fallback;
}

Transform placed(const Transform& frame, const LinearPosition& position) {
  Eigen::Matrix3d level = frame.linear();
  if (position.level_offset || position.level_rotation) {
    const Vec3 left = level_left(level.col(0), level.col(1));
    level = frame_along(Vec3::Zero(), left.cross(Vec3::UnitZ()).normalized(), left).linear();
  }
  const Eigen::Matrix3d own = frame.linear();
  Transform result;
  result.linear() =
      (position.level_rotation ? level : own) * position.rotation.normalized().toRotationMatrix();
  result.translation() = frame.translation() + (position.level_offset ? level : own) * position.offset;
  return result;
}

void Coverage::add(Id segment, double from, double to, std::string fault) {
  const double earliest = stretches_.empty() ? -HUGE_VAL : stretches_.back().from;
  if (!(from >= earliest - kStationSlack)) {
    if (fault.empty()) fault = "it is out of order";
    // It may stand for anything up to the next segment, unless it only marks the end.
    const bool marks_end = to == from;
    from = std::isfinite(end()) ? end() : earliest;
    to = marks_end ? from : HUGE_VAL;
  }
  from = std::max(from, earliest);
  if (!(to >= from)) to = fault.empty() ? from : HUGE_VAL;
  if (fault.empty() && to > from) {
    sound_.push_back(stretches_.size());
    starts_.push_back(from);
  }
  stretches_.push_back({segment, from, to, std::move(fault)});
}

std::size_t Coverage::find(double distance, Side side) const {
  for (const Side each : {side, side == Side::After ? Side::Before : Side::After}) {
    if (sound_.empty()) break;
    const std::size_t place = sound_[locate(starts_, distance, each)];
    if (stretches_[place].covers(distance)) return place;
  }
  fail(distance);
}

void Coverage::fail(double distance) const {
  if (stretches_.empty()) throw GeometryError("the alignment has no segments", kBadAlignment);
  auto last = std::ranges::upper_bound(stretches_, distance, {}, &Stretch::from);
  const bool before = last == stretches_.begin();
  if (!before) --last;
  // The segment of no length that ends a curve is not what falls short.
  if (last + 1 == stretches_.end() && last != stretches_.begin() && last->to == last->from) --last;
  const std::string name = "segment #" + std::to_string(last->segment);
  const std::string where = "the distance " + metres(distance) + " lies ";
  if (!last->fault.empty() && last->covers(distance))
    throw GeometryError(where + "on " + name + ", which cannot be used: " + last->fault, kBadAlignment);
  if (before)
    throw GeometryError(where + "before " + name + ", which starts at " + metres(last->from), kBadAlignment);
  throw GeometryError(where + "beyond " + name + ", which " +
                          (last->to == last->from ? "has no length and " : "") + "ends at " +
                          metres(last->to),
                      kBadAlignment);
}

std::vector<double> Coverage::joints() const {
  std::vector<double> joints = starts_;
  for (std::size_t i = 0; i < sound_.size(); ++i) {
    const double to = stretches_[sound_[i]].to;
    if (i + 1 == sound_.size() || to < starts_[i + 1]) joints.push_back(to);
  }
  return joints;
}

std::vector<std::array<std::size_t, 2>> Coverage::handovers() const {
  std::vector<std::array<std::size_t, 2>> pairs;
  for (std::size_t i = 1; i < sound_.size(); ++i) {
    if (stretches_[sound_[i - 1]].covers(starts_[i])) pairs.push_back({sound_[i - 1], sound_[i]});
  }
  return pairs;
}

}  // namespace netbody::alignment
