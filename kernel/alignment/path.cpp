// An ordinary curve as an alignment.
#include "kernel/alignment/layer.h"
#include "kernel/curve/segment.h"

namespace netbody::alignment {
namespace {

/// The y axis of `frame`, after the least turn that takes its x axis to `tangent`. Where the curve turns
/// right back, that is a half turn about the y axis. Eigen's FromTwoVectors would compile a singular value
/// decomposition for that case, which takes seconds.
Vec3 left_after_corner(const Transform& frame, const Vec3& tangent) {
  const Vec3 ahead = frame.linear().col(0), left = frame.linear().col(1), axis = ahead.cross(tangent);
  const double w = 1 + ahead.dot(tangent);
  return w > kRounding ? Eigen::Quaterniond(w, axis.x(), axis.y(), axis.z()).normalized() * left : left;
}

class Path : public Layer {
 public:
  Path(const Curve& curve, bool upright) : upright_(upright) {
    std::ranges::for_each(curve, check_segment);
    const ParametricCurve measured = ParametricCurve::by_length(curve);
    double distance = 0;
    for (std::size_t i = 0; i < measured.curve.size(); distance += measured.spans[i++]) {
      if (!(measured.spans[i] > kRounding)) continue;
      const Vec3 tangent = evaluate(measured.curve[i], 0).derivative.normalized();
      Vec3 left = level_left(tangent, Vec3::UnitY());
      if (!legs_.empty()) left = left_after_corner(frame_on(legs_.back(), 1), tangent);
      legs_.push_back({measured.curve[i], measured.spans[i], left});
      starts_.push_back(distance);
    }
    joints.push_back(distance);
    add_joints(starts_);
  }

  Transform frame(double distance, Side side) const override {
    if (legs_.empty() || !(distance >= -kStationSlack && distance <= joints.back() + kStationSlack))
      throw GeometryError("the distance " + metres(distance) +
                              " lies beyond the ends of its curve, which is " + metres(joints.back()) +
                              " long",
                          kBadAlignment);
    const std::size_t i = locate(starts_, distance, side);
    return frame_on(legs_[i], (distance - starts_[i]) / legs_[i].length);
  }

 private:
  /// A straight edge or a circular arc.
  struct Leg {
    Segment segment;
    double length;
    Vec3 left;  ///< At its start, as carried there from the leg before.
  };

  Transform frame_on(const Leg& leg, double fraction) const {
    const auto* arc = std::get_if<Arc>(&leg.segment);
    const auto [point, derivative] = evaluate(leg.segment, arc ? fraction : 0);
    const Vec3 tangent = derivative.normalized();
    const Vec3 carried =
        arc ? Eigen::AngleAxisd(fraction * arc->sweep, arc->x.cross(arc->y).normalized()) * leg.left
            : leg.left;
    return frame_along(arc ? point : point + fraction * derivative, tangent,
                       upright_ ? level_left(tangent, carried) : carried);
  }

  bool upright_;
  std::vector<Leg> legs_;
  std::vector<double> starts_;
};

}  // namespace

LayerPtr path_layer(const Curve& curve, bool upright) { return std::make_shared<Path>(curve, upright); }

}  // namespace netbody::alignment
