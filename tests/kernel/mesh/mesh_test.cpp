#include <random>
#include <set>

#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/components.h"
#include "kernel/mesh/containment.h"
#include "kernel/mesh/weld.h"
#include "tests/kernel/solids.h"

namespace netbody::test {
namespace {

/// Unit cubes at the given corners, welded.
HalfEdgeMesh cubes(const std::vector<Vec3>& corners) {
  Element element;
  for (const Vec3& corner : corners) element.items.push_back(block(corner, corner + Vec3::Ones()));
  Mesh all = merge(resolve(element).net);
  mesh::weld(all, 0);
  return mesh::linked({all});
}

std::vector<Vec3> random_points(std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<Vec3> points(count);
  for (double& value : std::span(points[0].data(), 3 * count))
    value = static_cast<double>(random() % 10'000) / 1000;
  return points;
}

TEST(HalfEdges, ACrowdedEdgeIsMatchedAsOneRingAndPairedByWedge) {
  const HalfEdgeMesh pair = cubes({{0, 0, 0}, {1, 1, 0}});
  std::multiset<std::size_t> sizes;
  mesh::for_each_edge(
      mesh::match_edges(pair), [](std::uint32_t) { return true; },
      [&](const auto& ring) { sizes.insert(ring.size()); });
  EXPECT_EQ(sizes.count(4), 1);
  EXPECT_EQ(sizes.count(2), 2 * 17);
  EXPECT_TRUE(mesh::is_closed(pair));
  EXPECT_EQ(mesh::Components(pair, pair.twins).first.size(), 2);
  EXPECT_EQ(mesh::count_fans(pair.twins), 16);
}

TEST(HalfEdges, AMissingOrReversedTriangleIsNotClosed) {
  HalfEdgeMesh open = cubes({{0, 0, 0}}), reversed = open;
  mesh::erase_triangles(open, [](std::size_t t) { return t == 0; });
  EXPECT_FALSE(mesh::is_closed(mesh::linked(open)));
  std::vector<std::uint8_t> flags(12);
  flags[5] = 1;
  mesh::turn_triangles(reversed, flags);
  EXPECT_EQ(reversed.twins, mesh::match_edges(reversed));
  EXPECT_FALSE(mesh::is_closed(reversed));
  EXPECT_EQ(mesh::Components(reversed, reversed.twins).reversed, flags);
}

TEST(HalfEdges, MirroringAndSplittingKeepThem) {
  HalfEdgeMesh pair = cubes({{0, 0, 0}, {1, 1, 0}});
  mesh::transform(pair, Transform(Eigen::Scaling(-2.0, 1.0, 1.0)));
  for (const HalfEdgeMesh& part : mesh::split(pair, mesh::Components(pair, pair.twins).of_triangle, 2)) {
    EXPECT_EQ(part.twins, mesh::match_edges(part));
    EXPECT_EQ(part.vertices.size(), 8);
    EXPECT_DOUBLE_EQ(mesh::volume(part), 2);
  }
}

TEST(Containment, RaysThroughEdgesAndCornersCountOnce) {
  const Faceted octahedron =
      faceted({{2, 0, 0}, {0, 2, 0}, {-2, 0, 0}, {0, -2, 0}, {0, 0, 2}, {0, 0, -2}},
              {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {1, 0, 5}, {2, 1, 5}, {3, 2, 5}, {0, 3, 5}});
  const Mesh solid = merge(resolve({.items = {share({octahedron})}}).net);
  for (int i = 0; i < 6 * 5 * 5; ++i) {
    const Vec3 point = Eigen::Vector3i(i % 6 - 3, i / 6 % 5 - 2, i / 30 - 2).cast<double>() + Vec3(0.5, 0, 0);
    EXPECT_EQ(mesh::contains(solid, point), point.lpNorm<1>() < 2) << point.transpose();
  }
}

TEST(Shading, FlatOnPlanesAndSmoothOnCurves) {
  const Mesh rod = merge(resolve({.items = {cylinder(0.1, 1, Transform::Identity())}}).net);
  const ShadedMesh shaded = shade(rod);
  EXPECT_EQ(shaded.vertices.size(), 2 * rod.vertices.size());
  for (std::size_t i = 0; i < shaded.vertices.size(); ++i) {
    const Vec3 radial = Vec3(shaded.vertices[i].x(), shaded.vertices[i].y(), 0).normalized();
    EXPECT_NEAR(std::max(shaded.normals[i].dot(radial), std::abs(shaded.normals[i].z())), 1, 1e-3);
  }
  EXPECT_EQ(true_edges(rod).size(), rod.vertices.size()) << "two rims";
}

TEST(Weld, AgreesWithTryingAllPairs) {
  std::vector<Vec3> points = random_points(1500, 1);
  points.insert(points.end(), {points[7], {0.0, 1, 1}, {-0.0, 1, 1}});
  for (const double distance : {0.0, 0.11, 0.6}) {
    std::vector<std::uint32_t> expected;
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      std::uint32_t first = 0;
      while (first < i && (expected[first] != first || (points[first] - points[i]).norm() > distance))
        ++first;
      expected.push_back(first);
    }
    EXPECT_EQ(mesh::representatives(points, distance), expected);
  }
}

TEST(BoxTree, PairsAgreeWithTryingAll) {
  for (const std::size_t count : {20, 400}) {
    std::vector<Box> boxes(1);  // One is empty.
    for (const Vec3& point : random_points(count, 2))
      boxes.emplace_back(Vec3(point.array().floor()), Vec3(point.array().floor() + 1));
    const std::vector<Box> others(boxes.rbegin(), boxes.rend());
    std::vector<mesh::IndexPair> within, between;
    for (std::uint32_t i = 0; i < boxes.size(); ++i) {
      for (std::uint32_t j = 0; j < boxes.size(); ++j) {
        if (i < j && boxes[i].intersects(boxes[j])) within.push_back({i, j});
        if (boxes[i].intersects(others[j])) between.push_back({i, j});
      }
    }
    EXPECT_EQ(mesh::box_pairs(boxes, boxes), within);
    EXPECT_EQ(mesh::box_pairs(boxes, others), between);
  }
}

// The small trees go by a table of slabs, and the large one is split.
TEST(BoxTree, AnInsetLeavesOutBoxesThatOnlyTouch) {
  for (const int count : {5, 200, 2600}) {
    // Slats of no thickness stand across a row of cubes: one where two cubes touch, and one within each.
    mesh::BoxTree cubes(Vec3::Zero(), count, 0.01), slats(Vec3::Zero(), count, 0.01);
    std::vector<mesh::IndexPair> expected, found;
    for (std::uint32_t i = 0; std::cmp_less(i, count); ++i) {
      cubes.add(i, Box(Vec3(i, 0, 0), Vec3(i + 1, 1, 1)));
      slats.add(i, Box(Vec3(i / 2.0, 0, 0), Vec3(i / 2.0, 1, 1)));
      if (i % 2 == 1) expected.push_back({i / 2, i});
    }
    cubes.any_pair(slats, [&](std::uint32_t i, std::uint32_t j) { return found.push_back({i, j}), false; });
    std::ranges::sort(found);
    EXPECT_EQ(found, expected);
    EXPECT_FALSE(cubes.any_pair(cubes, [](std::uint32_t, std::uint32_t) { return true; }));
  }
}

// All boxes share the origin, at map coordinates, so only directions and groups part them.
TEST(BoxTree, DirectedPairsAgreeWithTryingAll) {
  const Vec3 far(5e6, 4e5, 0);
  const std::vector<Vec3> points = random_points(300, 4);
  std::vector<Box> directions;
  mesh::DirectedBoxTree tree(far, points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    const Vec3 cell = points[i].array().floor() / 16;
    tree.add(i, Box(far, far + Vec3::Ones()), directions.emplace_back(cell, cell + Vec3::Constant(0.0625)),
             i % 3);
  }
  std::vector<mesh::IndexPair> expected, found;
  for (const auto& [i, j] : mesh::box_pairs(directions, directions)) {
    if (i % 3 != j % 3) expected.push_back({i, j});
  }
  tree.any_pair(tree, [&](std::uint32_t i, std::uint32_t j) { return found.push_back({i, j}), false; });
  ASSERT_GT(expected.size(), 100);
  std::ranges::sort(found);
  EXPECT_EQ(found, expected);
}

TEST(BoxTree, PointsOnASegmentAgreeWithTryingAll) {
  const std::vector<Vec3> points = random_points(1000, 3);
  mesh::BoxTree tree(points);
  for (std::size_t i = 0; i < 20; ++i) {
    const auto line = Eigen::ParametrizedLine<double, 3>::Through(points[i], points[i + 1]);
    std::map<double, std::uint32_t> near;
    for (std::uint32_t k = 0; k < points.size(); ++k) {
      const double along = line.direction().dot(points[k] - points[i]);
      if (k != i + 1 && along > 0 && along < (points[i + 1] - points[i]).norm() &&
          line.distance(points[k]) <= 0.8)
        near[along] = k;
    }
    const auto found = tree.points_between(points, points[i], points[i + 1], 0.8, TriangleBudget(0));
    EXPECT_TRUE(std::ranges::equal(found, near, {}, {}, [](const auto& entry) { return entry.second; }));
  }
}

}  // namespace
}  // namespace netbody::test
