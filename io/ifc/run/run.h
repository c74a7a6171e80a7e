// One call on a model: the options, and the caches that its elements share.
#pragma once

#include <netbody/model.h>
#include <netbody/vicinity.h>

#include <atomic>

#include "io/ifc/run/junction_table.h"
#include "io/ifc/shapes/items.h"
#include "io/ifc/shapes/placements.h"
#include "kernel/core/recent_cache.h"

namespace netbody::ifc {

/// Safe to use from several threads.
class Run {
 public:
  /// `options` must be sound, and must outlive each use. If they ask for junctions, it finds them all at
  /// once.
  Run(const Document& document, const ModelOptions& options);

  /// Takes other options if its caches hold for them too, and returns whether it did. It must be idle.
  bool adopt(const ModelOptions& options);

  bool was_cancelled() const { return cancelled_; }

  /// Nothing where resolve() gives nothing.
  std::optional<Listing> list(const Instance& product, bool only_voided);

  /// A product that has been read, and is yet to be resolved.
  struct Draft {
    const Instance* product;
    bool only_voided;
    std::optional<Element> element;  ///< Nothing if it has no body of its own, or is not wanted.
    std::size_t triangles = 0;       ///< See Reader::spend().
    double seconds = 0;
  };

  /// `product` must outlive the draft. With `claims` it may throw MapIsClaimed.
  Draft draft(const Instance& product, bool only_voided, MapClaims::Holder* claims = nullptr);

  /// Nothing if the product has no body, or has no feature where `only_voided`.
  std::optional<Record> resolve(Draft&& draft);

  /// Resolves the selected `products` on the options' threads and delivers their records in order.
  std::size_t stream(const std::vector<Instance>& products, const RecordSink& sink);

 private:
  bool is_cancelled();
  std::optional<Element> read(const Instance& product, const std::set<Id>& fallbacks = {});
  std::optional<Element> read(const Instance& product, Reader& reader, const std::set<Id>& fallbacks,
                              MapClaims::Holder* claims);
  /// For a takeoff: a wall or a slab that has no body, measured from its parts.
  std::optional<Record> resolve_by_parts(const Instance& whole);
  /// See VoidsNear.
  std::vector<Id> voids_near(Id whole, const Element& part);
  bool counts_as_voided(const Instance& product, const Element& element) const;
  /// Sets the record's body and its takeoff.
  void measure(const Instance& product, Element& element, Record& record);
  void try_fallbacks(const Instance& product, Record& record);
  /// By id, the cubic metres that each void of a whole takes from it and from all its parts.
  using Weights = std::map<Id, double>;
  std::shared_ptr<const Weights> weights_of(Id whole);
  void add_whole_volumes(Id product, Element& element);
  void label(const Instance& product, Record& record) const;
  /// Names the record's material, and gives each part that has no style the next best one.
  void paint(const Instance& product, Element& element, Record& record) const;
  void find_layers(const Instance& product, Element& element, Record& record);

  const Document& document_;
  const ModelOptions* options_;
  Options geometry_;
  std::optional<TakeoffOptions> takeoff_;
  const Appearance* appearance_;
  Placements placements_;
  MapCache maps_;
  std::atomic<bool> cancelled_ = false;  ///< By the sink, by an exception or by the options.
  Resolver resolver_;
  std::optional<Surveyor> surveyor_;  ///< For a takeoff.
  std::optional<JunctionTable> junctions_;
  RecentCache<Id, std::shared_ptr<const Weights>> weights_;
  RecentCache<Id, std::shared_ptr<const Vicinity>> vicinities_;  ///< Of the voids of each whole.
};

}  // namespace netbody::ifc
