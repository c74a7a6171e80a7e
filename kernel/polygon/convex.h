// Small convex polygons in space, such as what a few planes leave of a triangle.
#pragma once

#include <boost/container/small_vector.hpp>

#include "kernel/core/numeric.h"

namespace netbody::polygon {

/// A triangle less five half-spaces has at most eight corners.
using Convex = boost::container::small_vector<Vec3, 8>;

/// The part where `height`, an affine function of a point, is not negative.
Convex part_above(const Convex& polygon, const auto& height) {
  Convex kept;
  if (polygon.empty()) return kept;
  const double first = height(polygon[0]);
  double here = first;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const bool last = i + 1 == polygon.size();
    const Vec3 &p = polygon[i], &q = polygon[last ? 0 : i + 1];
    const double there = last ? first : height(q);
    if (here >= 0) kept.push_back(p);
    if ((here >= 0) != (there >= 0)) kept.emplace_back(p + (q - p) * (here / (here - there)));
    here = there;
  }
  return kept;
}

}  // namespace netbody::polygon
