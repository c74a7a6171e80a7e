// Beams, columns and their like: bodies that are a section carried along an axis.
#pragma once

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {

struct Bar {
  double length = 0;  ///< From end to end if it is straight; otherwise along the centroids of its sections.
  std::optional<double> section_area;  ///< Absent if the section changes.
  std::optional<double> side_area;     ///< Without the two ends.
};

/// Of the normals of the main faces and the edges between them, the one that the surface faces least.
Vec3 main_axis(const Mesh& mesh, WorkBudget& work);

/// Nothing unless the mesh is exactly a section moved square to itself along `axis`.
std::optional<Bar> prism_along(const Mesh& mesh, const Vec3& axis, WorkBudget& work);

/// The mesh as a bar along the axis that its shape shows, if it shows one.
std::optional<Bar> find_bar(const Mesh& mesh, WorkBudget& work);

}  // namespace netbody::takeoff
