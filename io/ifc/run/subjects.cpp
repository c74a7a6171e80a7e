#include "io/ifc/run/subjects.h"

#include "io/ifc/shapes/curves.h"
#include "io/ifc/shapes/profiles.h"
#include "io/step/syntax.h"

namespace netbody::ifc {
namespace {

constexpr auto kForms = std::to_array<std::pair<Class, Form>>({
    {Class::IfcWall, Form::Wall},
    {Class::IfcSlab, Form::Slab},
    {Class::IfcPlate, Form::Plate},
    {Class::IfcCovering, Form::Covering},
    {Class::IfcBeam, Form::Beam},
    {Class::IfcColumn, Form::Column},
    {Class::IfcMember, Form::Member},
    {Class::IfcFooting, Form::Footing},
    {Class::IfcPile, Form::Pile},
    {Class::IfcPipeSegment, Form::PipeSegment},
    {Class::IfcDuctSegment, Form::DuctSegment},
    {Class::IfcCableCarrierSegment, Form::CableCarrierSegment},
    {Class::IfcCableSegment, Form::CableSegment},
    {Class::IfcSpace, Form::Space},
    {Class::IfcDoor, Form::Door},
    {Class::IfcWindow, Form::Window},
    {Class::IfcRoof, Form::Roof},
    {Class::IfcStairFlight, Form::StairFlight},
    {Class::IfcRailing, Form::Railing},
    {Class::IfcReinforcingBar, Form::ReinforcingElement},
    {Class::IfcTendon, Form::ReinforcingElement},
});

/// In IFC2X3 only its type says what an IfcFlowSegment is. One with no such type is measured as a pipe.
Form form_of_segment(const std::optional<Instance>& type) {
  if (type && type->is_a(Class::IfcDuctSegmentType)) return Form::DuctSegment;
  if (type && type->is_a(Class::IfcCableCarrierSegmentType)) return Form::CableCarrierSegment;
  return type && type->is_a(Class::IfcCableSegmentType) ? Form::CableSegment : Form::PipeSegment;
}

Curve axis_of(const Instance& product, Reader& reader) {
  const Value shape = product[Attr::Representation];
  if (!shape) return {};
  for (const Value member : shape.instance(Class::IfcProductRepresentation)[Attr::Representations].list()) {
    const Instance representation = member.instance(Class::IfcRepresentation);
    if (!step::same_word(representation.label(Attr::RepresentationIdentifier), "Axis")) continue;
    for (const Value item : representation[Attr::Items].list()) {
      if (item.instance().is_a(Class::IfcCurve)) return read_curve(reader, item.instance());
    }
  }
  return {};
}

bool is_strip(const std::optional<Instance>& footing) {
  return footing && ((*footing)[Attr::PredefinedType].is("STRIP_FOOTING") ||
                     (*footing)[Attr::PredefinedType].is("FOOTING_BEAM"));
}

/// The IfcProfileDef that a body of one swept solid has, clipped, mapped or not. Otherwise 0.
Id profile_of_body(const step::File& file, std::span<const ShapePtr> shapes) {
  if (shapes.size() != 1) return 0;
  if (const auto* group = std::get_if<Group>(&shapes[0]->geometry))
    return profile_of_body(file, group->items);
  if (const auto* boolean = std::get_if<Boolean>(&shapes[0]->geometry); boolean && !boolean->operands.empty())
    return profile_of_body(file, std::span(boolean->operands).first(1));
  const std::optional<Instance> solid = file.find(shapes[0]->id);
  return solid && (*solid)[Attr::SweptArea] ? (*solid)[Attr::SweptArea].id() : 0;
}

/// The product's own material definition, or else that of the nearest whole that has one.
Id find_definition(const Instance& product, const Document& document, Subject& subject) {
  const Relations& relations = document.relations();
  const bool may_inherit = product.is_a(Class::IfcElement) && relations.lineage(product.id()).cycle == 0;
  for (Id id = product.id(); id != 0; id = may_inherit ? relations.wholes.first(id) : 0) {
    if (const Id definition = document.materials().definition_of(id, relations.types.first(id))) {
      subject.inherited = id != product.id();
      return definition;
    }
  }
  return 0;
}

void add_materials(const Instance& product, const Densities& densities, Reader& reader, Element& element,
                   Subject& subject) {
  const Document& document = reader.document();
  const Materials& materials = document.materials();
  const Id definition = find_definition(product, document, subject);
  std::vector<Id> profiles;
  if (definition != 0)
    profiles = materials.describe(product, definition, densities, reader.options().strict, element, subject);
  if (subject.inherited) profiles.clear();  // They are the whole's section.
  if (std::ranges::count(standard_quantities(subject.form), BaseQuantity::OuterSurfaceArea) == 0) return;

  const Id swept = profile_of_body(document.file(), element.items);
  subject.profiled = std::ranges::count(profiles, swept) != 0 && swept != 0;
  if (profiles.size() == 1) subject.mass_per_length = materials.mass_per_length(profiles[0]);
  if (!subject.mass_per_length && subject.materials.size() <= 1)
    subject.mass_per_length = materials.mass_per_length(swept);
  if (profiles.size() < 2 || profiles.size() != subject.materials.size()) return;
  subject.profiled = true;
  for (std::size_t i = 0; i < profiles.size(); ++i)
    subject.materials[i].profile = read_profile(reader, document.file().get(profiles[i]));
}

}  // namespace

Form form_of(const Instance& product, const Document& document) {
  for (const auto& [type, form] : kForms) {
    if (product.is_a(type)) return form;
  }
  if (product.type() != Class::IfcFlowSegment) return Form::Other;
  return form_of_segment(document.file().find(document.relations().types.first(product.id())));
}

Subject subject_of(const Instance& product, const Document& document, const Options& options,
                   const Densities& densities, Element& element) {
  Subject subject{form_of(product, document)};
  Reader reader(document, options);
  try {
    add_materials(product, densities, reader, element, subject);
  } catch (const std::runtime_error& error) {
    element.notes.push_back(
        kUnreadableMaterial.saying(std::string("its material cannot be read: ") + error.what()));
  }
  try {
    const bool is_bar = subject.form == Form::Beam || subject.form == Form::Column ||
                        subject.form == Form::Member || subject.form == Form::Pile;
    if (subject.form == Form::Wall || is_bar || (subject.usage && subject.usage->direction == 1))
      subject.axis = axis_of(product, reader);
    subject.strip =
        subject.form == Form::Footing &&
        (is_strip(product) || is_strip(document.file().find(document.relations().types.first(product.id()))));
    const Vec2 size(product[Attr::OverallWidth].number_or(0), product[Attr::OverallHeight].number_or(0));
    if (size.minCoeff() > 0) subject.overall_size = size * document.units().length;
  } catch (const std::runtime_error&) {
    subject.usage.reset();  // Without its axis, nothing says where its layers lie.
  }
  return subject;
}

}  // namespace netbody::ifc
