#include "io/plain/solids.h"

#include <stdexcept>

namespace netbody::plain {

Result<Solid> solid_from(const Operand& operand, Id id, const SolidOptions& options) {
  const std::span<const double> vertices = operand.vertices;
  const std::span<const std::uint32_t> indices = operand.indices;
  if (vertices.size() % 3 != 0 || indices.size() % 3 != 0)
    throw std::invalid_argument("a mesh needs three numbers for each vertex and for each triangle");
  Mesh mesh;
  mesh.vertices.reserve(vertices.size() / 3);
  mesh.triangles.reserve(indices.size() / 3);
  for (std::size_t i = 0; i < vertices.size(); i += 3) mesh.vertices.emplace_back(&vertices[i]);
  for (std::size_t i = 0; i < indices.size(); i += 3)
    mesh.triangles.push_back({indices[i], indices[i + 1], indices[i + 2]});
  const Transform placement = affine_from(operand.placement);
  Result<Solid> solid = Solid::from_mesh(mesh, id, options);
  return !solid || operand.placement.isIdentity(0) ? solid : solid->transformed(placement, options);
}

Transform affine_from(const Eigen::Matrix4d& matrix) {
  if (!matrix.allFinite() || matrix.row(3) != Eigen::RowVector4d::UnitW())
    throw std::invalid_argument("a placement must be a finite 4 by 4 matrix whose last row is 0, 0, 0, 1");
  Transform transform;
  transform.matrix() = matrix.topRows<3>();
  return transform;
}

Object describe_mesh(Mesh mesh) {
  return Object()
      .add("vertices", array_of<double>(std::move(mesh.vertices)))
      .add("triangles", array_of<std::uint32_t>(std::move(mesh.triangles)));
}

Object describe_mesh(TracedMesh traced) {
  std::vector<Id> solids;
  std::vector<std::uint32_t> sources;
  for (const auto& [solid, triangle] : traced.origins) solids.push_back(solid), sources.push_back(triangle);
  return describe_mesh(std::move(traced.mesh))
      .add("solids", array_of<Id>(std::move(solids)))
      .add("sources", array_of<std::uint32_t>(std::move(sources)));
}

}  // namespace netbody::plain
