#include "io/ifc/shapes/placements.h"

#include <algorithm>

#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/stations.h"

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

/// IFC4X2 gave a grid placement a parent, and is read with IFC4's attributes, so these go by position.
std::optional<Id> parent_of(const Instance& placement) {
  const Value first = placement.at(0);
  if (!first || (placement.is_a(Class::IfcGridPlacement) && placement.size() == 2)) return std::nullopt;
  return first.instance(Class::IfcObjectPlacement).id();
}

/// PlacementLocation and PlacementRefDirection are the last two.
Value grid_attribute(const Instance& placement, std::size_t which) {
  return placement.at((placement.size() > 2 ? 1 : 0) + which);
}

LocalPlacement read_linear(Reader& reader, const Instance& source) {
  const LinearPlacement placement(source);
  LocalPlacement link;
  if (placement.parent) link.relative_to = placement.parent->id();
  try {
    link.local = placement.frame_on_curve(reader);
  } catch (const step::Error& error) {
    if (!placement.cartesian_position) throw;
    link.local = reader.frame(*placement.cartesian_position);
    const std::string text = name_in_notes(source).append(": ").append(kCartesianPosition.clause);
    link.repair =
        std::make_shared<const Note>(kCartesianPosition.saying(text + ": " + error.what(), source.id()));
  }
  return link;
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
  return resolve(reference.instance(Class::IfcObjectPlacement));
}

Placement Placements::resolve(const Instance& source) const {
  Result<Placement> placement = resolver_.resolve(source.id());
  if (!placement) throw CodedError(placement.error(), kUnusablePlacement);
  return *std::move(placement);
}

LocalPlacement Placements::read_link(Id id) const {
  Reader reader(document_, {.tolerance = document_.info().tolerance, .limits = limits_});
  const Instance placement = document_.file().get(id);
  LocalPlacement link;
  if (placement.is_a(Class::IfcLocalPlacement)) {
    link = {parent_of(placement), reader.frame(placement[Attr::RelativePlacement])};
  } else if (placement.is_a(Class::IfcGridPlacement)) {
    link = {parent_of(placement), read_grid_frame(reader, placement)};
    if (!link.relative_to) link.relative_to = placement_of_grid(placement);
  } else if (placement.is_a(Class::IfcLinearPlacement)) {
    link = read_linear(reader, placement);
  } else {
    unsupported(placement);
  }
  if (!link.repair && !reader.repairs().empty())
    link.repair = std::make_shared<const Note>(*reader.repairs().begin());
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
