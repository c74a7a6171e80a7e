// Renumbering vertices: merging those at one place, and dropping those that nothing uses.
#pragma once

#include <netbody/mesh.h>

#include "kernel/core/numeric.h"

namespace netbody::mesh {

/// Numbers indices anew, from 0 and in the order of their first use. Starting afresh costs only as much as
/// was used, so one compaction can serve many small parts of something large.
class Compaction {
 public:
  /// Has room for the indices below `size`, and grows if it meets others.
  explicit Compaction(std::size_t size = 0) : new_index_(size, kNone) { used_.reserve(size); }

  bool contains(std::uint32_t index) const { return index < new_index_.size() && new_index_[index] != kNone; }

  /// The new number of an index. Gives it the next one if it has none.
  std::uint32_t number(std::uint32_t index) {
    if (index >= new_index_.size()) new_index_.resize(2 * std::size_t{index} + 1, kNone);
    if (new_index_[index] == kNone) {
      new_index_[index] = used_.size();
      used_.push_back(index);
    }
    return new_index_[index];
  }

  /// Renumbers each index of a list of triangles or edges, and adds `base` to it.
  void renumber(auto& simplices, std::uint32_t base = 0) {
    for (auto& simplex : simplices) {
      for (std::uint32_t& index : simplex) index = base + number(index);
    }
  }

  void clear() {
    for (const std::uint32_t index : used_) new_index_[index] = kNone;
    used_.clear();
  }

  /// The old indices, in their new order.
  const std::vector<std::uint32_t>& used() const { return used_; }

  /// The values that are in use, in their new order. The compaction then starts afresh.
  template <class T>
  std::vector<T> take(const std::vector<T>& values) {
    std::vector<T> kept;
    kept.reserve(used_.size());
    for (const std::uint32_t index : used_) kept.push_back(values[index]);
    clear();
    return kept;
  }

 private:
  std::vector<std::uint32_t> new_index_;
  std::vector<std::uint32_t> used_;
};

bool uses_all_vertices(const Mesh& mesh);
void drop_unused_vertices(Mesh& mesh);

/// Gives each point a vertex as it comes into use: the earliest one within `distance`, or else a new one.
/// Welds do not chain, so no point moves farther than that. A distance of 0 welds only equal points.
class Welder {
 public:
  /// New vertices are appended to `vertices`.
  Welder(std::span<const Vec3> points, double distance, std::vector<Vec3>& vertices,
         double farthest = kFarthestPoint);

  /// Throws GeometryError if the index or the point is out of range.
  std::uint32_t vertex_of(std::uint32_t point) {
    return point < known_.size() && known_[point] != kNone ? known_[point] : add(point);
  }

 private:
  std::uint32_t add(std::uint32_t point);
  std::size_t slot_of(const Vec3& cell) const;
  std::pair<std::uint32_t, std::size_t> find_near(const Vec3& position) const;
  std::pair<std::uint32_t, std::size_t> find_equal(const Vec3& position) const;

  std::span<const Vec3> points_;
  double distance_;
  double farthest_;
  std::vector<Vec3>& vertices_;
  std::vector<std::uint32_t> known_;  ///< For each point, its vertex.
  std::vector<std::uint32_t> table_;  ///< Vertices, hashed by their cell of a grid and probed linearly.
};

/// For each point, the first of those that a Welder makes one with it.
std::vector<std::uint32_t> representatives(std::span<const Vec3> points, double distance);

/// Welds the vertices of a mesh, drops the unused ones, and removes the triangles that collapse.
void weld(Mesh& mesh, double distance, double farthest = kFarthestPoint);

}  // namespace netbody::mesh
