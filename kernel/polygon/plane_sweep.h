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
#include <boost/container/small_vector.hpp>
#include <boost/intrusive/set.hpp>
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
    for (const WeightedEdge& edge : edges) {
      if (edge.from != edge.to) edges_.push_back(ascending(edge));
    }
    sort_edges();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < edges_.size();) {
      WeightedEdge sum = edges_[i];
      for (++i; i < edges_.size() && edges_[i].from == sum.from && edges_[i].to == sum.to; ++i) {
        sum.weight += edges_[i].weight;
      }
      if (sum.weight != 0 || cancelled == CancelledEdges::KeepAsSeam) edges_[kept++] = sum;
    }
    edges_.resize(kept);

    if (!rename_vertices()) return false;
    incoming_.resize(vertices_.size());
    for (WeightedEdge& edge : edges_) {
      edge = ascending(edge);
      ++incoming_[edge.to].count;
    }
    sort_edges();
    nodes_.resize(edges_.size());
    return true;
  }

  /// Returns false if two vertices coincide.
  bool rename_vertices() {
    // Each end of an edge as its vertex and its slot, so that sorting brings a vertex's ends together.
    Buffer<std::uint64_t> ends;
    ends.reserve(2 * edges_.size());
    for (const WeightedEdge& edge : edges_) {
      ends.push_back(std::uint64_t{edge.from} << 32U | ends.size());
      ends.push_back(std::uint64_t{edge.to} << 32U | ends.size());
    }
    sort_by_number(ends);
    const auto vertex_at = [&](std::size_t end) { return static_cast<std::uint32_t>(ends[end] >> 32U); };
    struct Run {
      std::uint32_t vertex;
      std::uint32_t end;
      double place;
    };
    Buffer<Run> runs;
    for (std::uint32_t end = 0; end < ends.size(); ++end) {
      if (end == 0 || vertex_at(end) != vertex_at(end - 1))
        runs.push_back({vertex_at(end), end, predicates_.place(vertex_at(end))});
    }
    // Rounded places do most of the work, and leave the exact sort little more than one pass. A sort must
    // compare any two that end up side by side, so that one meets every tie.
    sort_by_number(runs, &Run::place);
    bool tie = false;
    boost::sort::pdqsort(runs.data(), runs.data() + runs.size(), [&](const Run& a, const Run& b) {
      if (a.vertex == b.vertex) return false;
      const int order = predicates_.compare(a.vertex, b.vertex);
      tie |= order == 0;
      return order < 0;
    });
    for (auto [vertex, end, place] : runs) {
      for (; end < ends.size() && vertex_at(end) == vertex; ++end) {
        const auto slot = static_cast<std::uint32_t>(ends[end]);
        (slot % 2 == 0 ? edges_[slot / 2].from : edges_[slot / 2].to) =
            static_cast<std::uint32_t>(vertices_.size());
      }
      vertices_.push_back(vertex);
    }
    return !tie;
  }

  static WeightedEdge ascending(const WeightedEdge& edge) {
    return edge.from < edge.to ? edge : WeightedEdge{edge.to, edge.from, -edge.weight};
  }

  void sort_edges() {
    sort_by_number(edges_,
                   [](const WeightedEdge& edge) { return std::uint64_t{edge.from} << 32U | edge.to; });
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
