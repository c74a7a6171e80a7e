// Options by name, as the bindings take them.
//
// `given.set(field, name)` sets the field if the caller gave that option, and returns whether they did. It
// throws on a value of the wrong type. A value of the right type that cannot be used is a
// std::invalid_argument here.
#pragma once

#include <netbody/audit.h>

#include <stdexcept>

namespace netbody::plain {

/// The value, or else a std::runtime_error with the reason.
template <class T>
T value_or_throw(Result<T> result) {
  if (!result) throw std::runtime_error(result.error());
  return *std::move(result);
}

/// Names that are separated by commas or spaces.
std::vector<std::string> class_names(std::string_view list);

/// From the bytes of a CSV file.
Densities parse_densities(std::string_view bytes);

/// From kilograms in a cubic metre, by material.
Densities densities_of(const std::map<std::string, double>& table);

/// Stored quantities follow the standard's definition, so what writes or checks them must too.
void require_standard_quantities(const Options& geometry);

template <class Given>
OpenOptions open_options(const Given& given) {
  OpenOptions options;
  given.set(options.threads, "threads");
  given.set(options.max_unpacked_bytes, "max_unpacked_bytes");
  given.set(options.max_list_depth, "max_list_depth");
  return options;
}

template <class Given>
Options geometry_options(const Given& given) {
  Options geometry;
  geometry.fixed_segments = given.set(geometry.circle_segments, "circle_segments");
  given.set(geometry.per_feature, "per_feature");
  given.set(geometry.min_void, "min_void");
  given.set(geometry.fuse_items, "fuse_items");
  given.set(geometry.keep_operands, "gross");
  given.set(geometry.face_features, "face_features");
  given.set(geometry.limits.shape_depth, "max_shape_depth");
  given.set(geometry.limits.triangles, "max_triangles");
  given.set(geometry.limits.nef_triangles, "max_nef_triangles");
  given.set(geometry.limits.work, "max_work");
  std::string engine = "auto";
  given.set(engine, "engine");
  if (engine != "auto" && engine != "nef") throw std::invalid_argument("engine must be 'auto' or 'nef'");
  geometry.engine = engine == "nef" ? Engine::Nef : Engine::Auto;
  return geometry;
}

/// Densities and a rule of measurement ask for a takeoff, as in the command.
template <class Given>
ModelOptions model_options(const Given& given) {
  ModelOptions options{.geometry = geometry_options(given), .details = true};
  given.set(options.threads, "threads");
  given.set(options.tolerance, "tolerance");
  std::string include, exclude, densities;
  given.set(include, "include");
  given.set(exclude, "exclude");
  options.selection = {class_names(include), class_names(exclude)};
  given.set(options.selection.only_voided, "only_voided");

  TakeoffOptions takeoff;
  bool wanted = false;
  given.set(wanted, "takeoff");
  given.set(takeoff.min_opening_area, "min_opening_area");
  if (given.set(densities, "densities")) {
    options.densities = parse_densities(densities);
    wanted = true;
  }
  if (std::map<std::string, double> table; given.set(table, "density_table")) {
    options.densities = densities_of(table);
    wanted = true;
  }
  if (wanted || takeoff.min_opening_area) options.takeoff = takeoff;
  return options;
}

template <class Given>
double check_threshold(const Given& given) {
  double threshold = Checker::kDefaultThreshold;
  given.set(threshold, "threshold");
  if (!(threshold >= 0)) throw std::invalid_argument("the threshold cannot be negative");
  return threshold;
}

template <class Given>
ExportersSets exporters_sets(const Given& given) {
  bool replace = false;
  given.set(replace, "replace_quantities");
  return replace ? ExportersSets::Replace : ExportersSets::Keep;
}

}  // namespace netbody::plain
