#include "io/ifc/model/units.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/step/syntax.h"
#include "kernel/core/tolerance.h"

namespace netbody::ifc {
namespace {

constexpr std::array<std::pair<std::string_view, int>, 16> kPrefixes{{{"EXA", 18},
                                                                      {"PETA", 15},
                                                                      {"TERA", 12},
                                                                      {"GIGA", 9},
                                                                      {"MEGA", 6},
                                                                      {"KILO", 3},
                                                                      {"HECTO", 2},
                                                                      {"DECA", 1},
                                                                      {"DECI", -1},
                                                                      {"CENTI", -2},
                                                                      {"MILLI", -3},
                                                                      {"MICRO", -6},
                                                                      {"NANO", -9},
                                                                      {"PICO", -12},
                                                                      {"FEMTO", -15},
                                                                      {"ATTO", -18}}};

/// The Name of an IfcSIUnit, taken apart. Some exporters put the prefix into it, as in MILLIMETRE.
struct UnitName {
  explicit UnitName(const Instance& unit) : base(unit[Attr::Name].enumeration()) {
    for (const auto& [word, power] : {std::pair(std::string_view("SQUARE_"), 2), {"CUBIC_", 3}}) {
      if (base.starts_with(word)) base.erase(0, word.size()), dimension = power;
    }
    for (const auto& [word, power] : kPrefixes) {
      if (base.starts_with(word) && exponent == 0) base.erase(0, word.size()), exponent = power;
    }
  }

  std::string base;
  int dimension = 1;
  int exponent = 0;  ///< Of ten.
};

double size_of_si_unit(const Instance& unit) {
  UnitName name(unit);
  if (unit[Attr::UnitType].is("LENGTHUNIT") && (name.base != "METRE" || name.dimension != 1))
    unit[Attr::Name].fail("is not METRE");
  if (const Value prefix = unit[Attr::Prefix]) {
    const auto* const known =
        std::ranges::find_if(kPrefixes, [&](const auto& one) { return prefix.is(one.first); });
    if (known == kPrefixes.end()) prefix.fail("is not an SI prefix");
    if (name.exponent != 0 && name.exponent != known->second)
      prefix.fail("contradicts the prefix in its name");
    name.exponent = known->second;
  }
  return (name.base == "GRAM" ? 1e-3 : 1) * std::pow(10.0, name.exponent * name.dimension);
}

std::optional<Instance> find_assignment(const step::File& file) {
  for (const Instance& project : file.instances_of(Class::IfcProject)) {
    try {
      if (const Value units = project[Attr::UnitsInContext]) return units.instance(Class::IfcUnitAssignment);
    } catch (const step::Error&) {
      break;  // The assignment itself may be sound.
    }
  }
  const std::vector<Instance> assignments = file.instances_of(Class::IfcUnitAssignment);
  if (assignments.empty()) return std::nullopt;
  return assignments.front();
}

struct StatedUnits {
  std::optional<double> length, angle, area, volume, mass;
  std::string damage;              ///< Why a unit that may be that of length could not be read.
  bool has_prefixed_name = false;  ///< Whether that of length has.
};

StatedUnits read_assignment(const Instance& assignment) {
  StatedUnits stated;
  for (const Value member : assignment[Attr::Units].list()) {
    bool may_be_length = true;
    try {
      const Instance unit = member.instance();
      if (!unit.is_a(Class::IfcNamedUnit)) continue;
      const Value type = unit[Attr::UnitType];
      may_be_length = type.is("LENGTHUNIT");
      const auto take = [&](std::string_view name, std::optional<double>& size) {
        if (type.is(name) && !size) size = size_of_unit(unit);
      };
      take("LENGTHUNIT", stated.length);
      stated.has_prefixed_name |=
          may_be_length && unit.is_a(Class::IfcSIUnit) && UnitName(unit).exponent != 0;
      take("PLANEANGLEUNIT", stated.angle);
      take("AREAUNIT", stated.area);
      take("VOLUMEUNIT", stated.volume);
      take("MASSUNIT", stated.mass);
    } catch (const step::Error& error) {
      if (may_be_length) stated.damage = error.what();
    }
  }
  return stated;
}

/// What the angles of a file's arcs and revolutions say about their unit.
class AngleCensus {
 public:
  explicit AngleCensus(const step::File& file) {
    sample(file, Class::IfcRevolvedAreaSolid,
           [&](const Instance& solid) { add(solid[Attr::Angle].number()); });
    sample(file, Class::IfcTrimmedCurve, [&](const Instance& curve) {
      if (!curve[Attr::BasisCurve].instance().is_a(Class::IfcConic)) return;
      for (const Attr end : {Attr::Trim1, Attr::Trim2}) {
        for (const Value trim : curve[end].list()) {
          if (trim.kind() != step::Kind::Reference) add(trim.number());
        }
      }
    });
  }

  /// All but a thirtieth of the angles in degrees are too large for radians. A tenth leaves room for a file
  /// of slight bends, and keeps a few stray values from overruling all others.
  bool shows_degrees() const { return large_ > round_radians_ && 10 * large_ >= count_; }
  bool shows_radians() const { return large_ == 0 && round_radians_ > 0 && 2 * round_radians_ >= count_; }

 private:
  /// Takes a few hundred, evenly spread: they settle the question as well as all would.
  static void sample(const step::File& file, Class type, const auto& visit) {
    constexpr std::size_t kEnough = 256;
    for (const Instance& instance : file.sample_of(type, kEnough)) {
      try {
        visit(instance);
      } catch (const step::Error&) {
        continue;  // Whatever uses it fails with the cause.
      }
    }
  }

  void add(double angle) {
    constexpr double kFourDecimals = 1e-4;
    if (std::abs(angle) < kFourDecimals) return;
    ++count_;
    if (!may_be_radians(angle)) {
      ++large_;
    } else if (std::abs(std::remainder(angle, 15 * kDegree)) < kFourDecimals) {
      ++round_radians_;
    }
  }

  std::size_t count_ = 0;          ///< Those that are not 0.
  std::size_t large_ = 0;          ///< Those of more than two turns, if they were radians.
  std::size_t round_radians_ = 0;  ///< Multiples of 15 degrees, written in radians.
};

}  // namespace

double size_of_unit(const Instance& unit) {
  constexpr int kMostConversions = 16;
  double size = 1;
  if (unit.is_a(Class::IfcDerivedUnit)) {
    for (const Value member : unit[Attr::Elements].list()) {
      const Instance factor = member.instance(Class::IfcDerivedUnitElement);
      size *= std::pow(size_of_unit(factor[Attr::Unit].instance(Class::IfcNamedUnit)),
                       factor[Attr::Exponent].number());
    }
    if (!std::isnormal(size)) unit.fail("its size is not a positive number");
    return size;
  }
  Instance base = unit;
  for (int i = 0; base.is_a(Class::IfcConversionBasedUnit); ++i) {
    if (i == kMostConversions) unit.fail("its conversions do not end in an SI unit");
    const Instance factor = base[Attr::ConversionFactor].instance(Class::IfcMeasureWithUnit);
    size *= factor[Attr::ValueComponent].number();
    base = factor[Attr::UnitComponent].instance();
  }
  if (!base.is_a(Class::IfcSIUnit)) base.fail("has no size in SI units");
  size *= size_of_si_unit(base);
  if (size < 0 || !std::isnormal(size)) unit.fail("its size is not a positive number");
  return size;
}

Units read_units(const step::File& file, std::vector<Note>& notes) {
  const std::optional<Instance> assignment = find_assignment(file);
  const StatedUnits stated = assignment ? read_assignment(*assignment) : StatedUnits{};
  if (!stated.length && !stated.damage.empty()) {
    throw step::Error("the unit of length cannot be read: " + stated.damage);
  }
  if (!stated.length) notes.push_back(kAssumedMetres.note());
  if (stated.has_prefixed_name) notes.push_back(kPrefixedUnit.note());
  Units units{stated.length.value_or(1), stated.angle.value_or(1), stated.area, stated.volume, stated.mass};
  // Files round the degree to as few as four digits, which would leave a gap in every full circle.
  if (std::abs(units.angle / kDegree - 1) < 1e-3) units.angle = kDegree;
  const AngleCensus angles(file);
  units.stated_angle = units.angle;
  if (units.stated_angle == 1 && angles.shows_degrees()) units.angle = kDegree;
  if (units.stated_angle == kDegree && angles.shows_radians()) units.angle = 1;
  if (units.angle != units.stated_angle && !stated.angle) notes.push_back(kAssumedDegrees.note());
  return units;
}

double read_derived_unit(const step::File& file, std::string_view type) {
  const std::optional<Instance> assignment = find_assignment(file);
  if (!assignment) return 1;
  for (const Value member : (*assignment)[Attr::Units].list()) {
    const Instance unit = member.instance();
    if (unit[Attr::UnitType].is(type)) return size_of_unit(unit);
  }
  return 1;
}

double read_tolerance(const step::File& file, const Units& units) {
  std::optional<double> precision;
  for (const Instance& context : file.instances_of(Class::IfcGeometricRepresentationContext)) {
    if (context.is_a(Class::IfcGeometricRepresentationSubContext)) continue;
    const bool is_model = step::same_word(context.label(Attr::ContextType), "Model");
    try {
      if (is_model || !precision) precision = context[Attr::Precision].number_or(0);
    } catch (const step::Error&) {
      continue;
    }
    if (is_model) break;
  }
  return std::clamp(precision.value_or(0) * units.length, kFinestTolerance, kCoarsestTolerance);
}

}  // namespace netbody::ifc
