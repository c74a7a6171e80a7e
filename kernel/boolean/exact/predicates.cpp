// The predicates of ExactStore, where doubles have not decided them. See store.h for the bounds.
#include <algorithm>

#include "kernel/boolean/exact/rows.h"

namespace netbody::boolean {
namespace {

/// The way from one point to another, with the sizes that its coordinates have and may have.
struct Arm {
  Arm(const ExactStore::Point& to, const ExactStore::Point& from)
      : value(to.at - from.at), size(value.cwiseAbs()), most(size + to.error + from.error) {}

  Vec3 value, size, most;
};

double error_of_products(double size, double most) {
  return 2 * (most - size) + 16 * ExactStore::kEpsilon * most;
}

}  // namespace

/// Whether two points are the same for a reason that takes no arithmetic.
bool ExactStore::plainly_equal(PointId a, PointId b) const {
  const Point &p = points_[a], &q = points_[b];
  if (a == b || (p.at == q.at && p.error.isZero(0) && q.error.isZero(0))) return true;
  return p.kind == Point::Kind::Meeting &&
         std::ranges::all_of(p.parents, [&](PlaneId plane) { return plainly_on(b, plane); });
}

int ExactStore::exact_side(PointId point, PlaneId plane_id) {
  Plane& plane = planes_[plane_id];
  if (plane.derived() &&
      std::ranges::any_of(plane.corners, [&](PointId at) { return plainly_equal(point, at); }))
    return 0;
  spend(WorkBudget::kPrecise);
  if (const auto side = precise(plane).height_of(precise(point)).sign()) return *side;
  return dot(homogeneous(point), coefficients(plane)).sign();
}

int ExactStore::exact_compare(PointId a, PointId b, int axis) {
  int shared = 0;
  Vec3 normals = Vec3::Zero();
  for (const PlaneId id : points_[a].planes()) {
    if (!plainly_on(b, id)) continue;
    ++shared;
    normals += planes_[id].normal.cwiseAbs();
  }
  // The same point, or two on a line that runs along another axis.
  if (shared == 3 || (shared == 2 && (normals[(axis + 1) % 3] == 0 || normals[(axis + 2) % 3] == 0)))
    return 0;
  spend(WorkBudget::kPrecise);
  if (const auto order = (precise(a)[axis] - precise(b)[axis]).sign()) return *order;
  const Row &p = homogeneous(a), &q = homogeneous(b);
  return (p[axis] * q[3] - q[axis] * p[3]).sign();
}

int ExactStore::exact_compare_slanted(PointId a, PointId b, int x, int y) {
  spend(WorkBudget::kPrecise);
  const number::Precise3 way = precise(a) - precise(b);
  if (const int order = (way[x] + number::Precise{kSlant} * way[y]).sign().value_or(0); order != 0)
    return order;
  const Row &u = homogeneous(a), &v = homogeneous(b);
  const number::Dyadic rise = u[y] * v[3] - v[y] * u[3];
  const int order = (u[x] * v[3] - v[x] * u[3] + number::Dyadic(kSlant) * rise).sign();
  return order != 0 ? order : rise.sign();
}

int ExactStore::exact_orientation(PointId a, PointId b, PointId c, PlaneId face, int axis) {
  // On a second plane, the points are in line.
  for (const PointId point : {a, b, c}) {
    for (const PlaneId id : points_[point].planes()) {
      if (face != kNone && id != face && plainly_on(a, id) && plainly_on(b, id) && plainly_on(c, id))
        return 0;
    }
  }
  return exact_turn(a, b, a, c, axis);
}

/// The sign of (b - a) x (d - c) along the axis.
int ExactStore::exact_turn(PointId a, PointId b, PointId c, PointId d, int axis) {
  if ((plainly_equal(a, c) && plainly_equal(b, d)) || (plainly_equal(a, d) && plainly_equal(b, c))) return 0;
  spend(WorkBudget::kPrecise);
  if (const auto turn = cross(precise(b) - precise(a), precise(d) - precise(c), axis).sign()) return *turn;
  const int x = (axis + 1) % 3, y = (axis + 2) % 3;
  const Row &p = homogeneous(a), &q = homogeneous(b), &r = homogeneous(c), &s = homogeneous(d);
  if (a == c) {
    return (p[x] * (q[y] * s[3] - q[3] * s[y]) - p[y] * (q[x] * s[3] - q[3] * s[x]) +
            p[3] * (q[x] * s[y] - q[y] * s[x]))
        .sign();
  }
  const auto step = [](const Row& end, const Row& start, int k) {
    return end[k] * start[3] - start[k] * end[3];
  };
  return (step(q, p, x) * step(s, r, y) - step(q, p, y) * step(s, r, x)).sign();
}

int ExactStore::side(PointId point, const std::array<PointId, 3>& corners) {
  const auto [a, b, c] = corners;
  const Arm u(points_[b], points_[a]), v(points_[c], points_[a]), w(points_[point], points_[a]);
  const double volume = w.value.dot(u.value.cross(v.value));
  const double most = w.most.dot(cross_sizes(u.most, v.most));
  if (std::abs(volume) > error_of_products(w.size.dot(cross_sizes(u.size, v.size)), most) || most == 0)
    return sign(volume);

  const std::array<PointId, 4> all{a, b, c, point};
  for (int i = 0; i < 4; ++i) {
    if (std::any_of(all.begin(), all.begin() + i,
                    [&](PointId other) { return plainly_equal(all[i], other); }))
      return 0;
    for (const PlaneId id : points_[all[i]].planes()) {
      if (std::ranges::all_of(all, [&](PointId other) { return plainly_on(other, id); })) return 0;
    }
  }
  spend(WorkBudget::kPrecise);
  const number::Precise3 origin = precise(a);
  if (const auto side = dot(cross(precise(b) - origin, precise(c) - origin), precise(point) - origin).sign())
    return *side;
  return dot(orthogonal(homogeneous(b), homogeneous(a), homogeneous(c)), homogeneous(point)).sign();
}

int ExactStore::passage(PointId p, PointId q, PointId a, PointId b, int shift, bool coplanar) {
  if (const int found = coplanar ? 0 : side(b, {p, q, a}); found != 0) return found;
  // The move along each axis in turn adds that coordinate of (b - a) x (q - p).
  const Arm u(points_[q], points_[p]), v(points_[b], points_[a]);
  const Vec3 normal = v.value.cross(u.value), sizes = cross_sizes(v.size, u.size),
             most = cross_sizes(v.most, u.most);
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(normal[axis]) > error_of_products(sizes[axis], most[axis]))
      return shift * sign(normal[axis]);
    if (const int turn = most[axis] == 0 ? 0 : exact_turn(a, b, p, q, axis); turn != 0) return shift * turn;
  }
  return 0;
}

}  // namespace netbody::boolean
