// An alignment is a stack of layers: a plan or a plain curve, and on it a gradient, a cant or an offset. Each
// maps a distance to a frame, by changing the frame of the layer below.
#pragma once

#include <netbody/alignment.h>

#include "kernel/core/numeric.h"
#include "kernel/core/tolerance.h"

namespace netbody {

/// Which segment counts within kStationSlack of a joint.
enum class Side { Before, After };

namespace alignment {

class Layer {
 public:
  virtual ~Layer() = default;

  /// Rigid. Throws GeometryError, naming a segment, where there is none.
  virtual Transform frame(double distance, Side side) const = 0;

  /// See Alignment::extent().
  std::array<double, 2> extent() const { return {ends_[0], std::min(ends_[1], joints.back())}; }

  /// The distances, from 0 to the length, between which the frame is smooth or missing throughout. They are
  /// more than kStationSlack apart.
  std::vector<double> joints{0};
  std::vector<Alignment::Gap> gaps;
  bool in_plan = false;  ///< Whether distance is measured there.
  bool canted = false;

 protected:
  Layer() = default;
  Layer(const Layer&) = default;

  /// Adds those of `more` that lie within the length.
  void add_joints(std::vector<double> more);
  void add_gap(Id segment, double distance, double size);
  void set_ends(double first, double last) { ends_ = {first, last}; }

 private:
  std::array<double, 2> ends_{0, HUGE_VAL};
};

using LayerPtr = std::shared_ptr<const Layer>;

LayerPtr plan_layer(const std::vector<CurveSegment>& segments);
LayerPtr path_layer(const Curve& curve, bool upright);
LayerPtr gradient_layer(LayerPtr base, const std::vector<CurveSegment>& segments);
LayerPtr cant_layer(LayerPtr base, const std::vector<CantSegment>& segments);
LayerPtr offset_layer(LayerPtr base, std::vector<LinearPosition> offsets, bool in_plan);

/// For messages: "12.345 m", in any locale.
std::string metres(double distance);

/// Of ascending `starts`, the last that `distance` has reached when seen from `side`; or else the first.
std::size_t locate(std::span<const double> starts, double distance, Side side);

/// The frame at `point` with x along the unit `tangent` and y as near to `left` as it can be.
Transform frame_along(const Vec3& point, const Vec3& tangent, const Vec3& left);

/// The level direction to the left of `tangent`, or `fallback` if that is vertical.
Vec3 level_left(const Vec3& tangent, const Vec3& fallback);

/// `position` beside the alignment's own frame there.
Transform placed(const Transform& frame, const LinearPosition& position);

/// The distances that the segments of one layer cover.
class Coverage {
 public:
  /// Call in the order of the segments. One that starts before the last, or at NaN, gets a fault.
  void add(Id segment, double from, double to, std::string fault);

  /// The place in that order of the sound segment that covers `distance`. Throws GeometryError.
  std::size_t find(double distance, Side side) const;

  /// Where the last one that was added ends.
  double end() const { return stretches_.empty() ? 0 : stretches_.back().to; }

  /// Where any starts, and where one ends that no other follows at once.
  std::vector<double> joints() const;

  /// Each pair of sound segments of which the second takes over from the first, by their places.
  std::vector<std::array<std::size_t, 2>> handovers() const;

 private:
  struct Stretch {
    Id segment;
    double from, to;
    std::string fault;

    bool covers(double distance) const {
      return distance >= from - kStationSlack && distance <= to + kStationSlack;
    }
  };

  [[noreturn]] void fail(double distance) const;

  std::vector<Stretch> stretches_;
  std::vector<std::size_t> sound_;  ///< The places of those that have a length and no fault,
  std::vector<double> starts_;      ///< and where they start.
};

}  // namespace alignment
}  // namespace netbody
