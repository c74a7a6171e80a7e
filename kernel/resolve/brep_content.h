// What a B-rep is, apart from where it stands.
//
// Exporters write the same handle or hinge anew for each door, with other coordinates and other rounding.
// Measured from its first vertex and rounded, it has the same numbers each time. One with curved faces costs
// so much to mesh that it is also turned by quarters into a standard position. It is always that rounded form
// which is meshed, so no result depends on which copy came first, or on what a cache still holds.
#pragma once

#include <netbody/brep.h>

#include <optional>

namespace netbody::resolution {

/// All numbers of the rounded form, but for the ids of its faces. Two contents are compared in full.
struct BrepContent {
  std::uint64_t hash = 0;  ///< It comes first, so that a comparison of two that differ mostly ends there.
  std::vector<double> numbers;
  std::vector<std::uint32_t> indices;  ///< Only a Faceted has them, and it always does.

  bool operator==(const BrepContent&) const = default;
  std::strong_ordering operator<=>(const BrepContent& other) const;
};

/// The frame in which a B-rep is measured. Its axes lie along those of the B-rep's own, so that changing
/// between the two rounds nothing but the shift.
struct BrepFrame {
  Vec3 origin;
  std::array<int, 3> axes{0, 1, 2};  ///< For each of its axes, the one along which that lies,
  Vec3 senses = Vec3::Ones();        ///< and 1 or -1 for which way.

  Vec3 turned(const Vec3& vector) const {
    return {senses[0] * vector[axes[0]], senses[1] * vector[axes[1]], senses[2] * vector[axes[2]]};
  }
  /// From it to the B-rep's own.
  Transform placement() const;
};

/// The B-rep must have a vertex. `tolerance` is in metres.
BrepFrame standard_frame(const AdvancedBrep& brep, double tolerance);

/// Nothing if it has a number that is not finite.
std::optional<BrepContent> content_of(const AdvancedBrep& brep, const BrepFrame& frame, double tolerance);

/// The form that content_of() stands for, in that frame.
AdvancedBrep rounded_form(AdvancedBrep brep, const BrepFrame& frame, double tolerance);

/// The B-rep must have a point. Nothing if another is too far from that, or is not finite. Styles and
/// normals are left out, since they change no triangle.
std::optional<BrepContent> content_of(const Faceted& brep, double tolerance);

/// The form that content_of() stands for, with the first point at the origin.
Faceted rounded_form(const Faceted& brep, double tolerance);

}  // namespace netbody::resolution
