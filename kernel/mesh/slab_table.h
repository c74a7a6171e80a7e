// Finds which of some boxes may touch another, with no sorting and hardly a branch. A query reads a bit for
// each box six times, so from some thousands on a tree is quicker.
//
// Each axis is cut into slabs. For each slab, one row of bits has the boxes that start in it or below, and
// another those that end in it or above. A box that touches the query starts no higher than the query ends,
// and ends no lower than it starts. So it is in the intersection of six rows.
#pragma once

#include <bit>
#include <vector>

#include "kernel/core/numeric.h"

namespace netbody::mesh {

class SlabTable {
 public:
  /// x, y and z, and a lane that is not used. All must be finite.
  using Corner = Eigen::Array4f;

  /// The slabs divide the space from `low` to `high`, and the outer ones go on beyond that. `corners_of`
  /// gives the low and the high corner of each of `count` boxes.
  SlabTable(const Corner& low, const Corner& high, std::size_t count, const auto& corners_of)
      : words_((count + kBits - 1) / kBits),
        slabs_(std::min(kMostSlabs, count / 2 + 1)),
        origin_(low),
        scale_(static_cast<float>(slabs_) / (high - low).max(kNoWidth)),
        bits_(6 * slabs_ * words_) {
    for (std::size_t i = 0; i < count; ++i) {
      const auto [start, end] = corners_of(i);
      for (const std::size_t row : rows_at(start, end)) bits_[row + i / kBits] |= Word{1} << i % kBits;
    }
    // The rows of the ends are kept from the highest slab down, so that both kinds add up alike.
    const std::size_t layer = 6 * words_;
    for (std::size_t i = layer; i < bits_.size(); ++i) bits_[i] |= bits_[i - layer];
  }

  /// Goes through the boxes from `first` on that touch this one, and some that only share its slabs, in
  /// ascending order and as far as the first that passes `test`.
  bool any_near(const Corner& low, const Corner& high, std::size_t first, const auto& test) const {
    const std::array rows = rows_at(high, low);
    const Word* const bits = bits_.data();
    Word wanted = ~Word{0} << first % kBits;
    for (std::size_t word = first / kBits; word < words_; ++word, wanted = ~Word{0}) {
      for (const std::size_t row : rows) wanted &= bits[row + word];
      for (; wanted != 0; wanted &= wanted - 1) {
        if (test(word * kBits + std::countr_zero(wanted))) return true;
      }
    }
    return false;
  }

 private:
  using Word = std::uint64_t;
  static constexpr std::size_t kBits = 64;
  static constexpr std::size_t kMostSlabs = 96;
  static constexpr float kNoWidth = 1e-20F;  ///< Keeps the scale finite.

  /// Where the six rows begin: for starts at one point, and for ends at another. Each step is monotonic, so
  /// rounding never parts two boxes that touch.
  [[gnu::always_inline]] std::array<std::size_t, 6> rows_at(const Corner& start, const Corner& end) const {
    const auto last = static_cast<float>(slabs_ - 1);
    const Eigen::Array4i up = ((start - origin_) * scale_).max(0.0F).min(last).cast<int>();
    const Eigen::Array4i down =
        static_cast<int>(slabs_ - 1) - ((end - origin_) * scale_).max(0.0F).min(last).cast<int>();
    const auto row = [&](int slab, int kind) { return static_cast<unsigned>(6 * slab + kind) * words_; };
    return {row(up[0], 0), row(up[1], 1), row(up[2], 2), row(down[0], 3), row(down[1], 4), row(down[2], 5)};
  }

  std::size_t words_;  ///< In a row.
  std::size_t slabs_;
  Corner origin_;
  Corner scale_;
  std::vector<Word> bits_;
};

}  // namespace netbody::mesh
