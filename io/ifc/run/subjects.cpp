#include "io/ifc/run/subjects.h"

#include "io/ifc/shapes/curves.h"
#include "io/step/syntax.h"

namespace netbody::ifc {
namespace {

Form form_of(const Instance& product) {
  constexpr std::array<std::pair<Class, Form>, 9> kForms{{{Class::IfcWall, Form::Wall},
                                                          {Class::IfcSlab, Form::Slab},
                                                          {Class::IfcPlate, Form::Plate},
                                                          {Class::IfcCovering, Form::Covering},
                                                          {Class::IfcBeam, Form::Beam},
                                                          {Class::IfcColumn, Form::Column},
                                                          {Class::IfcMember, Form::Member},
                                                          {Class::IfcFooting, Form::Footing},
                                                          {Class::IfcPile, Form::Pile}}};
  for (const auto& [type, form] : kForms) {
    if (product.is_a(type)) return form;
  }
  return Form::Other;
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

}  // namespace

Subject subject_of(const Instance& product, const Document& document, const Options& options,
                   const Densities& densities, Element& element) {
  Subject subject{form_of(product)};
  const Id type = document.relations().types.first(product.id());
  try {
    document.materials().describe(product, type, densities, options.strict, element, subject);
  } catch (const step::Error& error) {
    element.notes.push_back(
        kUnreadableMaterial.saying(std::string("its material cannot be read: ") + error.what()));
  }
  try {
    Reader reader(document, options);
    if (subject.form == Form::Wall || (subject.usage && subject.usage->direction == 1))
      subject.axis = axis_of(product, reader);
    subject.strip =
        subject.form == Form::Footing && (is_strip(product) || is_strip(document.file().find(type)));
  } catch (const std::runtime_error&) {
    subject.usage.reset();  // Without its axis, nothing says where its layers lie.
  }
  return subject;
}

}  // namespace netbody::ifc
