// The command: opens each model in turn and streams its records to the writers.
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <ranges>
#include <set>
#include <stdexcept>
#include <system_error>

#include "io/cli/arguments.h"
#include "io/cli/monitor.h"
#include "io/export/takeoff.h"
#include "io/export/text.h"
#include "io/ifc/run/resolve_all.h"
#include "io/platform/paths.h"
#include "io/platform/process.h"
#include "kernel/core/tolerance.h"

namespace netbody::cli {
namespace {

void say(std::string_view file, std::string_view message) {
  fmt::print(stderr, "netbody: {}: {}\n", output::printable(file), output::printable(message));
}

Result<Model> open_standard_input(const OpenOptions& options) {
  std::string bytes;
  bytes.reserve(platform::size_of_standard_input());
  std::vector<char> block(1U << 16U);
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stdin)) {
    bytes.append(block.data(), count);
  }
  if (std::ferror(stdin)) return Failure{std::generic_category().message(errno)};
  return Model::from_memory(std::move(bytes), options);
}

/// A shared library exports only its API, so there the caches are freed at once.
Result<ifc::EndedRun> resolve_all(const Model& model, const RecordSink& sink, const ModelOptions& options) {
  if constexpr (NETBODY_IO_IS_SHARED != 0) {
    const Result<std::size_t> delivered = model.resolve_all(sink, options);
    if (!delivered) return Failure{delivered.error()};
    return ifc::EndedRun{*delivered, nullptr};
  } else {
    return ifc::resolve_all(model.document(), sink, options);
  }
}

class Command {
 public:
  /// Opens the outputs first, so that a wrong path is reported before any work is done.
  explicit Command(Arguments arguments) : arguments_(std::move(arguments)) {
    for (const auto& [path, writer] : arguments_.destinations) {
      output::Output& out = path.empty() ? outputs_.emplace_back() : outputs_.emplace_back(path);
      writers_.push_back(writer(out, arguments_.settings));
    }
  }

  ExitStatus execute() {
    for (const std::string& file : arguments_.models) process(file);
    if (models_read_ > 0) finish();
    if (models_read_ > 0 && !arguments_.quiet) {
      remark_on_densities();
      remark_on_columns();
    }
    if (status_ == ExitStatus::NeedsAttention && arguments_.streams_rows && !arguments_.quiet) say_why();
    if (models_read_ > 0 && arguments_.stats) statistics_.print();
    return status_;
  }

 private:
  void process(const std::string& name) {
    const std::string file = name == kStandardInput ? "standard input" : name;
    caches_.reset();
    model_.reset();
    const Stopwatch opening;
    Result<Model> opened = name == kStandardInput ? open_standard_input(arguments_.open)
                                                  : Model::open(platform::path_of(name), arguments_.open);
    if (!opened) {
      say(file, opened.error());
      for (const auto& writer : writers_) writer->skip_model(file, opened.error());
      status_ = ExitStatus::Error;
      return;
    }
    ++models_read_;
    model_ = *std::move(opened);
    statistics_.add_model(model_->info(), opening.seconds());
    if (!arguments_.quiet) {
      for (const std::string& note : model_->info().notes) say(file, note);
      if (arguments_.shows_bodies) remark_on_map(file, model_->info().map_conversion);
    }

    std::optional<Checker> checker;
    if (arguments_.settings.check) checker.emplace(*model_, arguments_.threshold);
    for (const auto& writer : writers_) writer->begin_model(file, *model_);
    resolve(file, checker);
    const std::vector<Finding> findings = checker ? check(file, *checker) : std::vector<Finding>();
    for (const auto& writer : writers_) writer->end_model(findings);
  }

  void resolve(const std::string& file, std::optional<Checker>& checker) {
    const bool rows_on_screen = arguments_.streams_rows && platform::is_terminal(stdout);
    ProgressBar bar(file, !arguments_.quiet && platform::is_terminal(stderr) && !rows_on_screen);
    const auto sink = [&](Record&& record, const Progress& progress) {
      if (record.body.status == Status::Partial || record.body.status == Status::Failed)
        needs_attention(record.id);
      if (checker) checker->add(record);
      materials_.add(record);
      for (std::size_t i = 0; i < record.columns.size(); ++i) {
        if (record.columns[i] != PropertyValue()) filled_columns_.insert(i);
      }
      if (arguments_.stats) statistics_.add_record(file, record);
      std::optional<Stopwatch> stopwatch;
      if (arguments_.stats) stopwatch.emplace(&statistics_.writing);
      for (const auto& writer : writers_) writer->add(record);
      bar.update(progress);
      return true;
    };
    ModelOptions options = arguments_.settings.options_to_resolve();
    options.geometry.timed = arguments_.stats;
    if (options.junctions)
      options.junctions->progress = [&bar](double share) { bar.update(share, "junctions"); };
    const Result<ifc::EndedRun> run = resolve_all(*model_, sink, options);
    if (!run) throw std::runtime_error(run.error());
    caches_ = run->caches;
  }

  std::vector<Finding> check(const std::string& file, const Checker& checker) {
    const Stopwatch stopwatch(&statistics_.checking);
    std::vector<Finding> findings = checker.findings();
    for (const Finding& finding : findings) needs_attention(finding.id);
    if (!arguments_.shows_findings) {
      for (const Finding& finding : findings) {
        say(file, fmt::format("#{} {}: {}", finding.id, finding.global_id, finding.message));
      }
    }
    return findings;
  }

  /// No file is replaced before all are complete, and from then on the run is not interrupted.
  void finish() {
    const Stopwatch stopwatch(&statistics_.writing);
    for (const auto& writer : writers_) writer->finish();
    for (output::Output& out : outputs_) out.flush();
    platform::ignore_interruptions();
    auto files = outputs_ | std::views::filter([](const auto& out) { return !out.destination().empty(); });
    for (output::Output& file : files) file.complete();
    for (output::Output& file : files) file.publish();
  }

  void needs_attention(Id element) {
    status_ = std::max(status_, ExitStatus::NeedsAttention);
    attention_.emplace(models_read_, element);
  }

  /// Says so where the bodies of a model will not stand right beside those of the first.
  void remark_on_map(const std::string& file, const std::optional<MapConversion>& map) {
    const MapConversion own = map.value_or(MapConversion());
    if (models_read_ == 1) first_map_ = own;
    const auto difference = (own.matrix.matrix() - first_map_.matrix.matrix()).cwiseAbs();
    const bool differs =
        difference.leftCols<3>().maxCoeff() > kLeastSine || difference.col(3).maxCoeff() > kNominalSlack;
    if (!arguments_.settings.drawing.on_map) {
      if (differs)
        say(file,
            "its map conversion differs from the first model's, so their bodies do not line up; --on-map "
            "places each by its own");
    } else if (!map) {
      say(file, "it has no map conversion, so its bodies stay where they are");
    } else if (!own.crs.empty() && !first_map_.crs.empty() && own.crs != first_map_.crs) {
      say(file, fmt::format(
                    "it lies on the map {}, and the first model on {}; netbody does not convert between them",
                    own.crs, first_map_.crs));
    }
  }

  void remark_on_densities() const {
    const auto list = [](std::string_view title, const auto& names) {
      if (!names.empty()) say(title, fmt::to_string(fmt::join(names, "; ")));
    };
    const std::vector<std::string> materials(materials_.all.begin(), materials_.all.end());
    list("densities that match no material", arguments_.settings.options.densities.unmatched(materials));
    if (!arguments_.shows_findings) list("materials with no density", materials_.without_density);
  }

  void remark_on_columns() const {
    const std::vector<std::string>& columns = arguments_.settings.options.columns;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (!filled_columns_.contains(i)) say(columns[i], "no element has a value in this column");
    }
  }

  /// Rows go to a file or a program, where nobody sees why the exit status is 1.
  void say_why() const {
    fmt::print(stderr, "netbody: {} {} attention\n", output::count_of(attention_.size(), "element"),
               attention_.size() == 1 ? "needs" : "need");
  }

  Arguments arguments_;
  Statistics statistics_;
  output::MaterialNames materials_;
  std::set<std::size_t> filled_columns_;  ///< The added columns in which an element has a value.
  std::deque<output::Output> outputs_;
  std::vector<std::unique_ptr<output::Writer>> writers_;
  std::optional<Model> model_;
  std::shared_ptr<const void> caches_;  ///< Those of the last model are left to the system, as that model is.
  MapConversion first_map_;
  ExitStatus status_ = ExitStatus::Done;
  std::size_t models_read_ = 0;
  std::set<std::pair<std::size_t, Id>> attention_;  ///< Each element with the number of its model.
};

[[noreturn]] void leave(ExitStatus status) {
  std::fflush(stderr);  // Windows buffers it when it is no console.
  std::_Exit(static_cast<int>(status));
}

/// Reports the exception in flight and ends the process. It is also the handler for one that escapes a
/// worker thread, as when memory is too short to start another.
[[noreturn]] void fail() {
  try {
    if (!std::current_exception()) std::abort();
    throw;
  } catch (const std::bad_alloc&) {
    std::fputs("netbody: out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "netbody: %s\n", error.what());
  }
  leave(ExitStatus::Error);
}

}  // namespace
}  // namespace netbody::cli

int main(int argc, char** argv) {
  using namespace netbody::cli;
  std::set_terminate(fail);
  try {
    auto parsed = parse_arguments(netbody::platform::prepare_process(argc, argv));
    if (const ExitStatus* status = std::get_if<ExitStatus>(&parsed)) return static_cast<int>(*status);
    Command run(std::get<Arguments>(std::move(parsed)));
    // All is written. The system frees a model faster than its destructors do.
    leave(run.execute());
  } catch (...) {
    fail();
  }
}
