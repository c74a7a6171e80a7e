// CGAL's kernel for exact constructions, and the way between its numbers and number::Rational.
#pragma once

#include "kernel/number/rational.h"

#ifdef NETBODY_WITHOUT_GMP
#include <CGAL/Simple_homogeneous.h>
#include <CGAL/boost_mp.h>
#else
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#endif

namespace netbody::number {

#ifdef NETBODY_WITHOUT_GMP

// The lazy kernel filters with intervals, and those need the rounding modes that WebAssembly lacks. Without a
// filter, integers beat rationals, which take a greatest common divisor in every operation.
using Integer =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
using ExactKernel = CGAL::Simple_homogeneous<Integer>;

inline ExactKernel::Point_3 to_kernel(const Rational& x, const Rational& y, const Rational& z) {
  const Integer weight = lcm(lcm(Integer(denominator(x)), Integer(denominator(y))), Integer(denominator(z)));
  const auto scaled = [&](const Rational& value) {
    return weight / Integer(denominator(value)) * Integer(numerator(value));
  };
  return {scaled(x), scaled(y), scaled(z), weight};
}

inline Rational from_kernel(const Integer& value) { return Rational(value); }
inline Rational from_kernel(const ExactKernel::FT& value) {
  return from_kernel(value.numerator()) / from_kernel(value.denominator());
}

#else

using ExactKernel = CGAL::Exact_predicates_exact_constructions_kernel;

/// A number that is a double is handed over as one, which lets CGAL's static filters decide.
inline ExactKernel::FT to_kernel(const Rational& value) {
  const double rounded = value.get_d();
  if (value == rounded) return {rounded};
  return {CGAL::Epeck_ft(value.get_mpq_t())};
}

inline ExactKernel::Point_3 to_kernel(const Rational& x, const Rational& y, const Rational& z) {
  return {to_kernel(x), to_kernel(y), to_kernel(z)};
}

// CGAL takes its rational type from whichever library it finds.
inline Rational from_kernel(const mpq_class& value) { return value; }
inline Rational from_kernel(const CGAL::Gmpq& value) { return Rational(value.mpq()); }
template <class Number>
auto from_kernel(const Number& value) -> decltype(Rational(value.backend().data())) {
  return Rational(value.backend().data());
}
inline Rational from_kernel(const ExactKernel::FT& value) { return from_kernel(CGAL::exact(value)); }

#endif

}  // namespace netbody::number
