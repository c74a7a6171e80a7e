// From any bytes to quantities, a takeoff, junctions, sections, checks and the written model. Besides what
// the sanitizers catch, it is a finding if an exception escapes, if an invariant breaks, if a quantity is
// negative or not finite, or if the written model is broken.
#include <netbody/audit.h>
#include <netbody/model.h>
#include <netbody/section.h>

#include <cmath>
#include <cstdlib>
#include <sstream>

namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

void require_size(std::optional<double> size) { require(!size || (std::isfinite(*size) && *size >= 0)); }

void require_sound(const netbody::Quantities& quantities) {
  for (const auto& value : {quantities.gross_volume, quantities.net_volume, quantities.gross_surface_area,
                            quantities.net_surface_area}) {
    require_size(value);
  }
  require(quantities.genus_before_features.value_or(0) >= 0 &&
          quantities.genus_after_features.value_or(0) >= 0);
}

void require_sound(const netbody::Takeoff& takeoff) {
  for (const auto& [quantity, value] : takeoff.base) require_size(value);
}

void require_sound(const std::vector<netbody::Note>& notes) {
  for (const netbody::Note& note : notes) require(note.code != "internal_error");
}

void require_sound(const netbody::Junctions& junctions) {
  require_size(junctions.own_volume);
  require_size(junctions.contact_area);
  const auto [side, soffit, top] = junctions.free_areas.value_or(netbody::FacingAreas());
  for (const double area : {side, soffit, top}) require_size(area);
  for (const netbody::Neighbour& neighbour : junctions.neighbours) {
    require_size(neighbour.overlap);
    require_size(neighbour.contact);
  }
  require_sound(junctions.notes);
}

/// A level plane through a vertex often lies in a face too.
void require_sound_section(const netbody::NetBody& body) {
  if (body.net.empty() || body.net[0].mesh->vertices.empty()) return;
  const netbody::Part& part = body.net[0];
  const auto section = netbody::section_of(body, {body.placement * part.transform * part.mesh->vertices[0]});
  if (!section) return;
  for (const netbody::SectionCap& cap : section->caps) require_size(cap.area);
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  return setenv("NETBODY_AUDIT", "1", 1);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const netbody::OpenOptions opening{.threads = 1, .max_unpacked_bytes = 1U << 18U};
  const auto model = netbody::Model::from_memory({reinterpret_cast<const char*>(data), size}, opening);
  if (!model) return 0;

  // Low limits, so that a slow run points to work that no limit covers.
  netbody::ModelOptions options{.threads = 1, .details = true};
  if (size % 2 == 0) options.takeoff = {.min_opening_area = 0.5};
  if (size % 5 == 0) options.junctions.emplace();
  options.columns = {"Classification", "*.IsExternal"};
  options.geometry.face_features = size % 3 == 0;
  options.geometry.limits.triangles = 20'000;
  options.geometry.limits.nef_triangles = 300;
  options.geometry.limits.work = 20'000'000;

  netbody::Checker checker(*model);
  netbody::QuantityWriter writer(*model);
  const auto take = [&](const netbody::Record& record, const netbody::Progress& /*progress*/) {
    require_sound(record.body.quantities);
    if (record.takeoff) require_sound(*record.takeoff);
    if (record.junctions) require_sound(*record.junctions);
    require_sound(record.body.coded_notes);
    require_sound_section(record.body);
    require(static_cast<bool>(model->properties(record.id)));
    checker.add(record);
    writer.add(record);
    return true;
  };
  require(static_cast<bool>(model->resolve_all(take, options)));
  checker.findings();
  std::ostringstream written;
  if (writer.write(written)) require(static_cast<bool>(netbody::Model::from_memory(written.str(), opening)));
  return 0;
}
