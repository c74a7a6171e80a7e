// What is known of an element's items so far, and the status and quantities that follow from it.
#pragma once

#include <netbody/resolve.h>

#include "kernel/boolean/item_cut.h"
#include "kernel/measure/faceting_error.h"
#include "kernel/measure/interference.h"
#include "kernel/resolve/item_builder.h"

namespace netbody::resolution {

using measure::Measures;

/// One item, before and after the features.
struct Piece {
  Part gross;
  Part net;
  Box box;  ///< Of the gross body, in the element's frame.
  bool solid = true;
  bool flat = false;  ///< See Item::Sheet::Flat.
  /// Pieces of the same nonzero batch have been tested for overlap with each other.
  std::size_t batch = 0;
};

/// What one void takes by itself.
struct VoidShare {
  double volume = 0;
  measure::FacetingError error;
  std::vector<Part> taken;
  std::optional<Note> failure;  ///< Why it could not be measured.
};

/// The items whose facets are judged: those that went through a boolean, and those with a gridded face.
struct CutRecord {
  Measures gross;
  Measures net;
  measure::FacetingError gross_error;
  measure::FacetingError net_error;
  bool gridded = false;       ///< See Deviation::gridded.
  bool chords = false;        ///< See Deviation::chords. Only an item that nothing has cut sets it.
  bool too_coarse = false;    ///< See CutResult::too_coarse.
  std::size_t triangles = 0;  ///< Of the results, for each time that one was made.
  std::vector<std::pair<std::size_t, VoidShare>>
      voids;  ///< By feature, those that have failed or have a curved face.
  std::size_t unknown_voids = 0;
  std::set<std::pair<std::uint32_t, std::uint32_t>> twins;  ///< See NearMisses::twins.
};

struct Tally {
  std::vector<Piece> pieces;
  Measures gross;
  Measures net;
  EnginePath engine = EnginePath::None;
  measure::Verdict overlap = measure::Verdict::No;  ///< Whether two solid pieces share volume.
  std::vector<Note> notes;
  std::vector<FeatureResult> features;  ///< Empty unless they were applied.
  CutRecord cut;
  Amendments amendments;

  void note(std::span<const Note> more) { notes.insert(notes.end(), more.begin(), more.end()); }

  /// Measures an item and adds it. For one that needs no boolean, `result` has its own mesh twice. If this
  /// throws GeometryError, for lack of work, nothing is added.
  void add(const Item& item, const boolean::CutResult& result, const Options& options, WorkBudget& work,
           StageTimes& times);

  /// Gives a feature its volume, or else a note that says why it has none.
  void add(std::size_t feature, VoidShare share);

  /// Takes in which engine a boolean needed, and which of its shapes are twins.
  void record_path(const boolean::ItemCut& item_cut);

  /// Adds all that another tally of the same element has.
  void add(Tally&& other);

  /// Adds a copy of another tally, moved rigidly. Parts with no style of their own get `style`.
  void add(const Tally& other, const Transform& transform, Id style);

  /// Moves out the gross or the net parts, less the empty ones.
  std::vector<Part> take_parts(Part Piece::* which);

  /// Sets `overlap`. The search is abandoned once `work` is spent.
  void find_overlap(const Options& options, WorkBudget& work, StageTimes& times);

  /// Sets the status, engine, quantities, parts, features and notes of `body`.
  void conclude(const Options& options, NetBody& body) &&;
};

/// A note on the net surface, made to take in the gross one too.
inline Note on_gross(Note note) {
  note.impact = Impact::NoSurface;
  return note;
}

/// Appends a note to both of the lists in `body`.
void add_note(NetBody& body, Note note);

}  // namespace netbody::resolution
