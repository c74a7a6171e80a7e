// netbody._core: the C++ API in plain Python values. The package's own classes, in netbody/, wrap these.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>
#include <netbody/model.h>

#include <stdexcept>

#include "io/python/record_stream.h"

namespace nb = nanobind;

namespace netbody::python {
namespace {

template <class Scalar, nb::ssize_t Rows, nb::ssize_t Columns>
using Input = nb::ndarray<const Scalar, nb::shape<Rows, Columns>, nb::c_contig, nb::device::cpu>;

/// Vertices, triangles and placement, which the package has checked.
using Operand = std::tuple<Input<double, -1, 3>, Input<std::uint32_t, -1, 3>, Input<double, 4, 4>>;

using RowMajor4d = Eigen::Matrix<double, 4, 4, Eigen::RowMajor | Eigen::DontAlign>;

struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Messages may quote a path or a damaged file, which need not be UTF-8.
nb::str text(std::string_view bytes) {
  PyObject* decoded = PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

nb::tuple texts(const std::vector<std::string>& strings) {
  nb::list list;
  for (const std::string& string : strings) list.append(text(string));
  return nb::tuple(list);
}

template <class Call>
auto without_gil(const Call& call) {
  const nb::gil_scoped_release release;
  return call();
}

template <class T>
T value_of(Result<T> result) {
  if (!result) throw Error(text(result.error()).c_str());
  return *std::move(result);
}

// Hands the rows over to NumPy without copying them.
template <class Scalar, class Row>
nb::object array_of(std::vector<Row> rows) {
  constexpr std::size_t kColumns = sizeof(Row) / sizeof(Scalar);
  const std::size_t count = rows.size();
  rows.reserve(1);  // An array needs an address even when it is empty.
  auto* owned = new std::vector<Row>(std::move(rows));
  const nb::capsule owner(owned, [](void* data) noexcept { delete static_cast<std::vector<Row>*>(data); });
  return nb::cast(
      nb::ndarray<nb::numpy, Scalar>(reinterpret_cast<Scalar*>(owned->data()), {count, kColumns}, owner));
}

nb::tuple mesh_of(const NetBody& body) {
  Mesh mesh = merge(body.net);
  std::vector<std::array<double, 4>> placement(4, {0, 0, 0, 1});
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 4; ++column) placement[row][column] = body.placement(row, column);
  }
  return nb::make_tuple(array_of<double>(std::move(mesh.vertices)),
                        array_of<std::uint32_t>(std::move(mesh.triangles)),
                        array_of<double>(std::move(placement)));
}

// The tuples' fields are in the order of the classes in netbody/_results.py.
nb::tuple tuple_of(const NetBody& body, std::vector<FeatureInfo> infos, bool with_mesh) {
  infos.resize(body.features.size());
  nb::list features;
  for (std::size_t i = 0; i < infos.size(); ++i) {
    const FeatureResult& feature = body.features[i];
    features.append(nb::make_tuple(feature.id, feature.kind == FeatureKind::Void ? "void" : "projection",
                                   name_of(feature.outcome), feature.volume, text(infos[i].global_id),
                                   text(infos[i].ifc_class), text(infos[i].name)));
  }
  const Quantities& q = body.quantities;
  const nb::tuple quantities =
      nb::make_tuple(q.gross_volume, q.net_volume, q.gross_surface_area, q.net_surface_area,
                     q.genus_before_features, q.genus_after_features);
  return nb::make_tuple(name_of(body.status), name_of(body.engine), quantities, features, texts(body.notes),
                        with_mesh ? nb::object(mesh_of(body)) : nb::object(nb::none()));
}

nb::tuple tuple_of(const Record& record, bool with_mesh) {
  return nb::make_tuple(record.id, text(record.global_id), text(record.ifc_class), text(record.name),
                        text(record.storey), text(record.type), text(record.material),
                        tuple_of(record.body, record.features, with_mesh));
}

ShapePtr shape_of(const Operand& operand, Id id) {
  const auto& [vertices, triangles, placement] = operand;
  Faceted faceted;
  for (std::size_t i = 0; i < vertices.shape(0); ++i) faceted.points.emplace_back(vertices.data() + 3 * i);
  faceted.corners.assign(triangles.data(), triangles.data() + triangles.size());
  for (std::uint32_t face = 1; face <= triangles.shape(0); ++face) {
    faceted.loop_ends.push_back(3 * face);
    faceted.face_ends.push_back(face);
  }
  return share({.geometry = std::move(faceted), .id = id});
}

Transform transform_of(const Operand& operand) {
  Transform transform;
  transform.matrix() = Eigen::Map<const RowMajor4d>(std::get<2>(operand).data()).topRows<3>();
  return transform;
}

nb::tuple resolve_arrays(const Operand& host, const std::vector<Operand>& voids,
                         const std::vector<Operand>& projections, const ModelOptions& options) {
  Element element{.placement = Placement({}, transform_of(host)), .items = {shape_of(host, 0)}};
  const auto add = [&element](const Operand& operand, FeatureKind kind) {
    const Id id = element.features.size() + 1;
    element.features.push_back({.id = id,
                                .kind = kind,
                                .placement = Placement(element.placement, transform_of(operand)),
                                .items = {shape_of(operand, id)}});
  };
  for (const Operand& operand : voids) add(operand, FeatureKind::Void);
  for (const Operand& operand : projections) add(operand, FeatureKind::Projection);
  Options geometry = options.geometry;
  geometry.tolerance = options.tolerance.value_or(geometry.tolerance);
  return tuple_of(without_gil([&] { return resolve(element, geometry); }), {}, true);
}

// Returns now and then even with nothing to give, so that Python can act on Ctrl-C.
nb::tuple take(RecordStream& stream, bool with_meshes) {
  const RecordStream::Batch batch = without_gil([&] { return stream.take(std::chrono::milliseconds(100)); });
  if (batch.exception) std::rethrow_exception(batch.exception);
  if (batch.failure) throw Error(text(*batch.failure).c_str());
  nb::list records;
  for (const auto& [record, progress] : batch.records) {
    records.append(nb::make_tuple(tuple_of(record, with_meshes), progress.done, progress.total));
  }
  return nb::make_tuple(records, batch.last);
}

template <class Value>
void set(Value& field, const nb::dict& given, const char* name) {
  if (given.contains(name) && !nb::try_cast(given[name], field)) {
    throw nb::type_error(
        (std::string("bad value for ") + name + ": " + nb::repr(given[name]).c_str()).c_str());
  }
}

OpenOptions open_options(const nb::dict& given) {
  OpenOptions options;
  set(options.threads, given, "threads");
  set(options.max_unpacked_bytes, given, "max_unpacked_bytes");
  set(options.max_list_depth, given, "max_list_depth");
  return options;
}

ModelOptions model_options(const nb::dict& given) {
  ModelOptions options;
  options.details = true;
  set(options.threads, given, "threads");
  set(options.tolerance, given, "tolerance");
  set(options.selection.include, given, "include");
  set(options.selection.exclude, given, "exclude");
  set(options.selection.only_voided, given, "only_voided");

  Options& geometry = options.geometry;
  set(geometry.circle_segments, given, "circle_segments");
  geometry.fixed_segments = given.contains("circle_segments");
  set(geometry.per_feature, given, "per_feature");
  set(geometry.min_void, given, "min_void");
  set(geometry.fuse_items, given, "fuse_items");
  set(geometry.limits.shape_depth, given, "max_shape_depth");
  set(geometry.limits.triangles, given, "max_triangles");
  set(geometry.limits.nef_triangles, given, "max_nef_triangles");
  set(geometry.limits.work, given, "max_work");

  std::string engine = "auto";
  set(engine, given, "engine");
  if (engine != "auto" && engine != "nef") throw nb::value_error("engine must be 'auto' or 'nef'");
  geometry.engine = engine == "nef" ? Engine::Nef : Engine::Auto;
  return options;
}

Model open_path(const std::filesystem::path& path, const nb::dict& given) {
  const OpenOptions options = open_options(given);
  return value_of(without_gil([&] { return Model::open(path, options); }));
}

Model open_bytes(const nb::bytes& bytes, const nb::dict& given) {
  const OpenOptions options = open_options(given);
  const std::string_view view(bytes.c_str(), bytes.size());
  return value_of(without_gil([&] { return Model::from_memory(std::string(view), options); }));
}

nb::tuple info_of(const Model& model) {
  const ModelInfo& info = model.info();
  return nb::make_tuple(text(info.schema), info.length_unit, info.tolerance, texts(info.notes));
}

template <class Key>
nb::tuple resolve_one(const Model& model, Key key, const nb::dict& given) {
  const ModelOptions options = model_options(given);
  return tuple_of(value_of(without_gil([&] { return model.resolve(key, options); })), true);
}

void define(nb::module_& module) {
  // A suspended iterator may well be alive when the interpreter ends.
  nb::set_leak_warnings(false);
  module.attr("version") = version();
  const nb::exception<Error> error(module, "Error");
  error.attr("__module__") = "netbody";
  error.attr("__doc__") = "A file that cannot be read, or an element or a class that does not exist.";

  nb::class_<Model>(module, "Model")
      .def("info", &info_of)
      .def("resolve", &resolve_one<Id>)
      .def("resolve", &resolve_one<std::string_view>);
  nb::class_<RecordStream>(module, "Stream")
      .def("__init__", [](RecordStream* self, const Model& model,
                          const nb::dict& given) { new (self) RecordStream(model, model_options(given)); })
      .def("take", &take)
      .def("close", &RecordStream::close, nb::call_guard<nb::gil_scoped_release>());
  module.def("open_path", &open_path);
  module.def("open_bytes", &open_bytes);
  module.def("resolve", [](const Operand& host, const std::vector<Operand>& voids,
                           const std::vector<Operand>& projections, const nb::dict& given) {
    return resolve_arrays(host, voids, projections, model_options(given));
  });
}

}  // namespace
}  // namespace netbody::python

NB_MODULE(_core, module) { netbody::python::define(module); }
