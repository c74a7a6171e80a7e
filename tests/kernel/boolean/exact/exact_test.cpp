// The exact store, and the operations on lists of edges.
#include <gmpxx.h>

#include <random>
#include <set>

#include "kernel/boolean/exact/normal_form.h"
#include "tests/kernel/boolean/operands.h"

namespace netbody::test {
namespace {

using Exact = Operands;
using Rational = std::array<mpq_class, 3>;

mpq_class determinant(const Rational& a, const Rational& b, const Rational& c) {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) +
         a[2] * (b[0] * c[1] - b[1] * c[0]);
}

/// By Cramer's rule in rationals, for planes whose doubles are exact.
Rational true_position(const boolean::ExactStore& store, PointId point) {
  std::array<Rational, 4> columns;
  for (int row = 0; row < 3; ++row) {
    const auto& plane = store.plane(store.point(point).planes()[row]);
    for (int k = 0; k < 4; ++k) columns[k][row] = k < 3 ? plane.normal[k] : plane.offset;
  }
  const auto& [x, y, z, d] = columns;
  const mpq_class whole = determinant(x, y, z);
  return {determinant(d, y, z) / whole, determinant(x, d, z) / whole, determinant(x, y, d) / whole};
}

// All planes pass through one point but for rounding, or miss it by a little, so that
// the signs are near ties.
TEST(Filters, AgreeWithRationalArithmetic) {
  std::mt19937 random(1);
  const auto uniform = [&] { return 2 * static_cast<double>(random()) / std::mt19937::max() - 1; };
  const auto vector = [&] { return Vec3{uniform(), uniform(), uniform()}; };
  for (int round = 0; round < 600; ++round) {
    WorkBudget work(Limits().work);
    boolean::ExactStore store(work);
    const Vec3 centre = std::pow(10, round % 4) * vector(), common = vector();
    const double miss = std::pow(10, -16 + round % 7), spread = std::pow(10, -(round % 5));
    std::vector<PlaneId> planes;
    for (int i = 0; i < 7; ++i) {
      const Vec3 normal = i == round % 20 ? Vec3::UnitX() : Vec3(common + spread * vector()).normalized();
      planes.push_back(store.add_plane(normal, normal.dot(centre) + miss * uniform(), 0));
    }
    std::array<PointId, 3> points{};
    std::array<Rational, 3> at;
    for (int i = 0; i < 3; ++i) {
      points[i] = store.meet(planes[0], planes[2 * i + 1], planes[2 * i + 2]);
      at[i] = true_position(store, points[i]);
      for (int axis = 0; axis < 3; ++axis) {
        ASSERT_TRUE(abs(at[i][axis] - store.point(points[i]).at[axis]) <= store.point(points[i]).error[axis]);
        ASSERT_EQ(store.compare(points[0], points[i], axis), sgn(at[0][axis] - at[i][axis]));
      }
      for (const PlaneId id : planes) {
        const Vec3& n = store.plane(id).normal;
        ASSERT_EQ(store.side(points[i], id),
                  sgn(n[0] * at[i][0] + n[1] * at[i][1] + n[2] * at[i][2] - store.plane(id).offset));
      }
    }
    const auto from_first = [&](int i, int axis) -> mpq_class { return at[i][axis] - at[0][axis]; };
    ASSERT_EQ(store.compare_slanted(points[1], points[0], 2),
              sgn(from_first(1, 0) + boolean::ExactStore::kSlant * from_first(1, 1)));
    ASSERT_EQ(store.orientation(points[0], points[1], points[2], planes[0], 2),
              sgn(from_first(1, 0) * from_first(2, 1) - from_first(1, 1) * from_first(2, 0)));
  }
}

TEST_F(Exact, APointIsOnAPlaneOrOneUlpOff) {
  const PlaneId plane = store.through({at(3, 0, 0), at(0, 3, 0), at(0, 0, 3)}, 0);
  const int front = store.side(at(9, 9, 9), plane);
  EXPECT_NE(front, 0);
  EXPECT_EQ(store.side(at(1, 1, 1), plane), 0);
  EXPECT_EQ(store.side(at(1, 1, std::nextafter(1.0, 2.0)), plane), front);
  EXPECT_EQ(store.side(at(1, 1, std::nextafter(1.0, 0.0)), plane), -front);
  EXPECT_EQ(store.through({at(1, 1, 1), at(2, 0, 1), at(0, 1, 2)}, 0), plane);
}

TEST_F(Exact, AThirdIsNoDouble) {
  const PlaneId slope = store.through({at(0, 0, 0), at(3, 0, 1), at(0, 1, 0)}, 0);
  const PlaneId x = store.add_coordinate(0, 1);
  const PointId third = store.meet(x, store.add_coordinate(1, 0), slope);
  EXPECT_EQ(store.compare(third, at(1, 0, 1.0 / 3), 2), 1) << "1.0 / 3 is rounded down";
}

TEST_F(Exact, AClipThroughCornersIsCapped) {
  Polyhedron cube = snapped({block({0, 0, 0}, {1, 1, 1})})[0];
  const PlaneId plane = store.through({at(1, 0, 0), at(0, 1, 0), at(0, 0, 1)}, 0);
  clipper.clip(cube, {plane, store.side(at(0, 0, 0), plane)});
  EXPECT_EQ(cube.size(), 6);
  EXPECT_DOUBLE_EQ(volume(cube), 1.0 / 6);
}

TEST_F(Exact, AClipInThePlaneOfAFaceKeepsAllOrNothing) {
  Polyhedron below = snapped({block({0, 0, 0}, {1, 1, 1})})[0], above = below;
  const PlaneId top = store.find_plane(Vec3::UnitZ(), 1, {}).value();
  clipper.clip(below, {top, -1});
  clipper.clip(above, {top, 1});
  EXPECT_EQ(below.size(), 12);
  EXPECT_DOUBLE_EQ(volume(below), 1);
  EXPECT_TRUE(above.empty());
}

TEST_F(Exact, AClipAcrossTwoProngsGivesTwoCaps) {
  Polyhedron fork =
      snapped({prism(polygon({{0, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}), 1)})[0];
  clipper.clip(fork, {store.add_plane(Vec3::UnitY(), 1.5, 0), 1});
  EXPECT_EQ(fork.size(), 24);
  EXPECT_DOUBLE_EQ(volume(fork), 1);
}

TEST_F(Exact, CancellingFusesNeighboursAndEmptiesADifference) {
  auto solids = snapped({block({0, 0, 0}, {1, 1, 1}), block({1, 0, 0}, {3, 1, 1})});
  solids[0].insert(solids[0].end(), solids[1].begin(), solids[1].end());
  clipper.cancel(solids[0]);
  EXPECT_EQ(solids[0].size(), 12);
  EXPECT_DOUBLE_EQ(volume(solids[0]), 3);
  boolean::append_reversed(solids[1], Polyhedron(solids[1]));
  clipper.cancel(solids[1]);
  EXPECT_TRUE(solids[1].empty());
}

TEST_F(Exact, TheNormalFormSplitsEdgesThatCross) {
  auto solids = snapped({block({0, 1, 0}, {3, 2, 1}), block({1, 0, 1}, {2, 3, 2})});
  solids[0].insert(solids[0].end(), solids[1].begin(), solids[1].end());
  boolean::normalize(store, clipper, solids[0]);
  std::set<PointId> points;
  for (const boolean::Edge& edge : solids[0]) points.insert({edge.from, edge.to});
  EXPECT_EQ(points.size(), 16 + 4);
  EXPECT_EQ(solids[0].size(), 24 + 4 * 2);
  EXPECT_DOUBLE_EQ(volume(solids[0]), 6);
}

TEST_F(Exact, ASumThatWindsTwiceHasNoBoundaryAndALostEdgeIsFound) {
  auto solids = snapped({block({0, 0, 0}, {2, 2, 1}), block({1, 1, 0}, {3, 3, 1})});
  solids[0].insert(solids[0].end(), solids[1].begin(), solids[1].end());
  EXPECT_FALSE(boolean::boundary_of(store, clipper, solids[0]));
  EXPECT_TRUE(boolean::is_closed_chain(store, solids[0]));
  solids[0].pop_back();
  EXPECT_FALSE(boolean::is_closed_chain(store, solids[0]));
}

}  // namespace
}  // namespace netbody::test
