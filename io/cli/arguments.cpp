#include "io/cli/arguments.h"

#include <algorithm>
#include <iostream>

#include "io/cli/flags.h"
#include "io/export/text.h"
#include "io/platform/file_names.h"
#include "io/platform/paths.h"

namespace netbody::cli {
namespace {

constexpr const char* kExamples = R"(Examples:
  netbody house.ifc                            totals, voided elements, what needs attention
  netbody house.ifc -o takeoff.csv             every element, for a spreadsheet
  netbody house.ifc -o takeoff.xlsx            side areas, openings, layers and weights
  netbody house.ifc --group-by '*.IsExternal'  totals by a property
  netbody house.ifc --junctions                volumes that count nothing twice, and formwork
  netbody house.ifc -o report.html -o net.glb  a report to look at, and the net bodies
  netbody house.ifc --section 1.2 -o plan.svg  a plan of each storey
  netbody house.ifc --check                    breaches of the rules, and wrong stored quantities
  netbody house.ifc -o measured.ifc            the model with its quantities in it
  netbody *.ifc --include IfcWall --format csv
  gunzip -c house.ifc.gz | netbody - --format json

Exit status: 0 done; 1 done, but an element is partial or failed, or --check found something;
2 wrong usage, or a file that cannot be read or written.)";

/// Another flag needs this one, so it is always added.
constexpr const char* kTakeoff = "--takeoff";

using output::Format;

constexpr auto kStreamFormats = std::to_array<Format>({
    {"table", output::table_writer, false},
    {"csv", output::csv_writer, false},
    {"json", output::json_writer, true},
});

/// The command line as it was typed, where it needs more than storing.
struct Words {
  std::string format;
  std::vector<std::string> files;
  std::optional<std::string> densities;
  plain::Choices choices;
};

void add_output_flags(CLI::App& app, Arguments& arguments, Words& words) {
  app.option_defaults()->group("Output");
  app.add_option("--format", words.format, "What goes to standard output (default: table)")
      ->option_text("table|csv|json");
  // Each use takes one word, so that a model may follow it.
  app.add_option("-o,--output", words.files,
                 "Write .csv, .xlsx, .json, .glb, .obj, .html, .svg or .ifc; may be repeated")
      ->option_text("FILE")
      ->allow_extra_args(false);
  std::size_t& rows = arguments.settings.table_rows;
  app.add_option_function<std::string>(
         "--rows",
         [&rows](const std::string& word) { rows = number_of<std::size_t>("--rows", word, 0, SIZE_MAX); },
         fmt::format("Rows in each list of the table, or 0 for all (default: {})", rows))
      ->option_text("N");
  app.add_flag("--stats", arguments.stats, "Print time per stage, engines and the slowest elements");
  app.add_flag("-q,--quiet", arguments.quiet, "No progress or remarks; with -o, no table either");
}

/// As --help and -qh do. A word that only looks so costs some time and changes nothing.
bool may_ask_for_help(std::string_view word) {
  return word.starts_with("--") ? word.starts_with("--help")
                                : word.starts_with('-') && word.find('h') != std::string_view::npos;
}

// CLI11 compares each new flag with all earlier ones, which takes a fiftieth of a small model's time. Only
// the help needs the flags that the command line does not name.
void add_all_flags(CLI::App& app, const std::vector<std::string>& command_line, Arguments& arguments,
                   Words& words) {
  const bool all = std::ranges::any_of(command_line, may_ask_for_help);
  const auto is_wanted = [&](std::string_view flag) {
    return all || flag == kTakeoff ||
           std::ranges::any_of(command_line, [&](std::string_view word) { return word.starts_with(flag); });
  };
  add_output_flags(app, arguments, words);
  for (const std::string_view group : {"Elements", "Takeoff", "Junctions"})
    add_flags(app, group, is_wanted, words.choices);
  app.add_flag("--check", arguments.settings.check,
               "Report breaches of the rules on voids, and wrong stored quantities")
      ->group("Checks");
  for (const std::string_view group : {"Checks", "Drawings", "Geometry", "Limits"})
    add_flags(app, group, is_wanted, words.choices);

  if (CLI::Option* const flag = app.get_option_no_throw("--replace-quantities")) flag->needs(kTakeoff);
  if (CLI::Option* const flag = app.get_option_no_throw("--check-threshold")) flag->needs("--check");
  if (CLI::Option* const flag = app.get_option_no_throw("--densities"))
    flag->each([&words](const std::string& file) { words.densities = file; });
}

Format find_format(std::span<const Format> formats, std::string_view name, const std::string& context) {
  std::vector<std::string> names;
  for (const Format& format : formats) {
    if (format.name == name) return format;
    names.emplace_back(format.name);
  }
  throw CLI::ValidationError(context + " one of " + output::join(names, ", "));
}

bool same_file(std::string_view first, std::string_view second) {
  return platform::same_file(platform::path_of(first), platform::path_of(second));
}

void add_destination(Arguments& arguments, const std::string& path, const Format& format) {
  arguments.destinations.push_back({path, format.writer});
  format.prepare(arguments.settings);
  arguments.shows_bodies |= format.shows_bodies();
}

void require_standard_quantities(const Options& geometry, const std::string& option) {
  if (!plain::gives_standard_quantities(geometry)) {
    throw CLI::ValidationError(option +
                               " cannot be used with --min-void or --fuse-items, which depart from " +
                               "the standard's definition of the quantities");
  }
}

void add_file(Arguments& arguments, const std::string& file) {
  const std::string option = "-o " + file;
  const Format format = find_format(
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

void interpret(Words words, Arguments& arguments) {
  if (std::ranges::count(arguments.models, kStandardInput) > 1) {
    throw CLI::ValidationError("standard input can be read only once");
  }
  arguments.open = words.choices.open;
  arguments.threshold = words.choices.threshold;
  arguments.settings.options = std::move(words.choices.model);
  arguments.settings.exporters_sets = words.choices.exporters_sets;
  arguments.settings.group_by = std::move(words.choices.group_by);
  arguments.settings.drawing = words.choices.drawing;
  arguments.settings.several_models = arguments.models.size() > 1;
  if (arguments.settings.check) require_standard_quantities(arguments.settings.options.geometry, "--check");

  for (const std::string& file : words.files) {
    if (words.densities && same_file(file, *words.densities))
      throw CLI::ValidationError("-o " + file + " would overwrite an input");
    add_file(arguments, file);
  }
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
  Words words;

  CLI::App app("Cuts the voids out of IFC elements, and gives their net bodies and quantities.", "netbody");
  app.allow_windows_style_options(false);  // On Windows too, a word that starts with a slash is a path.
  app.footer(kExamples);
  app.set_version_flag("--version", fmt::format("netbody {}", version()));
  app.add_option("MODEL", arguments.models, "IFC files, plain or zipped; - is standard input")
      ->option_text("...")
      ->required();
  add_all_flags(app, command_line, arguments, words);

  try {
    // CLI11 takes them from the back, and without the program's name.
    app.parse(std::vector(command_line.rbegin(), command_line.rend() - (command_line.empty() ? 0 : 1)));
    interpret(std::move(words), arguments);
    const CLI::Option* const section = app.get_option_no_throw("--section");
    if (section != nullptr && section->count() > 0 && !arguments.settings.options.layers)
      throw CLI::ValidationError("--section needs -o FILE.svg");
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
