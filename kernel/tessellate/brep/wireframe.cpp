#include "kernel/tessellate/brep/wireframe.h"

#include "kernel/curve/sampling.h"

#include <algorithm>

namespace netbody::tessellation {
namespace {

/// `path` keeps its memory from one edge to the next.
void sample_edge(const Curve& curve, const Faceting& faceting, SampledCurve& path) {
  path.points.clear();
  path.pieces.clear();
  path.curved.clear();
  for (const Segment& segment : curve) {
    Faceting own = faceting;
    // A spline gets two chords for each step.
    if (std::holds_alternative<Spline>(segment)) own.step *= 2;
    append(segment, own, Fit::SameArea, path);
  }
}

}  // namespace

void check_brep(const AdvancedBrep& brep) {
  for (const Vec3& point : brep.vertices) require_in_range(point);
  for (const AdvancedBrep::Edge& edge : brep.edges) {
    if (std::max(edge.start, edge.end) >= brep.vertices.size()) throw GeometryError("an edge has no vertex");
  }
  for (const AdvancedBrep::Face& face : brep.faces) {
    for (const AdvancedBrep::Loop& loop : face.loops) {
      for (const AdvancedBrep::OrientedEdge& use : loop) {
        if (use.edge >= brep.edges.size()) throw GeometryError("a loop has no edge");
      }
    }
  }
}

Wireframe::Wireframe(const AdvancedBrep& brep, const Faceting& faceting)
    : brep_(brep), tolerance_(faceting.tolerance), points_(brep.vertices), samples_(brep.edges.size()) {
  SampledCurve path;
  for (std::size_t i = 0; i < brep.edges.size(); ++i) {
    if (brep.edges[i].curve.empty()) continue;
    sample_edge(brep.edges[i].curve, faceting, path);
    const std::vector<Vec3>& chain = path.points;
    if (chain.size() < 3) continue;
    faceting.budget.require_room(points_.size() + chain.size());
    samples_[i] = {static_cast<std::uint32_t>(points_.size()), static_cast<std::uint32_t>(chain.size() - 2)};
    points_.insert(points_.end(), chain.begin() + 1, chain.end() - 1);
  }
  std::size_t corners = 0;
  for (const AdvancedBrep::Face& face : brep.faces) {
    for (const AdvancedBrep::Loop& loop : face.loops) {
      for (const AdvancedBrep::OrientedEdge& use : loop) corners += 1 + samples_[use.edge].count;
    }
  }
  faceting.budget.require_room(corners / 3);
}

void Wireframe::append(IndexRange run, bool forward, VertexLoop& loop) {
  if (run.count == 0) return;
  loop.resize(loop.size() + run.count);
  const std::span added = std::span(loop).last(run.count);
  for (std::uint32_t i = 0; i < run.count; ++i) added[i] = run.first + (forward ? i : run.count - 1 - i);
}

/// Begins an edge at `vertex`. Some exporters give each edge vertices of its own.
void Wireframe::go_to(std::uint32_t vertex, VertexLoop& loop) const {
  if (loop.empty()) {
    loop.push_back(vertex);
  } else if (loop.back() != vertex && (points_[loop.back()] - points_[vertex]).norm() > tolerance_) {
    throw GeometryError("the edges of a loop do not join");
  }
}

std::vector<VertexLoop> Wireframe::loops_of(const AdvancedBrep::Face& face) const {
  std::vector<VertexLoop> loops;
  for (const AdvancedBrep::Loop& uses : face.loops) {
    if (uses.empty()) continue;
    VertexLoop loop;
    std::size_t size = 1;
    for (const AdvancedBrep::OrientedEdge& use : uses) size += 1 + samples_[use.edge].count;
    loop.reserve(size);
    for (const auto& [index, forward] : uses) {
      const AdvancedBrep::Edge& edge = brep_.edges[index];
      go_to(forward ? edge.start : edge.end, loop);
      append(samples_[index], forward, loop);
      const std::uint32_t end = forward ? edge.end : edge.start;
      if (points_[end] != points_[loop.back()]) loop.push_back(end);
    }
    go_to(loop.front(), loop);
    loop.pop_back();
    if (loop.size() > 1) loops.push_back(splits_.empty() ? std::move(loop) : with_splits(loop));
  }
  return loops;
}

Box Wireframe::box_of(std::uint32_t edge) const {
  return bounds_of(std::span(points_).subspan(samples_[edge].first, samples_[edge].count))
      .extend(points_[brep_.edges[edge].start])
      .extend(points_[brep_.edges[edge].end]);
}

void Wireframe::split(std::uint32_t from, std::uint32_t to, int pieces) {
  if (from > to) std::swap(from, to);
  const IndexRange run{static_cast<std::uint32_t>(points_.size()), static_cast<std::uint32_t>(pieces - 1)};
  if (!splits_.try_emplace({from, to}, run).second) return;
  const Vec3 start = points_[from];
  const Vec3 chord = points_[to] - start;
  for (int i = 1; i < pieces; ++i) points_.emplace_back(start + chord * i / pieces);
}

VertexLoop Wireframe::with_splits(const VertexLoop& loop) const {
  VertexLoop result;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const std::uint32_t next = loop[(i + 1) % loop.size()];
    result.push_back(loop[i]);
    const auto split = splits_.find(std::minmax(loop[i], next));
    if (split != splits_.end()) append(split->second, loop[i] < next, result);
  }
  return result;
}

LoopDirections::LoopDirections(const AdvancedBrep& brep) : uses_(brep.edges.size()) {
  for (const AdvancedBrep::Face& face : brep.faces) {
    for (const AdvancedBrep::Loop& loop : face.loops) {
      for (const auto& [edge, forward] : loop) ++(forward ? uses_[edge].forward : uses_[edge].backward);
    }
  }
  for (const AdvancedBrep::Face& face : brep.faces) {
    for (const AdvancedBrep::Loop& loop : face.loops) {
      if (!disagrees(loop)) continue;
      for (const AdvancedBrep::OrientedEdge& use : loop) ++uses_[use.edge].disagreeing;
    }
  }
}

bool LoopDirections::disagrees(const AdvancedBrep::Loop& loop) const {
  return !loop.empty() && std::ranges::all_of(loop, [&](const AdvancedBrep::OrientedEdge& use) {
    return std::abs(uses_[use.edge].forward - uses_[use.edge].backward) == 2;
  });
}

bool LoopDirections::is_reversed(const AdvancedBrep::Loop& loop) const {
  if (!disagrees(loop)) return false;
  if (std::ranges::any_of(loop, [&](const auto& use) { return uses_[use.edge].disagreeing == 1; }))
    return true;
  throw GeometryError("a loop runs the same way as its neighbour's, so its side of the loop is in doubt");
}

}  // namespace netbody::tessellation
