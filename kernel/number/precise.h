// A number of about 106 bits that knows how far it may be from the true value. It stands between doubles,
// which cannot tell nearly equal things apart, and exact arithmetic, which takes ten times as long.
// Source: Dekker 1971, "A floating-point technique for extending the available precision".
//
// Notation
//   e is 2^-52, twice the relative error of one operation on doubles.
//
// Invariants
//   `high` is the double nearest to high + low. The true value is within `error` of that sum, but for the
//   rounding of `error` itself, for which each reader allows a factor of 2. An operation on exact numbers
//   that fit one double each is exact, so short numbers can be shown to be equal. Nothing may overflow.
#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <optional>

namespace netbody::number {

struct Precise {
  static constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

  double high = 0;
  double low = 0;
  double error = 0;

  /// Exact.
  static Precise sum(double a, double b) {
    const double total = a + b, from_b = total - a;
    return {total, (a - (total - from_b)) + (b - from_b)};
  }

  /// Exact, unless its low part could underflow.
  static Precise product(double a, double b) {
    constexpr double kTiny = 0x1p-960;
    const double whole = a * b;
    if (std::abs(whole) < kTiny) return {0, 0, a == 0 || b == 0 ? 0 : kTiny};
#ifdef __FP_FAST_FMA
    return {whole, std::fma(a, b, -whole)};
#else
    const auto upper_half = [](double value) {
      const double spread = (0x1p27 + 1) * value;
      return spread - (spread - value);
    };
    const double a1 = upper_half(a), a2 = a - a1, b1 = upper_half(b), b2 = b - b1;
    return {whole, ((a1 * b1 - whole) + a1 * b2 + a2 * b1) + a2 * b2};
#endif
  }

  /// Nothing if the error leaves it open.
  std::optional<int> sign() const {
    if (std::abs(high) > 2 * error) return high > 0 ? 1 : -1;
    return error == 0 ? std::optional(0) : std::nullopt;
  }

  /// Bounds the distance from `high` to the true value.
  double error_of_high() const { return 2 * (std::abs(low) + error); }

  /// `factor` must be a power of two.
  Precise scaled(double factor) const { return {high * factor, low * factor, error * std::abs(factor)}; }

  friend Precise operator-(const Precise& a) { return a.scaled(-1); }

  [[gnu::always_inline]] friend Precise operator+(const Precise& a, const Precise& b) {
    const double rounding = kEpsilon * (std::abs(a.low) + std::abs(b.low));
    return joined(sum(a.high, b.high), a.low + b.low, a.error + b.error + rounding);
  }

  [[gnu::always_inline]] friend Precise operator-(const Precise& a, const Precise& b) { return a + -b; }

  [[gnu::always_inline]] friend Precise operator*(const Precise& a, const Precise& b) {
    const double first = a.high * b.low, second = a.low * b.high;
    // The rounding covers those two products, their sum, and low times low, which is left out.
    const double rounding = 2 * kEpsilon * (std::abs(first) + std::abs(second));
    const double inherited = a.error * (std::abs(b.high) + b.error) + b.error * std::abs(a.high);
    return joined(product(a.high, b.high), first + second, inherited + rounding);
  }

  /// The error is infinite if `b` is not known to a few bits.
  friend Precise operator/(const Precise& a, const Precise& b) {
    if (!(std::abs(b.high) > 8 * b.error)) return {0, 0, std::numeric_limits<double>::infinity()};
    const double first = a.high / b.high;
    const Precise rest = a - b * Precise{first};
    const double second = rest.high / b.high;
    Precise quotient = sum(first, second);
    quotient.error =
        2 * (rest.error + std::abs(second) * b.error) / std::abs(b.high) + 4 * kEpsilon * std::abs(second);
    return quotient;
  }

 private:
  /// Adds a small `rest` to `main`. That rounds once, and not at all if the rest is 0.
  [[gnu::always_inline]] static Precise joined(const Precise& main, double rest, double inherited) {
    const double tail = main.low + rest;
    Precise result = sum(main.high, tail);
    result.error = inherited + main.error + std::min(kEpsilon * std::abs(tail), std::abs(rest));
    return result;
  }
};

using Precise3 = std::array<Precise, 3>;

inline Precise3 operator-(const Precise3& a, const Precise3& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

/// The coordinate of the cross product along one axis.
inline Precise cross(const Precise3& a, const Precise3& b, int axis) {
  const int x = (axis + 1) % 3, y = (axis + 2) % 3;
  return a[x] * b[y] - a[y] * b[x];
}

inline Precise3 cross(const Precise3& a, const Precise3& b) {
  return {cross(a, b, 0), cross(a, b, 1), cross(a, b, 2)};
}

inline Precise dot(const Precise3& a, const Precise3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

}  // namespace netbody::number
