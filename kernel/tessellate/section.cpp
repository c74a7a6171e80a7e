#include "kernel/tessellate/section.h"

#include "kernel/curve/sampling.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/weld.h"

#include <algorithm>
#include <optional>

namespace netbody::tessellation {
namespace {

constexpr const char* kNoArea = "the profile has no area";

/// Gathers closed paths into an outline, the outer one first, and fills it.
class OutlineBuilder {
 public:
  /// `outline` must be empty.
  OutlineBuilder(Outline& outline, const Faceting& faceting) : faceting_(faceting), outline_(outline) {}

  /// The path's last point must not repeat its first.
  void add_loop(const SampledCurve& path) {
    const std::size_t begin = outline_.points.size();
    faceting_.budget.require_room(begin + path.points.size());
    faceting_.budget.pay(WorkBudget::kTriangle * path.points.size());
    add_corners(path);
    const std::size_t end = outline_.points.size();
    const bool outer = loops_++ == 0;
    if (end - begin < 3) {
      outline_.points.resize(begin);
      outline_.surfaces.resize(begin);
      return;
    }
    if ((polygon::signed_area(std::span(outline_.points).subspan(begin)) > 0) != outer) {
      std::reverse(outline_.points.begin() + begin + 1, outline_.points.end());
      std::reverse(outline_.surfaces.begin() + begin, outline_.surfaces.end());
    }
    outline_.edges.resize(end);
    for (std::uint32_t i = begin; i < end; ++i) outline_.edges[i] = {i, i + 1};
    outline_.edges.back()[1] = begin;
    for (const auto& [piece, segment] : path.curved) outline_.curved[next_surface_ + piece] = segment;
    next_surface_ += path.pieces.back() + 1;
    if (outer) outer_edges_ = end;
  }

  /// Leaves the outline empty if it has no area.
  polygon::OutlineDefects fill(ShapeNotes& notes) {
    if (outer_edges_ == 0) {
      outline_ = {};
      return {};
    }
    if (outer_edges_ == outline_.edges.size() && polygon::is_convex(outline_.points) && has_area()) {
      outline_.triangles = std::vector<Triangle>(outer_edges_ - 2);
      for (std::uint32_t t = 0; t + 2 < outer_edges_; ++t) outline_.triangles[t] = {0, t + 1, t + 2};
      return {};
    }
    const double distance = tolerance_for(outline_, faceting_.tolerance);
    outline_.triangles.reserve(outline_.points.size() + 2 * loops_);
    if (!touches_itself(distance) &&
        polygon::triangulate(outline_.points, outline_.edges, outline_.triangles) && has_area()) {
      return {};
    }
    require_simple_holes(distance);
    const polygon::OutlineDefects defects =
        polygon::repair_outline(outline_, outer_edges_, distance, faceting_.budget);
    if (defects.curls) note(notes, kRemovedCurl);
    if (defects.stray_holes) note(notes, kTrimmedHoles);
    if (!defects.curls && !defects.stray_holes) note(notes, kJoinedOutline);
    mesh::Compaction compaction(outline_.points.size());
    compaction.renumber(outline_.edges);
    compaction.renumber(outline_.triangles);
    outline_.points = compaction.take(outline_.points);
    return defects;
  }

 private:
  /// Leaves out the points that repeat a neighbour or lie on a straight line between their neighbours.
  void add_corners(const SampledCurve& path) {
    const std::size_t begin = outline_.points.size();
    outline_.points.resize(begin + path.points.size());
    outline_.surfaces.resize(begin + path.points.size());
    const std::span points = std::span(outline_.points).subspan(begin);
    const std::span surfaces = std::span(outline_.surfaces).subspan(begin);
    const double least = shortest_edge(path);
    const auto same = [&](const Vec2& a, const Vec2& b) { return (a - b).squaredNorm() <= least * least; };
    const auto straight = [](const Vec2& a, const Vec2& b, const Vec2& c) {
      return std::abs(cross(b - a, c - b)) < kRounding * (b - a).dot(c - b);
    };
    std::size_t count = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Vec2 point = path.points[i].head<2>();
      if (count == 0 || !same(point, points[count - 1])) {
        if (count > 1 && straight(points[count - 2], points[count - 1], point)) --count;
        points[count++] = point;
      }
      surfaces[count - 1] = next_surface_ + path.pieces[i];
    }
    while (count > 2 &&
           (same(points[count - 1], points[0]) || straight(points[count - 2], points[count - 1], points[0])))
      --count;
    if (count > 2 && straight(points[count - 1], points[0], points[1])) points[0] = points[--count];
    outline_.points.resize(begin + count);
    outline_.surfaces.resize(begin + count);
  }

  /// Dropping a point tilts the edges next to it, so a thin loop keeps edges shorter than the tolerance.
  double shortest_edge(const SampledCurve& path) const {
    double twice_area = 0;
    double girth = 0;
    for (std::size_t i = 1; i < path.points.size(); ++i) {
      const Vec2 step = (path.points[i] - path.points[i - 1]).head<2>();
      twice_area += cross((path.points[i] - path.points[0]).head<2>(), step);
      girth += step.cwiseAbs().sum();
    }
    return girth > 0 ? sample_merge_distance(faceting_.tolerance, std::abs(twice_area) / girth) : 0;
  }

  bool has_area() const {
    const std::span outer(outline_.points.data(), outer_edges_);
    double width = 0;
    for (const Vec2& point : outer) width = std::max(width, (point - outer[0]).cwiseAbs().maxCoeff());
    return polygon::signed_area(outer) > faceting_.negligible() * width;
  }

  /// Whether a short walk along the edges leads from one point to the other, as on a tiny fillet.
  bool leads_to(std::uint32_t from, std::uint32_t to, double distance) const {
    double walked = 0;
    for (int steps = 0; steps < 256 && walked <= neighbour_walk(distance); ++steps) {
      if (from == to) return true;
      const std::uint32_t next = outline_.edges[from][1];
      walked += (outline_.points[next] - outline_.points[from]).norm();
      from = next;
    }
    return false;
  }

  /// Whether a point lies within `distance` of an edge that is not its neighbour.
  bool touches_itself(double distance) const {
    constexpr std::size_t kFewPoints = 128;
    const std::vector<Vec2>& points = outline_.points;
    const auto touches = [&](std::uint32_t point, const polygon::DirectedEdge& edge) {
      return point != edge[0] && point != edge[1] &&
             squared_distance(points[point], points[edge[0]], points[edge[1]]) <= distance * distance &&
             !leads_to(point, edge[0], distance) && !leads_to(edge[1], point, distance);
    };
    if (points.size() <= kFewPoints) {
      for (const polygon::DirectedEdge& edge : outline_.edges) {
        const Vec2 along = points[edge[1]] - points[edge[0]];
        const double band = distance * along.cwiseAbs().sum();
        for (std::uint32_t i = 0; i < points.size(); ++i) {
          if (std::abs(cross(along, points[i] - points[edge[0]])) <= band && touches(i, edge)) return true;
        }
      }
      return false;
    }
    std::vector<Vec3> positions(points.size());
    std::ranges::transform(points, positions.begin(), in_space);
    mesh::BoxTree tree(positions);
    return std::ranges::any_of(outline_.edges, [&](const polygon::DirectedEdge& edge) {
      return std::ranges::any_of(
          tree.near(positions[edge[0]], positions[edge[1]], distance, faceting_.budget),
          [&](std::uint32_t point) { return touches(point, edge); });
    });
  }

  /// Among the other loops, one hole could cancel the part of another that is wound the wrong way.
  void require_simple_holes(double distance) const {
    Outline hole;
    for (std::uint32_t i = outer_edges_; i < outline_.edges.size(); ++i) {
      hole.points.push_back(outline_.points[i]);
      if (outline_.edges[i][1] > i) continue;
      std::ranges::reverse(hole.points);
      if (!polygon::is_convex(hole.points)) {
        const std::uint32_t count = hole.points.size();
        for (std::uint32_t k = 0; k < count; ++k) hole.edges.push_back({k, (k + 1) % count});
        hole.surfaces.resize(count);
        polygon::repair_outline(hole, count, distance, faceting_.budget);
      }
      hole = {};
    }
  }

  const Faceting& faceting_;
  Outline& outline_;  ///< Until it is filled, edge i starts at point i.
  std::size_t loops_ = 0;
  std::uint32_t outer_edges_ = 0;
  std::uint32_t next_surface_ = 0;
};

/// Drops the point that repeats the first, and names the gaps that a straight edge will close.
void close(SampledCurve& path, double tolerance, ShapeNotes& notes) {
  if (path.bridged) note(notes, kBridgedGap);
  if (path.points.size() < 2) return;
  if ((path.points.back() - path.points.front()).head<2>().squaredNorm() > tolerance * tolerance) {
    note(notes, kClosedOutline);
    return;
  }
  path.points.pop_back();
  path.pieces.pop_back();
}

bool is_curved(const Curve& curve) {
  return !std::ranges::all_of(curve, [](const Segment& s) { return std::holds_alternative<Polyline>(s); });
}

struct Attempt {
  Outline outline;
  ShapeNotes notes;
  std::size_t points = 0;
  bool crossings = true;
  std::optional<GeometryError> error;
};

Attempt attempt_section(const Region& region, const Faceting& faceting) {
  Attempt attempt;
  OutlineBuilder builder(attempt.outline, faceting);
  for (std::size_t i = 0; i <= region.holes.size(); ++i) {
    SampledCurve path = sample(i == 0 ? region.outer : region.holes[i - 1], faceting, Fit::SameArea);
    close(path, faceting.tolerance, attempt.notes);
    builder.add_loop(path);
  }
  attempt.points = attempt.outline.points.size();
  try {
    attempt.crossings = builder.fill(attempt.notes).crossings;
  } catch (const GeometryError& error) {
    attempt.error = error;
  }
  return attempt;
}

/// Adds a loop to all sections. Points that coincide in one outline become equal there.
void add_to_sections(std::vector<SampledCurve> paths, bool outer, const Faceting& faceting, Taper& taper) {
  const std::uint32_t begin = taper.sections[0].points.size();
  const std::uint32_t first_surface = begin == 0 ? 0 : taper.sections[0].surfaces.back() + 1;
  std::vector<std::uint32_t> surfaces;
  for (std::size_t i = 0; i < paths[0].points.size(); ++i) {
    std::size_t repeats = 0;
    for (SampledCurve& path : paths) {
      if (i == 0) break;
      // The last point may repeat the first as well as the one before it.
      for (const std::size_t neighbour : {i - 1, i + 1 < path.points.size() ? i - 1 : 0}) {
        if ((path.points[i] - path.points[neighbour]).norm() <= faceting.tolerance)
          path.points[i] = path.points[neighbour];
      }
      repeats += path.points[i] == path.points[i - 1] ? 1 : 0;
    }
    if (repeats == paths.size()) {
      surfaces.back() = first_surface + paths[0].pieces[i];
      continue;
    }
    for (std::size_t k = 0; k < paths.size(); ++k)
      taper.sections[k].points.emplace_back(paths[k].points[i].head<2>());
    surfaces.push_back(first_surface + paths[0].pieces[i]);
  }

  double least = HUGE_VAL, most = -HUGE_VAL;  // Of the loop's signed areas.
  for (std::size_t k = 0; k < paths.size(); ++k) {
    for (const auto& [piece, segment] : paths[k].curved)
      taper.sections[k].curved[first_surface + piece] = segment;
    const double area = polygon::signed_area(std::span(taper.sections[k].points).subspan(begin));
    least = std::min(least, area);
    most = std::max(most, area);
  }
  if (least * most < -kRounding * (least * least + most * most))
    throw GeometryError("the profiles run opposite ways");
  const bool forward = (least + most > 0) == outer;
  for (Outline& outline : taper.sections) {
    for (std::uint32_t i = begin; i < outline.points.size(); ++i) {
      const std::uint32_t next = i + 1 < outline.points.size() ? i + 1 : begin;
      outline.edges.push_back(forward ? polygon::DirectedEdge{i, next} : polygon::DirectedEdge{next, i});
    }
    outline.surfaces.insert(outline.surfaces.end(), surfaces.begin(), surfaces.end());
  }
}

}  // namespace

Outline section_of(const Region& region, const Faceting& faceting, ShapeNotes& notes) {
  constexpr std::size_t kMostPointsToRefine = 20'000;
  const auto curved = [&] { return is_curved(region.outer) || std::ranges::any_of(region.holes, is_curved); };

  // Facets can cross where the true curves do not, as in a thin shell. Finer ones settle that.
  Attempt best = attempt_section(region, faceting);
  for (const double factor : {4.0, 16.0}) {
    if (!best.crossings || !curved() || best.points > kMostPointsToRefine) break;
    Attempt finer = attempt_section(region, faceting.finer(factor));
    if (!finer.error && (!finer.crossings || best.error)) best = std::move(finer);
  }
  if (best.error) throw GeometryError(*best.error);
  if (best.outline.triangles.empty()) throw GeometryError(kNoArea, kNoSize);
  for (const NoteKind& kind : best.notes) note(notes, kind);
  return std::move(best.outline);
}

Taper taper_of(std::span<const Region* const> regions, const Faceting& faceting, ShapeNotes& notes) {
  const std::size_t holes = regions[0]->holes.size();
  if (std::ranges::any_of(regions, [&](const Region* one) { return one->holes.size() != holes; }))
    throw GeometryError("the profiles do not match");
  Taper taper{std::vector<Outline>(regions.size())};
  std::array<OutlineBuilder, 2> builders = {OutlineBuilder(taper.caps[0], faceting),
                                            OutlineBuilder(taper.caps[1], faceting)};
  for (std::size_t i = 0; i <= holes; ++i) {
    std::vector<const Curve*> loops(regions.size());
    std::ranges::transform(regions, loops.begin(),
                           [&](const Region* one) { return i == 0 ? &one->outer : &one->holes[i - 1]; });
    std::vector<SampledCurve> paths = sample_alike(loops, faceting);
    add_to_sections(paths, i == 0, faceting, taper);
    faceting.budget.require_room(regions.size() * taper.sections[0].points.size());
    for (int side = 0; side < 2; ++side) {
      SampledCurve& path = side == 0 ? paths.front() : paths.back();
      close(path, faceting.tolerance, notes);
      builders[side].add_loop(path);
    }
  }
  for (int side = 0; side < 2; ++side) {
    ShapeNotes cap_notes;
    builders[side].fill(cap_notes);
    if (taper.caps[side].triangles.empty()) {
      taper.caps[side] = {};
      continue;
    }
    for (const NoteKind& kind : cap_notes) note(notes, kind);
  }
  if (regions.size() == 2 && taper.caps[0].triangles.empty() && taper.caps[1].triangles.empty())
    throw GeometryError(kNoArea);
  return taper;
}

}  // namespace netbody::tessellation
