// One item of a net body, as the search for junctions holds it.
#pragma once

#include <netbody/junctions.h>

#include "kernel/boolean/csg.h"
#include "kernel/core/work.h"

namespace netbody::junctions {

/// The points whose product with the unit vector `normal` is at most `offset`.
struct Bound {
  Vec3 normal;
  double offset = 0;
};

/// Lumps are numbered by priority: of two that overlap, the earlier keeps what they share unless it gives
/// way.
struct Lump {
  std::uint32_t occupant = 0;
  std::uint32_t part = 0;  ///< In NetBody::net.
  bool trusted = true;     ///< If not, `mesh` only shows where the element is, and need not be closed.
  /// In the lump's own frame. Each cut replaces it, so in the end it is the lump's share of the own body. Its
  /// only curved faces are cylinders, cones, spheres and tori.
  boolean::MeshPtr mesh;
  Transform to_element = Transform::Identity();  ///< Both keep lengths.
  Transform to_world = Transform::Identity();
  Box box;                    ///< Around the uncut mesh, in its frame. So are the bounds.
  std::vector<Bound> bounds;  ///< Along its largest faces that the box does not follow.
  double thickness = 0;       ///< The mean one of the uncut mesh.
  double tolerance = 0;       ///< Less than the model's for a thin lump.
  double sag = 0;             ///< Metres by which its facets stray from their true surfaces, at most.
  bool cut = false;           ///< Whether it has lost anything.
  double moved = 0;           ///< Metres by which cutting it has moved a face, at most.
  bool thin = false;          ///< Whether a cut has left something thinner than the tolerance.
  std::optional<Note> fault;  ///< Why its share of the own body is unknown.
};

/// Those of a net body, in the order of its parts. A sheet beside a solid gives none. An element that has no
/// mesh at all gives its origin. Throws GeometryError.
std::vector<Lump> lumps_of(const NetBody& body, bool trusted, double tolerance);

/// From the frame of `from` into that of `to`.
Transform map_between(const Lump& from, const Lump& to);

enum class Meeting { Apart, MayTouch, MayOverlap };

/// A quick test that spares most pairs a boolean. Lumps that reach into each other by no more than the
/// tolerance do not overlap.
Meeting meeting_of(const Lump& a, const Lump& b);

}  // namespace netbody::junctions
