#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "io/step/file.h"
#include "io/step/header.h"

namespace netbody::step {

/// Where an instance stands in the text, and its class, in eight bytes. All zero for none.
class Entry {
 public:
  static constexpr std::uint64_t kMaxOffset = (1ULL << 40U) - 1;

  Entry() = default;
  Entry(std::size_t offset, std::size_t head, Class type, bool complex)
      : bits_(offset | std::uint64_t{head <= 0xFF ? head : 0} << 40U |
              std::uint64_t{static_cast<std::uint16_t>(type)} << 48U | std::uint64_t{complex} << 62U) {}

  explicit operator bool() const { return bits_ != 0; }

  /// Of its #.
  std::size_t offset() const { return bits_ & kMaxOffset; }

  /// The characters from the # to the first parenthesis, or 0 if there are too many to note.
  std::size_t head() const { return (bits_ >> 40U) & 0xFFU; }

  Class type() const { return static_cast<Class>((bits_ >> 48U) & 0x3FFFU); }

  /// Whether it is written as a list of partial instances: #1=(A(...)B(...));
  bool complex() const { return ((bits_ >> 62U) & 1U) != 0; }

  /// Whether its syntax and its number of attributes have been found sound.
  bool checked() const { return (bits_ >> 63U) != 0; }

 private:
  friend class Index;
  static constexpr std::uint64_t kChecked = std::uint64_t{1} << 63U;

  mutable std::uint64_t bits_ = 0;
};

struct Found {
  Id id;
  Entry entry;
};

/// Finds instances by number and by class. Each has a slot, and the slots are in order of number.
///
/// Where the numbers are dense, as in nearly all files, the slot is the number: eight bytes for each number
/// up to the highest. Elsewhere it is the number's rank, found by bisection. The lists by class add four
/// to eight bytes for each instance, but leave out the classes that come by the million, such as points.
class Index {
 public:
  static constexpr std::uint32_t kNoSlot = UINT32_MAX;

  /// For the instances of that text. It cannot be asked before finish().
  explicit Index(std::string_view text = {});

  /// The next instances, in the order of the text.
  void add(std::span<const Found> run);

  /// Of the instances that share a number, at most one is indexed: see settle(). Throws Error if leaving one
  /// out could change a result unnoticed.
  void finish(const Source& source, const schema::Schema& schema, Damage& damage);

  [[gnu::always_inline]] std::uint32_t slot_of(Id id) const {
    if (id >= dense_slots_) [[unlikely]]
      return sparse_slot_of(id);
    return (*this)[id] ? static_cast<std::uint32_t>(id) : kNoSlot;
  }

  bool is_repeated(Id id) const { return std::ranges::binary_search(repeated_, id); }
  Id highest_repeated() const { return repeated_.empty() ? 0 : repeated_.back(); }

  Id id_at(std::uint32_t slot) const { return sparse_ids_.empty() ? slot : sparse_ids_[slot]; }

  /// A copy, since another thread may call set_checked().
  Entry operator[](std::uint32_t slot) const {
    Entry entry;
    entry.bits_ = std::atomic_ref(entries_[slot].bits_).load(std::memory_order_relaxed);
    return entry;
  }

  void set_checked(std::uint32_t slot) const {
    std::atomic_ref(entries_[slot].bits_)
        .store((*this)[slot].bits_ | Entry::kChecked, std::memory_order_relaxed);
  }

  std::size_t size() const { return size_; }
  std::size_t slot_count() const { return entries_.size(); }

  /// Of a class and its subtypes, in any order.
  std::vector<std::uint32_t> slots_of(Class base, const schema::Schema& schema) const;

 private:
  std::uint32_t sparse_slot_of(Id id) const;
  Entry& place_of(Id id);
  void add_unusual(const Found& found);
  void add_rival(Id id, const Entry& first, const Entry& other);
  void make_sparse();
  void list_by_class(std::uint32_t slot);

  std::vector<Entry> entries_;
  std::vector<Id> sparse_ids_;
  std::vector<Id> repeated_;  ///< Ascending.
  std::vector<std::vector<std::uint32_t>> by_class_;
  std::vector<Class> listed_;  ///< The classes whose lists are not empty.
  std::size_t size_ = 0;
  std::size_t dense_slots_ = 0;  ///< All, if the slots are the numbers, and otherwise 0.

  // Until finish().
  std::size_t dense_limit_;             ///< The numbers below it are their own slots.
  std::vector<Found> beyond_;           ///< The others.
  std::vector<std::uint32_t> to_list_;  ///< Of the present run.
  std::map<Id, std::vector<Entry>> rivals_;
};

}  // namespace netbody::step
