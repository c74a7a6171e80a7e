// The horizontal layout: segments in the plane z = 0, one after the other.
#include "kernel/alignment/layer.h"
#include "kernel/alignment/plane_segment.h"

namespace netbody::alignment {
namespace {

class Plan : public Layer {
 public:
  explicit Plan(const std::vector<CurveSegment>& sources) {
    constexpr double kEndless = 1e9;
    in_plan = true;
    for (const CurveSegment& source : sources) {
      const PlaneSegment& segment = segments_.emplace_back(source);
      const double from = starts_.emplace_back(coverage_.end());
      // After a segment of unknown length no distance is known.
      const bool known = segment.length() < kEndless;
      coverage_.add(source.id, from, from + (known ? segment.length() : kEndless), segment.source().fault);
      if (!known) break;
    }
    joints.push_back(coverage_.end());
    add_joints(coverage_.joints());
    for (const auto& [first, second] : coverage_.handovers()) {
      const Vec2 end = segments_[first].at(segments_[first].length()).position;
      add_gap(sources[second].id, starts_[second], (sources[second].origin - end).norm());
    }
  }

  Transform frame(double distance, Side side) const override {
    const std::size_t i = coverage_.find(distance, side);
    const auto [position, direction] = segments_[i].at(distance - starts_[i]);
    return frame_along(in_space(position), in_space(direction), {-direction.y(), direction.x(), 0});
  }

 private:
  std::vector<PlaneSegment> segments_;
  std::vector<double> starts_;
  Coverage coverage_;
};

}  // namespace

LayerPtr plan_layer(const std::vector<CurveSegment>& segments) { return std::make_shared<Plan>(segments); }

}  // namespace netbody::alignment
