// Exact geometry in which a point is the meeting of three planes, or else three plain doubles. Cutting makes
// new points but no new planes, so numbers do not grow, however many cuts follow each other.
// Source: Bernstein and Fussell 2009.
//
// Each predicate first tries doubles with a bound on their error, then what it knows from the planes' ids,
// then number::Precise, and only then exact arithmetic. The last two are worked out when first needed. The
// answer is exact as long as the bounds below hold.
//
// Notation
//   e is 2^-52, u = e / 2 is the relative error of one operation, and |x| is a point's 1-norm. Products
//   are not fused, and nothing underflows. A plane's doubles are exact unless Plane::rounded() says
//   otherwise. Then each is within 3u of the exact coefficient: 2u for the conversion, and u for scaling
//   the normal to unit length.
//
// Point::error
//   A point is x = N / D by Cramer's rule. Each term of N or D is a product of three coefficients (9u)
//   that passes five operations (5u). For unit normals the terms of D sum to at most 2 / sqrt(3), and
//   those of N to at most the sum d of the offsets' sizes. So D is off by 17u and N by 14u d, and with
//   the division a coordinate is off by at most 9e (d + |x|) / |D|. The code allows 64e.
//
//   That neglects terms of second order, which holds for |D| > 1e-3. For a smaller D, and on a rounded
//   plane, the point is the rounding of a precise one, which knows its error. On an axis that one of the
//   planes fixes, the error is 0.
//
// Point::slack
//   It bounds the error of n . x - offset. The point's errors pass through a unit normal, so their sum
//   bounds them. The dot product adds 3u |x| for its coefficients and 3u |x| for its operations. The sign
//   is in doubt only if the offset is below 2 |x|, so the offset's error is below 6u |x|. The last
//   subtraction keeps the sign. That makes 6e |x|, and the code allows 32e. It also covers the three
//   operations of compare_slanted().
//
// orientation()
//   Each of its two products has factors a and b with errors da and db. These change it by at most
//   |a| db + |b| da + da db, and rounding by 3u |a b|. The code allows twice the first,
//   and 4e for the second.
//
// passage(), and side() of a triangle
//   A sum of products of up to three differences, each with its error. Multiplying out (|a| + da) (|b| + db)
//   (|c| + dc) less |a b c| bounds what the errors do, and rounding adds 8u of that product. The code allows
//   twice the first, and 16e for the second.
//
// SureSide
//   The distance is n . (p - a), with n = (b - a) x (c - a) and exact a, b and c. Each of its six products
//   passes eight operations (8u), and p's error enters linearly. The code allows 16e, and twice that error.
//
// The spare factors cover the rounding of the bounds themselves. A wide bound costs only an exact
// evaluation.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "kernel/boolean/exact/plane_index.h"
#include "kernel/core/work.h"
#include "kernel/mesh/weld.h"
#include "kernel/number/dyadic_fwd.h"

namespace netbody::boolean {

using PointId = std::uint32_t;

/// For the sizes of two vectors' coordinates, the sums of the sizes of the terms of their cross product.
inline Vec3 cross_sizes(const Vec3& u, const Vec3& v) {
  return {u[1] * v[2] + u[2] * v[1], u[2] * v[0] + u[0] * v[2], u[0] * v[1] + u[1] * v[0]};
}

/// The least distance that means anything among coordinates of this size. It is eight times the spacing of
/// doubles there, since a coordinate has usually passed a few operations before it comes to a boolean. No
/// exact result depends on it: see rounding/rounding.h.
inline double resolution_at(double largest) { return 8 * std::numeric_limits<double>::epsilon() * largest; }

/// Meets the box of whatever comes within the resolution of this one.
[[gnu::always_inline]] inline Box with_resolution(const Box& box) {
  const double margin = resolution_at(box.max().cwiseMax(-box.min()).maxCoeff());
  return {box.min().array() - margin, box.max().array() + margin};
}

/// The planes and points of one boolean. No two planes that carry faces are the same plane.
/// Not to be shared between threads: exact values are worked out when first needed.
class ExactStore {
 public:
  static constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
  static constexpr double kDistanceError = 32 * kEpsilon;  ///< See Point::slack above.
  static constexpr double kSlant = 0.0123456789;           ///< See compare_slanted().

  /// normal . x = offset. The doubles are the plane itself, or its rounding if it was made by through().
  struct Plane {
    Vec3 normal;
    double offset = 0;
    int axis = -1;              ///< The axis that `normal` is exactly, if any.
    std::uint32_t surface = 0;  ///< The label of the first face that lay in it; kNone while there is none.
    std::uint32_t precise = kNone;
    std::uint32_t exact = kNone;
    std::array<PointId, 3> corners{kNone, kNone, kNone};  ///< Those from which through() made it.

    bool derived() const { return corners[0] != kNone; }
    bool rounded() const { return derived() && axis < 0; }

    /// The axis along which its faces are seen least askew.
    int nearest_axis() const {
      int nearest = 0;
      normal.cwiseAbs().maxCoeff(&nearest);
      return nearest;
    }
  };

  struct Point {
    enum class Kind : std::uint8_t {
      Plain,     ///< It is `at`.
      Meeting,   ///< Its parents are three planes.
      Centroid,  ///< Its parents are three points.
      Given,     ///< It came with its exact coordinates.
    };

    Vec3 at;
    Vec3 error;    ///< Bounds the distance from `at` to the true point, on each axis.
    double slack;  ///< Bounds the error of a distance from any plane.
    std::array<std::uint32_t, 3> parents{kNone, kNone, kNone};
    std::uint32_t precise = kNone;
    std::uint32_t exact = kNone;
    Kind kind = Kind::Plain;

    /// Those that it was made of, if any.
    std::span<const PlaneId> planes() const { return {parents.data(), kind == Kind::Meeting ? 3U : 0U}; }

    void set_error(const Vec3& bound) {
      error = bound;
      slack = error.sum() + kDistanceError * at.lpNorm<1>();
    }
  };

  /// A triangle of an operand that lies on a plane: see provenance.h.
  struct Source {
    PlaneId plane;
    std::uint32_t surface;
    std::array<PointId, 3> corners;
    int sign;  ///< See ExactMesh::sign; 0 if it is not known which way the corners run.
  };

  /// `work` must outlive the store.
  explicit ExactStore(WorkBudget& work);
  ~ExactStore();
  ExactStore(const ExactStore&) = delete;
  ExactStore& operator=(const ExactStore&) = delete;

  /// A plane for faces; a known one if that differs only by rounding. `normal` has unit length.
  PlaneId add_plane(const Vec3& normal, double offset, std::uint32_t surface);

  /// A known plane that differs from the given one only by rounding, and holds the points exactly.
  std::optional<PlaneId> find_plane(const Vec3& normal, double offset, std::span<const PointId> points);

  /// A plane for faces that holds three points exactly, even if they are in line.
  PlaneId through(const std::array<PointId, 3>& corners, std::uint32_t surface);

  /// The same for a plane that through() made in another store. Its corners must name points of this one, and
  /// it must have no precise or exact values yet.
  PlaneId adopt(Plane plane);

  /// A plane that only fixes one coordinate of one point, and carries no face.
  PlaneId add_coordinate(int axis, double value);

  /// A plain point.
  PointId add_point(const Vec3& at) {
    points_.push_back({at, Vec3::Zero(), kDistanceError * at.lpNorm<1>()});
    return static_cast<PointId>(points_.size() - 1);
  }

  /// The point with these homogeneous coordinates, whose w is positive. `at` is within `error` of it.
  PointId add_point(std::array<number::Dyadic, 4> coordinates, const Vec3& at, const Vec3& error);

  PointId centroid(const std::array<PointId, 3>& corners);
  /// A box that is sure to hold that point, without the exact work.
  Box centroid_box(const std::array<PointId, 3>& corners) const;

  /// The planes must meet in one point.
  PointId meet(PlaneId a, PlaneId b, PlaneId c);

  /// Makes a new plain point the meeting that it stood for in another store.
  void adopt(PointId id, const std::array<PlaneId, 3>& planes, const Vec3& error);

  const Plane& plane(PlaneId id) const { return planes_[id]; }
  std::span<const Plane> planes() const { return planes_; }
  const Point& point(PointId id) const { return points_[id]; }
  std::size_t plane_count() const { return planes_.size(); }
  std::size_t point_count() const { return points_.size(); }

  void reserve_points(std::size_t count) { points_.reserve(count); }

  /// Counts work on the boolean: see WorkBudget::spend().
  void spend(std::uint64_t steps) { work_.spend(steps); }
  WorkBudget& work() { return work_; }

  void add_source(const Source& source) { sources_.push_back(source); }
  std::span<const Source> sources() const { return sources_; }
  void forget_sources() { sources_.clear(); }

  /// A numbering of points and one of planes, lent to one function at a time. Each call clears it. Arrays
  /// as long as the store would make many small operations quadratic.
  mesh::Compaction& point_numbers() { return point_numbers_.clear(), point_numbers_; }
  mesh::Compaction& plane_numbers() { return plane_numbers_.clear(), plane_numbers_; }

  /// A box that is sure to hold the point.
  Box box(PointId id) const {
    const Point& p = points_[id];
    return {p.at - p.error, p.at + p.error};
  }

  /// As side(), but 0 also where doubles cannot tell. It changes nothing, so threads may share it.
  int sure_side(PointId point_id, PlaneId plane_id) const {
    const Point& p = points_[point_id];
    const double distance = planes_[plane_id].normal.dot(p.at) - planes_[plane_id].offset;
    return int{distance > p.slack} - int{distance < -p.slack};
  }

  /// 1 if the point is in front of the plane, -1 if behind, 0 if on it.
  int side(PointId point_id, PlaneId plane_id) {
    const Point& p = points_[point_id];
    const Plane& h = planes_[plane_id];
    const double distance = h.normal.dot(p.at) - h.offset;
    if (std::abs(distance) > p.slack) return sign(distance);
    if (h.axis >= 0 && p.error[h.axis] == 0) return sign(distance);
    return plainly_on(point_id, plane_id) ? 0 : exact_side(point_id, plane_id);
  }

  /// The same for a triangle, whose front is where its corners run counter-clockwise. 0 if it has no area.
  int side(PointId point, const std::array<PointId, 3>& corners);

  /// The sign of a's coordinate less b's.
  int compare(PointId a, PointId b, int axis) {
    const double difference = points_[a].at[axis] - points_[b].at[axis];
    const double error = points_[a].error[axis] + points_[b].error[axis];
    if (std::abs(difference) > error || error == 0 || a == b) return sign(difference);
    return exact_compare(a, b, axis);
  }

  /// The same by x, then y, then z. Orders the points of any line.
  int compare(PointId a, PointId b) {
    for (int axis = 0; axis < 3; ++axis) {
      if (const int order = compare(a, b, axis); order != 0) return order;
    }
    return 0;
  }

  /// Orders points as seen along `axis`, by a slanted direction in which rows of holes do not tie.
  int compare_slanted(PointId a, PointId b, int axis) {
    const int x = (axis + 1) % 3;
    const int y = (axis + 2) % 3;
    const Point &p = points_[a], &q = points_[b];
    const double difference = (p.at[x] - q.at[x]) + kSlant * (p.at[y] - q.at[y]);
    return std::abs(difference) > p.slack + q.slack ? sign(difference) : exact_compare_slanted(a, b, x, y);
  }

  /// 1 if three points of `face` turn counter-clockwise as seen along `axis` from its positive end.
  /// `face` is kNone for any three points.
  int orientation(PointId a, PointId b, PointId c, PlaneId face, int axis) {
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
    return std::abs(determinant) > bound || bound == 0 ? sign(determinant)
                                                       : exact_orientation(a, b, c, face, axis);
  }

  /// On which side the line from p to q passes that from a to b: the sign of (q - p) . ((a - p) x (b - p)).
  /// Where they meet, a and b count as moved by `shift` times (t, t^2, t^3) for a vanishing t, so it is 0
  /// only for parallel lines. `coplanar` says that the four points are known to lie in one plane.
  int passage(PointId p, PointId q, PointId a, PointId b, int shift, bool coplanar);

  /// x, y, z and w, with w positive. The reference stays good for the life of the store.
  const std::array<number::Dyadic, 4>& homogeneous(PointId id);

 private:
  struct Rows;
  /// Where the line through two plain points passes through a plane.
  struct Piercing {
    PointId from;
    PointId to;
    PlaneId plane;
  };

  static int sign(double value) { return int{value > 0} - int{value < 0}; }

  PlaneId file(const Plane& plane);
  std::optional<PlaneId> find(Plane& plane, std::span<const PointId> points);
  std::optional<Piercing> piercing_of(const Point& meeting) const;

  std::optional<PrecisePlane> precisely_through(const std::array<PointId, 3>& corners);
  PrecisePlane precise(Plane& plane);
  number::Precise3 precise_meeting(const Point& meeting);
  number::Precise3 precise_implicit(PointId id);
  number::Precise3 precise(PointId id) {
    const Point& p = points_[id];
    if (p.kind != Point::Kind::Plain) return precise_implicit(id);
    return {{{p.at.x()}, {p.at.y()}, {p.at.z()}}};
  }

  Rows& rows();
  const std::array<number::Dyadic, 4>& coefficients(Plane& plane);
  std::array<number::Dyadic, 4> exact_meeting(const Point& meeting);

  bool plainly_equal(PointId a, PointId b) const;
  /// Whether the point lies on the plane because one was made of the other.
  bool plainly_on(PointId point, PlaneId plane) const {
    const auto has = [](const auto& ids, std::uint32_t id) {
      return ids[0] == id || ids[1] == id || ids[2] == id;
    };
    return (points_[point].kind == Point::Kind::Meeting && has(points_[point].parents, plane)) ||
           has(planes_[plane].corners, point);
  }
  int exact_side(PointId point, PlaneId plane_id);
  int exact_compare(PointId a, PointId b, int axis);
  int exact_compare_slanted(PointId a, PointId b, int x, int y);
  int exact_orientation(PointId a, PointId b, PointId c, PlaneId face, int axis);
  int exact_turn(PointId a, PointId b, PointId c, PointId d, int axis);

  WorkBudget& work_;
  std::vector<Plane> planes_;
  std::vector<Point> points_;
  PlaneIndex index_;  ///< Of the planes for faces.
  std::vector<PrecisePlane> precise_planes_;
  std::vector<number::Precise3> precise_points_;
  std::unique_ptr<Rows> rows_;
  std::vector<Source> sources_;
  mesh::Compaction point_numbers_{96};
  mesh::Compaction plane_numbers_{48};
};

/// The plane through three plain points, as far as doubles can tell without making it.
class SureSide {
 public:
  SureSide(const Vec3& a, const Vec3& b, const Vec3& c)
      : origin_(a),
        normal_((b - a).cross(c - a)),
        sizes_(cross_sizes((b - a).cwiseAbs(), (c - a).cwiseAbs())) {}

  /// 1 or -1 for the two sides, and 0 if the point is on the plane or too near to tell. `margin` widens that.
  int operator()(const ExactStore::Point& point, double margin = 0) const {
    const Vec3 arm = point.at - origin_;
    const double distance = normal_.dot(arm);
    const double bound =
        sizes_.dot(16 * ExactStore::kEpsilon * arm.cwiseAbs() + 2 * point.error) + margin * sizes_.sum();
    return int{distance > bound} - int{distance < -bound};
  }

 private:
  Vec3 origin_;
  Vec3 normal_;
  Vec3 sizes_;
};

}  // namespace netbody::boolean
