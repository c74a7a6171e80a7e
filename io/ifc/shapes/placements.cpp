#include "io/ifc/shapes/placements.h"

#include <algorithm>

#include "io/ifc/shapes/curves.h"

namespace netbody::ifc {
namespace {

/// The point of an IfcVirtualGridIntersection, with the tangent of its first axis.
CurvePoint read_crossing(Reader& reader, const Instance& intersection) {
  std::vector<double> offsets;
  if (const Value distances = intersection[Attr::OffsetDistances]) distances.numbers(offsets);
  offsets.resize(3);
  const Vec3 offset = Vec3(offsets.data()) * reader.units().length;
  std::vector<ParametricCurve> axes;
  for (const Value member : intersection[Attr::IntersectingAxes].list()) {
    if (axes.size() == 2) break;
    const Instance axis = member.instance(Class::IfcGridAxis);
    axes.push_back(read_path(reader, axis[Attr::AxisCurve].instance(Class::IfcCurve)));
    if (!axis[Attr::SameSense].boolean_or(true)) axes.back().reverse();
  }
  if (axes.size() != 2) intersection.fail("does not name two axes");
  std::optional<CurvePoint> crossing =
      crossing_of(std::span(axes).first<2>(), offset.head<2>(), reader.tolerance());
  if (!crossing) intersection.fail("its axes do not cross");
  crossing->point.z() = offset.z();
  return *crossing;
}

/// The schemas between IFC4 and IFC4X3 differ from both in the attributes of a placement, so these go by
/// position. Where a grid placement or a linear one names its parent, that comes first.
std::optional<Id> parent_of(const Instance& placement) {
  const Value first = placement.at(0);
  if (!first) return std::nullopt;
  const Instance target = first.instance();
  if (!placement.is_a(Class::IfcLocalPlacement) &&
      (target.is_a(Class::IfcVirtualGridIntersection) || target.is_a(Class::IfcCurve)))
    return std::nullopt;
  return first.instance(Class::IfcObjectPlacement).id();
}

/// PlacementLocation and PlacementRefDirection are the last two.
Value grid_attribute(const Instance& placement, std::size_t which) {
  return placement.at((placement.size() > 2 ? 1 : 0) + which);
}

/// CartesianPosition is the last.
Transform read_cartesian_position(Reader& reader, const Instance& placement) {
  const Value last = placement.at(placement.size() - 1);
  if (!last || !last.instance().is_a(Class::IfcAxis2Placement3D)) unsupported(placement);
  reader.repaired(placement, kCartesianPosition);
  return reader.frame(last);
}

Transform read_grid_frame(Reader& reader, const Instance& placement) {
  const CurvePoint crossing =
      read_crossing(reader, grid_attribute(placement, 0).instance(Class::IfcVirtualGridIntersection));
  Vec3 x = crossing.derivative;
  if (const Value toward = grid_attribute(placement, 1)) {
    x = toward.instance().is_a(Class::IfcDirection)
            ? Reader::direction(toward)
            : read_crossing(reader, toward.instance(Class::IfcVirtualGridIntersection)).point -
                  crossing.point;
  }
  return reader.checked_frame(placement, {.location = crossing.point, .ref_direction = x});
}

Relation index_grid_axes(const step::File& file) {
  std::vector<Association> links;
  for (const Instance& grid : file.instances_of(Class::IfcGrid)) {
    std::vector<Id> axes;
    try {
      for (const Attr row : {Attr::UAxes, Attr::VAxes, Attr::WAxes}) {
        if (const Value list = grid[row]) list.ids(axes);
      }
    } catch (const step::Error&) {
      continue;  // What is placed on its axes fails for want of a grid.
    }
    for (const Id axis : axes) links.push_back({axis, grid.id()});
  }
  return Relation(std::move(links));
}

}  // namespace

Placements::Placements(const Document& document, const Limits& limits)
    : document_(document), limits_(limits), resolver_([this](Id id) -> Result<LocalPlacement> {
        try {
          return read_link(id);
        } catch (const std::runtime_error& error) {
          return Failure{error.what()};
        }
      }) {}

Placement Placements::of(const Instance& product) const {
  const Value reference = product[Attr::ObjectPlacement];
  if (!reference) return {};
  Result<Placement> placement = resolver_.resolve(reference.instance(Class::IfcObjectPlacement).id());
  if (!placement) throw CodedError(placement.error(), kUnusablePlacement);
  return *std::move(placement);
}

LocalPlacement Placements::read_link(Id id) const {
  Reader reader(document_, {.tolerance = document_.info().tolerance, .limits = limits_});
  const Instance placement = document_.file().get(id);
  LocalPlacement link{parent_of(placement)};
  if (placement.is_a(Class::IfcLocalPlacement)) {
    link.local = reader.frame(placement[Attr::RelativePlacement]);
  } else if (placement.is_a(Class::IfcGridPlacement)) {
    link.local = read_grid_frame(reader, placement);
    if (!link.relative_to) link.relative_to = placement_of_grid(placement);
  } else {
    link.local = read_cartesian_position(reader, placement);
  }
  if (!reader.repairs().empty()) link.repair = std::make_shared<const Note>(*reader.repairs().begin());
  return link;
}

std::optional<Id> Placements::placement_of_grid(const Instance& placement) const {
  std::call_once(grids_once_, [&] { grids_ = index_grid_axes(document_.file()); });
  const Id axis = (*grid_attribute(placement, 0).instance()[Attr::IntersectingAxes].list().begin()).id();
  const Id grid = grids_.first(axis);
  if (grid == 0) placement.fail("its axes belong to no grid");
  const Value reference = document_.file().get(grid)[Attr::ObjectPlacement];
  if (!reference) return std::nullopt;
  return reference.instance(Class::IfcObjectPlacement).id();
}

}  // namespace netbody::ifc
