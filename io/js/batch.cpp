#include "io/js/batch.h"

#include <cmath>

#include "io/export/json_text.h"
#include "io/export/text.h"
#include "io/plain/colours.h"
#include "io/plain/describe.h"
#include "io/plain/digest.h"

namespace netbody::js {
namespace {

/// Enough to hide the cost of a call, and little enough that an iterator never keeps its caller waiting long.
constexpr std::size_t kMostElements = 64;
constexpr std::size_t kMostTriangles = 20'000;

// The addresses of its arrays are noted while the list of meshes still grows.
static_assert(std::is_nothrow_move_constructible_v<plain::GpuMesh>);

double address_of(const void* data) { return static_cast<double>(reinterpret_cast<std::uintptr_t>(data)); }

}  // namespace

void Values::add_text(std::string_view text) {
  output::append_json_string(text, text_);
  text_ += ',';
}

void Values::add_number(std::optional<double> number) {
  output::DecimalRoom room{};
  text_ += number && std::isfinite(*number) ? output::decimal(*number, room) : "null";
  text_ += ',';
}

void Values::add_members(plain::Object object) {
  if (object.members.empty()) return add_number(std::nullopt);
  output::append_json(std::move(object), text_);
  text_ += ',';
}

void Values::add_common(const Record& record) {
  ++count_;
  text_.append(std::to_string(record.id)) += ',';
  for (const std::string_view text : std::initializer_list<std::string_view>{
           record.global_id, record.ifc_class, record.name, record.storey, record.type, record.material,
           name_of(record.body.status), name_of(record.body.engine)})
    add_text(text);
  for (const std::optional<double>& quantity : values_of(record.body.quantities)) add_number(quantity);
}

void Values::add_row(const Record& record, const ModelOptions& options) {
  add_common(record);
  add_number(static_cast<double>(record.body.features.size()));
  add_text(output::join(record.body.notes, "; "));
  plain::Object cells;
  plain::add_optional_cells(cells, record, options);
  add_members(std::move(cells));
}

void Values::add_element(const Record& record, const ModelOptions& options) {
  add_common(record);
  for (int axis = 0; axis < 3; ++axis)
    add_number(record.origin && record.origin->allFinite() ? (*record.origin)[axis] : NAN);
  for (const Id id : {record.parent, record.fills}) text_.append(std::to_string(id)) += ',';
  plain::Object particulars;
  if (record.takeoff || options.junctions || !record.columns.empty() || !record.body.coded_notes.empty() ||
      !record.body.features.empty())
    plain::add_particulars(particulars, record, options);
  add_members(std::move(particulars));
}

std::string Values::take() {
  if (count_ > 0) text_.pop_back();
  text_ += ']';
  count_ = 0;
  return std::exchange(text_, "[");
}

template <class T>
void Elements::add_place(const std::vector<T>& array, std::size_t scalars) {
  batch_.numbers.push_back(address_of(array.data()));
  batch_.numbers.push_back(static_cast<double>(array.size() * scalars));
}

Elements::Sent Elements::add_mesh(const std::shared_ptr<const Mesh>& mesh) {
  const auto known = by_address_.find(mesh.get());
  if (known != by_address_.end() && !known->second.mesh.expired()) {
    batch_.numbers.push_back(static_cast<double>(known->second.sent.number));
    return known->second.sent;
  }
  const auto [entry, is_new] =
      by_digest_.try_emplace(plain::digest(*mesh), Sent{by_digest_.size(), Vec3::Zero()});
  Sent& sent = entry->second;
  batch_.numbers.push_back(static_cast<double>(sent.number));
  if (is_new) {
    const plain::GpuMesh& arrays = batch_.meshes.emplace_back(plain::gpu_mesh(*mesh, with_edges_));
    sent.centre = arrays.centre;
    add_place(arrays.positions);
    add_place(arrays.normals);
    add_place(arrays.triangles, 3);
    add_place(arrays.edges);
    batch_.triangles += arrays.triangles.size();
  }
  if (mesh.use_count() > 1) by_address_.insert_or_assign(mesh.get(), Shared{mesh, sent});
  return sent;
}

void Elements::add_colour(Id style, const Record& record) {
  const auto [entry, is_new] = colours_.try_emplace(style);
  if (is_new && model_ != nullptr) entry->second = model_->colour(style);
  const Colour colour = entry->second ? *entry->second : plain::colour_of_class(record.ifc_class);
  batch_.numbers.insert(batch_.numbers.end(), colour.begin(), colour.end());
  batch_.numbers.push_back(entry->second ? 1 : 0);
}

void Elements::add_parts(const std::vector<Part>& parts, const Record& record) {
  if (std::ranges::any_of(parts, [](const Part& part) { return part.pieces != nullptr; }))
    return add_parts(drawn_parts(parts), record);
  std::vector<double>& numbers = batch_.numbers;
  numbers.push_back(static_cast<double>(parts.size()));
  for (const Part& part : parts) {
    const Eigen::Matrix4d matrix = plain::world_matrix(part, add_mesh(part.mesh).centre, record);
    numbers.insert(numbers.end(), matrix.data(), matrix.data() + matrix.size());
    add_colour(part.style, record);
    numbers.push_back(static_cast<double>(part.item));
    numbers.push_back(options_.geometry.face_features ? 1 : 0);
    if (!options_.geometry.face_features) continue;
    const std::vector<Id> ids = face_features({&part, 1});
    add_place(batch_.face_features.emplace_back(ids.begin(), ids.end()));
  }
}

void Elements::add(const Record& record) {
  values_.add_element(record, options_);
  add_parts(record.body.net, record);
  batch_.numbers.push_back(options_.geometry.keep_operands ? 1 : 0);
  if (options_.geometry.keep_operands) add_parts(record.body.gross, record);
}

bool Elements::is_full() const { return values_.count() >= room_ || batch_.triangles >= kMostTriangles; }

plain::Array Elements::take() {
  const auto batch = std::make_shared<Batch>(std::exchange(batch_, {}));
  std::vector<double>& numbers = batch->numbers;
  numbers[0] = static_cast<double>(values_.count());
  batch->values = values_.take();
  numbers[1] = address_of(batch->values.data());
  numbers[2] = static_cast<double>(batch->values.size());
  room_ = std::min(2 * room_, kMostElements);
  return {plain::Array::Type::Float64, numbers.data(), numbers.size(), 1, batch};
}

}  // namespace netbody::js
