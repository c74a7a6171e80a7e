// What a file's numbers mean.
#pragma once

#include <cmath>
#include <numbers>
#include <optional>

#include "io/ifc/model/notes.h"
#include "io/step/file.h"

namespace netbody::ifc {

using step::Attr;
using step::Class;
using step::Id;
using step::Instance;
using step::Value;

inline constexpr double kDegree = std::numbers::pi / 180;

/// No exporter writes an angle of more than two turns.
inline bool may_be_radians(double angle) { return std::abs(angle) <= 721 * kDegree; }

/// Each is the size of one of the file's units in SI units.
struct Units {
  double length = 1;
  double angle = 1;
  std::optional<double> area;  ///< Absent if the project states none.
  std::optional<double> volume;
  std::optional<double> mass;
  double stated_angle = 1;  ///< It differs from `angle` if the file's angles have overruled it.
};

/// The size of an IfcNamedUnit or an IfcDerivedUnit in SI units. Throws step::Error.
double size_of_unit(const step::Instance& unit);

/// The project's units. Adds what was assumed to `notes`. Throws step::Error if the
/// unit of length is damaged.
Units read_units(const step::File& file, std::vector<Note>& notes);

/// The size in SI units of the project's unit of a type such as MASSDENSITYUNIT, or 1 if none is stated.
/// Throws step::Error.
double read_derived_unit(const step::File& file, std::string_view type);

/// Metres: the model context's Precision, held between 0.01 mm and 0.5 mm.
double read_tolerance(const step::File& file, const Units& units);

}  // namespace netbody::ifc
