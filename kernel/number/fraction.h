// The way from a Rational back to Dyadic numbers.
#pragma once

#include <utility>

#include "kernel/number/dyadic.h"
#include "kernel/number/rational.h"

namespace netbody::number {

/// The numerator, and the denominator, which is positive.
inline std::pair<Dyadic, Dyadic> as_fraction(const Rational& value) {
#ifdef NETBODY_WITHOUT_GMP
  return {Dyadic(numerator(value)), Dyadic(denominator(value))};
#else
  // CGAL's conversion from an integer drops the sign, and cannot take 0.
  const int sign = sgn(value);
  return {sign == 0 ? Dyadic(0) : Dyadic(sign) * Dyadic(mpz_class(abs(value.get_num()))),
          Dyadic(value.get_den())};
#endif
}

}  // namespace netbody::number
