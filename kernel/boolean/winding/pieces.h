// Cuts a triangle into convex pieces, so that no other triangle touches the inside of a piece unless it
// covers all of it. Each piece is split by the plane of one triangle that touches it, until none is left.
// Source: Trettner, Nehring-Wirxel and Kobbelt 2022, "EMBER", section 4.3.
#pragma once

#include <boost/container/small_vector.hpp>
#include <functional>
#include <unordered_map>

#include "kernel/boolean/exact/boundary.h"

namespace netbody::boolean {

/// A corner of a piece, with the edge that leaves it.
struct PieceCorner {
  PointId point;
  PlaneId border;           ///< A second plane on which the edge lies.
  std::uint32_t half_edge;  ///< Of which the edge is a part; kNone if it lies inside the triangle.
};

/// Strictly convex. Its corners run the way that the triangle's do.
using ConvexPiece = boost::container::small_vector<PieceCorner, 6>;

class TriangleSplitter {
 public:
  /// The points of `surface` must be plain. The triangles that are asked about get their planes.
  TriangleSplitter(Boundary& surface, ExactStore& store) : surface_(surface), store_(store) {}

  /// Each triangle must have an area.
  void split(std::uint32_t triangle, std::span<const std::uint32_t> touching,
             const std::function<void(const ConvexPiece&)>& visit);

 private:
  /// Where another triangle meets the plane of the one that is split. The ends may be one point.
  struct Trace {
    PlaneId border;
    std::array<PointId, 2> ends;
  };
  /// What lies behind a plane, and what in front.
  template <class T>
  using Sides = std::array<T, 2>;

  PlaneId border_of(std::uint32_t half_edge);
  void add_traces(std::uint32_t other, std::vector<Trace>& traces);
  Sides<std::vector<Trace>> divide(std::span<const Trace> traces, PlaneId by);
  Sides<ConvexPiece> divide(const ConvexPiece& piece, PlaneId by);

  Boundary& surface_;
  ExactStore& store_;
  PlaneId plane_ = kNone;  ///< Of the triangle that is being split.
  std::unordered_map<std::uint32_t, PlaneId> borders_;
};

}  // namespace netbody::boolean
