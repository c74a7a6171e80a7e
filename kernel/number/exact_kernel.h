// CGAL's kernel for exact constructions, and the way between its numbers and number::Rational.
#pragma once

#include "kernel/number/rational.h"

#ifdef NETBODY_WITHOUT_GMP
#include <CGAL/Simple_cartesian.h>
#include <CGAL/boost_mp.h>
#else
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#endif

namespace netbody::number {

#ifdef NETBODY_WITHOUT_GMP

// The lazy kernel filters with intervals, and those need the rounding modes that WebAssembly lacks.
using ExactKernel = CGAL::Simple_cartesian<Rational>;

inline const Rational& to_kernel(const Rational& value) { return value; }
inline const Rational& from_kernel(const Rational& value) { return value; }

#else

using ExactKernel = CGAL::Exact_predicates_exact_constructions_kernel;

/// A number that is a double is handed over as one, which lets CGAL's static filters decide.
inline ExactKernel::FT to_kernel(const Rational& value) {
  const double rounded = value.get_d();
  if (value == rounded) return {rounded};
  return {CGAL::Epeck_ft(value.get_mpq_t())};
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
