#include "kernel/resolve/item_builder.h"

#include <algorithm>

#include "kernel/measure/interference.h"
#include "kernel/mesh/components.h"
#include "kernel/tessellate/coincidence.h"

namespace netbody::resolution {
namespace {

using boolean::Csg;

/// The shells of a closed mesh. Nothing if it has only one, or if some are cavities: those need the shell
/// around them.
std::vector<HalfEdgeMesh> separate_solids(const HalfEdgeMesh& mesh) {
  if (mesh.shells == 1) return {};
  const mesh::Components shells(mesh, mesh.twins);
  if (std::ranges::any_of(mesh::extents(mesh, shells),
                          [](const mesh::Extent& size) { return size.volume <= 0; }))
    return {};
  return mesh::split(mesh, shells.of_triangle, shells.first.size());
}

/// A box with one face on a plane, which holds all of `bounds` that lies behind it.
HalfEdgeMesh box_behind(const Vec3& point, const Vec3& normal, const Box& bounds) {
  const double size = bounds.diagonal().norm();
  const double top = std::clamp(normal.dot(point - bounds.center()), -size, size);
  const Vec3 x = normal.unitOrthogonal();
  const Vec3 y = normal.cross(x);
  Mesh box;
  for (const double z : {-2 * size, top}) {
    for (const auto& [u, v] : {std::pair(-1, -1), std::pair(1, -1), std::pair(1, 1), std::pair(-1, 1)}) {
      box.vertices.emplace_back(bounds.center() + size * (u * x + v * y) + z * normal);
    }
  }
  box.triangles = {{0, 2, 1}, {0, 3, 2}, {4, 5, 6}, {4, 6, 7}, {0, 1, 5}, {0, 5, 4},
                   {1, 2, 6}, {1, 6, 5}, {2, 3, 7}, {2, 7, 6}, {3, 0, 4}, {3, 4, 7}};
  box.surfaces = {0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5};
  return mesh::linked({std::move(box)});
}

/// A plain extrusion or revolution is one solid that cannot cross itself, once its profile has been checked.
bool is_free_form(const Shape& shape) {
  if (const auto* extrusion = std::get_if<Extrusion>(&shape.geometry)) return !extrusion->end_profile.empty();
  if (const auto* revolution = std::get_if<Revolution>(&shape.geometry))
    return !revolution->end_profile.empty();
  return true;
}

bool is_half_space(const ShapePtr& shape) { return std::holds_alternative<HalfSpace>(shape->geometry); }

}  // namespace

void verify(const Item& item) {
  if (item.kind == Item::Kind::Surface)
    throw GeometryError("an open surface has no inside for a boolean", kOpenOperand);
  if (item.crosses_itself) throw GeometryError(std::string(kCrossesItself.clause), kCrossesItself.code);
}

bool usable(const Item& item, std::vector<Note>& notes) {
  try {
    verify(item);
    return true;
  } catch (const GeometryError& error) {
    notes.push_back(about("item", item.id, error.note()));
    return false;
  }
}

ItemBuilder::Context ItemBuilder::Context::enter(const Shape& shape) const {
  return {to_host * shape.position, bounds, shape.style != 0 ? shape.style : style, depth + 1, operand};
}

void ItemBuilder::add(const Shape& shape, const Transform& to_host, const Box& bounds, Items& into) {
  visit(shape, Context{to_host, bounds, 0, 0, false}.enter(shape), into);
}

bool ItemBuilder::facets_agree() {
  std::vector<const HalfEdgeMesh*> meshes(operands_.size());
  std::ranges::transform(operands_, meshes.begin(), &boolean::MeshPtr::get);
  return !tessellation::reconcile(meshes, options_.tolerance, table_);
}

void ItemBuilder::visit(const Shape& shape, const Context& context, Items& into) {
  budget_.spend(TriangleBudget::kShape);
  try {
    if (context.depth > options_.limits.shape_depth) {
      throw GeometryError(
          "it is nested deeper than the limit of " + std::to_string(options_.limits.shape_depth),
          kLimitExceeded);
    }
    if (const auto* unusable = std::get_if<Unusable>(&shape.geometry))
      throw GeometryError(unusable->reason, unusable->code);
    if (!context.to_host.matrix().allFinite() || !std::isnormal(context.to_host.linear().determinant())) {
      throw GeometryError("its position is flat or not finite");
    }
    if (const auto* group = std::get_if<Group>(&shape.geometry)) {
      for (const ShapePtr& item : group->items) visit(*item, context.enter(*item), into);
    } else if (const auto* half = std::get_if<HalfSpace>(&shape.geometry)) {
      Csg solid = half_space(*half, context, into);
      into.items.push_back({std::move(solid), Item::Kind::Solid, shape.id, context.style});
    } else if (std::holds_alternative<Boolean>(shape.geometry)) {
      add_boolean(shape, context, into);
    } else {
      add_meshes(shape, context, into);
    }
  } catch (const GeometryError& error) {
    // If the error was that the budget is spent, this throws again and ends the element.
    budget_.spend(TriangleBudget::kFault);
    into.notes.push_back(about("item", shape.id, error.note()));
  }
}

void ItemBuilder::add_meshes(const Shape& shape, const Context& context, Items& into) {
  const bool cutting = for_cutting_ || context.operand;
  const bool free_form = is_free_form(shape);
  for (Tessellation& meshed :
       tessellation::tessellate(shape, context.to_host, options_, budget_, cutting ? &table_ : nullptr)) {
    for (const NoteKind& kind : meshed.notes) into.notes.push_back(about("item", shape.id, kind.note()));
    const Item::Kind kind = meshed.closed ? Item::Kind::Solid : Item::Kind::Surface;
    std::vector<HalfEdgeMesh> solids;
    if (free_form && meshed.closed) solids = separate_solids(meshed.mesh);
    if (solids.empty()) solids.push_back(std::move(meshed.mesh));
    for (HalfEdgeMesh& solid : solids) {
      const measure::Verdict crosses = free_form && meshed.closed
                                           ? measure::crosses_itself(solid, options_.tolerance, work_)
                                           : measure::Verdict::No;
      if (crosses == measure::Verdict::Abandoned)
        into.notes.push_back(about(
            "item", shape.id, kSearchAbandoned.saying("it is too tangled to search for faces that cross")));
      into.items.push_back({Csg::leaf(std::move(solid)), kind, shape.id, context.style,
                            crosses == measure::Verdict::Yes, meshed.sheet});
      if (cutting) operands_.push_back(into.items.back().csg.mesh);
    }
  }
}

/// The union of an operand's solid items, or else its first mesh as a surface, or else nothing. Whatever is
/// wrong is added to the faults.
std::optional<Item> ItemBuilder::operand(const Shape& shape, Context context, Items& into) {
  context.operand = true;
  const std::size_t first = into.items.size();
  visit(shape, context.enter(shape), into);
  std::vector<Item> items(std::make_move_iterator(into.items.begin() + first),
                          std::make_move_iterator(into.items.end()));
  into.items.resize(first);
  if (items.empty()) return std::nullopt;

  std::vector<Csg> solids;
  for (Item& item : items) {
    if (usable(item, into.notes)) solids.push_back(std::move(item.csg));
  }
  if (solids.empty()) return Item{std::move(items[0].csg), Item::Kind::Surface, shape.id, items[0].style};
  return Item{Csg::combine(Operator::Union, std::move(solids)), Item::Kind::Solid, shape.id, items[0].style};
}

void ItemBuilder::add_boolean(const Shape& shape, const Context& context, Items& into) {
  auto [op, shapes] = std::get<Boolean>(shape.geometry);
  if (shapes.empty()) throw GeometryError("a boolean has no operands");
  if (op == Operator::Intersection) std::ranges::stable_partition(shapes, std::not_fn(is_half_space));
  const std::size_t earlier_notes = into.notes.size();
  std::optional<Item> result = operand(*shapes[0], context, into);
  if (!result) return;

  // An operand that cannot be used is left out, so that a viewer has something to show.
  if (result->kind == Item::Kind::Solid) {
    Context within = context;
    if (op != Operator::Union) within.bounds = result->csg.box;
    std::vector<Csg> operands;
    operands.push_back(std::move(result->csg));
    for (std::size_t i = 1; i < shapes.size() && (op == Operator::Union || !within.bounds.isEmpty()); ++i) {
      std::optional<Item> other = operand(*shapes[i], within, into);
      if (other && other->kind == Item::Kind::Solid) operands.push_back(std::move(other->csg));
    }
    result->csg = Csg::combine(op, std::move(operands));
    if (std::any_of(into.notes.begin() + earlier_notes, into.notes.end(), is_fault))
      result->kind = Item::Kind::Doubtful;
  }
  result->id = shape.id;
  if (shape.style != 0) result->style = shape.style;
  into.items.push_back(std::move(*result));
}

Csg ItemBuilder::half_space(const HalfSpace& shape, const Context& context, Items& into) {
  if (context.bounds.isEmpty()) throw GeometryError("a half-space has no bounds");
  const Vec3 normal = context.to_host.linear().inverse().transpose() * shape.normal;
  if (!std::isnormal(normal.squaredNorm()) || !shape.point.allFinite())
    throw GeometryError("a half-space has no plane");
  Csg box = Csg::leaf(box_behind(context.to_host * shape.point, normal.normalized(), context.bounds));
  operands_.push_back(box.mesh);
  if (shape.boundary.empty()) return box;

  const Box span =
      context.bounds.transformed(Eigen::AffineCompact3d(context.to_host * shape.boundary_position).inverse());
  const double margin = span.diagonal().norm();
  Shape prism{Extrusion{{Region{shape.boundary}}, Vec3(0, 0, span.sizes().z() + 2 * margin)},
              shape.boundary_position};
  prism.position.translate(Vec3(0, 0, span.min().z() - margin));
  std::optional<Item> column = operand(prism, context, into);
  if (!column) throw GeometryError("the boundary of a half-space cannot be used");
  return Csg::combine(Operator::Intersection, {std::move(column->csg), std::move(box)});
}

}  // namespace netbody::resolution
