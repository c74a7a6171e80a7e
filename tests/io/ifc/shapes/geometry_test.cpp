// Each kind of profile, curve, solid and placement, against a value worked out by arithmetic.
#include <cmath>

#include "tests/io/ifc/shapes/entities.h"

namespace netbody::test {
namespace {

TEST(Profiles, ParameterizedOnesHaveTheirAreaAndAreCentredInTheirBox) {
  struct Case {
    std::string name, dimensions;
    double area, width, depth;
  };
  const std::vector<Case> cases{
      {"RECTANGLE", "4,2", 8, 4, 2},
      {"ROUNDEDRECTANGLE", "4,2,0.5", 8 - kSpandrel, 4, 2},
      {"ROUNDEDRECTANGLE", "4,2,1", 4 + kPi, 4, 2},
      {"RECTANGLEHOLLOW", "8,6,1,1,2", 48 - 24 - 4 * (4 - 1) * kSpandrel, 8, 6},
      {"CIRCLE", "2", 4 * kPi, 4, 4},
      {"CIRCLEHOLLOW", "2,0.5", (4 - 2.25) * kPi, 4, 4},
      {"ELLIPSE", "3,2", 6 * kPi, 6, 4},
      {"TRAPEZIUM", "4,2,3,3", 9, 5, 3},
      {"TRAPEZIUM", "4,2,3,-1", 9, 5, 3},
      {"ISHAPE", "10,20,1,2,$,$,$", 40 + 16, 10, 20},
      {"ISHAPE", "10,20,1,2,2,1,$", 56 + 4 * (4 - 1) * kSpandrel, 10, 20},
      {"ASYMMETRICISHAPE", "10,20,1,2,2,6,1,1,$,$,$,$", 20 + 6 + 17 + 2 * (4 + 1) * kSpandrel, 10, 20},
      {"LSHAPE", "10,6,2,2,1,$", 20 + 8 + (4 - 2) * kSpandrel, 6, 10},
      {"LSHAPE", "10,$,1,$,$,$", 19, 10, 10},
      {"TSHAPE", "10,12,2,2,2,1,0.5,$,$", 24 + 16 + 2 * (4 - 1 - 0.25) * kSpandrel, 12, 10},
      {"USHAPE", "20,8,1,2,2,1,$", 20 + 28 + 2 * (4 - 1) * kSpandrel, 8, 20},
      {"CSHAPE", "20,10,1,4,$", 20 + 18 + 6, 10, 20},
      {"CSHAPE", "20,10,1,4,1", 44 - 4 * (4 - 1) * kSpandrel, 10, 20},
      {"ZSHAPE", "20,8,1,2,2,1", 20 + 28 + 2 * (4 - 1) * kSpandrel, 15, 20},
  };
  for (const Case& one : cases) {
    SCOPED_TRACE(one.name + " " + one.dimensions);
    const NetBody body = body_of(prism(section(one.name, one.dimensions)));
    expect_volume(body, one.area, kCurved);
    expect_bounds(body, {-one.width / 2, -one.depth / 2, 0}, {one.width / 2, one.depth / 2, 1}, 0.02);
  }
}

TEST(Profiles, SlopesPivotWhereTheThicknessIsMeasured) {
  const std::string tenth = "0.09966865249116204";  // atan(0.1)
  // Each outstand of the I runs from x = 1 to 8, so its middle lies 0.5 beyond the pivot at x = 4.
  expect_volume(body_of(prism(section("ISHAPE", "16,20,2,2,$,$," + tenth))), 40 + 4 * 7 * 1.95);
  expect_volume(body_of(prism(section("USHAPE", "20,8,1,2,$,$," + tenth))), 20 + 2 * 7 * 1.95);
  expect_volume(body_of(prism(section("TSHAPE", "10,16,2,2,$,$,$,$," + tenth))), 20 + 2 * 7 * 1.95);
  // The web runs from y = -5 to 3, so its middle lies 1 below the pivot.
  expect_volume(body_of(prism(section("TSHAPE", "10,16,2,2,$,$,$," + tenth + ",$"))), 32 + 8 * 1.8);
  // From its corner, the L's legs are 1.5 thick at the tips and meet at (2.5, 2.5) / 1.1.
  const double root = 2.5 / 1.1;
  expect_volume(body_of(prism(section("LSHAPE", "10,10,2,$,$," + tenth))),
                root * root + (10 - root) * (root + 1.5));
}

TEST(Profiles, Ifc2x3NamesItsAttributesDifferently) {
  const auto area = [](const std::string& name, const std::string& dimensions) {
    return body_of(
        prism("{IFC" + name + "PROFILEDEF(.AREA.,$,{IFCAXIS2PLACEMENT2D([0,0],$)}," + dimensions + ")}"),
        Sketch("IFC2X3"));
  };
  expect_volume(area("ASYMMETRICISHAPE", "10,20,1,2,2,6,$,$,7"), 20 + 12 + 16 + 16 * kSpandrel, kCurved);
  expect_volume(area("ISHAPE", "10,20,1,2,$"), 56);
  expect_volume(area("USHAPE", "20,8,1,2,$,$,$,3"), 48);
}

TEST(Profiles, ThoseThatCannotExistFail) {
  for (const std::string& profile :
       {section("ROUNDEDRECTANGLE", "4,2,2.5"), section("LSHAPE", "45,45,3,$,7,$"),
        section("ISHAPE", "10,4,1,3,$,$,$"), section("LSHAPE", "4,4,5,$,$,$")}) {
    expect_note(body_of(prism(profile)), Status::Failed, "do not fit");
  }
}

TEST(Profiles, PositionedDerivedMirroredAndComposite) {
  const std::string aside = "{IFCRECTANGLEPROFILEDEF(.AREA.,$,{IFCAXIS2PLACEMENT2D([5,0],<0,1>)},4,2)}";
  expect_bounds(body_of(prism(aside)), {4, -2, 0}, {6, 2, 1});
  expect_bounds(body_of(prism("{IFCMIRROREDPROFILEDEF(.AREA.,$," + aside + ",*,$)}")), {-6, -2, 0},
                {-4, 2, 1});
  const auto derived = [&](const std::string& map) {
    return body_of(prism("{IFCDERIVEDPROFILEDEF(.AREA.,$," + aside +
                         ",{IFCCARTESIANTRANSFORMATIONOPERATOR2D" + map + "},$)}"));
  };
  expect_bounds(derived("NONUNIFORM($,$,[1,0],2,3)"), {9, -6, 0}, {13, 6, 1});
  expect_bounds(derived("($,<-1,0>,[0,0],$)"), {-2, 4, 0}, {2, 6, 1});
  expect_volume(body_of(prism("{IFCCOMPOSITEPROFILEDEF(.AREA.,$,(" + aside + "," + kSquare + "),$)}")), 9);
}

TEST(Profiles, CentreLines) {
  const auto band = [](const std::string& curve) {
    return body_of(prism("{IFCCENTERLINEPROFILEDEF(.AREA.,$," + curve + ",0.2)}"));
  };
  expect_volume(band(line("[0,0],[3,0],[3,4]")), 0.2 * 7);
  expect_volume(band(line("[0,0],[3,0],[3,4],[0,4],[0,0]")), 0.2 * 14);
  expect_volume(band(kUnitCircle), 0.2 * 2 * kPi, kCurved);
  const std::string arc = trimmed(kUnitCircle, "[1,0]", "[0,1]");
  expect_volume(band(composite({line("[1,-2],[1,0]"), arc})), 0.2 * (2 + kPi / 2), kCurved);
  expect_volume(band(composite({line("[2,-2],[1,0]"), arc})), 0.2 * (std::sqrt(5) + kPi / 2), 2 * kCurved);
  expect_note(band(line("[0,0],[3,0],[1,0]")), Status::Failed, "bends too tightly");
}

TEST(Curves, CirclesAreTrimmedByPointOrParameterInEitherSense) {
  const std::string quarter = at("1.5707963267948966");
  expect_volume(body_of(sector(trimmed(kUnitCircle, at("0"), quarter))), kPi / 4, kCurved);
  expect_volume(body_of(sector(trimmed(kUnitCircle, at("0"), quarter, ".F."))), 3 * kPi / 4, kCurved);
  expect_volume(body_of(sector("!" + trimmed(kUnitCircle, quarter, at("0"), ".F."))), kPi / 4, kCurved);
  expect_volume(body_of(sector("!" + trimmed(kUnitCircle, "[0,1]", "[1,0]"))), 3 * kPi / 4, kCurved);
  expect_volume(body_of(sector(trimmed(kUnitCircle, at("360"), at("90"))), in_degrees()), kPi / 4, kCurved);
  expect_volume(body_of(sector(trimmed(kUnitCircle, at("0"), at("90"))), in_degrees("0.01745")), kPi / 4,
                kCurved);
  expect_volume(
      body_of(sector(trimmed(kUnitCircle, at("2") + ",[1,0]", "[0,1]," + at("3"), ".T.", ".CARTESIAN."))),
      kPi / 4, kCurved);
  expect_volume(
      body_of(sector(trimmed(kUnitCircle, at("0") + ",[0,-1]", "[-1,0]," + quarter, ".T.", ".PARAMETER."))),
      kPi / 4, kCurved);
}

TEST(Curves, ASliverOfACircleIsNotAllOfItNorTheReverse) {
  const std::string wide = "{IFCCIRCLE({IFCAXIS2PLACEMENT2D([0,0],$)},1000)}";
  expect_volume(body_of(pipe(trimmed(wide, at("359.98"), at("0"))), in_degrees()),
                kPipe * 1000 * 0.02 * kPi / 180, kCurved);
  expect_volume(body_of(prism(area_within(trimmed(kUnitCircle, at("0"), at("6.2832"))))), kPi, kCurved);
  expect_volume(body_of(prism(area_within(trimmed(kUnitCircle, "[0,1]", "[0,1]")))), kPi, kCurved);
  const std::string nothing = trimmed(kUnitCircle, at("0"), at("0"));
  expect_volume(
      body_of(prism(area_within(composite({line("[0,0],[1,0]"), nothing, line("[1,0],[0,1],[0,0]")})))), 0.5);
}

TEST(Curves, DegreesAreRecognisedWhereTheUnitIsMissingOrWrong) {
  const std::string item = sector(trimmed(kUnitCircle, at("0"), at("90")));
  expect_volume(body_of(item), kPi / 4, kCurved, Status::Repaired);
  Sketch sketch("IFC4", kMetre);
  sketch.wall(1, item);
  expect_volume(sketch.resolve(1).body, kPi / 4, kCurved, Status::Repaired);
  EXPECT_THAT(sketch.open().info().notes, testing::ElementsAre(testing::HasSubstr("degrees")));
}

TEST(Curves, EllipsesLinesAndPolylinesAreTrimmed) {
  const std::string ellipse = "{IFCELLIPSE({IFCAXIS2PLACEMENT2D([0,0],$)},2,1)}";
  // The point lies at the parameter pi / 4, not at that polar angle.
  const std::string corner = "[1.4142135623731,0.70710678118655]";
  expect_volume(body_of(prism(area_within(
                    composite({trimmed(ellipse, at("0"), corner), line(corner + ",[0,0],[2,0]")})))),
                kPi / 4, kCurved);
  expect_volume(body_of(sector(
                    trimmed("{IFCLINE([2,-1],{IFCVECTOR(<-3,3>,2.8284271247461903)})}", at("0.5"), at("1")))),
                0.5);
  const std::string bent = line("[1,-1],[1,1],[-1,1]");
  expect_volume(body_of(sector(trimmed(bent, at("0.5"), at("1.5")))), 1);
  expect_volume(body_of(sector("!" + trimmed(bent, "[0,1]", "[1,0]", ".F."))), 1);
  expect_note(body_of(pipe(trimmed(bent, at("0"), at("3")))), Status::Repaired, "beyond its end");
  const std::string ring = line("[1,1],[-1,1],[-1,-1],[1,-1],[1,1]");
  expect_volume(body_of(sector(trimmed(ring, "[1,0]", "[0,1]"))), 1);
  expect_volume(body_of(sector(trimmed(ring, "[1,0]", "[0,1]", ".F."))), 3);
}

TEST(Curves, IndexedPolyCurves) {
  const auto indexed = [](const std::string& points, const std::string& segments) {
    return body_of(prism(area_within("{IFCINDEXEDPOLYCURVE({IFCCARTESIANPOINTLIST2D((" + points + "))}," +
                                     segments + ",$)}")));
  };
  expect_volume(indexed("(0,0),(2,0),(0,3),(0,0)", "$"), 3);
  const std::string arc_and_corner = "(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,4,1)))";
  expect_volume(indexed("(1,0),(0.6,0.8),(0,1),(0,0)", arc_and_corner), kPi / 4, kCurved);
  expect_volume(indexed("(1,0),(-1,0),(0,1),(0,0)", arc_and_corner), 3 * kPi / 4, kCurved);
  expect_volume(indexed("(1,0),(0.5,0.5),(0,1),(0,0)", arc_and_corner), 0.5);
}

TEST(Curves, Splines) {
  // A parabola encloses two thirds of the triangle of its control points.
  const std::string points = "2,([1,0],[1,1],[0,1]),.UNSPECIFIED.,.F.,.F.";
  const std::string knots = ",(3,3),(2,4),.UNSPECIFIED.";
  expect_volume(body_of(sector("{IFCBSPLINECURVEWITHKNOTS(" + points + knots + ")}")), 0.5 + 1.0 / 3,
                kCurved);
  expect_volume(body_of(sector("{IFCBEZIERCURVE(" + points + ")}"), Sketch("IFC2X3")), 0.5 + 1.0 / 3,
                kCurved);
  const std::string arc =
      "{IFCRATIONALBSPLINECURVEWITHKNOTS(" + points + knots + ",(1,0.7071067811865476,1))}";
  expect_volume(body_of(sector(arc)), kPi / 4, kCurved);
  expect_volume(body_of(pipe(trimmed(arc, at("2"), at("3")))), kPipe * kPi / 4, kCurved);
  expect_volume(body_of(pipe(trimmed(arc, "[0.6,0.8]", "[1,0]", ".F."))), kPipe * std::atan2(0.8, 0.6),
                kCurved);
}

TEST(Curves, OffsetCurves) {
  expect_volume(body_of(prism(area_within("{IFCOFFSETCURVE2D(" + kUnitCircle + ",-1,.F.)}"))), 4 * kPi,
                kCurved);
}

TEST(Curves, UntidyJointsAreRepairedAndNamed) {
  const auto outline = [](const std::vector<std::string>& curves) {
    return body_of(prism(area_within(composite(curves))));
  };
  const NetBody turned =
      outline({line("[2,0],[0,0]"), line("[2,0],[2,1]"), line("[0,1],[2,1]"), line("[0,1],[0,0]")});
  expect_volume(turned, 2, 1e-9, Status::Repaired);
  expect_note(turned, Status::Repaired, "ran backward");
  const NetBody gap = outline({line("[0,0],[2,0]"), line("[2,1],[0,1]"), line("[0,1],[0,0]")});
  expect_volume(gap, 2, 1e-9, Status::Repaired);
  expect_note(gap, Status::Repaired, "closed a gap");
  expect_volume(outline({line("[0,0],[2,0]"), line("[2,-0.001],[2,1],[0,1],[0,0]")}), 2, 1e-9,
                Status::Repaired);
  expect_volume(body_of(prism(area_within(line("[0,0],[2,0],[2,1],[0,1]")))), 2, 1e-9, Status::Repaired);
}

TEST(Solids, ExtrusionsAndRevolutions) {
  const NetBody slanted = body_of("{IFCEXTRUDEDAREASOLID(" + kSquare + ",$,<3,0,4>,5)}");
  expect_volume(slanted, 4);
  expect_bounds(slanted, {-0.5, -0.5, 0}, {3.5, 0.5, 4});
  const std::string large = section("RECTANGLE", "2,2");
  expect_volume(body_of("{IFCEXTRUDEDAREASOLIDTAPERED(" + kSquare + ",$,<0,0,1>,3," + large + ")}"),
                1 + 2 + 4);
  const std::string turn = kSquare + ",$,{IFCAXIS1PLACEMENT([-5,0,0],<0,1,0>)},";
  const NetBody quarter = body_of("{IFCREVOLVEDAREASOLID(" + turn + "90)}", in_degrees());
  expect_volume(quarter, 2.5 * kPi, kCurved);
  expect_bounds(quarter, {-5, -0.5, -5.5}, {0.5, 0.5, 0}, 0.03);
  EXPECT_EQ(body_of("{IFCREVOLVEDAREASOLID(" + turn + "6.28318)}").quantities.genus_after_features, 1);
  expect_volume(body_of("{IFCREVOLVEDAREASOLIDTAPERED(" + turn + "1," + large + ")}"), 5 * 7.0 / 3, kCurved);
}

TEST(Solids, SweptDisksFollowTheirParameters) {
  const std::string bent = line("[0,0,0],[4,0,0],[4,2,0],[4,2,6]");
  expect_volume(body_of(pipe(bent)), kPipe * 12, kCurved);
  expect_volume(body_of(pipe(bent, "0.5,2.5")), kPipe * 7, kCurved);
  expect_volume(body_of(pipe(bent, "0,12")), kPipe * 12, kCurved);
  expect_volume(body_of(pipe(bent, "0,2")), kPipe * 6, kCurved);
  expect_volume(body_of(pipe(bent, "0,1")), kPipe * 12, kCurved, Status::Repaired);
  expect_volume(body_of(pipe(bent, "IFCLENGTHMEASURE(1),IFCLENGTHMEASURE(5)"), Sketch("IFC4X3_ADD2")),
                kPipe * 4, kCurved);
  expect_volume(body_of(pipe("{IFCLINE([0,0,0],{IFCVECTOR(<0,0,1>,2)})}", "1,4")), kPipe * 6, kCurved);
  expect_volume(body_of(pipe(kUnitCircle, "270,90"), in_degrees()), kPipe * kPi, kCurved);
  const std::string hook = composite({line("[1,-2],[1,0]"), trimmed(kUnitCircle, at("0"), at("90"))});
  expect_volume(body_of(pipe(hook, "0.5,46"), in_degrees()), kPipe * (1 + kPi / 4), kCurved);
  expect_volume(body_of(pipe(hook, "0,3.5708"), in_degrees()), kPipe * (2 + kPi / 2), kCurved,
                Status::Repaired);
  expect_volume(body_of("{IFCSWEPTDISKSOLIDPOLYGONAL(" + bent + ",0.1,0.05,$,$,0.5)}"),
                0.75 * kPipe * (10 + kPi / 2), kCurved);
}

TEST(Solids, SweepsTurnTheProfilesXTowardTheReference) {
  const std::string start = section("RECTANGLE", "1,0.2") + ",$," + line("[0,0,0],[5,0,0]") + ",$,$,";
  expect_bounds(body_of("{IFCFIXEDREFERENCESWEPTAREASOLID(" + start + "<0,1,0>)}"), {0, -0.5, -0.1},
                {5, 0.5, 0.1});
  expect_bounds(body_of("{IFCSURFACECURVESWEPTAREASOLID(" + start + "{IFCPLANE(" + kOrigin + ")})}"),
                {0, -0.1, -0.5}, {5, 0.1, 0.5});
}

TEST(Solids, Primitives) {
  const auto check = [](const std::string& name, const std::string& size, double volume, const Vec3& low,
                        const Vec3& high) {
    SCOPED_TRACE(name);
    const NetBody body = body_of("{IFCCSGSOLID({IFC" + name + "(" + kOrigin + "," + size + ")})}");
    expect_volume(body, volume, kCurved);
    expect_bounds(body, low, high, 0.02);
  };
  check("BLOCK", "1,2,3", 6, {0, 0, 0}, {1, 2, 3});
  check("RECTANGULARPYRAMID", "1,2,3", 2, {0, 0, 0}, {1, 2, 3});
  check("RIGHTCIRCULARCYLINDER", "3,1", 3 * kPi, {-1, -1, 0}, {1, 1, 3});
  check("RIGHTCIRCULARCONE", "3,1", kPi, {-1, -1, 0}, {1, 1, 3});
  check("SPHERE", "1", 4 * kPi / 3, {-1, -1, -1}, {1, 1, 1});
}

TEST(Solids, BooleansAndHalfSpaces) {
  const std::string cube = block("0,0,0", "4,4,4");
  const std::string other = block("3,2,1", "4,4,4");
  expect_volume(body_of(boolean("DIFFERENCE", cube, other)), 58);
  expect_volume(body_of(boolean("UNION", cube, other)), 122);
  expect_volume(body_of(boolean("INTERSECTION", cube, other)), 6);
  expect_volume(body_of(boolean("DIFFERENCE", boolean("UNION", cube, other), cube)), 58);
  expect_volume(body_of(boolean("DIFFERENCE", cube, half_space("0,0,1", "0,0,1", ".F."))), 16);
  expect_volume(body_of(boolean("DIFFERENCE", cube, half_space("0,0,1", "0,0,1", ".T."))), 48);
  const std::string above = "({IFCPLANE({IFCAXIS2PLACEMENT3D([0,0,1],$,$)})},.F.,";
  expect_volume(body_of(boolean("DIFFERENCE", cube,
                                "{IFCBOXEDHALFSPACE" + above + "{IFCBOUNDINGBOX([0,0,0],9,9,9)})}")),
                16);
  const std::string bounded = "{IFCPOLYGONALBOUNDEDHALFSPACE" + above +
                              "{IFCAXIS2PLACEMENT3D([3,0,9],$,$)}," + line("[0,0],[2,0],[2,2],[0,2],[0,0]") +
                              ")}";
  expect_volume(body_of(boolean("DIFFERENCE", cube, bounded)), 64 - 6);
}

/// A face of the tetrahedron of volume 1 whose corners are #11 to #14.

TEST(Solids, BrepsAndSurfaceModels) {
  Sketch sketch;
  sketch.put(11, "IFCCARTESIANPOINT((0,0,0))");
  sketch.put(12, "IFCCARTESIANPOINT((1,0,0))");
  sketch.put(13, "IFCCARTESIANPOINT((0,2,0))");
  sketch.put(14, "IFCCARTESIANPOINT((0,0,3))");
  const std::string sides = face("#11,#12,#14") + "," + face("#12,#13,#14") + "," + face("#13,#11,#14");
  const std::string base = face("#11,#12,#13", ".F.");
  expect_volume(body_of("{IFCFACETEDBREP({IFCCLOSEDSHELL((" + sides + "," + base + "))})}", sketch), 1);
  expect_volume(
      body_of("{IFCSHELLBASEDSURFACEMODEL(({IFCOPENSHELL((" + sides + "))},{IFCOPENSHELL((" + base + "))}))}",
              sketch),
      1);
  const NetBody open =
      body_of("{IFCFACEBASEDSURFACEMODEL(({IFCCONNECTEDFACESET((" + sides + "))}))}", sketch);
  EXPECT_EQ(open.status, Status::Open);
  EXPECT_NEAR(open.quantities.net_surface_area.value_or(0), 1.5 + 3.5 + 3, 1e-9);
  EXPECT_FALSE(open.quantities.net_volume);
}

TEST(Solids, FaceSets) {
  const std::string points = "{IFCCARTESIANPOINTLIST3D(((9,9,9),(0,0,3),(0,2,0),(1,0,0),(0,0,0)))}";
  expect_volume(
      body_of("{IFCTRIANGULATEDFACESET(" + points + ",$,$,((1,3,2),(1,2,4),(2,3,4),(3,1,4)),(5,4,3,2))}"), 1);
  const auto loop = [](const std::string& indices) { return "{IFCINDEXEDPOLYGONALFACE((" + indices + "))}"; };
  expect_volume(body_of("{IFCPOLYGONALFACESET(" + points + ",$,(" + loop("1,3,2") + "," + loop("1,2,4") +
                        "," + loop("2,3,4") + "," + loop("3,1,4") + "),(5,4,3,2))}"),
                1);
  const std::string flat = "{IFCCARTESIANPOINTLIST3D(((0,0,0),(4,0,0),(0,4,0),(1,1,0),(1,2,0),(2,1,0))";
  const NetBody holed = body_of("{IFCPOLYGONALFACESET(" + flat +
                                ")},$,({IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3),((4,5,6)))}),$)}");
  EXPECT_NEAR(holed.quantities.net_surface_area.value_or(0), 7.5, 1e-9);
  const NetBody terrain =
      body_of("{IFCTRIANGULATEDIRREGULARNETWORK(" + flat + ",$)},$,.F.,((1,2,4),(4,6,5)),$,(0,-1))}",
              Sketch("IFC4X3"));
  EXPECT_NEAR(terrain.quantities.net_surface_area.value_or(0), 2, 1e-9);
}

TEST(Solids, BareSurfacesHaveOnlyAnArea) {
  const auto expect_area = [](const std::string& item, double area) {
    const NetBody body = body_of(item);
    EXPECT_EQ(body.status, Status::Open);
    EXPECT_NEAR(body.quantities.net_surface_area.value_or(0), area, area * kCurved);
  };
  const std::string slope = "{IFCARBITRARYOPENPROFILEDEF(.CURVE.,$," + line("[1,0],[4,4]") + ")},$,";
  expect_area("{IFCGEOMETRICSET(([0,0],{IFCSURFACEOFLINEAREXTRUSION(" + slope + "<0,0,1>,2)}))}", 10);
  expect_area("{IFCSURFACEOFREVOLUTION(" + slope + "{IFCAXIS1PLACEMENT([-1,0,0],<0,1,0>)})}",
              5 * (2 + 5) * kPi);
  expect_area("{IFCCURVEBOUNDEDPLANE({IFCPLANE(" + kOrigin + ")}," +
                  line("[-2,-2],[2,-2],[2,2],[-2,2],[-2,-2]") + ",(" + kUnitCircle + "))}",
              16 - kPi);
}

TEST(Mappings, NestScaleAndMirror) {
  const std::string inner = map_of(block("0,0,0", "1,2,3"), "{IFCAXIS2PLACEMENT3D([10,0,0],$,$)}");
  expect_bounds(body_of(mapped(inner, "$,$,[0,5,0],2,$")), {20, 5, 0}, {22, 9, 6});
  const std::string outer =
      map_of(mapped(inner, "<0,1,0>,<-1,0,0>,[0,0,0],$,$"), "{IFCAXIS2PLACEMENT3D([0,0,7],$,$)}");
  expect_bounds(body_of(mapped(outer)), {-2, 10, 7}, {0, 11, 10});
  const NetBody mirrored =
      body_of("{IFCMAPPEDITEM(" + inner +
              ",{IFCCARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM($,<0,-1,0>,[0,0,0],1,$,2,3)})}");
  expect_volume(mirrored, 36);
  expect_bounds(mirrored, {10, -4, 0}, {11, 0, 9});
}

TEST(Mappings, OccurrencesShareOneMesh) {
  Sketch sketch;
  const std::string map = sketch.add(map_of(block("0,0,0", "1,2,3")));
  sketch.wall(1, mapped(map));
  sketch.wall(2, mapped(map, "$,$,[5,0,0],$,$"));
  const std::vector<Record> records = sketch.resolve_all({.threads = 1});
  EXPECT_EQ(records.at(0).body.net.at(0).mesh, records.at(1).body.net.at(0).mesh);
}

TEST(Placements, GridIntersections) {
  Sketch sketch;
  sketch.put(11, "IFCGRIDAXIS('A'," + line("[3,0],[3,1]") + ",.T.)");
  sketch.put(12, "IFCGRIDAXIS('1'," + line("[0,4],[9,4]") + ",.F.)");
  sketch.put(13, "IFCGRIDAXIS('R'," +
                     trimmed("{IFCCIRCLE({IFCAXIS2PLACEMENT2D([0,0],$)},6)}", "[6,0]", "[0,6]") + ",.T.)");
  sketch.put(14, "IFCGRID('g',$,$,$,$," + placed("100,0,0") + ",$,(#11),(#12),(#13),$)");
  const auto frame = [&](const std::string& intersection, const std::string& toward) {
    Sketch copy = sketch;
    copy.wall(1, block("0,0,0", "1,1,1"),
              "{IFCGRIDPLACEMENT({IFCVIRTUALGRIDINTERSECTION(" + intersection + ")}," + toward + ")}");
    return copy.resolve(1).body;
  };
  expect_bounds(frame("(#11,#12),(0,0)", "$"), {102, 4, 0}, {103, 5, 1});
  expect_bounds(frame("(#11,#12),(1,2,3)", "<1,0>"), {102, 2, 3}, {103, 3, 4});
  expect_bounds(frame("(#11,#12),(0,0)", "{IFCVIRTUALGRIDINTERSECTION((#11,#12),(1,0))}"), {102, 3, 0},
                {103, 4, 1});
  expect_bounds(frame("(#11,#13),(0,1)", "<1,0>"), {103, 4, 0}, {104, 5, 1}, 1e-8);
  expect_note(frame("(#11,#11),(0,1)", "$"), Status::Failed, "do not cross");
}

TEST(Units, LengthsBecomeMetres) {
  const std::string millimetre = "{IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)}";
  const std::string foot =
      converted_unit(".LENGTHUNIT.", "12", converted_unit(".LENGTHUNIT.", "25.4", millimetre));
  expect_volume(body_of(block("0,0,0", "1000,2000,500"), Sketch("IFC4", millimetre)), 1);
  expect_volume(body_of(block("0,0,0", "1,1,1"), Sketch("IFC4", foot)), 0.028316846592);
  EXPECT_THAT(Sketch("IFC4", kRadian).open().info().notes,
              testing::ElementsAre(testing::HasSubstr("metres are assumed")));
  EXPECT_DOUBLE_EQ(Sketch("IFC4", millimetre, "0.2").open().info().tolerance, 2e-4);
  EXPECT_DOUBLE_EQ(Sketch("IFC4", kMetre, "0.01").open().info().tolerance, 5e-4);
  EXPECT_DOUBLE_EQ(Sketch("IFC4", kMetre, "1.E-11").open().info().tolerance, 1e-5);
  EXPECT_DOUBLE_EQ(Sketch("IFC4", kMetre, "$").open().info().tolerance, 1e-5);
}

}  // namespace
}  // namespace netbody::test
