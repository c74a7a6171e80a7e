// Keeps the caches of Model::resolve() from one call to the next, as a viewer makes them.
#pragma once

#include <list>
#include <mutex>

#include "io/ifc/run/run.h"

namespace netbody::ifc {

/// Safe to use from several threads. Each call has a Run to itself, so that its cancelling ends no other.
class RunPool {
 public:
  explicit RunPool(std::shared_ptr<const Document> document) : document_(std::move(document)) {}

  std::optional<Record> resolve(const Instance& product, const ModelOptions& options) {
    std::list<Run> own;
    {
      const std::scoped_lock lock(mutex_);
      const auto fit = std::ranges::find_if(idle_, [&](Run& run) { return run.adopt(options); });
      if (fit != idle_.end()) own.splice(own.end(), idle_, fit);
    }
    if (own.empty()) own.emplace_back(*document_, options);
    std::optional<Record> record = own.front().resolve(own.front().draft(product, false));
    if (own.front().was_cancelled()) return record;
    const std::scoped_lock lock(mutex_);
    idle_.splice(idle_.begin(), own);
    if (idle_.size() > kMostIdle) idle_.pop_back();
    return record;
  }

 private:
  /// Bounds the memory, since the caches of each are bounded.
  static constexpr std::size_t kMostIdle = 8;

  std::shared_ptr<const Document> document_;
  std::mutex mutex_;
  std::list<Run> idle_;  ///< The last used first.
};

}  // namespace netbody::ifc
