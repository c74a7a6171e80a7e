#include "kernel/tessellate/families.h"

#include <algorithm>
#include <numeric>

#include "kernel/core/sort.h"

namespace netbody::tessellation {
namespace {

using Corner = ArcSubdivision::Corner;
using Entry = FacetTable::Entry;

/// How much finer than its longest arc wants it a family may be, for the sake of a short one.
constexpr double kMostRefinement = 64;

/// An arc, and the angles of its family at which it starts and ends.
struct Member {
  std::uint32_t arc;
  double start;
  double end;
};

double within_turn(double angle) { return angle - kFullTurn * std::floor(angle / kFullTurn); }

class ArcFamily {
 public:
  /// Gathers all that links join to `longest`, whose angles become the family's.
  ArcFamily(std::uint32_t longest, std::span<const Relations> arcs, std::span<Entry> entries,
            std::vector<bool>& taken)
      : arcs_(arcs), entries_(entries), members_{{longest, 0, entries[longest].sweep}} {
    taken[longest] = true;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const Member member = members_[i];
      for (const auto& [other, start, end] : arcs[member.arc].links) {
        if (!taken[other]) members_.push_back({other, angle_of(member, start), angle_of(member, end)});
        taken[other] = true;
      }
    }
  }

  /// Returns false if the family is left alone.
  bool share(double tolerance) {
    double radius = 0;
    for (const Member& member : members_) {
      radius = std::max(radius, arcs_[member.arc].radius);
      step_ = std::min(step_, entries_[member.arc].step);
    }
    step_ = std::max(step_, entries_[members_[0].arc].step / kMostRefinement);
    // A whole facet of a small circle may be shorter than the tolerance.
    slack_ = std::min(same_corner_distance(tolerance) / radius, step_ / 8);
    if (!std::isfinite(step_) || std::ranges::none_of(members_, [&](const Member& m) { return matters(m); }))
      return false;
    const std::vector<double> pins = find_pins();
    for (const Member& member : members_) {
      std::vector<Corner> corners = corners_of(member, pins);
      if (corners.size() > 2) entries_[member.arc].common.emplace(std::move(corners));
    }
    return true;
  }

 private:
  double angle_of(const Member& member, double own) const {
    return std::lerp(member.start, member.end, own / entries_[member.arc].sweep);
  }

  /// Whether the member is of another shape than the first, or lacks a pin that it needs.
  bool matters(const Member& member) const {
    const Entry& entry = entries_[member.arc];
    const double run = entry.sweep / runs_in(entry.sweep);
    return entry.shape != entries_[members_[0].arc].shape ||
           std::ranges::any_of(arcs_[member.arc].pins,
                               [&](double pin) { return std::abs(std::remainder(pin, run)) > slack_; });
  }

  /// Ascending within one turn, and then the first again, a turn later.
  std::vector<double> find_pins() const {
    std::vector<double> wanted;
    for (const Member& member : members_) {
      const int runs = runs_in(entries_[member.arc].sweep);
      for (int i = 0; i <= runs; ++i)
        wanted.push_back(std::lerp(member.start, member.end, static_cast<double>(i) / runs));
      for (const double pin : arcs_[member.arc].pins) wanted.push_back(angle_of(member, pin));
    }
    std::ranges::transform(wanted, wanted.begin(), within_turn);
    std::ranges::sort(wanted);
    std::vector<double> pins{0};
    for (const double pin : wanted) {
      if (pin > pins.back() + slack_ && pin < kFullTurn - slack_) pins.push_back(pin);
    }
    pins.push_back(kFullTurn);
    return pins;
  }

  std::vector<Corner> corners_of(const Member& member, std::span<const double> pins) const {
    const double sweep = entries_[member.arc].sweep;
    const double low = std::min(member.start, member.end), high = std::max(member.start, member.end);
    std::vector<Corner> corners{{member.start == low ? 0 : sweep}};
    const auto add = [&](double angle, double bulge) {
      if (angle > low + slack_ && angle < high - slack_)
        corners.push_back({sweep * (angle - member.start) / (member.end - member.start), bulge});
    };
    for (auto lap = static_cast<int>(std::floor(low / kFullTurn)); lap * kFullTurn < high; ++lap) {
      for (std::size_t i = 1; i < pins.size(); ++i) {
        const double from = lap * kFullTurn + pins[i - 1], gap = pins[i] - pins[i - 1];
        if (from + gap <= low + slack_ || from >= high - slack_) continue;
        const int steps = std::max(2, static_cast<int>(std::ceil(gap / step_ - 1e-4)));
        const double bulge = bulge_between_pins(gap / steps, steps);
        for (int k = 0; k < steps; ++k) add(from + gap * k / steps, k == 0 ? 1 : bulge);
      }
    }
    corners.push_back({sweep - corners[0].angle});
    if (member.start != low) std::ranges::reverse(corners);
    return corners;
  }

  std::span<const Relations> arcs_;
  std::span<Entry> entries_;
  std::vector<Member> members_;
  double step_ = HUGE_VAL;
  double slack_ = 0;  ///< Radians within which two pins are one.
};

}  // namespace

bool share_corners(std::span<const Relations> arcs, double tolerance, FacetTable& table) {
  const std::span<Entry> entries = table.entries();
  // A long arc knows its centre best.
  std::vector<std::uint32_t> order(entries.size());
  std::iota(order.begin(), order.end(), 0);
  compact_sort(order, {}, [&](std::uint32_t i) { return std::pair(-std::abs(entries[i].sweep), i); });
  std::vector<bool> taken(entries.size());
  bool shared = false;
  for (const std::uint32_t i : order) {
    if (taken[i] || (arcs[i].links.empty() && arcs[i].pins.empty())) continue;
    shared |= ArcFamily(i, arcs, entries, taken).share(tolerance);
  }
  return shared;
}

}  // namespace netbody::tessellation
