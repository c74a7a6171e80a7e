// The mesher has its own tests; these are about what the entities mean.
#include "tests/io/ifc/sketch.h"

namespace netbody::test {
namespace {

constexpr double kCurved = 1e-3;

std::string frame(const std::string& at, const std::string& z = "$", const std::string& x = "$") {
  return "{IFCAXIS2PLACEMENT3D([" + at + "]," + z + "," + x + ")}";
}

std::string circle_at(const std::string& position, const std::string& radius) {
  return "{IFCCIRCLE(" + position + "," + radius + ")}";
}

std::string edge(const std::string& start, const std::string& end, const std::string& curve,
                 const std::string& sense = ".T.") {
  return "IFCEDGECURVE(" + start + "," + end + "," + curve + "," + sense + ")";
}

std::string vertex(const std::string& at) { return "IFCVERTEXPOINT([" + at + "])"; }
std::string oriented(const std::string& element) { return "{IFCORIENTEDEDGE(*,*," + element + ",.T.)}"; }
std::string against(const std::string& element) { return "{IFCORIENTEDEDGE(*,*," + element + ",.F.)}"; }

std::string bound(const std::string& edges, const std::string& orientation = ".T.") {
  return "{IFCFACEBOUND({IFCEDGELOOP((" + edges + "))}," + orientation + ")}";
}

std::string advanced_face(const std::string& bounds, const std::string& surface,
                          const std::string& sense = ".T.") {
  return "{IFCADVANCEDFACE((" + bounds + ")," + surface + "," + sense + ")}";
}

std::string shell(const std::string& faces) { return "{IFCCLOSEDSHELL((" + faces + "))}"; }
std::string brep(const std::string& faces) { return "{IFCADVANCEDBREP(" + shell(faces) + ")}"; }

std::string sphere(const std::string& radius) {
  return "{IFCSPHERICALSURFACE(" + kOrigin + "," + radius + ")}";
}
std::string plane(const std::string& at) { return "{IFCPLANE(" + frame(at) + ")}"; }
std::string cylinder() { return "{IFCCYLINDRICALSURFACE(" + kOrigin + ",0.2)}"; }

std::string whole(const std::string& surface, const std::string& at) {
  return advanced_face("{IFCFACEBOUND({IFCVERTEXLOOP({" + vertex(at) + "})},.T.)}", surface);
}

/// Of radius 0.2 and height 1, with `side` for its curved surface. Its edges are of every kind.
std::string rod(Sketch& sketch, const std::string& side) {
  const std::string low = sketch.add(vertex("0.2,0,0"));
  const std::string opposite = sketch.add(vertex("-0.2,0,0"));
  const std::string high = sketch.add(vertex("0.2,0,1"));
  const std::string base = circle_at(kOrigin, "0.2");
  const std::string backward = "{IFCTRIMMEDCURVE(" + base + ",([0.2,0,0]),([-0.2,0,0]),.F.,.CARTESIAN.)}";
  const std::string north = sketch.add(edge(opposite, low, base, ".F."));
  const std::string south = sketch.add(edge(opposite, low, backward, ".F."));
  const std::string top = sketch.add(
      edge(high, high, "{IFCSURFACECURVE(" + circle_at(frame("0,0,1"), "0.2") + ",(),.CURVE3D.)}"));
  const std::string seam = sketch.add(
      edge(low, high, "{IFCSEAMCURVE({IFCLINE([0.2,0,0],{IFCVECTOR(<0,0,1>,1.)})},(),.CURVE3D.)}"));
  const std::string round = against(north) + "," + oriented(south);
  return advanced_face(bound(round, ".F."), plane("0,0,0"), ".F.") + "," +
         advanced_face(bound(oriented(top)), plane("0,0,1")) + "," +
         advanced_face(bound(round + "," + oriented(seam) + "," + against(top) + "," + against(seam)), side);
}

TEST(AdvancedBrep, RodOnEachKindOfSurface) {
  const std::string ruling = "{IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,{IFCPOLYLINE(([0.2,0],[0.2,1]))})}";
  std::string rows;
  std::string weights;
  for (const std::string xy :
       {"0.2,0", "0.2,0.2", "0,0.2", "-0.2,0.2", "-0.2,0", "-0.2,-0.2", "0,-0.2", "0.2,-0.2", "0.2,0"}) {
    rows.append(",([").append(xy).append(",0],[").append(xy).append(",1])");
    weights += xy.find('.') == xy.rfind('.') ? ",(1,1)" : ",(0.70710678119,0.70710678119)";
  }
  for (const std::string& side : {
           cylinder(),
           "{IFCRECTANGULARTRIMMEDSURFACE(" + cylinder() + ",0.,0.,6.2832,1.,.T.,.T.)}",
           "{IFCSURFACEOFLINEAREXTRUSION({IFCCIRCLEPROFILEDEF(.CURVE.,$,$,0.2)}," + frame("0,0,5") +
               ",<0,0,1>,1.)}",
           "{IFCSURFACEOFREVOLUTION(" + ruling + "," + frame("0,0,0", "<0,-1,0>", "<1,0,0>") +
               ",{IFCAXIS1PLACEMENT([0,0,0],<0,1,0>)})}",
           "{IFCRATIONALBSPLINESURFACEWITHKNOTS(2,1,(" + rows.substr(1) +
               "),.UNSPECIFIED.,.T.,.F.,.F.,(3,2,2,2,3),(2,2),(0,1,2,3,4),(0,1),.UNSPECIFIED.,(" +
               weights.substr(1) + "))}",
       }) {
    SCOPED_TRACE(side);
    Sketch sketch;
    const std::string item = brep(rod(sketch, side));
    expect_volume(body_of(item, sketch), kPi * 0.04, kCurved);
  }
}

TEST(AdvancedBrep, CutsAsAnOpeningAndAsASurfaceModel) {
  for (const std::string form : {"{IFCADVANCEDBREP(", "{IFCSHELLBASEDSURFACEMODEL(("}) {
    Sketch sketch;
    sketch.wall(1, block("-1,-1,0", "2,2,1"));
    sketch.opening(2, 1, form + shell(rod(sketch, cylinder())) + (form.ends_with("((") ? "))}" : ")}"));
    const NetBody body = sketch.resolve(1).body;
    expect_volume(body, 4 - kPi * 0.04);
    EXPECT_EQ(body.quantities.genus_after_features, 1);
    EXPECT_EQ(body.engine, EnginePath::Clip);
  }
}

TEST(AdvancedBrep, VertexLoopsLeaveASurfaceWhole) {
  const std::string torus = "{IFCTOROIDALSURFACE(" + kOrigin + ",0.2,0.05)}";
  expect_volume(body_of(brep(whole(torus, "0.25,0,0"))), 2 * kPi * kPi * 0.2 * 0.0025, kCurved);
  const NetBody hollow = body_of("{IFCADVANCEDBREPWITHVOIDS(" + shell(whole(sphere("0.2"), "0,0,0.2")) +
                                 ",(" + shell(whole(sphere("0.1"), "0,0,0.1")) + "))}");
  EXPECT_NEAR(hollow.quantities.net_volume.value_or(0) / (4 * kPi * 0.007 / 3), 1, kCurved);
}

TEST(AdvancedBrep, SenseChoosesTheSideOfASphere) {
  for (const bool cap : {true, false}) {
    Sketch sketch;
    const std::string start = sketch.add(vertex("0.08,0,0.06"));
    const std::string rim = oriented(sketch.add(edge(start, start, circle_at(frame("0,0,0.06"), "0.08"))));
    const std::string item =
        brep(advanced_face(bound(rim, cap ? ".T." : ".F."), sphere("0.1")) + "," +
             advanced_face(bound(rim, cap ? ".F." : ".T."), plane("0,0,0.06"), cap ? ".F." : ".T."));
    const double height = cap ? 0.04 : 0.16;
    expect_volume(body_of(item, sketch), kPi * height * height * (0.3 - height) / 3, kCurved);
  }
}

TEST(AdvancedBrep, FaceOffItsSurfaceFailsByName) {
  Sketch sketch;
  const std::string item = brep(rod(sketch, sphere("0.3")));
  expect_note(body_of(item, sketch), Status::Failed, "face #");
}

TEST(AdvancedBrep, RaggedControlPointsFail) {
  const std::string spline =
      "{IFCBSPLINESURFACEWITHKNOTS(1,1,(([0,0,0],[0,1,0]),([1,0,0])),.UNSPECIFIED.,.F.,.F.,.F.,"
      "(2,2),(2,2),(0,1),(0,1),.UNSPECIFIED.)}";
  expect_note(body_of(brep(whole(spline, "0,0,0"))), Status::Failed, "rows of different lengths");
}

}  // namespace
}  // namespace netbody::test
