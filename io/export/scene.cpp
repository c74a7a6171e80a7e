#include "io/export/scene.h"

#include <algorithm>
#include <map>

#include "io/plain/colours.h"
#include "io/plain/digest.h"

namespace netbody::output {
namespace {

/// Far above the rounding of a product of rotations, and far below what single precision shows.
constexpr double kRigidPrecision = 1e-10;

bool is_rigid(const Transform& transform) { return transform.linear().isUnitary(kRigidPrecision); }

/// Takes the first part's transform out of all parts, if it is rigid, and returns it. Exporters that place
/// a type's shape through its mapping then share meshes as well as those that use the element's placement.
Transform factor_out_frame(std::vector<Part>& parts) {
  Transform frame = parts.front().transform;
  if (!is_rigid(frame)) return Transform::Identity();
  const Transform inverse = frame.inverse(Eigen::Isometry);
  for (Part& part : parts) {
    const bool same = part.transform.matrix() == frame.matrix();
    part.transform = same ? Transform::Identity() : Transform(inverse * part.transform);
  }
  return frame;
}

std::uint64_t digest_of(std::span<const Part> parts, std::span<const Finish> finishes) {
  std::vector<std::uint64_t> digests;
  for (const auto& [colour, name] : finishes)
    digests.push_back(XXH64(name.data(), name.size(), XXH64(colour.data(), sizeof colour, 0)));
  for (const Part& part : parts) {
    digests.push_back(plain::digest(*part.mesh));
    for (const double entry : part.transform.matrix().reshaped()) {
      digests.push_back(std::bit_cast<std::uint64_t>(entry));
    }
  }
  return plain::digest(digests);
}

std::vector<Primitive> merge_by_finish(std::span<const Part> parts, std::span<const Finish> finishes) {
  std::map<Finish, std::vector<Part>> groups;
  for (std::size_t i = 0; i < parts.size(); ++i) groups[finishes[i]].push_back(parts[i]);
  std::vector<Primitive> primitives;
  primitives.reserve(groups.size());
  for (const auto& [finish, group] : groups) primitives.push_back({merge(group), finish});
  return primitives;
}

/// Moves the centre of the primitives' box to the origin, and returns where it was.
Vec3 recentre(std::vector<Primitive>& primitives) {
  Box box;
  for (const Primitive& primitive : primitives) {
    for (const Vec3& vertex : primitive.mesh.vertices) box.extend(vertex);
  }
  Vec3 centre = box.center();
  for (Primitive& primitive : primitives) {
    for (Vec3& vertex : primitive.mesh.vertices) vertex -= centre;
  }
  return centre;
}

}  // namespace

Finish Palette::finish_of(Id style, const Record& record) {
  const auto [entry, is_new] = known_.try_emplace(style);
  if (const std::optional<Colour> colour = is_new ? model_->colour(style) : std::nullopt)
    entry->second = {*colour, model_->style_name(style)};
  return entry->second ? *entry->second : Finish{plain::colour_of_class(record.ifc_class), record.ifc_class};
}

std::optional<Instance> MeshLibrary::place(std::span<const Part> parts, const Transform& placement,
                                           const Paint& paint) {
  std::vector<Part> visible;
  std::vector<Finish> finishes;
  for (const Part& part : drawn_parts(parts)) {
    if (part.mesh->triangles.empty()) continue;
    visible.push_back(part);
    finishes.push_back(paint(part));
  }
  if (visible.empty() || !is_within_reach(placement)) return std::nullopt;

  const Transform frame = placement * factor_out_frame(visible);
  const auto [found, is_new] =
      entries_.try_emplace(digest_of(visible, finishes), entries_.size(), Vec3::Zero());
  Entry& entry = found->second;
  if (is_new) {
    std::vector<Primitive> primitives = merge_by_finish(visible, finishes);
    entry.centre = recentre(primitives);
    define_(primitives);
  }
  return Instance{entry.mesh, frame * Eigen::Translation3d(entry.centre)};
}

}  // namespace netbody::output
