// Meshing and repairs draw on the element's work, and notice a cancel, before any triangle is finished.
#include "tests/kernel/solids.h"
#include "tests/kernel/tessellate/brep/builder.h"

namespace netbody::test {
namespace {

/// Its edges all cross near the middle, so the repair of the outline ends by refusing it.
Curve tangled_star() {
  std::vector<Vec2> corners;
  corners.reserve(4001);
  for (int i = 0; i < 4001; ++i)
    corners.emplace_back(std::cos(i * 2000 * 2 * kPi / 4001), std::sin(i * 2000 * 2 * kPi / 4001));
  return polygon(corners);
}

/// Twenty spheres, and then a face that cannot be used.
ShapePtr spoilt_brep() {
  Builder b;
  for (int i = 0; i < 20; ++i) b.face(sphere(1 + i), {});
  b.plane({{b.edge(Vec3::Zero(), Vec3::UnitX())}});
  return share({b.brep});
}

/// Many triangles that share no corner, so that every repair is tried in vain.
ShapePtr loose_triangles() {
  std::vector<Vec3> points;
  std::vector<std::vector<std::uint32_t>> faces;
  for (std::uint32_t i = 0; i < 10'000; ++i) {
    points.insert(points.end(), {Vec3(i, 0, 0), Vec3(i, 1, 0), Vec3(i, 0, 1)});
    faces.push_back({3 * i, 3 * i + 1, 3 * i + 2});
  }
  return share({faceted(points, faces)});
}

TEST(MeshingWork, AnAttemptThatFailsIsPaidFor) {
  for (const ShapePtr& shape : {prism(tangled_star(), 1), spoilt_brep()}) {
    const Element element{.items = {shape}};
    ASSERT_THAT(codes_of(resolve(element)), testing::Not(testing::Contains("limit_exceeded")));
    ASSERT_THAT(resolve(element).net, testing::IsEmpty());
    EXPECT_THAT(codes_of(resolve(element, {.limits = {.work = 500'000}})),
                testing::ElementsAre("limit_exceeded"));

    int asked = 0;
    EXPECT_THAT(codes_of(Resolver({}, [&] { return ++asked == 3; }).resolve(element)),
                testing::ElementsAre("cancelled"));
  }
}

// The finished triangles cost 40 steps each.
TEST(MeshingWork, RepairsArePaidFor) {
  const Element element{.items = {loose_triangles()}};
  EXPECT_EQ(resolve(element).status, Status::Open);
  EXPECT_THAT(codes_of(resolve(element, {.limits = {.work = 2 * 40 * 10'000}})),
              testing::ElementsAre("limit_exceeded"));
}

}  // namespace
}  // namespace netbody::test
