#include "kernel/curve/spline.h"

#include "kernel/core/numeric.h"
#include "kernel/core/sort.h"

#include <algorithm>

namespace netbody {
namespace {

/// Calls `function` with the degree. Nearly all splines are cubic, and a constant lets their loops unroll.
auto with_degree(int degree, const auto& function) {
  return degree == 3 ? function(std::integral_constant<int, 3>()) : function(degree);
}

/// The Cox-de Boor recurrence, raising the degree by one in each round.
[[gnu::always_inline]] inline Basis basis_of_degree(auto degree, std::span<const double> knots, double t) {
  const double low = knots[degree], high = knots[knots.size() - degree - 1];
  t = t > low ? std::min(t, high) : low;  // Unlike std::clamp, this holds a NaN too.
  const std::span inner = knots.subspan(degree + 1, knots.size() - 2 * degree - 2);
  Basis basis;
  basis.first = count_leading(inner, [&](double knot) { return knot <= t; });
  // The end of the range belongs to the last span that has a length.
  while (knots[degree + basis.first] == high) --basis.first;

  const double* above = inner.data() + basis.first;
  basis.values[0] = 1;
  for (int round = 1; round <= degree; ++round) {
    double carried = 0;
    double previous_share = 0;
    for (int i = 0; i < round; ++i) {
      const double left = above[i - round];
      const double right = above[i];
      const double share = basis.values[i] / (right - left);
      basis.values[i] = carried + (right - t) * share;
      basis.slopes[i] = round * (previous_share - share);
      carried = (t - left) * share;
      previous_share = share;
    }
    basis.values[round] = carried;
    basis.slopes[round] = round * previous_share;
  }
  return basis;
}

/// The weighted sum of control points, taken from the first of them so that far coordinates keep their
/// detail.
struct Blend {
  Vec3 offset = Vec3::Zero();
  double weight = 0;
};

[[gnu::always_inline]] inline Blend blend(auto degree, const Spline& spline, std::size_t first,
                                          std::span<const double> factors) {
  Blend sum;
  for (int i = 0; i <= degree; ++i) {
    const double factor = factors[i] * (spline.weights.empty() ? 1 : spline.weights[first + i]);
    if (i > 0) sum.offset += factor * (spline.points[first + i] - spline.points[first]);
    sum.weight += factor;
  }
  return sum;
}

}  // namespace

std::size_t check_knots(int degree, std::span<const double> knots) {
  if (degree < 1 || degree > kMaxSplineDegree) throw GeometryError("a spline's degree is out of range");
  const std::size_t order = degree + 1;
  if (knots.size() < 2 * order) throw GeometryError("a spline has too few knots");
  const std::size_t count = knots.size() - order;
  if (!std::ranges::all_of(knots, [](double knot) { return std::abs(knot) < 1e100; }) ||
      !std::ranges::is_sorted(knots) || !(knots[degree] < knots[count])) {
    throw GeometryError("a spline's knots do not ascend");
  }
  return count;
}

void check_control_points(std::span<const Vec3> points, std::span<const double> weights) {
  for (const Vec3& point : points) require_in_range(point);
  if (!weights.empty() && weights.size() != points.size()) {
    throw GeometryError("a spline's weights do not match its points");
  }
  if (!std::ranges::all_of(weights, [](double weight) { return weight > 1e-100 && weight < 1e100; })) {
    throw GeometryError("a spline's weight is not positive");
  }
}

void check_spline(const Spline& spline) {
  if (check_knots(spline.degree, spline.knots) != spline.points.size()) {
    throw GeometryError("a spline's knots do not match its points");
  }
  check_control_points(spline.points, spline.weights);
  if (!std::isfinite(spline.from) || !std::isfinite(spline.to)) {
    throw GeometryError("a spline's range is not finite");
  }
}

Basis basis_at(int degree, std::span<const double> knots, double t) {
  return with_degree(degree, [&](auto known) { return basis_of_degree(known, knots, t); });
}

Vec3 point_at(const Spline& spline, double t) {
  return with_degree(spline.degree, [&](auto degree) -> Vec3 {
    const Basis basis = basis_of_degree(degree, spline.knots, t);
    const Blend sum = blend(degree, spline, basis.first, basis.values);
    return spline.points[basis.first] + sum.offset / sum.weight;
  });
}

CurvePoint jet_at(const Spline& spline, double t) {
  const Basis basis = basis_at(spline.degree, spline.knots, t);
  return with_degree(spline.degree, [&](auto degree) -> CurvePoint {
    const Blend sum = blend(degree, spline, basis.first, basis.values);
    const Blend slope = blend(degree, spline, basis.first, basis.slopes);
    return {spline.points[basis.first] + sum.offset / sum.weight,
            (slope.offset - sum.offset * (slope.weight / sum.weight)) / sum.weight};
  });
}

}  // namespace netbody
