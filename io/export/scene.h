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

/// How a part is drawn.
struct Finish {
  Colour colour;
  std::string name;  ///< Of the file's style, or else of the class that the colour suits.

  auto operator<=>(const Finish&) const = default;
};

/// The triangles of a body that have one finish, around the body's centre.
struct Primitive {
  Mesh mesh;
  Finish finish;
};

/// A mesh in its place.
struct Instance {
  std::size_t mesh;  ///< Meshes are numbered from 0 as they first appear.
  Transform frame;   ///< Maps the mesh to the world. Only the scale of a map keeps it from being rigid.

  Vec3 scale() const { return frame.linear().colwise().norm(); }
  /// After `then`, which is a rotation.
  Eigen::Quaterniond rotation(const Eigen::Matrix3d& then) const {
    return Eigen::Quaterniond(then * frame.linear().colwise().normalized()).normalized();
  }
};

/// False for a placement so far away that no viewer could hold its coordinates. Its body is left out.
inline bool is_within_reach(const Transform& placement) {
  return placement.matrix().cast<float>().allFinite();
}

/// The finishes of a model's parts: the file's colours, or else one that suits the element's class.
class Palette {
 public:
  /// `model` must outlive it.
  explicit Palette(const Model& model) : model_(&model) {}

  Finish finish_of(Id style, const Record& record);

 private:
  const Model* model_;
  std::unordered_map<Id, std::optional<Finish>> known_;
};

/// Gives identical bodies one mesh. It compares digests of their contents, so it holds no geometry, and the
/// numbering does not depend on which meshes the kernel happened to share.
class MeshLibrary {
 public:
  using Define = std::function<void(std::span<const Primitive>)>;
  using Paint = std::function<Finish(const Part&)>;

  /// `define` is called once for each new mesh.
  explicit MeshLibrary(Define define) : define_(std::move(define)) {}

  /// Nothing if the parts have no triangles or are out of reach.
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
