// Wavefront OBJ in the model's own coordinates: metres, Z up.
#include <fmt/compile.h>

#include <algorithm>
#include <cmath>

#include "io/export/scene.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

/// Tenths of a micrometre are far below any tolerance, and spare the digits that are only rounding.
double rounded(double metres) { return std::nearbyint(metres * 1e7) / 1e7 + 0.0; }

/// One word, since readers differ on spaces; '#' would start a comment and '\' continue the line.
std::string object_name(const Record& record) {
  std::string name = record.global_id.empty() ? fmt::to_string(record.id) : record.global_id;
  if (!record.name.empty()) name += "_" + record.name;
  name = printable(name);
  std::ranges::replace_if(name, [](char c) { return c == ' ' || c == '#' || c == '\\'; }, '_');
  return name;
}

class ObjWriter final : public Writer {
 public:
  ObjWriter(Output& out, const Settings& settings) : out_(out), settings_(settings) {
    out_.print("# netbody {}: metres, Z up\n", version());
  }

  void begin_model(const std::string& /*file*/, const Model& model) override {
    view_ = settings_.view_of(model);
  }

  void add(const Record& record) override {
    out_.print("o {}\n", object_name(record));
    if (!is_within_reach(record.body.placement)) return;
    for (const Part& part : record.body.net)
      add_mesh(*part.mesh, view_ * record.body.placement * part.transform);
  }

 private:
  void add_mesh(const Mesh& mesh, const Transform& to_world) {
    for (const Vec3& vertex : mesh.vertices) {
      const Vec3 point = to_world * vertex;
      line(FMT_COMPILE("v {} {} {}\n"), rounded(point.x()), rounded(point.y()), rounded(point.z()));
    }
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
      // Smoothing groups give each surface its own normals while the vertices stay shared.
      if (i < mesh.surfaces.size() && (i == 0 || mesh.surfaces[i] != mesh.surfaces[i - 1])) {
        line(FMT_COMPILE("s {}\n"), std::uint64_t{mesh.surfaces[i]} + 1);
      }
      const auto [a, b, c] = mesh.triangles[i];
      line(FMT_COMPILE("f {} {} {}\n"), next_vertex_ + a, next_vertex_ + b, next_vertex_ + c);
    }
    next_vertex_ += mesh.vertices.size();
  }

  template <class Format, class... Numbers>
  void line(const Format& format, Numbers... numbers) {
    std::array<char, 32 * sizeof...(Numbers)> text;  // A number takes at most 24 characters.
    out_.write({text.data(), fmt::format_to(text.data(), format, numbers...)});
  }

  Output& out_;
  const Settings& settings_;
  Transform view_ = Transform::Identity();
  std::uint64_t next_vertex_ = 1;
};

}  // namespace

std::unique_ptr<Writer> obj_writer(Output& out, const Settings& settings) {
  return std::make_unique<ObjWriter>(out, settings);
}

}  // namespace netbody::output
