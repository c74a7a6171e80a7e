#include "io/c/handles.h"

#include <limits>

namespace netbody::c {
namespace {

constexpr double kAbsent = std::numeric_limits<double>::quiet_NaN();

template <class Cpp, class C>
constexpr bool same(Cpp cpp, C c) {
  return static_cast<int>(cpp) == static_cast<int>(c);
}
static_assert(same(Status::Ok, NETBODY_STATUS_OK) && same(Status::Repaired, NETBODY_STATUS_REPAIRED) &&
              same(Status::Empty, NETBODY_STATUS_EMPTY) && same(Status::Open, NETBODY_STATUS_OPEN) &&
              same(Status::Partial, NETBODY_STATUS_PARTIAL) && same(Status::Failed, NETBODY_STATUS_FAILED));
static_assert(same(Outcome::Cut, NETBODY_OUTCOME_CUT) && same(Outcome::Missed, NETBODY_OUTCOME_MISSED) &&
              same(Outcome::Skipped, NETBODY_OUTCOME_SKIPPED) &&
              same(Outcome::Failed, NETBODY_OUTCOME_FAILED));

/// The released struct has no room for the kind.
struct NoteWithKind : netbody_note {
  Note::Kind kind;
};

const netbody_note* note_of(const Note& note, Arena& arena) {
  return arena.keep(
      NoteWithKind{{sizeof(netbody_note), note.code.c_str(), note.instance, note.text.c_str()}, note.kind});
}

const netbody_note* const* notes_of(const std::vector<Note>& notes, Arena& arena) {
  return arena.array(notes, [&](const Note& note) { return note_of(note, arena); });
}

const netbody_quantity* quantities_of(const BaseQuantities& base, Arena& arena) {
  return arena.array(base,
                     [](const auto& entry) { return netbody_quantity{c_name(entry.first), entry.second}; });
}

netbody_material material_of(const MaterialQuantities& one) {
  return {.size = sizeof(netbody_material),
          .name = one.material.name.c_str(),
          .air_gap = one.material.air_gap,
          .thickness = one.material.thickness.value_or(kAbsent),
          .density = one.material.density.value_or(kAbsent),
          .gross_volume = one.gross_volume.value_or(kAbsent),
          .net_volume = one.net_volume.value_or(kAbsent),
          .net_area = one.net_area.value_or(kAbsent),
          .gross_weight = one.gross_weight.value_or(kAbsent),
          .net_weight = one.net_weight.value_or(kAbsent)};
}

netbody_record record_of(const Record& source, Arena& arena) {
  const NetBody& body = source.body;
  const Quantities& quantities = body.quantities;
  const auto feature_of = [&](const FeatureResult& result) {
    const FeatureInfo& info = source.features.at(&result - body.features.data());
    return netbody_feature{.id = result.id,
                           .global_id = info.global_id.c_str(),
                           .ifc_class = info.ifc_class.c_str(),
                           .name = info.name.c_str(),
                           .volume = result.volume.value_or(kAbsent),
                           .outcome = static_cast<netbody_outcome>(result.outcome),
                           .projection = result.kind == FeatureKind::Projection};
  };
  return {.id = source.id,
          .global_id = source.global_id.c_str(),
          .ifc_class = source.ifc_class.c_str(),
          .name = source.name.c_str(),
          .storey = source.storey.c_str(),
          .type = source.type.c_str(),
          .material = source.material.c_str(),
          .status = static_cast<netbody_status>(body.status),
          .gross_volume = quantities.gross_volume.value_or(kAbsent),
          .net_volume = quantities.net_volume.value_or(kAbsent),
          .gross_surface_area = quantities.gross_surface_area.value_or(kAbsent),
          .net_surface_area = quantities.net_surface_area.value_or(kAbsent),
          .genus_before_features = quantities.genus_before_features.value_or(-1),
          .genus_after_features = quantities.genus_after_features.value_or(-1),
          .features = arena.array(body.features, feature_of),
          .feature_count = body.features.size(),
          .notes = arena.array(body.notes, [](const std::string& note) { return note.c_str(); }),
          .note_count = body.notes.size(),
          .part_count = body.net.size()};
}

netbody_details details_of(const Record& source, Arena& arena) {
  const NetBody& body = source.body;
  const auto feature_of = [&](const FeatureResult& result) {
    netbody_feature_details feature{.size = sizeof feature,
                                    .reason = result.reason ? note_of(*result.reason, arena) : nullptr};
    if (source.takeoff && result.kind == FeatureKind::Void) {
      const BaseQuantities& base = source.takeoff->features.at(&result - body.features.data());
      feature.base = quantities_of(base, arena);
      feature.base_count = base.size();
    }
    return arena.keep(feature);
  };
  const Vec3 origin = source.origin.value_or(Vec3::Constant(kAbsent));
  netbody_details details{.size = sizeof details,
                          .engine = c_name(body.engine),
                          .origin = {origin.x(), origin.y(), origin.z()},
                          .notes = notes_of(body.coded_notes, arena),
                          .features = arena.array(body.features, feature_of),
                          .gross_part_count = body.gross.size(),
                          .division = c_name(Division::None)};
  if (const std::optional<Takeoff>& takeoff = source.takeoff) {
    details.base = quantities_of(takeoff->base, arena);
    details.base_count = takeoff->base.size();
    details.division = c_name(takeoff->division);
    details.materials =
        arena.array(takeoff->materials, [&](const auto& one) { return arena.keep(material_of(one)); });
    details.material_count = takeoff->materials.size();
  }
  return details;
}

const netbody_junctions* junctions_of(const Record& source, Arena& arena) {
  if (!source.junctions) return nullptr;
  const FacingAreas unknown{kAbsent, kAbsent, kAbsent};
  const auto neighbour_of = [&](const Neighbour& one) {
    const FacingAreas facing = one.facing.value_or(unknown);
    return arena.keep(netbody_neighbour{sizeof(netbody_neighbour), one.id, one.overlap.value_or(kAbsent),
                                        one.contact.value_or(kAbsent), facing.side, facing.soffit,
                                        facing.top});
  };
  const Junctions& junctions = *source.junctions;
  const FacingAreas free = junctions.free_areas.value_or(unknown);
  return arena.keep(netbody_junctions{sizeof(netbody_junctions), junctions.own_volume.value_or(kAbsent),
                                      junctions.contact_area.value_or(kAbsent), free.side, free.soffit,
                                      free.top, arena.array(junctions.neighbours, neighbour_of),
                                      junctions.neighbours.size()});
}

netbody_info info_of(const ModelInfo& source, Arena& arena) {
  netbody_info info{.size = sizeof info,
                    .schema = source.schema.c_str(),
                    .length_unit = source.length_unit,
                    .tolerance = source.tolerance,
                    .notes = notes_of(source.coded_notes, arena),
                    .note_count = source.coded_notes.size()};
  if (const std::optional<MapConversion>& map = source.map_conversion) {
    info.map_conversion =
        arena.keep(netbody_map_conversion{.size = sizeof(netbody_map_conversion),
                                          .crs = map->crs.c_str(),
                                          .origin = {map->origin.x(), map->origin.y(), map->origin.z()},
                                          .x_axis = {map->x_axis.x(), map->x_axis.y()},
                                          .scale = map->scale,
                                          .factors = {map->factors.x(), map->factors.y(), map->factors.z()}});
  }
  return info;
}

}  // namespace

netbody_value value_of(const PropertyValue& value, Arena& arena) {
  netbody_value result{sizeof result, NETBODY_VALUE_NONE, kAbsent, arena.keep(text_of(value))->c_str()};
  const auto take = [&]<class T>(const T& held) {
    if constexpr (std::is_same_v<T, std::string>) {
      result.kind = NETBODY_VALUE_TEXT;
    } else if constexpr (std::is_arithmetic_v<T>) {
      result.kind = std::is_same_v<T, bool> ? NETBODY_VALUE_BOOLEAN : NETBODY_VALUE_NUMBER;
      result.number = static_cast<double>(held);
    }
  };
  std::visit(take, value);
  return result;
}

}  // namespace netbody::c

using namespace netbody;

const char* netbody_note_kind(const netbody_note* note) {
  return note != nullptr ? c::c_name(static_cast<const c::NoteWithKind*>(note)->kind) : nullptr;
}

netbody_model::netbody_model(Model opened)
    : model(std::move(opened)), info(c::info_of(model.info(), arena)) {}

netbody_element::netbody_element(const Model* model, Record&& resolved)
    : source(std::move(resolved)),
      record(c::record_of(source, arena)),
      details(c::details_of(source, arena)),
      columns(
          arena.array(source.columns, [this](const PropertyValue& one) { return c::value_of(one, arena); })),
      junctions(c::junctions_of(source, arena)) {
  const auto look_up = [&](Id style) {
    if (!colours.contains(style))
      colours.emplace(style, model != nullptr ? model->colour(style) : std::nullopt);
  };
  for (const std::vector<Part>& parts : {source.body.net, source.body.gross, drawn_parts(source.body.net)}) {
    for (const Part& part : parts) look_up(part.style);
  }
  for (std::size_t i = 0; source.takeoff && i < source.takeoff->materials.size(); ++i) {
    look_up(source.takeoff->materials[i].material.style);
  }
}
