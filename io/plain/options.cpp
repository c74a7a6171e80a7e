#include "io/plain/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "io/plain/columns.h"

namespace netbody::plain {
namespace {

using Scope = Option::Scope;
using Kind = Option::Kind;
using Count = std::uint64_t;

// Far beyond any use. The command refuses more, which is likely a slip.
constexpr double kLargestAmount = 1e9;
constexpr double kMostThreads = 1024;
constexpr double kMostSegments = 4096;

/// A limit beyond what can be addressed is no limit.
std::size_t addressable(Count count) { return std::min<Count>(count, SIZE_MAX); }

/// Densities, a rule of measurement and totals ask for a takeoff too.
TakeoffOptions& takeoff_of(Choices& choices) {
  return choices.model.takeoff ? *choices.model.takeoff : choices.model.takeoff.emplace();
}

void set_takeoff(Choices& choices, const bool& wanted) {
  if (wanted) takeoff_of(choices);
}

/// A priority and own bodies ask for junctions too.
JunctionOptions& junctions_in(Choices& choices) {
  return choices.model.junctions ? *choices.model.junctions : choices.model.junctions.emplace();
}

void set_density_file(Choices& choices, const std::string& bytes) {
  Result<Densities> densities = Densities::parse(bytes);
  if (!densities) throw std::invalid_argument("the densities cannot be read: " + densities.error());
  choices.model.densities = *std::move(densities);
  takeoff_of(choices);
}

void set_density_table(Choices& choices, const DensityTable& table) {
  choices.model.densities = {};
  for (const auto& [material, density] : table) {
    if (!(density >= 0) || !std::isfinite(density))
      throw std::invalid_argument(material + " has no valid density");
    choices.model.densities.set(material, density);
  }
  takeoff_of(choices);
}

void set_columns(Choices& choices, const ColumnNames& columns) {
  for (const std::string& name : columns.names) add_column(choices.model, name);
}

void set_group_by(Choices& choices, const ColumnNames& columns) {
  for (const std::string& name : columns.names) {
    const std::string column = require_column(choices.model, name);
    if (std::ranges::count(choices.group_by, column) == 0) choices.group_by.push_back(column);
    takeoff_of(choices);
  }
}

void set_replace_quantities(Choices& choices, const bool& replace) {
  choices.exporters_sets = replace ? ExportersSets::Replace : ExportersSets::Keep;
}

void set_threshold(Choices& choices, const double& threshold) {
  if (!(threshold >= 0)) throw std::invalid_argument("the threshold cannot be negative");
  choices.threshold = threshold;
}

void set_engine(Choices& choices, const std::string& engine) {
  if (engine != "auto" && engine != "nef") throw std::invalid_argument("the engine must be auto or nef");
  choices.model.geometry.engine = engine == "nef" ? Engine::Nef : Engine::Auto;
}

void set_circle_segments(Choices& choices, const int& segments) {
  choices.model.geometry.circle_segments = segments;
  // Whoever asks for more than the default wants accuracy, and so keeps the refinement.
  choices.model.geometry.fixed_segments = segments <= Options().circle_segments;
}

void set_crease_angle(Choices& choices, const double& degrees) {
  if (!(degrees >= 0)) throw std::invalid_argument("the crease angle cannot be negative");
  choices.model.geometry.crease_angle = std::min(degrees, 180.0) * std::numbers::pi / 180;
}

template <bool Options::* kField>
void set_flag(Choices& choices, const bool& value) {
  choices.model.geometry.*kField = value;
}

Option limit(std::string_view name, Scope scope, Setter<Count> set, std::string_view spelling,
             std::string_view help, Count usual) {
  return {name, scope, Kind::Whole, set, {"Limits", spelling, fmt::format("{} (default: {})", help, usual)},
          "N",  1};
}

// clang-format off
auto make_table() {
  const Choices usual;
  const Limits& limits = usual.model.geometry.limits;
  return std::to_array<Option>({
      {"include", Scope::Selection, Kind::Classes, [](Choices& c, const ClassNames& v) { c.model.selection.include = v; },
       {"Elements", "--include", "Only this class and its subtypes; may be repeated"}, "CLASS"},
      {"exclude", Scope::Selection, Kind::Classes, [](Choices& c, const ClassNames& v) { c.model.selection.exclude = v; },
       {"Elements", "--exclude", "Not this class or its subtypes; may be repeated"}, "CLASS"},
      {"only_voided", Scope::Selection, Kind::Flag, [](Choices& c, const bool& v) { c.model.selection.only_voided = v; },
       {"Elements", "--only-voided", "Only elements to which a feature applies"}},

      {"takeoff", Scope::Takeoff, Kind::Flag, set_takeoff,
       {"Takeoff", "--takeoff", "Add base quantities, materials and weights"}},
      {"densities", Scope::Takeoff, Kind::Densities, set_density_file,
       {"Takeoff", "--densities", "A takeoff with these materials and their kg/m3"}, "FILE.csv"},
      // Python and JavaScript pass `densities` on under this name if it is a mapping.
      {"density_table", Scope::Takeoff, Kind::Densities, set_density_table},
      {"min_opening_area", Scope::Takeoff, Kind::Amount, [](Choices& c, const double& v) { takeoff_of(c).min_opening_area = v; },
       {"Takeoff", "--min-opening-area", "A takeoff with areas that deduct only larger openings"}, "M2", 0, kLargestAmount},
      {"columns", Scope::Takeoff, Kind::Columns, set_columns,
       {"Takeoff", "--column", "Add this property, ObjectType or Classification; may be repeated"}, "SET.PROPERTY"},
      {"group_by", Scope::Totals, Kind::Columns, set_group_by,
       {"Takeoff", "--group-by", "A takeoff with totals by this column or property; may be repeated"}, "COLUMN"},
      {"replace_quantities", Scope::Audit, Kind::Flag, set_replace_quantities,
       {"Takeoff", "--replace-quantities", "In -o FILE.ifc, replace the exporter's base quantities"}},
      {"per_feature", Scope::Geometry, Kind::Flag, set_flag<&Options::per_feature>,
       {"Takeoff", "--per-feature", "Add the volume that each void alone takes"}},
      {"min_void", Scope::Geometry, Kind::Amount, [](Choices& c, const double& v) { c.model.geometry.min_void = v; },
       {"Takeoff", "--min-void", "Do not deduct voids below this volume"}, "M3", 0, kLargestAmount},
      {"fuse_items", Scope::Geometry, Kind::Flag, set_flag<&Options::fuse_items>,
       {"Takeoff", "--fuse-items", "Measure the union of an element's items, not their sum"}},

      {"junctions", Scope::Junctions, Kind::Flag, [](Choices& c, const bool& v) { if (v) junctions_in(c); },
       {"Junctions", "--junctions", "Add what elements share, where they touch, and their free areas"}},
      {"priority", Scope::Junctions, Kind::Classes, [](Choices& c, const ClassNames& v) { if (!v.empty()) junctions_in(c).priority = v; },
       {"Junctions", "--priority", "Junctions in which the first of these classes keeps what two share"}, "CLASS,..."},
      {"own_bodies", Scope::Junctions, Kind::Flag, [](Choices& c, const bool& v) { if (v) junctions_in(c).own_bodies = true; },
       {"Junctions", "--own-bodies", "Junctions, with each element's own body as its mesh"}},

      {"threshold", Scope::Audit, Kind::Amount, set_threshold,
       {"Checks", "--check-threshold", fmt::format("How far a stored quantity may be off (default: {})", usual.threshold)},
       "FRACTION", 0, kLargestAmount},

      {"engine", Scope::Geometry, Kind::Choice, set_engine,
       {"Geometry", "--engine", "nef sends every boolean through Nef polyhedra (default: auto)"}, "auto|nef"},
      {"tolerance", Scope::Geometry, Kind::Positive, [](Choices& c, const double& v) { c.model.tolerance = v; },
       {"Geometry", "--tolerance", "Faces this close are one face (default: the model's precision)"}, "METRES", 1e-9, 1},
      {"circle_segments", Scope::Geometry, Kind::Whole, set_circle_segments,
       {"Geometry", "--circle-segments",
        fmt::format("Facets on a full circle (default: {}, more as needed)", usual.model.geometry.circle_segments)},
       "N", 8, kMostSegments},
      {"strict", Scope::Geometry, Kind::Flag, set_flag<&Options::strict>,
       {"Geometry", "--strict", "Take the standard's reading, and leave approximate values blank"}},
      {"threads", Scope::Threads, Kind::Whole, [](Choices& c, const unsigned& v) { c.open.threads = c.model.threads = v; },
       {"Geometry", "--threads", "The output is the same (default: all cores)"}, "N", 0, kMostThreads},
      {"crease_angle", Scope::Geometry, Kind::Amount, set_crease_angle,
       {"Geometry", "--crease-angle", "Draw faces that meet at less than this as one smooth surface"}, "DEGREES", 0, 180},
      {"on_map", Scope::Output, Kind::Flag, [](Choices& c, const bool& v) { c.drawing.on_map = v; },
       {"Drawings", "--on-map", "Place each model by its map conversion in .glb, .obj, .html and .svg"}},
      {"global_id_names", Scope::Output, Kind::Flag, [](Choices& c, const bool& v) { c.drawing.global_id_names = v; },
       {"Drawings", "--global-id-names", "Name the nodes of a .glb by their GlobalId"}},
      {"section", Scope::Output, Kind::Number, [](Choices& c, const double& v) { c.drawing.section_height = v; },
       {"Drawings", "--section", fmt::format("Height above each storey of the plans in a .svg (default: {})", usual.drawing.section_height)},
       "METRES", -kLargestAmount, kLargestAmount},
      {"gross", Scope::Geometry, Kind::Flag, set_flag<&Options::keep_operands>},
      {"face_features", Scope::Geometry, Kind::Flag, set_flag<&Options::face_features>},

      limit("max_triangles", Scope::Geometry,
            [](Choices& c, const Count& v) { c.model.geometry.limits.triangles = addressable(v); },
            "--max-triangles", "Triangles of one element", limits.triangles),
      limit("max_nef_triangles", Scope::Geometry,
            [](Choices& c, const Count& v) { c.model.geometry.limits.nef_triangles = addressable(v); },
            "--max-nef-triangles", "Triangles that one item hands to Nef", limits.nef_triangles),
      limit("max_work", Scope::Geometry,
            [](Choices& c, const Count& v) { c.model.geometry.limits.work = v; },
            "--max-work", "Steps of work on one element", limits.work),
      limit("max_shape_depth", Scope::Geometry,
            [](Choices& c, const Count& v) { c.model.geometry.limits.shape_depth = addressable(v); },
            "--max-shape-depth", "Shapes within each other", limits.shape_depth),
      limit("max_list_depth", Scope::File,
            [](Choices& c, const Count& v) { c.open.max_list_depth = addressable(v); },
            "--max-list-depth", "Lists within each other in one instance", usual.open.max_list_depth),
      limit("max_unpacked_bytes", Scope::File,
            [](Choices& c, const Count& v) { c.open.max_unpacked_bytes = addressable(v); },
            "--max-unpacked-bytes", "Size of the model in an archive", usual.open.max_unpacked_bytes),
  });
}
// clang-format on

}  // namespace

std::span<const Option> option_table() {
  static const auto table = make_table();
  return table;
}

List describe_options() {
  constexpr std::array kScopes{"file",    "selection", "geometry",  "takeoff", "audit",
                               "threads", "totals",    "junctions", "output"};
  constexpr std::array kKinds{"flag",    "whole",     "amount",  "positive", "choice",
                              "classes", "densities", "columns", "number"};
  List list;
  for (const Option& option : option_table()) {
    if (std::holds_alternative<Setter<DensityTable>>(option.set)) continue;  // Users never name it.
    list.emplace_back(Object()
                          .add("name", option.name)
                          .add("scope", kScopes.at(static_cast<std::size_t>(option.scope)))
                          .add("kind", kKinds.at(static_cast<std::size_t>(option.kind)))
                          .add("unit", option.unit)
                          .add("least", option.least));
  }
  return list;
}

const Option& option_named(std::string_view name) {
  const auto found = std::ranges::find(option_table(), name, &Option::name);
  if (found == option_table().end()) throw std::logic_error(fmt::format("there is no option {}", name));
  return *found;
}

ClassNames class_names(std::string_view list) {
  constexpr std::string_view kSeparators = ", ";
  ClassNames names;
  for (std::size_t start = list.find_first_not_of(kSeparators); start != std::string_view::npos;) {
    const std::size_t end = list.find_first_of(kSeparators, start);
    names.emplace_back(list.substr(start, end - start));
    start = list.find_first_not_of(kSeparators, end);
  }
  return names;
}

bool gives_standard_quantities(const Options& geometry) {
  return !(geometry.min_void > 0) && !geometry.fuse_items;
}

void require_standard_quantities(const Options& geometry) {
  if (gives_standard_quantities(geometry)) return;
  throw std::invalid_argument(
      "stored quantities follow the standard's definition, so small voids cannot be left "
      "out and items cannot be fused");
}

}  // namespace netbody::plain
