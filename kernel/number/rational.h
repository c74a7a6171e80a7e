// number::Rational is an exact quotient of integers. A Dyadic converts to it with static_cast.
#pragma once

#ifdef NETBODY_WITHOUT_GMP
#include <boost/multiprecision/cpp_int.hpp>
#else
#include <gmpxx.h>
#endif

namespace netbody::number {

#ifdef NETBODY_WITHOUT_GMP
using Rational = boost::multiprecision::cpp_rational;
inline double to_double(const Rational& value) { return value.convert_to<double>(); }
#else
using Rational = mpq_class;
inline double to_double(const Rational& value) { return value.get_d(); }
#endif

}  // namespace netbody::number
