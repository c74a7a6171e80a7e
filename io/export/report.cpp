// The HTML report: the page, with the JSON results and the meshes in its data blocks.
#include <fmt/ranges.h>

#include <map>
#include <set>
#include <stdexcept>

#include "io/export/json_text.h"
#include "io/export/report_page.h"
#include "io/export/scene.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

/// Where the page takes its data, which is {"results": ..., "meshes": [...], "bodies": [...], "supertypes":
/// {...}}.
constexpr std::string_view kDataMark = "NETBODY_DATA";

constexpr Colour kVoidColour{0.90F, 0.25F, 0.20F, 1};
constexpr Colour kProjectionColour{0.15F, 0.65F, 0.40F, 1};

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve(bytes.size() / 3 * 4 + 4);
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < 3; ++i) bits = bits << 8U | (i < group.size() ? group[i] & 0xFFU : 0);
    for (std::size_t i = 0; i < 4; ++i) text += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return text;
}

class ReportWriter final : public Writer {
 public:
  ReportWriter(Output& out, const Settings& settings)
      : out_(out),
        settings_(settings),
        meshes_(out.destination()),
        bodies_(out.destination()),
        library_([this](std::span<const Primitive> primitives) { add_mesh(primitives); }) {
    out_.write(report_page().substr(0, report_page().find(kDataMark)));
    out_.write(R"({"results":)");
    settings_.options = settings.options_to_resolve();
    results_ = json_writer(out, settings_);
  }

  void begin_model(const std::string& file, const Model& model) override {
    model_ = &model;
    palette_.emplace(model);
    view_ = settings_.view_of(model);
    results_->begin_model(file, model);
  }

  void add(const Record& record) override {
    results_->add(record);
    if (supertypes_.try_emplace(record.ifc_class).second) relate_class(record.ifc_class);
    const NetBody& body = record.body;
    const auto paint = [&](const Part& part) { return palette_.value().finish_of(part.style, record); };
    const std::string net = place(body.net, body.placement, paint);
    const std::string gross = body.features.empty() ? net : place(body.gross, body.placement, paint);
    std::vector<std::string> cutters;
    for (const FeatureResult& feature : body.features) {
      const Colour colour = feature.kind == FeatureKind::Void ? kVoidColour : kProjectionColour;
      cutters.push_back(
          place(feature.parts, body.placement, [&](const Part& /*part*/) { return Finish{colour}; }));
    }
    bodies_.print(R"({}{{"net":{},"gross":{},"cutters":[{}]}})", bodies_.size() > 0 ? ",\n" : "", net, gross,
                  join(cutters, ","));
  }

  void end_model(std::span<const Finding> findings) override { results_->end_model(findings); }

  void skip_model(const std::string& file, const std::string& error) override {
    results_->skip_model(file, error);
  }

  void finish() override {
    results_->finish();
    out_.write(R"(,"meshes":[)");
    out_.append(meshes_);
    out_.write(R"(],"bodies":[)");
    out_.append(bodies_);
    out_.print(R"(],"supertypes":{}}})", json_text(describe_supertypes()));
    out_.write(report_page().substr(report_page().find(kDataMark) + kDataMark.size()));
  }

 private:
  void relate_class(const std::string& added) {
    for (auto& [other, above] : supertypes_) {
      if (other == added) continue;
      if (model_->is_a(other, added)) {
        above.insert(added);
      } else if (model_->is_a(added, other)) {
        supertypes_.at(added).insert(other);
      }
    }
  }

  /// The nearest comes first, which is the one that has most supertypes itself.
  plain::Object describe_supertypes() const {
    plain::Object object;
    for (const auto& [name, above] : supertypes_) {
      std::multimap<std::size_t, std::string, std::greater<>> by_depth;
      for (const std::string& other : above) by_depth.emplace(supertypes_.at(other).size(), other);
      object.add(name, plain::list_of(by_depth, [](const auto& entry) { return entry.second; }));
    }
    return object;
  }

  /// The mesh's number, its position and its rotation as a quaternion, in one array; or null.
  std::string place(std::span<const Part> parts, const Transform& placement,
                    const MeshLibrary::Paint& paint) {
    const std::optional<Instance> instance = library_.place(parts, view_ * placement, paint);
    if (!instance) return "null";
    const Vec3 position = instance->frame.translation();
    const Eigen::Quaterniond rotation = instance->rotation(Eigen::Matrix3d::Identity());
    return fmt::format("[{},{:.12g},{:.8g}]", instance->mesh, fmt::join(position, ","),
                       fmt::join(rotation.coeffs(), ","));
  }

  void add_mesh(std::span<const Primitive> primitives) {
    meshes_.write(meshes_.size() > 0 ? ",\n[" : "[");
    for (const Primitive& primitive : primitives) {
      const Mesh& mesh = primitive.mesh;
      meshes_.print(R"({}{{"colour":[{:.3g}],"vertices":"{}","triangles":"{}","edges":"{}"}})",
                    &primitive == primitives.data() ? "" : ",", fmt::join(primitive.finish.colour, ","),
                    base64(bytes_of(to_floats(mesh.vertices))), base64(bytes_of(mesh.triangles)),
                    base64(bytes_of(true_edges(mesh))));
    }
    meshes_.write("]");
  }

  Output& out_;
  Settings settings_;
  const Model* model_ = nullptr;
  /// For each class so far, those of the others that are its supertypes.
  std::map<std::string, std::set<std::string>> supertypes_;
  std::optional<Palette> palette_;
  Transform view_ = Transform::Identity();
  std::unique_ptr<Writer> results_;
  Output meshes_;
  Output bodies_;
  MeshLibrary library_;
};

}  // namespace

std::unique_ptr<Writer> report_writer(Output& out, const Settings& settings) {
  if (report_page().empty()) {
    throw std::runtime_error("cannot write " + out.destination() +
                             ": this build has no three.js; install Debian's libjs-three and build again");
  }
  return std::make_unique<ReportWriter>(out, settings);
}

}  // namespace netbody::output
