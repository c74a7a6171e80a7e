#include "io/plain/sections.h"

#include "io/plain/colours.h"
#include "io/plain/options.h"
#include "io/plain/solids.h"
#include "kernel/core/numeric.h"

namespace netbody::plain {
namespace {

List describe_paths(std::vector<std::vector<Vec3>> paths) {
  List list;
  list.reserve(paths.size());
  for (std::vector<Vec3>& path : paths) list.emplace_back(array_of<double>(std::move(path)));
  return list;
}

Object describe_area(SectionCap cap) {
  return describe_mesh(std::move(cap.mesh))
      .add("loops", describe_paths(std::move(cap.loops)))
      .add("area", cap.area);
}

}  // namespace

CuttingPlane plane_from(std::span<const double> numbers) {
  const auto is_finite = [](double number) { return std::isfinite(number); };
  if (numbers.size() != 6 || !std::ranges::all_of(numbers, is_finite) || Vec3(&numbers[3]).isZero(0))
    throw std::invalid_argument(
        "a plane needs a point and a normal of three finite numbers each, and the normal a length");
  return {Vec3(numbers.data()), Vec3(&numbers[3])};
}

Object describe_section(const Solid& solid, const CuttingPlane& plane) {
  PlaneSection section = value_or_throw(section_of(solid, plane));
  return describe_area(section.caps.empty() ? SectionCap() : std::move(section.caps[0]));
}

Slicer::Slicer(const Model& model, ModelOptions options, const std::function<bool(const Progress&)>& progress)
    : tolerance_(options.tolerance.value_or(model.info().tolerance)) {
  options.layers = true;
  const auto keep_colour = [&](Id style) {
    if (!colours_.contains(style)) colours_.emplace(style, model.colour(style));
  };
  bool cancelled = false;
  const auto keep = [&](Record&& record, const Progress& so_far) {
    Kept& kept = elements_.emplace_back(
        Kept{record.id, colour_of_class(record.ifc_class), {}, std::move(record.layering)});
    kept.body.quantities = record.body.quantities;
    kept.body.placement = record.body.placement;
    kept.body.net = std::move(record.body.net);
    for (const Part& part : kept.body.net) {
      keep_colour(part.style);
      kept.box.extend(mapped_box(bounds_of(part.mesh->vertices), kept.body.placement * part.transform));
    }
    for (std::size_t i = 0; kept.layering && i < kept.layering->materials.size(); ++i)
      keep_colour(kept.layering->materials[i].style);
    cancelled = !progress(so_far);
    return !cancelled;
  };
  value_or_throw(model.resolve_all(keep, options));
  if (cancelled) throw std::runtime_error("it was cancelled");
}

Object Slicer::describe_cap(SectionCap cap, const Kept& element) const {
  const Colour colour = colours_.at(cap.style).value_or(element.usual_colour);
  const Material* material = cap.layer ? &element.layering.value().materials.at(*cap.layer) : nullptr;
  const Id item = cap.item;
  Object object = describe_area(std::move(cap));
  object.add("item", item).add("colour", array_of<float>(std::vector(colour.begin(), colour.end())));
  if (material != nullptr) object.add("material", material->name).add("air_gap", material->air_gap);
  return object;
}

List Slicer::section(const CuttingPlane& plane) const {
  const Vec3 normal = (plane.normal / plane.normal.cwiseAbs().maxCoeff()).normalized();
  List list;
  for (const Kept& element : elements_) {
    const double reach = normal.cwiseAbs().dot(element.box.sizes()) / 2 + tolerance_;
    if (element.box.isEmpty() || std::abs(normal.dot(element.box.center() - plane.point)) > reach) continue;
    PlaneSection cut = value_or_throw(
        section_of(element.body, plane, element.layering ? &*element.layering : nullptr, tolerance_));
    if (cut.caps.empty() && cut.lines.empty()) continue;
    const auto describe_all = [&](std::vector<SectionCap>& caps) {
      List described;
      described.reserve(caps.size());
      for (SectionCap& cap : caps) described.emplace_back(describe_cap(std::move(cap), element));
      return described;
    };
    list.emplace_back(Object()
                          .add("id", element.id)
                          .add("caps", describe_all(cut.caps))
                          .add("layers", describe_all(cut.layers))
                          .add("lines", describe_paths(std::move(cut.lines))));
  }
  return list;
}

}  // namespace netbody::plain
