// Snapping makes what was meant to be flush exactly flush, before any boolean. Exact arithmetic alone
// keeps every skin that rounding leaves, however thin, and growing the cutters would bias the quantities.
//
// Notation
//   face    Connected triangles of one operand that lie in one plane: see flat_faces.h.
//   region  A box that holds the result. Beyond it faces need not agree; real cutters are slightly askew.
//   seed    A face that keeps its own plane. Faces are tried as seeds by role and then by area, so the
//           order of the cutters does not matter.
//   group   A seed, and the faces that take its plane.
//   crease  An edge at which two faces of an operand meet at an angle.
//
// Steps
//   1. Two faces of different operands are neighbours if they are nearly parallel and their boxes come
//      within the tolerance of each other.
//   2. Each seed hands its plane on from neighbour to neighbour, to each face that is within the
//      tolerance of that plane throughout the region. Faces are compared with the seed and not with each
//      other, so that small steps do not add up. A face that fits another facet of
//      the seed's operand better waits for that one.
//   3. A crease that rests on a face of another operand offers that face's plane to its two vertices.
//   4. Each vertex becomes the meeting of three of its planes, or stays a plain point where a fine mesh
//      has nothing to agree with: see exact_operand.h.
//
// In an intricate operand only the faces that are flush with something get planes, and only their vertices
// move. With nothing to be flush with, it stays exactly as it was given.
//
// Invariants of the result
//   The planes of the base do not move. The faces of a group are offered the very same PlaneId.
//   Every evaluator gets these same operands, so their
//   agreement says nothing about a fault here. Not every miss can be snapped: see backstop/thin_places.h.
#pragma once

#include <set>
#include <span>
#include <vector>

#include "kernel/boolean/exact/exact_mesh.h"

namespace netbody::boolean {

/// Of two faces that agree, the one whose role comes first keeps its plane; among equals, the larger.
enum class Role { Base, Host, Void };

struct SnapOperand {
  const HalfEdgeMesh* mesh = nullptr;  ///< Closed and facing outward.
  Role role = Role::Base;              ///< The base is the host's first leaf.
  int sign = 1;                        ///< -1 if the operand takes material from the result.
  bool adds = true;  ///< Whether it brings material, as in a union, and does not only trim that of others.
};

/// Two curved faces, each as its TrueSurface::shape and its label, the lesser first.
using CurvedPair = std::pair<std::array<std::uint32_t, 2>, std::array<std::uint32_t, 2>>;

/// Of the faces of two curved triangles.
CurvedPair curved_pair(const HalfEdgeMesh& a, std::uint32_t s, const HalfEdgeMesh& b, std::uint32_t t);

/// Makes exact meshes of the operands. `region` holds the result: beyond it, faces need not agree.
/// `tolerance` is in metres. The facets of a pair in `distinct` are never made flush. Throws GeometryError.
ExactOperands snap(std::span<const SnapOperand> operands, const Box& region, double tolerance,
                   ExactStore& store, const std::set<CurvedPair>& distinct = {});

/// The same operands with nothing moved: all their points are plain, and all their triangles loose.
ExactOperands as_given(std::span<const SnapOperand> operands, ExactStore& store);

}  // namespace netbody::boolean
