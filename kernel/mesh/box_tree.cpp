#include "kernel/mesh/box_tree.h"

#include <algorithm>

#include "kernel/mesh/slab_table.h"

namespace netbody::mesh {
namespace {

/// Up to this many boxes on one side, trying all pairs is quicker than any search.
constexpr std::size_t kFewBoxes = 12;
/// Up to this many on each side, a SlabTable is quicker than splitting trees.
constexpr std::size_t kMostForSlabs = 2560;
constexpr std::uint32_t kLeafSize = 8;
/// Boxes that the segment queries on one tree may test: under a second's worth, and more for a large tree.
constexpr std::size_t kBaseWork = 50'000'000;
constexpr std::size_t kWorkPerBox = 2000;

/// Whether two boxes with the given ends touch, even if an inset has turned them inside out. No short
/// circuit: the branches would be unpredictable.
[[gnu::always_inline]] inline bool touch(const auto& a_low, const auto& a_high, const auto& b_low,
                                         const auto& b_high) {
  return (a_low - b_high).cwiseMax(b_low - a_high).maxCoeff() <= 0;
}

[[gnu::always_inline]] inline bool touch(const Box& a, const Box& b) {
  return (a.min().cwiseMax(b.min()) - a.max().cwiseMin(b.max())).maxCoeff() <= 0;
}

/// For entries and nodes alike.
[[gnu::always_inline]] inline bool meet(const auto& a, const auto& b) {
  return touch(a.bounds.low, a.bounds.high, b.bounds.low, b.bounds.high) &
         ((a.group != b.group) | (a.group == kNone));
}

/// Held within a range in which no sum overflows.
[[gnu::always_inline]] inline float lane_of(double value) {
  constexpr float kFarthest = 1e30F;
  return std::min(std::max(static_cast<float>(value), -kFarthest), kFarthest);
}

Eigen::Array4f lanes_of(const Vec3& vector) {
  return {lane_of(vector.x()), lane_of(vector.y()), lane_of(vector.z()), 0};
}

bool is_proper(const Box& box) {
  const Vec3 sizes = box.sizes();
  return sizes.minCoeff() >= 0 && std::isfinite(sizes.sum());
}

Vec3 origin_for(std::span<const Box> boxes) {
  const auto first = std::ranges::find_if(boxes, is_proper);
  return first != boxes.end() ? Vec3(first->center()) : Vec3::Zero();
}

}  // namespace

template <bool kDirected>
[[gnu::flatten]] void BasicBoxTree<kDirected>::add(std::uint32_t index, const Box& box, const Box& directions,
                                                   std::uint32_t group) {
  if (!is_proper(box)) return;
  // Filled in its place. Reading four lanes at once that were just written one by one would stall.
  Entry& entry = entries_.emplace_back(Entry{{Lanes::Zero(), Lanes::Zero()}, group, index});
  for (int axis = 0; axis < 3; ++axis) {
    entry.bounds.low[axis] = lane_of(box.min()[axis] - origin_[axis] + inset_);
    entry.bounds.high[axis] = lane_of(box.max()[axis] - origin_[axis] - inset_);
    if constexpr (kDirected) {
      entry.bounds.low[4 + axis] = lane_of(directions.min()[axis]);
      entry.bounds.high[4 + axis] = lane_of(directions.max()[axis]);
    }
  }
}

template <bool kDirected>
bool BasicBoxTree<kDirected>::is_leaf(const Node& node) {
  return node.last - node.first <= kLeafSize;
}

template <bool kDirected>
void BasicBoxTree<kDirected>::add_root() {
  if (!nodes_.empty()) return;
  add_node(0, static_cast<std::uint32_t>(entries_.size()));
}

// A node is to be split across the middle of its entries' centres, where they spread most. Directions decide
// only if the boxes overlap too much for their places to tell them apart.
template <bool kDirected>
void BasicBoxTree<kDirected>::add_node(std::uint32_t first, std::uint32_t last) {
  Lanes low = entries_[first].bounds.low, high = entries_[first].bounds.high;
  Lanes least = low + high, most = least;  // Twice the centres.
  const std::uint32_t group = entries_[first].group;
  std::uint32_t mixed = 0;
  for (const Entry& entry : std::span(entries_).subspan(first, last - first)) {
    const Lanes centre = entry.bounds.low + entry.bounds.high;
    low = low.min(entry.bounds.low);
    high = high.max(entry.bounds.high);
    least = least.min(centre);
    most = most.max(centre);
    mixed |= entry.group ^ group;
  }
  Node node{{low, high}, mixed == 0 ? group : kNone, first, last};
  node.size = (high - low).template head<4>().sum();
  if (!is_leaf(node)) {
    const Lanes spread = most - least;
    const float widest = spread.template head<3>().maxCoeff(&node.lane);
    if (kDirected && widest < node.size / 4 && spread.template tail<4>().maxCoeff() * node.size > widest) {
      spread.template tail<4>().maxCoeff(&node.lane);
      node.lane += 4;
    }
    node.middle = (least[node.lane] + most[node.lane]) / 2;
  }
  nodes_.push_back(node);
}

// Halves the centres' range, which takes one pass, or their number where that would be lopsided.
template <bool kDirected>
std::uint32_t BasicBoxTree<kDirected>::children_of(std::uint32_t node) {
  if (nodes_[node].children != 0) return nodes_[node].children;
  nodes_.reserve(entries_.size() / 2 + 1);
  const Node parent = nodes_[node];
  const auto range = std::span(entries_).subspan(parent.first, parent.last - parent.first);
  const auto key = [lane = parent.lane](const Entry& entry) {
    return entry.bounds.low[lane] + entry.bounds.high[lane];
  };
  std::size_t count = 0;
  for (Entry& entry : range) {
    const bool lower = key(entry) < parent.middle;
    std::swap(entry, range[count]);
    count += lower ? 1 : 0;
  }
  if (std::min(count, range.size() - count) <= range.size() / 8) {
    count = range.size() / 2;
    std::ranges::nth_element(range, range.begin() + count, {}, key);
  }
  const auto children = nodes_[node].children = static_cast<std::uint32_t>(nodes_.size());
  add_node(parent.first, parent.first + count);
  add_node(parent.first + count, parent.last);
  return children;
}

template <bool kDirected>
bool BasicBoxTree<kDirected>::any_pair(BasicBoxTree& other, const PairTest& test) {
  NETBODY_ASSERT(origin_ == other.origin_);
  if (entries_.empty() || other.entries_.empty()) return false;
  add_root();
  other.add_root();
  if (!meet(nodes_[0], other.nodes_[0])) return false;
  const std::size_t most = std::max(entries_.size(), other.entries_.size());
  return most > kLeafSize && most <= kMostForSlabs ? any_pair_by_slabs(other, test)
                                                   : any_pair(other, test, 0, 0);
}

// The table holds the smaller tree's entries, and each entry of the larger one is a query.
template <bool kDirected>
bool BasicBoxTree<kDirected>::any_pair_by_slabs(const BasicBoxTree& other, const PairTest& test) const {
  const bool same = this == &other, swapped = entries_.size() < other.entries_.size();
  const BasicBoxTree &asking = swapped ? other : *this, &listed = swapped ? *this : other;
  const std::span<const Entry> entries = listed.entries_;
  const Bounds &own = nodes_[0].bounds, &others = other.nodes_[0].bounds;
  const auto corners_of = [](const Entry& entry) {
    return std::array<SlabTable::Corner, 2>{entry.bounds.low.template head<4>(),
                                            entry.bounds.high.template head<4>()};
  };
  const SlabTable table(own.low.max(others.low).template head<4>(),
                        own.high.min(others.high).template head<4>(), entries.size(),
                        [&](std::size_t i) { return corners_of(entries[i]); });

  std::vector<std::uint32_t> met(entries.size());
  for (std::size_t i = 0; i < asking.entries_.size(); ++i) {
    const Entry query = asking.entries_[i];
    if (!same && !meet(query, listed.nodes_[0])) continue;
    const auto [low, high] = corners_of(query);
    std::uint32_t* end = met.data();
    table.any_near(low, high, same ? i + 1 : 0, [&](std::size_t j) {
      *end = entries[j].index;
      end += meet(query, entries[j]) ? 1 : 0;
      return false;
    });
    for (const std::uint32_t index : std::span(met.data(), end)) {
      const bool query_first = same ? query.index < index : !swapped;
      if (query_first ? test(query.index, index) : test(index, query.index)) return true;
    }
  }
  return false;
}

// Descends node i of this tree and node j of the other together. They meet.
template <bool kDirected>
bool BasicBoxTree<kDirected>::any_pair(BasicBoxTree& other, const PairTest& test, std::uint32_t i,
                                       std::uint32_t j) {
  const auto below = [&](std::uint32_t own, std::uint32_t others) {
    return meet(nodes_[own], other.nodes_[others]) && any_pair(other, test, own, others);
  };
  const Node &a = nodes_[i], &b = other.nodes_[j];
  if (is_leaf(a) && is_leaf(b)) return any_pair_of_leaves(other, test, a, b);
  if (&a == &b) {
    const std::uint32_t child = children_of(i);
    return below(child, child) || below(child, child + 1) || below(child + 1, child + 1);
  }
  // The box of a leaf may hold much that its entries miss, as with the faces of a block.
  if (is_leaf(b) || (!is_leaf(a) && a.size >= b.size)) {
    if (is_leaf(b) && b.size > a.size && !other.any_entry_meets(b, a)) return false;
    const std::uint32_t child = children_of(i);
    return below(child, j) || below(child + 1, j);
  }
  if (is_leaf(a) && a.size > b.size && !any_entry_meets(a, b)) return false;
  const std::uint32_t child = other.children_of(j);
  return below(i, child) || below(i, child + 1);
}

template <bool kDirected>
bool BasicBoxTree<kDirected>::any_entry_meets(const Node& leaf, const Node& node) const {
  return std::any_of(entries_.begin() + leaf.first, entries_.begin() + leaf.last,
                     [&](const Entry& entry) { return meet(entry, node); });
}

template <bool kDirected>
bool BasicBoxTree<kDirected>::any_pair_of_leaves(const BasicBoxTree& other, const PairTest& test,
                                                 const Node& a, const Node& b) const {
  // Lists are filled without branches. Of two leaves, few entries reach into the other's box.
  using Reaching = std::array<const Entry*, kLeafSize>;
  const auto reaching = [](const Entry* entries, const Node& leaf, const Node& into, Reaching& found) {
    std::size_t count = 0;
    for (const Entry* entry = entries + leaf.first; entry != entries + leaf.last; ++entry) {
      found[count] = entry;
      count += meet(*entry, into) ? 1 : 0;
    }
    return count;
  };
  Reaching own, others;
  const std::size_t own_count = reaching(entries_.data(), a, b, own);
  if (own_count == 0) return false;
  const std::size_t other_count = reaching(other.entries_.data(), b, a, others);
  std::array<IndexPair, std::size_t{kLeafSize} * kLeafSize> pairs;
  std::size_t count = 0;
  for (std::size_t m = 0; m < own_count; ++m) {
    for (std::size_t n = &a == &b ? m + 1 : 0; n < other_count; ++n) {
      pairs[count] = {own[m]->index, others[n]->index};
      count += meet(*own[m], *others[n]) ? 1 : 0;
    }
  }
  return std::any_of(pairs.begin(), pairs.begin() + count, [&](const IndexPair& pair) {
    const auto [i, j] = pair;
    return this == &other ? test(std::min(i, j), std::max(i, j)) : test(i, j);
  });
}

template class BasicBoxTree<false>;
template class BasicBoxTree<true>;

BoxTree::BoxTree(std::span<const Box> boxes) : BoxTree(boxes, origin_for(boxes)) {}

BoxTree::BoxTree(std::span<const Box> boxes, const Vec3& origin) : BasicBoxTree(origin, boxes.size()) {
  for (std::uint32_t i = 0; i < boxes.size(); ++i) add(i, boxes[i]);
}

void BoxTree::collect(std::uint32_t node, const auto& meets) {
  ++boxes_tested_;
  if (!meets(nodes_[node].bounds)) return;
  if (!is_leaf(nodes_[node])) {
    const std::uint32_t child = children_of(node);
    collect(child, meets);
    return collect(child + 1, meets);
  }
  boxes_tested_ += nodes_[node].last - nodes_[node].first;
  for (std::uint32_t i = nodes_[node].first; i < nodes_[node].last; ++i) {
    if (meets(entries_[i].bounds)) found_.push_back(entries_[i].index);
  }
}

std::span<const std::uint32_t> BoxTree::touching(const Box& box) {
  found_.clear();
  if (entries_.empty() || !is_proper(box)) return found_;
  add_root();
  const Lanes low = lanes_of(box.min() - origin_), high = lanes_of(box.max() - origin_);
  collect(0, [&](const Bounds& bounds) { return touch(bounds.low, bounds.high, low, high); });
  return found_;
}

std::span<const std::uint32_t> BoxTree::near(const Vec3& a, const Vec3& b, double distance,
                                             const TriangleBudget& budget) {
  if (boxes_tested_ > kBaseWork + kWorkPerBox * entries_.size()) throw TooTangled();
  found_.clear();
  if (entries_.empty()) return found_;
  add_root();
  const Box swept = inflated(Box(a).extend(b), distance);
  const Lanes low = lanes_of(swept.min() - origin_), high = lanes_of(swept.max() - origin_);
  const double rounding =
      std::numeric_limits<float>::epsilon() * nodes_[0].bounds.high.max(-nodes_[0].bounds.low).maxCoeff();
  const Vec3 arm = (b - a).cwiseAbs(), start = a - origin_;
  const std::size_t tested_before = boxes_tested_;
  // Separating axes: the three of the box, and the cross product of each with the segment. Those add nothing
  // if the segment runs along an axis.
  const auto crosses = [&](const Bounds& bounds) {
    const Box box(bounds.low.head<3>().matrix().cast<double>(),
                  bounds.high.head<3>().matrix().cast<double>());
    const Vec3 half = box.sizes() / 2 + Vec3::Constant(distance + rounding);
    const Vec3 moment = (start - box.center()).cross(b - a).cwiseAbs();
    return moment.x() <= half.y() * arm.z() + half.z() * arm.y() &&
           moment.y() <= half.z() * arm.x() + half.x() * arm.z() &&
           moment.z() <= half.x() * arm.y() + half.y() * arm.x();
  };
  const bool slanted = arm.sum() - arm.maxCoeff() > distance;
  collect(0, [&](const Bounds& bounds) __attribute__((always_inline)) {
    return touch(bounds.low, bounds.high, low, high) && (!slanted || crosses(bounds));
  });
  budget.pay(boxes_tested_ - tested_before);
  return found_;
}

std::span<const std::uint32_t> BoxTree::points_between(std::span<const Vec3> points, const Vec3& a,
                                                       const Vec3& b, double distance,
                                                       const TriangleBudget& budget) {
  near(a, b, distance, budget);
  keep_points_between(points, a, b, distance, found_);
  return found_;
}

void keep_points_between(std::span<const Vec3> points, const Vec3& a, const Vec3& b, double distance,
                         std::vector<std::uint32_t>& indices) {
  const Vec3 along = b - a;
  std::erase_if(indices, [&](std::uint32_t i) {
    return along.dot(points[i] - a) <= 0 || along.dot(points[i] - b) >= 0 ||
           squared_distance(points[i], a, b) > distance * distance;
  });
  std::ranges::sort(indices, {}, [&](std::uint32_t i) { return std::pair(along.dot(points[i] - a), i); });
}

bool any_box_pair(std::span<const Box> first, std::span<const Box> second, const PairTest& test) {
  const bool same = first.data() == second.data();
  const auto passes = [&](std::uint32_t i, std::uint32_t j) {
    return touch(first[i], second[j]) && test(i, j);
  };
  if (std::min(first.size(), second.size()) > kFewBoxes) {
    const Vec3 origin = origin_for(first);
    BoxTree tree(first, origin), other(same ? second.first(0) : second, origin);
    return tree.any_pair(same ? tree : other, std::cref(passes));
  }
  for (std::uint32_t i = 0; i < first.size(); ++i) {
    for (std::uint32_t j = same ? i + 1 : 0; j < second.size(); ++j) {
      if (passes(i, j)) return true;
    }
  }
  return false;
}

std::vector<IndexPair> box_pairs(std::span<const Box> first, std::span<const Box> second) {
  std::vector<IndexPair> pairs;
  pairs.reserve(first.size() + second.size());
  any_box_pair(first, second, [&](std::uint32_t i, std::uint32_t j) {
    pairs.push_back({i, j});
    return false;
  });
  if (!std::ranges::is_sorted(pairs)) std::ranges::sort(pairs);
  return pairs;
}

}  // namespace netbody::mesh
