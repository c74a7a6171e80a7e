// The work that one element may take. It is counted and not timed, so that results are the same on every
// machine. The count is also where an element finds out that it is no longer wanted.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>

#include "kernel/core/error.h"

namespace netbody {

class WorkBudget {
 public:
  /// A step is the work of testing a point against a plane, or of one pair of boxes: some nanoseconds. The
  /// other prices are rough ratios to that, from profiles.
  static constexpr std::uint64_t kTriangle = 40;  ///< Meshing one, or taking it through one stage of a cut.
  static constexpr std::uint64_t kEdge = 100;     ///< Sorting an exact edge into faces and filling those.
  static constexpr std::uint64_t kProjection =
      300;                                     ///< Finding the nearest point of a spline or an alignment.
  static constexpr std::uint64_t kPrecise = 15;  ///< A determinant in twice the precision of doubles.
  static constexpr std::uint64_t kExact = 60;  ///< A determinant in exact arithmetic.
  /// An edge in one operation on Nef polyhedra. It takes longer, but one cut within Limits::nef_triangles
  /// must fit the default budget.
  static constexpr std::uint64_t kNefEdge = 5000;

  /// `cancelled` may be null or empty, and must outlive the budget.
  explicit WorkBudget(std::uint64_t limit, const std::function<bool()>* cancelled = nullptr)
      : limit_(limit), cancelled_(cancelled) {}

  /// One with the same limit, of which nothing is spent.
  WorkBudget afresh() const { return WorkBudget(limit_, cancelled_); }

  std::uint64_t spent() const { return spent_; }

  /// Throws GeometryError past the limit, and then on every later call. Throws Cancelled once that is asked
  /// for.
  void spend(std::uint64_t steps) {
    spent_ += steps;
    if (spent_ >= next_check_) check();
  }

 private:
  /// About a millisecond's worth.
  static constexpr std::uint64_t kStepsBetweenChecks = 200'000;

  [[gnu::noinline]] void check() {
    if (cancelled_ != nullptr && *cancelled_ && (*cancelled_)()) throw Cancelled();
    if (spent_ > limit_)
      throw GeometryError("it takes more than the limit of " + std::to_string(limit_) + " steps of work",
                          kLimitExceeded);
    next_check_ = spent_ + std::min(kStepsBetweenChecks, limit_ - spent_);
  }

  std::uint64_t limit_;
  const std::function<bool()>* cancelled_;
  std::uint64_t spent_ = 0;
  std::uint64_t next_check_ = 0;
};

}  // namespace netbody
