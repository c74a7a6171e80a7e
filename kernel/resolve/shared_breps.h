// Meshes a B-rep once for all that have the same content. See brep_content.h.
#pragma once

#include <netbody/options.h>

#include "kernel/core/recent_cache.h"
#include "kernel/curve/facet_table.h"
#include "kernel/repair/assemble.h"
#include "kernel/resolve/brep_content.h"

namespace netbody::resolution {

struct SharedBrep;

/// For all elements: by their content, and the factor and the sag of their Fineness. It is small, since in
/// many models no B-rep ever comes twice.
using BrepCache =
    RecentCache<std::tuple<BrepContent, double, double>, std::shared_ptr<const SharedBrep>, 250'000>;

struct BrepSharing {
  const Options& options;
  WorkBudget& work;  ///< Pays for the meshing at each use, so that no result depends on what is cached.
  BrepCache* cache;  ///< May be null.
};

// Each gives what solids_in() makes of the B-rep, mapped by `to_host`. It gives nothing if the B-rep has to
// be meshed as it stands, so that an error is never blamed on the rounded form.

/// The rounded form only says which points the triangles join. The vertices are the B-rep's own points,
/// unless a repair has made them, so the quantities are as exact as without it.
std::vector<Tessellation> copy_of(const Faceted& brep, const Transform& to_host, const BrepSharing& sharing);

/// For one that nothing cuts. Leaves `fineness` as the mesher does.
std::vector<Tessellation> copy_of(const AdvancedBrep& brep, const Transform& to_host, Fineness& fineness,
                                  const BrepSharing& sharing);

}  // namespace netbody::resolution
