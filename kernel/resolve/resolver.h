#pragma once

#include <functional>

#include "kernel/core/recent_cache.h"
#include "kernel/resolve/cut.h"

namespace netbody::resolution {

struct SharedGroup;
/// What the elements of a model share, so that it is meshed once.
struct Caches {
  /// The groups that they map, by their shape and by whether it is mirrored.
  RecentCache<std::pair<ShapePtr, bool>, std::shared_ptr<const SharedGroup>> groups;
  BrepCache breps;
};

/// The job of meshing all of an element. Throws GeometryError if the options cannot be used. `breps` may
/// be null, and must only ever serve options that mesh alike.
Job job_for(const Element& element, const Options& options, BrepCache* breps, WorkBudget& work);

/// Fills in the result of the cut's element, as the cut's options ask for it. With a `cache`, an element
/// that nothing cuts takes its mapped items from there, and the cut stays unasked.
void resolve_into(Cut& cut, Caches* cache, NetBody& body);

/// Lets `work` fill in the element's result. Whatever it throws, a broken invariant included, gives a
/// `failed` result instead, with the cause as its note and as the reason of each feature
/// that was to be applied.
NetBody guarded(const Element& element, const std::function<void(NetBody&)>& work);

}  // namespace netbody::resolution
