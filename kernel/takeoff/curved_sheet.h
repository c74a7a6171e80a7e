// Hipped roofs, vaults and profiled sheets: thin bodies that are neither flat nor bent about one axis.
#pragma once

#include "kernel/takeoff/projection.h"

namespace netbody::takeoff {

struct CurvedSheet {
  double area = 0;                  ///< Of the surface midway between its two faces.
  std::optional<double> thickness;  ///< Absent if it has several.
};

/// The mesh as two faces that lie opposite each other and hold all its volume between them, if it is that.
std::optional<CurvedSheet> curved_sheet(const Mesh& mesh, WorkBudget& work);

}  // namespace netbody::takeoff
