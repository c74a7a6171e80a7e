// The notes that reading a file can give. docs/notes.md explains each, and their codes are released.
#pragma once

#include "kernel/core/notes.h"

namespace netbody::ifc {

// The codes of what cannot be read, beside those of the kernel's errors.
inline constexpr std::string_view kUnreadable = "unreadable";
inline constexpr std::string_view kUnsupported = "unsupported";
inline constexpr std::string_view kCycle = "cycle";
inline constexpr std::string_view kUnusablePlacement = "unusable_placement";

// clang-format off
inline constexpr NoteKind kHeldAngle{Impact::Repaired, "held_angle", "held its angle to one full turn"};
inline constexpr NoteKind kTurnedSegment{
    Impact::Repaired, "turned_segment", "turned a segment that ran backward"};
inline constexpr NoteKind kClosedGap{Impact::Repaired, "closed_gap", "closed a gap between segments"};
inline constexpr NoteKind kHeldTrim{Impact::Repaired, "held_trim", "held a trim that lies beyond its end"};
inline constexpr NoteKind kReplacedDirection{
    Impact::Repaired, "replaced_direction", "replaced an x direction that lies along its axis"};
inline constexpr NoteKind kNegativeDepth{
    Impact::Repaired, "negative_depth", "read its negative depth as against its direction"};
inline constexpr NoteKind kFlattenedProfile{
    Impact::Repaired, "flattened_profile", "left out the heights of its outline"};
inline constexpr NoteKind kFittedSection{
    Impact::Repaired, "fitted_section", "fitted a wall, a lip or a radius to its size"};
inline constexpr NoteKind kUsedFallback{
    Impact::Repaired, "used_fallback", "took its 'Body-FallBack', since its 'Body' cannot be used",
    Note::Kind::Approximate};
inline constexpr NoteKind kCartesianPosition{
    Impact::Repaired, "cartesian_position", "took its CartesianPosition, since its curve cannot be used"};
inline constexpr NoteKind kAlignmentGap{Impact::Repaired, "alignment_gap"};
inline constexpr NoteKind kGroupedDigits{
    Impact::Repaired, "grouped_digits", "read the commas in its numbers as grouping their digits"};
inline constexpr NoteKind kAttributeCount{
    Impact::Repaired, "attribute_count", "read it though it has the wrong number of attributes"};

inline constexpr NoteKind kGrossUnknown{
    Impact::NoGrossQuantities, "gross_unknown", "its only shape is a 'Mesh', which is net already: its gross body is unknown"};
inline constexpr NoteKind kProjectionsOnly{
    Impact::NoGrossQuantities, "projections_only", "it has no body: these are the quantities of its projections"};
inline constexpr NoteKind kNetAlready{
    Impact::None, "net_already", "its only shape is a 'Mesh', which is net already"};
inline constexpr NoteKind kUnreadableMaterial{Impact::None, "unreadable_material"};

inline constexpr NoteKind kAssumedMetres{
    Impact::None, "assumed_metres", "the file states no unit of length: metres are assumed"};
inline constexpr NoteKind kPrefixedUnit{
    Impact::None, "prefixed_unit", "its unit of length has a prefix in its name, which is read as its Prefix", Note::Kind::Repair};
inline constexpr NoteKind kReleaseCandidate{
    Impact::None, "release_candidate", "the schema is a release candidate: it is read as the final edition"};
inline constexpr NoteKind kDamagedFile{Impact::None, "damaged_file"};
inline constexpr NoteKind kDamagedRelationship{Impact::None, "damaged_relationship"};
inline constexpr NoteKind kAssumedMapConversion{
    Impact::None, "assumed_map_conversion", "it has no map conversion: its context's WorldCoordinateSystem is given as one"};
inline constexpr NoteKind kUnreadableMapConversion{Impact::None, "unreadable_map_conversion"};
inline constexpr NoteKind kUnknownClasses{Impact::None, "unknown_classes"};

// The readings. io/ifc/shapes/readings.h has the rules for those of shapes and placements.
inline constexpr Note::Kind kReading = Note::Kind::Reading;
inline constexpr NoteKind kAnglesAsDegrees{
    Impact::Repaired, "angles_as_degrees", "read its angles as degrees, though the file does not say so", kReading};
inline constexpr NoteKind kAnglesAsRadians{
    Impact::Repaired, "angles_as_radians", "read its angles as radians, though the file's unit is the degree", kReading};
inline constexpr NoteKind kWholeDirectrix{
    Impact::Repaired, "whole_directrix", "read its range as all of the directrix, as exporters mean it", kReading};
inline constexpr NoteKind kRaisedProfile{
    Impact::Repaired, "raised_profile", "started it at the height that its outline has", kReading};
inline constexpr NoteKind kPlacementAxes{
    Impact::Repaired, "placement_axes", "read its axes as level or as the world's, not as relative to its curve", kReading};
inline constexpr NoteKind kStartDistance{
    Impact::Repaired, "start_distance", "counted distances from its start, whatever its StartDistAlong", kReading};
inline constexpr NoteKind kLayersAsSolid{
    Impact::None, "layers_as_solid", "all its layers are marked as air gaps, and were read as solid", kReading};
inline constexpr NoteKind kAssumedDegrees{
    Impact::None, "assumed_degrees", "the file states no unit of angle: its angles show that it uses degrees", kReading};
/// With Options::strict, it takes the place of the reading of an element.
inline constexpr NoteKind kStandardReading{
    Impact::Repaired, "standard_reading", "took the standard's reading, which its exporter may not mean", Note::Kind::Remark};
// clang-format on

}  // namespace netbody::ifc
