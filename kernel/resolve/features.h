#pragma once

#include "kernel/resolve/tally.h"

namespace netbody::resolution {

/// Adds an item that no feature touches, which takes a boolean if it is a tree. On failure it adds a fault,
/// and leaves the item as its first leaf, marked as doubtful.
void add_uncut(Item& item, const Options& options, Tally& tally, WorkBudget& work, StageTimes& times);

/// Builds the element's items, joins its projections and subtracts its voids. Starts from the features of
/// `body`, and adds to its times. Throws GeometryError if meshing goes past the limit on triangles or on
/// work.
Tally apply_features(const Element& element, const Options& options, WorkBudget& work, NetBody& body);

/// Cuts nothing, and gives each void's weight as its FeatureResult::volume: see Resolver::weigh().
Tally weigh_features(const Element& element, const Options& options, WorkBudget& work, NetBody& body);

}  // namespace netbody::resolution
