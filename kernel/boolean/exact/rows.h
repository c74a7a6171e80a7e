// The exact numbers of an ExactStore, for its own sources. Their library is slow to compile.
#pragma once

#include <deque>

#include "kernel/boolean/exact/store.h"
#include "kernel/number/dyadic.h"

namespace netbody::boolean {

/// A point's homogeneous coordinates, or a plane's coefficients.
using Row = std::array<number::Dyadic, 4>;

/// The row that is orthogonal to three others: the point on three planes, or the plane through three points.
inline Row orthogonal(const Row& a, const Row& b, const Row& c) {
  using number::Dyadic;
  const auto minor = [&](int i, int j) { return a[i] * b[j] - a[j] * b[i]; };
  const Dyadic m01 = minor(0, 1), m02 = minor(0, 2), m03 = minor(0, 3);
  const Dyadic m12 = minor(1, 2), m13 = minor(1, 3), m23 = minor(2, 3);
  return {c[2] * m13 - c[1] * m23 - c[3] * m12, c[0] * m23 - c[2] * m03 + c[3] * m02,
          c[1] * m03 - c[0] * m13 - c[3] * m01, c[0] * m12 - c[1] * m02 + c[2] * m01};
}

inline number::Dyadic dot(const Row& a, const Row& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/// A deque, so that references survive its growth.
struct ExactStore::Rows {
  std::deque<Row> all;

  std::uint32_t keep(Row row) {
    all.push_back(std::move(row));
    return static_cast<std::uint32_t>(all.size() - 1);
  }
};

}  // namespace netbody::boolean
