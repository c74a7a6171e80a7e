// How each form of element counts in the totals and shows in the writers, on records that are made by hand.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <regex>
#include <string>
#include <vector>

#include "io/export/writer.h"
#include "io/plain/totals.h"

namespace netbody::output {
namespace {

using enum BaseQuantity;
using testing::HasSubstr;
using testing::Not;

Record made(const std::string& ifc_class, Form form, BaseQuantities base, const std::string& material) {
  const std::optional<double> volume = plain::value_of(base, NetVolume);
  Record record{.ifc_class = ifc_class, .storey = "Ground", .takeoff = Takeoff{form, std::move(base)}};
  record.body.status = Status::Ok;
  if (volume) record.body.quantities = {volume, volume, 1, 1};
  record.takeoff->materials.push_back({.material = {material}, .gross_volume = volume, .net_volume = volume});
  return record;
}

Record solid_wall() {
  return made("IfcWall", Form::Wall,
              {{Length, 4}, {NetSideArea, 12}, {GrossVolume, 3}, {NetVolume, 3}, {NetWeight, 5400}}, "Brick");
}

Record wall_of_parts() {
  Record record = made("IfcWall", Form::Wall, {{Length, 2}, {NetSideArea, 6}}, "Block");
  record.takeoff->of_parts = true;
  return record;
}

std::string written(WriterFactory factory, const std::vector<Record>& records) {
  const Settings settings{.options = {.takeoff = TakeoffOptions()}};
  const Result<Model> model = Model::open("tests/models/properties.ifc");
  Output out(testing::TempDir() + "unpublished");
  const std::unique_ptr<Writer> writer = factory(out, settings);
  writer->begin_model("model.ifc", *model);
  for (const Record& record : records) writer->add(record);
  std::string text;
  if (factory == table_writer) writer->end_model({});
  out.read_back([&](std::string_view block) { text += block; });
  return std::regex_replace(text, std::regex(" +"), " ");
}

TEST(Forms, AWallOfPartsAddsItsLengthAndAreaAndNoBlank) {
  const std::string table = written(table_writer, {solid_wall(), wall_of_parts()});
  EXPECT_THAT(table, HasSubstr(" IfcWall 2 0 3.000 3.000 1.000 1.000\n"));
  EXPECT_THAT(table, HasSubstr(" IfcWall (none) 2 3.000 3.000 18.000 5400.000 6.000\n"));
  EXPECT_THAT(table, HasSubstr(" Ground 2 3.000 3.000 18.000 5400.000 6.000\n"));
  EXPECT_THAT(table, HasSubstr(" Brick 1 3.000 3.000 12.000 - 4.000\n"));
  EXPECT_THAT(table, Not(HasSubstr("Block")));
  EXPECT_THAT(table, Not(HasSubstr("*")));
  EXPECT_THAT(written(json_writer, {wall_of_parts()}), HasSubstr(R"("of_parts": true)"));
  EXPECT_THAT(written(json_writer, {solid_wall()}), Not(HasSubstr("of_parts")));
}

TEST(Forms, EachHasItsOwnAreaAndASpaceIsNoMaterial) {
  const std::string table = written(
      table_writer, {made("IfcDoor", Form::Door, {{Area, 2}, {NetVolume, 0.1}}, "Oak"),
                     made("IfcRoof", Form::Roof, {{NetArea, 50}, {ProjectedArea, 40}, {NetVolume, 5}}, "Oak"),
                     made("IfcSpace", Form::Space, {{NetFloorArea, 20}, {NetVolume, 60}}, "Air")});
  EXPECT_THAT(table, HasSubstr(" Oak 2 5.100 5.100 52.000 - -\n"));
  EXPECT_THAT(table, HasSubstr(" IfcSpace (none) 1 - 60.000 20.000 - -\n"));
  EXPECT_THAT(table, Not(HasSubstr("Air")));
}

TEST(Forms, ABlankIsToldFromWhatAClassLacks) {
  const ModelOptions options{.takeoff = TakeoffOptions()};
  plain::Totals totals({}, options);
  totals.add(solid_wall());
  totals.add(made("IfcWall", Form::Wall, {}, "Brick"));
  totals.add(made("IfcSlab", Form::Slab, {{Length, 10}}, "Brick"));
  totals.add(made("IfcVirtualElement", Form::Other, {}, ""));
  const plain::Total& total = totals.rows().at({});
  const plain::Sum& length = total.sums[4];
  EXPECT_EQ(total.count, 3);
  EXPECT_EQ(length.value, 4);
  EXPECT_EQ(length.blanks, 1);
  EXPECT_EQ(length.unmeasured, 1);
}

TEST(Forms, TheLaterQuantitiesHaveTheirCells) {
  const Record bars =
      made("IfcReinforcingBar", Form::ReinforcingElement, {{Count, 7}, {Weight, 31.5}}, "Steel");
  EXPECT_THAT(written(csv_writer, {bars}), testing::EndsWith("Steel=,,,,,,,,,,,7,31.5\n"));
  const plain::Object row = plain::row_of(bars, {.takeoff = TakeoffOptions()});
  EXPECT_EQ(row.members.back().key, "base.Weight");
  EXPECT_EQ(std::get<double>(row.members.back().value.data), 31.5);
}

}  // namespace
}  // namespace netbody::output
