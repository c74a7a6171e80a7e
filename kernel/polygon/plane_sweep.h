// Triangulation of a planar face by one sweep, which cuts it into monotone pieces and fills each as it grows.
// Source: Garey, Johnson, Preparata and Tarjan 1978, "Triangulating a simple polygon". The sweep asks only
// two questions of its points, so it serves doubles and exact implicit points alike.
//
// Notation
//   edge    Runs from the earlier of its ends to the later. Crossing it upward adds its weight to the winding
//           number, so the loops of a face need not be told apart, and one plane may
//           hold faces of both senses.
//   active  The edges that the sweep line meets, from the bottom up.
//   gap     The strip between an active edge and the next, with its winding number.
//   chain   The vertices of a gap's monotone piece that still lack a triangle. They form a reflex run on its
//           lower or its upper side.
//
// Invariants, after each vertex
//   1. No two active edges cross behind the sweep line. Each vertex is checked to lie strictly between its
//      neighbours, and its incoming edges to be adjacent; any crossing breaks one of the two.
//   2. A gap has winding number -1, 0 or 1, and has a chain unless that is 0.
//   3. All area behind the sweep line is covered by triangles, but for that between each chain and the line.
//   4. Where two gaps merge at a vertex, the merged gap keeps both chains. Its next vertex sees the merge
//      vertex, and the diagonal to it closes one chain. A vertex that splits a gap is
//      joined to the chain's top.
#pragma once

#include <algorithm>
#include <bit>
#include <boost/container/small_vector.hpp>
#include <boost/intrusive/set.hpp>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "kernel/core/sort.h"
#include "kernel/polygon/triangulate.h"

namespace netbody::polygon {

/// An edge with the face's winding number `weight` higher on its left than on its right.
struct WeightedEdge {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  int weight = 1;
};

/// What becomes of an edge whose weights sum to zero.
enum class CancelledEdges { Drop, KeepAsSeam };

/// `Predicates` gives the exact signs compare(a, b), along the sweep and then across it, and orientation(a,
/// b, c); and place(a), a rounded position along the sweep.
template <class Predicates>
class PlaneSweep {
 public:
  PlaneSweep(Predicates& predicates, std::vector<Triangle>& triangles)
      : predicates_(predicates), triangles_(triangles) {}

  /// Appends triangles: counter-clockwise where the winding number is 1, clockwise where it is -1.
  /// Returns false on any other winding number, and where edges meet other than at shared ends.
  /// What was appended is then useless. Call once.
  bool run(std::span<const WeightedEdge> edges, CancelledEdges cancelled) {
    if (!order(edges, cancelled)) return false;
    std::size_t first = 0;
    for (std::uint32_t vertex = 0; vertex < vertices_.size(); ++vertex) {
      std::size_t last = first;
      while (last < edges_.size() && edges_[last].from == vertex) ++last;
      if (!visit(vertex, first, last)) return false;
      first = last;
    }
    return active_.empty();
  }

  bool found_clockwise() const { return found_clockwise_; }

 private:
  template <class T>
  using Buffer = boost::container::small_vector<T, 48>;
  static constexpr boost::container::default_init_t kUnset{};

  enum class Side { Lower, Upper };

  /// The reflex vertices of a monotone piece that wait for a triangle: a stack, linked through stacks_.
  struct Chain {
    std::uint32_t top = kNone;
    Side side = Side::Lower;
  };
  struct StackEntry {
    std::uint32_t vertex;
    std::uint32_t below;
  };
  /// The gap above an edge. After two gaps have merged it holds both pieces, until its next vertex.
  struct Gap {
    int winding = 0;
    Chain piece;
    Chain upper_piece;
  };
  /// An active edge. Where one ends and another starts, the second takes over the node of the first. The tree
  /// only finds vertices at which none ends. It is kept in order by where each node is put, and never
  /// compares two.
  struct Active
      : boost::intrusive::set_base_hook<boost::intrusive::link_mode<boost::intrusive::normal_link>> {
    std::uint32_t from = kNone;
    std::uint32_t to = kNone;
    Gap gap;
    Active* below = this;
    Active* above = this;
  };
  using ActiveEdges = boost::intrusive::multiset<Active, boost::intrusive::constant_time_size<false>>;

  /// The edges that end at a vertex.
  struct Incoming {
    int count = 0;
    Active* any = nullptr;  ///< One of them, once it is active.
  };

  /// Renames the vertices by their place in the sweep, and sums the edges between the same two.
  bool order(std::span<const WeightedEdge> edges, CancelledEdges cancelled) {
    bool distinct = take(edges);
    // A vertex that has lost all its edges is no part of the face, so the others are named again.
    const auto cancels = [](const WeightedEdge& edge) { return edge.weight == 0; };
    if (cancelled == CancelledEdges::Drop && std::ranges::any_of(edges_, cancels)) {
      std::vector<WeightedEdge> left;
      for (const WeightedEdge& edge : edges_) {
        if (!cancels(edge)) left.push_back({vertices_[edge.from], vertices_[edge.to], edge.weight});
      }
      distinct = take(left);
    }
    incoming_.resize(vertices_.size());
    for (const WeightedEdge& edge : edges_) ++incoming_[edge.to].count;
    nodes_.reserve(edges_.size());
    // A vertex adds at most three entries, and one for each edge that starts there.
    stacks_.resize(3 * vertices_.size() + edges_.size(), kUnset);
    return distinct;
  }

  struct Named {
    double place;
    std::uint32_t vertex;  ///< The caller's name.
    std::uint32_t number;  ///< In the order of their first use.
  };

  /// Sets vertices_ and edges_. Returns false if two vertices coincide.
  bool take(std::span<const WeightedEdge> given) {
    Buffer<Named> named;
    Buffer<WeightedEdge> edges = numbered(given, named);
    const bool distinct = sort_along_sweep(named);
    Buffer<std::uint32_t> ranks(named.size(), kUnset);
    vertices_.resize(named.size(), kUnset);
    for (std::uint32_t rank = 0; rank < named.size(); ++rank) {
      ranks[named[rank].number] = rank;
      vertices_[rank] = named[rank].vertex;
    }
    for (WeightedEdge& edge : edges) {
      const std::uint32_t from = ranks[edge.from], to = ranks[edge.to];
      edge = {std::min(from, to), std::max(from, to), from < to ? edge.weight : -edge.weight};
    }
    sum_in_order({edges.data(), edges.size()});
    return distinct;
  }

  /// The edges that have two ends, with the numbers of those in `named`.
  Buffer<WeightedEdge> numbered(std::span<const WeightedEdge> given, Buffer<Named>& named) {
    // An open hash table of the numbers. A face's vertices may be a few of very many.
    const unsigned bits = std::bit_width(2 * given.size() + 1);
    boost::container::small_vector<std::uint32_t, 128> table(std::size_t{1} << bits, kNone);
    named.resize(2 * given.size(), kUnset);
    Buffer<WeightedEdge> edges(given.size(), kUnset);
    std::uint32_t count = 0, kept = 0;
    for (const auto& [from, to, weight] : given) {
      if (from == to) continue;
      std::array ends{from, to};
      for (std::uint32_t& end : ends) {
        std::size_t slot = end * kGoldenRatio >> (64 - bits);
        while (table[slot] != kNone && named[table[slot]].vertex != end)
          slot = (slot + 1) & (table.size() - 1);
        if (table[slot] == kNone) {
          named[count] = {predicates_.place(end), end, count};
          table[slot] = count++;
        }
        end = table[slot];
      }
      edges[kept++] = {ends[0], ends[1], weight};
    }
    named.resize(count, kUnset);
    edges.resize(kept, kUnset);
    return edges;
  }

  /// Returns false if two coincide. Rounded places do most of the work, and leave the exact sort little more
  /// than one pass. A sort must compare any two that end up side by side, so that one meets every tie.
  bool sort_along_sweep(Buffer<Named>& named) {
    sort_by_number(named, &Named::place);
    bool tie = false;
    boost::sort::pdqsort(named.data(), named.data() + named.size(), [&](const Named& a, const Named& b) {
      if (a.vertex == b.vertex) return false;
      const int order = predicates_.compare(a.vertex, b.vertex);
      tie |= order == 0;
      return order < 0;
    });
    return !tie;
  }

  /// Sets edges_ to the sums of the edges between the same two vertices, by a counting sort on their starts.
  void sum_in_order(std::span<const WeightedEdge> edges) {
    Buffer<std::uint32_t> next(vertices_.size() + 1);
    for (const WeightedEdge& edge : edges) ++next[edge.from + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    edges_.resize(edges.size(), kUnset);
    for (const WeightedEdge& edge : edges) edges_[next[edge.from]++] = edge;

    // For each vertex, the latest sum that ends there.
    Buffer<std::uint32_t>& latest = next;
    std::ranges::fill(latest, kNone);
    std::uint32_t kept = 0;
    for (const WeightedEdge edge : edges_) {
      if (const std::uint32_t sum = latest[edge.to]; sum != kNone && edges_[sum].from == edge.from) {
        edges_[sum].weight += edge.weight;
      } else {
        edges_[latest[edge.to] = kept++] = edge;
      }
    }
    edges_.resize(kept, kUnset);
  }

  int orientation(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    return predicates_.orientation(vertices_[a], vertices_[b], vertices_[c]);
  }

  /// Positive if the vertex is above the edge.
  int side_of(const Active& edge, std::uint32_t vertex) { return orientation(edge.from, edge.to, vertex); }

  /// The active edges just below and above the vertex. Between them lie only edges that end there.
  std::pair<Active*, Active*> locate(std::uint32_t vertex) {
    const auto [count, any] = incoming_[vertex];
    if (count == 0) {
      const auto place = active_.lower_bound(
          vertex, [&](const Active& edge, std::uint32_t) { return side_of(edge, vertex) > 0; });
      Active* const upper = place == active_.end() ? &outside_ : &*place;
      return {upper->below, upper};
    }
    Active *lower = any->below, *upper = any->above;
    while (upper->to == vertex) upper = upper->above;
    while (lower->to == vertex) lower = lower->below;
    return {lower, upper};
  }

  /// Passes a vertex, from which edges_[first, last) start. Each vertex is checked to lie strictly between
  /// its neighbours in the sweep, which is enough to find every crossing.
  bool visit(std::uint32_t vertex, std::size_t first, std::size_t last) {
    const auto [lower, upper] = locate(vertex);
    if (lower != &outside_ && side_of(*lower, vertex) <= 0) return false;
    if (upper != &outside_ && side_of(*upper, vertex) >= 0) return false;

    Gap& below = lower->gap;
    Gap above;
    if (lower->above == upper) {
      above = split(below, vertex);
    } else {
      Active* edge = lower->above;
      for (int inner = incoming_[vertex].count - 1; inner > 0; --inner) {
        close(edge->gap.piece, vertex, edge->gap.winding);
        close(edge->gap.upper_piece, vertex, edge->gap.winding);
        edge = edge->above;
        if (edge == upper) return false;
      }
      above = edge->gap;
      advance(below, vertex, Side::Upper);
      advance(above, vertex, Side::Lower);
    }

    if (!sort_outgoing(vertex, first, last)) return false;
    int winding = below.winding;
    Active* node = lower;
    for (std::size_t edge = first; edge < last; ++edge) {
      winding += edges_[edge].weight;
      if (winding < -1 || winding > 1) return false;
      found_clockwise_ |= winding < 0;
      node = node->above == upper ? insert_below(*upper) : node->above;
      node->from = vertex;
      node->to = edges_[edge].to;
      node->gap = edge + 1 == last ? above : Gap{winding, winding == 0 ? Chain{} : start(vertex), {}};
      incoming_[node->to].any = node;
    }
    if (first == last) below.upper_piece = above.piece;
    for (; node->above != upper; node->above = node->above->above)
      active_.erase(active_.iterator_to(*node->above));
    upper->below = node;
    return winding == above.winding;
  }

  bool sort_outgoing(std::uint32_t vertex, std::size_t first, std::size_t last) {
    if (last - first < 2) return true;
    if (last - first == 2) {
      const int turn = orientation(vertex, edges_[first].to, edges_[first + 1].to);
      if (turn < 0) std::swap(edges_[first], edges_[first + 1]);
      return turn != 0;
    }
    bool overlap = false;
    std::sort(edges_.begin() + first, edges_.begin() + last, [&](const auto& a, const auto& b) {
      if (a.to == b.to) return false;
      const int turn = orientation(vertex, a.to, b.to);
      overlap |= turn == 0;
      return turn > 0;
    });
    return !overlap;
  }

  Active* insert_below(Active& upper) {
    Active& node = nodes_.emplace_back();
    active_.insert_before(&upper == &outside_ ? active_.end() : active_.iterator_to(upper), node);
    node.below = upper.below;
    node.above = &upper;
    return upper.below = node.below->above = &node;
  }

  /// Divides a gap at a vertex inside it. `gap` keeps the lower part; the upper one is returned.
  Gap split(Gap& gap, std::uint32_t vertex) {
    if (gap.winding == 0) return {};
    Gap above{gap.winding, std::exchange(gap.upper_piece, {}), {}};
    if (above.piece.top == kNone) {
      above.piece = start(stacks_[gap.piece.top].vertex);
      if (gap.piece.side == Side::Lower) std::swap(above.piece, gap.piece);
    }
    push(gap.piece, vertex, Side::Upper, gap.winding);
    push(above.piece, vertex, Side::Lower, gap.winding);
    return above;
  }

  void advance(Gap& gap, std::uint32_t vertex, Side side) {
    if (gap.winding == 0) return;
    if (gap.upper_piece.top != kNone) {
      if (side == Side::Lower) std::swap(gap.piece, gap.upper_piece);
      close(std::exchange(gap.upper_piece, {}), vertex, gap.winding);
    }
    push(gap.piece, vertex, side, gap.winding);
  }

  Chain start(std::uint32_t vertex) { return {link(vertex, kNone), Side::Lower}; }

  std::uint32_t link(std::uint32_t vertex, std::uint32_t below) {
    NETBODY_ASSERT(stacked_ < stacks_.size());
    stacks_[stacked_] = {vertex, below};
    return stacked_++;
  }

  void push(Chain& chain, std::uint32_t vertex, Side side, int winding) {
    if (side != chain.side) {
      close(chain, vertex, winding);
      stacks_[chain.top].below = kNone;
    }
    const int convex = side == Side::Lower ? 1 : -1;
    for (StackEntry top = stacks_[chain.top]; top.below != kNone; top = stacks_[chain.top]) {
      if (orientation(stacks_[top.below].vertex, top.vertex, vertex) != convex) break;
      emit(top, vertex, side, winding);
      chain.top = top.below;
    }
    chain = {link(vertex, chain.top), side};
  }

  /// Fans a whole chain to a vertex that sees all of it.
  void close(const Chain& chain, std::uint32_t vertex, int winding) {
    if (chain.top == kNone) return;
    for (StackEntry top = stacks_[chain.top]; top.below != kNone; top = stacks_[top.below]) {
      emit(top, vertex, chain.side, winding);
    }
  }

  void emit(const StackEntry& top, std::uint32_t vertex, Side side, int winding) {
    Triangle triangle{vertices_[stacks_[top.below].vertex], vertices_[top.vertex], vertices_[vertex]};
    if ((side == Side::Lower) != (winding > 0)) std::swap(triangle[0], triangle[1]);
    triangles_.push_back(triangle);
  }

  Predicates& predicates_;
  std::vector<Triangle>& triangles_;
  Buffer<std::uint32_t> vertices_;  ///< The caller's names, in sweep order.
  Buffer<Incoming> incoming_;
  Buffer<WeightedEdge> edges_;
  Buffer<Active> nodes_;  ///< Has room for one for each edge, so that none ever moves.
  ActiveEdges active_;    ///< The edges that the sweep line meets, from the bottom up.
  Active outside_;        ///< Closes their list to a ring. Its gap is the one below them all.
  boost::container::small_vector<StackEntry, 192> stacks_;
  std::uint32_t stacked_ = 0;  ///< How many of those are in use.
  bool found_clockwise_ = false;
};

/// Most faces are triangles or convex quadrilaterals, whichever way they run. This gives them the triangles
/// that the sweep would. Returns false for any other face.
bool fill_small_face(std::span<const WeightedEdge> edges, auto& predicates,
                     std::vector<Triangle>& triangles) {
  if (edges.size() < 3 || edges.size() > 4 || edges.back().weight == 0) return false;
  std::array<std::uint32_t, 4> corners{edges[0].from, edges[0].to};
  for (std::size_t i = 2; i < edges.size(); ++i) {
    const auto next = std::ranges::find(edges, corners[i - 1], &WeightedEdge::from);
    if (next == edges.end() || next->to == corners[i - 2]) return false;
    corners[i] = next->to;
  }
  const int turn = predicates.orientation(corners[0], corners[1], corners[2]);
  if (turn == 0) return false;
  if (edges.size() == 4) {
    for (int i = 1; i < 4; ++i) {
      if (predicates.orientation(corners[i], corners[(i + 1) % 4], corners[(i + 2) % 4]) != turn)
        return false;
    }
    // The sweep's diagonal passes by the last corner.
    const auto before = [&](std::uint32_t a, std::uint32_t b) { return predicates.compare(a, b) < 0; };
    std::ranges::rotate(corners, std::ranges::max_element(corners, before) + 1);
  }
  add_fan(std::span(corners).first(edges.size()), triangles);
  return true;
}

}  // namespace netbody::polygon
