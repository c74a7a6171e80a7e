// The kernel's one spatial search: a tree of axis-aligned boxes.
//
// A node is split only when a query first needs its children. So finding where two surfaces meet costs a few
// passes over their boxes, and a full tree is built only near that place. The boxes are kept as floats,
// measured from an origin near them. That rounding is monotonic, so boxes that touch still do.
//
// The pairs of two small trees come from a SlabTable, and neither tree is split for them.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "kernel/core/budget.h"
#include "kernel/core/numeric.h"

namespace netbody::mesh {

using IndexPair = std::array<std::uint32_t, 2>;
using PairTest = std::function<bool(std::uint32_t, std::uint32_t)>;

/// Thrown once the queries on one tree have taken far more work than any valid shape needs.
struct TooTangled : GeometryError {
  TooTangled() : GeometryError("the shape is too tangled to repair", kLimitExceeded) {}
};

/// In a directed tree each entry also has a box of unit vectors, and two entries meet only if those boxes
/// touch as well. That tells the faces near a face which are parallel or opposite to it from its neighbours.
template <bool kDirected>
class BasicBoxTree {
 public:
  /// An empty tree with room for `count` boxes. The nearer they are to `origin`, the fewer pairs are false.
  ///
  /// With an `inset`, each side of each box is moved inward by that, even past the opposite side. Two entries
  /// then meet only if each reaches past the near side of the other by twice the inset, along each axis. That
  /// leaves out the many neighbours that only touch.
  BasicBoxTree(const Vec3& origin, std::size_t count, double inset = 0) : origin_(origin), inset_(inset) {
    entries_.reserve(count);
  }

  /// Call before any query. Leaves out a box that is empty or not finite. Entries of one group never meet,
  /// unless it is kNone.
  void add(std::uint32_t index, const Box& box, const Box& directions = {}, std::uint32_t group = kNone);

  /// Goes through the pairs of an entry of this tree and one of `other` that meet, and a few that miss by
  /// rounding, as far as the first that passes `test`. Both trees must have the same origin. If `other` is
  /// this tree, each pair comes once, with the lower index first.
  bool any_pair(BasicBoxTree& other, const PairTest& test);

 protected:
  using Lanes = Eigen::Array<float, kDirected ? 8 : 4, 1>;

  struct Bounds {
    Lanes low;
    Lanes high;
  };
  struct Entry {
    Bounds bounds;
    std::uint32_t group;
    std::uint32_t index;
  };
  struct Node {
    Bounds bounds;
    std::uint32_t group;  ///< That of all its entries, or kNone.
    std::uint32_t first;  ///< Its entries are entries_[first, last).
    std::uint32_t last;
    std::uint32_t children = 0;  ///< The first of two that follow each other, once it is split.
    int lane = 0;                ///< Where to split it.
    float middle = 0;
    float size = 0;
  };

  static bool is_leaf(const Node& node);
  void add_root();
  std::uint32_t children_of(std::uint32_t node);

  Vec3 origin_;
  double inset_;
  std::vector<Entry> entries_;
  std::vector<Node> nodes_;

 private:
  void add_node(std::uint32_t first, std::uint32_t last);
  bool any_pair(BasicBoxTree& other, const PairTest& test, std::uint32_t i, std::uint32_t j);
  bool any_pair_by_slabs(const BasicBoxTree& other, const PairTest& test) const;
  bool any_pair_of_leaves(const BasicBoxTree& other, const PairTest& test, const Node& a,
                          const Node& b) const;
  bool any_entry_meets(const Node& leaf, const Node& node) const;
};

using DirectedBoxTree = BasicBoxTree<true>;

class BoxTree : public BasicBoxTree<false> {
 public:
  using BasicBoxTree::BasicBoxTree;
  explicit BoxTree(std::span<const Box> boxes);
  BoxTree(std::span<const Box> boxes, const Vec3& origin);
  explicit BoxTree(std::span<const Vec3> points) : BoxTree(std::vector<Box>(points.begin(), points.end())) {}

  /// The boxes that touch `box`, and a few more. Valid until the next query.
  std::span<const std::uint32_t> touching(const Box& box);

  /// The boxes that the segment from a to b passes within `distance` of, and a few more. The segment's own
  /// box would not do: those of a star's long, slanted edges nearly all overlap. Valid until the next query.
  /// Pays for the boxes that it tests. Throws TooTangled.
  std::span<const std::uint32_t> near(const Vec3& a, const Vec3& b, double distance,
                                      const TriangleBudget& budget);

  /// Of the `points` that the tree was made of, those within `distance` of the segment and strictly between
  /// its ends, in order from a to b. Valid until the next query.
  std::span<const std::uint32_t> points_between(std::span<const Vec3> points, const Vec3& a, const Vec3& b,
                                                double distance, const TriangleBudget& budget);

 private:
  void collect(std::uint32_t node, const auto& meets);

  std::vector<std::uint32_t> found_;
  std::size_t boxes_tested_ = 0;
};

/// Leaves those of the `indices` that BoxTree::points_between() would give, in its order.
void keep_points_between(std::span<const Vec3> points, const Vec3& a, const Vec3& b, double distance,
                         std::vector<std::uint32_t>& indices);

/// Goes through the pairs (i, j) for which first[i] overlaps or touches second[j], as far as the first that
/// passes `test`. If both are the same span, only the pairs with i < j.
bool any_box_pair(std::span<const Box> first, std::span<const Box> second, const PairTest& test);

/// All those pairs, in ascending order.
std::vector<IndexPair> box_pairs(std::span<const Box> first, std::span<const Box> second);

}  // namespace netbody::mesh
