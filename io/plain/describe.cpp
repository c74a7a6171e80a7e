#include "io/plain/describe.h"

#include <map>

#include "io/plain/columns.h"
#include "io/plain/junctions.h"
#include "io/plain/meshes.h"
#include "io/plain/options.h"

namespace netbody::plain {
namespace {

Object entity(Id id, const auto& named) {
  return Object()
      .add("id", id)
      .add("global_id", named.global_id)
      .add("class", named.ifc_class)
      .add("name", named.name);
}

Value id_or_null(Id id) { return id != 0 ? Value(id) : Value(); }

void add_place_in_tree(Object& object, const auto& element) {
  object.add("parent", id_or_null(element.parent));
  if (element.fills != 0) object.add("fills", element.fills);
}

Object describe_note(const Note& note) {
  return Object()
      .add("code", note.code)
      .add("instance", id_or_null(note.instance))
      .add("text", note.text)
      .add("kind", name_of(note.kind));
}

void add_notes(Object& object, const std::vector<Note>& notes) {
  object.add("notes", list_of(notes, [](const Note& note) { return note.text; }));
  object.add("coded_notes", list_of(notes, describe_note));
}

void add_quantities(Object& object, const Quantities& quantities) {
  const std::array<Value, 6> values{quantities.gross_volume,          quantities.net_volume,
                                    quantities.gross_surface_area,    quantities.net_surface_area,
                                    quantities.genus_before_features, quantities.genus_after_features};
  for (std::size_t i = 0; i < values.size(); ++i) object.add(std::string(kQuantityNames[i]), values[i]);
}

Object describe_base(const BaseQuantities& base) {
  Object object;
  for (const auto& [quantity, value] : base) object.add(std::string(name_of(quantity)), value);
  return object;
}

Object describe_material(const MaterialQuantities& one) {
  const Material& material = one.material;
  return Object()
      .add("name", material.name)
      .add("thickness", material.thickness)
      .add("air_gap", material.air_gap)
      .add("density", material.density)
      .add("GrossVolume", one.gross_volume)
      .add("NetVolume", one.net_volume)
      .add("NetArea", one.net_area)
      .add("GrossWeight", one.gross_weight)
      .add("NetWeight", one.net_weight);
}

Object describe_feature(const Record& record, std::size_t index, const ModelOptions& options) {
  const FeatureResult& feature = record.body.features[index];
  const bool is_void = feature.kind == FeatureKind::Void;
  Object object = entity(feature.id, record.features.at(index));
  object.add("kind", is_void ? "void" : "projection").add("outcome", name_of(feature.outcome));
  if (options.geometry.per_feature) object.add("volume", feature.volume);
  if (feature.reason) object.add("reason", describe_note(*feature.reason));
  if (record.takeoff && is_void) object.add("base", describe_base(record.takeoff->features.at(index)));
  return object;
}

/// Layers of one material are summed, and the sum is unknown if one of them is.
Object material_volumes(const Takeoff& takeoff) {
  std::map<std::string, std::optional<double>> sums;
  for (const MaterialQuantities& one : takeoff.materials) {
    if (one.material.air_gap) continue;
    std::optional<double>& sum = sums.try_emplace(one.material.name, 0).first->second;
    sum = sum && one.net_volume ? std::optional(*sum + *one.net_volume) : std::nullopt;
  }
  Object object;
  for (const auto& [name, sum] : sums) object.add(name, sum);
  return object;
}

}  // namespace

std::optional<double> value_of(const BaseQuantities& base, BaseQuantity quantity) {
  const auto found = base.find(quantity);
  return found != base.end() ? std::optional(found->second) : std::nullopt;
}

Object describe(const MapConversion& map) {
  const Eigen::Matrix4d matrix = matrix_of(map.matrix);
  return Object()
      .add("crs", map.crs)
      .add("origin", list_of(map.origin))
      .add("x_axis", list_of(map.x_axis))
      .add("scale", map.scale)
      .add("factors", list_of(map.factors))
      .add("matrix", list_of(std::span(matrix.data(), matrix.size())));
}

Object describe(const TreeNode& node) {
  Object object = entity(node.id, node).add("parent", id_or_null(node.parent));
  if (node.ifc_class == "IfcBuildingStorey") object.add("elevation", node.elevation).add("level", node.level);
  return object;
}

std::vector<TreeNode> tree_of(const Model& model, const Selection& selection) {
  std::vector<Id> ids;
  for (const Listing& listing : value_or_throw(model.list(selection))) ids.push_back(listing.id);
  return model.tree(ids);
}

Object describe(const ModelInfo& info) {
  Object object = Object()
                      .add("schema", info.schema)
                      .add("length_unit", info.length_unit)
                      .add("tolerance", info.tolerance);
  object.add("map_conversion", info.map_conversion ? describe(*info.map_conversion) : Value());
  add_notes(object, info.coded_notes);
  return object;
}

Object describe(const Listing& listing) {
  Object object = entity(listing.id, listing);
  object.add("storey", listing.storey).add("type", listing.type).add("material", listing.material);
  add_place_in_tree(object, listing);
  return object;
}

Object describe(const Finding& finding) {
  return Object()
      .add("id", finding.id)
      .add("global_id", finding.global_id)
      .add("rule", finding.rule)
      .add("message", finding.message);
}

Object describe(const std::vector<Property>& properties) {
  Object sets;
  std::map<std::string, std::size_t> places;
  for (const Property& property : properties) {
    const auto [place, is_new] = places.try_emplace(property.set, places.size());
    if (is_new) sets.add(property.set, Object());
    std::get<Object>(sets.members[place->second].value.data).add(property.name, plain_value(property.value));
  }
  return sets;
}

Object describe(const Record& record, const ModelOptions& options) {
  const NetBody& body = record.body;
  Object object = entity(record.id, record);
  object.add("storey", record.storey).add("type", record.type).add("material", record.material);
  object.add("status", name_of(body.status)).add("engine", name_of(body.engine));
  add_quantities(object, body.quantities);
  object.add("origin", record.origin && record.origin->allFinite() ? list_of(*record.origin) : Value());
  add_place_in_tree(object, record);
  add_particulars(object, record, options);
  return object;
}

void add_particulars(Object& object, const Record& record, const ModelOptions& options) {
  const NetBody& body = record.body;
  if (const std::optional<Takeoff>& takeoff = record.takeoff) {
    object.add("base", describe_base(takeoff->base)).add("division", name_of(takeoff->division));
    object.add("materials", list_of(takeoff->materials, describe_material));
    if (takeoff->of_parts) object.add("of_parts", true);
  }
  if (!record.columns.empty()) {
    Object columns;
    add_cells(columns, options.columns, record.columns);
    object.add("columns", std::move(columns));
  }
  if (options.junctions) object.add("junctions", describe_junctions(record));
  add_notes(object, body.coded_notes);
  List features(body.features.size());
  for (std::size_t i = 0; i < features.size(); ++i) features[i] = describe_feature(record, i, options);
  object.add("features", std::move(features));
}

Object describe_host(const HostedFeature& feature) {
  const Eigen::Matrix4d frame = matrix_of(feature.host_placement);
  return Object()
      .add("host", feature.host)
      .add("frame", array_of<double>(std::vector(frame.data(), frame.data() + frame.size()), 4));
}

Object row_of(const Record& record, const ModelOptions& options) {
  const NetBody& body = record.body;
  Object row = entity(record.id, record);
  row.add("storey", record.storey).add("status", name_of(body.status)).add("engine", name_of(body.engine));
  row.add("features", body.features.size());
  add_quantities(row, body.quantities);
  std::string notes;
  for (const std::string& note : body.notes) notes.append(notes.empty() ? "" : "; ").append(note);
  row.add("notes", notes).add("type", record.type).add("material", record.material);
  add_optional_cells(row, record, options);
  return row;
}

void add_optional_cells(Object& row, const Record& record, const ModelOptions& options) {
  if (options.geometry.per_feature) {
    Object volumes;
    for (const FeatureResult& feature : record.body.features)
      volumes.add(std::to_string(feature.id), feature.volume);
    row.add("feature_volumes", std::move(volumes));
  }
  if (record.takeoff && options.takeoff) {
    const auto add_base = [&row, &base = record.takeoff->base](const std::vector<BaseQuantity>& quantities) {
      for (const BaseQuantity quantity : quantities)
        row.add(column_name_of(quantity), value_of(base, quantity));
    };
    add_base(first_base_columns(*options.takeoff));
    row.add("material_volumes", material_volumes(*record.takeoff));
    add_base(later_base_columns());
  }
  add_cells(row, options.columns, record.columns);
  if (!options.junctions) return;
  const auto values = junction_values(record);
  for (std::size_t i = 0; i < values.size(); ++i) row.add(junction_column(kJunctionNames[i]), values[i]);
}

}  // namespace netbody::plain
