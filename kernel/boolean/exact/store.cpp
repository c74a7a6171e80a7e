// Making planes and points, in each of the three precisions. The predicates are in predicates.cpp.
#include "kernel/boolean/exact/store.h"

#include <algorithm>

#include "kernel/boolean/exact/rows.h"

namespace netbody::boolean {
namespace {

using number::Precise;
using number::Precise3;

/// Below this determinant, doubles would lose too many digits of the point on three planes.
constexpr double kIllConditioned = 1e-3;

Precise precise_of(const number::Dyadic& value) {
  const double high = value.to_double();
  if (!std::isfinite(high)) throw GeometryError("a face is too large to have a plane", kBooleanFailed);
  const double low = (value - number::Dyadic(high)).to_double();
  Precise result = Precise::sum(high, low);
  result.error = 2 * Precise::kEpsilon * std::abs(low);
  return result;
}

Vec3 highs(const Precise3& vector) { return {vector[0].high, vector[1].high, vector[2].high}; }

bool is_accurate(const Precise& value) {
  return value.error <= PrecisePlane::kAccuracy * std::abs(value.high);
}

/// Whether the point is known to the last places of its largest coordinate.
bool is_accurate(const Precise3& point) {
  return point[0].error + point[1].error + point[2].error <= Precise::kEpsilon * highs(point).lpNorm<1>();
}

}  // namespace

ExactStore::ExactStore(WorkBudget& work) : work_(work) {
  planes_.reserve(48);
  points_.reserve(96);
  sources_.reserve(96);
}

ExactStore::~ExactStore() = default;

ExactStore::Rows& ExactStore::rows() {
  if (!rows_) rows_ = std::make_unique<Rows>();
  return *rows_;
}

// Planes.

/// `points` must lie on what is found, which is the very same plane if they are the corners of `plane`.
std::optional<PlaneId> ExactStore::find(Plane& plane, std::span<const PointId> points) {
  const double margin = PlaneIndex::kSamePlane * (1 + std::abs(plane.offset));
  const auto accept = [&](PlaneId id) {
    spend(1);
    const Plane& known = planes_[id];
    const double facing = known.normal.dot(plane.normal) < 0 ? -1 : 1;
    return (facing * known.normal - plane.normal).cwiseAbs().maxCoeff() <= PlaneIndex::kSamePlane &&
           std::abs(facing * known.offset - plane.offset) <= margin &&
           std::ranges::all_of(points, [&](PointId point) { return side(point, id) == 0; });
  };
  return index_.find(plane.normal, plane.offset, [&] { return precise(plane); }, plane.derived(), accept);
}

std::optional<PlaneId> ExactStore::find_plane(const Vec3& normal, double offset,
                                              std::span<const PointId> points) {
  Plane plane{normal, offset};
  return find(plane, points);
}

PlaneId ExactStore::file(const Plane& plane) {
  const auto id = static_cast<PlaneId>(planes_.size());
  planes_.push_back(plane);
  index_.add(id, plane.normal, plane.offset, [&] { return precise(planes_[id]); });
  return id;
}

PlaneId ExactStore::add_plane(const Vec3& normal, double offset, std::uint32_t surface) {
  if (const auto known = find_plane(normal, offset, {})) return *known;
  for (int axis = 0; axis < 3; ++axis) {
    if (normal.cwiseAbs() == Vec3::Unit(axis))
      return file({Vec3::Unit(axis), offset * normal[axis], axis, surface});
  }
  return file({normal, offset, -1, surface});
}

PlaneId ExactStore::through(const std::array<PointId, 3>& corners, std::uint32_t surface) {
  spend(WorkBudget::kTriangle);
  Plane plane{.surface = surface, .corners = corners};
  const Point &a = points_[corners[0]], &b = points_[corners[1]], &c = points_[corners[2]];
  for (int axis = 0; axis < 3; ++axis) {
    if (a.at[axis] != b.at[axis] || a.at[axis] != c.at[axis]) continue;
    if (a.error[axis] + b.error[axis] + c.error[axis] == 0) plane.axis = axis;
  }
  if (plane.axis >= 0) {
    plane.normal = Vec3::Unit(plane.axis);
    plane.offset = a.at[plane.axis];
  } else {
    const PrecisePlane fine = precise(plane);
    const double length = highs(fine.normal).norm();
    plane.normal = highs(fine.normal) / length;
    plane.offset = fine.offset.high / length;
  }
  return adopt(plane);
}

PlaneId ExactStore::adopt(Plane plane) {
  NETBODY_ASSERT(plane.derived());
  const std::optional<PlaneId> known = find(plane, plane.corners);
  if (!known) return file(plane);
  if (planes_[*known].surface == kNone) planes_[*known].surface = plane.surface;
  return *known;
}

PlaneId ExactStore::add_coordinate(int axis, double value) {
  planes_.push_back({Vec3::Unit(axis), value, axis});
  return static_cast<PlaneId>(planes_.size() - 1);
}

/// In the sense of the exact coefficients. Nothing if too many digits cancel.
std::optional<PrecisePlane> ExactStore::precisely_through(const std::array<PointId, 3>& corners) {
  const std::array<Precise3, 3> at{precise(corners[0]), precise(corners[1]), precise(corners[2])};
  // A coefficient that is 0 shows as that only if the triangle's side along the axis is one of the two used.
  for (int k = 0; k < 3; ++k) {
    const Precise3 normal = cross(at[(k + 1) % 3] - at[k], at[(k + 2) % 3] - at[k]);
    if (highs(normal).isZero(0) || !is_accurate(normal[0]) || !is_accurate(normal[1]) ||
        !is_accurate(normal[2]))
      continue;
    if (const Precise offset = dot(normal, at[k]); is_accurate(offset)) return PrecisePlane{normal, offset};
  }
  return std::nullopt;
}

PrecisePlane ExactStore::precise(Plane& plane) {
  if (!plane.rounded())
    return {{{{plane.normal.x()}, {plane.normal.y()}, {plane.normal.z()}}}, {plane.offset}};
  if (plane.precise != kNone) return precise_planes_[plane.precise];
  std::optional<PrecisePlane> fine = precisely_through(plane.corners);
  if (!fine) {
    const Row& row = coefficients(plane);
    fine = {{precise_of(row[0]), precise_of(row[1]), precise_of(row[2])}, -precise_of(row[3])};
  }
  // A normal of about unit length keeps the products of several planes within the range of doubles.
  const double size = highs(fine->normal).lpNorm<1>();
  if (!std::isnormal(size)) throw GeometryError("a face is too small to have a plane", kBooleanFailed);
  constexpr std::uint64_t kExponent = 0x7FFULL << 52U;
  const double scale = 1 / std::bit_cast<double>(std::bit_cast<std::uint64_t>(size) & kExponent);
  for (Precise& coefficient : fine->normal) coefficient = coefficient.scaled(scale);
  fine->offset = fine->offset.scaled(scale);
  plane.precise = static_cast<std::uint32_t>(precise_planes_.size());
  return precise_planes_.emplace_back(*fine);
}

/// Its product with a point's row has the sign of side().
const Row& ExactStore::coefficients(Plane& plane) {
  if (plane.exact != kNone) return rows_->all[plane.exact];
  Row row{0, 0, 0, 0};
  if (!plane.rounded()) row = {plane.normal.x(), plane.normal.y(), plane.normal.z(), -plane.offset};
  const auto degenerate = [&] { return row[0].is_zero() && row[1].is_zero() && row[2].is_zero(); };
  // Directions, as points at infinity, stand in for corners that add nothing.
  Row first_direction, second_direction;
  const auto other = [&](int i, Row& direction) -> const Row& {
    return i < 2 ? homogeneous(plane.corners[i + 1]) : direction = {int{i == 2}, int{i == 3}, int{i == 4}, 0};
  };
  for (int i = 0; i < 5 && degenerate(); ++i) {
    for (int j = i + 1; j < 5 && degenerate(); ++j)
      row = orthogonal(other(i, first_direction), homogeneous(plane.corners[0]), other(j, second_direction));
  }
  plane.exact = rows().keep(std::move(row));
  return rows_->all[plane.exact];
}

// Points.

PointId ExactStore::add_point(Row coordinates, const Vec3& at, const Vec3& error) {
  points_[add_point(at)].exact = rows().keep(std::move(coordinates));
  points_.back().set_error(error);
  points_.back().kind = Point::Kind::Given;
  return static_cast<PointId>(points_.size() - 1);
}

// A corner's slack bounds its own error, and leaves room for the three operations here.
Box ExactStore::centroid_box(const std::array<PointId, 3>& corners) const {
  const Point &a = points_[corners[0]], &b = points_[corners[1]], &c = points_[corners[2]];
  return inflated(Box(Vec3(a.at + b.at + c.at) / 3), a.slack + b.slack + c.slack);
}

PointId ExactStore::centroid(const std::array<PointId, 3>& corners) {
  const Box around = centroid_box(corners);
  const PointId id = add_point(around.center());
  points_[id].set_error(around.sizes());
  points_[id].kind = Point::Kind::Centroid;
  points_[id].parents = corners;
  return id;
}

PointId ExactStore::meet(PlaneId a, PlaneId b, PlaneId c) {
  // Priced above its time, so that the budget also bounds the memory of the points.
  spend(sizeof(Point));
  const PointId id = add_point(Vec3::Zero());
  Point& p = points_[id];
  p.kind = Point::Kind::Meeting;
  p.parents = {a, b, c};
  const Plane &f = planes_[a], &g = planes_[b], &h = planes_[c];
  if (f.axis < 0 || g.axis < 0 || h.axis < 0) {
    const Vec3 gh = g.normal.cross(h.normal);
    const double determinant = f.normal.dot(gh);
    // Planes through the corners of a mesh come in crowds that are nearly the same, which needs sharp points.
    if (std::abs(determinant) > kIllConditioned && !f.rounded() && !g.rounded() && !h.rounded()) {
      p.at = (f.offset * gh + g.offset * h.normal.cross(f.normal) + h.offset * f.normal.cross(g.normal)) /
             determinant;
      const double size = std::abs(f.offset) + std::abs(g.offset) + std::abs(h.offset) + p.at.lpNorm<1>();
      p.error.setConstant(64 * kEpsilon * size / std::abs(determinant));
    } else {
      const Precise3 fine = precise(id);
      p.at = highs(fine);
      p.error = {fine[0].error_of_high(), fine[1].error_of_high(), fine[2].error_of_high()};
      if (!(p.at + p.error).allFinite()) throw GeometryError("three faces meet in no point", kBooleanFailed);
    }
  }
  for (const Plane* fixed : {&f, &g, &h}) {
    if (fixed->axis < 0) continue;
    p.at[fixed->axis] = fixed->offset;
    p.error[fixed->axis] = 0;
  }
  p.set_error(p.error);
  return id;
}

void ExactStore::adopt(PointId id, const std::array<PlaneId, 3>& planes, const Vec3& error) {
  points_[id].kind = Point::Kind::Meeting;
  points_[id].parents = planes;
  points_[id].set_error(error);
}

/// Where two of the planes were made through the same two plain points, the meeting lies on the line through
/// those. Found that way, it loses nothing if the two planes are nearly the same, and has shorter numbers.
std::optional<ExactStore::Piercing> ExactStore::piercing_of(const Point& meeting) const {
  for (int k = 0; k < 3; ++k) {
    const Plane &first = planes_[meeting.parents[k]], &second = planes_[meeting.parents[(k + 1) % 3]];
    if (!first.derived()) continue;
    const auto is_shared = [&](PointId corner) {
      return (corner == second.corners[0] || corner == second.corners[1] || corner == second.corners[2]) &&
             points_[corner].kind == Point::Kind::Plain;
    };
    for (int i = 0; i < 3; ++i) {
      const PointId from = first.corners[i], to = first.corners[(i + 1) % 3];
      if (is_shared(from) && is_shared(to) && points_[from].at != points_[to].at)
        return Piercing{from, to, meeting.parents[(k + 2) % 3]};
    }
  }
  return std::nullopt;
}

Precise3 ExactStore::precise_meeting(const Point& meeting) {
  if (const std::optional<Piercing> piercing = piercing_of(meeting)) {
    const PrecisePlane plane = precise(planes_[piercing->plane]);
    const Precise3 from = precise(piercing->from), back = from - precise(piercing->to);
    const Precise share = plane.height_of(from) / dot(plane.normal, back);
    return from - Precise3{share * back[0], share * back[1], share * back[2]};
  }
  const auto [a, b, c] = meeting.parents;
  const PrecisePlane f = precise(planes_[a]), g = precise(planes_[b]), h = precise(planes_[c]);
  const Precise3 gh = cross(g.normal, h.normal), hf = cross(h.normal, f.normal),
                 fg = cross(f.normal, g.normal);
  const Precise determinant = dot(f.normal, gh);
  const auto along = [&](int k) {
    return (f.offset * gh[k] + g.offset * hf[k] + h.offset * fg[k]) / determinant;
  };
  return {along(0), along(1), along(2)};
}

Precise3 ExactStore::precise_implicit(PointId id) {
  if (points_[id].precise != kNone) return precise_points_[points_[id].precise];
  spend(WorkBudget::kPrecise);
  const Point& p = points_[id];
  Precise3 fine;
  if (p.kind == Point::Kind::Meeting) {
    fine = precise_meeting(p);
  } else if (p.kind == Point::Kind::Centroid) {
    const Precise3 a = precise(p.parents[0]), b = precise(p.parents[1]), c = precise(p.parents[2]);
    for (int k = 0; k < 3; ++k) fine[k] = (a[k] + b[k] + c[k]) / Precise{3};
  }
  if (p.kind == Point::Kind::Given) {
    // Its exact numbers may be far too large for doubles.
    for (int k = 0; k < 3; ++k) fine[k] = {p.at[k], 0, p.error[k]};
  } else if (p.kind == Point::Kind::Meeting && !is_accurate(fine)) {
    const Row& row = homogeneous(id);
    const Precise weight = precise_of(row[3]);
    for (int k = 0; k < 3; ++k) fine[k] = precise_of(row[k]) / weight;
  }
  for (const PlaneId plane : p.planes()) {
    if (planes_[plane].axis >= 0) fine[planes_[plane].axis] = {planes_[plane].offset};
  }
  points_[id].precise = static_cast<std::uint32_t>(precise_points_.size());
  return precise_points_.emplace_back(fine);
}

Row ExactStore::exact_meeting(const Point& meeting) {
  const std::optional<Piercing> piercing = piercing_of(meeting);
  const auto [a, b, c] = meeting.parents;
  if (!piercing)
    return orthogonal(coefficients(planes_[a]), coefficients(planes_[b]), coefficients(planes_[c]));
  const Row &plane = coefficients(planes_[piercing->plane]), &from = homogeneous(piercing->from),
            &to = homogeneous(piercing->to);
  const number::Dyadic at_from = dot(plane, from), at_to = dot(plane, to);
  const auto along = [&](int k) { return at_from * to[k] - at_to * from[k]; };
  return {along(0), along(1), along(2), at_from - at_to};
}

const Row& ExactStore::homogeneous(PointId id) {
  spend(WorkBudget::kExact);
  Point& p = points_[id];
  if (p.exact != kNone) return rows_->all[p.exact];
  if (p.kind == Point::Kind::Plain) {
    p.exact = rows().keep({p.at.x(), p.at.y(), p.at.z(), 1});
  } else if (p.kind == Point::Kind::Centroid) {
    const Row &a = homogeneous(p.parents[0]), &b = homogeneous(p.parents[1]), &c = homogeneous(p.parents[2]);
    const number::Dyadic bc = b[3] * c[3], ca = c[3] * a[3], ab = a[3] * b[3];
    const auto sum = [&](int i) { return a[i] * bc + b[i] * ca + c[i] * ab; };
    p.exact = rows().keep({sum(0), sum(1), sum(2), sum(3)});
  } else {
    Row row = exact_meeting(p);
    if (row[3].sign() < 0) {
      for (number::Dyadic& entry : row) entry = -entry;
    }
    p.exact = rows().keep(std::move(row));
  }
  return rows_->all[p.exact];
}

}  // namespace netbody::boolean
