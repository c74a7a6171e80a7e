#pragma once

#include <netbody/resolve.h>

namespace netbody {

/// Tells which of many features come near an element, so that a reader need not hand it all of them. It errs
/// on the side of near: what cannot be meshed, or has no bounds, is near everything. Safe to ask from several
/// threads.
class NETBODY_API Vicinity {
 public:
  /// `feature(i)` gives each of `count` features as an element of its own. They are compared in `frame`,
  /// along whose axes most of them should lie.
  Vicinity(std::size_t count, const std::function<Element(std::size_t)>& feature, Placement frame,
           const Options& options);
  ~Vicinity();
  Vicinity(const Vicinity&) = delete;
  Vicinity& operator=(const Vicinity&) = delete;

  /// In ascending order, the features whose boxes meet that of the element with its projections.
  std::vector<std::uint32_t> features_near(const Element& element) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace netbody
