// The way into the booleans: snap, try the shortcut, fall back on Nef, and mend what is left too thin.
#pragma once

#include <netbody/resolve.h>

#include <span>

#include "kernel/boolean/csg.h"
#include "kernel/core/work.h"

namespace netbody::boolean {

/// Both meshes are closed and face outward, and may be empty.
struct CutResult {
  MeshPtr gross;           ///< The host by itself.
  MeshPtr net;             ///< The same pointer if nothing changed it.
  std::vector<bool> hits;  ///< For each cutter, whether it shares any volume with the host or an addition.
  EnginePath path = EnginePath::Clip;
  std::optional<Note> fallback;  ///< Why the shortcut handed over to Nef, if it did.
  /// Whether something thinner than the tolerance is left that the cut made and could not mend.
  bool thin_gross = false;
  bool thin_net = false;
  bool too_coarse = false;  ///< Whether finer facets would let it be mended.
  int evaluations = 1;      ///< More if it was cut again to mend it.
};

/// The host, joined with the additions, less the cutters. All are snapped together, and the host's own tree
/// is evaluated once for both meshes. Adds to `times`. Throws GeometryError.
CutResult cut(const Csg& host, std::span<const Csg> additions, std::span<const Csg* const> cutters,
              const Options& options, WorkBudget& work, StageTimes& times);

/// What `tool` shares with `host`, as the gross body of the result. It is good only for its volume, since
/// thin places are left as they are.
CutResult common_part(const Csg& host, const Csg& tool, const Options& options, WorkBudget& work,
                      StageTimes& times);

}  // namespace netbody::boolean
