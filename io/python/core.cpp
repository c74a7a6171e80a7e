// netbody._core: the C++ API in plain Python values. The package's own classes, in netbody/, wrap these.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "io/plain/describe.h"
#include "io/plain/meshes.h"
#include "io/plain/options.h"
#include "io/plain/sections.h"
#include "io/plain/solids.h"
#include "io/plain/totals.h"
#include "io/plain/write_back.h"
#include "io/python/calls.h"
#include "io/python/record_stream.h"

namespace nb = nanobind;

namespace netbody::python {
namespace {

/// Vertices, triangles, placement, whether it is a projection, and its normals and its surfaces, which may be
/// empty.
using Operand = std::tuple<Input<double, -1, 3>, Input<std::uint32_t, -1, 3>, Input<double, 4, 4>, bool,
                           Input<double, -1, 3>, Input<std::uint32_t, -1, 1>>;

class Given {
 public:
  explicit Given(nb::dict options) : options_(std::move(options)) {}

  template <class Field>
  bool set(Field& field, std::string_view name) const {
    const nb::str key = text(name);
    if (!options_.contains(key)) return false;
    const nb::object value = options_[key];
    if (value.is_none()) return false;
    if constexpr (std::is_same_v<Field, std::string>) {
      if (nb::bytes bytes; nb::try_cast(value, bytes)) {
        field.assign(bytes.c_str(), bytes.size());
        return true;
      }
    }
    if (nb::try_cast(value, field)) return true;
    throw nb::type_error(("bad value for " + std::string(name) + ": " + nb::repr(value).c_str()).c_str());
  }

 private:
  nb::dict options_;
};

/// One call's options, and what it makes of each record. Needs the GIL only while it is constructed.
struct Request {
  explicit Request(const nb::dict& given, std::optional<Model> source)
      : model(std::move(source)), options(plain::choices_of(Given(given)).model) {
    Given(given).set(parts, "parts");
    options.geometry.for_drawing = parts;
  }

  plain::Object element(const Record& record) const {
    const NetBody& body = record.body;
    const Eigen::Matrix4d rows = plain::matrix_of(body.placement).transpose();
    const auto mesh_of = [&](std::span<const Part> source) {
      Mesh mesh = merge(source);
      const plain::Array surfaces = plain::array_of<std::uint32_t>(std::move(mesh.surfaces));
      return plain::describe_mesh(std::move(mesh))
          .add("surfaces", surfaces)
          .add("placement", plain::array_of<double>(std::vector(rows.data(), rows.data() + rows.size()), 4));
    };
    const auto part_of = [&](const Part& part) {
      plain::GpuMesh mesh = plain::gpu_mesh(*part.mesh, true);
      plain::Object object = plain::describe_part(part, mesh.centre, record, model ? &*model : nullptr);
      return std::move(object).add("mesh", plain::describe(std::move(mesh)));
    };
    plain::Object object = plain::describe(record, options).add("mesh", mesh_of(body.net));
    if (options.geometry.keep_operands) object.add("gross", mesh_of(body.gross));
    if (options.geometry.face_features)
      object.add("face_features", plain::array_of<Id>(face_features(body.net)));
    if (parts) object.add("parts", plain::list_of(drawn_parts(body.net), part_of));
    return object;
  }

  std::optional<Model> model;
  ModelOptions options;
  bool parts = false;
};

nb::object cut(const std::vector<Operand>& given_operands, const nb::dict& given) {
  const Request request(given, std::nullopt);
  std::vector<plain::Operand> operands;
  operands.reserve(given_operands.size());
  for (const auto& [vertices, triangles, placement, adds, normals, surfaces] : given_operands) {
    operands.push_back({{vertices.data(), vertices.size()},
                        {triangles.data(), triangles.size()},
                        Eigen::Map<const RowMajor4d>(placement.data()),
                        adds ? FeatureKind::Projection : FeatureKind::Void,
                        {normals.data(), normals.size()},
                        {surfaces.data(), surfaces.size()}});
  }
  return to_python(without_gil([&] { return request.element(plain::cut(operands, request.options)); }));
}

/// A run over a model, of which Python takes what is ready. Every job is one, so that each can report its
/// progress and be interrupted.
class Stream {
 public:
  enum class Job { Records, Elements, Check, WriteBack, Totals };

  Stream(const Model& model, Job job, const nb::dict& given) : job_(job), request_(given, model) {
    if (job == Job::Check || job == Job::WriteBack)
      plain::require_standard_quantities(request_.options.geometry);
    if (job == Job::Check) checker_.emplace(model, plain::choices_of(Given(given)).threshold);
    if (job == Job::WriteBack) writer_.emplace(model, plain::choices_of(Given(given)).exporters_sets);
    if (job == Job::Totals) totals_.emplace(plain::choices_of(Given(given)).group_by, request_.options);
    records_.emplace(model, request_.options);
  }

  /// Returns now and then even with nothing to give, so that Python can act on Ctrl-C.
  nb::tuple take() {
    plain::List results;
    const RecordStream::Batch batch = without_gil([&] {
      RecordStream::Batch ready = records_->take(std::chrono::milliseconds(100));
      for (const auto& [record, progress] : ready.records)
        results.emplace_back(plain::List{result_of(record), progress.done, progress.total});
      return ready;
    });
    if (batch.exception) std::rethrow_exception(batch.exception);
    if (batch.failure) throw Error(text(*batch.failure).c_str());
    return nb::make_tuple(to_python(std::move(results)), batch.last);
  }

  nb::object findings() const {
    const std::vector<Finding> found = without_gil([&] { return checker_.value().findings(); });
    return to_python(plain::list_of(found, [](const Finding& finding) { return plain::describe(finding); }));
  }

  nb::object totals() const { return to_python(totals_.value().describe()); }

  nb::bytes written() const {
    std::string bytes;
    value_of(without_gil(
        [&] { return plain::write_back(writer_.value(), [&](std::string_view more) { bytes += more; }); }));
    return nb::bytes(bytes.data(), bytes.size());
  }

  void close() { records_->close(); }

 private:
  plain::Value result_of(const Record& record) {
    if (job_ == Job::Records) return plain::row_of(record, request_.options);
    if (job_ == Job::Elements) return request_.element(record);
    if (checker_) checker_->add(record);
    if (writer_) writer_->add(record);
    if (totals_) totals_->add(record);
    return {};
  }

  Job job_;
  Request request_;
  std::optional<Checker> checker_;
  std::optional<QuantityWriter> writer_;
  std::optional<plain::Totals> totals_;
  std::optional<RecordStream> records_;  ///< Starts once the options have passed.
};

Model open_path(const std::filesystem::path& path, const nb::dict& given) {
  const OpenOptions options = plain::choices_of(Given(given)).open;
  return value_of(without_gil([&] { return Model::open(path, options); }));
}

Model open_bytes(const nb::bytes& bytes, const nb::dict& given) {
  const OpenOptions options = plain::choices_of(Given(given)).open;
  const std::string_view view(bytes.c_str(), bytes.size());
  return value_of(without_gil([&] { return Model::from_memory(std::string(view), options); }));
}

nb::object list(const Model& model, const nb::dict& given) {
  const Selection selection = plain::choices_of(Given(given)).model.selection;
  const std::vector<Listing> listings = value_of(without_gil([&] { return model.list(selection); }));
  return to_python(plain::list_of(listings, [](const Listing& listing) { return plain::describe(listing); }));
}

template <class Key>
nb::object resolve_one(const Model& model, Key key, const nb::dict& given) {
  const Request request(given, model);
  const Record record = value_of(without_gil([&] { return model.resolve(key, request.options); }));
  return to_python(without_gil([&] { return request.element(record); }));
}

nb::object feature(const Model& model, Id id, const nb::dict& given) {
  const Request request(given, model);
  const HostedFeature found = value_of(without_gil([&] { return model.feature(id, request.options); }));
  return to_python(
      without_gil([&] { return plain::describe_host(found).add("element", request.element(found.record)); }));
}

nb::object tree(const Model& model, const nb::dict& given) {
  const Selection selection = plain::choices_of(Given(given)).model.selection;
  return to_python(plain::list_of(as_error([&] { return plain::tree_of(model, selection); }),
                                  [](const TreeNode& node) { return plain::describe(node); }));
}

plain::Slicer slicer_of(const Model& model, const nb::dict& given) {
  const ModelOptions options = plain::choices_of(Given(given)).model;
  return as_error([&] { return plain::Slicer(model, options, [](const Progress&) { return true; }); });
}

nb::object section(const plain::Slicer& slicer, const std::vector<double>& numbers) {
  const CuttingPlane plane = plain::plane_from(numbers);
  return to_python(as_error([&] { return slicer.section(plane); }));
}

template <class Key>
nb::object properties_of(const Model& model, Key key) {
  return to_python(plain::describe(value_of(without_gil([&] { return model.properties(key); }))));
}

void define(nb::module_& module) {
  // A suspended iterator may well be alive when the interpreter ends.
  nb::set_leak_warnings(false);
  module.attr("version") = version();
  const nb::exception<Error> error(module, "Error");
  error.attr("__module__") = "netbody";
  error.attr("__doc__") =
      "A file that cannot be read, an element or a class that does not exist, or a call on solids that "
      "fails.";

  nb::class_<Model>(module, "Model")
      .def("info", [](const Model& model) { return to_python(plain::describe(model.info())); })
      .def("list", &list)
      .def("tree", &tree)
      .def("feature", &feature)
      .def("slicer", &slicer_of)
      .def("properties", &properties_of<Id>)
      .def("properties", &properties_of<std::string_view>)
      .def("resolve", &resolve_one<Id>)
      .def("resolve", &resolve_one<std::string_view>);
  nb::class_<plain::Slicer>(module, "Slicer").def("section", &section);
  nb::enum_<Stream::Job>(module, "Job")
      .value("RECORDS", Stream::Job::Records)
      .value("ELEMENTS", Stream::Job::Elements)
      .value("CHECK", Stream::Job::Check)
      .value("WRITE_BACK", Stream::Job::WriteBack)
      .value("TOTALS", Stream::Job::Totals);
  nb::class_<Stream>(module, "Stream")
      .def(nb::init<const Model&, Stream::Job, const nb::dict&>())
      .def("take", &Stream::take)
      .def("findings", &Stream::findings)
      .def("totals", &Stream::totals)
      .def("written", &Stream::written)
      .def("close", &Stream::close, nb::call_guard<nb::gil_scoped_release>());
  module.def("option_table", [] { return to_python(plain::describe_options()); });
  module.def("open_path", &open_path);
  module.def("open_bytes", &open_bytes);
  module.def("cut", &cut);
  define_solid(module);
}

}  // namespace
}  // namespace netbody::python

NB_MODULE(_core, module) { netbody::python::define(module); }
