#include <netbody/takeoff.h>

#include <set>

#include "tests/kernel/solids.h"

namespace netbody::test {
namespace {

using enum BaseQuantity;

/// 5 by 0.4 by 3, with a window of 1 by 1 and a recess of 2 by 1 that is 0.1 deep.
Element wall_with_recess() {
  return voided(block({0, 0, 0}, {5, 0.4, 3}),
                {block({1, -1, 1}, {2, 1, 2}), block({2.5, -1, 1}, {4.5, 0.1, 2})});
}

Subject wall_of_layers(double first, double second) {
  return {
      .form = Form::Wall, .materials = {{.thickness = first}, {.thickness = second}}, .usage = LayerUsage{}};
}

TEST(Surveyor, BothEnginesGiveEachLayerAndEachVoidItsOwn) {
  for (const Engine engine : {Engine::Auto, Engine::Nef}) {
    const auto [body, takeoff] = Surveyor({.engine = engine}, {.min_opening_area = 1.5})
                                     .survey(wall_with_recess(), wall_of_layers(0.15, 0.25));
    EXPECT_THAT(body.notes, testing::IsEmpty());
    EXPECT_EQ(takeoff.division, Division::Bands);
    EXPECT_NEAR(takeoff.materials[0].net_volume.value(), 1.9, 1e-9);
    EXPECT_NEAR(takeoff.materials[1].net_volume.value(), 3.5, 1e-9);
    EXPECT_NEAR(takeoff.features[1].at(Depth), 0.1, 1e-9);
    EXPECT_NEAR(takeoff.features[1].at(Volume), 0.2, 1e-9);
    EXPECT_NEAR(takeoff.base.at(NetSideArea), 14, 1e-9);
    EXPECT_NEAR(takeoff.base.at(SideAreaByRule), 15, 1e-9);
  }
}

TEST(Surveyor, TheLastLayerTakesWhatATaperedBodyHasMore) {
  const Element tapered{.items = {prism(polygon({{0, 0}, {4, 0}, {4, 0.3}, {0, 0.2}}), 3)}};
  const auto [body, takeoff] = Surveyor().survey(tapered, wall_of_layers(0.1, 0.1));
  EXPECT_THAT(codes_of(body), testing::Contains("layers_stretched"));
  EXPECT_NEAR(takeoff.materials[0].net_volume.value(), 1.2, 1e-9);
  EXPECT_NEAR(takeoff.materials[1].net_volume.value(), 1.8, 1e-9);
}

TEST(Surveyor, LayersWithNoThicknessAreNotDivided) {
  const auto [body, takeoff] = Surveyor().survey(wall_with_recess(), wall_of_layers(0, 0));
  EXPECT_THAT(codes_of(body), testing::ElementsAre("materials_undivided"));
  EXPECT_FALSE(takeoff.materials[0].net_volume);
}

TEST(Surveyor, AnOpeningThatCameCutIsPutBack) {
  const ShapePtr window = block({1, -1, 1}, {2, 1, 2});
  for (const Engine engine : {Engine::Auto, Engine::Nef}) {
    const auto [body, takeoff] =
        Surveyor({.engine = engine})
            .survey(voided(combined(Operator::Difference, {block({0, 0, 0}, {5, 0.4, 3}), window}), {window}),
                    {.form = Form::Wall});
    EXPECT_THAT(codes_of(body), testing::ElementsAre("voids_put_back"));
    EXPECT_NEAR(body.quantities.gross_volume.value(), 5.6, 1e-9);
    EXPECT_NEAR(takeoff.base.at(GrossVolume), 6, 1e-9);
    EXPECT_NEAR(takeoff.base.at(GrossSideArea), 15, 1e-9);
    EXPECT_NEAR(takeoff.features[0].at(Volume), 0.4, 1e-9);
  }
}

// From a budget that the body just fits, the takeoff is left too little, and gets no second one.
TEST(Surveyor, OneBudgetPaysForTheBodyAndThenForTheTakeoff) {
  Options options;
  options.limits.work = 1000;
  while (resolve(wall_with_recess(), options).status != Status::Ok)
    options.limits.work += options.limits.work / 20;
  const Quantities plain = resolve(wall_with_recess(), options).quantities;
  std::set<std::string> codes;
  for (int step = 0; step < 60; ++step, options.limits.work += options.limits.work / 20) {
    const NetBody body = Surveyor(options).survey(wall_with_recess(), wall_of_layers(0.15, 0.25)).body;
    EXPECT_EQ(values_of(body.quantities), values_of(plain));
    EXPECT_EQ(body.status, Status::Ok);
    for (const Note& note : body.coded_notes) codes.insert(note.code);
    if (step == 59) {
      EXPECT_THAT(body.notes, testing::IsEmpty());
    }
  }
  EXPECT_THAT(codes, testing::Contains("takeoff_incomplete"));
}

}  // namespace
}  // namespace netbody::test
