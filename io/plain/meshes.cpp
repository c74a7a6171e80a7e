#include "io/plain/meshes.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/plain/colours.h"
#include "io/plain/solids.h"

namespace netbody::plain {
namespace {

void require(bool holds, const char* message) {
  if (!holds) throw std::invalid_argument(message);
}

/// For each corner. The indices must be sound.
std::vector<Vec3> normals_of(const Operand& operand, const std::vector<Vec3>& points) {
  require(operand.normals.empty() || operand.normals.size() == operand.vertices.size(),
          "normals must be three numbers for each vertex");
  require(operand.surfaces.empty() || operand.surfaces.size() == operand.indices.size() / 3,
          "surfaces must be one label for each triangle");
  std::vector<Vec3> normals;
  if (!operand.normals.empty()) {
    for (const std::size_t index : operand.indices) normals.emplace_back(&operand.normals[3 * index]);
  } else if (!operand.surfaces.empty()) {
    Mesh mesh{points, {}, {operand.surfaces.begin(), operand.surfaces.end()}};
    for (std::size_t i = 0; i < operand.indices.size(); i += 3)
      mesh.triangles.push_back({operand.indices[i], operand.indices[i + 1], operand.indices[i + 2]});
    const ShadedMesh shaded = shade(mesh);
    for (const Triangle& triangle : shaded.triangles) {
      for (const std::uint32_t corner : triangle) normals.push_back(shaded.normals[corner]);
    }
  }
  return normals;
}

ShapePtr shape_of(const Operand& operand, Id id) {
  const std::size_t count = operand.vertices.size() / 3;
  require(operand.vertices.size() % 3 == 0 &&
              std::ranges::all_of(operand.vertices, [](double x) { return std::isfinite(x); }),
          "vertices must be finite numbers, three for each");
  require(operand.indices.size() % 3 == 0 &&
              std::ranges::all_of(operand.indices, [&](std::uint32_t i) { return i < count; }),
          "triangles must hold indices of the vertices, three for each");
  Faceted faceted;
  for (std::size_t i = 0; i < count; ++i) faceted.points.emplace_back(&operand.vertices[3 * i]);
  faceted.corners.assign(operand.indices.begin(), operand.indices.end());
  for (std::uint32_t face = 1; face <= operand.indices.size() / 3; ++face) {
    faceted.loop_ends.push_back(3 * face);
    faceted.face_ends.push_back(face);
  }
  faceted.normals = normals_of(operand, faceted.points);
  return share({.geometry = std::move(faceted), .id = id});
}

Transform transform_of(const Operand& operand) {
  Transform transform = affine_from(operand.placement);
  require(transform.linear().determinant() != 0, "a placement must be invertible");
  return transform;
}

}  // namespace

Object describe(GpuMesh mesh) {
  return Object()
      .add("positions", array_of<float>(std::move(mesh.positions), 3))
      .add("normals", array_of<float>(std::move(mesh.normals), 3))
      .add("indices", array_of<std::uint32_t>(std::move(mesh.triangles)))
      .add("edges", array_of<float>(std::move(mesh.edges), 3));
}

Object describe_part(const Part& part, const Vec3& centre, const Record& record, const Model* model) {
  const Eigen::Matrix4d matrix = world_matrix(part, centre, record);
  const std::optional<Colour> stated = model != nullptr ? model->colour(part.style) : std::nullopt;
  const Colour colour = stated.value_or(colour_of_class(record.ifc_class));
  return Object()
      .add("matrix", array_of<double>(std::vector(matrix.data(), matrix.data() + matrix.size()), 4))
      .add("colour", array_of<float>(std::vector(colour.begin(), colour.end())))
      .add("styled", stated.has_value())
      .add("item", part.item);
}

void relate_to_host(std::span<Operand> operands, const Eigen::Matrix4d& frame) {
  Transform host = transform_of(operands[0]), given = affine_from(frame);
  // The origins are subtracted first, so that map coordinates cost no digits.
  given.translation() -= host.translation();
  host.translation().setZero();
  for (Operand& feature : operands.subspan(1))
    feature.placement = matrix_of(host.inverse() * given * transform_of(feature));
}

Record cut(std::span<const Operand> operands, const ModelOptions& options) {
  require(!operands.empty(), "a cut needs a host");
  Element element{.placement = Placement({}, transform_of(operands[0])), .items = {shape_of(operands[0], 0)}};
  for (Id id = 1; id < operands.size(); ++id) {
    const Operand& operand = operands[id];
    element.features.push_back({.id = id,
                                .kind = operand.kind,
                                .placement = Placement(element.placement, transform_of(operand)),
                                .items = {shape_of(operand, id)}});
  }
  Options geometry = options.geometry;
  geometry.tolerance = options.tolerance.value_or(geometry.tolerance);
  Record record{.body = resolve(element, geometry),
                .features = std::vector<FeatureInfo>(element.features.size())};
  record.origin = record.body.placement.translation();
  return record;
}

}  // namespace netbody::plain
