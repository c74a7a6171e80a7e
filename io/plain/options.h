// The one table of options. The command makes its flags from it, the bindings set options by their names in
// it, and the npm package asks it what to accept.
#pragma once

#include <netbody/audit.h>

#include <cmath>
#include <map>
#include <span>
#include <stdexcept>
#include <variant>

#include "io/plain/value.h"

namespace netbody::plain {

/// For the outputs that show bodies.
struct Drawing {
  bool on_map = false;
  bool global_id_names = false;
  double section_height =
      1.2;  ///< Metres above each storey. Plans are usually cut there, through the windows.
};

/// All that options can say. Each call takes the part that it needs.
struct Choices {
  OpenOptions open;
  ModelOptions model;
  double threshold = Checker::kDefaultThreshold;
  ExportersSets exporters_sets = ExportersSets::Keep;
  std::vector<std::string> group_by;  ///< Columns, in their usual spelling.
  Drawing drawing;
};

using ClassNames = std::vector<std::string>;
/// Each is given by itself, since a name may hold commas and spaces.
struct ColumnNames {
  std::vector<std::string> names;
};
using DensityTable = std::map<std::string, double>;  ///< Kilograms in a cubic metre, by material.

/// Stores a value with what it implies. Throws std::invalid_argument if it has no meaning.
template <class Given>
using Setter = void (*)(Choices&, const Given&);

struct Option {
  /// What it bears on, which tells the calls that take it.
  enum class Scope { File, Selection, Geometry, Takeoff, Audit, Threads, Totals, Junctions, Output };
  enum class Kind {
    Flag,
    Whole,
    Amount,    ///< A number from 0.
    Positive,  ///< A number above 0.
    Choice,    ///< One of the words of `unit`, between which stands `|`.
    Classes,
    Densities,  ///< The bytes of a CSV file, or a DensityTable.
    Columns,
    Number,
  };
  /// How the command offers it.
  struct Flag {
    std::string_view group;
    std::string_view spelling;  ///< Empty if the command does not.
    std::string help;
  };

  std::string_view name;  ///< As Python spells it. JavaScript has it in camel case.
  Scope scope;
  Kind kind;
  std::variant<Setter<bool>, Setter<int>, Setter<unsigned>, Setter<std::uint64_t>, Setter<double>,
               Setter<std::string>, Setter<ClassNames>, Setter<DensityTable>, Setter<ColumnNames>>
      set;
  Flag flag;
  std::string_view unit;
  /// The numbers that the command takes. JavaScript keeps to `least` for whole ones. Python and C leave it to
  /// the library to judge a number.
  double least = 0;
  double most = HUGE_VAL;
};

/// In the order of the command's help.
std::span<const Option> option_table();

/// The name, scope, kind, unit and least value of each option, for the bindings' own code.
List describe_options();

/// `name` must be in the table.
const Option& option_named(std::string_view name);

/// `Given` must be the type that the option's setter takes.
template <class Given>
void set_option(Choices& choices, std::string_view name, const Given& value) {
  std::get<Setter<Given>>(option_named(name).set)(choices, value);
}

/// Names that are separated by commas or spaces.
ClassNames class_names(std::string_view list);

/// What a binding's caller has chosen. `given.set(field, name)` sets the field if the caller gave that
/// option, and returns whether they did. It throws on a value of the wrong type. Classes are given as one
/// string, and columns as a list.
template <class Source>
Choices choices_of(const Source& given) {
  Choices choices{.model = {.details = true}};
  for (const Option& option : option_table()) {
    const auto read = [&]<class Given>(Setter<Given> set) {
      if constexpr (std::is_same_v<Given, ClassNames>) {
        if (std::string list; given.set(list, option.name)) set(choices, class_names(list));
      } else if constexpr (std::is_same_v<Given, ColumnNames>) {
        if (ColumnNames columns; given.set(columns.names, option.name)) set(choices, columns);
      } else {
        if (Given value{}; given.set(value, option.name)) set(choices, value);
      }
    };
    std::visit(read, option.set);
  }
  return choices;
}

/// The options, for a caller that draws the parts.
inline ModelOptions for_drawing(ModelOptions options) {
  options.geometry.for_drawing = true;
  return options;
}

/// Whether the quantities keep to the standard's definition. What writes or checks stored ones needs that.
bool gives_standard_quantities(const Options& geometry);

/// Throws std::invalid_argument unless they do.
void require_standard_quantities(const Options& geometry);

/// The value, or else a std::runtime_error with the reason.
template <class T>
T value_or_throw(Result<T> result) {
  if (!result) throw std::runtime_error(result.error());
  return *std::move(result);
}

}  // namespace netbody::plain
