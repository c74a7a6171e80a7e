#pragma once

#include "kernel/core/work.h"

namespace netbody {

/// Counts what one element expands to, against Limits::triangles. Reading and meshing each keep a count,
/// since either can multiply a small file without end. A point and a decoded instance count as one triangle.
class TriangleBudget {
 public:
  /// The price of a shape or a region beside its own triangles, so that empty groups of groups end too.
  static constexpr std::size_t kShape = 32;
  /// The price of an operand of a boolean, which takes far longer to cut than to mesh.
  static constexpr std::size_t kOperand = 400;
  /// The price of an item that fails, for its exception and its note.
  static constexpr std::size_t kFault = 1000;

  /// What is spent counts against `work` too, if that is given.
  explicit TriangleBudget(std::size_t limit, WorkBudget* work = nullptr) : limit_(limit), work_(work) {}

  std::size_t spent() const { return spent_; }

  /// Throws GeometryError if this many more would be past the limit. Counts nothing.
  void require_room(std::size_t triangles) const {
    if (spent_ + triangles <= limit_) return;
    throw GeometryError("it expands past the limit of " + std::to_string(limit_) + " triangles",
                        kLimitExceeded);
  }

  /// Once this has thrown, every later call throws too.
  void spend(std::size_t triangles) {
    spent_ += triangles;
    require_room(0);
    pay(WorkBudget::kTriangle * triangles);
  }

  /// For steps of work on the way to triangles, which may never come. Throws as WorkBudget::spend() does.
  void pay(std::uint64_t steps) const {
    if (work_ != nullptr) work_->spend(steps);
  }

  /// Leaves room for at most this many more.
  void restrict_to(std::size_t triangles) { limit_ = std::min(limit_, spent_ + triangles); }

 private:
  std::size_t limit_;
  WorkBudget* work_;
  std::size_t spent_ = 0;
};

}  // namespace netbody
