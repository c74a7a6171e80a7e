#include "kernel/boolean/nef/nef_input.h"
#include "kernel/boolean/exact/evaluator.h"
#include "tests/kernel/boolean/operands.h"

namespace netbody::test {
namespace {

using NefInput = Operands;

TEST_F(NefInput, AHollowBoxIsTwoShellsOfSixPolygons) {
  const auto solids =
      snapped({combined(Operator::Difference, {block({0, 0, 0}, {3, 3, 3}), block({1, 1, 1}, {2, 2, 2})})});
  const auto six = testing::Field(&boolean::ExactSurface::polygons, testing::SizeIs(6));
  EXPECT_THAT(boolean::shells_of(store, solids[0]).value(), testing::ElementsAre(six, six));
}

TEST_F(NefInput, BoxesThatMeetInAnEdgeOrAPointAreTakenApart) {
  for (const double z : {0.0, 1.0}) {
    const auto solids =
        snapped({combined(Operator::Union, {block({0, 0, 0}, {1, 1, 1}), block({1, 1, z}, {2, 2, z + 1})})});
    EXPECT_FALSE(boolean::shells_of(store, solids[0]));
    EXPECT_EQ(boolean::convex_pieces(store, solids[0]).size(), 2);
  }
}

TEST_F(NefInput, BothEnginesTakeACutterThatOverlapsItselfAsItsUnion) {
  auto solids = exact({solid_of({block({0, 0, 0}, {6, 6, 1})}),
                       solid_of({block({1, 2, -1}, {5, 3, 2}), block({2, 1, -1}, {3, 5, 2})})});
  for (const auto& evaluator :
       {boolean::make_clip_evaluator(store, 10'000), boolean::make_nef_evaluator(store)}) {
    const std::array cutter{evaluator->add(solids[1])};
    EXPECT_DOUBLE_EQ(
        mesh::volume(
            evaluator->boundary(evaluator->subtract(evaluator->add(solids[0]), cutter, nullptr)).mesh),
        36 - 7);
  }
}

}  // namespace
}  // namespace netbody::test
