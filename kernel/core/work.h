// The work that one element may take. It is counted and not timed, so that results are the same on every
// machine. The count is also where an element finds out that it is no longer wanted.
#pragma once

#include <netbody/solid.h>

#include <algorithm>
#include <cstdint>
#include <exception>
#include <functional>
#include <vector>

#include "kernel/core/error.h"

namespace netbody {

class WorkBudget {
 public:
  /// A step is the work of testing a point against a plane, or of one pair of boxes: some nanoseconds. The
  /// other prices are rough ratios to that, from profiles.
  static constexpr std::uint64_t kTriangle = 40;  ///< Meshing one, or taking it through one stage of a cut.
  static constexpr std::uint64_t kEdge = 100;     ///< Sorting an exact edge into faces and filling those.
  static constexpr std::uint64_t kProjection =
      300;                                       ///< Finding the nearest point of a spline or an alignment.
  static constexpr std::uint64_t kPrecise = 15;  ///< A determinant in twice the precision of doubles.
  static constexpr std::uint64_t kExact = 60;    ///< A determinant in exact arithmetic.
  /// An edge in one operation on Nef polyhedra. It takes longer, but one cut within Limits::nef_triangles
  /// must fit the default budget.
  static constexpr std::uint64_t kNefEdge = 5000;

  /// `cancelled` and `parallel` may be null or empty, and must outlive the budget.
  explicit WorkBudget(std::uint64_t limit, const std::function<bool()>* cancelled = nullptr,
                      const Parallel* parallel = nullptr)
      : limit_(limit), cancelled_(cancelled), parallel_(parallel) {}

  /// One with the same limit, of which nothing is spent.
  WorkBudget afresh() const { return WorkBudget(limit_, cancelled_, parallel_); }

  std::uint64_t spent() const { return spent_; }

  /// Throws GeometryError past the limit, and then on every later call. Throws Cancelled once that is asked
  /// for.
  void spend(std::uint64_t steps) {
    spent_ += steps;
    if (spent_ >= next_check_) check();
  }

  /// Pays `steps` for all of `count` jobs, and runs them, on several threads if there are some and that pays.
  /// No job may spend, or change what another reads.
  template <class Job>
  void side_by_side(std::size_t count, std::uint64_t steps, const Job& job) {
    spend(steps);
    if (steps >= kStepsWorthAThread && count > 1 && parallel_ != nullptr && *parallel_)
      return share_out(count, std::cref(job));
    for (std::size_t i = 0; i < count; ++i) job(i);
  }

 private:
  /// Several times what starting one takes.
  static constexpr std::uint64_t kStepsWorthAThread = 100'000;
  /// About a millisecond's worth.
  static constexpr std::uint64_t kStepsBetweenChecks = 200'000;

  [[gnu::noinline]] void check() {
    if (cancelled_ != nullptr && *cancelled_ && (*cancelled_)()) throw Cancelled();
    if (spent_ > limit_)
      throw GeometryError("it takes more than the limit of " + std::to_string(limit_) + " steps of work",
                          kLimitExceeded);
    next_check_ = spent_ + std::min(kStepsBetweenChecks, limit_ - spent_);
  }

  void share_out(std::size_t count, const std::function<void(std::size_t)>& job) const {
    std::vector<std::exception_ptr> failures(count);
    (*parallel_)(count, [&](std::size_t i) {
      try {
        job(i);
      } catch (...) {
        failures[i] = std::current_exception();
      }
    });
    for (const std::exception_ptr& failure : failures) {
      if (failure) std::rethrow_exception(failure);
    }
  }

  std::uint64_t limit_;
  const std::function<bool()>* cancelled_;
  const Parallel* parallel_;
  std::uint64_t spent_ = 0;
  std::uint64_t next_check_ = 0;
};

}  // namespace netbody
