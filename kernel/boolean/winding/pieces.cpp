#include "kernel/boolean/winding/pieces.h"

namespace netbody::boolean {

/// The plane through the edge that runs along the axis of its triangle. That of the triangle beyond the edge
/// would not do, since it may be the same plane or nearly so.
PlaneId TriangleSplitter::border_of(std::uint32_t half_edge) {
  const auto [known, is_new] = borders_.try_emplace(half_edge);
  if (!is_new) return known->second;
  const int axis = store_.plane(surface_.plane_of(half_edge / 3, store_)).nearest_axis();
  const PointId from = surface_.points[mesh::source_of(surface_.mesh, half_edge)];
  const PointId to = surface_.points[mesh::target_of(surface_.mesh, half_edge)];
  Vec3 above = store_.point(from).at;
  above[axis] = above[axis] == 0 ? 1 : 0;
  return known->second = store_.through({from, to, store_.add_point(above)}, kNone);
}

void TriangleSplitter::add_traces(std::uint32_t other, std::vector<Trace>& traces) {
  const PlaneId plane = surface_.plane_of(other, store_);
  const std::array<PointId, 3> corners = surface_.corners(other);
  if (plane == plane_) {
    for (int k = 0; k < 3; ++k)
      traces.push_back({border_of(3 * other + k), {corners[k], corners[(k + 1) % 3]}});
    return;
  }
  const std::array sides{store_.side(corners[0], plane_), store_.side(corners[1], plane_),
                         store_.side(corners[2], plane_)};
  boost::container::small_vector<PointId, 2> ends;
  for (int k = 0; k < 3; ++k) {
    if (sides[k] == 0) ends.push_back(corners[k]);
    if (sides[k] * sides[(k + 1) % 3] < 0)
      ends.push_back(store_.meet(plane, border_of(3 * other + k), plane_));
  }
  NETBODY_ASSERT(!ends.empty());
  traces.push_back({plane, {ends.front(), ends.back()}});
}

/// A trace that lies on the dividing plane has done its work, and goes to neither side.
TriangleSplitter::Sides<std::vector<TriangleSplitter::Trace>> TriangleSplitter::divide(
    std::span<const Trace> traces, PlaneId by) {
  store_.spend(4 * traces.size());
  Sides<std::vector<Trace>> parts;
  for (const Trace& trace : traces) {
    if (trace.border == by) continue;
    const int from = store_.side(trace.ends[0], by), to = store_.side(trace.ends[1], by);
    if (from * to < 0) {
      const PointId middle = store_.meet(plane_, trace.border, by);
      parts[from > 0].push_back({trace.border, {trace.ends[0], middle}});
      parts[to > 0].push_back({trace.border, {middle, trace.ends[1]}});
    } else if (from + to != 0) {
      parts[from + to > 0].push_back(trace);
    }
  }
  return parts;
}

TriangleSplitter::Sides<ConvexPiece> TriangleSplitter::divide(const ConvexPiece& piece, PlaneId by) {
  Sides<ConvexPiece> parts;
  int from = store_.side(piece[0].point, by);
  for (std::size_t i = 0; i < piece.size(); ++i) {
    const PieceCorner& corner = piece[i];
    const int to = store_.side(piece[(i + 1) % piece.size()].point, by);
    NETBODY_ASSERT(from != 0 || to != 0);
    // Where the outline passes to the other side, the side that it leaves goes on along the dividing plane.
    if (from != 0) parts[from > 0].push_back(corner);
    if (from == 0 || from * to < 0) {
      const PointId point = from == 0 ? corner.point : store_.meet(plane_, corner.border, by);
      parts[to < 0].push_back({point, by, kNone});
      parts[to > 0].push_back({point, corner.border, corner.half_edge});
    }
    from = to;
  }
  NETBODY_ASSERT(parts[0].size() >= 3 && parts[1].size() >= 3);
  return parts;
}

void TriangleSplitter::split(std::uint32_t triangle, std::span<const std::uint32_t> touching,
                             const std::function<void(const ConvexPiece&)>& visit) {
  plane_ = surface_.plane_of(triangle, store_);
  std::vector<std::pair<ConvexPiece, std::vector<Trace>>> pending(1);
  auto& [whole, inside] = pending[0];
  for (const std::uint32_t other : touching) add_traces(other, inside);

  // Each trace that is kept reaches into the open piece, so its plane has a part of that on either side.
  const std::array<PointId, 3> corners = surface_.corners(triangle);
  for (std::uint32_t k = 0; k < 3; ++k) {
    const PlaneId border = border_of(3 * triangle + k);
    whole.push_back({corners[k], border, 3 * triangle + k});
    inside = std::move(divide(inside, border)[store_.side(corners[(k + 2) % 3], border) > 0]);
  }
  while (!pending.empty()) {
    const auto [piece, traces] = std::move(pending.back());
    pending.pop_back();
    if (traces.empty()) {
      visit(piece);
      continue;
    }
    // Traces follow each other along curves. Taken in that order, each would split off one small piece.
    const PlaneId by = traces[scrambled(traces.size()) % traces.size()].border;
    Sides<ConvexPiece> pieces = divide(piece, by);
    Sides<std::vector<Trace>> parts = divide(traces, by);
    for (int side = 0; side < 2; ++side)
      pending.emplace_back(std::move(pieces[side]), std::move(parts[side]));
  }
}

}  // namespace netbody::boolean
