// The value types that all of netbody shares. Lengths are metres and angles radians, everywhere.
#pragma once

#include <Eigen/Geometry>
#include <cstdint>

// On Windows the C++ libraries are static, and netbody.dll offers the C interface.
#ifdef _WIN32
#define NETBODY_API
#else
#define NETBODY_API __attribute__((visibility("default")))
#endif

namespace netbody {

/// The caller's name for a thing. The kernel only compares ids and prints them in notes, as #id.
using Id = std::uint64_t;

using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;
using Box = Eigen::AlignedBox3d;

/// An affine map. Unaligned, so that its layout does not depend on the caller's instruction set.
using Transform = Eigen::Transform<double, 3, Eigen::AffineCompact, Eigen::DontAlign>;

}  // namespace netbody
