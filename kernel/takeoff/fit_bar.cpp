// The readings of bars.
#include <netbody/curve_operations.h>

#include "kernel/takeoff/bent_bar.h"
#include "kernel/takeoff/fitting.h"

namespace netbody::takeoff {
namespace {

/// A direction to try, and how many times as long a reading along another must be to go before it.
struct Hint {
  Vec3 axis;
  double weight = 1;
};

/// What the model says of a bar.
struct Statements {
  std::vector<Hint> hints;  ///< The heaviest first.
  bool straight = false;    ///< Whether a stub is what it seems, and no bent bar that is seen from its side.
};

bool is_tube(Form form) { return form == Form::PipeSegment || form == Form::DuctSegment; }

// Exporters extrude a long rectangle by its thickness, and some give the Axis in another frame. So a
// statement weighs the more, the more others bear it out.
Statements statements_of(const Bodies& bodies, const Subject& subject, double tolerance) {
  Statements stated;
  std::optional<Vec3> axis;
  if (!subject.axis.empty()) {
    const Vec3 way = end_of(subject.axis) - start_of(subject.axis);
    if (way.norm() > tolerance && way.allFinite()) axis = way.normalized();
  }
  const bool stands = subject.form == Form::Column || subject.form == Form::Pile;
  const bool along_axis = axis && bodies.extrusion && are_parallel(*axis, *bodies.extrusion);
  if (bodies.extrusion && subject.form != Form::Footing) {
    const double alone = stands ? kSlender : kSlender / 2;
    stated.hints.push_back({*bodies.extrusion, along_axis && subject.profiled   ? 1 / kRounding
                                               : along_axis || subject.profiled ? 2 * kSlender
                                                                                : alone});
  }
  if (axis && !along_axis) stated.hints.push_back({*axis, kSlender});
  if (stands && !bodies.extrusion) stated.hints.push_back({bodies.up, kSlender});
  if (stated.hints.size() == 2 && stated.hints[0].weight < stated.hints[1].weight)
    std::swap(stated.hints[0], stated.hints[1]);
  stated.straight = subject.profiled || along_axis || is_tube(subject.form);
  return stated;
}

/// The straight readings of a mesh, of which it keeps the best with a section and the best without.
class StraightReadings {
 public:
  StraightReadings(const Mesh& mesh, WorkBudget& work) : mesh_(mesh), work_(work) {}

  /// True if no direction without a hint can do better.
  bool read(const Hint& hint, bool may_change) {
    if (std::ranges::any_of(tried_, [&](const Vec3& axis) { return are_parallel(axis, hint.axis); }))
      return false;
    if (may_change) tried_.push_back(hint.axis);
    const std::optional<Bar> bar =
        straight_bar(mesh_, hint.axis, work_, may_change ? Sections::Any : Sections::Constant);
    if (bar && !bar->section && hint.weight * bar->length > changing_score_ * (1 + kEdgeShare))
      std::tie(changing_, changing_score_) = std::pair(bar, hint.weight * bar->length);
    if (!bar || !bar->section) return false;
    const double score = hint.weight * (1 + bar->whole_share) / 2 * bar->length;
    if (score > score_ * (1 + kRounding)) std::tie(constant_, score_) = std::pair(bar, score);
    return score >= bar->section->size;
  }

  /// A section that changes shows the axis only of a long body.
  std::optional<Bar> best() const {
    if (!changing_ || !constant_) return changing_ ? changing_ : constant_;
    const bool is_long = changing_->length > (1 + kEdgeShare) * changing_->breadth;
    return is_long && changing_score_ > 2 * std::max(score_, changing_->breadth) ? changing_ : constant_;
  }

 private:
  const Mesh& mesh_;
  WorkBudget& work_;
  std::vector<Vec3> tried_;
  std::optional<Bar> constant_;
  std::optional<Bar> changing_;
  double score_ = 0;
  double changing_score_ = 0;
};

std::optional<Bar> best_straight_bar(const Mesh& mesh, std::span<const Hint> hints, WorkBudget& work) {
  StraightReadings readings(mesh, work);
  for (const Hint& hint : hints) {
    if (readings.read(hint, true)) return readings.best();
  }
  // The surface of a tapered bar faces least along one of its slopes, while its ends are square to its axis.
  const std::vector<ParallelFaces> families = main_families(mesh, work);
  const Vec3 least_faced = main_axis(mesh, work);
  const Vec3 along = truest_near(least_faced, families);
  if (readings.read({along}, true) || readings.read({least_faced}, true)) return readings.best();
  for (std::size_t i = 0; i < std::min<std::size_t>(families.size(), 3); ++i) {
    if (readings.read({families[i].normal}, false)) break;
  }
  return readings.best();
}

/// The normal of the plane that a curved bar keeps nearest to. Its largest faces look along that, or across
/// it.
Vec3 plane_of(const Mesh& mesh, WorkBudget& work) {
  const std::vector<ParallelFaces> families = main_families(mesh, work);
  std::vector<Vec3> normals;
  for (const ParallelFaces& family : families) {
    normals.push_back(family.normal);
    if (!are_parallel(family.normal, families[0].normal))
      normals.push_back(family.normal.cross(families[0].normal).normalized());
  }
  NETBODY_ASSERT(!normals.empty());
  return std::ranges::min(normals, {}, [&](const Vec3& normal) { return extent_along(mesh, normal); });
}

/// `as_one` gives the parts as one solid.
std::optional<Bar> best_bar(std::span<const Part> parts, const Statements& stated,
                            const std::function<std::vector<Part>()>& as_one, Context& context) {
  const Mesh mesh = in_frame(parts);
  std::optional<Bar> straight = best_straight_bar(mesh, stated.hints, context.work);
  // A stub may be a bent bar that is seen from its side, and what stands out may be a hook.
  const bool holds_all = straight && straight->section && !straight->stands_out;
  const bool is_stub = holds_all && kSlender * straight->slenderness() < 1;
  if (holds_all && (!is_stub || stated.straight)) return straight;
  const std::vector<Part> one = straight && !is_stub ? std::vector(parts.begin(), parts.end()) : as_one();
  if (one.size() != 1) return straight;
  const Mesh solid = in_frame(one);
  std::optional<Bar> bent = bent_bar(solid, context.work);
  if (!bent && (!straight || !straight->section || is_stub))
    bent = bar_in_plane(solid, is_stub ? *straight->axis : plane_of(solid, context.work), context.tolerance,
                        context.work);
  // A thin, spread section is more likely the side of a bar that has no one section.
  if (!bent && is_stub &&
      kSlender * straight->section->area < straight->section->size * straight->section->size)
    return std::nullopt;
  // A small ring is a washer.
  if (!bent || (is_stub && bent->slenderness() < (bent->closed ? kSlender * kSlender : 1))) return straight;
  return bent;
}

}  // namespace

std::optional<Bar> fit_bar(const Bodies& bodies, const Subject& subject, Context& context) {
  const auto as_one = [&] { return context.united(bodies.gross); };
  return best_bar(bodies.restored ? as_one() : bodies.gross,
                  statements_of(bodies, subject, context.tolerance), as_one, context);
}

std::optional<Bar> fit_bar(const Part& part, Context& context) {
  return best_bar({&part, 1}, {}, [&] { return std::vector{part}; }, context);
}

}  // namespace netbody::takeoff
