#include "kernel/curve/angles.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace netbody {
namespace {

/// Taylor's coefficients after the first, for the cosine and for sin(x) / x, as series in x^2. The next ones
/// are lost in rounding up to an eighth of a turn.
constexpr auto kTurnSeries = [] {
  std::array<std::array<double, 2>, 8> series{};
  double factorial = 1;
  for (int i = 0; i < 16; ++i) {
    factorial *= i + 2;
    series[i / 2][i % 2] = (i / 2 % 2 == 0 ? -1 : 1) / factorial;
  }
  return series;
}();

}  // namespace

Vec2 turn_by(double angle) {
  if (!(std::abs(angle) < 0x1p20)) return {std::cos(angle), std::sin(angle)};
  // A quarter turn in two parts. The first is so short that its multiples are exact.
  constexpr double kQuarter = 0x1.921fb544p0, kRestOfQuarter = 0x1.0b4611a626331p-34;
  // Adding this rounds to a whole number, and leaves that in the lowest bits.
  constexpr double kShift = 0x1.8p52;
  const double shifted = angle * (2 / std::numbers::pi) + kShift, quarters = shifted - kShift;
  const double rest = angle - quarters * kQuarter - quarters * kRestOfQuarter;

  // Estrin's scheme, whose products do not wait for each other.
  const double square = rest * rest, fourth = square * square;
  const auto two = [&](int i) -> Vec2 {
    return Vec2(kTurnSeries[i].data()) + square * Vec2(kTurnSeries[i + 1].data());
  };
  const Vec2 tail = two(0) + fourth * two(2) + fourth * fourth * (two(4) + fourth * two(6));
  const Vec2 first(1, rest), turn = first + square * first.cwiseProduct(tail);

  static constexpr std::array<double, 10> kAxes{1, 0, 0, 1, -1, 0, 0, -1, 1, 0};
  const double* axis = &kAxes[2 * (std::bit_cast<std::uint64_t>(shifted) % 4)];
  return turn[0] * Vec2(axis) + turn[1] * Vec2(axis + 2);
}

double angle_of(double x, double y) {
  const double wide = std::abs(x), high = std::abs(y);
  if (!(wide + high > 0 && wide + high < HUGE_VAL)) return std::atan2(y, x);
  // The angles whose tangents are 0/8 to 8/8. What the nearest leaves has a tangent of at most 1/16.
  static constexpr std::array kEighths{0.0,
                                       0.12435499454676144,
                                       0.24497866312686414,
                                       0.35877067027057225,
                                       0.4636476090008061,
                                       0.5585993153435624,
                                       0.6435011087932844,
                                       0.7188299996216245,
                                       std::numbers::pi / 4};
  const double slope = std::min(wide, high) / std::max(wide, high);
  const int eighths = (static_cast<int>(16 * slope) + 1) >> 1;
  const double nearest = eighths / 8.0, rest = (slope - nearest) / (1 + slope * nearest);
  const double square = rest * rest, fourth = square * square;
  const auto two = [&](double power) { return square * (1 / (power + 2)) - 1 / power; };
  const double from_axis =
      kEighths[eighths] + (rest + rest * square * (two(3) + fourth * (two(7) + fourth * two(11))));

  static constexpr std::array kNearestAxis{0.0, std::numbers::pi / 2, std::numbers::pi, std::numbers::pi / 2};
  static constexpr std::array kWay{1.0, -1.0, -1.0, 1.0};
  const int octant = int{high > wide} + 2 * int{x < 0};
  return std::copysign(kNearestAxis[octant] + kWay[octant] * from_axis, y);
}

}  // namespace netbody
