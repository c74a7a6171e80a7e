// Places that are given by their distance along a curve: linear placements, and the positions of
// cross-sections.
#pragma once

#include <netbody/alignment.h>

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// How an IfcPointByDistanceExpression or an IfcDistanceExpression measures along its curve.
Measure measure_of(const Instance& point);

/// Either of those, as a position on `curve`.
LinearPosition read_distance(Reader& reader, const Instance& point, const Instance& curve,
                             const PreparedCurve& prepared);

/// Turns `position` by the axes of an IfcAxis2PlacementLinear. `stated` is its CartesianPosition, if it has
/// one.
void read_axes(Reader& reader, const Instance& placement, const Instance& curve, const Alignment& alignment,
               const std::optional<Instance>& stated, LinearPosition& position);

/// The attributes of an IfcLinearPlacement. Each edition from IFC4X1 on has other ones, so they are told by
/// their classes.
struct LinearPlacement {
  explicit LinearPlacement(const Instance& placement);

  /// Each throws step::Error if the curve cannot serve.
  Instance basis() const;
  Transform frame_on_curve(Reader& reader) const;

  Instance source;
  std::optional<Instance> parent;
  std::optional<Instance> cartesian_position;

 private:
  Instance station() const;

  std::optional<Instance> curve_, distance_, axes_, orientation_;
  std::string damage_;
};

}  // namespace netbody::ifc
