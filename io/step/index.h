#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "io/step/scan.h"

namespace netbody::step {

/// Finds instances by number and by class. Each has a slot, and the slots are in order of number.
///
/// Where the numbers are dense, as in nearly all files, the slot is the number: eight bytes for each number
/// up to the highest. Elsewhere it is the number's rank, found by bisection. The lists by class add four
/// bytes.
class Index {
 public:
  static constexpr std::uint32_t kNoSlot = UINT32_MAX;

  Index() = default;

  /// Of the instances that share a number, at most one is indexed: see settle(). Throws Error if leaving one
  /// out could change a result unnoticed.
  Index(std::vector<std::vector<Found>> runs, const Source& source, const schema::Schema& schema,
        Damage& damage);

  std::uint32_t slot_of(Id id) const {
    if (sparse_ids_.empty())
      return id < entries_.size() && entries_[id] ? static_cast<std::uint32_t>(id) : kNoSlot;
    const auto at = std::ranges::lower_bound(sparse_ids_, id);
    const auto slot = static_cast<std::uint32_t>(at - sparse_ids_.begin());
    return at != sparse_ids_.end() && *at == id && entries_[slot] ? slot : kNoSlot;
  }

  bool is_repeated(Id id) const { return std::ranges::binary_search(repeated_, id); }
  Id highest_repeated() const { return repeated_.empty() ? 0 : repeated_.back(); }

  Id id_at(std::uint32_t slot) const { return sparse_ids_.empty() ? slot : sparse_ids_[slot]; }
  const Entry& operator[](std::uint32_t slot) const { return entries_[slot]; }

  std::size_t size() const { return by_class_.size(); }
  std::size_t slot_count() const { return entries_.size(); }

  /// Of exactly that class, ascending.
  std::span<const std::uint32_t> slots_of(Class type) const;

 private:
  Entry& place_of(Id id);
  void sort_by_class();

  std::vector<Entry> entries_;
  std::vector<Id> sparse_ids_;
  std::vector<Id> repeated_;  ///< Ascending.
  std::vector<std::uint32_t> by_class_;
  std::vector<std::uint32_t> class_starts_;
};

}  // namespace netbody::step
