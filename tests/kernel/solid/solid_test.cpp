#include <gmock/gmock.h>

#include <thread>

#include "tests/kernel/solid/meshes.h"

namespace netbody::test {
namespace {

using testing::HasSubstr;

const Vec3 kOrigin = Vec3::Zero(), kOnes = Vec3::Ones();

TEST(PublicSolid, HasTheThreeOperations) {
  const Solid a = box_solid(kOrigin, {2, 2, 2}), b = box_solid(kOnes, {3, 3, 3});
  expect_measures(a | b, 15, 42, 0);
  expect_measures(a - b, 7, 24, 0);
  expect_measures(a & b, 1, 6, 0);
  expect_measures(a - box_solid({0.5, 0.5, 0}, {1.5, 1.5, 2}), 6, 30, 1);
  expect_measures(a - box_solid(kOrigin, {2, 2, 2}), 0, 0, 0);
  expect_measures((a | Solid()) - Solid(), 8, 24, 0);
  expect_measures(Solid() & a, 0, 0, 0);
  expect_measures(*union_of({}), 0, 0, 0);
  EXPECT_FALSE(intersection_of({}));
}

TEST(PublicSolid, IsWhereTheMeshWindsPositively) {
  const Mesh large = box_mesh(kOrigin, {3, 3, 3}), core = box_mesh(kOnes, {2, 2, 2}),
             corner = box_mesh({2, 2, 2}, {4, 4, 4});
  expect_measures(solid_of(together({large, core})), 27, 54, 0);
  expect_measures(solid_of(together({large, inside_out(core)})), 26, 60, 0);
  expect_measures(solid_of(together({large, corner})), 34, 72, 0);
  expect_measures(solid_of(together({large, inside_out(corner)})), 26, 54, 0);
  expect_measures(solid_of(together({large, large, inside_out(core)})), 27, 54, 0);
  expect_measures(solid_of(together({large, inside_out(large)})), 0, 0, 0);
  expect_measures(solid_of(inside_out(large)), 0, 0, 0);
  expect_measures(solid_of(together({core, box_mesh({2, 1, 1}, {3, 2, 2})})), 2, 10, 0);
}

// A bow tie with one lobe of 1 x 2 / 2 that runs counter-clockwise, and one of 2 x 4 / 2 that does not.
TEST(PublicSolid, LosesTheLobeThatIsInsideOut) {
  Mesh prism = box_mesh(kOrigin, kOnes);
  const std::array<Vec2, 4> outline{{{-1, -1}, {2, 2}, {-1, 1}, {2, -2}}};
  for (int i = 0; i < 8; ++i) prism.vertices[i].head<2>() = outline[i % 4];
  expect_measures(solid_of(prism), 1, 2 + 2 + 2 * std::sqrt(2.0), 0);
}

TEST(PublicSolid, TakesTrianglesWithNoArea) {
  Mesh box = box_mesh(kOrigin, {2, 2, 2});
  // The first triangle is split at the middle of its edge from 0 to 4, and a flat one closes the gap.
  box.vertices.emplace_back(0, 0, 1);
  box.triangles[0] = {0, 8, 6};
  box.triangles.insert(box.triangles.end(), {{8, 4, 6}, {0, 4, 8}, {3, 3, 5}});
  expect_measures(solid_of(box) - box_solid(-kOnes, kOnes), 7, 24, 0);
}

TEST(PublicSolid, WorksAtAnySizeAndPlace) {
  for (const double size : {0x1p-40, 0x1p-13, 0x1p40, 0x1p70}) {
    const Solid cut = box_solid(kOrigin, 2 * size * kOnes) - box_solid(size * kOnes, 3 * size * kOnes);
    expect_measures(cut, 7 * size * size * size, 24 * size * size, 0);
  }
  const Vec3 far(3e11, -2e11, 1e10);
  expect_measures(box_solid(far, far + 2 * kOnes) - box_solid(far + kOnes, far + 3 * kOnes), 7, 24, 0);
  expect_measures(box_solid(kOrigin, kOnes) - box_solid({0.5, -1e20, -1e20}, 1e20 * kOnes), 0.5, 4, 0);
  expect_measures(box_solid(kOrigin, kOnes) | box_solid(far, far + kOnes), 2, 12, 0);
}

TEST(PublicSolid, SaysWhatIsWrongWithAMesh) {
  const auto error_of = [](const auto& spoil) {
    Mesh mesh = box_mesh(kOrigin, kOnes);
    spoil(mesh);
    return Solid::from_mesh(mesh).error();
  };
  EXPECT_THAT(error_of([](Mesh& mesh) { mesh.triangles.pop_back(); }), HasSubstr("not closed"));
  EXPECT_THAT(error_of([](Mesh& mesh) { std::swap(mesh.triangles[3][0], mesh.triangles[3][1]); }),
              HasSubstr("not closed"));
  EXPECT_THAT(error_of([](Mesh& mesh) { mesh.vertices[5].y() = NAN; }),
              HasSubstr("vertex 5 has a coordinate that is not finite"));
  EXPECT_THAT(error_of([](Mesh& mesh) { mesh.vertices[2].x() = -1e26; }), HasSubstr("larger than 1e25"));
  EXPECT_THAT(error_of([](Mesh& mesh) { mesh.triangles[7][1] = 8; }), HasSubstr("triangle 7 names vertex 8"));
}

TEST(PublicSolid, StopsAtItsLimitAndWhenCancelled) {
  const std::array balls{solid_of(ball_mesh(kOrigin, 1, 24)), solid_of(ball_mesh({0.01, 0, 0}, 1, 24))};
  EXPECT_THAT(union_of(balls, {.work = 1000}).error(), HasSubstr("limit of 1000 steps"));
  int asked = 0;
  EXPECT_THAT(union_of(balls, {.cancelled = [&] { return ++asked == 2; }}).error(), HasSubstr("cancelled"));
  EXPECT_EQ(asked, 2);
  EXPECT_TRUE(union_of(balls));
}

TEST(PublicSolid, KeepsASkinThatDoublesCanShow) {
  const double thin = 0x1p-45;
  const Solid skin = box_solid(kOrigin, kOnes) - box_solid({thin, 0, 0}, {2, 1, 1});
  EXPECT_DOUBLE_EQ(skin.volume(), thin);
  EXPECT_DOUBLE_EQ(skin.area(), 2 + 4 * thin);
}

TEST(PublicSolid, KeepsAThinnerSkinOnlyInItsExactValue) {
  const double last = std::nextafter(1.0, 0.0);
  const Solid wall = box_solid(kOrigin, {3, 3, 1}), pocket = box_solid({1, 1, -1}, {2, 2, last});
  expect_measures(wall - pocket, 8, 32, 1);
  expect_measures(box_solid(kOrigin, {2, 2, last}) | box_solid(kOnes, {3, 3, 2}), 8, 30, 0);
  EXPECT_DOUBLE_EQ(((wall - pocket) & box_solid({1, 1, 0}, {2, 2, 2})).volume(), 1 - last);
}

TEST(PublicSolid, ShowsNoSkinsWhereTurnedFacesWereFlush) {
  for (int i = 1; i <= 20; ++i) {
    const Transform turn = turned(0.3 * i, {1, 2, 0.5 * i});
    const Solid wall = solid_of(mapped(box_mesh(kOrigin, {3, 3, 1}), turn));
    const Solid holed = wall - solid_of(mapped(box_mesh({1, 1, 0}, {2, 2, 1}), turn));
    EXPECT_NEAR(holed.area(), 32, 1e-9) << i;
    EXPECT_EQ(holed.genus(), 1) << i;
  }
}

// The slanted planes meet the box in thirds and sevenths, which no double holds.
TEST(PublicSolid, StaysExactFromOneOperationToTheNext) {
  const Solid box = box_solid(kOrigin, kOnes);
  const Solid tool =
      solid_of(mapped(box_mesh(kOrigin, {3, 7, 3}), moved({0.3, 0.2, 0.1}) * turned(0.7, {3, 7, 1})));
  const Solid whole = (box - tool) | (box & tool);
  EXPECT_EQ(whole.mesh().triangles.size(), 12);
  EXPECT_EQ((box - whole).volume(), 0);
  EXPECT_EQ(((box - tool) & tool).volume(), 0);
}

TEST(PublicSolid, AHundredCutsGiveTheSameInAnyWay) {
  std::vector<Solid> tools;
  for (int i = 0; i < 100; ++i) {
    const Vec3 at(0.5 + 0.4 * std::cos(i), 0.5 + 0.4 * std::sin(1.7 * i), 1);
    tools.push_back(
        solid_of(mapped(box_mesh(-0.1 * kOnes, 0.1 * kOnes), moved(at) * turned(i, {1, 2, 3.0 + i}))));
  }
  Solid exact = box_solid(kOrigin, kOnes), fed_back = exact;
  const Solid at_once = value_of(difference_of(exact, tools));
  for (const Solid& tool : tools) {
    exact = value_of(difference_of(exact, {&tool, 1}, {.work = 5'000'000}));
    fed_back = solid_of((fed_back - tool).mesh());
  }
  for (const Solid& solid : {exact, fed_back})
    expect_measures(solid, at_once.volume(), at_once.area(), at_once.genus());
  EXPECT_LT(fed_back.mesh().triangles.size(), 1.2 * at_once.mesh().triangles.size());
}

TEST(PublicSolid, KnowsTheOriginOfEachTriangle) {
  const Solid wall = box_solid(kOrigin, {3, 3, 1}, 7), window = box_solid({1, 1, 0}, {2, 2, 1}, 8);
  const Solid wing = value_of(box_solid(kOrigin, {1, 3, 1}, 9).transformed(moved({3, 0, 0})));
  const TracedMesh traced = *((wall - window) | wing).traced();
  ASSERT_EQ(traced.origins.size(), traced.mesh.triangles.size());
  std::map<std::pair<Id, std::uint32_t>, double> areas;
  for (std::size_t t = 0; t < traced.origins.size(); ++t) {
    const auto [a, b, c] = traced.mesh.triangles[t];
    const std::vector<Vec3>& at = traced.mesh.vertices;
    areas[{traced.origins[t].solid, traced.origins[t].triangle / 2}] +=
        (at[b] - at[a]).cross(at[c] - at[a]).norm() / 2;
  }
  const decltype(areas) expected{{{7, 0}, 3}, {{7, 2}, 3}, {{7, 3}, 3}, {{7, 4}, 8}, {{7, 5}, 8},
                                 {{8, 0}, 1}, {{8, 1}, 1}, {{8, 2}, 1}, {{8, 3}, 1}, {{9, 1}, 3},
                                 {{9, 2}, 1}, {{9, 3}, 1}, {{9, 4}, 3}, {{9, 5}, 3}};
  EXPECT_EQ(areas, expected);
}

TEST(PublicSolid, MayBeMirroredAndScaled) {
  const Solid corner = box_solid(kOrigin, {2, 2, 2}) - box_solid(kOnes, {3, 3, 3});
  expect_measures(value_of(corner.transformed(Transform(Eigen::Scaling(-2.0, 2.0, 2.0)))), 56, 96, 0);
  expect_measures(value_of(corner.transformed(Transform(Eigen::Scaling(1.0, 0.0, 1.0)))), 0, 0, 0);
  EXPECT_THAT(corner.transformed(moved({NAN, 0, 0})).error(), HasSubstr("not finite"));
}

TEST(PublicSolid, GivesTheSameMeshOnSeveralThreads) {
  std::size_t stages = 0;
  const Parallel backward = [&](std::size_t count, const std::function<void(std::size_t)>& job) {
    ++stages;
    std::vector<std::thread> threads;
    while (count > 0) threads.emplace_back(job, --count);
    for (std::thread& thread : threads) thread.join();
  };
  const std::array balls{solid_of(ball_mesh(kOrigin, 1, 24)), solid_of(ball_mesh({0.01, 0.02, 0}, 1, 24))};
  const Solid alone = value_of(union_of(balls)), shared = value_of(union_of(balls, {.parallel = backward}));
  EXPECT_GE(stages, 3);
  EXPECT_EQ(shared.mesh().vertices, alone.mesh().vertices);
  EXPECT_EQ(shared.mesh().triangles, alone.mesh().triangles);
}

// A fan from the first corner would fold over the notch, and the warp would keep that fold as a skin.
TEST(PublicSolid, TakesHollowPolygonsThatAreNotQuiteFlat) {
  Polygons prism{.corners = {5, 4, 3, 2, 1, 0, 7, 8, 9, 10, 11, 6}, .ends = {6, 12}};
  for (const double z : {0.0, 1.0}) {
    for (const auto& [x, y] : {std::pair(0, 0), {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}})
      prism.vertices.emplace_back(x, y, z + 1e-7 * x * y);
  }
  for (std::uint32_t i = 0; i < 6; ++i) {
    prism.corners.insert(prism.corners.end(), {i, (i + 1) % 6, (i + 1) % 6 + 6, i + 6});
    prism.ends.push_back(prism.corners.size());
  }
  EXPECT_NEAR(solid_of(*triangulated(prism)).area(), 14, 1e-6);
  prism.corners[3] = 12;
  EXPECT_THAT(triangulated(prism).error(), HasSubstr("does not exist"));
}

}  // namespace
}  // namespace netbody::test
