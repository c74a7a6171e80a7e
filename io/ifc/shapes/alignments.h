// The curves of IFC4X3 that are made of IfcCurveSegment, and those of IFC4X1, as the kernel's alignments.
#pragma once

#include <netbody/alignment.h>

#include "io/ifc/shapes/reader.h"

namespace netbody::ifc {

/// Whether the curve is one of those. Its parameter is then its distance.
bool is_alignment(const Instance& curve);

/// Any bounded curve. A segment that cannot be read spoils only its own stretch.
Alignment read_alignment(Reader& reader, const Instance& curve);

/// The same, prepared once for the document. Never null, and it has its alignment.
std::shared_ptr<const PreparedCurve> prepared_curve(Reader& reader, const Instance& curve,
                                                    Measure measure = Measure::Own);

/// For what runs from one distance to another. Notes the gaps between them, and fails if they make up more
/// than the 0.1% by which a volume may be off.
void require_joined(Reader& reader, const Instance& curve, const Alignment& alignment, double from,
                    double to);

/// The part between two distances, which runs backward if they descend.
Curve curve_along(Reader& reader, const Instance& curve, const Alignment& alignment, double from, double to);

/// Throws the error for something that stands on a bad part of `curve`.
[[noreturn]] void refuse_alignment(const Instance& curve, const std::string& cause);

/// An IfcAlignmentCurve, or one IfcCurveSegment2D.
Alignment read_ifc4x1_alignment(Reader& reader, const Instance& curve);

/// Fills in a segment with `read`, and gives it the error as its fault if that throws.
template <class Segment>
Segment read_or_fault(Reader& reader, const Value& reference, Segment segment, const auto& read) {
  reader.spend(TriangleBudget::kShape);
  try {
    segment.id = reference.id();
    read(reference.instance(), segment);
  } catch (const step::Error& error) {
    segment.fault = error.what();
  }
  return segment;
}

/// What is known of a segment before it is read.
inline CurveSegment unread_segment() { return {.length = NAN, .origin = Vec2::Constant(NAN)}; }

}  // namespace netbody::ifc
