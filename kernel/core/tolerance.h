// Every distance that derives from the model's tolerance, the slacks that are no distance, and the angles
// that mean parallel. Each function
// takes a tolerance and gives a length in the same unit.
#pragma once

#include <algorithm>
#include <numbers>

namespace netbody {

/// Metres. A file's Precision is held within these, since files state anything from 1e-11 to 1e-2.
inline constexpr double kFinestTolerance = 1e-5;
inline constexpr double kCoarsestTolerance = 5e-4;

/// Metres. Exporters state a finer Precision than they keep, so a crack is closed up to the coarsest one.
inline constexpr double kWidestCrack = kCoarsestTolerance;

/// Metres by which two distances along an alignment may differ and still be one place. They are sums of
/// rounded lengths, and are often given to the millimetre.
inline constexpr double kStationSlack = 5e-4;

/// Metres by which a face may miss its plane, or a layer set its body, and still have its nominal size. Sizes
/// are stated to the millimetre.
inline constexpr double kNominalSlack = 1e-3;

/// The promised bounds, as shares of the true values: on a body's volume and area, and on what one void
/// takes.
inline constexpr double kVolumeBound = 0.001;
inline constexpr double kAreaBound = 0.003;
inline constexpr double kVoidBound = 0.003;

/// Exporters write the curve in which two surfaces meet as a polyline through points of it. No refinement
/// brings its chords onto the face. They may cost this share of a quantity, which is what an octagon costs of
/// its circle. That is the coarsest circle that netbody itself makes.
inline constexpr double kChordBound = 0.1;

/// The share by which two measures of one shape may differ because its curves are faceted.
inline constexpr double kFacetSlack = 5e-3;

/// The share by which two sections, or a body and the form that is fitted to it, may differ for chamfers and
/// other details.
inline constexpr double kDetailShare = 0.02;

/// The share of a body that its edges, its holes or what is fixed to it may make, while it keeps its form.
inline constexpr double kEdgeShare = 0.1;

/// An angle, or a ratio of lengths, that only rounding explains.
inline constexpr double kRounding = 1e-9;

inline constexpr double kFullTurn = 2 * std::numbers::pi;

/// Radians by which an angle may miss a full turn and still mean one. Files round it to
/// as few as five digits.
inline constexpr double kFullTurnSlack = 1e-5 * kFullTurn;

// Two directions are parallel within one of these sines, from the strictest to the loosest.

/// Below it, the direction of their cross product is rounding noise. A file's own axes may come that near.
inline constexpr double kNoiseSine = 1e-10;

/// Below it, a plane or a reference adds nothing to another, since files round directions to six digits.
inline constexpr double kLeastSine = 1e-6;

/// 0.26 degrees, for the faces of one body in a takeoff. It allows for rounded coordinates.
inline constexpr double kParallelSine = 0.00447;

/// 0.57 degrees, for faces of two operands that may be one. Real cutters are askew by a hundredth of it, and
/// the facets of a curve by more than it. Without this limit a narrow facet would be within any tolerance.
inline constexpr double kFlushSine = 0.01;

/// 1.1 degrees, for the axes of curved faces that share their corners. Sharing does no harm where it was not
/// needed, so this lies well above any rounding.
inline constexpr double kCoaxialSine = 0.02;

/// 2.6 degrees, for a direction that is itself in doubt: the normal of a sliver against that of its face, or
/// a directrix that turns back. A mitre at that angle would be some 50 profiles long.
inline constexpr double kRoughSine = 0.0447;

/// For any of those. They are so small that the first term of the series will do.
constexpr double cosine_of(double sine) { return 1 - sine * sine / 2; }

/// What is no thicker than this has no thickness. It lies far below the tolerance, because a foil that is
/// thinner than a coarse model's tolerance still has a volume.
inline double negligible_length(double tolerance) { return tolerance / 1000; }

/// The one rule for thin bodies and thin outlines: the tolerance that keeps two sides `thickness` apart. Each
/// side may move by it, and a third of the body is still left.
inline double thin_body_tolerance(double tolerance, double thickness) {
  return thickness > negligible_length(tolerance) ? std::min(tolerance, thickness / 3) : tolerance;
}

/// Within this, neighbouring samples of a loop of the given size are one point. Merging them tilts the edges
/// on both sides, which must not cost the loop more than the 0.1% that faceting may.
inline double sample_merge_distance(double tolerance, double size) {
  return std::clamp(size / 1000, negligible_length(tolerance), tolerance);
}

/// A shell whose mean thickness, twice its volume over its area, is below this is no solid. A wedge that
/// reaches the tolerance at one end has half of it as its mean.
inline double thinnest_shell(double tolerance) { return tolerance / 2; }

/// Metres that a face of one operand may be out of plane. It does not grow with a coarse tolerance, which
/// must not flatten an operand's own camber or facets.
inline double flatness_within(double tolerance) { return std::min(tolerance, kFinestTolerance); }

/// A body whose mean thickness is below this is a foil. It is at most half a millimetre, so that no part of
/// a building is taken for one under a coarse tolerance.
inline double foil_thickness(double tolerance) { return 50 * flatness_within(tolerance); }

/// How near to a face an edge of the given length lies if it was meant to rest on it. Of the edges that pass
/// through a face at random, about one in a million is that near.
inline double resting_distance(double length) { return length / 1000; }

/// Metres that only the rounding of doubles can have made: a nanometre, their spacing at map coordinates.
inline double rounding_within(double tolerance) { return flatness_within(tolerance) / 10'000; }

/// Snapping a plane by d slides a vertex along its other planes by d / sin(angle). It may always slide 4 d,
/// as at 15 degrees, and up to 200 d, as at 0.3 degrees, while it stays within half of its shortest edge.
/// That upper bound is never below the flatness, by which a vertex may lie off its own faces.
inline double longest_slide(double flatness, double snapped, double shortest_edge) {
  const double d = std::max(snapped, flatness / 200);
  return std::clamp(shortest_edge / 2, 4 * d, 200 * d);
}

/// How far behind a face a point is taken, to be inside its solid even if the face is off by the tolerance.
inline double probe_depth(double tolerance) { return 2 * tolerance; }

/// Parallel planes further apart than this are left alone by snapping, and hold nothing thin between them.
/// Even a cube of this width is a solid: see thinnest_shell().
inline double least_cell_width(double tolerance) { return 2 * tolerance; }

/// How far from a kink of a directrix its reference surface is probed. The surface may have a crease there,
/// and the probe must be clear of it even if the kink and the crease are a few tolerances apart.
inline double crease_clearance(double tolerance) { return 10 * tolerance; }

/// An edge shorter than this is a detail that welding within the tolerance would distort: each of its ends
/// may move by the tolerance, which takes half of it.
inline double fine_detail(double tolerance) { return 4 * tolerance; }

/// Points along an outline that are no farther apart than this are neighbours on a tiny bend, not two parts
/// that touch. Half a circle is 1.57 times as long as its chord.
inline double neighbour_walk(double tolerance) { return 2 * tolerance; }

/// A point this near to a pole is at it. The pole and the point may each be off by the tolerance.
inline double pole_radius(double tolerance) { return 2 * tolerance; }

/// Projection onto a surface ends with a step this short, whose error no later test can see.
inline double projection_precision(double tolerance) { return tolerance / 100; }

/// Corners that two arcs want on one circle are one corner if they are this near. Each may be off by the
/// tolerance.
inline double same_corner_distance(double tolerance) { return 2 * tolerance; }

/// How far a face is moved to be rid of a thin place of the given depth: a little farther than that, and so
/// far that welding the result does not close the gap again.
inline double clearing_distance(double tolerance, double depth) {
  return 1.25 * depth + negligible_length(tolerance);
}

/// How far mending may move a flat face: past a skin as thick as the tolerance, with room for a corner, where
/// two such moves add up.
inline double farthest_nudge(double tolerance) { return 2 * clearing_distance(tolerance, tolerance); }

}  // namespace netbody
