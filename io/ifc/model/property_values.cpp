#include "io/ifc/model/property_values.h"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

#include "io/step/syntax.h"

namespace netbody {

std::string text_of(const PropertyValue& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  if (const auto* number = std::get_if<double>(&value)) return fmt::format("{:.12g}", *number + 0.0);
  return {};
}

namespace ifc {
namespace {

class PropertyReader {
 public:
  PropertyReader(const Instance& property, const Units& units) : property_(property), units_(units) {}

  PropertyValue read() const {
    constexpr std::size_t kValueOfQuantity = 3;  // Each class has its own name for it.
    if (property_.is_a(Class::IfcPhysicalSimpleQuantity)) return read(property_.at(kValueOfQuantity));
    for (const Attr attribute : {Attr::NominalValue, Attr::EnumerationValues, Attr::ListValues}) {
      if (const Value value = property_[attribute]) return read(value);
    }
    const Value lower = property_[Attr::LowerBoundValue], upper = property_[Attr::UpperBoundValue];
    if (!lower && !upper) return read(property_[Attr::SetPointValue]);
    return (lower ? text_of(read(lower)) + " " : "") + ".." + (upper ? " " + text_of(read(upper)) : "");
  }

 private:
  PropertyValue read(const Value& value) const {
    if (!value) return {};
    const std::string_view text = value.text();
    const char* const start =
        value.kind() == step::Kind::Typed ? step::skip_space(text.data() + text.find('(') + 1) : text.data();
    if (*start == '\'') return value.string();
    if (*start == '(') return read_list(value);
    if (*start == '.' && !step::is_digit(start[1])) {
      if (value.is("U") || value.is("UNKNOWN")) return std::string("UNKNOWN");
      return value.boolean();
    }
    const double number = value.number();
    if (const std::optional<double> size = size_of_measure(value)) {
      // A thousand is exact and a thousandth is not, so this gives 0.115 for 115 mm.
      const double converted = number / (1 / *size);
      if (!std::isfinite(converted)) value.fail("is too large");
      return converted;
    }
    // From the digits, since a long identifier has more of them than a double.
    std::int64_t whole = 0;
    const auto [end, error] = std::from_chars(start, text.data() + text.size(), whole);
    const bool is_whole = error == std::errc() && *end != '.' && !step::is_letter(*end);
    return is_whole ? PropertyValue(whole) : PropertyValue(number);
  }

  PropertyValue read_list(const Value& list) const {
    PropertyValue last;
    std::string text;
    std::size_t count = 0;
    for (const Value member : list.list()) {
      last = read(member);
      text.append(count++ > 0 ? "; " : "").append(text_of(last));
    }
    return count > 1 ? PropertyValue(std::move(text)) : last;
  }

  /// The size of its unit, if it is a length, an area, a volume or a mass.
  std::optional<double> size_of_measure(const Value& value) const {
    struct Kind {
      std::string_view unit;
      std::string_view measure;
      Class quantity;
      std::optional<double> size;
    };
    const auto kinds = std::to_array<Kind>({
        {"LENGTHUNIT", "IFCLENGTHMEASURE", Class::IfcQuantityLength, units_.length},
        {"LENGTHUNIT", "IFCPOSITIVELENGTHMEASURE", Class::IfcQuantityLength, units_.length},
        {"LENGTHUNIT", "IFCNONNEGATIVELENGTHMEASURE", Class::IfcQuantityLength, units_.length},
        {"AREAUNIT", "IFCAREAMEASURE", Class::IfcQuantityArea, units_.area},
        {"VOLUMEUNIT", "IFCVOLUMEMEASURE", Class::IfcQuantityVolume, units_.volume},
        {"MASSUNIT", "IFCMASSMEASURE", Class::IfcQuantityWeight, units_.mass},
    });
    const Value enumeration = property_[Attr::EnumerationReference];
    const Value own = (enumeration ? enumeration.instance() : property_)[Attr::Unit];
    for (const Kind& kind : kinds) {
      if (own && own.instance()[Attr::UnitType].is(kind.unit)) return size_of_unit(own.instance());
      if (!own && (value.is(kind.measure) || property_.is_a(kind.quantity))) return kind.size.value_or(1);
    }
    return std::nullopt;
  }

  const Instance& property_;
  const Units& units_;
};

}  // namespace

PropertyValue read_property_value(const Instance& property, const Units& units) {
  try {
    return PropertyReader(property, units).read();
  } catch (const step::Error&) {
    return {};
  }
}

}  // namespace ifc
}  // namespace netbody
