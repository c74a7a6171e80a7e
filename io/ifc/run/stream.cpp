// Resolves products side by side, and delivers their records in order.
#include <algorithm>
#include <exception>
#include <mutex>

#include "io/ifc/run/read_ahead.h"
#include "io/ifc/run/run.h"
#include "io/platform/threads.h"

namespace netbody::ifc {
namespace {

/// The records of neighbouring products, which one thread resolves in one go.
using Batch = std::vector<std::optional<Record>>;

/// Enough work to hide the cost of a task.
constexpr std::size_t kLargestBatch = 16;
/// How far the other threads may run ahead of one that is held up by a slow element.
constexpr std::size_t kBatchesPerThread = 32;
/// Towards the end a batch takes no more than this part of a thread's share, so that all end together.
constexpr std::size_t kPartsOfLastShare = 8;

/// Where each batch starts, and then the end of the last.
std::vector<std::size_t> batch_starts(std::size_t products, std::size_t threads) {
  const std::size_t largest =
      std::clamp<std::size_t>(products / (threads * kBatchesPerThread), 1, kLargestBatch);
  std::vector<std::size_t> starts{0};
  while (const std::size_t left = products - starts.back())
    starts.push_back(starts.back() +
                     std::clamp<std::size_t>(left / (threads * kPartsOfLastShare), 1, largest));
  return starts;
}

}  // namespace

std::size_t Run::stream(const std::vector<Instance>& products, const RecordSink& sink) {
  const bool only_voided = options_->selection.only_voided;
  std::size_t delivered = 0;
  const auto deliver = [&](std::size_t index, std::optional<Record>&& record) {
    if (!record || is_cancelled()) return;
    ++delivered;
    if (!sink(std::move(*record), {index + 1, products.size()})) cancelled_ = true;
  };

  const std::size_t threads =
      std::min<std::size_t>(platform::usable_threads(options_->threads), products.size());
  if (threads <= 1) {
    ReadAhead ahead(*this, products, only_voided);
    for (std::size_t i = 0; i < products.size() && !cancelled_; ++i) deliver(i, ahead.resolve_next());
    return delivered;
  }

  const std::size_t in_flight = threads * kBatchesPerThread;
  const std::vector<std::size_t> starts = batch_starts(products.size(), threads);
  std::vector<Batch> batches(in_flight);
  // No exception may leave a job, so the first one waits for the end.
  std::exception_ptr failure;
  std::once_flag first_failure;
  const auto guarded = [&](const auto& step) {
    try {
      step();
    } catch (...) {
      std::call_once(first_failure, [&] { failure = std::current_exception(); });
      cancelled_ = true;
    }
  };
  const auto size_of = [&](std::size_t job) { return starts[job + 1] - starts[job]; };
  const auto is_unfinished = [&](std::size_t job) {
    return !cancelled_ && batches[job % in_flight].size() < size_of(job);
  };
  MapClaims claims;
  const auto work = [&](std::size_t job) {
    guarded([&] {
      Batch& batch = batches[job % in_flight];
      batch.reserve(size_of(job));
      ReadAhead ahead(*this, std::span(products).subspan(starts[job], size_of(job)).subspan(batch.size()),
                      only_voided, &claims);
      try {
        while (is_unfinished(job)) batch.push_back(ahead.resolve_next());
      } catch (const MapIsClaimed&) {
        return;
      }
    });
  };
  const auto hand_over = [&](std::size_t job) {
    Batch& batch = batches[job % in_flight];
    guarded([&] {
      for (std::size_t i = 0; i < batch.size(); ++i) deliver(starts[job] + i, std::move(batch[i]));
    });
    batch.clear();
  };
  platform::run(
      {starts.size() - 1, in_flight, [this] { return cancelled_.load(); }, work, hand_over, is_unfinished},
      threads);
  if (failure) std::rethrow_exception(failure);
  return delivered;
}

}  // namespace netbody::ifc
