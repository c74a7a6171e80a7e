// What is cut: gathers a product's body and every feature that applies to it.
#pragma once

#include <netbody/resolve.h>

#include "io/ifc/shapes/items.h"
#include "io/ifc/shapes/placements.h"

namespace netbody::ifc {

/// Given a whole and one of its parts, with its body and its projections: those of the whole's
/// Relations::cutters that may reach the part.
using VoidsNear = std::function<std::vector<Id>(Id whole, const Element& part)>;

/// Nothing if the product has neither a body nor a projection, or is part of a type. A feature is its own
/// shape and no more. Damage becomes Unusable items, and what the reader repaired becomes Element::notes.
/// The products in `fallbacks` get the body of find_fallback(). If `uncut` is not null, it reads the shapes
/// of the voids that the body comes cut by: see Feature::cut_already.
std::optional<Element> describe(const Instance& product, Reader& reader, ItemReader& items,
                                const Placements& placements, const std::set<Id>& fallbacks,
                                ItemReader* uncut, const VoidsNear& voids_near);

/// A whole with no body, with its parts as its items, and with all their voids. Reinforcement, fixings, doors
/// and the like are left out. Nothing if no part has a body, or if one `stands_for_it`.
std::optional<Element> describe_by_parts(const Instance& whole, Reader& reader, ItemReader& items,
                                         const Placements& placements, ItemReader& uncut,
                                         const std::function<bool(const Instance&)>& stands_for_it);

/// What `describe` gives, with an empty group in place of each body, and without the voids of wholes. Reads
/// no shape.
std::optional<Element> outline(const Instance& product, Reader& reader, const Placements& placements);

/// Whether a whole above the product has voids.
bool inherits_voids(const Relations& relations, Id product);

/// False only if `describe` would find no feature. Decodes nothing.
bool may_have_features(const Relations& relations, Id product);

}  // namespace netbody::ifc
