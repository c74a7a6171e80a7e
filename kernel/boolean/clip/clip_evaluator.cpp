// The shortcut. Simple solids are cut by convex cells, which has the least overhead. As soon as one is
// intricate, they take the way of surface_crossing.h.
#include <algorithm>
#include <deque>
#include <numeric>

#include "kernel/boolean/clip/cell_subtraction.h"
#include "kernel/boolean/clip/surface_crossing.h"
#include "kernel/boolean/exact/evaluator.h"
#include "kernel/boolean/exact/layers.h"
#include "kernel/boolean/exact/normal_form.h"
#include "kernel/boolean/winding/positive_part.h"
#include "kernel/core/sort.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::boolean {
namespace {

/// A cutter is simple if this many tests of a point against a plane split it. A prism of 128 sides just
/// passes.
constexpr std::size_t kFewTests = 40'000;
/// One with more edges than this is not tried.
constexpr std::size_t kMostEdgesForCells = 400;
/// A union goes by cells as long as this many layers hold its solids.
constexpr std::size_t kFewLayers = 8;

/// Nothing if there is no boundary, as for a solid that overlaps itself, or if it is not closed.
std::optional<Boundary> linked(std::optional<Boundary> boundary) {
  return boundary && boundary->link() ? std::move(boundary) : std::nullopt;
}

/// The operand as positive_part() takes it.
Boundary loose_boundary(const ExactMesh& operand, ExactStore& store) {
  HalfEdgeMesh mesh{static_cast<const Mesh&>(*operand.mesh), mesh::match_edges(*operand.mesh)};
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) mesh.vertices[v] = store.point(operand.points[v]).at;
  for (std::uint32_t& label : mesh.surfaces) label += operand.first_surface;
  return plain_boundary(std::move(mesh), store);
}

class ClipEvaluator final : public Evaluator {
 public:
  ClipEvaluator(ExactStore& store, std::size_t most_tests, Approach approach)
      : store_(store),
        clipper_(store),
        most_tests_(most_tests),
        only_cells_(approach == Approach::OnlyCells),
        by_winding_(approach == Approach::ByWinding) {}

  Handle add(ExactMesh& operand) override {
    if (by_winding_) return add(positive_part(loose_boundary(operand, store_), store_));
    if (!only_cells_ && std::cmp_greater(std::ranges::count(operand.planes, kNone), kFewLoose)) {
      if (auto triangles = linked(boundary_of(operand, store_, clipper_)))
        return keep({.triangles = std::move(triangles)});
    }
    return add(polyhedron_of(operand, store_, clipper_));
  }

  Handle add(Polyhedron chain) override { return keep({.edges = std::move(chain), .tidy = true}); }

  Handle add(Boundary solid) override { return keep({.triangles = std::move(solid)}); }

  Handle subtract(Handle host, std::span<const Handle> cutters, std::vector<bool>* hits) override {
    std::vector<CellCut> cuts;
    cuts.reserve(cutters.size());
    std::vector<std::uint32_t> crossing;
    for (std::uint32_t i = 0; i < cutters.size(); ++i) {
      if (goes_by_crossing(host, cutters[i])) {
        crossing.push_back(i);
        continue;
      }
      for (const Cell& cell : cells(cutters[i])) cuts.push_back({&cell, i});
    }
    std::vector<bool> found(cutters.size(), false);
    Handle rest = host;
    if (!cuts.empty())
      rest = keep({.edges = subtract_cells(store_, clipper_, edges(host), std::move(cuts), found)});
    if (!crossing.empty()) {
      const std::vector<Box> boxes = boxes_of(cutters);
      rest = subtract_layers(rest, cutters, layers_of(boxes, crossing, store_), found);
      std::erase_if(crossing, [&](std::uint32_t i) { return hits == nullptr || found[i]; });
      find_hits(host, cutters, boxes, crossing, found);
    }
    if (hits != nullptr) *hits = std::move(found);
    return rest;
  }

  Handle unite(std::span<const Handle> solids) override {
    const std::vector<Box> boxes = boxes_of(solids);
    std::vector<std::uint32_t> all(solids.size());
    std::iota(all.begin(), all.end(), 0);
    const std::vector<Layer> layers = layers_of(boxes, all, store_);
    const bool simple = layers.size() <= kFewLayers && std::ranges::all_of(solids, [&](Handle solid) {
                          return values_[solid].edges.has_value();
                        });
    if (!only_cells_ && !simple &&
        std::ranges::all_of(solids, [&](Handle solid) { return try_triangles(solid); })) {
      std::deque<Boundary> parts = joined(solids, layers);
      unite_down_to(1, parts);
      return keep({.triangles = std::move(parts[0])});
    }
    // Each less the later ones. So the first, which is the host, is never split into cells.
    mesh::BoxTree tree(boxes);
    std::vector<Handle> later;
    Polyhedron sum;
    for (std::size_t i = solids.size(); i-- > 0;) {
      later.clear();
      for (const std::uint32_t other : tree.touching(boxes[i])) {
        if (other > i) later.push_back(solids[other]);
      }
      compact_sort(later, std::greater());
      const Polyhedron& own = chain(subtract(solids[i], later, nullptr));
      sum.insert(sum.end(), own.begin(), own.end());
    }
    return keep({.edges = std::move(sum)});
  }

  Handle intersect(Handle first, Handle second) override {
    if (goes_by_crossing(first, second))
      return keep({.triangles = cross(Operator::Intersection, triangles(first), triangles(second)).boundary});
    const Box bounds = bounds_of(store_, edges(first));
    Polyhedron sum;
    for (const Cell& cell : cells(second)) {
      const Polyhedron part = part_within(store_, clipper_, edges(first), bounds, cell);
      sum.insert(sum.end(), part.begin(), part.end());
    }
    return keep({.edges = std::move(sum)});
  }

  Boundary boundary(Handle solid) override {
    const std::optional<Boundary>& known = values_[solid].triangles;
    return known ? *known : closed_solid(boundary_of(store_, clipper_, chain(solid)));
  }

 private:
  /// Has edges or triangles. The other forms are made when they are needed.
  struct Value {
    std::optional<Polyhedron> edges;
    bool tidy = false;  ///< Whether none of the edges is cancelled.
    std::optional<std::vector<Cell>> cells;
    std::optional<Boundary> triangles;
  };

  Handle keep(Value value) {
    values_.push_back(std::move(value));
    return values_.size() - 1;
  }

  Polyhedron& chain(Handle solid) {
    Value& value = values_[solid];
    if (!value.edges) value.edges = polyhedron_of(triangles(solid), store_);
    return *value.edges;
  }

  /// With no cancelled edge.
  const Polyhedron& edges(Handle solid) {
    if (!std::exchange(values_[solid].tidy, true)) normalize(store_, clipper_, chain(solid));
    return chain(solid);
  }

  const std::vector<Cell>& cells(Handle solid) {
    auto& known = values_[solid].cells;
    if (!known) known = convex_cells(store_, clipper_, edges(solid), most_tests_);
    if (!known) throw Declined("a cutter is too intricate to split into convex cells");
    return *known;
  }

  /// False for a solid that overlaps itself. Only its cells make a union of that.
  bool try_triangles(Handle solid) {
    Value& value = values_[solid];
    if (!value.triangles && value.edges)
      value.triangles = linked(boundary_of(store_, clipper_, *value.edges));
    return value.triangles.has_value();
  }

  Boundary& triangles(Handle solid) {
    std::optional<Boundary>& known = values_[solid].triangles;
    if (!try_triangles(solid) || !known) throw Declined("its faces could not be triangulated");
    return *known;
  }

  bool goes_by_crossing(Handle host, Handle cutter) {
    Value& value = values_[cutter];
    if (values_[host].edges && value.edges && !value.triangles) {
      if (!value.cells && edges(cutter).size() <= kMostEdgesForCells)
        value.cells = convex_cells(store_, clipper_, edges(cutter), std::min(kFewTests, most_tests_));
      if (value.cells) return false;
    }
    return !only_cells_ && try_triangles(cutter);
  }

  std::vector<Box> boxes_of(std::span<const Handle> solids) {
    std::vector<Box> boxes(solids.size());
    for (std::size_t i = 0; i < solids.size(); ++i) {
      if (values_[solids[i]].edges) {
        boxes[i] = bounds_of(store_, chain(solids[i]));
        continue;
      }
      for (const PointId point : triangles(solids[i]).points) boxes[i].extend(store_.box(point));
      if (!boxes[i].isEmpty()) boxes[i] = with_resolution(boxes[i]);
    }
    return boxes;
  }

  Crossing cross(Operator op, Boundary& first, Boundary& second) {
    return combine(op, first, second, most_tests_, store_, clipper_);
  }

  /// Each layer as one solid.
  std::deque<Boundary> joined(std::span<const Handle> solids, std::span<const Layer> layers) {
    std::deque<Boundary> parts(layers.size());
    for (std::size_t i = 0; i < layers.size(); ++i) {
      for (const std::uint32_t member : layers[i]) append(parts[i], triangles(solids[member]));
    }
    return parts;
  }

  /// Unites in pairs, so that the large operations are few.
  void unite_down_to(std::size_t count, std::deque<Boundary>& parts) {
    for (; parts.size() > count; parts.erase(parts.begin(), parts.begin() + 2))
      parts.push_back(cross(Operator::Union, parts[0], parts[1]).boundary);
  }

  /// Each subtraction passes over all that is left of the host, so many layers are united first. Sets the
  /// hits that show on the way.
  Handle subtract_layers(Handle host, std::span<const Handle> cutters, std::span<const Layer> layers,
                         std::vector<bool>& hits) {
    std::deque<Boundary> parts = joined(cutters, layers);
    unite_down_to(2 * kFewLayers, parts);
    std::optional<Boundary> rest;
    std::vector<std::uint32_t> owners;  // For each triangle of a layer.
    for (std::size_t i = 0; i < parts.size(); ++i) {
      Crossing crossing = cross(Operator::Difference, rest ? *rest : triangles(host), parts[i]);
      if (parts.size() == layers.size()) {
        owners.clear();
        for (const std::uint32_t member : layers[i])
          owners.resize(owners.size() + triangles(cutters[member]).planes.size(), member);
        for (const std::uint32_t t : crossing.overlapping) hits[owners[t]] = true;
      }
      rest = std::move(crossing.boundary);
    }
    return keep({.triangles = std::move(rest)});
  }

  /// For cutters that may be flush all round, or have found their place empty already.
  void find_hits(Handle host, std::span<const Handle> cutters, std::span<const Box> boxes,
                 std::span<const std::uint32_t> doubtful, std::vector<bool>& hits) {
    if (doubtful.empty()) return;
    for (const Layer& layer : layers_of(boxes, doubtful, store_)) {
      const Crossing common = cross(Operator::Intersection, triangles(host), joined(cutters, {&layer, 1})[0]);
      std::vector<Box> members, corners;
      for (const std::uint32_t member : layer) members.push_back(boxes[member]);
      for (const PointId point : common.boundary.points) corners.push_back(store_.box(point));
      for (const auto& [member, corner] : mesh::box_pairs(members, corners)) hits[layer[member]] = true;
    }
  }

  ExactStore& store_;
  Clipper clipper_;
  std::size_t most_tests_;
  bool only_cells_;
  bool by_winding_;
  std::deque<Value> values_;
};

}  // namespace

std::unique_ptr<Evaluator> make_clip_evaluator(ExactStore& store, std::size_t most_tests, Approach approach) {
  return std::make_unique<ClipEvaluator>(store, most_tests, approach);
}

}  // namespace netbody::boolean
