// What is known of an element's items so far, and the status and quantities that follow from it.
#pragma once

#include <netbody/resolve.h>

#include "kernel/boolean/cut.h"
#include "kernel/measure/faceting_error.h"
#include "kernel/measure/interference.h"
#include "kernel/resolve/item_builder.h"

namespace netbody::resolution {

struct Measures {
  double volume = 0;
  double area = 0;
  int genus = 0;

  Measures& operator+=(const Measures& other);
};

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
struct WeighedVoid {
  std::size_t feature = 0;
  double volume = 0;
  measure::FacetingError error;
};

/// The items that went through a boolean, for judging their facets.
struct CutRecord {
  Measures gross;
  Measures net;
  measure::FacetingError gross_error;
  measure::FacetingError net_error;
  bool too_coarse = false;         ///< See CutResult::too_coarse.
  std::size_t triangles = 0;       ///< Of the results, for each time that one was made.
  std::vector<WeighedVoid> voids;  ///< Those with a curved face.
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

  void note(std::span<const Note> more) { notes.insert(notes.end(), more.begin(), more.end()); }

  /// Measures an item and adds it. `net_mesh` may be the same as `gross_mesh`.
  void add(const Item& item, const boolean::MeshPtr& gross_mesh, const boolean::MeshPtr& net_mesh,
           StageTimes& times);

  /// The same for an item that a boolean has cut.
  void add(const Item& item, const boolean::CutResult& result, double tolerance, StageTimes& times);

  /// Takes in which engine a boolean needed.
  void record_path(const boolean::CutResult& result);

  /// Adds all that another tally of the same element has.
  void add(Tally other);

  /// Adds a copy of another tally, moved rigidly. Parts with no style of their own get `style`.
  void add(const Tally& other, const Transform& transform, Id style);

  /// Sets `overlap`. The search is abandoned once `work` is spent.
  void find_overlap(double tolerance, WorkBudget& work, StageTimes& times);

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
