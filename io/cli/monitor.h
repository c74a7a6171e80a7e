// What standard error says about a run: its progress and its statistics.
#pragma once

#include <netbody/model.h>

#include <array>
#include <string>
#include <vector>

#include "kernel/core/stopwatch.h"

namespace netbody::cli {

/// One line that redraws itself once a run has proved long, and is gone at the end.
class ProgressBar {
 public:
  ProgressBar(const std::string& file, bool enabled);
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void update(const Progress& progress);
  /// For a stage that has no count. `share` runs from 0 to 1.
  void update(double share, std::string_view stage);

 private:
  bool is_due() const { return enabled_ && clock_.seconds() >= due_; }

  std::string label_;
  bool enabled_;
  bool drawn_ = false;
  double due_ = 0.5;  ///< Seconds from the start to the next drawing.
  Stopwatch clock_;
};

/// The figures of --stats, over all models.
class Statistics {
 public:
  void add_model(const ModelInfo& info, double opening_seconds);
  void add_record(const std::string& file, const Record& record);
  void print() const;

  double checking = 0;  ///< Seconds.
  double writing = 0;

 private:
  struct Slow {
    double seconds;
    std::string description;
  };

  Stopwatch clock_;
  std::size_t bytes_ = 0;
  std::size_t instances_ = 0;
  std::size_t triangles_ = 0;
  std::array<std::size_t, 3> engines_{};  ///< Elements by EnginePath.
  double opening_ = 0;
  double reading_ = 0;
  StageTimes stages_;
  Amendments amendments_;

  std::vector<Slow> slowest_;  ///< The slowest first.
};

}  // namespace netbody::cli
