// Local damage spoils only what depends on it, and sheer size is either handled or refused.

#include <cmath>

#include "tests/caps.h"
#include "tests/io/ifc/sketch.h"

namespace netbody::test {
namespace {

const std::string kCorner = block("1,1,1", "2,2,2");
const std::string kSquare = "{IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1,1)}";

/// Checks an item as a whole body, as one item of two, and as an opening, beside a sound wall.
void expect_spoils(const std::string& item, const std::string& words, Sketch sketch = Sketch()) {
  SCOPED_TRACE(item);
  sketch.wall(1, item);
  sketch.wall(2, kCube + "," + item);
  sketch.wall(3, kCube);
  sketch.opening(4, 3, item);
  sketch.wall(5, kCube);
  const std::vector<Record> records = sketch.resolve_all();
  ASSERT_EQ(records.size(), 4U);
  expect_note(records[0].body, Status::Failed, words);
  expect_note(records[1].body, Status::Partial, words);
  expect_note(records[2].body, Status::Partial, words);
  EXPECT_FALSE(records[1].body.quantities.gross_volume);
  EXPECT_FALSE(records[2].body.quantities.net_volume);
  EXPECT_TRUE(records[2].body.quantities.gross_volume);
  expect_volume(records[3].body, 8);
}

TEST(Damage, InAnItem) {
  expect_spoils("#77", "#77");
  expect_spoils(prism("#77"), "#77");
  expect_spoils(prism("[0,0]"), "IfcCartesianPoint");
  expect_spoils("{IFCEXTRUDEDAREASOLID(" + kSquare + ",$,<1,0,0>,1)}", "lies in the plane");
  expect_spoils(prism(kSquare, "'deep'"), "Depth");
  expect_spoils(prism(kSquare, "1.E999"), "Depth");
  expect_spoils(prism(kSquare, "1,1"), "IfcExtrudedAreaSolid");
  expect_spoils("{IFCEXTRUDEDAREASOLID(" + kSquare + ",$,<0,0,0>,1)}", "direction is zero");
  expect_spoils(prism(area_within("{IFCPOLYLINE(([0,0]))}")), "fewer than two points");
  expect_spoils(
      prism(area_within("{IFCBSPLINECURVEWITHKNOTS(1,([0,0],[1,0]),$,$,$,(2,2000000000),(0,1),$)}")),
      "KnotMultiplicities");
  expect_spoils(
      "{IFCTRIANGULATEDFACESET({IFCCARTESIANPOINTLIST3D(((0,0,0),(1,0,0),(0,1,0)))},$,$,((1,2,4)),$)}",
      "CoordIndex");
  expect_spoils(
      "{IFCFACETEDBREP({IFCCLOSEDSHELL(({IFCFACE(({IFCFACEBOUND({IFCPOLYLOOP(([0,0,0],[1,0,0],#77))},.T.)}))}"
      "))})}",
      "#77");
  expect_spoils(mapped(map_of(kCube), "$,$,[0,0,0],0,$"), "scale is zero");
  expect_spoils(boolean("DIFFERENCE", "[0,0,0]", kCube), "not a solid");
}

TEST(Damage, WhatIsNotSupportedIsNamed) {
  expect_spoils("{IFCHOLOGRAM(1)}", "IFCHOLOGRAM");
  expect_spoils("{IFCRECTANGULARTRIMMEDSURFACE($,0,0,1,1,.T.,.T.)}", "IfcRectangularTrimmedSurface");
  expect_spoils("{IFCSWEPTDISKSOLID({IFCGRADIENTCURVE((),$,$,$)},1,$,$,$)}", "IfcGradientCurve",
                Sketch("IFC4X3"));
  Sketch sketch("IFC4X3");
  sketch.wall(1, kCube, "{IFCLINEARPLACEMENT($,$,$)}");
  expect_note(sketch.resolve(1).body, Status::Failed, "IfcLinearPlacement");
}

TEST(Damage, AnElementOfAnUnknownClassIsNotedForTheFile) {
  Sketch sketch;
  sketch.product(1, "IFCDRAWBRIDGE", shape(kCube));
  sketch.opening(2, 1, kCorner);
  EXPECT_THAT(sketch.open().info().notes, testing::ElementsAre(testing::HasSubstr("IFCDRAWBRIDGE")));
}

TEST(Damage, CyclesAmongShapes) {
  Sketch sketch;
  sketch.put(11, map_of(mapped(map_of(mapped("#11")))));
  sketch.put(12, boolean("DIFFERENCE", boolean("DIFFERENCE", "#12", kCorner), kCorner));
  sketch.put(13, boolean("UNION", kCube, "#13"));
  sketch.put(15, "IFCCOMPOSITECURVE(({IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#15)}),.F.)");
  sketch.put(16, "IFCCSGSOLID(#16)");
  sketch.put(17, "IFCMIRROREDPROFILEDEF(.AREA.,$,#17,*,$)");
  for (const std::string& item :
       std::vector<std::string>{mapped("#11"), "#12", boolean("DIFFERENCE", "#12", kCube), "#13",
                                prism(area_within("#15")), "#16", prism("#17")}) {
    expect_spoils(item, "is part of a cycle", sketch);
  }
}

TEST(Damage, InAPlacement) {
  Sketch sketch;
  sketch.put(11, placed("0,0,0", placed("0,0,0", "#11")));
  sketch.wall(1, kCube, placed("1,0,0", "#11"));
  sketch.wall(2, kCube);
  sketch.opening(3, 2, kCorner, "#11");
  sketch.wall(4, kCube, placed("0,0,0", "#77"));
  expect_note(sketch.resolve(1).body, Status::Failed, "#11 is part of a cycle");
  expect_note(sketch.resolve(2).body, Status::Partial, "#11 is part of a cycle");
  expect_note(sketch.resolve(4).body, Status::Failed, "#77");
}

TEST(Damage, InAnElementOrItsFeature) {
  Sketch sketch;
  sketch.put(1, "IFCWALL('g1',$,'Short')");
  sketch.product(2, "IFCWALL", "#77");
  sketch.product(3, "IFCWALL", "#77," + shape(kCube));
  sketch.wall(4, kCube);
  sketch.relate("IFCRELVOIDSELEMENT", "#4,#78");
  sketch.wall(5, kCube);
  sketch.product(6, "IFCOPENINGELEMENT", shape(kCube, "'Box'"));
  sketch.relate("IFCRELVOIDSELEMENT", "#5,#6");
  const std::vector<Record> records = sketch.resolve_all();
  ASSERT_EQ(records.size(), 5U);
  EXPECT_EQ(records[0].name, "Short");
  expect_note(records[0].body, Status::Failed, "IfcWall");
  expect_note(records[1].body, Status::Failed, "#77");
  expect_volume(records[2].body, 8);
  expect_note(records[3].body, Status::Partial, "#78");
  expect_note(records[4].body, Status::Partial, "has no body");
}

TEST(Damage, InARelationshipNeverLeavesAHostSilentlyUncut) {
  Sketch sketch;
  for (const Id id : {1, 2, 3, 4, 5, 6, 7}) sketch.wall(id, kCube);
  sketch.product(10, "IFCOPENINGELEMENT", shape(kCorner));
  sketch.relate("IFCRELVOIDSELEMENT", "#1,#10,$");
  sketch.opening(11, 2, kCorner);
  sketch.relate("IFCRELAGGREGATES", "#2,(#3,'x')");
  sketch.relate("IFCRELAGGREGATES", "#4,(#5)");
  sketch.relate("IFCRELAGGREGATES", "#5,(#4,#6)");
  sketch.relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", "(#7)");
  expect_note(sketch.resolve(1).body, Status::Partial, "IfcRelVoidsElement is damaged");
  expect_volume(sketch.resolve(2).body, 7);
  expect_note(sketch.resolve(3).body, Status::Partial, "IfcRelAggregates is damaged");
  for (const Id id : {4, 5, 6})
    expect_note(sketch.resolve(id).body, Status::Partial, "#4 is part of a cycle");
  expect_volume(sketch.resolve(7).body, 8);
  EXPECT_EQ(sketch.open().info().notes.size(), 3U);
}

TEST(Damage, InTheUnitOfLengthSpoilsTheFile) {
  EXPECT_THAT(Model::from_memory(Sketch("IFC4", converted_unit(".LENGTHUNIT.", "0", kMetre)).text()).error(),
              testing::HasSubstr("unit of length"));
  expect_volume(body_of(kCube, Sketch("IFC4", "#77," + kMetre)), 8);
}

TEST(Damage, AnXDirectionAlongTheAxisIsARepairWhereverItStands) {
  const std::string axes = "{IFCAXIS2PLACEMENT3D([0,0,0],<0,0,1>,<0,0,-2>)}";
  const std::string below = placed("0,0,0", "{IFCLOCALPLACEMENT($," + axes + ")}");
  Sketch sketch;
  sketch.wall(1, "{IFCBLOCK(" + axes + ",2,2,2)}");
  sketch.wall(2, kCube, below);
  sketch.wall(3, kCube);
  sketch.opening(4, 3, kCorner, below);
  for (const Id id : {1, 2, 3}) {
    const NetBody body = sketch.resolve(id).body;
    expect_volume(body, id == 3 ? 7 : 8, 1e-9, Status::Repaired);
    EXPECT_THAT(body.coded_notes, testing::ElementsAre(testing::Field(&Note::code, "replaced_direction")));
  }
}

TEST(Damage, EachKindHasItsCode) {
  const auto code = [](const std::string& item) { return body_of(item).coded_notes.at(0).code; };
  EXPECT_EQ(code("#998"), "unreadable");
  EXPECT_EQ(code("{IFCSOLIDMODEL()}"), "unsupported");
  EXPECT_EQ(code(prism(area_within("{IFCPOLYLINE(([0,0],[2,1],[2,0],[0,2],[0,0]))}"))), "self_intersection");
  EXPECT_EQ(Sketch("IFC4", kRadian).open().info().coded_notes.at(0).code, "assumed_metres");
}

TEST(Size, AChainOf100000Placements) {
  Sketch sketch;
  const std::string step = sketch.add("IFCAXIS2PLACEMENT3D([1,0,0],$,$)");
  std::string placement = "$";
  for (int i = 0; i < 100'000; ++i)
    placement =
        sketch.add(std::string("IFCLOCALPLACEMENT(").append(placement).append(",").append(step).append(")"));
  sketch.wall(1, kCube, placement);
  sketch.opening(2, 1, kCorner, placed("100000,0,0"));
  const NetBody body = sketch.resolve(1).body;
  expect_volume(body, 7);
  expect_bounds(body, {100'000, 0, 0}, {100'002, 2, 2});
}

TEST(Size, AChainOf100000Aggregates) {
  Sketch sketch;
  sketch.wall(1, "");
  sketch.opening(2, 1, kCorner);
  std::string whole = "#1";
  for (int i = 0; i < 100'000; ++i) {
    std::string part = sketch.add("IFCWALL('g',$,$,$,$,$,$,$,$)");
    sketch.relate("IFCRELAGGREGATES", whole.append(",(").append(part).append(")"));
    whole = std::move(part);
  }
  sketch.wall(3, kCube);
  sketch.relate("IFCRELAGGREGATES", whole + ",(#3)");
  expect_volume(sketch.resolve_all().at(0).body, 7);
}

TEST(Size, FiveThousandNestedClippings) {
  Sketch sketch;
  std::string solid = sketch.add(block("0,0,0", "1,1,6000"));
  for (int top = 5999; top >= 1000; --top)
    solid = sketch.add(boolean("DIFFERENCE", solid, half_space("0,0," + std::to_string(top), "0,0,1")));
  expect_volume(body_of(solid, sketch), 1000);
}

TEST(Size, AFaceOf100000Points) {
  // A saw with 49,999 teeth, each 2 wide and 1 high, on a strip of height 1.
  constexpr int kLength = 99'998;
  std::string points = "[0,0],[" + std::to_string(kLength) + ",0]";
  for (int x = kLength; x >= 0; --x)
    points.append(",[").append(std::to_string(x)).append(x % 2 == 0 ? ",1]" : ",2]");
  expect_volume(body_of(prism(area_within("{IFCPOLYLINE((" + points + ",[0,0]))}"))), 1.5 * kLength);
}

TEST(Size, FaceSetsThatShareAPointListCountOnlyTheirOwnPoints) {
  Sketch sketch;
  std::string points = "(0,0,0),(1,0,0),(0,2,0),(0,0,3)";
  for (int i = 0; i < 10'000; ++i) points += ",(9,9,9)";
  const std::string list = sketch.add("IFCCARTESIANPOINTLIST3D((" + points + "))");
  const std::string set = "{IFCTRIANGULATEDFACESET(" + list + ",$,$,((1,3,2),(1,2,4),(2,3,4),(3,1,4)),$)}";
  sketch.wall(1, set + "," + set + "," + set);
  expect_volume(sketch.resolve(1, {.geometry = {.limits = {.triangles = 1000}}}).body, 3);
}

void expect_refusal(const Sketch& sketch, const std::string& item, const std::string& words) {
  expect_within_caps([&] { expect_note(body_of(item, sketch), Status::Failed, words); });
}

/// Wraps `seed` in `levels` instances, each made by `wrap` from a reference to the one before.
template <class Wrap>
std::string nest(Sketch& sketch, const std::string& seed, int levels, Wrap wrap) {
  std::string inner = sketch.add(seed);
  for (int i = 0; i < levels; ++i) inner = sketch.add(wrap(inner));
  return inner;
}

TEST(Limits, ShapesThatDoubleAtEachLevelAreRefused) {
  Sketch sketch;
  expect_refusal(
      sketch,
      nest(sketch, kCube, 60, [](const std::string& item) { return mapped(map_of(item + "," + item)); }),
      "past the limit");
  expect_refusal(
      sketch, nest(sketch, kCube, 60, [](const std::string& item) { return boolean("UNION", item, item); }),
      "past the limit");
  const std::string profile = nest(sketch, kSquare, 60, [](const std::string& part) {
    return "IFCCOMPOSITEPROFILEDEF(.AREA.,$,(" + part + "," + part + "),$)";
  });
  expect_refusal(sketch, prism(profile), "without end");
  const std::string curve =
      nest(sketch, "IFCPOLYLINE(([0,0],[1,0],[0,1],[0,0]))", 60, [](const std::string& part) {
        const std::string segment = "{IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.," + part + ")}";
        return "IFCCOMPOSITECURVE((" + segment + "," + segment + "),.F.)";
      });
  expect_refusal(sketch, prism(area_within(curve)), "without end");
}

TEST(Limits, DeepNestsAreRefused) {
  Sketch sketch;
  const std::string corner = sketch.add(kCorner);
  expect_refusal(
      sketch,
      nest(sketch, kCube, 20'000, [&](const std::string& item) { return boolean("UNION", corner, item); }),
      "256 levels");
  expect_refusal(sketch,
                 nest(sketch, kCube, 300, [](const std::string& item) { return mapped(map_of(item)); }),
                 "256 levels");
}

TEST(Limits, AreAdjustableAndHoldForAShapeThatIsAlreadyKnown) {
  Sketch sketch;
  const auto wrap = [](const std::string& item) { return mapped(map_of(item)); };
  const std::string inner = nest(sketch, kCube, 3, wrap);
  sketch.wall(1, inner);
  sketch.wall(2, nest(sketch, wrap(inner), 8, wrap));
  const std::vector<Record> records =
      sketch.resolve_all({.geometry = {.limits = {.shape_depth = 10}}, .threads = 1});
  expect_volume(records.at(0).body, 8);
  expect_note(records.at(1).body, Status::Failed, "10 levels");
  expect_note(sketch.resolve(1, {.geometry = {.limits = {.triangles = 10}}}).body, Status::Failed,
              "10 triangles");
}

}  // namespace
}  // namespace netbody::test
