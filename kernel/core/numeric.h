// Small helpers on indices and vectors that all of the kernel shares.
#pragma once

#include <netbody/geometry.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "kernel/core/error.h"

namespace netbody {

/// An index that names nothing.
inline constexpr std::uint32_t kNone = UINT32_MAX;

/// The high bits of a product with this make a hash that keeps neighbouring numbers apart.
inline constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

/// Spreads any difference between two hash keys over all bits.
inline std::uint64_t scrambled(std::uint64_t key) {
  key = (key ^ (key >> 32)) * kGoldenRatio;
  key = (key ^ (key >> 29)) * kGoldenRatio;
  return key ^ (key >> 32);
}

/// The position along a direction in which the corners of buildings seldom tie, for sorting equal points
/// together. Two keys never differ by more than their points' distance. No result depends on the direction.
inline double oblique_key(const Vec3& point) {
  return point.dot(Vec3(0.7548776662, 0.5698402910, 0.3247179572));
}

inline double cross(const Vec2& a, const Vec2& b) { return a.x() * b.y() - a.y() * b.x(); }

inline Vec3 in_space(const Vec2& point) { return {point.x(), point.y(), 0}; }

/// Vec3::normalized(), without the root and the divisions for a vector that needs none, as most axes do.
inline Vec3 of_unit_length(const Vec3& vector) {
  return vector.squaredNorm() == 1 ? vector : vector.normalized();
}

/// Radians, from 0 to pi.
inline double turn_between(const Vec3& a, const Vec3& b) { return std::atan2(a.cross(b).norm(), a.dot(b)); }

/// The share of the way from a to b at which that segment is nearest to `point`.
template <class Vector>
double nearest_share(const Vector& point, const Vector& a, const Vector& b) {
  return a == b ? 0 : std::clamp((b - a).dot(point - a) / (b - a).squaredNorm(), 0.0, 1.0);
}

template <class Vector>
double squared_distance(const Vector& point, const Vector& a, const Vector& b) {
  return (point - a - nearest_share(point, a, b) * (b - a)).squaredNorm();
}

/// From a point to the nearest one of a triangle, which may be degenerate.
inline double distance_to_triangle(const Vec3& point, const Vec3& a, const Vec3& b, const Vec3& c) {
  const Vec3 normal = (b - a).cross(c - a);
  const auto left_of = [&](const Vec3& from, const Vec3& to) {
    return normal.dot((to - from).cross(point - from)) > 0;
  };
  if (left_of(a, b) && left_of(b, c) && left_of(c, a)) return std::abs(normal.normalized().dot(point - a));
  return std::sqrt(std::min(
      {squared_distance(point, a, b), squared_distance(point, b, c), squared_distance(point, c, a)}));
}

inline Box inflated(const Box& box, double margin) {
  return {box.min() - Vec3::Constant(margin), box.max() + Vec3::Constant(margin)};
}

/// Whether a transform keeps lengths, but for rounding.
inline bool is_isometry(const Transform& transform) {
  return (transform.linear().transpose() * transform.linear()).isIdentity() &&
         transform.translation().allFinite();
}

/// The box around a box after a map.
inline Box mapped_box(const Box& box, const Transform& map) {
  const Vec3 centre = map * box.center(), half = map.linear().cwiseAbs() * box.sizes() / 2;
  return {centre - half, centre + half};
}

inline Box bounds_of(std::span<const Vec3> points) {
  // Written out, since Eigen's steps stay calls in a unit that is built for size.
  Box box;
  std::array<double, 3> low{}, high{};
  std::copy_n(box.min().data(), 3, low.begin());
  std::copy_n(box.max().data(), 3, high.begin());
  for (const Vec3& point : points) {
    const auto extend = [&](int axis) __attribute__((always_inline)) {
      const double value = point.data()[axis];
      low[axis] = value < low[axis] ? value : low[axis];
      high[axis] = high[axis] < value ? value : high[axis];
    };
    extend(0), extend(1), extend(2);
  }
  return {Vec3(low.data()), Vec3(high.data())};
}

/// Metres from the origin within which doubles can resolve a tolerance.
inline constexpr double kFarthestPoint = 1e10;

/// Throws GeometryError unless the point is finite, and the sizes of its coordinates sum to less than that.
inline void require_within(const Vec3& point, double farthest) {
  if (!(point.cwiseAbs().sum() < farthest)) throw GeometryError("a coordinate is not finite or is too large");
}

inline void require_in_range(const Vec3& point) { require_within(point, kFarthestPoint); }

}  // namespace netbody
