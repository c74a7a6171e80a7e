#include "io/ifc/shapes/placements.h"

#include <algorithm>

#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/stations.h"
#include "io/step/usual_attributes.h"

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

/// The curve and those that it is derived from, the nearest first.
std::vector<Id> lineage_of(Instance curve) {
  constexpr std::size_t kMostLayers = 8;
  std::vector<Id> curves{curve.id()};
  while (curves.size() < kMostLayers &&
         (curve[Attr::BaseCurve] || curve.is_a(Class::IfcOffsetCurveByDistances))) {
    curve = curve[curve[Attr::BaseCurve] ? Attr::BaseCurve : Attr::BasisCurve].instance();
    curves.push_back(curve.id());
  }
  return curves;
}

/// An alignment has its curves as the items of its shape, or in IFC4X1 as its Axis. Unless `with_bases`, the
/// curves under those are left out.
Relation index_alignments(const step::File& file, bool with_bases) {
  std::vector<Association> links;
  gather(file, Class::IfcLinearPositioningElement, links, [&](const Instance& alignment, auto& found) {
    if (!alignment[Attr::ObjectPlacement]) return;
    const auto add = [&](const Instance& curve) {
      for (const Id id : lineage_of(curve)) {
        if (with_bases || id == curve.id()) found.push_back({id, alignment[Attr::ObjectPlacement].id()});
      }
    };
    constexpr std::size_t kAxis = 7;
    if (alignment.at(kAxis).kind() == step::Kind::Reference) add(alignment.at(kAxis).instance());
    if (!alignment[Attr::Representation]) return;
    for (const Value shape : alignment[Attr::Representation].instance()[Attr::Representations].list()) {
      for (const Value item : shape.instance()[Attr::Items].list()) add(item.instance());
    }
  });
  return Relation(std::move(links));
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

Placements::Placements(const Document& document, const Options& options)
    : document_(document),
      options_{.tolerance = document.info().tolerance, .limits = options.limits, .strict = options.strict},
      resolver_([this](Id id) -> Result<LocalPlacement> {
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
  Reader reader(document_, options_);
  const Instance placement = document_.file().get(id);
  LocalPlacement link;
  if (placement.is_a(Class::IfcLocalPlacement)) {
    step::UsualAttributes usual(placement);
    const std::optional<Instance> parent = usual.optional_instance(Class::IfcObjectPlacement);
    const Instance axes = usual.instance(Class::IfcPlacement);
    if (usual.is_whole()) {
      link = {parent ? std::optional(parent->id()) : std::nullopt, reader.frame(axes)};
    } else {
      link = {parent_of(placement), reader.frame(placement[Attr::RelativePlacement])};
    }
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

LocalPlacement Placements::read_linear(Reader& reader, const Instance& source) const {
  const LinearPlacement placement(source);
  LocalPlacement link;
  if (placement.parent) link.relative_to = placement.parent->id();
  try {
    link.local = placement.frame_on_curve(reader);
    if (!placement.parent) link.relative_to = placement_of_alignment(placement.basis());
    // An alignment that stands on its own curve says nothing about where that curve lies.
    if (!placement.parent && link.relative_to == source.id()) link.relative_to.reset();
  } catch (const step::Error& error) {
    if (!placement.cartesian_position) throw;
    link.local = reader.frame(*placement.cartesian_position);
    const std::string text = name_in_notes(source).append(": ").append(kCartesianPosition.clause);
    link.repair =
        std::make_shared<const Note>(kCartesianPosition.saying(text + ": " + error.what(), source.id()));
  }
  return link;
}

/// The alignment that shows the curve itself goes before one that only rests on it.
std::optional<Id> Placements::placement_of_alignment(const Instance& curve) const {
  std::call_once(alignments_once_, [&] {
    alignments_ = {index_alignments(document_.file(), false), index_alignments(document_.file(), true)};
  });
  for (const Id id : lineage_of(curve)) {
    for (const Relation& index : alignments_) {
      if (index.first(id) != 0) return index.first(id);
    }
  }
  return std::nullopt;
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
