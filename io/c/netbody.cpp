// The C interface, as a thin layer over the C++ one.
#include "io/c/calls.h"
#include "io/c/handles.h"
#include "io/plain/describe.h"
#include "io/plain/meshes.h"
#include "io/plain/options.h"
#include "io/plain/write_back.h"
#include "io/platform/paths.h"

namespace netbody {
namespace {

using c::guarded, c::operand_of, c::required, c::sized, c::span_of;
using plain::value_or_throw;

/// Zero is the default of every field of the C structs.
template <class Given>
void set_unless_zero(plain::Choices& choices, std::string_view name, const Given& value) {
  if (value != Given{}) plain::set_option(choices, name, value);
}

plain::Choices choices_of(const netbody_extras& extras) {
  plain::Choices choices;
  const auto densities =
      span_of(static_cast<const char*>(extras.densities), extras.densities_size, "the densities");
  set_unless_zero(choices, "takeoff", extras.takeoff);
  set_unless_zero(choices, "gross", extras.gross);
  set_unless_zero(choices, "face_features", extras.face_features);
  set_unless_zero(choices, "replace_quantities", extras.replace_quantities);
  set_unless_zero(choices, "min_opening_area", extras.min_opening_area);
  set_unless_zero(choices, "densities", std::string(densities.begin(), densities.end()));
  set_unless_zero(choices, "max_work", extras.max_work);
  return choices;
}

/// Adds to `choices`, which hold the extras.
plain::Choices choices_of(const netbody_options* given, plain::Choices choices = {}) {
  choices.model.details = choices.model.geometry.for_drawing = true;
  if (given == nullptr) return choices;
  const auto classes = [](const char* list) { return plain::class_names(list != nullptr ? list : ""); };
  set_unless_zero(choices, "include", classes(given->include));
  set_unless_zero(choices, "exclude", classes(given->exclude));
  set_unless_zero(choices, "only_voided", given->only_voided);
  set_unless_zero(choices, "engine", std::string(given->nef ? "nef" : ""));
  set_unless_zero(choices, "per_feature", given->per_feature);
  set_unless_zero(choices, "fuse_items", given->fuse_items);
  set_unless_zero(choices, "threads", given->threads);
  set_unless_zero(choices, "circle_segments", given->circle_segments);
  set_unless_zero(choices, "tolerance", given->tolerance);
  set_unless_zero(choices, "min_void", given->min_void);
  set_unless_zero<std::uint64_t>(choices, "max_unpacked_bytes", given->max_unpacked_bytes);
  set_unless_zero<std::uint64_t>(choices, "max_list_depth", given->max_list_depth);
  set_unless_zero<std::uint64_t>(choices, "max_shape_depth", given->max_shape_depth);
  set_unless_zero<std::uint64_t>(choices, "max_triangles", given->max_triangles);
  set_unless_zero<std::uint64_t>(choices, "max_nef_triangles", given->max_nef_triangles);
  return choices;
}

template <class Key>
netbody_element* resolve_one(const netbody_model* handle, Key key, const netbody_options* options) {
  const Model& model = required(handle, "the model")->model;
  return new netbody_element(&model,
                             value_or_throw(model.resolve(key, choices_of(options, handle->extras).model)));
}

/// Another handle with the same extras.
std::unique_ptr<netbody_model> copy_of(const netbody_model* model) {
  auto handle = std::make_unique<netbody_model>(required(model, "the model")->model);
  handle->extras = model->extras;
  return handle;
}

/// Feeds a Checker or a QuantityWriter.
void feed(auto& audit, const netbody_model& handle, const netbody_options* given) {
  const ModelOptions options = choices_of(given, handle.extras).model;
  plain::require_standard_quantities(options.geometry);
  value_or_throw(handle.model.resolve_all(
      [&](Record&& record, const Progress&) { return audit.add(record), true; }, options));
}

const netbody_mesh* mesh_of(const netbody_element* element, std::vector<Part> NetBody::* which,
                            std::size_t index) {
  const NetBody& body = required(element, "the element")->source.body;
  if (index >= (body.*which).size())
    throw std::out_of_range("the element has no part " + std::to_string(index));
  const Part& part = (body.*which)[index];
  return c::owned_mesh(merge({&part, 1}), body.placement, element->colours.at(part.style));
}

}  // namespace
}  // namespace netbody

using namespace netbody;

// These two views are of string literals, which end in a zero.
const char* netbody_version() { return version().data(); }

const char* netbody_status_name(netbody_status status) {
  return status <= NETBODY_STATUS_FAILED ? c::c_name(static_cast<Status>(status)) : "";
}

netbody_model* netbody_open(const char* path, const netbody_options* options, netbody_error* error) {
  return guarded(error, [&] {
    const std::string_view name = required(path, "the path");
    return new netbody_model{value_or_throw(Model::open(platform::path_of(name), choices_of(options).open))};
  });
}

netbody_model* netbody_open_memory(const void* bytes, size_t size, const netbody_options* options,
                                   netbody_error* error) {
  return guarded(error, [&] {
    std::string text;
    if (size > 0) text.assign(static_cast<const char*>(required(bytes, "the buffer")), size);
    return new netbody_model{value_or_throw(Model::from_memory(std::move(text), choices_of(options).open))};
  });
}

void netbody_close(netbody_model* model) { delete model; }

netbody_element* netbody_resolve(const netbody_model* model, uint64_t id, const netbody_options* options,
                                 netbody_error* error) {
  return guarded(error, [&] { return resolve_one(model, id, options); });
}

netbody_element* netbody_resolve_global_id(const netbody_model* model, const char* global_id,
                                           const netbody_options* options, netbody_error* error) {
  return guarded(error, [&] {
    return resolve_one(model, std::string_view(required(global_id, "the GlobalId")), options);
  });
}

void netbody_element_free(netbody_element* element) { delete element; }

bool netbody_resolve_all(const netbody_model* model, const netbody_options* options,
                         netbody_callback callback, void* user, netbody_error* error) {
  return guarded(error, [&] {
    required(model, "the model");
    required(callback, "the callback");
    const auto lend = [&](Record&& record, const Progress& progress) {
      const netbody_element element(&model->model, std::move(record));
      return callback(user, &element, progress.done, progress.total);
    };
    value_or_throw(model->model.resolve_all(lend, choices_of(options, model->extras).model));
    return true;
  });
}

const netbody_record* netbody_element_record(const netbody_element* element) {
  return element != nullptr ? &element->record : nullptr;
}

const netbody_mesh* netbody_element_mesh(const netbody_element* element, size_t part, netbody_error* error) {
  return guarded(error, [&] { return mesh_of(element, &NetBody::net, part); });
}

const netbody_mesh* netbody_element_gross_mesh(const netbody_element* element, size_t part,
                                               netbody_error* error) {
  return guarded(error, [&] { return mesh_of(element, &NetBody::gross, part); });
}

netbody_model* netbody_with(const netbody_model* model, const netbody_extras* extras, netbody_error* error) {
  return guarded(error, [&] {
    const auto given = sized<netbody_extras>(required(extras, "the struct of extras"));
    auto handle = std::make_unique<netbody_model>(required(model, "the model")->model);
    handle->extras = choices_of(given);
    set_unless_zero(handle->extras, "strict", model->extras.model.geometry.strict);
    handle->extras.model.columns = model->extras.model.columns;
    handle->extras.model.junctions = model->extras.model.junctions;
    handle->extras.model.geometry.crease_angle = model->extras.model.geometry.crease_angle;
    return handle.release();
  });
}

netbody_model* netbody_strict(const netbody_model* model, netbody_error* error) {
  return guarded(error, [&] {
    auto handle = copy_of(model);
    plain::set_option(handle->extras, "strict", true);
    return handle.release();
  });
}

netbody_model* netbody_with_columns(const netbody_model* model, const char* const* names, size_t count,
                                    netbody_error* error) {
  return guarded(error, [&] {
    auto handle = copy_of(model);
    handle->extras.model.columns.clear();
    // One by one, since the option drops a name that comes again, and the caller counts on the places.
    for (const char* name : span_of(names, count, "the array of names")) {
      plain::Choices one;
      plain::set_option(one, "columns", plain::ColumnNames{{required(name, "a name")}});
      handle->extras.model.columns.push_back(one.model.columns.front());
    }
    return handle.release();
  });
}

netbody_model* netbody_with_junctions(const netbody_model* model, const char* priority, bool own_bodies,
                                      netbody_error* error) {
  return guarded(error, [&] {
    auto handle = copy_of(model);
    handle->extras.model.junctions = {plain::class_names(priority != nullptr ? priority : ""), own_bodies};
    return handle.release();
  });
}

netbody_model* netbody_with_crease_angle(const netbody_model* model, double degrees, netbody_error* error) {
  return guarded(error, [&] {
    auto handle = copy_of(model);
    plain::set_option(handle->extras, "crease_angle", degrees);
    return handle.release();
  });
}

netbody_element* netbody_resolve_feature(const netbody_model* model, uint64_t id,
                                         const netbody_options* options, uint64_t* host, double* frame,
                                         netbody_error* error) {
  return guarded(error, [&] {
    const Model& source = required(model, "the model")->model;
    HostedFeature found = value_or_throw(source.feature(id, choices_of(options, model->extras).model));
    if (host != nullptr) *host = found.host;
    if (frame != nullptr) Eigen::Matrix4d::Map(frame) = plain::matrix_of(found.host_placement);
    return new netbody_element(&source, std::move(found.record));
  });
}

bool netbody_tree(const netbody_model* model, const netbody_options* options, netbody_tree_callback callback,
                  void* user, netbody_error* error) {
  return guarded(error, [&] {
    required(callback, "the callback");
    for (const TreeNode& one :
         plain::tree_of(required(model, "the model")->model, choices_of(options).model.selection)) {
      const netbody_tree_node node{
          sizeof node,      one.id,     one.global_id.c_str(),       one.ifc_class.c_str(),
          one.name.c_str(), one.parent, one.elevation.value_or(NAN), one.level.value_or(NAN)};
      callback(user, &node);
    }
    return true;
  });
}

const netbody_junctions* netbody_element_junctions(const netbody_element* element) {
  return element != nullptr ? element->junctions : nullptr;
}

const netbody_value* netbody_element_column(const netbody_element* element, size_t column) {
  return element != nullptr && column < element->source.columns.size() ? element->columns + column : nullptr;
}

bool netbody_properties(const netbody_model* model, uint64_t id, netbody_property_callback callback,
                        void* user, netbody_error* error) {
  return guarded(error, [&] {
    required(callback, "the callback");
    for (const Property& one : value_or_throw(required(model, "the model")->model.properties(id))) {
      c::Arena arena;
      const netbody_value value = c::value_of(one.value, arena);
      callback(user, one.set.c_str(), one.name.c_str(), &value);
    }
    return true;
  });
}

const netbody_info* netbody_model_info(const netbody_model* model) {
  return model != nullptr ? &model->info : nullptr;
}

const netbody_details* netbody_element_details(const netbody_element* element) {
  return element != nullptr ? &element->details : nullptr;
}

const uint64_t* netbody_element_face_features(const netbody_element* element, size_t part) {
  if (element == nullptr || part >= element->source.body.net.size()) return nullptr;
  const auto& features = element->source.body.net[part].features;
  return features ? features->data() : nullptr;
}

bool netbody_list(const netbody_model* model, const netbody_options* options,
                  netbody_listing_callback callback, void* user, netbody_error* error) {
  return guarded(error, [&] {
    required(callback, "the callback");
    const Selection selection = choices_of(options).model.selection;
    for (const Listing& one : value_or_throw(required(model, "the model")->model.list(selection))) {
      const netbody_listing listing{sizeof listing,        one.id,
                                    one.global_id.c_str(), one.ifc_class.c_str(),
                                    one.name.c_str(),      one.storey.c_str(),
                                    one.type.c_str(),      one.material.c_str()};
      callback(user, &listing);
    }
    return true;
  });
}

bool netbody_check(const netbody_model* model, const netbody_options* options, double threshold,
                   netbody_finding_callback callback, void* user, netbody_error* error) {
  return guarded(error, [&] {
    required(callback, "the callback");
    plain::Choices choices;
    plain::set_option(choices, "threshold", threshold);
    Checker checker(required(model, "the model")->model, choices.threshold);
    feed(checker, *model, options);
    for (const Finding& one : checker.findings()) {
      const netbody_finding finding{sizeof finding, one.id, one.global_id.c_str(), one.rule.c_str(),
                                    one.message.c_str()};
      callback(user, &finding);
    }
    return true;
  });
}

bool netbody_write_ifc(const netbody_model* model, const netbody_options* options,
                       netbody_bytes_callback callback, void* user, netbody_error* error) {
  return guarded(error, [&] {
    required(callback, "the callback");
    required(model, "the model");
    QuantityWriter writer(model->model, model->extras.exporters_sets);
    feed(writer, *model, options);
    value_or_throw(plain::write_back(writer, [&](std::string_view bytes) {
      if (!callback(user, bytes.data(), bytes.size()))
        throw std::runtime_error("the callback refused the bytes");
    }));
    return true;
  });
}

netbody_element* netbody_cut(const netbody_operand* operands, size_t count, const netbody_options* options,
                             const netbody_extras* extras, netbody_error* error) {
  return netbody_cut_with_normals(operands, nullptr, count, options, extras, error);
}

netbody_element* netbody_cut_with_normals(const netbody_operand* operands, const double* const* normals,
                                          size_t count, const netbody_options* options,
                                          const netbody_extras* extras, netbody_error* error) {
  return guarded(error, [&] {
    const std::size_t stride = required(operands, "the array of operands")->size;
    std::vector<plain::Operand> own(count);
    for (std::size_t i = 0; i < count; ++i) {
      own[i] = operand_of(sized<netbody_operand>(reinterpret_cast<const char*>(operands) + i * stride));
      if (normals != nullptr && normals[i] != nullptr) own[i].normals = {normals[i], own[i].vertices.size()};
    }
    const plain::Choices base =
        extras != nullptr ? choices_of(sized<netbody_extras>(extras)) : plain::Choices();
    return new netbody_element(nullptr, plain::cut(own, choices_of(options, base).model));
  });
}
