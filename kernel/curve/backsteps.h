#pragma once

#include <netbody/curve.h>

#include <optional>

namespace netbody {

/// Where the bends of a bar overlap, exporters join them by a short straight leg that runs backward. This
/// takes out each such leg of up to `longest`, and shortens both its neighbours by half of it. Nothing if
/// there is none. Throws GeometryError for a number that is out of range.
std::optional<Curve> without_backsteps(const Curve& curve, double longest, double tolerance);

}  // namespace netbody
