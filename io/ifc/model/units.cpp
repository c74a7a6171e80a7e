#include "io/ifc/model/units.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/step/syntax.h"
#include "kernel/core/tolerance.h"

namespace netbody::ifc {
namespace {

double size_of_si_unit(const Instance& unit) {
  static constexpr std::array<std::pair<std::string_view, int>, 16> kPrefixes{{{"EXA", 18},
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
  const Value prefix = unit[Attr::Prefix];
  const Value name = unit[Attr::Name];
  const double base = name.is("GRAM") ? 1e-3 : 1;
  if (!prefix) return base;
  const int dimension = name.is("CUBIC_METRE") ? 3 : (name.is("SQUARE_METRE") ? 2 : 1);
  for (const auto& [word, exponent] : kPrefixes) {
    if (prefix.is(word)) return base * std::pow(10.0, exponent * dimension);
  }
  prefix.fail("is not an SI prefix");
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
  std::string damage;  ///< Why a unit that may be that of length could not be read.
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
    sample(file.instances_of(Class::IfcRevolvedAreaSolid),
           [&](const Instance& solid) { add(solid[Attr::Angle].number()); });
    sample(file.instances_of(Class::IfcTrimmedCurve), [&](const Instance& curve) {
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
  static void sample(const std::vector<Instance>& instances, const auto& visit) {
    constexpr std::size_t kEnough = 256;
    for (std::size_t i = 0; i < instances.size(); i += 1 + instances.size() / kEnough) {
      try {
        visit(instances[i]);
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
  Units units{stated.length.value_or(1), stated.angle.value_or(1), stated.area, stated.volume, stated.mass};
  // Files round the degree to as few as four digits, which would leave a gap in every full circle.
  if (std::abs(units.angle / kDegree - 1) < 1e-3) units.angle = kDegree;
  const AngleCensus angles(file);
  units.angle_is_guessed =
      (units.angle == 1 && angles.shows_degrees()) || (units.angle == kDegree && angles.shows_radians());
  if (units.angle_is_guessed) units.angle = units.angle == 1 ? kDegree : 1;
  if (units.angle_is_guessed && !stated.angle) notes.push_back(kAssumedDegrees.note());
  return units;
}

double read_density_unit(const step::File& file) {
  const std::optional<Instance> assignment = find_assignment(file);
  if (!assignment) return 1;
  for (const Value member : (*assignment)[Attr::Units].list()) {
    const Instance unit = member.instance();
    if (unit[Attr::UnitType].is("MASSDENSITYUNIT")) return size_of_unit(unit);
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
