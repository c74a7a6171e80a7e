// Sections as the bindings have them.
#pragma once

#include <netbody/model.h>

#include "io/plain/value.h"

namespace netbody::plain {

/// From the x, y and z of a point and then of a normal. Throws std::invalid_argument unless there are six.
CuttingPlane plane_from(std::span<const double> numbers);

/// Of a Solid: `loops`, `vertices`, `triangles` and `area`. All are empty or 0 if the plane misses it.
Object describe_section(const Solid& solid, const CuttingPlane& plane);

/// Keeps the net bodies of a model's selected elements, so that each section costs only the cut itself.
class Slicer {
 public:
  /// Throws std::runtime_error, also if `progress` returns false.
  Slicer(const Model& model, ModelOptions options, const std::function<bool(const Progress&)>& progress);

  /// For each element that the plane cuts: `id`, `caps`, `layers` and `lines`. Throws std::runtime_error.
  List section(const CuttingPlane& plane) const;

 private:
  struct Kept {
    Id id;
    Colour usual_colour;
    NetBody body;
    std::optional<Layering> layering;
    Box box;  ///< In the world.
  };

  Object describe_cap(SectionCap cap, const Kept& element) const;

  double tolerance_;
  std::vector<Kept> elements_;
  std::map<Id, std::optional<Colour>> colours_;  ///< By style.
};

}  // namespace netbody::plain
