// The command line, turned into what is to be done.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "io/export/writer.h"

namespace netbody::cli {

enum class ExitStatus { Done = 0, NeedsAttention = 1, Error = 2 };

/// The name of a model that is read from standard input.
constexpr std::string_view kStandardInput = "-";

struct Destination {
  std::string path;  ///< Empty for standard output.
  output::WriterFactory writer;
};

struct Arguments {
  std::vector<std::string> models;
  std::vector<Destination> destinations;
  OpenOptions open;
  output::Settings settings;
  double threshold = Checker::kDefaultThreshold;
  bool streams_rows = false;   ///< Whether standard output gets each element as it comes.
  bool shows_findings = true;  ///< Whether standard output has a place for findings and lists.
  bool shows_bodies = false;   ///< Whether any output does.
  bool stats = false;
  bool quiet = false;
};

/// Gives the exit status instead where nothing is left to do: after the help, the version or a usage error.
std::variant<Arguments, ExitStatus> parse_arguments(const std::vector<std::string>& command_line);

}  // namespace netbody::cli
