#include <netbody/placement.h>

#include <algorithm>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "kernel/core/brief_lock.h"

namespace netbody {

struct PlacementResolver::State {
  Source source;
  std::mutex mutex;
  /// Only links that have a child. Most links are leaves that are asked for once.
  std::unordered_map<Id, Result<Placement>> ancestors;

  std::optional<Result<Placement>> known(Id id) {
    const auto lock = brief_lock(mutex);
    const auto found = ancestors.find(id);
    if (found == ancestors.end()) return std::nullopt;
    return found->second;
  }

  void remember(Id id, const Result<Placement>& placement) {
    const auto lock = brief_lock(mutex);
    ancestors.emplace(id, placement);
  }
};

PlacementResolver::PlacementResolver(Source source) : state_(std::make_unique<State>()) {
  state_->source = std::move(source);
}

PlacementResolver::~PlacementResolver() = default;

Result<Placement> PlacementResolver::resolve(Id id) const {
  struct Step {
    Id id;
    LocalPlacement link;
  };
  std::vector<Step> steps;
  Result<Placement> placement = Placement();
  // Brent's cycle detection: compare each link with the one at the last power of two.
  std::size_t checkpoint = 0;
  for (std::optional<Id> next = id; next;) {
    if (auto ancestor = state_->known(*next)) {
      placement = std::move(*ancestor);
      break;
    }
    if (!steps.empty() && steps[checkpoint].id == *next) {
      const Id lowest = std::ranges::min_element(steps.begin() + checkpoint, steps.end(), {}, &Step::id)->id;
      placement = Failure{"placement #" + std::to_string(lowest) + " is part of a cycle"};
      break;
    }
    const Result<LocalPlacement> link = state_->source(*next);
    if (!link) {
      placement = Failure{link.error()};
      break;
    }
    if (steps.size() > 2 * checkpoint) checkpoint = steps.size();
    steps.push_back({*next, *link});
    next = link->relative_to;
  }
  for (std::size_t i = steps.size(); i-- > 0;) {
    if (placement) placement = Placement(*placement, steps[i].link.local, steps[i].id, steps[i].link.repair);
    if (i > 0) state_->remember(steps[i].id, placement);
  }
  return placement;
}

}  // namespace netbody
