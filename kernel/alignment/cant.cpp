// Cant lifts the frame plumb and rolls it about its tangent.
#include "kernel/alignment/layer.h"
#include "kernel/alignment/plane_segment.h"

namespace netbody::alignment {
namespace {

Cant cant_at(const CantSegment& segment, double distance) {
  const double along = distance - segment.distance;
  const double first = curvature(segment.blend, segment.start);
  const double last = curvature(segment.blend, segment.start + segment.length);
  const double share = std::abs(last - first) > kRounding * std::abs(first)
                           ? (curvature(segment.blend, segment.start + along) - first) / (last - first)
                           : along / segment.length;
  return {std::lerp(segment.first.height, segment.last.height, share),
          std::lerp(segment.first.roll, segment.last.roll, share)};
}

/// Judged a metre from the middle.
double difference(const Cant& a, const Cant& b) {
  return std::abs(a.height - b.height) + std::abs(a.roll - b.roll);
}

class Canted : public Layer {
 public:
  Canted(LayerPtr base, const std::vector<CantSegment>& segments) : Layer(*base), base_(std::move(base)) {
    canted = true;
    const auto is_level = [](const CantSegment& end, const Cant& cant) {
      return end.fault.empty() && difference(cant, {}) <= kWidestCrack;
    };
    if (!segments.empty() && segments.front().distance > 0 &&
        is_level(segments.front(), segments.front().first))
      add({.id = segments.front().id, .length = segments.front().distance});
    for (const CantSegment& segment : segments) add(segment);
    if (!segments.empty() && coverage_.end() < joints.back() &&
        is_level(segments.back(), segments.back().last))
      add({.id = segments.back().id, .distance = coverage_.end(), .length = joints.back() - coverage_.end()});
    add_joints(coverage_.joints());
    for (const auto& [first, second] : coverage_.handovers()) {
      const CantSegment& next = segments_[second];
      add_gap(next.id, next.distance, difference(cant_at(segments_[first], next.distance), next.first));
    }
  }

  Transform frame(double distance, Side side) const override {
    Transform result = base_->frame(distance, side);
    const Cant cant = cant_at(segments_[coverage_.find(distance, side)], distance);
    result.translation().z() += cant.height;
    return result.rotate(Eigen::AngleAxisd(cant.roll, Vec3::UnitX()));
  }

 private:
  void add(const CantSegment& segment) {
    segments_.push_back(segment);
    coverage_.add(segment.id, segment.distance, segment.distance + segment.length, segment.fault);
  }

  LayerPtr base_;
  std::vector<CantSegment> segments_;
  Coverage coverage_;
};

}  // namespace

LayerPtr cant_layer(LayerPtr base, const std::vector<CantSegment>& segments) {
  return std::make_shared<Canted>(std::move(base), segments);
}

}  // namespace netbody::alignment
