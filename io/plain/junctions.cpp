#include "io/plain/junctions.h"

namespace netbody::plain {
namespace {

Object describe_neighbour(const Neighbour& one) {
  Object object = Object().add("id", one.id).add("overlap", one.overlap).add("contact", one.contact);
  if (one.facing)
    object.add("wall", one.facing->side).add("floor", one.facing->soffit).add("ceiling", one.facing->top);
  return object;
}

}  // namespace

std::array<std::optional<double>, kJunctionNames.size()> junction_values(const Record& record) {
  if (!record.junctions) return {};
  const Junctions& junctions = *record.junctions;
  const std::optional<FacingAreas>& free = junctions.free_areas;
  if (!free) return {junctions.own_volume, junctions.contact_area};
  return {junctions.own_volume, junctions.contact_area, free->side, free->soffit, free->top};
}

Value describe_junctions(const Record& record) {
  if (!record.junctions) return {};
  Object object;
  const auto values = junction_values(record);
  for (std::size_t i = 0; i < values.size(); ++i) object.add(std::string(kJunctionNames[i]), values[i]);
  return std::move(object).add("neighbours", list_of(record.junctions->neighbours, describe_neighbour));
}

}  // namespace netbody::plain
