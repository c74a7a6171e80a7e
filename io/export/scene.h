// Bodies as viewers want them: coloured, shared, and with coordinates that fit single precision.
#pragma once

#include <netbody/model.h>

#include <bit>
#include <functional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/plain/meshes.h"

namespace netbody::output {

/// The triangles of a body that have one colour, around the body's centre.
struct Primitive {
  Mesh mesh;
  Colour colour;
};

/// A mesh in its place.
struct Instance {
  std::size_t mesh;  ///< Meshes are numbered from 0 as they first appear.
  Transform frame;   ///< Rigid; maps the mesh to the world.
};

/// False for a placement so far away that no viewer could hold its coordinates. Its body is left out.
inline bool is_within_reach(const Transform& placement) {
  return placement.matrix().cast<float>().allFinite();
}

/// The colour of a part: the file's, or else one that suits the element's class.
Colour colour_of(const Part& part, const Record& record, const Model& model);

/// Gives identical bodies one mesh. It compares digests of their contents, so it holds no geometry, and the
/// numbering does not depend on which meshes the kernel happened to share.
class MeshLibrary {
 public:
  using Define = std::function<void(std::span<const Primitive>)>;
  using Paint = std::function<Colour(const Part&)>;

  /// `define` is called once for each new mesh.
  explicit MeshLibrary(Define define) : define_(std::move(define)) {}

  /// Nothing if the parts have no triangles or are out of reach. `placement` must be rigid.
  std::optional<Instance> place(std::span<const Part> parts, const Transform& placement, const Paint& paint);

 private:
  struct Entry {
    std::size_t mesh;
    Vec3 centre;
  };

  Define define_;
  std::unordered_map<std::uint64_t, Entry> entries_;
};

using plain::to_floats;

template <class T>
std::string_view bytes_of(const std::vector<T>& values) {
  static_assert(std::endian::native == std::endian::little, "glTF and typed arrays are little-endian");
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

}  // namespace netbody::output
