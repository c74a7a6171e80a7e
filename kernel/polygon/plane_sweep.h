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
  /// An edge while it is active. The tree is kept in order by where each is put, and never compares two.
  struct Active
      : boost::intrusive::set_base_hook<boost::intrusive::link_mode<boost::intrusive::normal_link>> {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    Gap gap;
  };
  using ActiveEdges = boost::intrusive::multiset<Active, boost::intrusive::constant_time_size<false>>;
  using Place = typename ActiveEdges::iterator;

  /// The edges that end at a vertex.
  struct Incoming {
    int count = 0;
    std::uint32_t any = 0;  ///< One of them, once it is active.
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
    nodes_.resize(edges_.size());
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
    Buffer<std::uint32_t> ranks(named.size());
    vertices_.resize(named.size());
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
    const auto number_of = [&](std::uint32_t vertex) {
      std::size_t slot = vertex * kGoldenRatio >> (64 - bits);
      while (table[slot] != kNone && named[table[slot]].vertex != vertex)
        slot = (slot + 1) & (table.size() - 1);
      if (table[slot] == kNone) {
        table[slot] = named.size();
        named.push_back({predicates_.place(vertex), vertex, table[slot]});
      }
      return table[slot];
    };
    Buffer<WeightedEdge> edges;
    edges.reserve(given.size());
    named.reserve(given.size());
    for (const auto& [from, to, weight] : given) {
      if (from != to) edges.push_back({number_of(from), number_of(to), weight});
    }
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
    edges_.resize(edges.size());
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
    edges_.resize(kept);
  }

  int orientation(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    return predicates_.orientation(vertices_[a], vertices_[b], vertices_[c]);
  }

  /// Positive if the vertex is above the edge.
  int side_of(const Active& edge, std::uint32_t vertex) { return orientation(edge.from, edge.to, vertex); }

  /// The active edges that end at the vertex, or else the empty range where it lies.
  std::pair<Place, Place> locate(std::uint32_t vertex) {
    if (incoming_[vertex].count == 0) {
      const Place place = active_.lower_bound(
          vertex, [&](const Active& edge, std::uint32_t) { return side_of(edge, vertex) > 0; });
      return {place, place};
    }
    Place begin = active_.iterator_to(nodes_[incoming_[vertex].any]), end = std::next(begin);
    int missing = incoming_[vertex].count - 1;
    for (; missing > 0 && end != active_.end() && end->to == vertex; --missing) ++end;
    for (; missing > 0 && begin != active_.begin() && std::prev(begin)->to == vertex; --missing) --begin;
    return {begin, end};
  }

  /// Passes a vertex, from which edges_[first, last) start. Each vertex is checked to lie strictly between
  /// its neighbours in the sweep, which is enough to find every crossing.
  bool visit(std::uint32_t vertex, std::size_t first, std::size_t last) {
    const auto [begin, end] = locate(vertex);
    Active* const lower = begin == active_.begin() ? nullptr : &*std::prev(begin);
    if (lower != nullptr && side_of(*lower, vertex) <= 0) return false;
    if (end != active_.end() && side_of(*end, vertex) >= 0) return false;

    Gap outside;
    Gap& below = lower != nullptr ? lower->gap : outside;
    Gap above;
    if (begin == end) {
      above = split(below, vertex);
    } else {
      Place edge = begin;
      for (int inner = incoming_[vertex].count - 1; inner > 0; --inner) {
        close(edge->gap.piece, vertex, edge->gap.winding);
        close(edge->gap.upper_piece, vertex, edge->gap.winding);
        if (++edge == end) return false;
      }
      above = edge->gap;
      advance(below, vertex, Side::Upper);
      advance(above, vertex, Side::Lower);
    }

    if (!sort_outgoing(vertex, first, last)) return false;
    int winding = below.winding;
    for (std::size_t edge = first; edge < last; ++edge) {
      winding += edges_[edge].weight;
      if (winding < -1 || winding > 1) return false;
      found_clockwise_ |= winding < 0;
      Active& node = nodes_[edge];
      node.from = vertex;
      node.to = edges_[edge].to;
      node.gap = edge + 1 == last ? above : Gap{winding, winding == 0 ? Chain{} : start(vertex), {}};
      incoming_[node.to].any = static_cast<std::uint32_t>(edge);
    }
    if (first == last) below.upper_piece = above.piece;
    replace(begin, end, first, last);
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

  /// Puts edges_[first, last) in the place of some active edges.
  void replace(Place begin, const Place& end, std::size_t first, std::size_t last) {
    for (; begin != end && first < last; ++first) active_.replace_node(begin++, nodes_[first]);
    active_.erase(begin, end);
    for (; first < last; ++first) active_.insert_before(end, nodes_[first]);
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
    stacks_.push_back({vertex, below});
    return static_cast<std::uint32_t>(stacks_.size() - 1);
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
  Buffer<Active> nodes_;  ///< One for each edge.
  ActiveEdges active_;    ///< The edges that the sweep line meets, from the bottom up.
  Buffer<StackEntry> stacks_;
  bool found_clockwise_ = false;
};

}  // namespace netbody::polygon
