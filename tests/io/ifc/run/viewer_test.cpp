// What a viewer asks of a model: a list, one element at a time, and its place on the map.
#include <filesystem>
#include <thread>

#include "tests/io/ifc/sketch.h"

namespace netbody::test {
namespace {

using testing::HasSubstr;

TEST(List, NamesTheElementsThatGetRecords) {
  std::size_t listed = 0;
  for (const char* folder : {"tests/cases", "tests/scenes/exporters", "examples"}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      const Result<Model> model = entry.path().extension() == ".ifc" ? Model::open(entry) : Failure{};
      if (!model) continue;
      for (const Selection& selection :
           {Selection{}, Selection{.only_voided = true}, Selection{{"IfcOpeningElement"}}}) {
        const auto names = [](const auto& of) {
          return std::vector{
              std::to_string(of.id), of.global_id, of.ifc_class, of.name, of.storey, of.type, of.material};
        };
        std::vector<std::vector<std::string>> records, listings;
        const auto keep = [&](Record&& record, const Progress&) {
          return records.push_back(names(record)), true;
        };
        ASSERT_TRUE(model->resolve_all(keep, {.selection = selection, .details = true}));
        std::ranges::transform(*model->list(selection), std::back_inserter(listings), names);
        EXPECT_EQ(listings, records) << entry.path();
        listed += listings.size();
      }
    }
  }
  EXPECT_GT(listed, 168U);
  EXPECT_THAT(Sketch().open().list({{"IfcWal"}}).error(), HasSubstr("IfcWal"));
}

Model two_walls_of_one_type() {
  Sketch sketch;
  const std::string map =
      sketch.add("IFCREPRESENTATIONMAP(" + kOrigin + "," + shape(block("0,0,0", "1,2,3")) + ")");
  sketch.wall(1, mapped(map));
  sketch.wall(2, mapped(map), placed("5,0,0"));
  return sketch.open();
}

TEST(SingleResolves, ShareTheirMeshesWhereTheOptionsAreEqual) {
  const Model model = two_walls_of_one_type();
  const auto mesh_of = [&](Id id, const ModelOptions& options) {
    return model.resolve(id, options)->body.net.at(0).mesh;
  };
  const auto first = mesh_of(1, {});
  EXPECT_NE(mesh_of(2, {.tolerance = 1e-4}), first);
  EXPECT_EQ(mesh_of(2, {}), first);
  EXPECT_TRUE(model.resolve(2, {.takeoff = TakeoffOptions()})->takeoff);
  EXPECT_FALSE(model.resolve(2)->takeoff);
}

TEST(SingleResolves, AreNotCancelledByAnEarlierCallOrByAnotherThread) {
  const Model model = two_walls_of_one_type();
  const std::jthread other([&] {
    for (int i = 0; i < 200; ++i)
      EXPECT_EQ(model.resolve(1, {.cancelled = [] { return true; }})->body.status, Status::Failed);
  });
  for (int i = 0; i < 200; ++i) expect_volume(model.resolve(2)->body, 6);
}

ModelInfo info_with(const std::string& operation, const std::string& unit) {
  Sketch sketch("IFC4X3_ADD2", "{IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)}");
  sketch.put(1, "IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$," + unit + ")");
  sketch.add(operation);
  return sketch.open().info();
}

TEST(MapConversion, IsInMetresWhateverTheMapsUnit) {
  const MapConversion map =
      info_with("IFCMAPCONVERSION(#999,#1,500000.,5400000.,120.,3.,4.,0.001)", kMetre).map_conversion.value();
  EXPECT_EQ(map.crs, "EPSG:25832");
  EXPECT_EQ(map.origin, Vec3(500'000, 5'400'000, 120));
  EXPECT_TRUE(map.x_axis.isApprox(Vec2(0.6, 0.8)));
  EXPECT_EQ(map.scale, 0.001);

  const MapConversion scaled =
      info_with("IFCMAPCONVERSIONSCALED(#999,#1,1000.,2000.,0.,$,$,$,0.9,0.8,1.)", "$")
          .map_conversion.value();
  EXPECT_EQ(scaled.origin, Vec3(1, 2, 0));
  EXPECT_EQ(scaled.x_axis, Vec2(1, 0));
  EXPECT_EQ(scaled.factors, Vec3(0.9, 0.8, 1));
  EXPECT_EQ(info_with("IFCRIGIDOPERATION(#999,#1,IFCLENGTHMEASURE(7.),IFCLENGTHMEASURE(8.),$)", kMetre)
                .map_conversion.value()
                .origin,
            Vec3(7, 8, 0));
}

TEST(MapConversion, IsLeftOutWithANoteIfItCannotBeRead) {
  for (const char* operation :
       {"IFCMAPCONVERSION(#999,#1,$,2.,3.,$,$,$)", "IFCMAPCONVERSION(#999,#1,1.,2.,3.,0.,0.,$)",
        "IFCRIGIDOPERATION(#999,#1,IFCPLANEANGLEMEASURE(0.1),IFCPLANEANGLEMEASURE(0.2),$)"}) {
    const ModelInfo info = info_with(operation, kMetre);
    EXPECT_FALSE(info.map_conversion);
    EXPECT_EQ(info.coded_notes.at(0).code, "unreadable_map_conversion");
  }
  EXPECT_FALSE(Sketch().open().info().map_conversion);
}

}  // namespace
}  // namespace netbody::test
