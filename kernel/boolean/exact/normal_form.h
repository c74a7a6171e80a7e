#pragma once

#include "kernel/boolean/exact/polyhedron.h"

namespace netbody::boolean {

/// The first step of normalize(): edges between the same planes are summed, and equal points get one id.
void merge_points(ExactStore& store, Clipper& clipper, Polyhedron& solid);

/// Gives equal points one id and makes edges meet only at their ends, but cancels none.
void split_at_contacts(ExactStore& store, Polyhedron& solid);

/// Sums the edges between the same two points, whatever their planes.
void cancel_coincident(Polyhedron& solid);

/// Brings a sum of polyhedra into normal form: equal points have one id, edges meet only at their ends, and
/// no edge is left that bounds nothing. Edges end at the clipper's pins too.
void normalize(ExactStore& store, Clipper& clipper, Polyhedron& solid);

/// Makes edges of arrows that count only on their left planes, where their right ones only say on which line
/// they lie. Along each line as many must run one way as the other.
void pair_arrows(ExactStore& store, Polyhedron& arrows);

/// For each edge, a box that is sure to hold it.
std::vector<Box> edge_boxes(const ExactStore& store, const Polyhedron& solid);

}  // namespace netbody::boolean
