#include "kernel/resolve/brep_content.h"

#include <algorithm>
#include <bit>
#include <string_view>
#include <tuple>

#include "kernel/core/numeric.h"
#include "kernel/core/tolerance.h"

namespace netbody::resolution {
namespace {

double steps_per_metre(double tolerance) { return std::round(1 / rounding_within(tolerance)); }

template <class Number>
std::string_view bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), sizeof(Number) * numbers.size()};
}

/// Decimal steps leave a round size as it is. Adding 0 turns -0 into +0.
[[gnu::always_inline]] inline Vec3 in_whole_steps(const Vec3& vector, double per_unit) {
  return (vector * per_unit).array().rint() + 0.0;
}

/// The 24 ways to turn a cube into itself.
std::vector<BrepFrame> quarter_turns(const Vec3& origin) {
  std::vector<BrepFrame> frames;
  frames.reserve(24);
  for (int x = 0; x < 3; ++x) {
    for (const int step : {1, 2}) {
      const int y = (x + step) % 3;
      for (const double first : {1.0, -1.0}) {
        for (const double second : {1.0, -1.0})
          frames.push_back(
              {origin, {x, y, 3 - x - y}, {first, second, (step == 1 ? 1 : -1) * first * second}});
      }
    }
  }
  return frames;
}

/// Goes through all numbers of a B-rep, which may be const. `Take` gets each real number and each vector, its
/// value in whole steps, and how many steps make a unit. It likewise gets a copy of each whole number.
template <class Take>
class BrepNumbers {
 public:
  BrepNumbers(const BrepFrame& frame, double tolerance, const Take& take)
      : frame_(frame), per_metre_(steps_per_metre(tolerance)), take_(take) {}

  void visit_brep(auto& brep) const {
    points(brep.vertices);
    whole(brep.edges.size());
    for (auto& edge : brep.edges) whole(edge.start), whole(edge.end), curve(edge.curve);
    whole(brep.first_void_face);
    for (auto& face : brep.faces) {
      one_of(face.surface);
      whole(4 * face.loops.size() + 2 * face.same_sense + face.has_outer_loop);
      for (const AdvancedBrep::Loop& loop : face.loops) {
        whole(loop.size());
        for (const AdvancedBrep::OrientedEdge& use : loop) whole(2.0 * use.edge + use.forward);
      }
    }
  }

 private:
  /// Angles, directions and parameters are rounded well within what kRounding lets pass.
  static constexpr double kPerUnit = 10 / kRounding;

  void whole(double number) const { take_(number, number, 1); }
  void ratio(auto& number) const { take_(number, std::rint(number * kPerUnit) + 0.0, kPerUnit); }

  void vector(auto& coordinates, const Vec3& from, double per_unit) const {
    take_(coordinates, in_whole_steps(frame_.turned(coordinates - from), per_unit), per_unit);
  }
  void point(auto& coordinates) const { vector(coordinates, frame_.origin, per_metre_); }
  void direction(auto& coordinates) const { vector(coordinates, Vec3::Zero(), kPerUnit); }

  void points(auto& list) const {
    whole(list.size());
    for (auto& one : list) point(one);
  }

  void ratios(auto& list) const {
    whole(list.size());
    for (auto& one : list) ratio(one);
  }

  void curve(auto& segments) const {
    whole(segments.size());
    for (auto& segment : segments) one_of(segment);
  }

  void one_of(auto& variant) const {
    whole(variant.index());
    std::visit([this](auto& geometry) { this->visit_geometry(geometry); }, variant);
  }

  /// A plane's position is left out, since a flat face is meshed from its loops alone.
  template <class Geometry>
  void visit_geometry(Geometry& g) const {
    using Kind = std::remove_const_t<Geometry>;
    if constexpr (std::is_same_v<Kind, Polyline>) {
      points(g.points);
    } else if constexpr (std::is_same_v<Kind, Arc>) {
      point(g.centre), direction(g.x), direction(g.y), ratio(g.start), ratio(g.sweep);
    } else if constexpr (std::is_same_v<Kind, Spline>) {
      whole(g.degree), points(g.points), ratios(g.weights), ratios(g.knots), ratio(g.from), ratio(g.to);
    } else if constexpr (std::is_same_v<Kind, ExtrudedSurface>) {
      curve(g.curve), direction(g.direction);
    } else if constexpr (std::is_same_v<Kind, RevolvedSurface>) {
      curve(g.curve), point(g.origin), direction(g.axis);
    } else if constexpr (std::is_same_v<Kind, SplineSurface>) {
      whole(g.u_degree), whole(g.v_degree), ratios(g.u_knots), ratios(g.v_knots), points(g.points),
          ratios(g.weights);
    } else {
      static_assert(std::is_same_v<Kind, PlaneSurface>);
    }
  }

  const BrepFrame& frame_;
  double per_metre_;
  const Take& take_;
};

}  // namespace

// Equal numbers have equal bytes here, since none is -0.
std::strong_ordering BrepContent::operator<=>(const BrepContent& other) const {
  return std::tuple(hash, bytes_of(numbers), bytes_of(indices)) <=>
         std::tuple(other.hash, bytes_of(other.numbers), bytes_of(other.indices));
}

Transform BrepFrame::placement() const {
  Transform map;
  map.linear().setZero();
  for (int axis = 0; axis < 3; ++axis) map.linear()(axes[axis], axis) = senses[axis];
  map.translation() = origin;
  return map;
}

// The one in which the vertices come last in a dictionary's order. Those of a rod lie in line, so its arcs
// decide the rest. A tie costs only the chance to share.
BrepFrame standard_frame(const AdvancedBrep& brep, double tolerance) {
  std::vector<BrepFrame> frames = quarter_turns(brep.vertices.at(0));
  const double steps = steps_per_metre(tolerance);
  const auto keep_greatest = [&](const Vec3& vector) {
    const Vec3 rounded = (steps * vector).array().rint();
    if (frames.size() == 1 || !rounded.allFinite() || rounded.isZero(0)) return;
    const auto key = [&](const BrepFrame& frame) {
      const Vec3 turned = frame.turned(rounded);
      return std::array{turned[0], turned[1], turned[2]};
    };
    const auto greatest = key(std::ranges::max(frames, {}, key));
    std::erase_if(frames, [&](const BrepFrame& frame) { return key(frame) != greatest; });
  };
  for (std::size_t i = 1; i < brep.vertices.size() && frames.size() > 1; ++i)
    keep_greatest(brep.vertices[i] - brep.vertices[0]);
  for (std::size_t i = 0; i < brep.edges.size() && frames.size() > 1; ++i) {
    for (const Segment& segment : brep.edges[i].curve) {
      if (const auto* arc = std::get_if<Arc>(&segment)) keep_greatest(arc->x), keep_greatest(arc->y);
    }
  }
  return frames.front();
}

std::optional<BrepContent> content_of(const AdvancedBrep& brep, const BrepFrame& frame, double tolerance) {
  // Counting them first takes hardly any time, and spares each number the test for room.
  std::size_t count = 0;
  const auto add_up = [&]<class Steps>(const Steps& /*given*/, const Steps& /*steps*/, double /*per_unit*/) {
    count += std::is_same_v<Steps, Vec3> ? 3 : 1;
  };
  BrepNumbers(frame, tolerance, add_up).visit_brep(brep);
  BrepContent content{.numbers = std::vector<double>(count)};
  double* next = content.numbers.data();
  const auto take = [&]<class Steps>(const Steps& /*given*/, const Steps& steps, double /*per_unit*/) {
    if constexpr (std::is_same_v<Steps, Vec3>) {
      next = std::copy_n(steps.data(), 3, next);
    } else {
      *next++ = steps;
    }
  };
  BrepNumbers(frame, tolerance, take).visit_brep(brep);
  // B-reps that differ nearly always differ in that sum, so it serves as their hash.
  const double sum =
      Eigen::Map<const Eigen::ArrayXd>(content.numbers.data(), std::ssize(content.numbers)).abs().sum();
  content.hash = std::bit_cast<std::uint64_t>(sum);
  return std::isfinite(sum) ? std::optional(std::move(content)) : std::nullopt;
}

AdvancedBrep rounded_form(AdvancedBrep brep, const BrepFrame& frame, double tolerance) {
  const auto take = [](auto& given, const auto& steps, double per_unit) { given = steps / per_unit; };
  BrepNumbers(frame, tolerance, take).visit_brep(brep);
  return brep;
}

std::optional<BrepContent> content_of(const Faceted& brep, double tolerance) {
  const double per_metre = steps_per_metre(tolerance);
  const Vec3 origin = brep.points.at(0);
  BrepContent content{.numbers = std::vector<double>(3 * brep.points.size())};
  double* next = content.numbers.data();
  double sum = 0;
  for (const Vec3& point : brep.points) {
    const Vec3 steps = in_whole_steps(point - origin, per_metre);
    next = std::copy_n(steps.data(), 3, next);
    sum += steps.lpNorm<1>();
  }
  if (!(sum < per_metre * kFarthestPoint / 2)) return std::nullopt;
  // B-reps that differ nearly always differ in that sum, so it serves as their hash.
  content.hash = std::bit_cast<std::uint64_t>(sum);
  content.indices.reserve(4 + brep.corners.size() + brep.loop_ends.size() + brep.face_ends.size());
  for (const std::vector<std::uint32_t>* list : {&brep.corners, &brep.loop_ends, &brep.face_ends}) {
    content.indices.push_back(list->size());
    content.indices.insert(content.indices.end(), list->begin(), list->end());
  }
  content.indices.push_back(brep.first_void_face);
  return content;
}

Faceted rounded_form(const Faceted& brep, double tolerance) {
  const double per_metre = steps_per_metre(tolerance);
  Faceted rounded{brep.points, brep.corners, brep.loop_ends, brep.face_ends, brep.first_void_face};
  for (Vec3& point : rounded.points) point = in_whole_steps(point - brep.points[0], per_metre) / per_metre;
  return rounded;
}

}  // namespace netbody::resolution
