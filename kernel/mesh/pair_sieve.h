// The pairs of two box trees, sifted on several threads. Most pairs whose boxes meet can be told apart in
// doubles, which only reads. The few others need exact numbers, which the store makes as they are asked for,
// so those are handled on the calling thread and in the order in which the trees give them.
#pragma once

#include "kernel/core/work.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::mesh {

/// Calls `handle(i, j)` for each pair that passes `may_matter(i, j)`, which must not change anything. Each
/// pair costs `price` steps of work.
void sift_pairs(BoxTree& first, BoxTree& second, std::uint64_t price, WorkBudget& work,
                const auto& may_matter, const auto& handle) {
  // The batches are the same with any number of threads, and so is all that follows from them.
  constexpr std::size_t kPairsInJob = 2048, kPairsInBatch = 32 * kPairsInJob;
  std::vector<IndexPair> batch;
  const auto sift = [&] {
    const std::size_t jobs = (batch.size() + kPairsInJob - 1) / kPairsInJob;
    work.side_by_side(jobs, price * batch.size(), [&](std::size_t job) {
      const std::size_t start = job * kPairsInJob;
      for (IndexPair& pair : std::span(batch).subspan(start, std::min(kPairsInJob, batch.size() - start))) {
        if (!may_matter(pair[0], pair[1])) pair[0] = kNone;
      }
    });
    for (const auto& [i, j] : batch) {
      if (i != kNone) handle(i, j);
    }
    batch.clear();
  };
  first.any_pair(second, [&](std::uint32_t i, std::uint32_t j) {
    batch.push_back({i, j});
    if (batch.size() == kPairsInBatch) sift();
    return false;
  });
  sift();
}

}  // namespace netbody::mesh
