// Base quantities and materials of small models, against closed forms.
#include "tests/io/ifc/sketch.h"

namespace netbody::test {
namespace {

using enum BaseQuantity;
using Values = std::map<BaseQuantity, double>;
constexpr double kBlank = -1;

std::string polygon(const std::string& points) {
  return area_within("{IFCPOLYLINE((" + points + "," + points.substr(0, points.find(']') + 1) + "))}");
}

/// A profile in the plane of y and z, carried along x.
std::string along_x(const std::string& profile, const std::string& length) {
  return "{IFCEXTRUDEDAREASOLID(" + profile + ",{IFCAXIS2PLACEMENT3D([0,0,0],<1,0,0>,<0,1,0>)},<0,0,1>," +
         length + ")}";
}

std::string circle(const std::string& radius) {
  return "{IFCCIRCLE({IFCAXIS2PLACEMENT2D([0,0],$)}," + radius + ")}";
}

/// A quarter of the ring between radii 4 and 4.5.
const std::string kQuarterRing = area_within(
    "{IFCINDEXEDPOLYCURVE({IFCCARTESIANPOINTLIST2D(((4.5,0),(3.6,2.7),(0,4.5),(0,4),(3.2,2.4),(4,0)))},"
    "(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,4)),IFCARCINDEX((4,5,6)),IFCLINEINDEX((6,1))),$)}");

const std::string kThinWall = block("0,0,0", "4,0.3,3");

std::string material(Sketch& sketch, const std::string& name, const std::string& density) {
  const std::string made = sketch.add("IFCMATERIAL('" + name + "',$,$)");
  sketch.add(
      "IFCMATERIALPROPERTIES('Pset_MaterialCommon',$,({IFCPROPERTYSINGLEVALUE('MassDensity',$,"
      "IFCMASSDENSITYMEASURE(" +
      density + "),$)})," + made + ")");
  return made;
}

std::string layer(const std::string& made_of, const std::string& thickness,
                  const std::string& ventilated = "$") {
  return "{IFCMATERIALLAYER(" + made_of + "," + thickness + "," + ventilated + ",$,$,$,$)}";
}

std::string layer_set(const std::string& layers) { return "{IFCMATERIALLAYERSET((" + layers + "),$,$)}"; }

std::string usage(const std::string& layers, const std::string& place = ".AXIS2.,.POSITIVE.,0") {
  return "{IFCMATERIALLAYERSETUSAGE(" + layer_set(layers) + "," + place + ",$)}";
}

void make_of(Sketch& sketch, const std::string& definition) {
  sketch.relate("IFCRELASSOCIATESMATERIAL", "(#1)," + definition);
}

Record take_off(const Sketch& sketch, const TakeoffOptions& options = {}) {
  return sketch.resolve(1, {.takeoff = options});
}

Record take_off(const std::string& type, const std::string& items) {
  Sketch sketch;
  sketch.product(1, type, shape(items), "$", type == "IFCPILE" ? 3 : 2);
  return take_off(sketch);
}

void expect_values(const BaseQuantities& base, const Values& expected, double relative = 1e-9) {
  for (const auto& [quantity, value] : expected)
    EXPECT_NEAR(base.contains(quantity) ? base.at(quantity) : kBlank, value, relative * std::abs(value))
        << name_of(quantity);
}

void expect_base(const Record& record, const Values& expected, double relative = 1e-9) {
  SCOPED_TRACE(testing::PrintToString(record.body.notes));
  expect_values(record.takeoff->base, expected, relative);
}

void expect_net_volumes(const Record& record, Division division, const std::vector<double>& expected,
                        double within = 1e-9) {
  std::vector<double> volumes;
  for (const MaterialQuantities& one : record.takeoff->materials)
    volumes.push_back(one.net_volume.value_or(kBlank));
  EXPECT_THAT(volumes, testing::Pointwise(testing::DoubleNear(within), expected));
  EXPECT_EQ(name_of(record.takeoff->division), name_of(division));
}

bool says(const Record& record, const std::string& code) {
  return std::ranges::count(record.body.coded_notes, code, &Note::code) != 0;
}

TEST(Takeoff, AWallIsMeasuredAlongItsMiddle) {
  expect_base(take_off("IFCWALL", prism(polygon("[0,0],[5,0],[4.6,0.4],[0,0.4]"), "3")),
              {{Length, 4.8}, {Width, 0.4}, {Height, 3}, {GrossSideArea, 14.4}, {GrossFootprintArea, 1.92}});
  expect_base(take_off("IFCWALL", prism(polygon("[0,0],[5,0],[5,3],[4.8,3],[4.8,0.2],[0,0.2]"), "2")),
              {{Length, 7.8}, {Width, 0.2}, {Height, 2}, {NetSideArea, 15.6}});
  expect_base(take_off("IFCWALL", prism(kQuarterRing, "3")),
              {{Length, 4.25 * kPi / 2}, {Width, 0.5}, {Height, 3}, {NetSideArea, 12.75 * kPi / 2}}, 2e-4);
  const std::string ring =
      "{IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$," + circle("3") + ",(" + circle("2.8") + "))}";
  expect_base(take_off("IFCWALL", prism(ring, "2")), {{Length, 5.8 * kPi}, {Width, 0.2}}, 2e-4);
}

TEST(Takeoff, WhatAWallDoesNotHaveIsBlank) {
  expect_base(take_off("IFCWALL", along_x(polygon("[0,0],[0.6,0],[0.3,2],[0,2]"), "5")),
              {{Length, 5}, {Width, kBlank}, {Height, 2}, {GrossSideArea, 10}, {GrossFootprintArea, 3}});
  expect_base(take_off("IFCWALL", boolean("DIFFERENCE", kThinWall, half_space("0,0,3", "1,0,4"))),
              {{Length, 4}, {Width, 0.3}, {Height, kBlank}, {GrossSideArea, 10}});
  const Record tee =
      take_off("IFCWALL", prism(polygon("[0,0],[6,0],[6,0.2],[3.2,0.2],[3.2,4],[3,4],[3,0.2],[0,0.2]"), "3"));
  expect_base(tee, {{Length, kBlank}, {GrossSideArea, kBlank}, {Height, 3}, {GrossFootprintArea, 1.96}});
  EXPECT_TRUE(says(tee, "irregular_shape"));
}

TEST(Takeoff, AnOpeningHasWhatItTakes) {
  Sketch sketch;
  sketch.wall(1, kThinWall);
  sketch.opening(2, 1, block("0.5,-1,-1", "1,3,3"));
  sketch.opening(3, 1, block("2,-1,0", "0.5,1.1,4"));
  sketch.opening(4, 1, block("3,-1,1", "0.5,3,1"));
  const Record wall = take_off(sketch, {.min_opening_area = 0.5});
  expect_base(wall, {{NetSideArea, 9.5}, {SideAreaByRule, 10}, {NetFootprintArea, 1.15}});
  expect_values(wall.takeoff->features[0], {{Width, 1}, {Height, 2}, {Depth, 0.3}, {Area, 2}, {Volume, 0.6}});
  expect_values(wall.takeoff->features[1], {{Height, 3}, {Depth, 0.1}, {Volume, 0.15}});
  expect_base(take_off(sketch, {.min_opening_area = 0.49}), {{SideAreaByRule, 9.5}});
  // This one widens the door, and is deducted with it.
  sketch.opening(5, 1, block("1.25,-1,1", "0.5,3,0.5"));
  expect_base(take_off(sketch, {.min_opening_area = 0.5}), {{NetSideArea, 9.375}, {SideAreaByRule, 9.875}});
}

TEST(Takeoff, SlabsPlatesAndCoverings) {
  expect_base(take_off("IFCSLAB", block("0,0,0", "3,5,0.2")),
              {{Width, 0.2}, {Length, 5}, {Depth, 3}, {Perimeter, 16}, {GrossArea, 15}});
  expect_base(take_off("IFCSLAB", block("0,0,0", "3,5,0.2") + "," + block("3,0,0", "1,2,0.2")),
              {{Length, kBlank}, {Perimeter, 18}, {GrossArea, 17}});
  expect_base(take_off("IFCSLAB", block("0,0,0", "0.2,5,0.3")), {{Width, 0.3}, {GrossArea, 1}});
  const std::string cored =
      "{IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{IFCPOLYLINE(([-0.2,-0.1],[0.2,-0.1],"
      "[0.2,0.1],[-0.2,0.1],[-0.2,-0.1]))},(" +
      circle("0.07") + "))}";
  expect_base(take_off("IFCSLAB", along_x(cored, "6")), {{Width, 0.2}, {GrossArea, 2.4}, {Perimeter, 12.8}});
  const std::string fall = along_x(polygon("[0,0],[4,0],[4,0.1],[0,0.2]"), "5");
  expect_base(take_off("IFCSLAB", fall), {{Width, kBlank}, {GrossArea, 20}, {GrossVolume, 3}});
  expect_base(take_off("IFCCOVERING", fall), {{Width, kBlank}, {GrossArea, 20}});

  for (const std::string type : {"IFCPLATE", "IFCCOVERING"}) {
    Sketch sketch;
    sketch.product(1, type, shape(along_x(polygon("[0,0],[3,0],[0,4]"), "0.01")));
    sketch.opening(2, 1, block("-1,0.5,0.5", "2,1,0.5"));
    const Record record = take_off(sketch);
    expect_base(
        record,
        {{Width, 0.01}, {GrossArea, 6}, {NetArea, 5.5}, {Perimeter, type == "IFCPLATE" ? 12 : kBlank}});
    expect_values(record.takeoff->features[0], {{Depth, 0.01}, {Area, 0.5}});
  }
}

TEST(Takeoff, BarsStraightCutAndCurved) {
  expect_base(take_off("IFCBEAM", prism(polygon("[0,0],[5,0],[4.8,0.2],[0,0.2]"), "0.4")),
              {{Length, 5}, {CrossSectionArea, 0.08}, {OuterSurfaceArea, 9.8 * 0.6}});
  expect_base(take_off("IFCMEMBER", prism(kQuarterRing, "0.3")),
              {{Length, 4.25 * kPi / 2}, {CrossSectionArea, 0.15}, {OuterSurfaceArea, 6.8 * kPi / 2}}, 3e-3);
  expect_base(take_off("IFCBEAM", prism(polygon("[0,0],[6,0],[6,0.3],[0,0.8]"), "0.2")),
              {{Length, 6}, {CrossSectionArea, kBlank}, {GrossVolume, 0.66}});
  expect_base(take_off("IFCCOLUMN", block("0,0,0", "0.8,0.6,0.5")),
              {{Length, 0.5}, {CrossSectionArea, 0.48}});
  expect_base(take_off("IFCPILE", prism(area_within(circle("0.3")), "12")),
              {{Length, 12},
               {CrossSectionArea, 0.09 * kPi},
               {OuterSurfaceArea, 7.2 * kPi},
               {GrossSurfaceArea, 7.38 * kPi},
               {NetSurfaceArea, kBlank}},
              3e-3);
}

TEST(Takeoff, PadAndStripFootings) {
  expect_base(take_off("IFCFOOTING", block("0,0,0", "1.5,2,0.4")), {{Length, 2},
                                                                    {Width, 1.5},
                                                                    {Height, 0.4},
                                                                    {CrossSectionArea, 3},
                                                                    {OuterSurfaceArea, 2.8},
                                                                    {GrossSurfaceArea, 8.8}});
  Sketch sketch;
  sketch.put(1, "IFCFOOTING('1',$,$,$,$,$,{IFCPRODUCTDEFINITIONSHAPE($,$,(" +
                    shape(block("0,0,0", "8,0.6,0.4")) + "))},$,.STRIP_FOOTING.)");
  expect_base(take_off(sketch),
              {{Length, 8}, {Width, 0.6}, {Height, 0.4}, {CrossSectionArea, 0.24}, {OuterSurfaceArea, 16}});
}

Record filling(const std::string& items, const std::string& height_and_width,
               const std::string& opening = "") {
  Sketch sketch;
  sketch.put(1, "IFCWINDOW('1',$,$,$,$,$,{IFCPRODUCTDEFINITIONSHAPE($,$,(" + shape(items) + "))},$," +
                    height_and_width + ",$,$,$)");
  if (!opening.empty()) {
    sketch.product(2, "IFCOPENINGELEMENT", shape(opening));
    sketch.relate("IFCRELFILLSELEMENT", "#2,#1");
  }
  return take_off(sketch);
}

TEST(Takeoff, AWindowHasItsStatedSizeOrThatOfItsOpening) {
  const std::string pane = block("0,0,0", "1.18,0.08,1.48");
  expect_base(filling(pane, "1.5,1.2"), {{Width, 1.2}, {Height, 1.5}, {Area, 1.8}, {Perimeter, 5.4}});
  expect_base(filling(pane, "$,$", block("0,-1,0", "1.25,2,1.6")), {{Width, 1.25}, {Height, 1.6}, {Area, 2}});
  for (const std::string size : {"$,$", "1500,1200"}) {
    expect_base(filling(pane, size), {{Width, kBlank}, {Area, kBlank}});
    EXPECT_TRUE(says(filling(pane, size), "irregular_shape"));
  }
  const std::string disk = "{IFCEXTRUDEDAREASOLID(" + area_within(circle("0.5")) +
                           ",{IFCAXIS2PLACEMENT3D([0,0,0],<0,1,0>,<1,0,0>)},<0,0,1>,0.1)}";
  expect_base(filling(disk, "1,1"), {{Width, 1}, {Area, kPi / 4}, {Perimeter, kPi}}, 3e-3);
}

TEST(Takeoff, AnAxisInAnotherFrameDoesNotLayAColumnDown) {
  Sketch sketch;
  sketch.product(
      1, "IFCCOLUMN",
      shape(block("0,0,0", "0.3,0.3,4")) + "," + shape("{IFCPOLYLINE(([0,0,0],[4,0,0]))}", "'Axis'"));
  expect_base(take_off(sketch), {{Length, 4}, {CrossSectionArea, 0.09}});
}

TEST(Takeoff, ASlabOfPartsCountsAnOverlapOnceAndLeavesOutWhatIsBuiltIn) {
  Sketch sketch;
  sketch.put(1, "IFCSLAB('1',$,$,$,$,$,$,$,$)");
  sketch.product(2, "IFCBUILDINGELEMENTPART", shape(block("0,0,0", "3,4,0.2")));
  sketch.product(3, "IFCBUILDINGELEMENTPART", shape(block("2.5,0,0", "2.5,4,0.2")));
  sketch.product(4, "IFCBUILDINGELEMENTPROXY", shape(block("1,0.5,0.1", "0.02,3,0.3")));
  sketch.opening(5, 3, block("4,1,-1", "0.5,1,2"));
  sketch.relate("IFCRELAGGREGATES", "#1,(#2,#3,#4)");
  const Record slab = take_off(sketch);
  expect_base(slab, {{Width, 0.2}, {GrossArea, 20}, {NetArea, 19.5}, {Perimeter, 18}, {NetVolume, kBlank}});
  EXPECT_TRUE(slab.takeoff->of_parts && slab.body.net.empty());
}

TEST(Takeoff, OpeningsThatOnlyMeetAtACornerAreJudgedApart) {
  Sketch sketch;
  sketch.wall(1, kThinWall);
  sketch.opening(2, 1, block("1,-1,0.5", "1,3,1"));
  sketch.opening(3, 1, block("2,-1,1.5", "1,3,1"));
  expect_base(take_off(sketch, {.min_opening_area = 1.5}), {{NetSideArea, 10}, {SideAreaByRule, 12}});
  sketch.opening(4, 1, block("0.2,-1,0.5", "0.8,1.1,1"));
  expect_base(take_off(sketch, {.min_opening_area = 1.5}), {{SideAreaByRule, 12}});
  sketch.opening(5, 1, block("3,-1,2.2", "0.8,3,0.7"));
  expect_base(take_off(sketch, {.min_opening_area = 1.5}), {{SideAreaByRule, 10.44}});
}

TEST(Takeoff, FeetInchesAndPounds) {
  const std::string inch = converted_unit(".LENGTHUNIT.", "0.0254", kMetre);
  const std::string foot = converted_unit(".LENGTHUNIT.", "12", inch);
  const std::string pound = converted_unit(".MASSUNIT.", "453.59237", "{IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.)}");
  Sketch sketch("IFC4", inch + ",{IFCDERIVEDUNIT(({IFCDERIVEDUNITELEMENT(" + pound +
                            ",1)},{IFCDERIVEDUNITELEMENT(" + foot + ",-3)}),.MASSDENSITYUNIT.,$)}");
  sketch.wall(1, block("0,0,0", "120,9,96"));
  make_of(sketch,
          usage(layer(material(sketch, "A", "150"), "6") + "," + layer(material(sketch, "B", "10"), "3")));
  // 40 cubic feet of the one and 20 of the other.
  expect_base(take_off(sketch), {{Length, 3.048}, {Width, 0.2286}, {NetWeight, 6200 * 0.45359237}});
}

TEST(Takeoff, LayersAreCutAndAnAirGapWeighsNothing) {
  for (const std::string gap : {".T.", ".U."}) {
    Sketch sketch;
    sketch.wall(1, block("0,-0.3,0", "4,0.3,3"));
    sketch.opening(2, 1, block("1,-0.05,1", "1,1,1"));
    const std::string brick = material(sketch, "Brick", "2000");
    make_of(sketch, usage(layer(brick, "0.1") + "," + layer(brick, "0.05", gap) + "," + layer(brick, "0") +
                              "," + layer(brick, "0.15", ".F."),
                          ".AXIS2.,.NEGATIVE.,0"));
    const Record wall = take_off(sketch);
    expect_net_volumes(wall, Division::Bands, {1.15, 0.6, 0, 1.8});
    expect_base(wall, {{GrossWeight, 6000}, {NetWeight, 5900}});
    EXPECT_NEAR(*wall.takeoff->materials[2].net_area, 12, 1e-9);
  }
}

TEST(Takeoff, LayersOfACurvedWallAreConcentric) {
  Sketch sketch;
  const std::string axis =
      "{IFCINDEXEDPOLYCURVE({IFCCARTESIANPOINTLIST2D(((0,4),(3.2,2.4),(4,0)))},(IFCARCINDEX((1,2,3))),$)}";
  sketch.product(1, "IFCWALL", shape(prism(kQuarterRing, "2")) + "," + shape(axis, "'Axis'"));
  make_of(sketch, usage(layer("$", "0.002") + "," + layer("$", "0.498")));
  const double paint = (4.002 * 4.002 - 16) * kPi / 2;
  const Record wall = take_off(sketch);
  expect_net_volumes(wall, Division::Bands, {paint, 4.25 * kPi / 2 - paint}, 5e-3);
  EXPECT_NEAR(*wall.takeoff->materials[0].net_volume, paint, paint / 500);
}

TEST(Takeoff, LayersThatAreMisplacedOrHaveNoPlaceSaySo) {
  const auto mitred = [](const std::string& definition) {
    Sketch sketch;
    sketch.wall(1, prism(polygon("[0,0],[5,0],[4.6,0.4],[0,0.4]"), "1"));
    make_of(sketch, definition);
    return take_off(sketch);
  };
  const std::string halves = layer("$", "0.2", ".U.") + "," + layer("$", "0.2", ".U.");
  const Record moved = mitred(usage(halves, ".AXIS2.,.POSITIVE.,-0.2"));
  expect_net_volumes(moved, Division::Bands, {0.98, 0.94});
  EXPECT_TRUE(says(moved, "layers_moved") && says(moved, "layers_as_solid"));
  expect_base(moved, {{NetWeight, kBlank}});
  for (const std::string& definition :
       {layer_set(halves), usage(layer("$", "0.1") + "," + layer("$", "0.1"))}) {
    expect_net_volumes(mitred(definition), Division::Shares, {0.96, 0.96});
    EXPECT_TRUE(says(mitred(definition), "material_shares"));
  }
  EXPECT_TRUE(says(mitred(usage(layer("#99", "0.4"))), "unreadable_material"));
}

TEST(Takeoff, ConstituentsHaveTheItemsOfTheirAspects) {
  const auto wall = [](bool aspects, const std::string& fraction, bool fused = false) {
    Sketch sketch;
    const std::string core = sketch.add("IFCBLOCK(" + kOrigin + ",4,0.2,3)");
    const std::string skin = sketch.add("IFCBLOCK({IFCAXIS2PLACEMENT3D([0,0.2,0],$,$)},4,0.1,2)");
    const std::string whole = sketch.add("IFCPRODUCTDEFINITIONSHAPE($,$,(" + shape(core + "," + skin) + "))");
    sketch.put(1, "IFCWALL('1',$,$,$,$,$," + whole + ",$,$)");
    sketch.opening(2, 1, block("1,-1,1.5", "1,2,1"));
    if (aspects) {
      sketch.add("IFCSHAPEASPECT((" + shape(core) + "),'Core',$,.T.," + whole + ")");
      sketch.add("IFCSHAPEASPECT((" + shape(skin) + "),'Skin',$,.T.," + whole + ")");
    }
    make_of(sketch, "{IFCMATERIALCONSTITUENTSET($,$,({IFCMATERIALCONSTITUENT('Skin',$," +
                        material(sketch, "A", "100") + "," + fraction +
                        ",$)},{IFCMATERIALCONSTITUENT('Core',$," + material(sketch, "B", "1000") + "," +
                        fraction + ",$)}))}");
    return sketch.resolve(1, {.geometry = {.fuse_items = fused}, .takeoff = TakeoffOptions()});
  };
  expect_net_volumes(wall(true, "$", true), Division::None, {kBlank, kBlank});
  expect_net_volumes(wall(true, "0.5"), Division::Items, {0.75, 2.2});
  expect_base(wall(true, "$"), {{GrossWeight, 2480}, {NetWeight, 2275}});
  expect_net_volumes(wall(false, "0.5"), Division::Shares, {1.475, 1.475});
  expect_net_volumes(wall(false, "$"), Division::None, {kBlank, kBlank});
}

TEST(Takeoff, AProfileSetAndADensityOfZero) {
  for (const std::string density : {"7850", "0"}) {
    Sketch sketch;
    sketch.product(1, "IFCBEAM", shape(block("0,0,0", "2,0.1,0.1")));
    make_of(sketch, "{IFCMATERIALPROFILESETUSAGE({IFCMATERIALPROFILESET($,$,({IFCMATERIALPROFILE($,$," +
                        material(sketch, "Steel", density) + ",$,$,$)}),$)},$,$)}");
    expect_base(take_off(sketch), {{NetWeight, density == "0" ? kBlank : 157}});
  }
}

/// A wall of two layers that comes with a door and a window cut, and their openings.
Sketch cut_wall(const std::string& body, const std::string& openings, const std::string& window) {
  Sketch sketch;
  const std::string door = block("0.5,-1,-1", "1,3,3");
  sketch.product(
      1, "IFCWALL",
      shape(boolean("DIFFERENCE", boolean("DIFFERENCE", kThinWall, door), block("2,-1,1", "1,3,1")), body));
  sketch.product(2, "IFCOPENINGELEMENT", shape(door, openings));
  sketch.product(3, "IFCOPENINGELEMENT", shape(window, openings));
  sketch.relate("IFCRELVOIDSELEMENT", "#1,#2");
  sketch.relate("IFCRELVOIDSELEMENT", "#1,#3");
  make_of(sketch, usage(layer("$", "0.1") + "," + layer("$", "0.2")));
  return sketch;
}

TEST(Takeoff, OpeningsArePutBackIntoABodyThatComesCut) {
  for (const auto& [body, openings] :
       {std::pair("'Body'", "'Reference'"), std::pair("'Body'", "'Body'"), std::pair("'Mesh'", "'Body'")}) {
    const Record wall = take_off(cut_wall(body, openings, block("2,-1,1", "1,3,1")), {.min_opening_area = 1});
    expect_base(wall, {{Height, 3},
                       {GrossSideArea, 12},
                       {NetSideArea, 9},
                       {SideAreaByRule, 10},
                       {GrossVolume, 3.6},
                       {NetVolume, 2.7}});
    expect_values(wall.takeoff->features[0], {{Height, 2}, {Depth, 0.3}, {Volume, 0.6}});
    EXPECT_NEAR(*wall.takeoff->materials[0].gross_volume, 1.2, 1e-9);
    EXPECT_TRUE(says(wall, "voids_put_back"));
  }
  // This one cuts a sliver beside the hole.
  expect_base(take_off(cut_wall("'Body'", "'Body'", block("2,-1,1", "1.001,3,1"))), {{GrossSideArea, 12}});
}

TEST(Takeoff, OpeningsArePutBackIntoAWebAndACurvedWall) {
  const auto cut = [](const std::string& type, const std::string& body, const std::string& hole) {
    Sketch sketch;
    sketch.product(1, type, shape(boolean("DIFFERENCE", body, hole)));
    sketch.product(2, "IFCOPENINGELEMENT", shape(hole, "'Reference'"));
    sketch.relate("IFCRELVOIDSELEMENT", "#1,#2");
    return take_off(sketch);
  };
  const std::string section = "{IFCISHAPEPROFILEDEF(.AREA.,$,$,0.2,0.4,0.01,0.02,$,$,$)}";
  expect_base(cut("IFCBEAM", along_x(section, "5"), block("1,-1,-0.1", "0.5,2,0.2")),
              {{Length, 5},
               {CrossSectionArea, 0.0116},
               {GrossVolume, 0.058},
               {NetVolume, 0.057},
               {GrossSurfaceArea, 7.9232}});
  expect_base(cut("IFCWALL", prism(kQuarterRing, "3"), block("2,1,1", "5,1,1")),
              {{GrossVolume, 6.375 * kPi / 2}, {GrossSideArea, 12.75 * kPi / 2}}, 3e-3);
  // A notch in the inner corner of an L could have been of any size.
  const std::string ell = prism(polygon("[0,0],[6,0],[6,2],[2,2],[2,6],[0,6]"), "0.2");
  expect_base(cut("IFCSLAB", ell, block("3,1.5,-1", "1,1,2")), {{GrossArea, kBlank}, {NetArea, 19.5}});
}

TEST(Takeoff, GrossIsBlankWhereTheUncutBodyIsInDoubt) {
  const Record half = take_off(cut_wall("'Body'", "'Reference'", block("2,-1,1", "0.5,3,1")));
  expect_base(half, {{GrossSideArea, kBlank}, {GrossVolume, kBlank}, {Width, 0.3}, {NetSideArea, 9}});
  EXPECT_TRUE(says(half, "voids_not_put_back"));
  EXPECT_FALSE(half.takeoff->materials[0].gross_volume);

  const Record far = take_off(cut_wall("'Body'", "'Reference'", block("9,-1,1", "1,3,1")));
  expect_base(far, {{GrossSideArea, 12}});
  EXPECT_TRUE(says(far, "nothing_put_back"));
  EXPECT_TRUE(
      says(take_off("IFCWALL", boolean("DIFFERENCE", kThinWall, block("2,-1,1", "1,3,1"))), "holes_filled"));
}

TEST(Takeoff, AFeatureThatFailsLeavesOnlyTheGrossValues) {
  Sketch sketch;
  sketch.wall(1, kThinWall);
  sketch.opening(2, 1, "#99");
  const Record wall = take_off(sketch);
  expect_base(wall,
              {{GrossSideArea, 12}, {NetSideArea, kBlank}, {NetFootprintArea, kBlank}, {NetVolume, kBlank}});
  EXPECT_TRUE(wall.takeoff->features[0].empty());
  expect_base(take_off("IFCWALL", "#99"), {{GrossVolume, kBlank}, {Length, kBlank}});
  expect_base(take_off("IFCFURNITURE", kThinWall), {{GrossVolume, 3.6}, {Length, kBlank}});
}

}  // namespace
}  // namespace netbody::test
