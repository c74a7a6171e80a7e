// number::Dyadic where there is no GMP, on which CGAL::Mpzf depends.
#pragma once

#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <cstdint>
#include <limits>

namespace netbody::number {

class BoostDyadic {
 public:
  BoostDyadic() = default;
  BoostDyadic(int value) : mantissa_(value) {}
  explicit BoostDyadic(const boost::multiprecision::cpp_int& value) : mantissa_(value) {}

  /// `value` must be finite.
  BoostDyadic(double value) {
    if (value == 0) return;
    constexpr int kDigits = std::numeric_limits<double>::digits;
    const auto whole = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent_), kDigits));
    const int zeros = std::countr_zero(static_cast<std::uint64_t>(whole));
    mantissa_ = whole >> zeros;
    exponent_ += zeros - kDigits;
  }

  int sign() const { return mantissa_.sign(); }
  bool is_zero() const { return mantissa_.is_zero(); }

  /// Off by less than 2^-52 of the value, unless that is out of the range of normal doubles.
  double to_double() const {
    if (is_zero()) return 0;
    const Integer size = abs(mantissa_);
    const int dropped = std::max(static_cast<int>(msb(size)) - 63, 0);
    const auto leading = static_cast<std::uint64_t>(size >> dropped);
    return sign() * std::ldexp(static_cast<double>(leading), exponent_ + dropped);
  }

  explicit operator boost::multiprecision::cpp_rational() const {
    using boost::multiprecision::cpp_int;
    const cpp_int whole(mantissa_), power = cpp_int(1) << std::abs(exponent_);
    if (exponent_ < 0) return {whole, power};
    return cpp_int(whole * power);
  }

  friend BoostDyadic operator-(BoostDyadic a) {
    a.mantissa_.backend().negate();
    return a;
  }

  friend BoostDyadic operator*(const BoostDyadic& a, const BoostDyadic& b) {
    BoostDyadic product;
    if (a.is_zero() || b.is_zero()) return product;
    multiply(product.mantissa_, a.mantissa_, b.mantissa_);
    product.exponent_ = a.exponent_ + b.exponent_;
    return product;
  }

  friend BoostDyadic operator+(BoostDyadic a, BoostDyadic b) {
    if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
    const int lowest = std::min(a.exponent_, b.exponent_);
    a.lower_to(lowest);
    b.lower_to(lowest);
    a.mantissa_ += b.mantissa_;
    return a;
  }

  friend BoostDyadic operator-(BoostDyadic a, BoostDyadic b) { return std::move(a) + -std::move(b); }

 private:
  /// Room for the determinants of ordinary coordinates without a call to the allocator.
  static constexpr unsigned kInlineBits = 384;
  using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<kInlineBits>,
                                                boost::multiprecision::et_off>;

  void lower_to(int exponent) {
    if (exponent != exponent_) mantissa_ <<= exponent_ - exponent;
    exponent_ = exponent;
  }

  Integer mantissa_;
  int exponent_ = 0;
};

}  // namespace netbody::number
