#include "kernel/resolve/item_builder.h"

#include <algorithm>

#include "kernel/mesh/box_tree.h"
#include "kernel/repair/surfaces.h"
#include "kernel/resolve/free_form.h"
#include "kernel/tessellate/coincidence.h"

namespace netbody::resolution {
namespace {

using boolean::Csg;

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

/// A profile is one area, so the solids of its regions, from `first` on, become one item if any two may
/// touch.
void unite_regions(std::vector<Item>& items, std::size_t first, double tolerance) {
  const std::span<Item> regions = std::span(items).subspan(first);
  std::vector<Box> boxes;
  for (const Item& region : regions) boxes.push_back(inflated(region.csg.box, tolerance));
  if (!mesh::any_box_pair(boxes, boxes, [](std::uint32_t, std::uint32_t) { return true; })) return;
  std::vector<Csg> solids;
  for (Item& region : regions) solids.push_back(std::move(region.csg));
  items.resize(first + 1);
  items.back().csg = Csg::combine(Operator::Union, std::move(solids));
}

bool has_faults_since(const Items& built, std::size_t first_note) {
  return std::ranges::any_of(std::span(built.notes).subspan(first_note), is_fault);
}

}  // namespace

void verify(const Item& item) {
  if (item.kind == Item::Kind::Surface)
    throw GeometryError("an open surface has no inside for a boolean", kOpenOperand);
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

void drop_sheets(std::vector<Item>& tools, std::vector<Note>& notes) {
  const auto is_sheet = [](const Item& tool) { return tool.sheet == Item::Sheet::TwoSided; };
  for (const Item& tool : tools) {
    if (is_sheet(tool))
      notes.push_back(about("item", tool.id, GeometryError("it has no thickness", kNoSize).note()));
  }
  std::erase_if(tools, is_sheet);
}

ItemBuilder::Context ItemBuilder::Context::enter(const Shape& shape) const {
  return {to_host * shape.position, bounds, shape.style != 0 ? shape.style : style, depth + 1, operand};
}

Items ItemBuilder::build(std::span<const ShapePtr> shapes, const Transform& to_host, const Box& bounds) {
  Items built;
  built.items.reserve(shapes.size());
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const std::size_t first = built.items.size();
    visit(*shapes[i], Context{to_host, bounds, 0, 0, false}.enter(*shapes[i]), built);
    for (Item& item : std::span(built.items).subspan(first)) item.source = i;
  }
  join_surfaces(0, for_cutting_, built);
  return built;
}

bool ItemBuilder::facets_agree() {
  std::vector<const HalfEdgeMesh*> meshes(operands_.size());
  std::ranges::transform(operands_, meshes.begin(), &boolean::MeshPtr::get);
  return !table_.loops_cross() && !tessellation::reconcile(meshes, options_.tolerance, table_, work_);
}

void ItemBuilder::visit(const Shape& shape, const Context& context, Items& into) {
  budget_.spend(TriangleBudget::kShape);
  const auto leave_out = [&](const GeometryError& error) {
    // If the error was that the budget is spent, this throws again and ends the element.
    budget_.spend(TriangleBudget::kFault);
    into.notes.push_back(about("item", shape.id, error.note()));
  };
  // It is not thrown, since an exception takes longer than meshing most items does.
  if (const auto* unusable = std::get_if<Unusable>(&shape.geometry))
    return leave_out(GeometryError(unusable->reason, unusable->code));
  try {
    if (context.depth > options_.limits.shape_depth) {
      throw GeometryError(
          "it is nested deeper than the limit of " + std::to_string(options_.limits.shape_depth),
          kLimitExceeded);
    }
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
    leave_out(error);
  }
}

void ItemBuilder::add_meshes(const Shape& shape, const Context& context, Items& into) {
  const bool composite = tessellation::regions_of(shape) > 1;
  const bool cutting = for_cutting_ || context.operand || composite;
  const std::size_t first = into.items.size();
  const std::uint32_t number = table_.start_shape();
  if (cutting || !std::holds_alternative<AdvancedBrep>(shape.geometry)) {
    mesh_shape(shape, context, number, cutting, into);
  } else {
    Items& known = breps_[{number, table_.fineness(number).factor}];
    for (const Item& item : known.items) budget_.spend(item.csg.mesh->triangles.size());
    if (known.items.empty()) mesh_shape(shape, context, number, false, known);
    into.items.insert(into.items.end(), known.items.begin(), known.items.end());
    into.notes.insert(into.notes.end(), known.notes.begin(), known.notes.end());
  }
  if (composite) unite_regions(into.items, first, options_.tolerance);
}

void ItemBuilder::mesh_shape(const Shape& shape, const Context& context, std::uint32_t number, bool cutting,
                             Items& into) {
  if (add_shared_brep(shape, context, number, cutting, into)) return;
  const Item like{.id = shape.id, .style = context.style};
  const bool free_form = is_free_form(shape);
  for (Tessellation& meshed :
       tessellation::tessellate(shape, context.to_host, options_, budget_, table_, number, cutting)) {
    free_form ? add_solids_in(std::move(meshed), like, cutting, into)
              : add_item(std::move(meshed), like, cutting, into);
  }
}

/// False if it is no B-rep, or has to be meshed as it is given. So has a curved one that is cut, since its
/// facets must line up with those of the other operands.
bool ItemBuilder::add_shared_brep(const Shape& shape, const Context& context, std::uint32_t number,
                                  bool cutting, Items& into) {
  const BrepSharing sharing{options_, work_, cache_};
  std::vector<Tessellation> solids;
  if (const auto* faceted = std::get_if<Faceted>(&shape.geometry)) {
    solids = copy_of(*faceted, context.to_host, sharing);
  } else if (const auto* brep = std::get_if<AdvancedBrep>(&shape.geometry); brep && !cutting) {
    solids = copy_of(*brep, context.to_host, table_.fineness(number), sharing);
  }
  for (const Tessellation& solid : solids) budget_.spend(solid.mesh.triangles.size());
  for (Tessellation& solid : solids) {
    for (auto& [label, surface] : solid.mesh.curved) surface.shape = number;
    add_item(std::move(solid), {.id = shape.id, .style = context.style}, cutting, into);
  }
  return !solids.empty();
}

void ItemBuilder::add_solids_in(Tessellation meshed, const Item& like, bool cutting, Items& into) {
  for (Tessellation& solid : solids_in(std::move(meshed), options_.tolerance, work_))
    add_item(std::move(solid), like, cutting, into);
}

/// The new item takes its id, style and source from `like`.
void ItemBuilder::add_item(Tessellation&& meshed, const Item& like, bool cutting, Items& into) {
  for (const NoteKind& kind : meshed.notes) into.notes.push_back(about("item", like.id, kind.note()));
  into.items.push_back({Csg::leaf(std::move(meshed.mesh), meshed.extent),
                        meshed.closed ? Item::Kind::Solid : Item::Kind::Surface, like.id, like.style,
                        meshed.sheet ? Item::Sheet::TwoSided : Item::Sheet::No, like.source});
  if (cutting) operands_.push_back(into.items.back().csg.mesh);
}

/// Replaces the open surfaces among the items from `first` on by the solid and the sheets that they make.
void ItemBuilder::join_surfaces(std::size_t first, bool cutting, Items& into) {
  const auto is_open = [](const Item& item) {
    return item.kind == Item::Kind::Surface && item.sheet != Item::Sheet::TwoSided;
  };
  const std::span<Item> items = std::span(into.items).subspan(first);
  std::vector<const HalfEdgeMesh*> surfaces;
  for (const Item& item : items) {
    if (is_open(item)) surfaces.push_back(item.csg.mesh.get());
  }
  if (surfaces.empty()) return;
  std::optional<repair::SortedSurfaces> sorted;
  try {
    sorted = repair::sort_surfaces(surfaces, faceting_of(options_, Transform::Identity(), budget_));
  } catch (const GeometryError&) {
    return;  // They stay what they are, and each is reported as open.
  }
  if (!sorted) return;
  if (!sorted->solid) {
    for (Item& item : items) item.sheet = is_open(item) ? Item::Sheet::Flat : item.sheet;
    return;
  }
  const Item like = *std::ranges::find_if(items, is_open);
  if (surfaces.size() > 1) note(sorted->solid->notes, kJoinedSurfaces);
  into.items.erase(std::remove_if(into.items.begin() + first, into.items.end(), is_open), into.items.end());
  add_solids_in(std::move(*sorted->solid), like, cutting, into);
  if (sorted->sheets.triangles.empty()) return;
  add_item({{std::move(sorted->sheets)}, false}, like, false, into);
  into.items.back().sheet = Item::Sheet::Flat;
}

/// The union of an operand's solid items, or else its first mesh as a surface, or else nothing. Whatever is
/// wrong is added to the faults.
std::optional<Item> ItemBuilder::operand(const Shape& shape, Context context, bool is_tool, Items& into) {
  context.operand = true;
  const std::size_t first = into.items.size();
  visit(shape, context.enter(shape), into);
  join_surfaces(first, true, into);
  std::vector<Item> items(std::make_move_iterator(into.items.begin() + first),
                          std::make_move_iterator(into.items.end()));
  into.items.resize(first);
  if (is_tool) drop_sheets(items, into.notes);
  if (items.empty()) return std::nullopt;

  std::vector<Csg> solids;
  for (Item& item : items) {
    if (usable(item, into.notes)) solids.push_back(std::move(item.csg));
  }
  if (solids.empty()) return Item{std::move(items[0].csg), Item::Kind::Surface, shape.id, items[0].style};
  return Item{Csg::combine(Operator::Union, std::move(solids)), Item::Kind::Solid, shape.id, items[0].style};
}

/// Whether it needs bounds from elsewhere, as a half-space does.
bool ItemBuilder::is_endless(const Shape& shape, std::size_t depth) {
  budget_.spend(1);
  const auto* boolean = std::get_if<Boolean>(&shape.geometry);
  if (!boolean || boolean->operands.empty() || depth > options_.limits.shape_depth)
    return std::holds_alternative<HalfSpace>(shape.geometry);
  const auto endless = [&](const ShapePtr& operand) { return is_endless(*operand, depth + 1); };
  if (boolean->op == Operator::Difference) return endless(boolean->operands[0]);
  return boolean->op == Operator::Union ? std::ranges::any_of(boolean->operands, endless)
                                        : std::ranges::all_of(boolean->operands, endless);
}

void ItemBuilder::add_boolean(const Shape& shape, const Context& context, Items& into) {
  auto [op, shapes] = std::get<Boolean>(shape.geometry);
  if (shapes.empty()) throw GeometryError("a boolean has no operands");
  if (op == Operator::Intersection)
    std::ranges::stable_partition(shapes,
                                  [&](const ShapePtr& one) { return !is_endless(*one, context.depth); });
  const std::size_t earlier_notes = into.notes.size();
  std::size_t next = 0;
  std::optional<Item> result;
  do {
    result = operand(*shapes[next++], context, op == Operator::Union, into);
  } while (!result && op == Operator::Union && next < shapes.size());
  if (!result) return;

  // An operand that cannot be used is left out, so that a viewer has something to show.
  if (result->kind == Item::Kind::Solid) {
    Context within = context;
    if (op != Operator::Union) within.bounds = result->csg.box;
    std::vector<Csg> operands;
    operands.push_back(std::move(result->csg));
    for (; next < shapes.size() && (op == Operator::Union || !within.bounds.isEmpty()); ++next) {
      std::optional<Item> other = operand(*shapes[next], within, true, into);
      if (other && other->kind == Item::Kind::Solid) operands.push_back(std::move(other->csg));
      // What it has in common with a thing of no size has none either.
      if (!other && op == Operator::Intersection && !has_faults_since(into, earlier_notes)) return;
    }
    result->csg = Csg::combine(op, std::move(operands));
    if (has_faults_since(into, earlier_notes)) result->kind = Item::Kind::Doubtful;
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
  const std::size_t earlier_notes = into.notes.size();
  std::optional<Item> column = operand(prism, context, true, into);
  if (!column) {
    throw GeometryError("the boundary of a half-space cannot be used",
                        has_faults_since(into, earlier_notes) ? kInvalidGeometry : kNoSize);
  }
  return Csg::combine(Operator::Intersection, {std::move(column->csg), std::move(box)});
}

}  // namespace netbody::resolution
