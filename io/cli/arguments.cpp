#include "io/cli/arguments.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <fstream>
#include <iostream>

#include "io/export/text.h"
#include "io/platform/paths.h"

namespace netbody::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* kExamples = R"(Examples:
  netbody house.ifc                            totals, voided elements, what needs attention
  netbody house.ifc -o takeoff.csv             every element, for a spreadsheet
  netbody house.ifc -o takeoff.xlsx            side areas, openings, layers and weights
  netbody house.ifc -o report.html -o net.glb  a report to look at, and the net bodies
  netbody house.ifc --check                    breaches of the rules, and wrong stored quantities
  netbody house.ifc -o measured.ifc            the model with its quantities in it
  netbody *.ifc --include IfcWall --format csv
  gunzip -c house.ifc.gz | netbody - --format json

Exit status: 0 done; 1 done, but an element is partial or failed, or --check found something;
2 wrong usage, or a file that cannot be read or written.)";

constexpr unsigned kMostThreads = 1024;
constexpr int kMostSegments = 4096;

using output::Format;

constexpr auto kStreamFormats = std::to_array<Format>({
    {"table", output::table_writer, false},
    {"csv", output::csv_writer, false},
    {"json", output::json_writer, true},
});

/// The options as they were typed, where they need more than storing.
struct Words {
  std::string format;
  std::string engine;
  std::vector<std::string> files;
  double tolerance = 0;
  bool takeoff = false;
  bool replace = false;
  double min_opening_area = -1;  ///< Negative if not given.
  std::optional<std::string> densities;
};

/// Adds an option for a decimal number from `lowest` to `highest`. CLI11's own conversion would let NaN,
/// octal and negative counts through.
template <class Number>
CLI::Option* add_number(CLI::App& app, const std::string& name, const std::string& unit, Number& target,
                        std::type_identity_t<Number> lowest, std::type_identity_t<Number> highest,
                        const std::string& help) {
  const auto store = [name, &target, lowest, highest](const std::string& word) {
    const char* end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, target);
    if (error == std::errc() && stop == end && target >= lowest && target <= highest) return;
    const char* kind = std::is_integral_v<Number> ? "a whole number" : "a number, with a decimal point,";
    throw CLI::ValidationError(name,
                               fmt::format("'{}' is not {} from {} to {}", word, kind, lowest, highest));
  };
  return app.add_option_function<std::string>(name, store, help)->option_text(unit);
}

/// Adds an option that may be repeated. Each use takes one word, so that a model may follow it.
CLI::Option* add_list(CLI::App& app, const std::string& name, const std::string& unit,
                      std::vector<std::string>& target, const std::string& help) {
  return app.add_option(name, target, help)->option_text(unit)->allow_extra_args(false);
}

void add_output_options(CLI::App& app, Arguments& arguments, Words& words) {
  app.option_defaults()->group("Output");
  app.add_option("--format", words.format, "What goes to standard output (default: table)")
      ->option_text("table|csv|json");
  add_list(app, "-o,--output", "FILE", words.files,
           "Write .csv, .xlsx, .json, .glb, .obj, .html or .ifc; may be repeated");
  add_number(app, "--rows", "N", arguments.settings.table_rows, 0, SIZE_MAX,
             fmt::format("Rows in each list of the table, or 0 for all (default: {})",
                         arguments.settings.table_rows));
  app.add_flag("--stats", arguments.stats, "Print time per stage, engines and the slowest elements");
  app.add_flag("-q,--quiet", arguments.quiet, "No progress or remarks; with -o, no table either");
}

void add_selection_options(CLI::App& app, Selection& selection) {
  app.option_defaults()->group("Elements");
  add_list(app, "--include", "CLASS", selection.include, "Only this class and its subtypes; may be repeated")
      ->delimiter(',');
  add_list(app, "--exclude", "CLASS", selection.exclude, "Not this class or its subtypes; may be repeated")
      ->delimiter(',');
  app.add_flag("--only-voided", selection.only_voided, "Only elements to which a feature applies");
}

void add_takeoff_options(CLI::App& app, Arguments& arguments, Words& words) {
  Options& geometry = arguments.settings.options.geometry;
  app.option_defaults()->group("Takeoff");
  CLI::Option* takeoff =
      app.add_flag("--takeoff", words.takeoff, "Add base quantities, materials and weights");
  app.add_option("--densities", words.densities, "A takeoff with these materials and their kg/m3")
      ->option_text("FILE.csv");
  add_number(app, "--min-opening-area", "M2", words.min_opening_area, 0, 1e9,
             "A takeoff with areas that deduct only larger openings");
  app.add_flag("--replace-quantities", words.replace,
               "In -o FILE.ifc, replace the exporter's base quantities")
      ->needs(takeoff);
  app.add_flag("--per-feature", geometry.per_feature, "Add the volume that each void alone takes");
  add_number(app, "--min-void", "M3", geometry.min_void, 0, 1e9, "Do not deduct voids below this volume");
  app.add_flag("--fuse-items", geometry.fuse_items, "Measure the union of an element's items, not their sum");
  CLI::Option* check = app.add_flag("--check", arguments.settings.check,
                                    "Report breaches of the rules on voids, and wrong stored quantities");
  add_number(app, "--check-threshold", "FRACTION", arguments.threshold, 0, 1e9,
             fmt::format("How far a stored quantity may be off (default: {})", arguments.threshold))
      ->needs(check);
}

void add_geometry_options(CLI::App& app, ModelOptions& options, Words& words) {
  app.option_defaults()->group("Geometry");
  app.add_option("--engine", words.engine, "nef sends every boolean through Nef polyhedra (default: auto)")
      ->option_text("auto|nef");
  add_number(app, "--tolerance", "METRES", words.tolerance, 1e-9, 1,
             "Faces this close are one face (default: the model's precision)");
  add_number(
      app, "--circle-segments", "N", options.geometry.circle_segments, 8, kMostSegments,
      fmt::format("Facets on a full circle (default: {}, more as needed)", options.geometry.circle_segments))
      ->each([&options](const std::string&) { options.geometry.fixed_segments = true; });
  add_number(app, "--threads", "N", options.threads, 0, kMostThreads,
             "The output is the same (default: all cores)");
}

void add_limit_options(CLI::App& app, Limits& limits, OpenOptions& open) {
  app.option_defaults()->group("Limits");
  const auto add_limit = [&](const std::string& name, auto& limit, std::string_view help) {
    add_number(app, name, "N", limit, 1, SIZE_MAX, fmt::format("{} (default: {})", help, limit));
  };
  add_limit("--max-triangles", limits.triangles, "Triangles of one element");
  add_limit("--max-nef-triangles", limits.nef_triangles, "Triangles that one item hands to Nef");
  add_limit("--max-work", limits.work, "Steps of work on one element");
  add_limit("--max-shape-depth", limits.shape_depth, "Shapes within each other");
  add_limit("--max-list-depth", open.max_list_depth, "Lists within each other in one instance");
  add_limit("--max-unpacked-bytes", open.max_unpacked_bytes, "Size of the model in an archive");
}

const Format& find_format(std::span<const Format> formats, std::string_view name,
                          const std::string& context) {
  std::vector<std::string> names;
  for (const Format& format : formats) {
    if (format.name == name) return format;
    names.emplace_back(format.name);
  }
  throw CLI::ValidationError(context + " one of " + output::join(names, ", "));
}

bool same_file(std::string_view first, std::string_view second) {
  const fs::path a = platform::path_of(first), b = platform::path_of(second);
  std::error_code error;
  if (fs::equivalent(a, b, error)) return true;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(a), error);
  return !error && resolved == fs::weakly_canonical(fs::absolute(b), error);
}

void add_destination(Arguments& arguments, const std::string& path, const Format& format) {
  arguments.destinations.push_back({path, format.writer});
  format.prepare(arguments.settings.options);
}

/// Stored quantities follow the standard's definition, so what writes or checks them must too.
void require_standard_quantities(const Options& geometry, const std::string& option) {
  if (geometry.min_void > 0 || geometry.fuse_items) {
    throw CLI::ValidationError(option +
                               " cannot be used with --min-void or --fuse-items, which depart from " +
                               "the standard's definition of the quantities");
  }
}

void add_file(Arguments& arguments, const std::string& file) {
  const std::string option = "-o " + file;
  const Format& format = find_format(
      output::kFileFormats, CLI::detail::to_lower(platform::text_of(platform::path_of(file).extension())),
      option + ": the name must end in");
  for (const std::string& model : arguments.models) {
    if (!model.empty() && same_file(file, model == kStandardInput ? "/dev/stdin" : model)) {
      throw CLI::ValidationError(option + " would overwrite an input");
    }
  }
  for (const Destination& earlier : arguments.destinations) {
    if (same_file(file, earlier.path)) throw CLI::ValidationError(option + " is given twice");
  }
  if (format.writer == output::ifc_writer) {
    require_standard_quantities(arguments.settings.options.geometry, option);
    if (arguments.settings.several_models) throw CLI::ValidationError(option + " takes one model only");
  }
  add_destination(arguments, file, format);
}

Densities read_densities(const std::string& file) {
  // A larger file is not such a list, and a device may have no end.
  constexpr std::size_t kLargestList = 16U << 20U;
  const std::string option = "--densities " + file + ": ";
  std::ifstream stream(platform::path_of(file), std::ios::binary);
  std::string bytes, block(1U << 16U, '\0');
  while (stream && bytes.size() <= kLargestList)
    bytes.append(block.data(), stream.read(block.data(), std::ssize(block)).gcount());
  if (bytes.size() > kLargestList)
    throw CLI::ValidationError(option + "it is too large for a list of densities");
  if (!stream.eof() || stream.bad())
    throw CLI::ValidationError(option + std::generic_category().message(errno));
  Result<Densities> densities = Densities::parse(bytes);
  if (!densities) throw CLI::ValidationError(option + densities.error());
  return *std::move(densities);
}

void interpret_takeoff(const Words& words, output::Settings& settings) {
  ModelOptions& options = settings.options;
  if (words.takeoff || words.densities || words.min_opening_area >= 0) options.takeoff.emplace();
  if (words.min_opening_area >= 0) options.takeoff->min_opening_area = words.min_opening_area;
  if (words.replace) settings.exporters_sets = ExportersSets::Replace;
  if (!words.densities) return;
  for (const std::string& file : words.files) {
    if (same_file(file, *words.densities))
      throw CLI::ValidationError("-o " + file + " would overwrite an input");
  }
  options.densities = read_densities(*words.densities);
}

void interpret(const Words& words, Arguments& arguments) {
  ModelOptions& options = arguments.settings.options;
  if (std::ranges::count(arguments.models, kStandardInput) > 1) {
    throw CLI::ValidationError("standard input can be read only once");
  }
  arguments.settings.several_models = arguments.models.size() > 1;
  arguments.open.threads = options.threads;
  if (words.tolerance > 0) options.tolerance = words.tolerance;
  if (words.engine != "auto" && words.engine != "nef")
    throw CLI::ValidationError("--engine must be auto or nef");
  options.geometry.engine = words.engine == "nef" ? Engine::Nef : Engine::Auto;
  if (arguments.settings.check) require_standard_quantities(options.geometry, "--check");
  interpret_takeoff(words, arguments.settings);

  for (const std::string& file : words.files) add_file(arguments, file);
  const bool silent =
      arguments.quiet && !words.files.empty() && words.format.empty() && !arguments.settings.check;
  if (!silent) {
    const std::string name = words.format.empty() ? "table" : words.format;
    add_destination(arguments, {}, find_format(kStreamFormats, name, "--format must be"));
  }
  arguments.streams_rows = words.format == "csv" || words.format == "json";
  arguments.shows_findings = words.format != "csv";
}

}  // namespace

std::variant<Arguments, ExitStatus> parse_arguments(const std::vector<std::string>& command_line) {
  Arguments arguments;
  Words words{.engine = "auto"};
  ModelOptions& options = arguments.settings.options;

  CLI::App app("Cuts the voids out of IFC elements, and gives their net bodies and quantities.", "netbody");
  app.footer(kExamples);
  app.set_version_flag("--version", fmt::format("netbody {}", version()));
  app.add_option("MODEL", arguments.models, "IFC files, plain or zipped; - is standard input")
      ->option_text("...")
      ->required();
  add_output_options(app, arguments, words);
  add_selection_options(app, options.selection);
  add_takeoff_options(app, arguments, words);
  add_geometry_options(app, options, words);
  add_limit_options(app, options.geometry.limits, arguments.open);

  try {
    // CLI11 takes them from the back, and without the program's name.
    app.parse(std::vector(command_line.rbegin(), command_line.rend() - (command_line.empty() ? 0 : 1)));
    interpret(words, arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::cout.flush() ? ExitStatus::Done : ExitStatus::Error;
  } catch (const CLI::ParseError& error) {
    fmt::print(stderr, "netbody: {} (see netbody --help)\n", output::printable(error.what()));
    return ExitStatus::Error;
  }
  return arguments;
}

}  // namespace netbody::cli
