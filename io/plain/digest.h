#pragma once

#define XXH_INLINE_ALL
#include <netbody/mesh.h>
#include <xxhash.h>

namespace netbody::plain {

/// 64 bits on every platform, so that two meshes do not meet by chance as they would in a 32-bit std::hash.
template <class T>
std::uint64_t digest(const std::vector<T>& values, std::uint64_t seed = 0) {
  return XXH64(values.data(), values.size() * sizeof(T), seed);
}

inline std::uint64_t digest(const Mesh& mesh) {
  const std::uint64_t shape = digest(mesh.surfaces, digest(mesh.triangles, digest(mesh.vertices)));
  return mesh.normals.empty() ? shape : digest(mesh.normals, shape);
}

}  // namespace netbody::plain
