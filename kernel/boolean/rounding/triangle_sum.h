// A closed mesh as a sum of triangles, which can be edited without regard to how they fit together.
//
// Invariant
//   Each edge is run as often one way as the other. Every edit keeps that, since it treats all triangles on
//   an edge alike. A triangle that names a vertex twice is never kept, and two opposite ones cancel.
#pragma once

#include <boost/container/small_vector.hpp>
#include <unordered_set>

#include "kernel/mesh/half_edge_mesh.h"

namespace netbody::boolean {

class TriangleSum {
 public:
  struct Term {
    Triangle corners;
    /// The triangle of the first mesh that it stands for, or is a part of. kNone once it is removed.
    std::uint32_t parent;
    std::array<std::uint32_t, 3> next;  ///< For each corner, the next term at that vertex.
  };

  explicit TriangleSum(const Mesh& mesh);

  /// Terms are only appended, so whoever goes through them in order also meets those that its edits make.
  const std::vector<Term>& terms() const { return terms_; }
  const std::vector<Vec3>& vertices() const { return vertices_; }
  bool changed() const { return changed_; }

  using Terms = boost::container::small_vector<std::uint32_t, 12>;
  Terms terms_at(std::uint32_t vertex);

  std::uint32_t add_vertex(const Vec3& at);
  void add(const Triangle& corners, std::uint32_t parent);
  void remove(std::uint32_t term) { terms_[term].parent = kNone, changed_ = true; }

  /// Makes two vertices one, at the place of the one with the shorter numbers.
  void merge(std::uint32_t a, std::uint32_t b);

  /// Gives all triangles at one vertex to another.
  void move(std::uint32_t from, std::uint32_t to);

  /// Leads the edge from a to b through another vertex, in each of its triangles. Does nothing, and returns
  /// false, if that would bring back an edge that was split before; so splitting comes to an end.
  bool split(std::uint32_t a, std::uint32_t b, std::uint32_t through);

  /// Each triangle has the label of its parent in `first`. It has no twins.
  HalfEdgeMesh mesh(const Mesh& first) const;

 private:
  void append(const Triangle& corners, std::uint32_t parent);

  std::vector<Vec3> vertices_;
  std::vector<Term> terms_;
  std::vector<std::uint32_t> first_;    ///< For each vertex, its latest term.
  std::vector<std::uint32_t> valence_;  ///< For each vertex, how many terms it has had.
  std::unordered_set<std::uint64_t> split_edges_;
  bool changed_ = false;
};

}  // namespace netbody::boolean
