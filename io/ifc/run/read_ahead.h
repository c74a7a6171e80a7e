// Reading an element and resolving it run through different code, which is together more than the processor's
// caches and its memory of branches hold. Both are faster if some elements are read before any is resolved.
#pragma once

#include <span>

#include "io/ifc/run/run.h"

namespace netbody::ifc {

/// Gives the records of some products in their order. Serves one thread.
class ReadAhead {
 public:
  /// `run` and the products must outlive this.
  ReadAhead(Run& run, std::span<const Instance> products, bool only_voided, MapClaims* claims = nullptr)
      : run_(run), unread_(products), only_voided_(only_voided), claims_(claims) {}

  bool empty() const { return next_ == drafts_.size() && unread_.empty(); }

  /// Run::resolve() for the next product. With claims it may throw MapIsClaimed.
  std::optional<Record> resolve_next() {
    if (next_ == drafts_.size()) read_more();
    return run_.resolve(std::move(drafts_[next_++]));
  }

 private:
  /// More gain next to nothing.
  static constexpr std::size_t kMostProducts = 64;
  /// Larger shapes would leave the processor's cache before they are meshed.
  static constexpr std::size_t kMostTriangles = 20'000;

  void read_more() {
    drafts_.clear();
    next_ = 0;
    if (claims_ != nullptr) holder_.emplace(*claims_);
    for (std::size_t triangles = 0;
         triangles < kMostTriangles && drafts_.size() < kMostProducts && !unread_.empty();) {
      try {
        drafts_.push_back(run_.draft(unread_.front(), only_voided_, holder_ ? &*holder_ : nullptr));
      } catch (const MapIsClaimed&) {
        if (drafts_.empty()) throw;
        return;
      }
      unread_ = unread_.subspan(1);
      triangles += drafts_.back().triangles;
      // Other threads may be waiting for that map.
      if (holder_ && holder_->holds_any()) return;
    }
  }

  Run& run_;
  std::span<const Instance> unread_;
  bool only_voided_;
  MapClaims* claims_;
  std::optional<MapClaims::Holder> holder_;  ///< For all the drafts.
  std::vector<Run::Draft> drafts_;
  std::size_t next_ = 0;  ///< The first of them that is not resolved.
};

}  // namespace netbody::ifc
