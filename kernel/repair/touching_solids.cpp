// Sorts out the edges at which more than two triangles meet.
#include "kernel/core/sort.h"
#include "kernel/mesh/disjoint_sets.h"
#include "kernel/mesh/weld.h"
#include "kernel/repair/rules.h"

namespace netbody::repair {
namespace {

/// A triangle on a crowded edge.
struct RadialFace {
  std::uint32_t patch;
  bool ascends;  ///< Once it is turned to agree with its patch.
  Vec2 apex;     ///< Its third corner, seen along the edge.
  std::uint32_t half_edge;
};

/// Removes neighbours in the list for which `pair_off` returns true.
template <class PairOff>
void remove_pairs(std::vector<RadialFace>& faces, const PairOff& pair_off) {
  std::size_t kept = 0;
  for (const RadialFace& face : faces) {
    if (kept > 0 && pair_off(faces[kept - 1], face)) {
      --kept;
    } else {
      faces[kept++] = face;
    }
  }
  faces.resize(kept);
}

bool coincide(const Vec2& a, const Vec2& b, double tolerance) {
  return a.dot(b) > 0 && std::abs(cross(a, b)) <= tolerance * std::max(a.norm(), b.norm());
}

}  // namespace

// A solid ends where each edge so far has had an even number of triangles.
void separate_touching_solids(HalfEdgeMesh& mesh) {
  std::vector<int> odd_edges_gained(mesh.triangles.size());
  for (std::uint32_t h = 0; h < mesh.twins.size(); ++h) {
    if (mesh::joins_two(mesh.twins, h)) odd_edges_gained[h / 3] += h < mesh.twins[h] ? 1 : -1;
  }
  mesh::for_each_irregular_edge(mesh.twins, [&](std::span<const std::uint32_t> ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) odd_edges_gained[ring[i] / 3] += i % 2 == 0 ? 1 : -1;
  });
  mesh::Compaction compaction(mesh.vertices.size());
  std::vector<Vec3> vertices;
  for (std::ptrdiff_t first = 0, t = 0, odd_edges = 0; t < std::ssize(mesh.triangles); ++t) {
    odd_edges += odd_edges_gained[t];
    if (odd_edges != 0) continue;
    const std::span solid(mesh.triangles.begin() + std::exchange(first, t + 1),
                          mesh.triangles.begin() + t + 1);
    compaction.renumber(solid, vertices.size());
    const std::vector<Vec3> own = compaction.take(mesh.vertices);
    vertices.insert(vertices.end(), own.begin(), own.end());
  }
  mesh.vertices = std::move(vertices);
  mesh.twins = mesh::match_edges(mesh);
}

// Round an edge, material and air take turns, and so must the directions of the triangles.
bool join_patches(const HalfEdgeMesh& mesh, double tolerance, mesh::Components& patches) {
  // Member 2 p is patch p as it is, and 2 p + 1 the same turned over. A set holds those that agree.
  mesh::DisjointSets agreeing(2 * patches.first.size());
  const auto oppose = [&](const RadialFace& a, const RadialFace& b) {
    const std::uint32_t turn = a.ascends == b.ascends ? 1 : 0;
    agreeing.union_set(2 * a.patch, 2 * b.patch + turn);
    agreeing.union_set(2 * a.patch + 1, 2 * b.patch + 1 - turn);
    return true;
  };
  // The radial order starts at an angle at which no two faces of a regular model lie on each other.
  const Eigen::Rotation2Dd askew(0.3);
  std::vector<RadialFace> faces;
  mesh::for_each_irregular_edge(mesh.twins, [&](std::span<const std::uint32_t> ring) {
    faces.clear();
    for (const std::uint32_t h : ring) {
      faces.push_back({patches.of_triangle[h / 3], mesh::ascends(mesh, h) != (patches.reversed[h / 3] != 0),
                       askew * mesh::apex_across_edge(mesh, h), h});
    }
    // A patch that closes at an edge by itself needs no other there.
    compact_sort(faces, {}, [](const RadialFace& face) { return std::pair(face.patch, face.half_edge); });
    remove_pairs(faces, [](const RadialFace& a, const RadialFace& b) {
      return a.patch == b.patch && a.ascends != b.ascends;
    });
    compact_sort(faces, {}, [](const RadialFace& face) {
      return std::tuple(std::atan2(face.apex.y(), face.apex.x()), face.patch, face.half_edge);
    });
    remove_pairs(faces, [&](const RadialFace& a, const RadialFace& b) {
      return coincide(a.apex, b.apex, tolerance) && oppose(a, b);
    });
    for (std::size_t i = 1; i < faces.size(); ++i) oppose(faces[i - 1], faces[i]);
  });

  for (std::uint32_t patch = 0; patch < patches.first.size(); ++patch) {
    if (agreeing.find_set(2 * patch) == agreeing.find_set(2 * patch + 1)) return false;
  }
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    const std::uint32_t leader = agreeing.find_set(2 * patches.of_triangle[t]);
    patches.of_triangle[t] = leader / 2;
    patches.reversed[t] ^= leader % 2;
  }
  return true;
}

}  // namespace netbody::repair
