#include <netbody/vicinity.h>

#include <mutex>
#include <numeric>

#include "kernel/mesh/box_tree.h"
#include "kernel/tessellate/tessellate.h"

namespace netbody {
namespace {

/// Finds a box that holds the true solids of shapes, without any boolean.
class Bounder {
 public:
  explicit Bounder(const Options& given)
      : options_{.tolerance = given.tolerance, .limits = given.limits},
        work_(given.limits.work),
        budget_(given.limits.triangles, &work_) {}

  /// Nothing if a shape has no bounds or cannot be meshed.
  std::optional<Box> of(const Element& element, const Placement& frame) {
    try {
      for (const ShapePtr& item : element.items) add(*item, element.placement.relative_to(frame), 0);
      for (const Feature& feature : element.features) {
        if (feature.kind != FeatureKind::Projection) continue;
        for (const ShapePtr& item : feature.items) add(*item, feature.placement.relative_to(frame), 0);
      }
    } catch (const GeometryError&) {
      return std::nullopt;
    }
    return box_.sizes().allFinite() && !box_.isEmpty() ? std::optional(inflated(box_, options_.tolerance))
                                                       : std::nullopt;
  }

 private:
  void add(const Shape& shape, const Transform& outer, std::size_t depth) {
    budget_.spend(TriangleBudget::kShape);
    if (depth > options_.limits.shape_depth || std::holds_alternative<HalfSpace>(shape.geometry) ||
        std::holds_alternative<Unusable>(shape.geometry))
      throw GeometryError("it has no bounds");
    const Transform map = outer * shape.position;
    if (const auto* group = std::get_if<Group>(&shape.geometry)) {
      for (const ShapePtr& item : group->items) add(*item, map, depth + 1);
    } else if (const auto* boolean = std::get_if<Boolean>(&shape.geometry)) {
      // A difference and an intersection lie within their first operand.
      for (const ShapePtr& operand : boolean->operands) {
        add(*operand, map, depth + 1);
        if (boolean->op != Operator::Union) break;
      }
    } else if (const auto* faceted = std::get_if<Faceted>(&shape.geometry)) {
      budget_.spend(faceted->points.size() / TriangleBudget::kShape);
      for (const Vec3& point : faceted->points) box_.extend(map * point);
    } else {
      FacetTable table;
      for (const Tessellation& meshed :
           tessellation::tessellate(shape, map, options_, budget_, table, table.start_shape(), false)) {
        const Box own = bounds_of(meshed.mesh.vertices);
        if (own.isEmpty()) throw GeometryError("it needs finer facets");
        box_.extend(inflated(own, meshed.mesh.curved.empty() ? 0 : kFacetSlack * own.diagonal().norm()));
      }
    }
  }

  Options options_;
  WorkBudget work_;
  TriangleBudget budget_;
  Box box_;
};

}  // namespace

struct Vicinity::State {
  Placement frame;
  Options options;
  std::size_t count;
  std::vector<std::uint32_t> unbounded;
  std::optional<mesh::BoxTree> tree;
  std::mutex mutex;  ///< A query grows the tree.
};

Vicinity::Vicinity(std::size_t count, const std::function<Element(std::size_t)>& feature, Placement frame,
                   const Options& options)
    : state_(new State{std::move(frame), options, count}) {
  std::vector<Box> boxes;
  boxes.reserve(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::optional<Box> box = Bounder(options).of(feature(i), state_->frame);
    if (!box) state_->unbounded.push_back(i);
    boxes.push_back(box.value_or(Box()));
  }
  state_->tree.emplace(boxes);
}

Vicinity::~Vicinity() = default;

std::vector<std::uint32_t> Vicinity::features_near(const Element& element) const {
  std::vector<std::uint32_t> found = state_->unbounded;
  if (const std::optional<Box> box = Bounder(state_->options).of(element, state_->frame)) {
    const std::scoped_lock lock(state_->mutex);
    std::ranges::copy(state_->tree->touching(*box), std::back_inserter(found));
    std::ranges::sort(found);
  } else {
    found.resize(state_->count);
    std::iota(found.begin(), found.end(), 0);
  }
  return found;
}

}  // namespace netbody
