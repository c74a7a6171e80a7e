#pragma once

#include <netbody/options.h>

#include <optional>

#include "kernel/core/stopwatch.h"

namespace netbody {

/// Adds its life to one of the StageTimes, if Options::timed asks for that.
class StageTimer {
 public:
  StageTimer(const Options& options, double& total) {
    if (options.timed) stopwatch_.emplace(&total);
  }

 private:
  std::optional<Stopwatch> stopwatch_;
};

}  // namespace netbody
