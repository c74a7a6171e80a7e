// Every kind of note. The codes are released: none may change or go. docs/notes.md explains each.
#pragma once

#include <netbody/note.h>

#include <algorithm>
#include <string_view>
#include <vector>

namespace netbody {

struct NoteKind {
  Impact impact;
  std::string_view code;
  std::string_view clause = {};  ///< Empty if the text differs from case to case.
  Note::Kind kind = Note::usual_kind(impact);

  Note saying(std::string text, Id instance = 0) const {
    return {std::string(code), instance, std::move(text), impact, kind};
  }
  Note note() const { return saying(std::string(clause)); }
  bool operator==(const NoteKind&) const = default;
};

// The codes of a GeometryError.
inline constexpr std::string_view kInvalidGeometry = "invalid_geometry";
inline constexpr std::string_view kSelfIntersection = "self_intersection";
inline constexpr std::string_view kBadAlignment = "bad_alignment";
inline constexpr std::string_view kOpenOperand = "open_operand";
inline constexpr std::string_view kBooleanFailed = "boolean_failed";
inline constexpr std::string_view kLimitExceeded = "limit_exceeded";
inline constexpr std::string_view kNoBody = "no_body";
/// No fault: the shape adds or takes no volume, and its note is a repair.
inline constexpr std::string_view kNoSize = "no_size";
inline constexpr std::string_view kInvalidOptions = "invalid_options";

// clang-format off
inline constexpr NoteKind kOutOfMemory{Impact::NoQuantities, "out_of_memory", "out of memory"};
inline constexpr NoteKind kCancelled{Impact::NoQuantities, "cancelled", "cancelled"};
inline constexpr NoteKind kInternalError{Impact::NoQuantities, "internal_error"};
inline constexpr NoteKind kOpenSurface{Impact::NoVolumes, "open_surface", "its surface is open"};
inline constexpr NoteKind kSheet{Impact::NoVolumes, "two_sided_sheet", "it is a sheet with no thickness"};
inline constexpr NoteKind kSheetBesideSolid{Impact::Repaired, kSheet.code, kSheet.clause};
/// With no solid item beside it, it is an open surface like any other.
inline constexpr NoteKind kFlatSheet{Impact::Repaired, "flat_sheet", "it is a flat sheet, which adds only its area"};

inline constexpr NoteKind kThinRemnant{
    Impact::NoNetSurface, "thin_remnant", "a cut left a skin, a needle or a bridge that could not be removed"};
inline constexpr NoteKind kPiercedByFacets{
    Impact::NoNetSurface, "pierced_by_facets", "its facets and its true surfaces disagree on where they meet"};
inline constexpr NoteKind kInexactFacets{Impact::NoNetQuantities, "inexact_facets", "its facets could not be made fine enough"};

inline constexpr NoteKind kCrossesItself{
    Impact::Repaired, kSelfIntersection, "its surface crosses itself: what it encloses counts once, and what is inside out not at all"};
inline constexpr NoteKind kThinBody{
    Impact::Repaired, "thin_body", "what is left is a foil that is partly thinner than the tolerance, so it is cut exactly as given"};
inline constexpr NoteKind kOfNoSize{Impact::Repaired, kNoSize, "left out a part that has no size"};
inline constexpr NoteKind kNettedBackstep{
    Impact::Repaired, "netted_backstep", "took a short step back out of its directrix"};
inline constexpr NoteKind kTwistedCorner{
    Impact::Repaired, "twisted_corner", "twisted its profile at a corner where its reference jumps"};
inline constexpr NoteKind kClosedOutline{Impact::Repaired, "closed_outline", "closed an open outline"};
inline constexpr NoteKind kBridgedGap{Impact::Repaired, "bridged_gap", "bridged a gap in a curve"};
inline constexpr NoteKind kJoinedOutline{
    Impact::Repaired, "merged_outline", "merged parts of an outline that touch"};
inline constexpr NoteKind kRemovedCurl{
    Impact::Repaired, "removed_loop", "removed a tiny loop from an outline"};
inline constexpr NoteKind kTrimmedHoles{
    Impact::Repaired, "trimmed_holes", "trimmed holes that overlap or stick out"};
inline constexpr NoteKind kSplitWarpedFace{Impact::Repaired, "split_face", "split a face that is not flat"};
inline constexpr NoteKind kLeftOutFace{
    Impact::Repaired, "dropped_face", "left out a face that crosses itself"};
inline constexpr NoteKind kWeldedPoints{
    Impact::Repaired, "welded_points", "welded points that lie within the tolerance"};
inline constexpr NoteKind kSplitEdges{Impact::Repaired, "split_edges", "split edges at T-junctions"};
inline constexpr NoteKind kKeptCurl{Impact::Repaired, "kept_loop", "filled a face with a tiny loop as it is given"};
inline constexpr NoteKind kClosedCrack{
    Impact::Repaired, "closed_crack", "closed a crack that is wider than the tolerance"};
inline constexpr NoteKind kFilledTriangle{Impact::Repaired, "filled_triangle", "filled a hole of three edges"};
inline constexpr NoteKind kJoinedSurfaces{
    Impact::Repaired, "joined_surfaces", "joined it with other open surfaces into a solid"};
inline constexpr NoteKind kRemovedCopy{Impact::Repaired, "removed_copy", "removed a copy of a shell"};
inline constexpr NoteKind kChordEdges{
    Impact::Repaired, "chord_edges", "kept the polylines that stand for the edges of a curved face",
    Note::Kind::Approximate};
inline constexpr NoteKind kRemovedDouble{Impact::Repaired, "removed_double", "removed a doubled face"};
inline constexpr NoteKind kRemovedWall{
    Impact::Repaired, "removed_wall", "removed a double wall between touching solids"};
inline constexpr NoteKind kRemovedSheet{Impact::Repaired, "removed_sheet", "removed a shell of no thickness"};
inline constexpr NoteKind kJoinedHole{
    Impact::Repaired, "joined_hole", "made a hole of a face that lay within another"};
inline constexpr NoteKind kTurnedFaces{Impact::Repaired, "turned_face", "turned a reversed face"};
inline constexpr NoteKind kTurnedShell{Impact::Repaired, "turned_shell", "turned a shell that faced inward"};

inline constexpr NoteKind kItemsOverlap{
    Impact::None, "items_overlap", "its items overlap, and the sums count the overlap twice"};
inline constexpr NoteKind kItemsFused{Impact::None, "items_fused", "its items are measured as their union"};
inline constexpr NoteKind kFeatureSkipped{Impact::None, "feature_skipped"};
inline constexpr NoteKind kBelowMinVoid{
    Impact::None, "below_min_void", "not deducted, being smaller than the least void"};
inline constexpr NoteKind kVoidNotMeasured{Impact::None, "void_not_measured"};
inline constexpr NoteKind kDetachedProjection{
    Impact::None, "detached_projection", "it touches no item of its host, and is added all the same"};
inline constexpr NoteKind kFaceMoved{Impact::None, "face_moved"};
inline constexpr NoteKind kUnsnapped{Impact::None, "unsnapped"};
inline constexpr NoteKind kNefFallback{Impact::None, "nef_fallback"};
inline constexpr NoteKind kSearchAbandoned{Impact::None, "search_abandoned"};
inline constexpr NoteKind kIrregularShape{Impact::None, "irregular_shape"};
inline constexpr NoteKind kVoidsPutBack{
    Impact::None, "voids_put_back", "it comes already cut: its gross base quantities have the openings put back"};
inline constexpr NoteKind kVoidsNotPutBack{Impact::None, "voids_not_put_back"};
inline constexpr NoteKind kNothingPutBack{
    Impact::None, "nothing_put_back", "it lies in no hole of the body, so the gross base quantities are without it"};
inline constexpr NoteKind kHolesFilled{
    Impact::None, "holes_filled", "its body has holes that are no openings: its gross base quantities have them filled"};
inline constexpr NoteKind kHolesInGross{
    Impact::None, "holes_in_gross", "its body has holes that cannot be filled: its gross base quantities are less them"};
inline constexpr NoteKind kMeasuredFromParts{
    Impact::None, "measured_from_parts", "it has no body: its lengths and areas are those of its parts together"};
inline constexpr NoteKind kLayersMoved{
    Impact::None, "layers_moved", "its layers are stated to lie beside its body, and were moved onto it",
    Note::Kind::Reading};
inline constexpr NoteKind kLayersStretched{
    Impact::None, "layers_stretched", "its body is thicker than its layers: the outer one takes the rest"};
inline constexpr NoteKind kMaterialShares{Impact::None, "material_shares", {}, Note::Kind::Approximate};
inline constexpr NoteKind kMaterialsUndivided{Impact::None, "materials_undivided"};
inline constexpr NoteKind kTakeoffIncomplete{Impact::None, "takeoff_incomplete"};
inline constexpr NoteKind kJunctionFailed{Impact::None, "junction_failed", {}, Note::Kind::Fault};
inline constexpr NoteKind kUntrustedNeighbour{Impact::None, "untrusted_neighbour"};
inline constexpr NoteKind kInsideAnother{Impact::None, "inside_another"};
inline constexpr NoteKind kMoreNotes{Impact::None, "more_notes"};
// clang-format on

/// What meshing one shape has to say, each kind once.
using ShapeNotes = std::vector<NoteKind>;

inline bool has(const ShapeNotes& notes, const NoteKind& kind) {
  return std::ranges::count(notes, kind) != 0;
}

inline void note(ShapeNotes& notes, const NoteKind& kind) {
  if (!has(notes, kind)) notes.push_back(kind);
}

/// The note with "item #12: " or "feature #12: " in front.
inline Note about(std::string_view subject, Id id, Note note) {
  const std::string name(subject);
  note.text.insert(0, id == 0 && name == "item" ? "an item: " : name + " #" + std::to_string(id) + ": ");
  note.instance = id;
  return note;
}

}  // namespace netbody
