#include <fmt/format.h>
#include <netbody/audit.h>

#include <set>
#include <sstream>

#include "tests/io/step/support.h"

namespace netbody {
namespace {

using step::Attr;
using step::Class;
using step::replaced;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

constexpr const char* kArea = "IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.)";
constexpr const char* kVolume = "IFCSIUNIT(*,.VOLUMEUNIT.,$,.CUBIC_METRE.)";

/// An element whose body is a box, 0.5 m thick. It takes the numbers from `id` to `id` + 7.
std::string box(int id, const std::string& type, const std::string& parent, double x, double length,
                double height) {
  return fmt::format(
      "#{0}={8}('guid{0}',$,$,$,$,#{1},#{2},$,$);\n#{1}=IFCLOCALPLACEMENT({9},#7);\n"
      "#{2}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{3}));\n#{3}=IFCSHAPEREPRESENTATION(#8,'Body','CSG',(#{4}));\n"
      "#{4}=IFCCSGSOLID(#{5});\n#{5}=IFCBLOCK(#{6},{11:.1f},0.5,{12:.1f});\n"
      "#{6}=IFCAXIS2PLACEMENT3D(#{7},$,$);\n#{7}=IFCCARTESIANPOINT(({10:.1f},0.,0.));\n",
      id, id + 1, id + 2, id + 3, id + 4, id + 5, id + 6, id + 7, type, parent, x, length, height);
}

std::string wall(int id, double x = 0) { return box(id, "IFCWALL", "$", x, 4, 3); }

std::string opening(int id, const std::string& parent = "#11", double x = 1, double length = 1,
                    double height = 2) {
  return box(id, "IFCOPENINGELEMENT", parent, x, length, height);
}

std::string relation(int id, const std::string& type, const std::string& ends) {
  return fmt::format("#{}=IFCREL{}('guid{}',$,$,$,{});\n", id, type, id, ends);
}

std::string voids(int id, int host, int feature) {
  return relation(id, "VOIDSELEMENT", fmt::format("#{},#{}", host, feature));
}

/// Wall #10 with door opening #20. Gross: 6 m³ and 31 m². Net: 5 m³ and 31 - 4 - 0.5 + 2.5 = 29 m².
std::string voided_wall() { return wall(10) + opening(20) + voids(30, 10, 20); }

std::string project(const std::string& data, const std::string& schema = "IFC4") {
  return step::model(
      fmt::format("#1=IFCPROJECT('guid1',$,'P',$,$,$,$,(#8),#2);\n#2=IFCUNITASSIGNMENT((#3,#4,#5));\n"
                  "#3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n#4={};\n#5={};\n"
                  "#6=IFCCARTESIANPOINT((0.,0.,0.));\n#7=IFCAXIS2PLACEMENT3D(#6,$,$);\n"
                  "#8=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#7,$);\n{}",
                  kArea, kVolume, data),
      schema);
}

/// Set #41, with one quantity #40, given to `objects` by #42.
std::string stored(const std::string& set, const std::string& quantity, const std::string& objects = "#10") {
  return fmt::format("#40=IFCQUANTITY{};\n#41=IFCELEMENTQUANTITY('guid41',$,'{}',$,$,(#40));\n", quantity,
                     set) +
         relation(42, "DEFINESBYPROPERTIES", "(" + objects + "),#41");
}

template <class Consumer>
void feed(const Model& model, Consumer& consumer, const ModelOptions& options = {}) {
  const auto take = [&](const Record& record, const Progress& /*progress*/) {
    consumer.add(record);
    return true;
  };
  EXPECT_TRUE(model.resolve_all(take, options));
}

std::vector<Finding> check(const std::string& text, double threshold = 0.01,
                           const ModelOptions& options = {}) {
  const Model model = *Model::from_memory(text);
  Checker checker(model, threshold);
  feed(model, checker, options);
  return checker.findings();
}

/// Each finding as "Rule #id".
std::vector<std::string> breaches(const std::string& data, const ModelOptions& options = {}) {
  std::vector<std::string> all;
  for (const Finding& finding : check(project(data), 0.01, options))
    all.push_back(fmt::format("{} #{}", finding.rule, finding.id));
  return all;
}

std::vector<std::string> messages(const std::string& text, double threshold = 0.01) {
  std::vector<std::string> all;
  for (const Finding& finding : check(text, threshold)) all.push_back(finding.message);
  return all;
}

std::string type_with_feature(const std::string& parent, double x = 1) {
  return wall(10) + box(20, "IFCVOIDINGFEATURE", parent, x, 1, 2) +
         "#30=IFCWALLTYPE('guid30',$,'T',$,$,$,$,$,$,.STANDARD.);" + relation(31, "AGGREGATES", "#30,(#20)") +
         relation(32, "DEFINESBYTYPE", "(#10),#30");
}

TEST(Check, NoHost) {
  EXPECT_THAT(breaches(voided_wall()), IsEmpty());
  EXPECT_THAT(breaches(wall(10) + opening(20) + voids(30, 99, 20)), ElementsAre("NoHost #20"));
  EXPECT_THAT(check(project(wall(10) + opening(20))),
              ElementsAre(testing::FieldsAre(
                  "NoHost", 20, "guid20", "This IfcOpeningElement has no host, so it changes no element.")));
  const std::string projection = wall(10) + box(20, "IFCPROJECTIONELEMENT", "#11", 4, 1, 1);
  EXPECT_THAT(breaches(projection), ElementsAre("NoHost #20"));
  EXPECT_THAT(breaches(projection + relation(30, "PROJECTSELEMENT", "#10,#20")), IsEmpty());
}

TEST(Check, SeveralHosts) {
  EXPECT_THAT(breaches(voided_wall() + wall(50) + voids(60, 50, 20)), ElementsAre("SeveralHosts #20"));
  EXPECT_THAT(breaches(voided_wall() + wall(50) + opening(60, "#51") + voids(70, 50, 60)), IsEmpty());
}

TEST(Check, HasNoSubtraction) {
  EXPECT_THAT(breaches(voided_wall() + opening(50, "#21") + voids(60, 20, 50)),
              ElementsAre("HasNoSubtraction #20"));
  EXPECT_THAT(breaches(voided_wall() + opening(50, "#11", 2.5) + voids(60, 10, 50)), IsEmpty());
}

TEST(Check, IsNotFilling) {
  const std::string filled = voided_wall() + relation(70, "FILLSELEMENT", "#20,#50");
  EXPECT_THAT(breaches(filled + opening(50, "#11", 2.5) + voids(60, 10, 50)),
              ElementsAre("IsNotFilling #50"));
  EXPECT_THAT(breaches(filled + box(50, "IFCPLATE", "#21", 1, 1, 2)), IsEmpty());
}

TEST(Check, PlacementRelTo) {
  const std::string host = wall(10) + voids(30, 10, 20) + "#9=IFCLOCALPLACEMENT($,#7);";
  EXPECT_THAT(breaches(host + opening(20, "#11")), IsEmpty());
  EXPECT_THAT(breaches(host + opening(20, "#9")), ElementsAre("PlacementRelTo #20"));
  EXPECT_THAT(breaches(host + opening(20, "$")), IsEmpty());
  EXPECT_THAT(
      messages(project(host + box(20, "IFCVOIDINGFEATURE", "$", 1, 1, 2))),
      ElementsAre(
          "This IfcVoidingFeature is placed absolutely, not relative to its host #10 IfcWall (guid10)."));
}

TEST(Check, NoShape) {
  EXPECT_THAT(breaches(wall(10) + "#20=IFCOPENINGELEMENT('guid20',$,$,$,$,$,$,$,$);" + voids(30, 10, 20)),
              ElementsAre("NoShape #20"));
}

TEST(Check, TheGrossVolumeOfABodyThatComesCutMayBeLarger) {
  const std::string cut = wall(10) + replaced(opening(20), "'Body'", "'Reference'") + voids(30, 10, 20);
  const auto gross = [](const char* value) {
    return stored("Base", fmt::format("VOLUME('GrossVolume',$,$,{},$)", value));
  };
  EXPECT_THAT(breaches(cut + gross("7.")), IsEmpty());
  EXPECT_THAT(breaches(cut + gross("5.")), ElementsAre("StoredQuantity #10"));
  EXPECT_THAT(breaches(cut + stored("Base", "VOLUME('NetVolume',$,$,7.,$)")),
              ElementsAre("StoredQuantity #10"));
  EXPECT_THAT(breaches(voided_wall() + gross("7.")), ElementsAre("StoredQuantity #10"));
}

TEST(Check, ASetOnATypeHoldsForOccurrencesThatDoNotOverrideIt) {
  const std::string typed =
      wall(10) + wall(50) +
      "#60=IFCQUANTITYVOLUME('NetVolume',$,$,9.,$);#61=IFCELEMENTQUANTITY('guid61',$,'Base',$,$,(#60));"
      "#62=IFCWALLTYPE('guid62',$,'T',$,$,(#61),$,$,$,.STANDARD.);" +
      relation(63, "DEFINESBYTYPE", "(#10,#50),#62");
  EXPECT_THAT(breaches(typed), ElementsAre("StoredQuantity #10", "StoredQuantity #50"));
  EXPECT_THAT(messages(project(typed + stored("Base", "VOLUME('NetVolume',$,$,6.,$)"))),
              ElementsAre(HasSubstr("NetVolume in Base of its type is 9 m³")));
}

TEST(Check, TypeFeaturePlacement) {
  EXPECT_THAT(breaches(type_with_feature("$")), IsEmpty());
  EXPECT_THAT(breaches(type_with_feature("#11")), ElementsAre("TypeFeaturePlacement #20"));
}

TEST(Check, NotContained) {
  const std::string storey = voided_wall() + "#50=IFCBUILDINGSTOREY('guid50',$,$,$,$,$,$,$,$,$);";
  EXPECT_THAT(breaches(storey + relation(51, "CONTAINEDINSPATIALSTRUCTURE", "(#10),#50")), IsEmpty());
  EXPECT_THAT(breaches(storey + relation(51, "CONTAINEDINSPATIALSTRUCTURE", "(#10,#20),#50")),
              ElementsAre("NotContained #20"));
}

TEST(Check, CorrectPredefinedType) {
  const std::string custom = replaced(voided_wall(), "#22,$,$)", "#22,$,.USERDEFINED.)");
  EXPECT_THAT(breaches(custom), ElementsAre("CorrectPredefinedType #20"));
  EXPECT_THAT(breaches(replaced(custom, "$,#21,", "'Niche',#21,")), IsEmpty());
}

TEST(Check, MissesHost) {
  EXPECT_THAT(breaches(wall(10) + opening(20, "#11", 4) + voids(30, 10, 20)), ElementsAre("MissesHost #20"));
  EXPECT_THAT(breaches(wall(10) + opening(20, "#11", 3.9) + voids(30, 10, 20)), IsEmpty());
  EXPECT_THAT(breaches(type_with_feature("$", 9)), ElementsAre("MissesHost #20"));
}

TEST(Check, AWholesVoidMissesOnlyIfItMissesEveryPart) {
  const std::string whole = replaced(wall(10), "#11,#12", "#11,$") + voids(30, 10, 20) + wall(50, 10) +
                            box(60, "IFCPLATE", "$", 0, 4, 3) + relation(70, "AGGREGATES", "#10,(#50,#60)");
  EXPECT_THAT(breaches(whole + opening(20)), IsEmpty());
  EXPECT_THAT(breaches(whole + opening(20), {.selection = {.exclude = {"IfcPlate"}}}), IsEmpty());
  EXPECT_THAT(breaches(whole + opening(20, "#11", 6)), ElementsAre("MissesHost #20"));
}

TEST(Check, ConsumesHost) {
  EXPECT_THAT(breaches(wall(10) + opening(20, "#11", 0, 4, 3) + voids(30, 10, 20)),
              ElementsAre("ConsumesHost #20"));
  EXPECT_THAT(breaches(wall(10) + opening(20, "#11", 0, 4, 2.9) + voids(30, 10, 20)), IsEmpty());
}

TEST(Check, StoredVolumeAgainstTheThreshold) {
  const std::string text =
      project(voided_wall() + stored("Qto_WallBaseQuantities", "VOLUME('NetVolume',$,$,5.1,$)"));
  EXPECT_THAT(check(text),
              ElementsAre(testing::FieldsAre(
                  "StoredQuantity", 10, "guid10",
                  "NetVolume in Qto_WallBaseQuantities is 5.1 m³ (+2.00%), but the geometry gives 5 m³.")));
  EXPECT_THAT(check(text, 0.021), IsEmpty());
  EXPECT_THAT(check(replaced(text, "NetVolume", "FormworkVolume")), IsEmpty());
  EXPECT_THAT(messages(replaced(text, "Qto_WallBaseQuantities", "")),
              ElementsAre(HasSubstr("in the unnamed set #41 is 5.1")));
  EXPECT_THAT(breaches(voided_wall() + stored("BaseQuantities", "VOLUME('GrossVolume',$,$,5.,$)")),
              ElementsAre("StoredQuantity #10"));
  EXPECT_THAT(breaches(voided_wall() + stored("BaseQuantities", "VOLUME('GrossVolume',$,$,6.,$)")),
              IsEmpty());
}

TEST(Check, StoredAreaAndGenusOnlyInTheValidationSet) {
  const auto with = [](const std::string& set, const std::string& quantity) {
    return breaches(voided_wall() + stored(set, quantity));
  };
  const std::string set = "Qto_BodyGeometryValidation";
  EXPECT_THAT(with(set, "AREA('NetSurfaceArea',$,$,29.,$)"), IsEmpty());
  EXPECT_THAT(with(set, "AREA('NetSurfaceArea',$,$,31.,$)"), ElementsAre("StoredQuantity #10"));
  EXPECT_THAT(with("BaseQuantities", "AREA('NetSurfaceArea',$,$,31.,$)"), IsEmpty());
  EXPECT_THAT(with(set, "COUNT('SurfaceGenusAfterFeatures',$,$,0.,$)"), IsEmpty());
  EXPECT_THAT(with(set, "COUNT('SurfaceGenusAfterFeatures',$,$,1.,$)"), ElementsAre("StoredQuantity #10"));
}

TEST(Check, StoredValuesAreInTheFilesUnits) {
  const auto with = [](const std::string& unit_and_value) {
    return project(voided_wall() +
                   stored("BaseQuantities", "VOLUME('NetVolume',$," + unit_and_value + ",$)") +
                   "#50=IFCCONVERSIONBASEDUNIT($,.VOLUMEUNIT.,'CUBIC FOOT',#51);"
                   "#51=IFCMEASUREWITHUNIT(IFCVOLUMEMEASURE(0.028316846592),#5);");
  };
  EXPECT_THAT(check(replaced(with("$,5.E9"), "$,.CUBIC", ".MILLI.,.CUBIC")), IsEmpty());
  EXPECT_THAT(messages(replaced(with("$,5."), "$,.CUBIC", ".MILLI.,.CUBIC")),
              ElementsAre(HasSubstr("is 5e-09 m³")));
  EXPECT_THAT(check(replaced(with("$,176.57"), "#4,#5)", "#4,#50)")), IsEmpty());
  EXPECT_THAT(check(with("#50,176.57")), IsEmpty());

  // In decimetres the wall has 0.005 m³. With no unit of volume, either reading of the number will do.
  const auto unstated = [&](const std::string& value) {
    return check(replaced(replaced(with("$," + value), "#3,#4,#5", "#3"), "$,.METRE", ".DECI.,.METRE"))
        .size();
  };
  EXPECT_EQ(unstated("5."), 0U);
  EXPECT_EQ(unstated("0.005"), 0U);
  EXPECT_EQ(unstated("6."), 1U);
}

TEST(Check, DamageIsAFinding) {
  EXPECT_THAT(breaches(voided_wall() + stored("BaseQuantities", "VOLUME('NetVolume',$,$,'5',$)")),
              ElementsAre("Unreadable #10"));
  EXPECT_THAT(breaches(replaced(voided_wall(), "#21,#22", "#99,#22")), ElementsAre("Unreadable #20"));
}

std::string written(const std::string& text, const ModelOptions& options = {}) {
  const Model model = *Model::from_memory(text);
  QuantityWriter writer(model);
  feed(model, writer, options);
  std::ostringstream out;
  EXPECT_TRUE(writer.write(out));
  return out.str();
}

/// The lines that writing adds to `text`, which must otherwise be unchanged.
std::string addition(const std::string& text, const std::string& result) {
  const std::size_t at = text.rfind("ENDSEC");
  EXPECT_TRUE(result.starts_with(text.substr(0, at)) && result.ends_with(text.substr(at))) << result;
  return result.substr(at, result.size() - text.size());
}

/// The same, for made-up quantities of #10, which need no geometry.
std::string addition(const std::string& text, const Quantities& quantities) {
  QuantityWriter writer(*Model::from_memory(text));
  writer.add({.id = 10, .body = {.quantities = quantities}});
  std::ostringstream out;
  EXPECT_TRUE(writer.write(out));
  return addition(text, out.str());
}

std::size_t count(const std::string& text, Class type) {
  return step::File::from_memory(text)->instances_of(type).size();
}

TEST(WriteBack, AddsTheSixValuesAndNothingElse) {
  const std::string text = project(voided_wall() + "/* kept */ ");
  const std::string result = written(text);
  EXPECT_THAT(
      addition(text, result),
      testing::MatchesRegex("#31=IFCQUANTITYAREA.'GrossSurfaceArea',.,.,31\\.,..;\n"
                            "#32=IFCQUANTITYAREA.'NetSurfaceArea',.,.,29\\.,..;\n"
                            "#33=IFCQUANTITYVOLUME.'GrossVolume',.,.,6\\.,..;\n"
                            "#34=IFCQUANTITYVOLUME.'NetVolume',.,.,5\\.,..;\n"
                            "#35=IFCQUANTITYCOUNT.'SurfaceGenusBeforeFeatures',.,.,0\\.,..;\n"
                            "#36=IFCQUANTITYCOUNT.'SurfaceGenusAfterFeatures',.,.,0\\.,..;\n"
                            "#37=IFCELEMENTQUANTITY.'[0-3][0-9A-Za-z_$]{21}',.,'Qto_BodyGeometryValidation',."
                            ",'BaseQuantities',.#31,#32,#33,#34,#35,#36..;\n"
                            "#38=IFCRELDEFINESBYPROPERTIES.'[0-3][0-9A-Za-z_$]{21}',.,.,.,.#10.,#37.;\n"));
  EXPECT_THAT(check(result, 0), IsEmpty());
}

TEST(WriteBack, FollowsTheSchemaAndLeavesOutBlanks) {
  const Quantities some{.net_volume = 2e-7, .genus_after_features = 3};
  EXPECT_THAT(addition(project(wall(10), "IFC4X3_ADD2"), some),
              AllOf(HasSubstr("'NetVolume',$,$,2.E-07,$)"), HasSubstr("Features',$,$,3,$)"),
                    Not(HasSubstr("Gross"))));
  EXPECT_THAT(
      addition(project(wall(10) + "#9=IFCOWNERHISTORY($,$,$,.ADDED.,$,$,$,0);", "IFC2X3"), some),
      AllOf(HasSubstr("Features',$,$,3.)"), HasSubstr("',#9,'Qto_Body"), HasSubstr("',#9,$,$,(#10)")));
  EXPECT_THAT(addition(project(wall(10), "IFC2X3"), some),
              AllOf(HasSubstr("#22=IFCOWNERHISTORY"), HasSubstr("',#22,'Qto")));
  EXPECT_EQ(addition(project(wall(10)), Quantities{}), "");
}

TEST(WriteBack, UsesTheProjectsUnits) {
  const Quantities some{.net_volume = 5, .net_surface_area = 29};
  const std::string text = project(wall(10));
  EXPECT_THAT(
      addition(replaced(replaced(text, "$,.CUBIC", ".MILLI.,.CUBIC"), "$,.SQUARE", ".CENTI.,.SQUARE"), some),
      AllOf(HasSubstr("'NetVolume',$,$,5000000000.,"), HasSubstr("'NetSurfaceArea',$,$,290000.,")));
  EXPECT_THAT(addition(replaced(replaced(text, "#3,#4,#5", "#3"), "#5=IFCSIUNIT(*,.VOLUMEUNIT.,$",
                                "#5=IFCSIUNIT(*,.VOLUMEUNIT.,.DECI."),
                       some),
              AllOf(HasSubstr(std::string("#18=") + kVolume), HasSubstr("'NetVolume',$,#18,5.,"),
                    HasSubstr("'NetSurfaceArea',$,#4,29.,")));
}

TEST(WriteBack, WritingAgainChangesNothing) {
  const std::string text = project(voided_wall() + wall(50));
  const std::string bare = replaced(replaced(replaced(text, "#3,#4,#5", "#3"), kArea, "A()"), kVolume, "A()");
  const std::string old = replaced(replaced(bare, "IFC4", "IFC2X3"), "2,$,$);", "2,$);");
  std::string utf16 = "\xFF\xFE";
  for (const char c : text) (utf16 += c) += '\0';
  for (const std::string& form : {text, replaced(text, "\n", "\r\n"), replaced(text, "\n", ""), old, utf16}) {
    const std::string once = written(form);
    EXPECT_EQ(count(once, Class::IfcElementQuantity), 2U);
    EXPECT_EQ(once.substr(0, 200), form.substr(0, 200));
    EXPECT_EQ(written(once), once);
  }
  EXPECT_EQ(written(replaced(text, "\n", "\r\n")), replaced(written(text), "\n", "\r\n"));
}

std::string wrong_set(const std::string& objects) {
  return stored("Qto_BodyGeometryValidation", "VOLUME('NetVolume',$,$,99.,$)", objects);
}

TEST(WriteBack, ReplacesAnotherProgramsSet) {
  EXPECT_EQ(written(project(wrong_set("#10") + voided_wall())), written(project(voided_wall())));
  // A quantity that a second set shares must stay.
  const std::string shared = "#43=IFCELEMENTQUANTITY('guid43',$,'Other',$,$,(#40));";
  EXPECT_THAT(written(project(voided_wall() + wrong_set("#10") + shared)),
              AllOf(HasSubstr("99."), Not(HasSubstr("guid41"))));
}

TEST(WriteBack, OthersKeepASharedSet) {
  const std::string text = project(voided_wall() + box(50, "IFCPLATE", "$", 0, 1, 1) + wrong_set("#10,#50") +
                                   "#43=IFCPROPERTYSET('guid43',$,'Other',$,());\n");
  const std::string listed = replaced(text, "),#41)", "),IFCPROPERTYSETDEFINITIONSET((#41,#43)))");
  const ModelOptions walls{.selection = {.include = {"IfcWall"}}};
  for (const std::string& form : {text, listed}) {
    const std::string once = written(form, walls);
    EXPECT_THAT(check(once), ElementsAre(testing::Field(&Finding::id, 50)));
    EXPECT_EQ(written(once, walls), once);
    EXPECT_THAT(written(once), Not(HasSubstr("99.")));
  }
  EXPECT_THAT(written(listed),
              AllOf(HasSubstr("(#10,#50),IFCPROPERTYSETDEFINITIONSET((#43)));"), Not(HasSubstr("guid41"))));
}

TEST(WriteBack, NewNumbersAndGlobalIdsAreUnused) {
  EXPECT_THAT(addition(project(wall(10) + "#50=IFCPOLYLINE((#700));"), Quantities{.net_volume = 1}),
              testing::StartsWith("#701="));

  const auto file =
      step::File::from_memory(written(project(wall(10) + replaced(wall(50), "guid50", "guid10"))));
  std::set<std::string> global_ids;
  for (const step::Instance& root : file->instances_of(Class::IfcRoot))
    global_ids.insert(root.label(Attr::GlobalId));
  EXPECT_EQ(global_ids.size(), 2U + 4U);
}

TEST(WriteBack, ANumberThatIsDefinedTwiceIsNotUsedAgain) {
  const std::string text = project(wall(10) + "#90=IFCDIRECTION((1.,0.));#90=IFCDIRECTION((0.,1.));\n");
  EXPECT_THAT(addition(text, written(text)), testing::StartsWith("#91="));
}

TEST(WriteBack, AFeatureGetsTheQuantitiesOfItsOwnBody) {
  const std::string text = project(voided_wall());
  EXPECT_THAT(addition(text, written(text, {.selection = {.include = {"IfcOpeningElement"}}})),
              AllOf(HasSubstr("'NetVolume',$,$,1.,$"), HasSubstr("(#20),#37")));
}

TEST(WriteBack, Failures) {
  std::ostringstream out;
  QuantityWriter full(*Model::from_memory(project(wall(10) + "#18446744073709551615=A();")));
  full.add({.id = 10, .body = {.quantities = {.net_volume = 1}}});
  EXPECT_THAT(full.write(out).error(), HasSubstr("no instance numbers"));
  EXPECT_EQ(out.str(), "");

  std::ofstream closed;
  EXPECT_THAT(QuantityWriter(*Model::from_memory(project(""))).write(closed).error(),
              HasSubstr("could not be written"));
}

}  // namespace
}  // namespace netbody
