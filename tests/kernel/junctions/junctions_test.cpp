// The kernel's own interface. tests/scenes/test_junctions.py has the geometry.
#include <netbody/junctions.h>

#include "tests/kernel/solids.h"

namespace netbody::test {
namespace {

Occupant cube_at(Id id, const Vec3& low) {
  return {.id = id, .body = resolve({.items = {block(low, low + Vec3::Ones())}})};
}

TEST(Junctions, ItemsOfOneElementCountOnceAndHaveNoSurfaceBetweenThem) {
  const Element three{
      .items = {block({0, 0, 0}, {2, 1, 1}), block({1, 0, 0}, {3, 1, 1}), block({3, 0, 0}, {4, 1, 1})}};
  const std::vector<Occupant> occupants{cube_at(1, {1, 0.5, 0}), {.id = 2, .body = resolve(three)}};
  const Junctions found = junctions_of(occupants)->at(1).value();
  EXPECT_NEAR(*found.own_volume, 3.5, 1e-12);
  EXPECT_NEAR(*found.neighbours.at(0).overlap, 0.5, 1e-12);
  EXPECT_NEAR(*found.contact_area, 2, 1e-12);
  EXPECT_NEAR(found.free_areas->side, 9, 1e-12);
}

TEST(Junctions, ThreeThatGiveWayInACircleLoseNothing) {
  const std::vector occupants{cube_at(1, {0, 0, 0}), cube_at(2, {0.5, 0, 0}), cube_at(3, {0, 0.5, 0})};
  // 1 keeps from 2, and 2 from 3, by their ids.
  const auto found = *junctions_of(occupants, {.gives_way = [](Id a, Id b) { return a == 1 && b == 3; }});
  EXPECT_NEAR(*found[0]->own_volume, 0.5, 1e-12);
  EXPECT_NEAR(*found[1]->own_volume, 0.5, 1e-12);
  EXPECT_NEAR(*found[2]->own_volume, 1, 1e-12);
}

TEST(Junctions, TakesTheCallersOwnMeshesAndRefusesAnOpenOne) {
  std::vector occupants{cube_at(1, {0, 0, 0}), cube_at(2, {0.25, 0, 0})};
  Mesh plain = merge(occupants[1].body.net);
  plain.surfaces.clear();
  occupants[1].body.net[0].mesh = std::make_shared<const Mesh>(plain);
  EXPECT_NEAR(*junctions_of(occupants)->at(1)->own_volume, 0.25, 1e-12);

  plain.triangles.pop_back();
  occupants[1].body.net[0].mesh = std::make_shared<const Mesh>(plain);
  const auto refused = *junctions_of(occupants);
  EXPECT_FALSE(refused[1]->own_volume);
  EXPECT_EQ(refused[1]->notes.at(0).code, "junction_failed");
  EXPECT_EQ(refused[0]->notes.at(0).code, "untrusted_neighbour");
}

TEST(Junctions, ReportsProgressAndCanBeCancelled) {
  const std::vector occupants{cube_at(1, {0, 0, 0}), cube_at(2, {0.5, 0, 0})};
  std::vector<double> shares;
  ASSERT_TRUE(junctions_of(occupants, {.progress = [&](double share) { shares.push_back(share); }}));
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_NEAR(shares.back(), 1, 1e-9);
  EXPECT_EQ(junctions_of(occupants, {.cancelled = [] { return true; }}).error(), "cancelled");
}

TEST(Junctions, ACrowdInOnePlaceGetsBlanksAndLeavesTheOthersAlone) {
  std::vector<Occupant> occupants(1200, cube_at(1, {0, 0, 0}));
  occupants.push_back(cube_at(2, {5, 0, 0}));
  const auto found = *junctions_of(occupants);
  EXPECT_THAT(found[1199]->notes.at(0).text, testing::HasSubstr("too many"));
  EXPECT_NEAR(*found.back()->own_volume, 1, 1e-12);
}

}  // namespace
}  // namespace netbody::test
