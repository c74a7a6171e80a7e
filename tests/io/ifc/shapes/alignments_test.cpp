// Placements and solids along alignments, against Pappus's rule and other closed forms.
#include <netbody/audit.h>

#include <cmath>

#include "tests/io/ifc/shapes/entities.h"

namespace netbody::test {
namespace {

const std::string kHere = "{IFCAXIS2PLACEMENT2D([0,0],$)}";
const std::string kLine = "{IFCLINE([0,0],{IFCVECTOR(<1,0>,1)})}";
const std::string kUnitCube = block("0,0,0", "1,1,1");
const std::string kDeck = section("RECTANGLE", "10,0.5");

std::string length(const std::string& value) { return "IFCLENGTHMEASURE(" + value + ")"; }
std::string circle_curve(const std::string& radius) { return "{IFCCIRCLE(" + kHere + "," + radius + ")}"; }

std::string segment(const std::string& parent, const std::string& size, const std::string& origin = "0,0",
                    const std::string& direction = "1,0") {
  return "{IFCCURVESEGMENT(.CONTINUOUS.,{IFCAXIS2PLACEMENT2D([" + origin + "],<" + direction + ">)}," +
         length("0") + "," + length(size) + "," + parent + ")}";
}

std::string plan(const std::string& segments) { return "{IFCCOMPOSITECURVE((" + segments + "),.F.)}"; }
std::string gradient(const std::string& base, const std::string& segments) {
  return "{IFCGRADIENTCURVE((" + segments + "),.F.," + base + ",$)}";
}

/// Over 100 m the track rises by 0.2 and rolls by atan(3/4).
std::string canted(const std::string& base) {
  return "{IFCSEGMENTEDREFERENCECURVE(({IFCCURVESEGMENT(.CONTINUOUS.," + kOrigin + "," + length("0") + "," +
         length("100") + ",{IFCCLOTHOID(" + kHere + ",12345)})}),.F.," + base +
         ",{IFCAXIS2PLACEMENT3D([100,0.2,0],<0,-3,4>,$)})}";
}

/// On the curve #50.
std::string station(const std::string& distance, const std::string& offsets = "$,$,$",
                    const std::string& axes = "$,$") {
  return "{IFCAXIS2PLACEMENTLINEAR({IFCPOINTBYDISTANCEEXPRESSION(" + length(distance) + "," + offsets +
         ",#50)}," + axes + ")}";
}

std::string placed_at(const std::string& where, const std::string& parent = "$",
                      const std::string& fallback = "$") {
  return "{IFCLINEARPLACEMENT(" + parent + "," + where + "," + fallback + ")}";
}

std::string sectioned(const std::string& profiles, const std::string& stations) {
  return "{IFCSECTIONEDSOLIDHORIZONTAL(#50,(" + profiles + "),(" + stations + "))}";
}

std::string along(const std::string& profile, const std::string& from, const std::string& to,
                  const std::string& offsets = "$,$,$") {
  return sectioned(profile + "," + profile, station(from, offsets) + "," + station(to, offsets));
}

Sketch with_curve(const std::string& curve, const std::string& schema = "IFC4X3_ADD2",
                  const std::string& units = kSiUnits) {
  Sketch sketch(schema, units);
  sketch.put(50, curve);
  return sketch;
}

const std::string kSpiral =
    plan(segment("{IFCCLOTHOID(" + kHere + ",150)}", "100", "2600000,5400000", "0,1"));
/// Due north, and up by 3 in 4.
const std::string kRamp =
    gradient(plan(segment(kLine, "100", "0,0", "0,1")), segment(kLine, "125", "0,0", "4,3"));

Record marker(Sketch sketch, const std::string& placement) {
  sketch.wall(1, kUnitCube, placement);
  return sketch.resolve(1);
}

void expect_frame(const Record& record, Status status, const Vec3& origin, const Vec3& x, const Vec3& z) {
  expect_volume(record.body, 1, 1e-9, status);
  EXPECT_LT((record.origin.value_or(Vec3::Constant(NAN)) - origin).norm(), 1e-6)
      << record.body.placement.matrix();
  EXPECT_LT((record.body.placement.linear().col(0) - x).norm(), 1e-6) << record.body.placement.matrix();
  EXPECT_LT((record.body.placement.linear().col(2) - z).norm(), 1e-6) << record.body.placement.matrix();
}

TEST(LinearPlacement, FollowsTheCurveAnywhereInAChain) {
  const Sketch ramp = with_curve(kRamp);
  const Vec3 ahead(0, 0.8, 0.6), up(0, -0.6, 0.8);
  expect_frame(marker(ramp, placed_at(station("40", "2,5,10"))), Status::Ok, {-2, 45, 40}, ahead, up);
  expect_frame(marker(ramp, placed("5,0,0", placed_at(station("40"), placed("100,0,0")))), Status::Ok,
               {100, 44, 33}, ahead, up);
  const Sketch feet =
      with_curve(plan(segment("{IFCPOLYNOMIALCURVE(" + kHere + ",(0,1),(0,0,0.005),$)}", "200")),
                 "IFC4X3_ADD2", converted_unit(".LENGTHUNIT.", "0.3048", kMetre) + "," + kRadian);
  const Record end = marker(feet, placed_at(station(std::to_string(50 * (std::sqrt(2) + std::asinh(1))))));
  EXPECT_LT((end.origin.value_or(Vec3::Zero()) - 0.3048 * Vec3(100, 50, 0)).norm(), 1e-6);
}

TEST(LinearPlacement, AxesAreLevelOrTheWorldsAndSaySoWhereThatDiffers) {
  const Vec3 north = Vec3::UnitY(), plumb = Vec3::UnitZ();
  const Sketch ramp = with_curve(kRamp), level = with_curve(plan(segment(kLine, "100", "0,0", "0,1")));
  expect_frame(marker(level, placed_at(station("4", "$,$,$", "<0,0,1>,<1,0,0>"))), Status::Ok, {0, 4, 0},
               north, plumb);
  expect_frame(marker(level, placed_at(station("4", "$,$,$", "$,<0,-1,0>"))), Status::Ok, {0, 4, 0},
               {1, 0, 0}, plumb);
  expect_frame(marker(ramp, placed_at(station("4", "$,$,$", "<0,0,1>,$"))), Status::Repaired, {0, 4, 3},
               north, plumb);
  expect_frame(marker(ramp, placed_at(station("4", "$,$,$", "<0,-3,4>,<0,4,3>"))), Status::Repaired,
               {0, 4, 3}, {0, 0.8, 0.6}, {0, -0.6, 0.8});
}

TEST(LinearPlacement, StrictAxesAreRelativeToTheCurve) {
  Sketch sketch = with_curve(kRamp);
  sketch.wall(1, kUnitCube, placed_at(station("4", "$,$,$", "<0,0,1>,$")));
  EXPECT_EQ(sketch.resolve(1).body.coded_notes.at(0).kind, Note::Kind::Reading);
  expect_frame(sketch.resolve(1, {.geometry = {.strict = true}}), Status::Repaired, {0, 4, 3}, {0, 0.8, 0.6},
               {0, -0.6, 0.8});
}

TEST(LinearPlacement, ItsCartesianPositionServesOnlyWhereTheCurveCannot) {
  Sketch sketch = with_curve(plan(segment(kLine, "100")));
  const std::string elsewhere = "{IFCAXIS2PLACEMENT3D([7,8,9],$,$)}";
  sketch.wall(1, kUnitCube, placed_at(station("40"), "$", elsewhere));
  sketch.wall(2, kUnitCube, placed_at(station("140"), "$", elsewhere));
  sketch.wall(3, kUnitCube, placed_at(station("140")));
  sketch.wall(4, kUnitCube, placed_at(station("7", "8,9,$"), "$", elsewhere));
  expect_frame(sketch.resolve(1), Status::Ok, {40, 0, 0}, Vec3::UnitX(), Vec3::UnitZ());
  expect_frame(sketch.resolve(2), Status::Repaired, {7, 8, 9}, Vec3::UnitX(), Vec3::UnitZ());
  expect_note(sketch.resolve(3).body, Status::Failed, "beyond segment #");
  EXPECT_FALSE(sketch.resolve(3).origin);
  EXPECT_THAT(Checker(sketch.open()).findings(),
              testing::ElementsAre(testing::AllOf(testing::Field(&Finding::rule, "CartesianPosition"),
                                                  testing::Field(&Finding::id, 1))));
}

TEST(LinearPlacement, AReferentWithABodyHasARowIfItIsAskedFor) {
  Sketch sketch = with_curve(kRamp);
  sketch.product(1, "IFCREFERENT", shape(kUnitCube), placed_at(station("4")), 1);
  EXPECT_THAT(sketch.resolve_all(), testing::IsEmpty());
  EXPECT_EQ(sketch.resolve_all({.selection = {.include = {"IfcReferent"}}}).size(), 1U);
}

TEST(SectionedSolid, ADeckOnASpiralIsCutByAVoidThatIsPlacedByStation) {
  Sketch sketch = with_curve(kSpiral);
  sketch.wall(1, along(kDeck, "10", "90"));
  sketch.opening(2, 1, prism(section("CIRCLE", "0.4"), "0.5"), placed_at(station("60", "3,-0.25,$")));
  const NetBody deck = sketch.resolve(1).body;
  expect_volume(deck, 400 - 0.08 * kPi, kCurved);
  const auto values = values_of(deck.quantities);
  EXPECT_NEAR(values[0].value_or(0) - values[1].value_or(0), 0.08 * kPi, 0.003 * 0.08 * kPi);
  EXPECT_NEAR(values[3].value_or(0), 80 * 21 + 10 - 0.32 * kPi + 0.4 * kPi, 0.5);
  EXPECT_EQ(deck.quantities.genus_after_features, 1);
}

TEST(SectionedSolid, BesideItsCurveItIsShorterByItsOffsetTimesTheTurn) {
  const double turn = (90.0 * 90 - 10 * 10) / (2 * 150 * 150);
  expect_volume(body_of(along(kDeck, "10", "90", "8,$,$"), with_curve(kSpiral)), 5 * (80 - 8 * turn),
                kCurved);
  expect_note(body_of(along(kDeck, "0", "5"), with_curve(plan(segment(circle_curve("3"), "5")))),
              Status::Failed, "bends more tightly");
}

TEST(SectionedSolid, AsACutterItIsFlushWithAHostOnTheSameCurve) {
  const std::string climbing = segment(kLine, "101", "0,0", "1,0.04");
  for (const auto& [curve, stretch] :
       {std::pair(kSpiral, 1.0), {gradient(kSpiral, climbing), std::hypot(1, 0.04)}}) {
    Sketch sketch = with_curve(curve);
    sketch.wall(1, along(kDeck, "10", "90"));
    sketch.opening(2, 1, along(section("RECTANGLE", "2,0.5"), "31.7", "52.9"));
    sketch.opening(3, 1, along(kDeck, "70.3", "71.3"));
    const NetBody deck = sketch.resolve(1).body;
    expect_volume(deck, stretch * (400 - 21.2 - 5), kCurved);
    EXPECT_NEAR(deck.quantities.net_surface_area.value_or(0), stretch * (79 * 21 - 21.2 * 3) + 22, 2);
    EXPECT_EQ(deck.quantities.genus_after_features, 1);
  }
}

TEST(SectionedSolid, SectionsChangeEvenlyAndMayBeRoundOrHollow) {
  const Sketch straight = with_curve(plan(segment(kLine, "100")));
  const std::string three = station("0") + "," + station("30") + "," + station("90");
  expect_volume(
      body_of(sectioned(kSquare + "," + section("RECTANGLE", "2,2") + "," + kSquare, three), straight),
      90 * 7.0 / 3);
  const std::string thin = section("CIRCLEHOLLOW", "1,0.5"), wide = section("CIRCLEHOLLOW", "4,2");
  const NetBody tube = body_of(sectioned(thin + "," + thin + "," + wide, three), straight);
  expect_volume(tube, 0.75 * kPi * (30 + 60 * 7), kCurved);
  EXPECT_EQ(tube.quantities.genus_before_features, 1);
  expect_note(body_of(sectioned(kSquare + "," + section("CIRCLE", "1") + "," + kSquare, three), straight),
              Status::Failed, "do not match");
}

TEST(SectionedSolid, StandsSquareToTheSlopeUnlessItsAxisIsPlumb) {
  const auto wall = [](const std::string& axes) {
    return body_of(
        sectioned(kSquare + "," + kSquare, station("0", "$,$,$", axes) + "," + station("40", "$,$,$", axes)),
        with_curve(kRamp));
  };
  expect_volume(wall("$,$"), 50);
  expect_volume(wall("<0,0,1>,$"), 40, 1e-9, Status::Repaired);
}

TEST(SectionedSolid, IsMitredAtAKinkAndKeepsItsVolumeUnderCant) {
  const NetBody bent = body_of(along(kSquare, "1", "9"), with_curve(line("[0,0,0],[4,0,0],[4,6,0]")));
  expect_volume(bent, 8);
  expect_bounds(bent, {1, -0.5, -0.5}, {4.5, 5, 0.5});
  expect_volume(body_of(along(kDeck, "0", "100"), with_curve(canted(plan(segment(kLine, "100"))))), 500,
                kCurved);
}

TEST(SectionedSolid, AGapSpoilsOnlyWhatSpansIt) {
  const auto broken = [](const std::string& step) {
    Sketch sketch("IFC4X3_ADD2");
    sketch.put(51, segment(kLine, "50", "50," + step));
    sketch.put(50, plan(segment(kLine, "50") + ",#51"));
    return sketch;
  };
  expect_volume(body_of(along(kSquare, "0", "50"), broken("1")), 50);
  expect_volume(body_of(along(kSquare, "50", "100"), broken("1")), 50);
  expect_note(body_of(along(kSquare, "0", "100"), broken("1")), Status::Failed,
              "gap of 1 m before segment #51");
  expect_note(body_of(along(kSquare, "0", "100"), broken("0.002")), Status::Repaired, "before segment #51");
  expect_note(body_of(along(kSquare, "0", "101"), broken("0")), Status::Failed, "beyond segment #51");
}

TEST(Sweeps, RunAlongAlignmentsByDistance) {
  const std::string range = length("20") + "," + length("60");
  expect_volume(body_of(pipe("#50", range), with_curve(kSpiral)), kPipe * 40, kCurved);
  expect_volume(body_of(pipe("#50", range), with_curve(kRamp)), kPipe * 50, kCurved);
  // The profile's x follows the reference, and only the derived kind rolls with the cant.
  const Sketch track = with_curve(canted(plan(segment(kLine, "100"))));
  const std::string attributes =
      "(" + section("RECTANGLE", "0.001,10") + ",$,#50," + length("50") + "," + length("100") + ",<0,0,1>)}";
  const NetBody fixed = body_of("{IFCFIXEDREFERENCESWEPTAREASOLID" + attributes, track);
  expect_bounds(fixed, {50, -5, 0.1}, {100, 5, 0.2}, 0.001);
  const NetBody rolled = body_of("{IFCDIRECTRIXDERIVEDREFERENCESWEPTAREASOLID" + attributes, track);
  expect_volume(rolled, 0.5, kCurved);
  expect_bounds(rolled, {50, -5 * std::sqrt(0.9), -2.8}, {100, 5 * std::sqrt(0.9), 3.2}, 0.001);
}

TEST(SectionedSpine, FollowsItsSpineBetweenItsSections) {
  // A quarter of a ring that starts upward, and tapers.
  const std::string arc = trimmed("{IFCCIRCLE({IFCAXIS2PLACEMENT3D([0,0,0],<0,-1,0>,<1,0,0>)},5)}", at("0"),
                                  at("1.5707963267949"));
  const NetBody bend =
      body_of("{IFCSECTIONEDSPINE(" + composite({arc}) + ",(" + kSquare + "," + section("RECTANGLE", "1,3") +
              "),({IFCAXIS2PLACEMENT3D([5,0,0],$,$)},{IFCAXIS2PLACEMENT3D([0,0,5],<-1,0,0>,<0,0,1>)}))}");
  expect_volume(bend, 2 * 2.5 * kPi, kCurved);
  expect_bounds(bend, {0, -1.5, 0}, {5.5, 1.5, 5.5}, 1e-6);
}

TEST(SectionedSurface, GivesItsAreaAndBranchesByItsTags) {
  const auto cross = [](const std::string& widths, const std::string& slopes, const std::string& tags) {
    return "{IFCOPENCROSSPROFILEDEF(.CURVE.,$,.T.,(" + widths + "),(" + slopes + ")," + tags + ",$)}";
  };
  const auto surface = [](const std::string& first, const std::string& second) {
    return "{IFCSECTIONEDSURFACE(#50,(" + station("0") + "," + station("50") + "),(" + first + "," + second +
           "))}";
  };
  const std::string roof = cross("4,4", "0.6435011087933,-0.6435011087933", "$");
  const NetBody curved = body_of(surface(roof, roof), with_curve(plan(segment(circle_curve("100"), "50"))));
  EXPECT_EQ(curved.status, Status::Open);
  EXPECT_NEAR(curved.quantities.net_surface_area.value_or(0), 10 * 0.5 * 96, 0.48);

  const std::string wider = surface(cross("3", "0", "('A','B')"), cross("3,2", "0,0", "('A','B','C')"));
  Sketch sketch = with_curve(plan(segment(kLine, "50")));
  EXPECT_NEAR(body_of(wider, sketch).quantities.net_surface_area.value_or(0), 200, 1e-9);
  sketch.add("IFCOFFSETCURVEBYDISTANCES(#50,({IFCPOINTBYDISTANCEEXPRESSION(" + length("0") +
             ",9,$,$,#50)}),'C')");
  expect_note(body_of(wider, sketch), Status::Failed, "string line 'C'");
}

TEST(OlderForms, TheReleaseCandidatesGiveAnArcByItsAngle) {
  const Sketch sketch =
      with_curve(plan("{IFCCURVESEGMENT(.CONTINUOUS.," + kHere + ",IFCNONNEGATIVELENGTHMEASURE(0)," +
                      at("-2") + "," + circle_curve("100") + ")}"),
                 "IFC4X3_RC4");
  expect_frame(marker(sketch, placed_at(station("157.0796327"))), Status::Ok, {100, -100, 0}, {0, -1, 0},
               Vec3::UnitZ());
}

std::string old_curve(const std::string& geometry, const std::string& vertical = "$") {
  return "{IFCALIGNMENTCURVE({IFCALIGNMENT2DHORIZONTAL($,({IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$," +
         geometry + ")}))}," + vertical + ",$)}";
}

TEST(OlderForms, Ifc4x1PlacesPlumbAndMeasuresInPlanOnlyIfItSaysSo) {
  const std::string vertical =
      "{IFCALIGNMENT2DVERTICAL(({IFCALIGNMENT2DVERSEGLINE($,$,$,0,40,10,0.75)},"
      "{IFCALIGNMENT2DVERSEGCIRCULARARC($,$,$,40,60,40,0.75,100,.T.)},"
      "{IFCALIGNMENT2DVERSEGPARABOLICARC($,$,$,100,100,60,0,1000,.F.)}))}";
  const std::string curve = old_curve("{IFCLINESEGMENT2D([0,0],1.5707963267949,200)}", vertical);
  const auto expect = [&](const std::string& schema, const std::string& distance, const Vec3& origin) {
    const std::string placement = (schema == "IFC4X2" ? "{IFCLINEARPLACEMENT($," : "{IFCLINEARPLACEMENT(") +
                                  ("#50,{IFCDISTANCEEXPRESSION(" + distance + ")},$,$)}");
    expect_frame(marker(with_curve(curve, schema), placement), Status::Ok, origin, Vec3::UnitY(),
                 Vec3::UnitZ());
  };
  expect("IFC4X1", "20,1,2,$,.T.", {-1, 20, 27});
  expect("IFC4X1", "25,$,$,$,$", {0, 20, 25});
  expect("IFC4X2", "72,$,$,$,.T.", {0, 72, 56});
  expect("IFC4X2", "200,$,$,$,.T.", {0, 200, 65});
  const std::string ends = "({IFCDISTANCEEXPRESSION(0,$,$,$,.T.)},{IFCDISTANCEEXPRESSION(40,$,$,$,.T.)})";
  const std::string solid =
      "{IFCSECTIONEDSOLIDHORIZONTAL(#50,(" + kSquare + "," + kSquare + ")," + ends + ",";
  for (const auto& [plumb, volume] : {std::pair(".T.)}", 40), {".F.)}", 50}}) {
    expect_volume(body_of(solid + plumb, with_curve(curve, "IFC4X1")), volume);
  }
}

TEST(OlderForms, Ifc4x1CountsFromItsStartDistAlongOnlyIfStrict) {
  Sketch sketch = with_curve(
      "{IFCALIGNMENTCURVE({IFCALIGNMENT2DHORIZONTAL(30,({IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,"
      "{IFCLINESEGMENT2D([0,0],0,200)})}))},$,$)}",
      "IFC4X1");
  sketch.wall(1, kUnitCube, "{IFCLINEARPLACEMENT(#50,{IFCDISTANCEEXPRESSION(50,$,$,$,.T.)},$,$)}");
  const Model model = sketch.open();  // One model, whose prepared curve must not serve both.
  expect_frame(*model.resolve(1), Status::Repaired, {50, 0, 0}, Vec3::UnitX(), Vec3::UnitZ());
  expect_frame(*model.resolve(1, {.geometry = {.strict = true}}), Status::Repaired, {20, 0, 0}, Vec3::UnitX(),
               Vec3::UnitZ());
}

TEST(OlderForms, EachTransitionOfIfc4x1TurnsByItsMeanCurvature) {
  // From a straight to 0.01. Up to the middle, the mean of each shape is this share of that.
  for (const auto& [type, share] : {std::pair(".CLOTHOIDCURVE.", 1.0 / 4),
                                    {".BLOSSCURVE.", 3.0 / 16},
                                    {".COSINECURVE.", 0.5 - 1 / kPi},
                                    {".SINECURVE.", 0.25 - 1 / (kPi * kPi)},
                                    {".BIQUADRATICPARABOLA.", 1.0 / 6}}) {
    const Sketch sketch = with_curve(
        old_curve("{IFCTRANSITIONCURVESEGMENT2D([0,0],0,100,$,100,.F.,.F.," + std::string(type) + ")}"),
        "IFC4X1");
    const auto heading = [&](const std::string& distance) {
      const Record record =
          marker(sketch, "{IFCLINEARPLACEMENT(#50,{IFCDISTANCEEXPRESSION(" + distance + ",$,$,$,.T.)},$,$)}");
      return std::asin(record.body.placement.linear()(1, 0));
    };
    EXPECT_NEAR(heading("50"), -0.5 * share, 1e-9) << type;
    EXPECT_NEAR(heading("100"), -0.5, 1e-9) << type;
  }
}

}  // namespace
}  // namespace netbody::test
