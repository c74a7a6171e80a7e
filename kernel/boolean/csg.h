#pragma once

#include <netbody/shape.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "kernel/mesh/components.h"

namespace netbody::boolean {

using MeshPtr = std::shared_ptr<const HalfEdgeMesh>;

/// A tree of booleans over closed meshes, all in one frame.
struct Csg {
  MeshPtr mesh;  ///< Set on a leaf.
  Operator op = Operator::Difference;
  std::vector<Csg> operands;                 ///< The first, combined with each of the others in turn.
  Box box;                                   ///< Holds the result.
  std::optional<mesh::Extent> known_extent;  ///< Of a leaf whose maker knew it.

  static Csg leaf(HalfEdgeMesh mesh, const std::optional<mesh::Extent>& extent = std::nullopt);

  /// That of base().
  mesh::Extent base_extent() const;

  /// The mesh of the first leaf, from which all else is cut.
  const MeshPtr& base() const { return mesh ? mesh : operands[0].base(); }

  bool is_curved() const {
    return mesh ? !mesh->curved.empty() : std::ranges::any_of(operands, &Csg::is_curved);
  }

  /// Appends the meshes of its leaves, depth first.
  void list_leaves(std::vector<MeshPtr>& meshes) const;
  /// Takes other meshes for them, from `next` on, and moves that past them.
  void replace_leaves(const MeshPtr*& next);

  /// One operand stands for itself. There must be at least one.
  static Csg combine(Operator op, std::vector<Csg> operands);
};

}  // namespace netbody::boolean
