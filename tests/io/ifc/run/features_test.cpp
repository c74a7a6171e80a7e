// Which shape of a product is taken, and how far a feature reaches.

#include "tests/io/ifc/sketch.h"

namespace netbody::test {
namespace {

const std::string kSmall = block("0,0,0", "1,1,1");

std::string in_view(const std::string& view, const std::string& items,
                    const std::string& identifier = "'Body'") {
  return "{IFCSHAPEREPRESENTATION({IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#999,$," +
         view + ",$)}," + identifier + ",$,(" + items + "))}";
}

void add_projection(Sketch& sketch, Id id, Id host, const std::string& items) {
  sketch.product(id, "IFCPROJECTIONELEMENT", shape(items));
  sketch.relate("IFCRELPROJECTSELEMENT", "#" + std::to_string(host) + ",#" + std::to_string(id));
}

TEST(Representations, TheModelViewWins) {
  Sketch sketch;
  sketch.product(1, "IFCWALL", in_view(".SECTION_VIEW.", kSmall) + "," + in_view(".MODEL_VIEW.", kCube));
  sketch.product(2, "IFCWALL", in_view(".PLAN_VIEW.", kSmall) + "," + shape(kCube, "'Body-FallBack'"));
  sketch.product(3, "IFCWALL", in_view(".PLAN_VIEW.", kCube));
  for (const Id id : {1, 2, 3}) expect_volume(sketch.resolve(id).body, 8);
}

TEST(Representations, TheFallbackServesWhereTheBodyCannot) {
  const std::string crossed = prism(area_within("{IFCPOLYLINE(([0,0],[1,1],[1,0],[0,1],[0,0]))}"));
  for (const std::string& broken : {std::string("#77"), crossed}) {
    Sketch sketch;
    sketch.product(1, "IFCWALL", shape(broken) + "," + shape(kCube, "'Body-FallBack'"));
    sketch.product(2, "IFCOPENINGELEMENT", shape(broken) + "," + shape(kSmall, "'Body-FallBack'"));
    sketch.relate("IFCRELVOIDSELEMENT", "#1,#2");
    sketch.product(3, "IFCWALL", shape(kCube) + "," + shape(kSmall, "'Body-FallBack'"));
    sketch.product(4, "IFCWALL", shape(broken) + "," + shape("#78", "'Body-FallBack'"));
    expect_volume(sketch.resolve(1).body, 7, 1e-9, Status::Repaired);
    expect_volume(sketch.resolve(3).body, 8);
    expect_note(sketch.resolve(4).body, Status::Failed, broken == crossed ? "crosses itself" : "#77");
  }
}

TEST(Reach, AVoidInAProjectionCutsTheHostAndItsParts) {
  Sketch sketch;
  sketch.wall(1, kCube);
  add_projection(sketch, 2, 1, block("2,0,0", "1,2,2"));
  sketch.opening(3, 2, block("1,0,0", "5,1,1"));
  sketch.wall(4, block("4,0,0", "1,2,2"));
  sketch.relate("IFCRELAGGREGATES", "#1,(#4)");
  expect_volume(sketch.resolve(1).body, 12 - 2);
  expect_volume(sketch.resolve(4).body, 4 - 1);
}

TEST(Reach, AWholeWithoutABodyHasWhatItsProjectionsAddToItsParts) {
  Sketch sketch;
  sketch.wall(1, "");
  sketch.wall(2, kCube);
  sketch.relate("IFCRELAGGREGATES", "#1,(#2)");
  add_projection(sketch, 3, 1, block("1,0,0", "2,2,2"));
  sketch.opening(4, 1, block("0,0,0", "9,1,1"));
  const NetBody whole = sketch.resolve(1).body;
  expect_volume(whole, 4 - 1);
  EXPECT_FALSE(whole.quantities.gross_volume);
  expect_volume(sketch.resolve(2).body, 8 - 2);
}

TEST(Reach, AFeatureOfATypesPartCutsOnlyThatPartAndThoseBelowIt) {
  Sketch sketch;
  sketch.put(10, "IFCWALLTYPE('t',$,'T',$,$,$,$,$,$,.STANDARD.)");
  sketch.wall(11, kCube);
  sketch.wall(12, block("2,0,0", "2,2,2"));
  sketch.wall(13, block("4,0,0", "2,2,2"));
  sketch.relate("IFCRELAGGREGATES", "#10,(#11,#12)");
  sketch.relate("IFCRELAGGREGATES", "#12,(#13)");
  add_projection(sketch, 14, 12, block("2,2,0", "1,1,1"));
  sketch.opening(15, 12, block("0,0,0", "9,9,1"));
  sketch.wall(1, "");
  sketch.relate("IFCRELDEFINESBYTYPE", "(#1),#10");
  const NetBody body = sketch.resolve(1, {.geometry = {.per_feature = true}}).body;
  expect_volume(body, 8 + 4 + 4);
  EXPECT_NEAR(body.features.at(0).volume.value_or(0), 8, 1e-9);
  expect_note(sketch.resolve(1, {.geometry = {.fuse_items = true}}).body, Status::Partial, "fused");
}

TEST(Selection, AFeatureHasARowOnlyIfItsClassIsAskedFor) {
  Sketch sketch;
  sketch.wall(1, kCube);
  sketch.opening(2, 1, block("1,1,1", "3,1,1"));
  sketch.product(3, "IFCVOIDINGFEATURE", shape(kSmall, "'Reference'"));
  const auto include = [](const char* name) { return ModelOptions{.selection = {.include = {name}}}; };
  EXPECT_EQ(sketch.resolve_all(include("IfcElement")).size(), 1U);
  const std::vector<Record> features = sketch.resolve_all(include("IfcFeatureElement"));
  ASSERT_EQ(features.size(), 2U);
  expect_volume(features[0].body, 3);
  expect_volume(features[1].body, 1);
  expect_volume(sketch.resolve(2).body, 3);
}

}  // namespace
}  // namespace netbody::test
