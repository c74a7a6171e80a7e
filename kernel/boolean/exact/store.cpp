#include "kernel/boolean/exact/store.h"

#include <algorithm>
#include <deque>

#include "kernel/number/dyadic.h"

namespace netbody::boolean {
namespace {

using Number = number::Dyadic;
using Row = std::array<Number, 4>;

/// Below this determinant, a point is rounded from its exact value rather than solved in doubles.
constexpr double kIllConditioned = 1e-3;
/// Planes whose coefficients agree this well differ only by rounding.
constexpr double kSamePlane = 1e-12;

/// The row that is orthogonal to three others: the point on three planes, or the plane through three points.
Row orthogonal(const Row& a, const Row& b, const Row& c) {
  const auto minor = [&](int i, int j) { return a[i] * b[j] - a[j] * b[i]; };
  const Number m01 = minor(0, 1), m02 = minor(0, 2), m03 = minor(0, 3);
  const Number m12 = minor(1, 2), m13 = minor(1, 3), m23 = minor(2, 3);
  return {c[2] * m13 - c[1] * m23 - c[3] * m12, c[0] * m23 - c[2] * m03 + c[3] * m02,
          c[1] * m03 - c[0] * m13 - c[3] * m01, c[0] * m12 - c[1] * m02 + c[2] * m01};
}

Vec3 rounded(const Row& row) { return {row[0].to_double(), row[1].to_double(), row[2].to_double()}; }

/// Nearly the same for nearly the same plane, whichever way it faces, and seldom for two others.
double key_of(const Vec3& normal, double offset) {
  return std::abs(oblique_key(normal) + 0.6180339887 * offset);
}

}  // namespace

/// A deque, so that references survive its growth.
struct ExactStore::Exact {
  std::deque<Row> rows;

  std::uint32_t keep(Row row) {
    rows.push_back(std::move(row));
    return static_cast<std::uint32_t>(rows.size() - 1);
  }
};

ExactStore::ExactStore(WorkBudget& work) : work_(work) {
  planes_.reserve(48);
  points_.reserve(96);
  sources_.reserve(96);
}

ExactStore::~ExactStore() = default;

ExactStore::Exact& ExactStore::exact() {
  if (!exact_) exact_ = std::make_unique<Exact>();
  return *exact_;
}

template <class Accept>
std::optional<PlaneId> ExactStore::find_near(const Vec3& normal, double offset, Accept accept) const {
  const double key = key_of(normal, offset);
  const double margin = kSamePlane * (1 + std::abs(offset));
  for (auto it = face_planes_.lower_bound(key - 4 * margin);
       it != face_planes_.end() && it->first <= key + 4 * margin; ++it) {
    const Plane& known = planes_[it->second];
    const double facing = known.normal.dot(normal) < 0 ? -1 : 1;
    if ((facing * known.normal - normal).cwiseAbs().maxCoeff() <= kSamePlane &&
        std::abs(facing * known.offset - offset) <= margin && accept(it->second)) {
      return it->second;
    }
  }
  return std::nullopt;
}

std::optional<PlaneId> ExactStore::find_plane(const Vec3& normal, double offset,
                                              std::span<const PointId> points) {
  return find_near(normal, offset, [&](PlaneId id) {
    return std::ranges::all_of(points, [&](PointId point) { return side(point, id) == 0; });
  });
}

PlaneId ExactStore::file(const Plane& plane) {
  const auto id = static_cast<PlaneId>(planes_.size());
  planes_.push_back(plane);
  face_planes_.emplace(key_of(plane.normal, plane.offset), id);
  return id;
}

PlaneId ExactStore::add_plane(const Vec3& normal, double offset, std::uint32_t surface) {
  if (const auto known = find_near(normal, offset, [](PlaneId) { return true; })) return *known;
  for (int axis = 0; axis < 3; ++axis) {
    if (normal.cwiseAbs() == Vec3::Unit(axis))
      return file({Vec3::Unit(axis), offset * normal[axis], axis, surface});
  }
  return file({normal, offset, -1, surface});
}

PlaneId ExactStore::through(const std::array<PointId, 3>& corners, std::uint32_t surface) {
  // Directions, as points at infinity, stand in for corners that add nothing.
  const std::array<Row, 3> directions{Row{1, 0, 0, 0}, Row{0, 1, 0, 0}, Row{0, 0, 1, 0}};
  const std::array<const Row*, 5> others{&homogeneous(corners[1]), &homogeneous(corners[2]), &directions[0],
                                         &directions[1], &directions[2]};
  Row row{0, 0, 0, 0};
  const auto degenerate = [&] { return row[0].is_zero() && row[1].is_zero() && row[2].is_zero(); };
  for (std::size_t i = 0; i < others.size() && degenerate(); ++i) {
    for (std::size_t j = i + 1; j < others.size() && degenerate(); ++j) {
      row = orthogonal(homogeneous(corners[0]), *others[i], *others[j]);
    }
  }
  const double length = rounded(row).stableNorm();
  if (!std::isnormal(length)) throw GeometryError("a face is too small to have a plane", kBooleanFailed);
  Plane plane{rounded(row) / length, -row[3].to_double() / length, -1, surface};
  if (const auto known = find_plane(plane.normal, plane.offset, corners)) return *known;
  plane.exact = exact().keep(std::move(row));
  plane.corners = corners;
  return file(plane);
}

PlaneId ExactStore::add_coordinate(int axis, double value) {
  planes_.push_back({Vec3::Unit(axis), value, axis});
  return static_cast<PlaneId>(planes_.size() - 1);
}

PointId ExactStore::add_point(Row coordinates, const Vec3& at, const Vec3& error) {
  points_.push_back({at,
                     error,
                     error.sum() + kDistanceError * at.lpNorm<1>(),
                     {kNone, kNone, kNone},
                     exact().keep(std::move(coordinates))});
  return static_cast<PointId>(points_.size() - 1);
}

// A corner's slack bounds its own error, and leaves room for the three operations here.
Box ExactStore::centroid_box(const std::array<PointId, 3>& corners) const {
  const Point &a = points_[corners[0]], &b = points_[corners[1]], &c = points_[corners[2]];
  return inflated(Box(Vec3(a.at + b.at + c.at) / 3), a.slack + b.slack + c.slack);
}

PointId ExactStore::centroid(const std::array<PointId, 3>& corners) {
  const Row &a = homogeneous(corners[0]), &b = homogeneous(corners[1]), &c = homogeneous(corners[2]);
  const Number bc = b[3] * c[3], ca = c[3] * a[3], ab = a[3] * b[3];
  const auto sum = [&](int i) { return a[i] * bc + b[i] * ca + c[i] * ab; };
  const Box around = centroid_box(corners);
  return add_point({sum(0), sum(1), sum(2), sum(3)}, around.center(), around.sizes());
}

PointId ExactStore::meet(PlaneId a, PlaneId b, PlaneId c) {
  // Priced above its time, so that the budget also bounds the memory of the points.
  spend(sizeof(Point));
  const auto id = static_cast<PointId>(points_.size());
  Point& p = points_.emplace_back(Point{Vec3::Zero(), Vec3::Zero(), 0, {a, b, c}});
  const Plane &f = planes_[a], &g = planes_[b], &h = planes_[c];
  if (f.axis < 0 || g.axis < 0 || h.axis < 0) {
    const Vec3 gh = g.normal.cross(h.normal);
    const double determinant = f.normal.dot(gh);
    if (std::abs(determinant) > kIllConditioned) {
      p.at = (f.offset * gh + g.offset * h.normal.cross(f.normal) + h.offset * f.normal.cross(g.normal)) /
             determinant;
      const double size = std::abs(f.offset) + std::abs(g.offset) + std::abs(h.offset) + p.at.lpNorm<1>();
      p.error.setConstant(64 * kEpsilon * size / std::abs(determinant));
    } else {
      const Row& row = homogeneous(id);
      p.at = rounded(row) / row[3].to_double();
      p.error = 16 * kEpsilon * p.at.cwiseAbs();
      if (!p.at.allFinite()) throw GeometryError("three faces meet in no point", kBooleanFailed);
    }
  }
  for (const Plane* fixed : {&f, &g, &h}) {
    if (fixed->axis < 0) continue;
    p.at[fixed->axis] = fixed->offset;
    p.error[fixed->axis] = 0;
  }
  p.slack = p.error.sum() + kDistanceError * p.at.lpNorm<1>();
  return id;
}

const Row& ExactStore::coefficients(PlaneId id) {
  Plane& h = planes_[id];
  if (h.exact == kNone) h.exact = exact().keep({h.normal.x(), h.normal.y(), h.normal.z(), -h.offset});
  return exact_->rows[h.exact];
}

const Row& ExactStore::homogeneous(PointId id) {
  spend(WorkBudget::kExact);
  Point& p = points_[id];
  if (p.exact == kNone && p.planes[0] == kNone) p.exact = exact().keep({p.at.x(), p.at.y(), p.at.z(), 1});
  if (p.exact == kNone) {
    Row row = orthogonal(coefficients(p.planes[0]), coefficients(p.planes[1]), coefficients(p.planes[2]));
    if (row[3].sign() < 0) {
      for (Number& entry : row) entry = -entry;
    }
    p.exact = exact().keep(std::move(row));
  }
  return exact_->rows[p.exact];
}

int ExactStore::exact_side(PointId point_id, PlaneId plane_id) {
  const Row& p = homogeneous(point_id);
  const Row& h = coefficients(plane_id);
  return (p[0] * h[0] + p[1] * h[1] + p[2] * h[2] + p[3] * h[3]).sign();
}

int ExactStore::exact_compare(PointId a, PointId b, int axis) {
  int shared = 0;
  Vec3 normals = Vec3::Zero();
  for (const PlaneId id : points_[a].planes) {
    if (id == kNone || std::ranges::count(points_[b].planes, id) == 0) continue;
    ++shared;
    normals += planes_[id].normal.cwiseAbs();
  }
  // The same point, or two on a line that runs along another axis.
  if (shared == 3 || (shared == 2 && (normals[(axis + 1) % 3] == 0 || normals[(axis + 2) % 3] == 0)))
    return 0;
  const Row& p = homogeneous(a);
  const Row& q = homogeneous(b);
  return (p[axis] * q[3] - q[axis] * p[3]).sign();
}

int ExactStore::exact_compare_slanted(PointId a, PointId b, int x, int y) {
  const Row &u = homogeneous(a), &v = homogeneous(b);
  const Number rise = u[y] * v[3] - v[y] * u[3];
  const int order = (u[x] * v[3] - v[x] * u[3] + Number(kSlant) * rise).sign();
  return order != 0 ? order : rise.sign();
}

int ExactStore::orientation(PointId a, PointId b, PointId c, PlaneId face, int axis) {
  const int x = (axis + 1) % 3;
  const int y = (axis + 2) % 3;
  const Point &p = points_[a], &q = points_[b], &r = points_[c];
  double bound = 0;
  const auto product = [&](int i, int j) {
    const double u = q.at[i] - p.at[i], u_error = q.error[i] + p.error[i];
    const double v = r.at[j] - p.at[j], v_error = r.error[j] + p.error[j];
    bound += 2 * (std::abs(u) * v_error + std::abs(v) * u_error + u_error * v_error) +
             4 * kEpsilon * std::abs(u * v);
    return u * v;
  };
  const double determinant = product(x, y) - product(y, x);
  if (std::abs(determinant) > bound || bound == 0) return sign(determinant);
  for (const PlaneId id : p.planes) {
    if (id != face && id != kNone && std::ranges::count(q.planes, id) != 0 &&
        std::ranges::count(r.planes, id) != 0)
      return 0;
  }
  const Row &u = homogeneous(a), &v = homogeneous(b), &w = homogeneous(c);
  return (u[x] * (v[y] * w[3] - v[3] * w[y]) - u[y] * (v[x] * w[3] - v[3] * w[x]) +
          u[3] * (v[x] * w[y] - v[y] * w[x]))
      .sign();
}

int ExactStore::passage(PointId p, PointId q, PointId a, PointId b, int shift, bool coplanar) {
  struct Difference {
    Vec3 value, size, most;
  };
  const auto difference = [&](PointId to, PointId from) -> Difference {
    const Vec3 value = points_[to].at - points_[from].at;
    return {value, value.cwiseAbs(), value.cwiseAbs() + points_[to].error + points_[from].error};
  };
  const auto bound = [](double size, double most) { return 2 * (most - size) + 16 * kEpsilon * most; };
  const Difference u = difference(q, p), v = difference(b, a), w = difference(a, p);
  const Vec3 normal = v.value.cross(u.value), sizes = cross_sizes(v.size, u.size),
             most = cross_sizes(v.most, u.most);
  if (!coplanar) {
    const double volume = w.value.dot(normal);
    if (std::abs(volume) > bound(w.size.dot(sizes), w.most.dot(most))) return sign(volume);
    const Row plane = orthogonal(homogeneous(p), homogeneous(q), homogeneous(a));
    const Row& last = homogeneous(b);
    const int side =
        (plane[0] * last[0] + plane[1] * last[1] + plane[2] * last[2] + plane[3] * last[3]).sign();
    if (side != 0) return -side;
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(normal[axis]) > bound(sizes[axis], most[axis])) return shift * sign(normal[axis]);
    if (most[axis] == 0) continue;
    const auto step = [&](PointId to, PointId from, int k) {
      const Row &end = homogeneous(to), &start = homogeneous(from);
      return end[k] * start[3] - start[k] * end[3];
    };
    const int x = (axis + 1) % 3, y = (axis + 2) % 3;
    const int side = (step(b, a, x) * step(q, p, y) - step(b, a, y) * step(q, p, x)).sign();
    if (side != 0) return shift * side;
  }
  return 0;
}

}  // namespace netbody::boolean
