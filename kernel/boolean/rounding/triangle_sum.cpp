#include "kernel/boolean/rounding/triangle_sum.h"

#include <bit>

#include "kernel/mesh/weld.h"

namespace netbody::boolean {
namespace {

/// 3 if the triangle does not have the vertex.
int corner_at(const Triangle& triangle, std::uint32_t vertex) {
  return triangle[0] == vertex ? 0 : triangle[1] == vertex ? 1 : triangle[2] == vertex ? 2 : 3;
}

std::uint64_t edge_key(std::uint32_t a, std::uint32_t b) {
  return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
}

}  // namespace

TriangleSum::TriangleSum(const Mesh& mesh)
    : vertices_(mesh.vertices), first_(vertices_.size(), kNone), valence_(vertices_.size()) {
  terms_.reserve(2 * mesh.triangles.size());
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) append(mesh.triangles[t], t);
}

void TriangleSum::append(const Triangle& corners, std::uint32_t parent) {
  Term term{corners, parent};
  for (int k = 0; k < 3; ++k) {
    term.next[k] = std::exchange(first_[corners[k]], terms_.size());
    ++valence_[corners[k]];
  }
  terms_.push_back(term);
}

/// Takes the removed ones off the vertex's list on the way.
TriangleSum::Terms TriangleSum::terms_at(std::uint32_t vertex) {
  Terms found;
  for (std::uint32_t* link = &first_[vertex]; *link != kNone;) {
    Term& term = terms_[*link];
    std::uint32_t& next = term.next[corner_at(term.corners, vertex)];
    if (term.parent == kNone) {
      *link = next;
    } else {
      found.push_back(*link);
      link = &next;
    }
  }
  return found;
}

std::uint32_t TriangleSum::add_vertex(const Vec3& at) {
  vertices_.push_back(at);
  first_.push_back(kNone);
  valence_.push_back(0);
  return static_cast<std::uint32_t>(vertices_.size() - 1);
}

void TriangleSum::add(const Triangle& corners, std::uint32_t parent) {
  if (!mesh::has_three_corners(corners)) return;
  const std::uint32_t quiet = std::ranges::min(corners, {}, [&](std::uint32_t v) { return valence_[v]; });
  for (std::uint32_t t = first_[quiet]; t != kNone; t = terms_[t].next[corner_at(terms_[t].corners, quiet)]) {
    const Triangle& other = terms_[t].corners;
    const int k = corner_at(other, corners[0]);
    if (terms_[t].parent != kNone && k < 3 && other[(k + 1) % 3] == corners[2] &&
        other[(k + 2) % 3] == corners[1])
      return remove(t);
  }
  append(corners, parent);
}

void TriangleSum::merge(std::uint32_t a, std::uint32_t b) {
  const auto spare_bits = [&](std::uint32_t vertex) {
    int bits = 0;
    for (const double x : vertices_[vertex]) bits += std::countr_zero(std::bit_cast<std::uint64_t>(x));
    return bits;
  };
  const Vec3 at = vertices_[spare_bits(a) >= spare_bits(b) ? a : b];
  if (valence_[a] < valence_[b]) std::swap(a, b);
  vertices_[a] = at;
  move(b, a);
}

void TriangleSum::move(std::uint32_t from, std::uint32_t to) {
  for (const std::uint32_t t : terms_at(from)) {
    Term term = terms_[t];
    if (term.parent == kNone) continue;
    remove(t);
    term.corners[corner_at(term.corners, from)] = to;
    add(term.corners, term.parent);
  }
}

bool TriangleSum::split(std::uint32_t a, std::uint32_t b, std::uint32_t through) {
  if (valence_[a] > valence_[b]) std::swap(a, b);
  Terms on_edge;
  std::ranges::copy_if(terms_at(a), std::back_inserter(on_edge),
                       [&](std::uint32_t t) { return corner_at(terms_[t].corners, b) < 3; });
  for (const std::uint32_t t : on_edge) {
    for (const std::uint32_t corner : terms_[t].corners) {
      if (split_edges_.contains(edge_key(corner, through))) return false;
    }
  }
  split_edges_.insert(edge_key(a, b));
  for (const std::uint32_t t : on_edge) {
    const Term term = terms_[t];
    remove(t);
    for (const std::uint32_t end : {a, b}) {
      Triangle half = term.corners;
      half[corner_at(half, end)] = through;
      add(half, term.parent);
    }
  }
  return !on_edge.empty();
}

HalfEdgeMesh TriangleSum::mesh(const Mesh& first) const {
  HalfEdgeMesh result{{vertices_}};
  result.triangles.reserve(first.triangles.size());
  result.surfaces.reserve(first.triangles.size());
  for (const Term& term : terms_) {
    if (term.parent == kNone) continue;
    result.triangles.push_back(term.corners);
    result.surfaces.push_back(first.surfaces[term.parent]);
  }
  mesh::drop_unused_vertices(result);
  return result;
}

}  // namespace netbody::boolean
