// A solid as a list of its edges, on which booleans are sums and clipping has no special cases. The idea is
// that of chains in algebraic topology: each face is kept as its boundary, a closed 1-chain on its plane.
// Franklin 1987, "Polygon properties calculated from the vertex neighborhoods", does the same with vertices.
//
// Signed chains
//   An edge (from, to, left, right) adds the arrow from -> to to plane `left`, and to -> from to plane
//   `right`. The invariant of every Polyhedron is that the arrows on each plane form closed loops. Their
//   winding number gives the faces on that plane, and the winding number of all faces gives the solid. Planes
//   have no sense: a face looks toward the side from which its loops run counter-clockwise.
//
//   All of this is linear. Two lists put together are the sum of two solids, and reversed edges subtract.
//   Edges may overlap and cancel; nothing has to be found or joined until the faces are wanted.
//
// Clipping and capping
//
//             d <-------- c          The loop a b c d lies on plane F, and H keeps the part below it.
//             |           ^          Edge b c is cut at p, and edge d a at q. The arrows on F now stop
//       H ----q - - - - - p----      at p and start again at q, so the loop lacks an edge from p to q
//             v           |          on the line where F meets H.
//             a --------> b
//
//   A cut edge lies on two planes and runs opposite ways on them, so it leaves two loose ends of opposite
//   weight: one on the line (left, H), one on (right, H). Along each line the running sum of the weights is
//   the number of edges that are missing there. They are added as (p, q, F, H), which closes the loops on F.
//   Their arrows on H close too, since each loose end starts one and ends another. Those loops are the cap.
//
// Normal form
//   Equal points have one id, edges meet only at their ends, and none is left that bounds nothing: see
//   normal_form.h. Sums, clip() and cancel() do not need it. Whatever reads a solid's shape off single edges
//   does, such as convex_cells(), since a cancelled edge would pass for a real one. A clip keeps a solid free
//   of those.
#pragma once

#include <span>
#include <vector>

#include "kernel/boolean/exact/store.h"

namespace netbody::boolean {

/// Seen from outside, the face on plane `left` lies to the left of the way from `from` to `to`.
struct Edge {
  PointId from = 0;
  PointId to = 0;
  PlaneId left = 0;
  PlaneId right = 0;
};

using Polyhedron = std::vector<Edge>;

/// The open half-space of the points whose ExactStore::side() of `plane` is `side`.
struct OpenHalfSpace {
  PlaneId plane = 0;
  int side = -1;
};

/// A box that is sure to hold the polyhedron.
Box bounds_of(const ExactStore& store, const Polyhedron& solid);

/// The invariant: each edge lies on both its planes, and the arrows on each plane form closed loops. An
/// edge with no plane on its right counts only on its left.
bool is_closed_chain(ExactStore& store, const Polyhedron& solid);

/// Subtracts `part` from `solid`, which must hold it. Leaves the opposite edges in place.
void append_reversed(Polyhedron& solid, const Polyhedron& part);

/// The linear operations on polyhedra, with the working memory that they reuse.
class Clipper {
 public:
  explicit Clipper(ExactStore& store) : store_(store) {}

  /// Cuts away all that is not within `keep`, and caps the cut.
  void clip(Polyhedron& solid, OpenHalfSpace keep);

  /// Sums the edges between the same two planes, so that opposite ones vanish and adjoining ones fuse.
  void cancel(Polyhedron& solid);

  /// Says that `weight` edges between two planes start at the point, or end there if it is negative.
  void add_end(PlaneId left, PlaneId right, PointId point, int weight) {
    ends_.push_back(left < right ? End{line_of(left, right), point, weight}
                                 : End{line_of(right, left), point, -weight});
  }

  /// Appends the edges between the ends that were added since the last operation. On each line they must
  /// balance.
  void join_ends(Polyhedron& solid);

  /// Points through which edges do not fuse, because something outside the chain ends there.
  mesh::Compaction& pins() { return pins_; }

 private:
  /// Where an edge on the line of two planes starts (1) or ends (-1).
  struct End {
    std::uint64_t line;
    PointId point;
    int weight;
  };
  static std::uint64_t line_of(PlaneId left, PlaneId right) { return std::uint64_t{left} << 32U | right; }
  void join_line(std::span<End> ends, Polyhedron& solid);

  ExactStore& store_;
  std::vector<End> ends_;
  mesh::Compaction pins_;
};

}  // namespace netbody::boolean
