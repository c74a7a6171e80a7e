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

/// The length of the loops `a` that has the area of `b` just outside it. Touching at a corner counts for
/// nothing.
double bordered_length(std::span<const Loop> a, std::span<const Loop> b, double tolerance, WorkBudget& work) {
  const double depth = probe_depth(tolerance);
  double sum = 0;
  for (const Loop& loop : a) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Vec2 &from = loop[i], way = loop[(i + 1) % loop.size()] - from;
      const double length = way.norm();
      if (length <= 2 * depth) continue;
      // Between two corners of b, as the edge sees them, one probe will do.
      std::vector<double> stations{0, length};
      std::size_t corners = 0;
      for (const Loop& other : b) {
        corners += other.size();
        for (const Vec2& corner : other)
          stations.push_back(std::clamp(way.dot(corner - from) / length, 0.0, length));
      }
      std::ranges::sort(stations);
      for (std::size_t k = 1; k < stations.size(); ++k) {
        if (stations[k] - stations[k - 1] <= 2 * depth) continue;
        work.spend(corners);
        const Vec2 probe =
            from + ((stations[k] + stations[k - 1]) / 2 * way + depth * Vec2(way.y(), -way.x())) / length;
        if (encloses(b, probe)) sum += stations[k] - stations[k - 1];
      }
    }
  }
  return sum;
}

/// Nothing if it reaches across both seams of a ring.
std::optional<std::vector<Loop>> outline_if_through(std::span<const Part> taken,
                                                    const BaseQuantities& opening, const Panel& panel,
                                                    WorkBudget& work) {
  const auto depth = opening.find(BaseQuantity::Depth);
  if (panel.constant && (depth == opening.end() || depth->second < panel.thickness() - kNominalSlack))
    return std::vector<Loop>();
  Mesh unrolled = panel.strip.unrolled(in_frame(taken, panel.frame), work);
  const auto is_torn = [&](const Triangle& t) {
    return panel.strip.is_torn(mesh::box_of(unrolled, t).sizes().x());
  };
  if (std::ranges::any_of(unrolled.triangles, is_torn)) {
    unrolled = panel.strip.with_other_seam().unrolled(in_frame(taken, panel.frame), work);
    if (std::ranges::any_of(unrolled.triangles, is_torn)) return std::nullopt;
  }
  return outer_loops(panel.constant
                         ? section(unrolled, 1, panel.clear_of_faces(unrolled, panel.level, work), work)
                         : silhouette(unrolled, 1, work));
}

/// Moves the outlines of a ring by whole turns, so that the seam lies at a station that none comes within
/// `margin` of. Returns false if there is no such station.
bool move_seam_between(std::span<Gap> gaps, double girth, double margin, WorkBudget& work) {
  std::vector<Rectangle> spans;
  for (const Gap& gap : gaps) std::ranges::transform(gap.outline, std::back_inserter(spans), rectangle_of);
  if (spans.empty()) return true;
  work.spend(spans.size() * spans.size());
  const auto turns_from = [&](double seam, double station) { return std::floor((station - seam) / girth); };
  const auto seam_after = [&](const Rectangle& span) { return span.max().y() + 2 * margin; };
  const auto is_free = [&](double seam) {
    return std::ranges::all_of(spans, [&](const Rectangle& span) {
      return turns_from(seam, span.min().y() - margin) == turns_from(seam, span.max().y() + margin);
    });
  };
  const auto last = std::ranges::find_if(spans, is_free, seam_after);
  if (last == spans.end()) return false;
  for (Gap& gap : gaps) {
    for (Loop& loop : gap.outline) {
      for (Vec2& point : loop) point.y() -= girth * turns_from(seam_after(*last), point.y());
    }
  }
  return true;
}

/// Gives each void that goes through its outline. Returns false if those do not fit into one plane.
bool lay_out(std::span<Gap> gaps, const Bodies& bodies, const Panel& panel,
             std::span<const BaseQuantities> openings, Context& context) {
  for (Gap& gap : gaps) {
    if (!gap.feature) continue;
    auto outline =
        outline_if_through(bodies.taken[*gap.feature], openings[*gap.feature], panel, context.work);
    if (!outline) return false;
    gap.outline = *std::move(outline);
  }
  return !panel.strip.is_closed() ||
         move_seam_between(gaps, panel.strip.length(), probe_depth(context.tolerance), context.work);
}

}  // namespace

std::optional<Undeducted> judge_openings(const Bodies& bodies, const Panel& panel,
                                         std::span<const BaseQuantities> openings,
                                         std::span<const Hole> holes, double limit, Context& context) {
  std::vector<Gap> gaps;
  for (std::size_t i = 0; i < openings.size(); ++i) {
    if (!bodies.taken[i].empty()) gaps.push_back({i, openings[i].at(BaseQuantity::Area)});
  }
  for (const Hole& hole : holes) gaps.push_back({std::nullopt, hole.area, {hole.outline}});
  const auto is_small = [&](double area) { return is_within_limit(area, limit, context.tolerance); };
  if (std::ranges::none_of(gaps, is_small, &Gap::area)) return Undeducted();
  if (gaps.size() > 1 && !lay_out(gaps, bodies, panel, openings, context)) return std::nullopt;

  std::vector<Box> boxes(gaps.size());
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    for (const Loop& loop : gaps[i].outline) {
      for (const Vec2& point : loop)
        boxes[i].extend(inflated(Box(in_space(point)), probe_depth(context.tolerance)));
    }
  }
  mesh::DisjointSets joined(gaps.size());
  for (const auto [a, b] : mesh::box_pairs(boxes, boxes)) {
    if (bordered_length(gaps[a].outline, gaps[b].outline, context.tolerance, context.work) > 0 ||
        bordered_length(gaps[b].outline, gaps[a].outline, context.tolerance, context.work) > 0)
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
