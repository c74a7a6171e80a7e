// Shapes that break the standard but have one sensible meaning, and the bounds past which they have none.
#include <cmath>

#include "tests/io/ifc/shapes/entities.h"

namespace netbody::test {
namespace {

void expect_repair(const NetBody& body, const std::string& code, double volume, double relative = kCurved) {
  expect_volume(body, volume, relative, Status::Repaired);
  EXPECT_THAT(body.coded_notes, testing::Contains(testing::Field(&Note::code, code)));
}

/// The unit square turned about an axis 3 from its centre, which makes 3 for each radian.
std::string bend(const std::string& angle) {
  return "{IFCREVOLVEDAREASOLID(" + kSquare + ",$,{IFCAXIS1PLACEMENT([3,0,0],<0,1,0>)}," + angle + ")}";
}

std::string composite_profile(const std::string& profiles) {
  return "{IFCCOMPOSITEPROFILEDEF(.AREA.,$,(" + profiles + "),$)}";
}

TEST(Ranges, EachConventionForTheWholeCurveGivesIt) {
  const std::string hook =
      composite({line("[1,-3],[1,-2],[1,-1.5],[1,0]"), trimmed(kUnitCircle, at("0"), at("90"))});
  // As one, by its pieces, by its edges, by its length, and with its arc in radians.
  for (const char* range : {"0,1", "0,2", "0,4", "0,4.5708", "0,2.5708", "0,91"})
    expect_repair(body_of(pipe(hook, range), in_degrees()), "whole_directrix", kPipe * (3 + kPi / 2));
  expect_volume(body_of(pipe(hook, "0,93"), in_degrees()), kPipe * (3 + kPi / 2), kCurved);
  expect_volume(body_of(pipe(hook, "0,3"), in_degrees()), kPipe * 3, kCurved);
  expect_volume(body_of(pipe(hook, "1,2"), in_degrees()), kPipe * 0.5, kCurved);
}

TEST(Ranges, ATurnInTheOtherUnitIsTheWholeCircle) {
  expect_repair(body_of(pipe(kUnitCircle, "0,6.283185"), in_degrees()), "whole_directrix", kPipe * 2 * kPi);
  expect_repair(body_of(pipe(kUnitCircle, "0,360")), "whole_directrix", kPipe * 2 * kPi);
  expect_volume(body_of(pipe(kUnitCircle, "0,1")), kPipe, kCurved);
}

TEST(Ranges, EachEndIsALengthOrAParameterByItself) {
  const std::string bent = line("[0,0,0],[4,0,0],[4,2,0],[4,2,6]");
  const Sketch sketch("IFC4X3_ADD2");
  expect_volume(body_of(pipe(bent, "IFCLENGTHMEASURE(1)," + at("2.5")), sketch), kPipe * 8, kCurved);
  expect_volume(body_of(pipe(bent, at("0.5") + ",IFCLENGTHMEASURE(9)"), sketch), kPipe * 7, kCurved);
}

TEST(Angles, TheirUnitIsDecidedForTheWholeFile) {
  Sketch degrees;
  degrees.wall(2, bend("75"));
  degrees.wall(3, bend("2.35"));
  expect_repair(body_of(bend("5"), degrees), "angles_as_degrees", 3 * 5 * kPi / 180);

  Sketch radians;
  radians.wall(2, bend("90"));
  radians.wall(3, bend("1.570796") + "," + bend("3.141593"));
  expect_volume(body_of(bend("5"), radians), 3 * 5, kCurved);
  expect_repair(radians.resolve(2).body, "angles_as_degrees", 3 * kPi / 2);

  expect_repair(body_of(bend("1.570796"), in_degrees()), "angles_as_radians", 3 * kPi / 2);
  expect_volume(body_of(bend("1.5"), in_degrees()), 3 * 1.5 * kPi / 180, kCurved);
}

TEST(Angles, OneThatIsCutBackHasANote) {
  expect_repair(body_of(bend("7")), "held_angle", 6 * kPi);
  expect_repair(body_of(bend("400"), in_degrees()), "held_angle", 6 * kPi);
}

TEST(Sweeps, AStepBackIsNettedIfItIsShorterThanTheBarIsWide) {
  expect_repair(body_of(pipe(line("[0,0,0],[2,0,0],[1.9,0.001,0],[5,0,0],[5,3,0]"))), "netted_backstep",
                kPipe * 8);
  const std::string overlapping =
      composite({trimmed(kUnitCircle, at("0"), at("92")), trimmed(kUnitCircle, at("90"), at("180"))});
  expect_repair(body_of(pipe(overlapping), in_degrees()), "netted_backstep", kPipe * kPi);
  expect_note(body_of(pipe(line("[0,0,0],[2,0,0],[1,0,0],[5,0,0]"))), Status::Failed, "turns back");
}

TEST(Sweeps, TheProfileTwistsOnlyAtTheCorner) {
  Sketch sketch;
  sketch.wall(1, "{IFCFIXEDREFERENCESWEPTAREASOLID(" + section("RECTANGLE", "0.02,0.1") + ",$," +
                     line("[0,0,0],[4,0,3],[4,4,3]") + ",$,$,<0,0,1>)}");
  // It would touch the level leg, whose top is at 3.01, if that were twisted.
  sketch.opening(2, 1, block("3,1,3.011", "2,2,1"));
  const NetBody body = sketch.resolve(1).body;
  expect_repair(body, "twisted_corner", 0.002 * 9);
  EXPECT_EQ(body.features.at(0).outcome, Outcome::Missed);
}

TEST(Profiles, ACompositeOneIsOneArea) {
  const NetBody body =
      body_of(prism(composite_profile(area_within(line("[0,0],[1,0],[1,1],[0,1],[0,0]")) + "," +
                                      area_within(line("[1,0],[3,0],[3,1],[1,1],[1,0]")))));
  expect_volume(body, 3);
  EXPECT_NEAR(body.quantities.net_surface_area.value_or(0), 6 + 8, 1e-9);
  expect_volume(body_of(prism(composite_profile(section("CIRCLE", "1") + "," + section("RECTANGLE", "1,1")))),
                kPi, kCurved);
}

TEST(Profiles, SizesJustPastTheirLimitsAreFitted) {
  expect_repair(body_of(prism(section("ROUNDEDRECTANGLE", "4,2,1.1"))), "fitted_section", 4 + kPi);
  expect_repair(body_of(prism(section("RECTANGLEHOLLOW", "4,2,1.5,$,$"))), "fitted_section", 8);
  expect_repair(body_of(prism(section("CSHAPE", "10,4,1,0.5,$"))), "fitted_section", 16);
  // The toes of a channel: an arc of radius 1.25 through the corner takes its segment less a sliver.
  const double toe = 1 * std::sqrt(1.5) - (1.25 * 1.25 * std::acos(0.2) - 0.25 * std::sqrt(1.5)) / 2;
  const NetBody channel = body_of(prism(section("USHAPE", "20,8,1,1,$,1.25,$")));
  expect_repair(channel, "fitted_section", 34 - 2 * toe, 1e-6);
  expect_bounds(channel, {-4, -10, 0}, {4, 10, 1}, 1e-3);
}

TEST(Profiles, AnOutlineWithHeightsIsRaisedOrFlattened) {
  const NetBody level = body_of(prism(area_within(line("[0,0,5],[1,0,5],[1,1,5],[0,0,5]"))));
  expect_repair(level, "raised_profile", 0.5);
  expect_bounds(level, {0, 0, 5}, {1, 1, 6});
  expect_repair(body_of(prism(area_within(line("[0,0,0],[1,0,1],[1,1,0],[0,0,0]")))), "flattened_profile",
                0.5);
}

TEST(Profiles, ACentreLineLosesTheEdgesThatACornerSwallows) {
  // The inner side of the chamfer is gone; the outer side cuts a triangle off the square corner.
  const std::string band =
      "{IFCCENTERLINEPROFILEDEF(.AREA.,$," + line("[0,4],[0,0.1],[0.1,0],[4,0]") + ",1)}";
  expect_volume(body_of(prism(band)), 8 - std::pow(1.1 - std::sqrt(0.5), 2) / 2);
}

TEST(Profiles, TheToleranceHoldsAfterScaling) {
  const std::string tiny = "{IFCCENTERLINEPROFILEDEF(.AREA.,$," + line("[0,8E-6],[0,0],[5E-5,0]") + ",2E-6)}";
  const std::string scale = "{IFCCARTESIANTRANSFORMATIONOPERATOR2D($,$,[0,0],1E5)}";
  expect_volume(body_of(prism("{IFCDERIVEDPROFILEDEF(.AREA.,$," + tiny + "," + scale + ",$)}")), 0.2 * 5.8);
}

TEST(Solids, ATaperMayLoseTheStraightsBetweenItsArcs) {
  const auto taper = [](const std::string& start, const std::string& end) {
    return body_of("{IFCEXTRUDEDAREASOLIDTAPERED(" + start + ",$,<0,0,1>,3," + end + ")}");
  };
  const std::string round = section("ROUNDEDRECTANGLE", "2,2,1"),
                    oblong = section("ROUNDEDRECTANGLE", "4,2,1");
  expect_volume(taper(round, oblong), 3 * (kPi + 2), kCurved);
  expect_volume(taper(oblong, round), 3 * (kPi + 2), kCurved);
  expect_note(taper(kSquare, section("CIRCLE", "1")), Status::Failed, "do not match");
  expect_note(taper(kSquare, section("RECTANGLE", "1,0")), Status::Failed, "has no area");
}

TEST(Solids, HalfSpacesTakeTheirBoundsFromAnyOperandOfAnIntersection) {
  const std::string wedge =
      boolean("UNION", half_space("0,0,0.5", "0,0,1", ".T."), half_space("0.5,0,0", "1,0,0", ".T."));
  expect_volume(body_of(boolean("INTERSECTION", wedge, kCube)), 8 - 2 * 1.5 * 1.5);
}

TEST(NoSize, AddsAndTakesNothing) {
  const std::string flat = area_within(line("[0,0],[1,0],[2,0],[0,0]"));
  const std::string sheet = "{IFCFACETEDBREP({IFCCLOSEDSHELL((" + face("[0,0,1],[1,0,1],[0,1,1]") + "," +
                            face("[0,0,1],[1,0,1],[0,1,1]", ".F.") + "))})}";
  for (const std::string& nothing :
       {prism(kSquare, "0"), prism(section("RECTANGLE", "0,1")), prism(section("CIRCLE", "0")), prism(flat),
        block("0,0,0", "1,0,1"), bend("0"), pipe(line("[1,1,1],[1,1,1]")),
        "{IFCSWEPTDISKSOLID(" + kUnitCircle + ",0,$,$,$)}"}) {
    SCOPED_TRACE(nothing);
    expect_repair(body_of((kCube + ",").append(nothing)), "no_size", 8);
    expect_repair(body_of(boolean("UNION", nothing, kCube)), "no_size", 8);
    expect_repair(body_of(boolean("DIFFERENCE", kCube, nothing)), "no_size", 8);
    expect_repair(body_of(block("5,0,0", "1,1,1") + "," + boolean("INTERSECTION", kCube, nothing)), "no_size",
                  1);
    EXPECT_EQ(body_of(nothing).status, Status::Failed);
  }
  for (const std::string& cutter : {prism(kSquare, "0"), sheet}) {
    Sketch sketch;
    sketch.opening(2, 1, cutter);
    const NetBody body = body_of(kCube, sketch);
    expect_repair(body, "no_size", 8);
    EXPECT_EQ(body.features.at(0).outcome, Outcome::Missed);
  }
  for (const std::string& part : {flat, section("CIRCLE", "0")})
    expect_repair(body_of(prism(composite_profile((part + ",").append(kSquare)))), "no_size", 1);
}

/// The sides of the unit cube with these numbers, as one face set. Along x it runs from `low` to `high`.
std::string sides(const std::vector<int>& which, const std::string& low = "0",
                  const std::string& high = "1") {
  const std::array<std::string, 6> faces{"1,3,4,2", "5,6,8,7", "1,2,6,5", "3,7,8,4", "1,5,7,3", "2,4,8,6"};
  std::string points, list;
  for (int bits = 0; bits < 8; ++bits) {
    points.append(bits == 0 ? "(" : ",(").append((bits & 1) != 0 ? high : low);
    points.append((bits & 2) != 0 ? ",1" : ",0").append((bits & 4) != 0 ? ",1)" : ",0)");
  }
  for (const int side : which)
    list += (list.empty() ? "{" : ",{") + ("IFCINDEXEDPOLYGONALFACE((" + faces.at(side)) + "))}";
  return "{IFCPOLYGONALFACESET({IFCCARTESIANPOINTLIST3D((" + points + "))},$,(" + list + "),$)}";
}

TEST(Surfaces, ThatCloseTogetherAreASolidAsHostFeatureOrMap) {
  const std::string halves = sides({0, 2, 4}) + "," + sides({1, 3, 5});
  expect_repair(body_of(halves), "joined_surfaces", 1);
  expect_repair(body_of(mapped(map_of(halves))), "joined_surfaces", 1);
  expect_repair(body_of(mapped(map_of(sides({0, 2, 4}))) + "," + sides({1, 3, 5})), "joined_surfaces", 1);
  Sketch sketch;
  sketch.opening(2, 1, halves);
  expect_repair(body_of(kCube, sketch), "joined_surfaces", 7);
  Sketch host;
  host.opening(2, 1, block("0,0,0", "0.5,1,1"));
  expect_repair(body_of(halves, host), "joined_surfaces", 0.5);
}

TEST(Surfaces, WithASideMissingStayOpenHoweverTheyAreGiven) {
  const std::string far = block("5,0,0", "1,1,1");
  const std::string loose =
      sides({0}) + "," + sides({1}) + "," + sides({2}) + "," + sides({3}) + "," + sides({4});
  EXPECT_EQ(body_of(sides({0, 1, 2, 3, 4})).status, Status::Open);
  EXPECT_EQ(body_of(loose).status, Status::Open);
  EXPECT_EQ(body_of(far + "," + loose).status, Status::Partial);
  // Neither do sheets that meet at an angle count as mere sheets.
  EXPECT_EQ(body_of(far + "," + sides({0}) + "," + sides({4}, "-0.002")).status, Status::Partial);
  expect_repair(body_of(far + "," + sides({0}) + "," + sides({1})), "flat_sheet", 1);
}

TEST(Surfaces, CracksCloseUpToHalfAMillimetre) {
  const auto box = [](const std::string& lid, const std::string& high = "1") {
    return body_of(sides({0, 1, 2, 3, 5}, "0", high) + "," + sides({4}, lid));
  };
  expect_repair(box("-0.0004"), "closed_crack", 1);
  EXPECT_EQ(box("-0.0006").status, Status::Open);
  // In a plate this thin, such a crack leaves the volume in doubt.
  EXPECT_EQ(box("-0.0004", "0.001").status, Status::Open);
  expect_repair(box("-0.00002", "0.001"), "closed_crack", 0.001, 0.03);
}

}  // namespace
}  // namespace netbody::test
