// oneTBB, so that netbody shares its threads with a program that uses it too.
#include "io/platform/threads.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "io/platform/linux/handover.h"

namespace netbody::platform {

unsigned usable_threads(unsigned wanted) {
  // One thread does not start oneTBB at all.
  if (wanted == 1) return 1;
  // An arena that asks for more threads than the program allows makes oneTBB print a warning.
  const auto cores = static_cast<unsigned>(
      std::min<std::size_t>(tbb::this_task_arena::max_concurrency(),
                            tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism)));
  return wanted == 0 ? cores : std::min(wanted, cores);
}

void run(const Pipeline& pipeline, unsigned threads) {
  std::size_t next = 0;
  const auto claim = [&](tbb::flow_control& control) {
    [[maybe_unused]] const Handover handover;
    if (next >= pipeline.jobs || pipeline.stopped()) control.stop();
    return next++;
  };
  const auto work = [&](std::size_t job) {
    [[maybe_unused]] const Handover handover;
    pipeline.work(job);
    return job;
  };
  const auto hand_over = [&](std::size_t job) {
    [[maybe_unused]] const Handover handover;
    pipeline.hand_over(job);
  };
  const tbb::filter<void, void> filters =
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, claim) &
      tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::parallel, work) &
      tbb::make_filter<std::size_t, void>(tbb::filter_mode::serial_in_order, hand_over);
  tbb::task_arena(static_cast<int>(threads)).execute([&] {
    Handover::mark();
    // By default, cancelling a task group of the caller would end the pipeline as if it were done.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_pipeline(pipeline.in_flight, filters, context);
    Handover::mark();
  });
}

}  // namespace netbody::platform
