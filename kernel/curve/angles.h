// From an angle to its direction and back, for the loops that do so at each point of a curve or a surface.
//
// The C library spends most of its time on the last bit, and on branches that cannot be predicted. These are
// right to a few units in the last place, and give the same bits on every processor. Only an angle of over a
// million, or a direction that is zero or not finite, is left to the library.
#pragma once

#include <netbody/geometry.h>

namespace netbody {

/// The cosine and the sine.
Vec2 turn_by(double angle);

/// std::atan2(y, x).
double angle_of(double x, double y);

}  // namespace netbody
