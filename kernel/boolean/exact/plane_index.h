// Finds the known planes that may be the same as a new one.
//
// A plane is hashed by one rounded number, which is nearly the same for nearly the same plane. That is not
// enough for a flat face that was turned and rounded: each of its triangles has its own plane, and doubles
// cannot tell them apart. So a cell of the table holds only a few planes, and any more are kept in order by a
// number of twice the precision.
#pragma once

#include <bit>
#include <map>
#include <vector>

#include "kernel/core/numeric.h"
#include "kernel/number/precise.h"

namespace netbody::boolean {

using PlaneId = std::uint32_t;

/// normal . x = offset, in any scale.
struct PrecisePlane {
  /// The share of itself by which each coefficient may be off.
  static constexpr double kAccuracy = 0x1p-80;

  number::Precise3 normal;
  number::Precise offset;

  number::Precise height_of(const number::Precise3& point) const { return dot(normal, point) - offset; }
};

/// In each function `normal` has unit length, and `precise` gives the same plane as a PrecisePlane.
class PlaneIndex {
 public:
  /// Planes whose coefficients agree this well differ only by rounding.
  static constexpr double kSamePlane = 1e-12;

  /// At least 1, and the same whichever way the plane faces.
  static double key_of(const Vec3& normal, double offset) {
    return 1 + std::abs(oblique_key(normal) + kOffsetWeight * offset);
  }

  /// By how much the keys of two such planes may differ.
  static double margin_of(double offset) { return 4 * kSamePlane * (1 + std::abs(offset)); }

  void add(PlaneId id, const Vec3& normal, double offset, const auto& precise) {
    const std::uint32_t cell = cell_of(key_of(normal, offset));
    if (2 * (count_ + 1) > slots_.size()) grow();
    std::size_t members = 0, slot = first_slot(cell);
    for (; slots_[slot].plane != kNone; slot = next_slot(slot)) members += slots_[slot].cell == cell ? 1 : 0;
    if (members < kMostInCell) {
      slots_[slot] = {cell, id};
      ++count_;
    } else {
      const number::Precise key = fine_key_of(precise());
      crowd_.emplace(FineKey(key.high, key.low), id);
    }
  }

  /// The first plane that `accept` takes. It is offered all that differ from the given one only by rounding,
  /// or with `exactly` all that are the very same, and some others.
  std::optional<PlaneId> find(const Vec3& normal, double offset, const auto& precise, bool exactly,
                              const auto& accept) const {
    if (slots_.empty()) return std::nullopt;
    const double key = key_of(normal, offset), margin = margin_of(offset);
    std::size_t members = 0;
    for (std::uint32_t cell = cell_of(key - margin); cell != cell_of(key + margin) + 1; ++cell) {
      for (std::size_t slot = first_slot(cell); slots_[slot].plane != kNone; slot = next_slot(slot)) {
        if (slots_[slot].cell != cell) continue;
        if (accept(slots_[slot].plane)) return slots_[slot].plane;
        ++members;
      }
    }
    if (members < kMostInCell) return std::nullopt;
    const number::Precise fine = fine_key_of(precise());
    const number::Precise reach{16 * (exactly ? PrecisePlane::kAccuracy : kSamePlane)};
    const number::Precise least = fine - reach, most = fine + reach;
    for (auto it = crowd_.lower_bound({least.high, least.low});
         it != crowd_.end() && it->first <= FineKey(most.high, most.low); ++it) {
      if (accept(it->second)) return it->second;
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t kMostInCell = 4;
  /// With oblique_key(), a direction in which planes seldom tie.
  static constexpr double kOffsetWeight = 0.6180339887;

  using FineKey = std::pair<double, double>;
  struct Slot {
    std::uint32_t cell = 0;
    PlaneId plane = kNone;
  };

  /// Cells are 2^-30 of their keys wide, so that a search seldom needs two.
  static std::uint32_t cell_of(double key) {
    return static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(key) >> 22U);
  }

  /// From 0 to 1, and the same in any scale.
  static number::Precise fine_key_of(const PrecisePlane& plane) {
    const auto size = [](const number::Precise& value) { return value.high < 0 ? -value : value; };
    number::Precise mixed = plane.offset * number::Precise{kOffsetWeight}, total = size(plane.offset);
    for (int axis = 0; axis < 3; ++axis) {
      mixed = mixed + plane.normal[axis] * number::Precise{oblique_key(Vec3::Unit(axis))};
      total = total + size(plane.normal[axis]);
    }
    return size(mixed) / total;
  }

  std::size_t first_slot(std::uint32_t cell) const { return scrambled(cell) & (slots_.size() - 1); }
  std::size_t next_slot(std::size_t slot) const { return (slot + 1) & (slots_.size() - 1); }

  void grow() {
    const std::size_t size = std::max<std::size_t>(128, 4 * slots_.size());
    for (const Slot& old : std::exchange(slots_, std::vector<Slot>(size))) {
      if (old.plane == kNone) continue;
      std::size_t slot = first_slot(old.cell);
      while (slots_[slot].plane != kNone) slot = next_slot(slot);
      slots_[slot] = old;
    }
  }

  std::vector<Slot> slots_;  ///< Probed linearly.
  std::size_t count_ = 0;
  std::multimap<FineKey, PlaneId> crowd_;
};

}  // namespace netbody::boolean
