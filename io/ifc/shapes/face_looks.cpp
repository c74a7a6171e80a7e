#include "io/ifc/shapes/face_looks.h"

#include <algorithm>
#include <numeric>

#include "kernel/core/tolerance.h"

namespace netbody::ifc {
namespace {

std::vector<Instance> shells_of(const Instance& item) {
  std::vector<Instance> shells;
  if (item[Attr::Outer]) shells.push_back(item[Attr::Outer].instance());
  for (const Attr list : {Attr::Voids, Attr::SbsmBoundary, Attr::FbsmFaces}) {
    if (!item[list]) continue;
    for (const Value shell : item[list].list()) shells.push_back(shell.instance());
  }
  return shells;
}

/// For each corner, which of `count` normals it has. The standard gives one for each point. Its first release
/// had indices of their own in the place of PnIndex, and some exporters give one for each corner.
std::vector<std::uint32_t> normal_indices(const Instance& set, std::size_t count, std::size_t corners) {
  const Value indirection = set[Attr::PnIndex];
  const bool indirect = indirection && !indirection.list().empty();
  const bool own_indices = indirect && (*indirection.list().begin()).kind() == step::Kind::List;
  std::vector<std::array<std::uint32_t, 3>> triples;
  (own_indices ? indirection : set[Attr::CoordIndex]).index_triples(UINT32_MAX, triples);
  std::vector<std::uint32_t> indices, point_of;
  for (const auto& triple : triples) indices.insert(indices.end(), triple.begin(), triple.end());
  if (indirect && !own_indices) indirection.indices(UINT32_MAX, point_of);
  if (!point_of.empty() && point_of.size() != count) {
    for (std::uint32_t& index : indices) index = index < point_of.size() ? point_of[index] : UINT32_MAX;
  }
  if (!own_indices && count == corners && !indices.empty() && std::ranges::max(indices) + 1 < count)
    std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

bool is_flat_shaded(const Faceted& faceted, std::span<const Vec3> normals) {
  for (std::size_t first = 0; first < normals.size(); first += 3) {
    const auto at = [&](std::size_t k) -> const Vec3& { return faceted.points[faceted.corners[first + k]]; };
    const Vec3 flat = (at(1) - at(0)).cross(at(2) - at(0));
    const auto strays = [&](const Vec3& normal) {
      return flat.cross(normal).squaredNorm() >
             kCoaxialSine * kCoaxialSine * flat.squaredNorm() * normal.squaredNorm();
    };
    if (std::ranges::any_of(normals.subspan(first, 3), strays)) return false;
  }
  return true;
}

}  // namespace

std::vector<Id> styles_of_faces(const Instance& item, const Faces& faces, const Appearance& appearance) {
  std::vector<Id> styles;
  if (!appearance.styles_faces()) return styles;
  // The faces were read shell by shell, in this order.
  for (const Instance& shell : shells_of(item)) {
    std::vector<Id> members;
    shell[Attr::CfsFaces].ids(members);
    styles.resize(styles.size() + members.size(), appearance.style_of_item(shell.id()));
  }
  styles.resize(faces.faces.size());
  for (std::size_t i = 0; i < styles.size(); ++i) {
    if (const Id own = appearance.style_of_item(faces.faces[i].id())) styles[i] = own;
  }
  if (std::ranges::all_of(styles, [](Id style) { return style == 0; })) styles.clear();
  return styles;
}

std::vector<Vec3> normals_of_corners(const Instance& set, const Faceted& faceted) {
  std::vector<Vec3> normals;
  try {
    if (!set[Attr::Normals]) return normals;
    std::vector<step::Point> given;
    set[Attr::Normals].points(given);
    for (const std::uint32_t index : normal_indices(set, given.size(), faceted.corners.size())) {
      if (index >= given.size()) return {};
      normals.emplace_back(given[index].data());
    }
  } catch (const step::Error&) {
    return {};
  }
  if (normals.size() != faceted.corners.size() || is_flat_shaded(faceted, normals)) normals.clear();
  return normals;
}

}  // namespace netbody::ifc
