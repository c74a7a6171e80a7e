// One call on a model: the options, and the caches that its elements share.
#pragma once

#include <netbody/model.h>

#include <atomic>

#include "io/ifc/shapes/items.h"
#include "io/ifc/shapes/placements.h"
#include "kernel/core/recent_cache.h"

namespace netbody::ifc {

/// As many as are wanted, or all for 0, but no more than there are cores for this process.
unsigned usable_threads(unsigned wanted);

/// Safe to use from several threads.
class Run {
 public:
  Run(const Document& document, const ModelOptions& options);

  /// Nothing if the product has no body, or has no feature where `only_voided`.
  std::optional<Record> resolve(const Instance& product, bool only_voided);

  /// Resolves the selected `products` on the options' threads and delivers their records in order.
  std::size_t stream(const std::vector<Instance>& products, const RecordSink& sink);

 private:
  bool is_cancelled();
  std::optional<Element> read(const Instance& product, const std::set<Id>& fallbacks = {});
  /// Sets the record's body and its takeoff.
  void measure(const Instance& product, Element& element, Record& record);
  void try_fallbacks(const Instance& product, Record& record);
  /// By id, the cubic metres that each void of a whole takes from it and from all its parts.
  using Weights = std::map<Id, double>;
  std::shared_ptr<const Weights> weights_of(Id whole);
  void add_whole_volumes(Id product, Element& element);
  void label(const Instance& product, Record& record) const;

  const Document& document_;
  const ModelOptions& options_;
  Options geometry_;
  const Appearance* appearance_;
  Placements placements_;
  MapCache maps_;
  std::atomic<bool> cancelled_ = false;  ///< By the sink, by an exception or by the options.
  Resolver resolver_;
  std::optional<Surveyor> surveyor_;  ///< For a takeoff.
  RecentCache<Id, std::shared_ptr<const Weights>> weights_;
};

}  // namespace netbody::ifc
