#include "kernel/takeoff/rule.h"

#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/disjoint_sets.h"

namespace netbody::takeoff {
namespace {

/// A void or a hole.
struct Gap {
  std::optional<std::size_t> feature;
  double area = 0;
  std::vector<Loop> outline;  ///< Empty if it joins nothing.
};

/// Whether some stretch of the outline `a` has `b` just outside it. Touching at a corner is not enough.
bool borders_on(std::span<const Loop> a, std::span<const Loop> b, Context& context) {
  for (const Loop& loop : a) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Vec2 &from = loop[i], &to = loop[(i + 1) % loop.size()];
      // Between two corners of b, as the edge sees them, one probe will do.
      std::vector<double> shares{0, 1};
      for (const Loop& other : b) {
        for (const Vec2& corner : other) shares.push_back(nearest_share(corner, from, to));
      }
      std::ranges::sort(shares);
      const Vec2 outward = -probe_depth(context.tolerance) * left_of((to - from).normalized());
      for (std::size_t k = 1; k < shares.size(); ++k) {
        if ((shares[k] - shares[k - 1]) * (to - from).norm() <= 2 * probe_depth(context.tolerance)) continue;
        context.work.spend(shares.size());
        if (encloses(b, from + (shares[k] + shares[k - 1]) / 2 * (to - from) + outward)) return true;
      }
    }
  }
  return false;
}

std::vector<Loop> outline_if_through(std::span<const Part> taken, const BaseQuantities& opening,
                                     const Panel& panel, WorkBudget& work) {
  const auto depth = opening.find(BaseQuantity::Depth);
  if (panel.constant && (depth == opening.end() || depth->second < panel.thickness() - kNominalSlack))
    return {};
  const Mesh unrolled = panel.strip.unrolled(in_frame(taken, panel.frame), work);
  return outer_loops(panel.constant
                         ? section(unrolled, 1, panel.clear_of_faces(unrolled, panel.level, work), work)
                         : silhouette(unrolled, 1, work));
}

}  // namespace

Undeducted judge_openings(const Bodies& bodies, const Panel& panel, std::span<const BaseQuantities> openings,
                          std::span<const Hole> holes, double limit, Context& context) {
  std::vector<Gap> gaps;
  for (std::size_t i = 0; i < openings.size(); ++i) {
    if (!bodies.taken[i].empty()) gaps.push_back({i, openings[i].at(BaseQuantity::Area)});
  }
  for (const Hole& hole : holes) gaps.push_back({std::nullopt, hole.area, {hole.outline}});
  const auto is_small = [&](double area) { return is_within_limit(area, limit, context.tolerance); };
  if (std::ranges::none_of(gaps, is_small, &Gap::area)) return {};

  std::vector<Box> boxes(gaps.size());
  for (std::size_t i = 0; gaps.size() > 1 && i < gaps.size(); ++i) {
    if (const std::optional<std::size_t> feature = gaps[i].feature)
      gaps[i].outline = outline_if_through(bodies.taken[*feature], openings[*feature], panel, context.work);
    for (const Loop& loop : gaps[i].outline) {
      for (const Vec2& point : loop)
        boxes[i].extend(inflated(Box(in_space(point)), probe_depth(context.tolerance)));
    }
  }
  mesh::DisjointSets joined(gaps.size());
  for (const auto [a, b] : mesh::box_pairs(boxes, boxes)) {
    if (borders_on(gaps[a].outline, gaps[b].outline, context) ||
        borders_on(gaps[b].outline, gaps[a].outline, context))
      joined.union_set(a, b);
  }
  std::map<std::size_t, std::vector<const Gap*>> groups;
  for (std::uint32_t i = 0; i < gaps.size(); ++i) groups[joined.find_set(i)].push_back(&gaps[i]);

  Undeducted undeducted;
  for (const auto& [root, members] : groups) {
    std::vector<Loop> loops;
    for (const Gap* gap : members) loops.insert(loops.end(), gap->outline.begin(), gap->outline.end());
    if (!is_small(members.size() == 1 ? members[0]->area : united_area(loops, context.work))) continue;
    for (const Gap* gap : members) {
      if (gap->feature) undeducted.features.push_back(*gap->feature);
      if (!gap->feature) undeducted.hole_area += gap->area;
    }
  }
  return undeducted;
}

}  // namespace netbody::takeoff
