#include <algorithm>
#include <bit>
#include <deque>

#include "kernel/boolean/exact/evaluator.h"
#include "kernel/boolean/nef/nef.h"
#include "kernel/boolean/nef/nef_input.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/number/dyadic.h"
#include "kernel/polygon/plane_sweep.h"

namespace netbody::boolean {
namespace {

using number::Rational;
using number::sign_of;
using number::to_double;

Vec3 rounded(const ExactPoint& point) {
  return {to_double(point[0]), to_double(point[1]), to_double(point[2])};
}

template <class Polygons>
void append(ExactStore& store, const Boundary& boundary, const Polygons& polygons, ExactSurface& surface) {
  const auto first = static_cast<std::uint32_t>(surface.points.size());
  for (const PointId id : boundary.points) {
    const auto& [x, y, z, w] = store.homogeneous(id);
    const auto divisor = static_cast<Rational>(w);
    surface.points.push_back({static_cast<Rational>(x) / divisor, static_cast<Rational>(y) / divisor,
                              static_cast<Rational>(z) / divisor});
  }
  for (const auto& polygon : polygons) {
    for (std::uint32_t& corner : surface.polygons.emplace_back(polygon.begin(), polygon.end()))
      corner += first;
  }
}

/// The points of one facet, in the plane of two axes. The sweep runs as in the shortcut, since equal results
/// must have equal triangles to stay equal through finish().
struct FacetPredicates {
  std::span<const ExactPoint> points;
  int x;
  int y;

  double place(std::uint32_t a) const {
    return to_double(points[a][x]) + ExactStore::kSlant * to_double(points[a][y]);
  }

  int compare(std::uint32_t a, std::uint32_t b) const {
    const Rational rise = points[a][y] - points[b][y];
    const int order = sign_of(points[a][x] - points[b][x] + Rational(ExactStore::kSlant) * rise);
    return order != 0 ? order : sign_of(rise);
  }

  int orientation(std::uint32_t ia, std::uint32_t ib, std::uint32_t ic) const {
    const ExactPoint &a = points[ia], &b = points[ib], &c = points[ic];
    return sign_of((b[x] - a[x]) * (c[y] - a[y]) - (b[y] - a[y]) * (c[x] - a[x]));
  }
};

Mesh mesh_of(const ExactStore& store, const Nef::Boundary& boundary) {
  Mesh mesh;
  for (const ExactPoint& point : boundary.points) mesh.vertices.push_back(rounded(point));
  std::vector<polygon::WeightedEdge> edges;
  for (const Nef::Facet& facet : boundary.facets) {
    // The coefficients themselves may be far too large for doubles.
    const auto& [a, b, c, d] = facet.plane;
    const Rational scale = abs(a) + abs(b) + abs(c);
    const Vec3 normal = rounded({a / scale, b / scale, c / scale});
    const auto plane = store.find_plane(normal.normalized(), -to_double(d / scale) / normal.norm());
    NETBODY_ASSERT(plane.has_value());
    int axis = 0;
    store.plane(*plane).normal.cwiseAbs().maxCoeff(&axis);
    FacetPredicates predicates{boundary.points, (axis + 1) % 3, (axis + 2) % 3};
    edges.clear();
    for (const auto& [from, to] : facet.edges) edges.push_back({to, from, 1});
    if (!polygon::PlaneSweep(predicates, mesh.triangles).run(edges, polygon::CancelledEdges::KeepAsSeam)) {
      throw GeometryError("a facet of the result could not be triangulated", kBooleanFailed);
    }
    mesh.surfaces.resize(mesh.triangles.size(), store.plane(*plane).surface);
  }
  return mesh;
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

  Solid add(ExactMesh& exact) override {
    Clipper clipper(store_);
    const Polyhedron operand = polyhedron_of(exact, store_, clipper);
    Value value{.box = bounds_of(store_, operand), .edges = operand.size()};
    spend(value.edges);
    std::optional<ManifoldOperand> manifold = as_manifold(store_, operand);
    if (manifold && (manifold->convex || !touches_itself(manifold->boundary))) {
      if (manifold->shells.size() == 1) {
        value.shell = std::move(manifold);
      } else {
        Nef nested;
        for (const auto& shell : manifold->shells) {
          const Nef next = enclosed_by(manifold->boundary, shell);
          nested = ((nested - next) + (next - nested)).closure();
        }
        value.closed = nested;
      }
    } else {
      std::deque<Nef> pieces;
      for (const ManifoldOperand& piece : convex_pieces(store_, operand)) {
        spend(8 * piece.boundary.points.size());
        for (const auto& shell : piece.shells) pieces.push_back(enclosed_by(piece.boundary, shell));
      }
      value.closed = union_of(std::move(pieces));
    }
    return keep(std::move(value));
  }

  Solid subtract(Solid host, std::span<const Solid> cutters, std::vector<bool>* hits) override {
    if (hits != nullptr) hits->assign(cutters.size(), false);
    Nef rest = open(host);
    std::size_t edges = values_[host].edges;
    for (const Batch& batch : disjoint_batches(cutters)) {
      for (const std::size_t member : batch.members) edges += values_[cutters[member]].edges;
      spend(edges);
      const Nef next = rest - closed(batch, cutters);
      if (hits != nullptr) {
        for (const auto& [member, vertex] : mesh::box_pairs(batch.boxes, changed_vertices(rest, next))) {
          (*hits)[batch.members[member]] = true;
        }
      }
      rest = next;
    }
    // A cutter that changed no vertex may have found its place empty already.
    for (std::size_t i = 0; hits != nullptr && i < cutters.size(); ++i) {
      if ((*hits)[i]) continue;
      spend(values_[host].edges + values_[cutters[i]].edges);
      (*hits)[i] = !(open(host) * closed(cutters[i])).is_empty();
    }
    return keep({.open = rest, .box = values_[host].box, .edges = edges});
  }

  Solid unite(std::span<const Solid> solids) override {
    std::deque<Nef> parts;
    Box box;
    std::size_t edges = 0;
    for (const Solid solid : solids) edges += values_[solid].edges;
    spend(edges * std::bit_width(solids.size() - 1));
    for (const Solid solid : solids) {
      parts.push_back(closed(solid));
      box.extend(values_[solid].box);
    }
    return keep({.closed = union_of(std::move(parts)), .box = box, .edges = edges});
  }

  Solid intersect(Solid first, Solid second) override {
    const std::size_t edges = values_[first].edges + values_[second].edges;
    spend(edges);
    return keep({.open = open(first) * open(second), .box = values_[first].box, .edges = edges});
  }

  Mesh boundary(Solid solid) override {
    return mesh_of(store_, (values_[solid].open ? open(solid) : closed(solid)).boundary());
  }

 private:
  /// Holds at least one of the three forms; the others are made from it when needed.
  struct Value {
    std::optional<ManifoldOperand> shell;
    std::optional<Nef> open;
    std::optional<Nef> closed;
    Box box;
    std::size_t edges = 0;  ///< Of all the operands that went into it.
  };

  /// Cutters whose boxes lie apart, to be subtracted as one operand.
  struct Batch {
    std::vector<std::size_t> members;
    std::vector<Box> boxes;
  };

  /// CGAL cannot be interrupted, so each operation is paid for before it starts.
  void spend(std::size_t edges) { store_.spend(WorkBudget::kNefEdge * edges); }

  Solid keep(Value value) {
    values_.push_back(std::move(value));
    return values_.size() - 1;
  }

  bool touches_itself(const Boundary& boundary) {
    ExactSurface surface;
    append(store_, boundary, boundary.mesh.triangles, surface);
    return boolean::touches_itself(surface);
  }

  Nef enclosed_by(const Boundary& boundary, const std::vector<Polygon>& shell) {
    ExactSurface surface;
    append(store_, boundary, shell, surface);
    return Nef(surface);
  }

  const Nef& closed(Solid solid) {
    Value& value = values_[solid];
    if (!value.closed) {
      value.closed =
          value.shell ? enclosed_by(value.shell->boundary, value.shell->shells[0]) : value.open->closure();
    }
    return *value.closed;
  }

  const Nef& open(Solid solid) {
    if (!values_[solid].open) values_[solid].open = closed(solid).interior();
    return *values_[solid].open;
  }

  Nef closed(const Batch& batch, std::span<const Solid> cutters) {
    if (batch.members.size() == 1) return closed(cutters[batch.members[0]]);
    ExactSurface surface;
    for (const std::size_t member : batch.members) {
      const ManifoldOperand& operand = *values_[cutters[member]].shell;
      append(store_, operand.boundary, operand.shells[0], surface);
    }
    return Nef(surface);
  }

  std::vector<Batch> disjoint_batches(std::span<const Solid> cutters) const {
    std::vector<Batch> batches;
    for (std::size_t i = 0; i < cutters.size(); ++i) {
      const Value& value = values_[cutters[i]];
      // The margin keeps the box around a vertex of one member clear of all the others.
      const Box apart = inflated(value.box, value.box.isEmpty() ? 0 : value.box.diagonal().norm() / 1024);
      auto batch = std::ranges::find_if(batches, [&](const Batch& other) {
        return value.shell && values_[cutters[other.members[0]]].shell &&
               std::ranges::none_of(other.boxes, [&](const Box& box) { return box.intersects(apart); });
      });
      if (batch == batches.end()) batch = batches.emplace(batch);
      batch->members.push_back(i);
      batch->boxes.push_back(value.box);
    }
    return batches;
  }

  ExactStore& store_;
  std::deque<Value> values_;
};

}  // namespace

std::unique_ptr<Evaluator> make_nef_evaluator(ExactStore& store) {
  return std::make_unique<NefEvaluator>(store);
}

}  // namespace netbody::boolean
