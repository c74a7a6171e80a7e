#include "kernel/repair/points_on_edges.h"

#include <gmock/gmock.h>

#include <numeric>
#include <random>

namespace netbody::test {
namespace {

// On a lattice many points are in line. Short edges are served by the sorted lists, and long ones by the
// tree.
TEST(PointsOnEdges, FindsWhatWholeNumbersSay) {
  std::vector<Vec3> points(512);
  for (int i = 0; i < 512; ++i) points[i] = Eigen::Vector3i(i % 8, i / 8 % 8, i / 64).cast<double>();
  repair::PointsOnEdges search(points, 1e-5);
  const TriangleBudget budget(SIZE_MAX);
  std::mt19937 random(3);
  std::size_t found = 0;
  for (int round = 0; round < 500; ++round) {
    const std::uint32_t from = random() % points.size(), to = random() % points.size();
    const Eigen::Vector3i way = (points[to] - points[from]).cast<int>();
    const int steps = std::gcd(way.x(), std::gcd(way.y(), way.z()));
    std::vector<std::uint32_t> expected;
    for (int k = 1; k < steps; ++k) expected.push_back(from + k * way.dot(Eigen::Vector3i(1, 8, 64)) / steps);
    const auto between = search.between(from, to, budget);
    EXPECT_EQ(std::vector(between.begin(), between.end()), expected);
    found += expected.size();
  }
  EXPECT_GT(found, 50);
}

}  // namespace
}  // namespace netbody::test
