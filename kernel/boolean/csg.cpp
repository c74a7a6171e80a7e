#include "kernel/boolean/csg.h"

namespace netbody::boolean {

Csg Csg::leaf(HalfEdgeMesh mesh, const std::optional<mesh::Extent>& extent) {
  const Box box = netbody::bounds_of(mesh.vertices);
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
