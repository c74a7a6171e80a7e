#pragma once

#include "kernel/boolean/exact/exact_mesh.h"
#include "kernel/boolean/snap/flat_faces.h"

namespace netbody::boolean {

/// Where the classes of FlatFace::rank start. A vertex keeps first to the planes that operands share, since
/// leaving one leaves a skin; then to the faces that it rests on; and last to its operand's own planes.
inline constexpr std::uint32_t kShared = 0;
inline constexpr std::uint32_t kContact = 1U << 30U;
inline constexpr std::uint32_t kPrivate = 2U << 30U;

/// More than three planes seldom meet in one point. Where all the faces at a vertex are free, nothing is
/// gained by putting it on three of them, and it may stay where it is. A face with only such corners is
/// loose.
void find_loose_faces(FlatFaces& flat);

/// For a mesh whose faces are loose or have been given planes: a corner of a loose face becomes a plain
/// point. Any other becomes the meeting of three of its faces' planes, and may miss the rest.
ExactMesh exact_operand(const FlatFaces& flat, double flatness, ExactStore& store);

}  // namespace netbody::boolean
