// Statuses, notes and options.

#include "kernel/measure/measures.h"
#include "kernel/resolve/resolver.h"
#include "tests/kernel/solids.h"

namespace netbody::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

ShapePtr wall() { return block({0, 0, 0}, {4, 1, 3}); }
ShapePtr window() { return block({1, 0, 1}, {2, 1, 2}); }
ShapePtr unusable() { return share({.geometry = Unusable{"IfcSectionedSpine is not supported"}, .id = 77}); }
ShapePtr sheet() { return share({faceted({{1, -1, 1}, {3, -1, 1}, {3, 2, 1}, {1, 2, 1}}, {{0, 1, 2, 3}})}); }

TEST(Status, AnUnusableBodyFails) {
  const NetBody body = resolve(voided(unusable(), {window()}));
  EXPECT_EQ(body.status, Status::Failed);
  EXPECT_FALSE(body.quantities.gross_surface_area);
  EXPECT_EQ(body.features[0].outcome, Outcome::Failed);
  EXPECT_THAT(body.notes, Contains("item #77: IfcSectionedSpine is not supported"));
}

TEST(Status, AnUnusableItemOrOperandLeavesAMeshButNoQuantity) {
  for (const Element& element : {Element{.items = {wall(), unusable()}},
                                 Element{.items = {combined(Operator::Difference, {wall(), unusable()})}}}) {
    const NetBody body = resolve(element);
    EXPECT_EQ(body.status, Status::Partial);
    EXPECT_FALSE(body.quantities.gross_volume || body.quantities.net_surface_area);
    EXPECT_NEAR(mesh::volume(merge(body.net)), 12, 1e-9);
  }
}

TEST(Status, AnUnusableFeatureLeavesTheGrossQuantities) {
  const ShapePtr bow_tie = prism(polygon({{0, 0}, {2, 1}, {2, 0}, {0, 1}}), 1);
  for (const ShapePtr& cutter : {unusable(), sheet(), bow_tie}) {
    const NetBody body = resolve(voided(wall(), {window(), cutter}));
    EXPECT_EQ(body.status, Status::Partial);
    EXPECT_NEAR(*body.quantities.gross_volume, 12, 1e-9);
    EXPECT_FALSE(body.quantities.net_volume || body.quantities.net_surface_area ||
                 body.quantities.genus_after_features);
    EXPECT_EQ(body.features[0].outcome, Outcome::Cut);
    EXPECT_EQ(body.features[1].outcome, Outcome::Failed);
    EXPECT_THAT(body.notes, Contains(HasSubstr("feature #2")));
    EXPECT_FALSE(body.features[0].reason);
    EXPECT_EQ(body.features[1].reason, body.coded_notes.at(0));
    EXPECT_EQ(body.coded_notes.at(0).instance, 2);
    EXPECT_NEAR(mesh::volume(merge(body.net)), 11, 1e-9);
  }
}

TEST(Status, ASurfaceHasOnlyAreas) {
  const NetBody body = resolve({.items = {sheet()}});
  EXPECT_EQ(body.status, Status::Open);
  EXPECT_NEAR(*body.quantities.net_surface_area, 6, 1e-9);
  EXPECT_FALSE(body.quantities.net_volume || body.quantities.genus_before_features);
}

TEST(Status, OnlyAFlatSheetLeavesTheVolumeOfSolidsTrue) {
  const ShapePtr pane =
      share({faceted({{0, 0, 5}, {2, 0, 5}, {2, 1, 5}, {0, 1, 5}}, {{0, 1, 2, 3}, {3, 2, 1, 0}})});
  const NetBody body = resolve({.items = {wall(), pane}});
  EXPECT_EQ(body.status, Status::Repaired);
  EXPECT_NEAR(body.quantities.net_volume.value_or(0), 12, 1e-9);
  EXPECT_NEAR(*body.quantities.net_surface_area, 38 + 2, 1e-9);
  EXPECT_TRUE(is_closed(merge(body.net)));
  EXPECT_EQ(resolve({.items = {pane}}).status, Status::Open);
  const NetBody one_sided = resolve({.items = {wall(), sheet()}});
  EXPECT_EQ(one_sided.status, Status::Repaired);
  EXPECT_NEAR(one_sided.quantities.net_volume.value_or(0), 12, 1e-9);
  EXPECT_TRUE(is_closed(merge(one_sided.net)));
  const ShapePtr bent =
      share({faceted({{0, 0, 5}, {2, 0, 5}, {2, 1, 5}, {0, 1, 6}}, {{0, 1, 2}, {0, 2, 3}})});
  const NetBody doubtful = resolve({.items = {wall(), bent}});
  EXPECT_EQ(doubtful.status, Status::Partial);
  EXPECT_FALSE(doubtful.quantities.net_volume);
}

TEST(Status, ASkippedFeatureIsNoted) {
  Element element = voided(wall(), {window()});
  element.features[0].skip_reason = "only a reference";
  const NetBody body = resolve(element);
  expect_net(body, 12, 38, 0);
  EXPECT_EQ(body.features[0].outcome, Outcome::Skipped);
  EXPECT_THAT(body.notes, Contains("feature #1: only a reference"));
}

TEST(Status, BadOptionsFail) {
  EXPECT_EQ(resolve({.items = {wall()}}, {.tolerance = 0}).status, Status::Failed);
}

TEST(Status, ABrokenInvariantIsNetbodysOwnError) {
  const NetBody body = resolution::guarded(voided(wall(), {window()}), [](NetBody& unfinished) {
    unfinished.quantities.gross_volume = 12;
    measure::genus(mesh::linked({{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}}}));
  });
  EXPECT_EQ(body.status, Status::Failed);
  EXPECT_FALSE(body.quantities.gross_volume);
  EXPECT_THAT(body.notes, ElementsAre(HasSubstr("netbody's own error")));
  EXPECT_EQ(body.features[0].reason.value().code, "internal_error");
}

TEST(Notes, ComeGravestFirstWithCodeAndInstance) {
  const Note repair{"my_repair", 9, "#9: mended", Impact::Repaired};
  EXPECT_EQ(resolve({.items = {wall()}, .notes = {repair}}).status, Status::Repaired);
  const NetBody body = resolve({.items = {wall(), unusable()}, .notes = {repair}});
  const Note fault{"unreadable", 77, "item #77: IfcSectionedSpine is not supported", Impact::NoQuantities};
  EXPECT_THAT(body.coded_notes, ElementsAre(fault, repair));
  EXPECT_THAT(body.notes, ElementsAre(fault.text, repair.text));
}

TEST(Notes, AFeatureOfAHostWithNoBodyHasAReason) {
  EXPECT_EQ(resolve(voided(unusable(), {window()})).features[0].reason.value().code, "no_body");
}

TEST(Notes, AProjectionThatTouchesNothingIsNamed) {
  Element element = voided(wall(), {block({50, 0, 0}, {51, 1, 1})});
  element.features[0].kind = FeatureKind::Projection;
  const NetBody body = resolve(element);
  expect_net(body, 13, 44, 0);
  EXPECT_THAT(codes_of(body), ElementsAre("detached_projection"));
}

TEST(Notes, AVoidThatCannotBeMeasuredIsNamed) {
  const NetBody body = resolve(voided(sheet(), {window()}), {.per_feature = true});
  EXPECT_FALSE(body.features[0].volume);
  EXPECT_THAT(codes_of(body), Contains("void_not_measured"));
}

TEST(Items, OverlapIsSummedAndNotedUnlessFused) {
  const Element element{.items = {wall(), block({3, 0, 0}, {5, 1, 3})}};
  const NetBody summed = resolve(element);
  expect_net(summed, 18, 38 + 22, 0);
  EXPECT_THAT(summed.notes, Contains(HasSubstr("overlap")));
  expect_net(resolve(element, {.fuse_items = true}), 15, 46, 0);
}

TEST(Items, ASurfaceThatCrossesItselfIsNotedWithAndWithoutAVoid) {
  const Polyline loop{{{0, 1, 0}, {3, 1, 0}, {3, 3, 0}, {1, 3, 0}, {1, 0, 0}}};
  const ShapePtr bar = share({SweptDisk{{loop}, 0.1}});
  const NetBody plain = resolve({.items = {bar}});
  EXPECT_EQ(plain.status, Status::Repaired);
  EXPECT_THAT(codes_of(plain), testing::ElementsAre("self_intersection"));
  // Its two arms have 16 r^3 / 3 in common, which counts once.
  const double whole = 0.1 * std::numbers::pi - 0.016 / 3;
  EXPECT_NEAR(*plain.quantities.gross_volume, whole, 1e-4 * whole);
  EXPECT_EQ(resolve(voided(bar, {block({8, 8, 8}, {9, 9, 9})})).coded_notes, plain.coded_notes);

  const NetBody cut = resolve(voided(bar, {block({2, 0, -1}, {4, 2, 1})}));
  EXPECT_THAT(cut.coded_notes, Contains(plain.coded_notes[0]));
  EXPECT_EQ(cut.features[0].outcome, Outcome::Cut);
  EXPECT_NEAR(*cut.quantities.net_volume, whole - 0.02 * std::numbers::pi, 1e-4 * whole);
}

TEST(Items, TouchingIsNoOverlap) {
  const ShapePtr frame = combined(Operator::Difference, {wall(), window()});
  EXPECT_THAT(resolve({.items = {frame, window()}}).notes, testing::IsEmpty());
}

TEST(Items, AMappedGroupIsMeshedOnceAndMayBeMirrored) {
  const ShapePtr map = share({Group{{wall()}}});
  const Resolver resolver;
  const auto instance = [&](const Transform& at) {
    return resolver.resolve({.items = {share({Group{{map}}, at})}});
  };
  EXPECT_EQ(instance(moved({1, 0, 0})).net[0].mesh, instance(turned(1, Vec3::UnitZ())).net[0].mesh);
  const Mesh mirrored = merge(instance(Transform(Eigen::Scaling(1.0, 1.0, -1.0))).net);
  EXPECT_NEAR(mesh::volume(mirrored), 12, 1e-9);
  EXPECT_THAT(mirrored.vertices, Contains(Vec3(4, 1, -3)));
  expect_net(instance(Transform(Eigen::Scaling(1.0, 2.0, 1.0))), 24, 52, 0);
}

TEST(Voids, EachIsWeighedAloneAndSmallOnesMayStay) {
  const Element element =
      voided(wall(), {window(), block({1.5, -1, 1}, {3.5, 2, 2}), block({0.1, 0, 0.1}, {0.3, 1, 0.3})});
  const NetBody body = resolve(element, {.per_feature = true, .min_void = 0.5});
  EXPECT_NEAR(*body.features[0].volume, 1, 1e-9);
  EXPECT_NEAR(*body.features[1].volume, 2, 1e-9);
  EXPECT_NEAR(*body.features[2].volume, 0.04, 1e-9);
  EXPECT_EQ(body.features[2].outcome, Outcome::Skipped);
  EXPECT_THAT(body.notes, Contains(HasSubstr("feature #3: not deducted")));
  expect_net(body, 9.5, 38 - 5 + 7, 1);
}

TEST(Limits, RefuseWithTheirName) {
  ShapePtr nested = wall();
  for (int i = 0; i < 60; ++i) nested = share({Group{{nested, nested}}});
  EXPECT_THAT(resolve({.items = {nested}}, {.limits = {.triangles = 10'000}}).notes,
              Contains(HasSubstr("10000 triangles")));
  EXPECT_THAT(resolve({.items = {nested}}, {.limits = {.shape_depth = 3}}).notes,
              Contains(HasSubstr("nested deeper")));
  const NetBody body =
      resolve(voided(wall(), {window()}), {.engine = Engine::Nef, .limits = {.nef_triangles = 20}});
  EXPECT_EQ(body.status, Status::Partial);
  EXPECT_THAT(body.notes, Contains(HasSubstr("for Nef")));
}

TEST(Resolve, AnObliquePrismWithAHoleIsMeasuredWhereverItIsMapped) {
  const Region ring{polygon({{0, 0}, {4, 0}, {4, 2}, {0, 2}}),
                    {polygon({{1, 0.5}, {2, 0.5}, {2, 1.5}, {1, 1.5}})}};
  // The sides along x are 4 high, and those along y lean and are 5.
  const Extrusion leaning{{ring}, Vec3(3, 0, -4)};
  const double area = 2 * 7 + 10 * 4 + 6 * 5;
  const Transform mirror(Eigen::Scaling(-1.0, 1.0, 1.0));
  for (const Transform& map : {moved({1, 2, 3}), turned(1, {1, 2, 3}), mirror})
    expect_net(resolve({.items = {share({leaning, map})}}), 7 * 4, area, 1);
  expect_net(resolve({.items = {share({leaning, Transform(Eigen::Scaling(2.0))})}}), 8 * 7 * 4, 4 * area, 1);
}

TEST(Resolve, TheClockIsReadOnlyIfTimesAreWanted) {
  const Element wall = voided(block({0, 0, 0}, {4, 1, 3}), {cylinder(0.2, 9, moved({1, 0.5, -1}))});
  const auto total = [&](bool timed) {
    const StageTimes times = resolve(wall, {.timed = timed}).times;
    return times.meshing + times.snapping + times.clipping + times.nef + times.measuring;
  };
  EXPECT_GT(total(true), 0);
  EXPECT_EQ(total(false), 0);
}

}  // namespace
}  // namespace netbody::test
