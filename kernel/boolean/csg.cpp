#include "kernel/boolean/csg.h"

#include "kernel/core/tolerance.h"

namespace netbody::boolean {
namespace {

/// Whether they differ by no more than the rounding of the vertices can explain.
[[maybe_unused]] bool is_extent_of(const mesh::Extent& known, const Mesh& mesh, const Box& box) {
  const mesh::Extent measured = mesh::extent(mesh);
  const double size = box.diagonal().norm(), shift = kRounding * (size + box.center().norm());
  return std::abs(known.volume - measured.volume) <= shift * measured.area &&
         std::abs(known.area - measured.area) <= shift * size * static_cast<double>(mesh.triangles.size());
}

}  // namespace

Csg Csg::leaf(HalfEdgeMesh mesh, const std::optional<mesh::Extent>& extent) {
  const Box box = netbody::bounds_of(mesh.vertices);
  NETBODY_AUDIT(!extent || is_extent_of(*extent, mesh, box));
  return {.mesh = std::make_shared<const HalfEdgeMesh>(std::move(mesh)), .box = box, .known_extent = extent};
}

mesh::Extent Csg::base_extent() const {
  if (!mesh) return operands[0].base_extent();
  return known_extent ? *known_extent : mesh::extent(*mesh);
}

void Csg::list_leaves(std::vector<MeshPtr>& meshes) const {
  if (mesh) meshes.push_back(mesh);
  for (const Csg& operand : operands) operand.list_leaves(meshes);
}

void Csg::replace_leaves(const MeshPtr*& next) {
  if (mesh) {
    mesh = *next++;
    known_extent.reset();
    box = netbody::bounds_of(mesh->vertices);
    return;
  }
  for (Csg& operand : operands) operand.replace_leaves(next);
  *this = combine(op, std::move(operands));
}

Csg Csg::combine(Operator op, std::vector<Csg> operands) {
  if (operands.size() == 1) return std::move(operands[0]);
  Box box = operands[0].box;
  for (const Csg& operand : operands) {
    if (op == Operator::Union) box.extend(operand.box);
    if (op == Operator::Intersection) box.clamp(operand.box);
  }
  if (box.isEmpty()) box.setEmpty();
  return {.op = op, .operands = std::move(operands), .box = box};
}

}  // namespace netbody::boolean
