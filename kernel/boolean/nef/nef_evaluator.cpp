#include <algorithm>
#include <bit>
#include <deque>

#include "kernel/boolean/clip/surface_crossing.h"
#include "kernel/boolean/exact/evaluator.h"
#include "kernel/boolean/exact/layers.h"
#include "kernel/boolean/nef/nef.h"
#include "kernel/boolean/nef/nef_input.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/number/fraction.h"

namespace netbody::boolean {
namespace {

using number::Rational;
using number::to_double;

Vec3 rounded(const ExactPoint& point) {
  return {to_double(point[0]), to_double(point[1]), to_double(point[2])};
}

PointId point_in(ExactStore& store, const ExactPoint& point) {
  const auto [x, x_divisor] = number::as_fraction(point[0]);
  const auto [y, y_divisor] = number::as_fraction(point[1]);
  const auto [z, z_divisor] = number::as_fraction(point[2]);
  const Vec3 at = rounded(point);
  return store.add_point({x * y_divisor * z_divisor, y * z_divisor * x_divisor, z * x_divisor * y_divisor,
                          x_divisor * y_divisor * z_divisor},
                         at, 2 * ExactStore::kEpsilon * at.cwiseAbs());
}

/// Takes the facets back into the store, where they are triangulated as the shortcut's are. Equal results
/// must have equal triangles to stay equal through finish().
Boundary boundary_in(ExactStore& store, const Nef::Boundary& boundary) {
  std::vector<PointId> points, corners;
  points.reserve(boundary.points.size());
  for (const ExactPoint& point : boundary.points) points.push_back(point_in(store, point));
  Patches facets;
  for (const Nef::Facet& facet : boundary.facets) {
    corners.clear();
    for (const auto& [from, to] : facet.edges) corners.push_back(points[from]);
    // The coefficients themselves may be far too large for doubles.
    const auto& [a, b, c, d] = facet.plane;
    const Rational scale = abs(a) + abs(b) + abs(c);
    const Vec3 normal = rounded({a / scale, b / scale, c / scale});
    const auto plane = store.find_plane(normal.normalized(), -to_double(d / scale) / normal.norm(), corners);
    NETBODY_ASSERT(plane.has_value());
    for (const auto& [from, to] : facet.edges)
      facets.rim.push_back({points[to], points[from], *plane, kNone});
  }
  Clipper clipper(store);
  return closed_solid(boundary_of(store, clipper, {}, std::move(facets)));
}

/// The vertices that only one of two polyhedra has, each as a box.
std::vector<Box> changed_vertices(const Nef& before, const Nef& after) {
  const std::vector<ExactPoint> first = before.vertices();
  const std::vector<ExactPoint> second = after.vertices();
  std::vector<ExactPoint> changed;
  std::set_symmetric_difference(first.begin(), first.end(), second.begin(), second.end(),
                                std::back_inserter(changed));
  std::vector<Box> boxes;
  boxes.reserve(changed.size());
  for (const ExactPoint& point : changed) boxes.emplace_back(rounded(point));
  return boxes;
}

/// Unites in pairs, so that the large operations are few.
Nef union_of(std::deque<Nef> parts) {
  for (; parts.size() > 1; parts.erase(parts.begin(), parts.begin() + 2))
    parts.push_back(parts[0] + parts[1]);
  return parts.empty() ? Nef() : parts.front();
}

/// An open set less a closed one is regular already. So hosts are taken without their boundary and cutters
/// with it, and no difference needs regularizing.
class NefEvaluator final : public Evaluator {
 public:
  explicit NefEvaluator(ExactStore& store) : store_(store) {}

  Handle add(ExactMesh& exact) override {
    Clipper clipper(store_);
    return add(polyhedron_of(exact, store_, clipper));
  }

  Handle add(Boundary solid) override { return add(polyhedron_of(solid, store_)); }

  Handle add(Polyhedron operand) override {
    Value value{.box = bounds_of(store_, operand), .edges = operand.size()};
    spend(value.edges);
    std::optional<std::vector<ExactSurface>> shells = shells_of(store_, operand);
    if (shells && shells->size() == 1) {
      value.shell = std::move(shells->front());
    } else if (shells) {
      // A point is material if an odd number of shells hold it.
      Nef nested;
      for (const ExactSurface& shell : *shells) {
        const Nef next(shell);
        nested = ((nested - next) + (next - nested)).closure();
      }
      value.closed = nested;
    } else {
      std::deque<Nef> pieces;
      for (const ExactSurface& piece : convex_pieces(store_, operand)) {
        spend(8 * piece.points.size());
        pieces.emplace_back(piece);
      }
      value.closed = union_of(std::move(pieces));
    }
    return keep(std::move(value));
  }

  Handle subtract(Handle host, std::span<const Handle> cutters, std::vector<bool>* hits) override {
    if (hits != nullptr) hits->assign(cutters.size(), false);
    Nef rest = open(host);
    std::size_t edges = values_[host].edges;
    for (const Layer& layer : layers(cutters)) {
      std::vector<Box> boxes;
      for (const std::uint32_t member : layer) {
        edges += values_[cutters[member]].edges;
        boxes.push_back(values_[cutters[member]].box);
      }
      spend(edges);
      const Nef next = rest - closed(layer, cutters);
      if (hits != nullptr) {
        for (const auto& [member, vertex] : mesh::box_pairs(boxes, changed_vertices(rest, next)))
          (*hits)[layer[member]] = true;
      }
      rest = next;
    }
    // A cutter that changed no vertex may have found its place empty already.
    for (std::size_t i = 0; hits != nullptr && i < cutters.size(); ++i) {
      if ((*hits)[i]) continue;
      spend(values_[host].edges + values_[cutters[i]].edges);
      (*hits)[i] = (open(host) * closed(cutters[i])).has_volume();
    }
    return keep({.open = rest, .box = values_[host].box, .edges = edges});
  }

  Handle unite(std::span<const Handle> solids) override {
    std::deque<Nef> parts;
    Box box;
    std::size_t edges = 0;
    for (const Handle solid : solids) edges += values_[solid].edges;
    spend(edges * std::bit_width(solids.size() - 1));
    for (const Handle solid : solids) {
      parts.push_back(closed(solid));
      box.extend(values_[solid].box);
    }
    return keep({.closed = union_of(std::move(parts)), .box = box, .edges = edges});
  }

  Handle intersect(Handle first, Handle second) override {
    const std::size_t edges = values_[first].edges + values_[second].edges;
    spend(edges);
    return keep({.open = open(first) * open(second), .box = values_[first].box, .edges = edges});
  }

  Boundary boundary(Handle solid) override {
    return boundary_in(store_, (values_[solid].open ? open(solid) : closed(solid)).boundary());
  }

 private:
  /// Holds at least one of the three forms; the others are made from it when needed.
  struct Value {
    std::optional<ExactSurface> shell;
    std::optional<Nef> open;
    std::optional<Nef> closed;
    Box box;
    std::size_t edges = 0;  ///< Of all the operands that went into it.
  };

  /// CGAL cannot be interrupted, so each operation is paid for before it starts.
  void spend(std::size_t edges) { store_.spend(WorkBudget::kNefEdge * edges); }

  Handle keep(Value value) {
    values_.push_back(std::move(value));
    return values_.size() - 1;
  }

  const Nef& closed(Handle solid) {
    Value& value = values_[solid];
    if (!value.closed) value.closed = value.shell ? Nef(*value.shell) : value.open->closure();
    return *value.closed;
  }

  const Nef& open(Handle solid) {
    if (!values_[solid].open) values_[solid].open = closed(solid).interior();
    return *values_[solid].open;
  }

  Nef closed(const Layer& layer, std::span<const Handle> cutters) {
    if (layer.size() == 1) return closed(cutters[layer[0]]);
    ExactSurface all;
    for (const std::uint32_t member : layer) {
      const ExactSurface& own = *values_[cutters[member]].shell;
      for (const std::vector<std::uint32_t>& polygon : own.polygons) {
        for (std::uint32_t& corner : all.polygons.emplace_back(polygon)) corner += all.points.size();
      }
      all.points.insert(all.points.end(), own.points.begin(), own.points.end());
    }
    return Nef(all);
  }

  /// A cutter that is not one plain shell has a layer to itself.
  std::vector<Layer> layers(std::span<const Handle> cutters) {
    std::vector<Box> boxes;
    std::vector<Layer> all;
    Layer plain;
    for (std::uint32_t i = 0; i < cutters.size(); ++i) {
      const Value& value = values_[cutters[i]];
      // The margin keeps the box around a vertex of one member clear of all the others.
      boxes.push_back(inflated(value.box, value.box.isEmpty() ? 0 : value.box.diagonal().norm() / 1024));
      (value.shell ? plain : all.emplace_back()).push_back(i);
    }
    std::ranges::move(layers_of(boxes, plain, store_), std::back_inserter(all));
    return all;
  }

  ExactStore& store_;
  std::deque<Value> values_;
};

}  // namespace

std::unique_ptr<Evaluator> make_nef_evaluator(ExactStore& store) {
  return std::make_unique<NefEvaluator>(store);
}

}  // namespace netbody::boolean
