#include <gmock/gmock.h>
#include <netbody.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <iterator>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

constexpr const char* kModel = "tests/models/three_elements.ifc";
constexpr std::uint64_t kWall = 100;
constexpr std::uint64_t kSlab = 200;
constexpr std::uint64_t kColumn = 300;

using Model = std::unique_ptr<netbody_model, decltype(&netbody_close)>;
using Element = std::unique_ptr<netbody_element, decltype(&netbody_element_free)>;
using Mesh = std::unique_ptr<const netbody_mesh, decltype(&netbody_mesh_free)>;

Model open_model() { return {netbody_open(kModel, nullptr, nullptr), netbody_close}; }

// These close the model, and free the element, before the result is read.
Element element_of(std::uint64_t id, const netbody_options& options = {}) {
  return {netbody_resolve(open_model().get(), id, &options, nullptr), netbody_element_free};
}

Mesh mesh_of(std::uint64_t id) {
  return {netbody_element_mesh(element_of(id).get(), 0, nullptr), netbody_mesh_free};
}

bool collect(void* ids, const netbody_element* element, size_t done, size_t total) {
  EXPECT_LE(done, total);
  static_cast<std::vector<std::uint64_t>*>(ids)->push_back(netbody_element_record(element)->id);
  return true;
}

std::vector<std::uint64_t> ids_of(const netbody_options& options) {
  std::vector<std::uint64_t> ids;
  EXPECT_TRUE(netbody_resolve_all(open_model().get(), &options, collect, &ids, nullptr));
  return ids;
}

// By the divergence theorem, with each triangle's stated normal: right only if positions, normals and
// winding all are.
double volume_of(const netbody_mesh& mesh) {
  double volume = 0;
  for (size_t triangle = 0; triangle < mesh.triangle_count; ++triangle) {
    const uint32_t* corners = mesh.indices + 3 * triangle;
    const float* a = mesh.positions + 3 * corners[0];
    const float* b = mesh.positions + 3 * corners[1];
    const float* c = mesh.positions + 3 * corners[2];
    const float* normal = mesh.normals + 3 * corners[0];
    double area = 0;
    double height = 0;
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3;
      const int k = (i + 2) % 3;
      area += normal[i] * ((b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j])) / 2;
      height += normal[i] * a[i];
    }
    EXPECT_GT(area, 0);
    volume += area * height / 3;
  }
  return volume;
}

TEST(CInterface, GivesTheRecordOfAWall) {
  const Element wall = element_of(kWall);
  ASSERT_TRUE(wall);
  const netbody_record& record = *netbody_element_record(wall.get());
  EXPECT_THAT(
      (std::vector<std::string>{record.global_id, record.ifc_class, record.name, record.storey, record.type,
                                record.material}),
      ElementsAre("0Wall00000000000000000", "IfcWall", "Façade", "Ground floor", "Outer wall", "Brick"));
  EXPECT_STREQ(netbody_status_name(record.status), "ok");
  EXPECT_NEAR(record.gross_volume, 5 * 0.2 * 3, 1e-9);
  EXPECT_NEAR(record.net_volume, (15 - 1.2) * 0.2, 1e-9);
  EXPECT_NEAR(record.gross_surface_area, 2 * 15 + 16 * 0.2, 1e-9);
  EXPECT_NEAR(record.net_surface_area, 2 * (15 - 1.2) + (16 + 4.4) * 0.2, 1e-9);
  EXPECT_EQ(record.genus_before_features, 0);
  EXPECT_EQ(record.genus_after_features, 1);
}

Model open_with(netbody_extras extras) {
  extras.size = sizeof extras;
  return {netbody_with(open_model().get(), &extras, nullptr), netbody_close};
}

double base_quantity(const netbody_quantity* base, size_t count, std::string_view name) {
  const auto* found = std::find_if(base, base + count, [&](const auto& one) { return one.name == name; });
  return found != base + count ? found->value : NAN;
}

TEST(CInterface, GivesTheModelsInfoAndCodedNotes) {
  const Model model = open_model();
  EXPECT_STREQ(netbody_model_info(model.get())->schema, "IFC4");
  EXPECT_EQ(netbody_model_info(model.get())->length_unit, 0.001);
  const std::string text =
      "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;#1=IFCPROJECTEDCRS('EPSG:2056',$,$,$,$,$,$);"
      "#2=IFCMAPCONVERSION(#1,#1,7.,8.,9.,$,$,$);ENDSEC;END-ISO-10303-21;";
  const Model bare(netbody_open_memory(text.data(), text.size(), nullptr, nullptr), netbody_close);
  const netbody_info& info = *netbody_model_info(bare.get());
  ASSERT_EQ(info.note_count, 1U);
  EXPECT_STREQ(info.notes[0]->code, "assumed_metres");
  EXPECT_THAT(info.map_conversion->origin, ElementsAre(7, 8, 9));
  EXPECT_STREQ(netbody_element_details(element_of(kColumn).get())->notes[0]->code, "unreadable");
  EXPECT_STREQ(netbody_note_kind(netbody_element_details(element_of(kColumn).get())->notes[0]), "fault");
}

TEST(CInterface, LeavesApproximateValuesBlankIfStrict) {
  const Model usual(
      netbody_open("tests/scenes/exporters/curved_face_with_polyline_edges.ifc", nullptr, nullptr),
      netbody_close);
  const Model strict(netbody_strict(usual.get(), nullptr), netbody_close);
  const netbody_extras extras{.size = sizeof extras};
  const Model with_extras(netbody_with(strict.get(), &extras, nullptr), netbody_close);
  const auto status_of = [](const Model& model) {
    netbody_status status = NETBODY_STATUS_FAILED;
    const auto keep = [](void* kept, const netbody_element* element, size_t, size_t) {
      *static_cast<netbody_status*>(kept) = netbody_element_record(element)->status;
      return false;
    };
    netbody_resolve_all(model.get(), nullptr, keep, &status, nullptr);
    return status;
  };
  EXPECT_EQ(status_of(usual), NETBODY_STATUS_REPAIRED);
  EXPECT_EQ(status_of(strict), NETBODY_STATUS_PARTIAL);
  EXPECT_EQ(status_of(with_extras), NETBODY_STATUS_PARTIAL);
}

TEST(CInterface, GivesATakeoffTheGrossMeshAndTheReveals) {
  const std::string_view densities = "brick;1800";
  const Model model = open_with({.gross = true,
                                 .face_features = true,
                                 .densities = densities.data(),
                                 .densities_size = densities.size()});
  const Element wall(netbody_resolve(model.get(), kWall, nullptr, nullptr), netbody_element_free);
  const netbody_details& details = *netbody_element_details(wall.get());
  EXPECT_NEAR(base_quantity(details.base, details.base_count, "NetSideArea"), 15 - 1.2, 1e-9);
  EXPECT_NEAR(base_quantity(details.features[0]->base, details.features[0]->base_count, "Area"), 1.2, 1e-9);
  ASSERT_EQ(details.material_count, 1U);
  EXPECT_NEAR(details.materials[0]->net_weight, 2.76 * 1800, 1e-6);
  ASSERT_EQ(details.gross_part_count, 1U);
  EXPECT_NEAR(volume_of(*Mesh(netbody_element_gross_mesh(wall.get(), 0, nullptr), netbody_mesh_free)), 3,
              1e-5);
  const uint64_t* makers = netbody_element_face_features(wall.get(), 0);
  EXPECT_EQ(std::count(makers, makers + mesh_of(kWall)->triangle_count, 120), 8);  // Four reveals.
  EXPECT_EQ(netbody_element_face_features(wall.get(), 1), nullptr);
}

TEST(CInterface, ReadsNoMoreOfAStructThanItsSizeSays) {
  netbody_error error;
  netbody_extras extras{.size = offsetof(netbody_extras, densities), .takeoff = true, .densities_size = 5};
  EXPECT_TRUE(Model(netbody_with(open_model().get(), &extras, &error), netbody_close)) << error.message;
  extras.size = 0;
  EXPECT_EQ(netbody_with(open_model().get(), &extras, &error), nullptr);
  EXPECT_THAT(error.message, HasSubstr("size"));
}

TEST(CInterface, ListsChecksAndWritesBack) {
  std::vector<std::uint64_t> ids;
  const auto keep_id = [](void* list, const auto* one) {
    static_cast<decltype(ids)*>(list)->push_back(one->id);
  };
  EXPECT_TRUE(netbody_list(open_model().get(), nullptr, keep_id, &ids, nullptr));
  EXPECT_THAT(std::exchange(ids, {}), ElementsAre(kWall, kSlab, kColumn));
  EXPECT_TRUE(netbody_check(open_model().get(), nullptr, 0.01, keep_id, &ids, nullptr));
  EXPECT_THAT(ids, testing::Contains(130));  // The opening that misses.

  std::string text;
  const auto append = [](void* to, const void* bytes, size_t size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(bytes), size);
    return true;
  };
  EXPECT_TRUE(netbody_write_ifc(open_with({.takeoff = true}).get(), nullptr, append, &text, nullptr));
  EXPECT_THAT(text,
              testing::AllOf(HasSubstr("Qto_BodyGeometryValidation"), HasSubstr("Qto_WallBaseQuantities")));
  netbody_error error;
  EXPECT_FALSE(netbody_write_ifc(
      open_model().get(), nullptr, [](void*, const void*, size_t) { return false; }, nullptr, &error));
  EXPECT_THAT(error.message, HasSubstr("refused"));
  const netbody_options fused{.fuse_items = true};
  EXPECT_FALSE(netbody_write_ifc(open_model().get(), &fused, append, &text, &error));
}

TEST(CInterface, CutsPlainMeshes) {
  const std::array<double, 12> corners{0, 0, 0, 6, 0, 0, 0, 6, 0, 0, 0, 6};
  const std::array<uint32_t, 12> faces{0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3};
  const std::array<double, 16> raised{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 3, 1};
  const netbody_operand host{sizeof host, corners.data(), 4, faces.data(), 4};
  std::array operands{host, host};
  operands[1].placement = raised.data();
  const Element body(netbody_cut(operands.data(), 2, nullptr, nullptr, nullptr), netbody_element_free);
  EXPECT_NEAR(netbody_element_record(body.get())->net_volume, 36 - 4.5, 1e-9);
  EXPECT_NEAR(volume_of(*Mesh(netbody_element_mesh(body.get(), 0, nullptr), netbody_mesh_free)), 36 - 4.5,
              1e-4);
  operands[1].vertex_count = 3;
  netbody_error error;
  EXPECT_EQ(netbody_cut(operands.data(), 2, nullptr, nullptr, &error), nullptr);
  EXPECT_THAT(error.message, HasSubstr("indices"));
}

TEST(CInterface, GivesEachFeaturesOutcome) {
  const Element wall = element_of(kWall, {.nef = true, .per_feature = true});
  const netbody_record& record = *netbody_element_record(wall.get());
  ASSERT_EQ(record.feature_count, 2U);
  EXPECT_EQ(record.features[0].id, 120U);
  EXPECT_STREQ(record.features[0].name, "Window");
  EXPECT_EQ(record.features[0].outcome, NETBODY_OUTCOME_CUT);
  EXPECT_NEAR(record.features[0].volume, 1.2 * 0.2, 1e-9);
  EXPECT_EQ(record.features[1].outcome, NETBODY_OUTCOME_MISSED);
}

TEST(CInterface, AppliesOptionsAndLimits) {
  EXPECT_NEAR(netbody_element_record(element_of(kWall, {.min_void = 0.5}).get())->net_volume, 3, 1e-9);
  EXPECT_EQ(netbody_element_record(element_of(kSlab, {.max_triangles = 4}).get())->status,
            NETBODY_STATUS_FAILED);
}

TEST(CInterface, MarksValuesThatCannotBeTrusted) {
  const Element column = element_of(kColumn);
  const netbody_record& record = *netbody_element_record(column.get());
  EXPECT_EQ(record.status, NETBODY_STATUS_FAILED);
  EXPECT_TRUE(std::isnan(record.net_volume));
  EXPECT_EQ(record.genus_after_features, -1);
  EXPECT_EQ(record.part_count, 0U);
  ASSERT_GE(record.note_count, 1U);
  EXPECT_THAT(record.notes[0], HasSubstr("#999"));
}

TEST(CInterface, GivesAMeshForTheGpu) {
  const Mesh mesh = mesh_of(kWall);
  ASSERT_TRUE(mesh);
  EXPECT_NEAR(volume_of(*mesh), 2.76, 1e-5);
  const std::vector<double> turned_at_centre = {0, 1, 0, 0, -1,        0,           0,   0,
                                                0, 0, 1, 0, 449'999.9, 5'400'002.5, 1.5, 1};
  EXPECT_THAT(mesh->transform, Pointwise(DoubleNear(1e-6), turned_at_centre));
  EXPECT_TRUE(mesh->has_colour);
  EXPECT_THAT(mesh->colour, ElementsAre(1, 0, 0, 0.75));

  double length = 0;
  for (const float* edge = mesh->edges; edge < mesh->edges + 6 * mesh->edge_count; edge += 6) {
    length += std::hypot(edge[3] - edge[0], edge[4] - edge[1], edge[5] - edge[2]);
  }
  EXPECT_NEAR(length, 4 * (5 + 0.2 + 3) + 4 * (1 + 0.2 + 1.2), 1e-4);
}

TEST(CInterface, KeepsFloatsAccurateAtMapCoordinates) {
  const Mesh mesh = mesh_of(kSlab);
  ASSERT_TRUE(mesh);
  EXPECT_NEAR(volume_of(*mesh), 4.1 * 3.1 * 0.3, 1e-5);
  EXPECT_FALSE(mesh->has_colour);
}

TEST(CInterface, OpensFromMemoryAndFindsAGlobalId) {
  std::ifstream file(kModel);
  std::string bytes(std::istreambuf_iterator<char>(file), {});
  const Model model(netbody_open_memory(bytes.data(), bytes.size(), nullptr, nullptr), netbody_close);
  bytes.assign(bytes.size(), ' ');
  netbody_error error = {"left from an earlier call"};
  const Element slab(netbody_resolve_global_id(model.get(), "0Slab00000000000000000", nullptr, &error),
                     netbody_element_free);
  ASSERT_TRUE(slab);
  EXPECT_EQ(netbody_element_record(slab.get())->id, kSlab);
  EXPECT_STREQ(error.message, "");
}

TEST(CInterface, StreamsTheSelectedElements) {
  EXPECT_THAT(ids_of({}), ElementsAre(kWall, kSlab, kColumn));
  EXPECT_THAT(ids_of({.include = "IfcWall, IfcColumn"}), ElementsAre(kWall, kColumn));
  EXPECT_THAT(ids_of({.exclude = "IfcWall"}), ElementsAre(kSlab, kColumn));
  EXPECT_THAT(ids_of({.only_voided = true}), ElementsAre(kWall));
}

TEST(CInterface, StopsWhenTheCallbackSaysSo) {
  int calls = 0;
  const auto stop = [](void* user, const netbody_element*, size_t, size_t) {
    ++*static_cast<int*>(user);
    return false;
  };
  EXPECT_TRUE(netbody_resolve_all(open_model().get(), nullptr, stop, &calls, nullptr));
  EXPECT_EQ(calls, 1);
}

TEST(CInterface, SaysWhyACallFailed) {
  netbody_error error;
  EXPECT_FALSE(netbody_open("no_such.ifc", nullptr, &error));
  EXPECT_THAT(error.message, HasSubstr("No such file"));
  EXPECT_FALSE(netbody_open_memory(nullptr, 0, nullptr, &error));
  EXPECT_THAT(error.message, HasSubstr("empty"));
  EXPECT_FALSE(netbody_resolve(open_model().get(), 12345, nullptr, &error));
  EXPECT_THAT(error.message, HasSubstr("12345"));
  const netbody_options options = {.include = "IfcNothing"};
  EXPECT_FALSE(netbody_resolve_all(open_model().get(), &options, collect, nullptr, &error));
  EXPECT_THAT(error.message, HasSubstr("IfcNothing"));
  EXPECT_FALSE(netbody_element_mesh(element_of(kWall).get(), 1, &error));
  EXPECT_STREQ(error.message, "the element has no part 1");
}

TEST(CInterface, CombinesSolids) {
  using Solid = std::unique_ptr<netbody_solid, decltype(&netbody_solid_free)>;
  const std::array<double, 12> corners{0, 0, 0, 6, 0, 0, 0, 6, 0, 0, 0, 6};
  const std::array<std::uint32_t, 12> indices{0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3};
  const std::array<double, 16> halved{0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 1};
  netbody_operand mesh{sizeof mesh, corners.data(), 4, indices.data(), 4};
  netbody_error error;
  const Solid large(netbody_solid_create(&mesh, 1, nullptr, &error), netbody_solid_free);
  const Solid copy(netbody_solid_create(&mesh, 2, nullptr, &error), netbody_solid_free);
  const Solid small(netbody_solid_transform(copy.get(), halved.data(), nullptr, &error), netbody_solid_free);
  const std::array<const netbody_solid*, 2> both{large.get(), small.get()};
  for (const auto& [operation, expected] :
       {std::pair(NETBODY_UNION, 36.0), {NETBODY_DIFFERENCE, 31.5}, {NETBODY_INTERSECTION, 4.5}}) {
    const Solid result(netbody_solid_combine(operation, both.data(), 2, nullptr, &error), netbody_solid_free);
    double volume = 0;
    std::int32_t genus = -1;
    ASSERT_TRUE(netbody_solid_measure(result.get(), &volume, nullptr, &genus, &error)) << error.message;
    EXPECT_DOUBLE_EQ(volume, expected);
    EXPECT_EQ(genus, 0);
  }

  const Solid rest(netbody_solid_combine(NETBODY_DIFFERENCE, both.data(), 2, nullptr, &error),
                   netbody_solid_free);
  const std::unique_ptr<const netbody_surface, decltype(&netbody_surface_free)> surface(
      netbody_solid_surface(rest.get(), true, nullptr, &error), netbody_surface_free);
  ASSERT_EQ(surface->triangle_count, 8);
  const auto is_the_cut = [](const netbody_origin& origin) {
    return origin.solid == 2 && origin.triangle == 2;
  };
  EXPECT_EQ(std::count_if(surface->origins, surface->origins + 8, is_the_cut), 1);

  const netbody_solid_options stop{.size = sizeof stop, .cancelled = [](void*) { return true; }};
  EXPECT_FALSE(netbody_solid_combine(NETBODY_UNION, both.data(), 2, &stop, &error));
  EXPECT_THAT(error.message, HasSubstr("cancelled"));
  EXPECT_FALSE(netbody_solid_combine(NETBODY_DIFFERENCE, nullptr, 0, nullptr, &error));
  mesh.triangle_count = 3;
  EXPECT_FALSE(netbody_solid_create(&mesh, 0, nullptr, &error));
  EXPECT_THAT(error.message, HasSubstr("not closed"));
}

TEST(CInterface, GivesPropertiesAndColumns) {
  const Model model(netbody_open("tests/models/properties.ifc", nullptr, nullptr), netbody_close);
  const auto spell = [](void* lines, const char* set, const char* name, const netbody_value* value) {
    static_cast<std::vector<std::string>*>(lines)->push_back(std::string(set) + "." + name + "=" +
                                                             value->text);
  };
  std::vector<std::string> lines;
  netbody_error error;
  EXPECT_TRUE(netbody_properties(model.get(), 200, spell, &lines, &error));
  EXPECT_THAT(lines, ElementsAre("Pset_WallCommon.IsExternal=false", "Pset_WallCommon.FireRating=REI 90"));
  EXPECT_FALSE(netbody_properties(model.get(), 999, spell, &lines, &error));

  const std::array names{"*.Batch", "*.Batch", "*.Leaf", "*.IsExternal", "*.Unset", "Leaf"};
  EXPECT_FALSE(netbody_with_columns(model.get(), names.data(), 6, &error));
  EXPECT_THAT(error.message, HasSubstr("no column 'Leaf'"));
  const Model with_columns(netbody_with_columns(model.get(), names.data(), 5, &error), netbody_close);
  const netbody_extras extras{.size = sizeof extras, .takeoff = true};
  const Model with_both(netbody_with(with_columns.get(), &extras, &error), netbody_close);
  const Element wall(netbody_resolve(with_both.get(), 100, nullptr, &error), netbody_element_free);
  const auto column = [&](size_t place) { return netbody_element_column(wall.get(), place); };
  ASSERT_TRUE(column(4));
  EXPECT_FALSE(column(5));
  EXPECT_THAT(
      (std::array{column(1)->kind, column(2)->kind, column(3)->kind, column(4)->kind}),
      ElementsAre(NETBODY_VALUE_TEXT, NETBODY_VALUE_NUMBER, NETBODY_VALUE_BOOLEAN, NETBODY_VALUE_NONE));
  EXPECT_STREQ(column(1)->text, "1e3");
  EXPECT_TRUE(std::isnan(column(1)->number));
  EXPECT_DOUBLE_EQ(column(2)->number, 0.115);
  EXPECT_EQ(column(3)->number, 1);
}

TEST(CInterface, GivesJunctionsByThePriorityOfItsHandle) {
  constexpr std::uint64_t kLowWall = 21;
  const Model model(netbody_open("tests/models/junction.ifc", nullptr, nullptr), netbody_close);
  const auto wall_with = [&](const char* priority) {
    const Model joined(netbody_with_junctions(model.get(), priority, false, nullptr), netbody_close);
    return Element(netbody_resolve(joined.get(), kLowWall, nullptr, nullptr), netbody_element_free);
  };
  const Element wall = wall_with(nullptr);
  const netbody_junctions* junctions = netbody_element_junctions(wall.get());
  ASSERT_EQ(junctions->neighbour_count, 1U);
  EXPECT_NEAR(junctions->free_side_area, 29.12, 1e-9);
  EXPECT_NEAR(junctions->neighbours[0]->overlap, 0.2, 1e-9);
  EXPECT_TRUE(std::isnan(junctions->neighbours[0]->floor));
  EXPECT_NEAR(netbody_element_junctions(wall_with("IfcWall").get())->own_volume, 3, 1e-9);
  EXPECT_FALSE(wall_with("IfcNothing"));
  EXPECT_FALSE(netbody_element_junctions(element_of(kWall).get()));
}

TEST(CInterface, GivesEachSharedMeshOneIdAndEachColourAnInstance) {
  const Model model(netbody_open("tests/scenes/viewer/tree_and_lines.ifc", nullptr, nullptr), netbody_close);
  std::map<std::uint64_t, int> uses;
  const auto count = [](void* user, const netbody_element* element, size_t, size_t) {
    ++(*static_cast<decltype(uses)*>(user))[netbody_element_instance(element, 0)->mesh_id];
    return netbody_element_instance(element, 1) == nullptr;
  };
  ASSERT_TRUE(netbody_resolve_all(model.get(), nullptr, count, &uses, nullptr));
  EXPECT_THAT(uses,
              testing::UnorderedElementsAre(testing::Pair(testing::_, 2), testing::Pair(testing::_, 4)));

  const Model coloured(netbody_open("tests/scenes/viewer/colours.ifc", nullptr, nullptr), netbody_close);
  const Element cube(netbody_resolve(coloured.get(), 81, nullptr, nullptr), netbody_element_free);
  const netbody_instance* top = netbody_element_instance(cube.get(), 1);
  EXPECT_THAT(top->colour, ElementsAre(0, 1, 0, 1));
  EXPECT_THAT((std::array{top->item, top->style}), ElementsAre(78, 12));
  EXPECT_THAT((std::array{top->transform[12], top->transform[14]}), ElementsAre(3.5, 1));
  EXPECT_EQ(Mesh(netbody_instance_mesh(cube.get(), 1, nullptr), netbody_mesh_free)->triangle_count, 2U);
  EXPECT_FALSE(netbody_instance_mesh(cube.get(), 3, nullptr));
}

TEST(CInterface, GivesTheTreeAndTheMap) {
  const Model model(netbody_open("tests/scenes/viewer/tree_and_lines.ifc", nullptr, nullptr), netbody_close);
  std::map<std::uint64_t, double> elevations;
  const auto keep = [](void* user, const netbody_tree_node* node) {
    if (!std::isnan(node->elevation))
      (*static_cast<decltype(elevations)*>(user))[node->parent] = node->elevation;
  };
  ASSERT_TRUE(netbody_tree(model.get(), nullptr, keep, &elevations, nullptr));
  EXPECT_THAT(elevations, ElementsAre(testing::Pair(15, 0), testing::Pair(84, 3)));
  EXPECT_EQ(netbody_element_parent(
                Element(netbody_resolve(model.get(), 65, nullptr, nullptr), netbody_element_free).get()),
            52U);

  std::array<double, 16> matrix{};
  EXPECT_FALSE(netbody_map_matrix(model.get(), matrix.data()));
  const Model placed(netbody_open("tests/scenes/viewer/map_b_mm_scale_0_001.ifc", nullptr, nullptr),
                     netbody_close);
  ASSERT_TRUE(netbody_map_matrix(placed.get(), matrix.data()));
  EXPECT_THAT((std::array{matrix[1], matrix[12]}), Pointwise(DoubleNear(1e-9), {1.0, 500100.0}));
}

TEST(CInterface, GivesASectionThroughTheWindowAndTheWindowInItsWall) {
  const Element wall = element_of(kWall);
  const std::array point{0.0, 0.0, 1.5}, up{0.0, 0.0, 1.0}, none{0.0, 0.0, 0.0};
  const netbody_section* section = netbody_element_section(wall.get(), point.data(), up.data(), nullptr);
  ASSERT_EQ(section->cap_count, 1U);
  EXPECT_EQ(section->caps[0]->loop_count, 2U);
  EXPECT_NEAR(section->caps[0]->area, 0.8, 1e-9);
  netbody_section_free(section);
  EXPECT_FALSE(netbody_element_section(wall.get(), point.data(), none.data(), nullptr));

  std::uint64_t host = 0;
  std::array<double, 16> frame{};
  const std::uint64_t id = netbody_element_record(wall.get())->features[0].id;
  const Element opening(
      netbody_resolve_feature(open_model().get(), id, nullptr, &host, frame.data(), nullptr),
      netbody_element_free);
  EXPECT_EQ(host, kWall);
  EXPECT_NEAR(frame[12], 450000, 1e-6);
  EXPECT_LT(std::abs(netbody_element_instance(opening.get(), 0)->transform[12]), 5);
}

TEST(CInterface, RefusesNullArguments) {
  netbody_error error;
  EXPECT_FALSE(netbody_open(nullptr, nullptr, &error));
  EXPECT_STREQ(error.message, "the path is NULL");
  EXPECT_FALSE(netbody_open_memory(nullptr, 1, nullptr, nullptr));
  EXPECT_FALSE(netbody_resolve(nullptr, kWall, nullptr, nullptr));
  EXPECT_FALSE(netbody_resolve_global_id(open_model().get(), nullptr, nullptr, nullptr));
  EXPECT_FALSE(netbody_resolve_all(open_model().get(), nullptr, nullptr, nullptr, nullptr));
  EXPECT_FALSE(netbody_element_record(nullptr));
  EXPECT_FALSE(netbody_element_mesh(nullptr, 0, nullptr));
}

TEST(CInterface, LetsNoExceptionThroughAndCutsItsMessageBetweenCharacters) {
  const auto fail = [](void*, const netbody_element*, size_t, size_t) -> bool {
    std::string message;
    for (int i = 0; i < 1000; ++i) message += "é";
    throw std::runtime_error(message);
  };
  netbody_error error;
  EXPECT_FALSE(netbody_resolve_all(open_model().get(), nullptr, fail, nullptr, &error));
  EXPECT_EQ(std::string(error.message).size(), 2U * 511);
}

}  // namespace
