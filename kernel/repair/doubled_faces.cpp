// A patch here is a connected set of triangles that ends at crowded edges and at folds. Two flat patches with
// the same outline are copies, however each was cut into triangles.
#include <unordered_map>

#include "kernel/core/sort.h"
#include "kernel/mesh/disjoint_sets.h"
#include "kernel/repair/rules.h"

namespace netbody::repair {
namespace {

using mesh::Components;

/// The rings, less those at which the surface folds flat onto itself. That parts the two sides of a sheet.
std::vector<std::uint32_t> parted_at_folds(const HalfEdgeMesh& mesh) {
  std::vector<std::uint32_t> twins = mesh.twins;
  std::vector<Vec3> normals(mesh.triangles.size());
  std::ranges::transform(mesh.triangles, normals.begin(),
                         [&](const Triangle& t) { return mesh::area_normal(mesh, t).normalized(); });
  for (std::uint32_t h = 0; h < twins.size(); ++h) {
    // At a fold, the normals are the same once both triangles run along the edge in one direction.
    const std::uint32_t twin = mesh.twins[h];
    const int turn = 2 * int{mesh::source_of(mesh, h) == mesh::source_of(mesh, twin)} - 1;
    if (turn * normals[h / 3].dot(normals[twin / 3]) > 1 - kRounding && mesh.twins[twin] == h) twins[h] = h;
  }
  return twins;
}

/// For each patch, the first one that covers the same flat area: itself, unless it is a copy.
std::vector<std::uint32_t> originals_of(const HalfEdgeMesh& mesh, std::span<const std::uint32_t> parted,
                                        const Components& patches, double tolerance) {
  const std::size_t count = patches.first.size();
  std::vector<std::uint64_t> outlines(count);  // A hash of the edges at which each ends.
  std::vector<bool> eligible(count, true);
  const auto ends_patches = [&](std::uint32_t h) { return !mesh::joins_two(parted, h); };
  mesh::for_each_edge(mesh.twins, ends_patches, [&](std::span<const std::uint32_t> ring) {
    if (ring.size() == 1) eligible[patches.of_triangle[ring[0] / 3]] = false;
    for (const std::uint32_t h : ring) outlines[patches.of_triangle[h / 3]] ^= scrambled(ring[0] + 1);
  });
  // Only a patch that shares its outline has to be measured.
  std::vector<std::uint64_t> sorted = outlines;
  sort_by_number(sorted);
  for (std::uint32_t patch = 0; patch < count; ++patch) {
    if (outlines[patch] == 0 || std::ranges::equal_range(sorted, outlines[patch]).size() == 1)
      eligible[patch] = false;
  }
  std::vector<Vec3> normals(count, Vec3::Zero());
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
    if (!eligible[patches.of_triangle[t]]) continue;
    normals[patches.of_triangle[t]] +=
        mesh::area_normal(mesh, mesh.triangles[t]) * (patches.reversed[t] ? -1 : 1);
  }
  for (Vec3& normal : normals) normal.normalize();
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
    const std::uint32_t patch = patches.of_triangle[t];
    if (!eligible[patch]) continue;
    const Vec3& origin = mesh.vertices[mesh.triangles[patches.first[patch]][0]];
    for (const std::uint32_t vertex : mesh.triangles[t]) {
      if (std::abs(normals[patch].dot(mesh.vertices[vertex] - origin)) > tolerance) eligible[patch] = false;
    }
  }
  std::unordered_map<std::uint64_t, std::uint32_t> first_with;
  std::vector<std::uint32_t> originals(count);
  for (std::uint32_t patch = 0; patch < count; ++patch)
    originals[patch] = eligible[patch] ? first_with.try_emplace(outlines[patch], patch).first->second : patch;
  return originals;
}

enum class DoubleRole { Face, Wall, Sheet };

/// The original patches on one edge.
struct EdgeUses {
  std::uint32_t single = 0;     ///< How many have no copy,
  std::uint32_t doubled = 0;    ///< and how many have one.
  std::uint32_t patch = kNone;  ///< One of the latter.
};

/// What each patch that has a copy is to the rest of the mesh. Since one wall may be many faces, connected
/// ones are judged as a group, by the edges at which the group ends:
///   Face   if the rest has a border on one of its edges, and so needs it to close;
///   Wall   otherwise, if it ends on the rest;
///   Sheet  otherwise, if it ends in the open and the rest closes without it.
std::vector<DoubleRole> roles_of(const HalfEdgeMesh& mesh, const Components& patches,
                                 const std::vector<std::uint32_t>& originals,
                                 const std::vector<bool>& doubled) {
  std::vector<EdgeUses> edges;
  mesh::DisjointSets groups(originals.size());
  // An edge within one patch joins no groups, and leaves no border.
  const auto parts_patches = [&](std::uint32_t h) {
    return !mesh::joins_two(mesh.twins, h) ||
           patches.of_triangle[h / 3] != patches.of_triangle[mesh.twins[h] / 3];
  };
  mesh::for_each_edge(mesh.twins, parts_patches, [&](std::span<const std::uint32_t> ring) {
    EdgeUses& uses = edges.emplace_back();
    for (const std::uint32_t h : ring) {
      const std::uint32_t patch = patches.of_triangle[h / 3];
      if (originals[patch] != patch) continue;
      ++(doubled[patch] ? uses.doubled : uses.single);
      if (!doubled[patch]) continue;
      if (uses.patch != kNone) groups.union_set(uses.patch, patch);
      uses.patch = patch;
    }
  });
  bool has_rest = false;
  for (std::uint32_t patch = 0; patch < originals.size(); ++patch)
    has_rest |= originals[patch] == patch && !doubled[patch];
  const bool rest_closes = has_rest && std::ranges::none_of(edges, [](const EdgeUses& uses) {
                             return uses.doubled == 0 && uses.single % 2 == 1;
                           });
  std::vector<DoubleRole> roles(originals.size(), DoubleRole::Face);
  for (const EdgeUses& uses : edges) {
    if (uses.doubled % 2 == 0) continue;
    DoubleRole& role = roles[groups.find_set(uses.patch)];
    if (uses.single > 0) role = DoubleRole::Wall;
    if (role == DoubleRole::Face && rest_closes) role = DoubleRole::Sheet;
  }
  for (const EdgeUses& uses : edges) {
    if (uses.doubled > 0 && uses.single % 2 == 1) roles[groups.find_set(uses.patch)] = DoubleRole::Face;
  }
  for (std::uint32_t patch = 0; patch < roles.size(); ++patch) roles[patch] = roles[groups.find_set(patch)];
  return roles;
}

}  // namespace

bool remove_doubled_faces(HalfEdgeMesh& mesh, double tolerance, ShapeNotes& notes) {
  if (std::ranges::all_of(mesh.twins, [&](std::uint32_t h) { return mesh.twins[mesh.twins[h]] == h; }))
    return false;
  const std::vector<std::uint32_t> parted = parted_at_folds(mesh);
  const Components patches(mesh, parted);
  const std::vector<std::uint32_t> originals = originals_of(mesh, parted, patches, tolerance);
  std::vector<bool> doubled(originals.size());
  for (std::uint32_t patch = 0; patch < originals.size(); ++patch) {
    if (originals[patch] != patch) doubled[originals[patch]] = true;
  }
  if (std::find(doubled.begin(), doubled.end(), true) == doubled.end()) return false;

  const std::vector<DoubleRole> roles = roles_of(mesh, patches, originals, doubled);
  for (std::uint32_t patch = 0; patch < originals.size(); ++patch) {
    if (roles[patch] == DoubleRole::Wall) note(notes, kRemovedWall);
    if (roles[patch] == DoubleRole::Sheet) note(notes, kRemovedSheet);
    if (roles[patch] == DoubleRole::Face && doubled[patch]) note(notes, kRemovedDouble);
  }
  mesh::erase_triangles(mesh, [&](std::size_t t) {
    const std::uint32_t patch = patches.of_triangle[t];
    return originals[patch] != patch || roles[patch] != DoubleRole::Face;
  });
  mesh.twins = mesh::match_edges(mesh);
  return true;
}

}  // namespace netbody::repair
