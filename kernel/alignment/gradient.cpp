// The vertical layout. A segment's length is its own arc, while distance is measured in plan.
#include "kernel/alignment/layer.h"
#include "kernel/alignment/plane_segment.h"

namespace netbody::alignment {
namespace {

/// The point at a distance, by Newton's method. Nothing if the segment does not advance there.
std::optional<PlaneSegment::Point> point_over(const PlaneSegment& segment, double distance) {
  constexpr int kMostSteps = 30;
  double along = 0;
  PlaneSegment::Point point{segment.source().origin, segment.source().direction.normalized()};
  for (int i = 0; i < kMostSteps && point.direction.x() > 0; ++i) {
    const double miss = distance - point.position.x();
    if (std::abs(miss) <= kRounding * (1 + std::abs(distance) / 1000)) return point;
    along += miss / point.direction.x();
    if (!(std::abs(along) < 2 * segment.length() + 1)) break;
    point = segment.at(along);
  }
  return std::nullopt;
}

class Gradient : public Layer {
 public:
  Gradient(LayerPtr base, const std::vector<CurveSegment>& sources) : Layer(*base), base_(std::move(base)) {
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const PlaneSegment& segment = segments_.emplace_back(sources[i]);
      // Some exporters give the length in plan, so a segment reaches that far if no other takes over.
      double reach = sources[i].origin.x() + segment.length();
      // One that stops just short of the next goes on to it, across a gap like any other.
      const double gap = i + 1 < sources.size() ? sources[i + 1].origin.x() - reach : 0;
      if (gap > kStationSlack && gap <= kVolumeBound * segment.length()) {
        reach += gap;
        add_gap(sources[i + 1].id, reach, gap);
      }
      coverage_.add(sources[i].id, sources[i].origin.x(), reach, segment.source().fault);
    }
    find_ends();
    add_joints(coverage_.joints());
    for (const auto& [first, second] : coverage_.handovers()) {
      const Vec2& start = sources[second].origin;
      if (const auto end = point_over(segments_[first], start.x()))
        add_gap(sources[second].id, start.x(), std::abs(start.y() - end->position.y()));
    }
  }

  Transform frame(double distance, Side side) const override {
    const Transform below = base_->frame(distance, side);
    const PlaneSegment& segment = segments_[coverage_.find(distance, side)];
    const std::optional<PlaneSegment::Point> point = point_over(segment, distance);
    if (!point)
      throw GeometryError("segment #" + std::to_string(segment.source().id) + " does not advance",
                          kBadAlignment);
    const Vec3 left = level_left(below.linear().col(0), below.linear().col(1));
    const Vec3 tangent =
        point->direction.x() * left.cross(Vec3::UnitZ()) + point->direction.y() * Vec3::UnitZ();
    return frame_along({below.translation().x(), below.translation().y(), point->position.y()}, tangent,
                       left);
  }

 private:
  /// Narrows the extent to that of the segments. One that cannot be read may stand for any stretch.
  void find_ends() {
    auto [first, last] = extent();
    if (segments_.empty()) return;
    const PlaneSegment &front = segments_.front(), &back = segments_.back();
    if (front.source().fault.empty() && front.source().origin.x() > first + kStationSlack)
      first = front.source().origin.x();
    if (back.source().fault.empty() && coverage_.end() < last - kStationSlack)
      last = back.length() > 0 ? back.at(back.length()).position.x() : back.source().origin.x();
    if (first < last) set_ends(first, last);
  }

  LayerPtr base_;
  std::vector<PlaneSegment> segments_;
  Coverage coverage_;
};

}  // namespace

LayerPtr gradient_layer(LayerPtr base, const std::vector<CurveSegment>& segments) {
  return std::make_shared<Gradient>(std::move(base), segments);
}

}  // namespace netbody::alignment
