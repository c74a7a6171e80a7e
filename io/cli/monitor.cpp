#include "io/cli/monitor.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "io/export/text.h"
#include "io/platform/paths.h"

namespace netbody::cli {
namespace {

constexpr std::size_t kBarWidth = 24;
constexpr std::size_t kLabelWidth = 28;
constexpr double kRedrawSeconds = 0.1;
constexpr const char* kClearLine = "\r\x1B[K";
constexpr std::size_t kSlowest = 5;

std::string short_name(const std::string& file) {
  return output::shorten(output::printable(platform::text_of(platform::path_of(file).filename())),
                         kLabelWidth);
}

}  // namespace

ProgressBar::ProgressBar(const std::string& file, bool enabled)
    : label_(short_name(file)), enabled_(enabled) {}

ProgressBar::~ProgressBar() {
  if (drawn_) std::fputs(kClearLine, stderr);
}

void ProgressBar::update(const Progress& progress) {
  if (progress.total == 0 || !is_due()) return;
  update(static_cast<double>(progress.done) / static_cast<double>(progress.total),
         fmt::format("{}/{}", progress.done, progress.total));
}

void ProgressBar::update(double share, std::string_view stage) {
  if (!is_due()) return;
  const std::string filled(static_cast<std::size_t>(kBarWidth * share), '#');
  fmt::print(stderr, "{}{} [{:.<{}}] {:3}% {}", kClearLine, label_, filled, kBarWidth,
             static_cast<int>(100 * share), stage);
  drawn_ = true;
  due_ = clock_.seconds() + kRedrawSeconds;
}

void Statistics::add_model(const ModelInfo& info, double opening_seconds) {
  bytes_ += info.bytes;
  instances_ += info.instances;
  opening_ += opening_seconds;
}

void Statistics::add_record(const std::string& file, const Record& record) {
  const NetBody& body = record.body;
  ++engines_.at(static_cast<std::size_t>(body.engine));
  amendments_ += body.amendments;
  for (const Part& part : body.net) triangles_ += part.mesh->triangles.size();
  reading_ += record.reading_seconds;
  double seconds = record.reading_seconds;
  for (const auto stage : {&StageTimes::meshing, &StageTimes::snapping, &StageTimes::clipping,
                           &StageTimes::nef, &StageTimes::measuring}) {
    stages_.*stage += body.times.*stage;
    seconds += body.times.*stage;
  }

  if (slowest_.size() == kSlowest && seconds <= slowest_.back().seconds) return;
  slowest_.insert(
      std::ranges::upper_bound(slowest_, seconds, std::greater(), &Slow::seconds),
      {seconds, fmt::format("{} #{} {}, {}, engine {}", short_name(file), record.id, record.ifc_class,
                            output::count_of(body.features.size(), "feature"), name_of(body.engine))});
  if (slowest_.size() > kSlowest) slowest_.pop_back();
}

void Statistics::print() const {
  const auto row = [](std::string_view stage, double seconds, std::string_view remark = "") {
    fmt::print(stderr, "  {:<10}{:10.2f} ms{}\n", stage, 1000 * seconds, remark);
  };
  const double megabytes = static_cast<double>(bytes_) / 1e6;
  fmt::print(stderr, "Time per stage (reading to measuring are summed over the threads)\n");
  row("indexing", opening_,
      fmt::format("  {:.1f} MB, {} instances, {:.0f} MB/s", megabytes, instances_,
                  opening_ > 0 ? megabytes / opening_ : 0));
  row("reading", reading_);
  row("meshing", stages_.meshing);
  row("snapping", stages_.snapping);
  row("clipping", stages_.clipping);
  row("nef", stages_.nef);
  row("measuring", stages_.measuring);
  row("checking", checking);
  row("writing", writing);
  row("elapsed", clock_.seconds());
  fmt::print(stderr, "Elements per engine\n");
  for (std::size_t i = 0; i < engines_.size(); ++i) {
    fmt::print(stderr, "  {:<10}{:10}\n", name_of(static_cast<EnginePath>(i)), engines_[i]);
  }
  fmt::print(stderr, "Amendments\n");
  for (const auto& [kind, count] : {std::pair("shared facets", amendments_.shared_facets),
                                    {"finer facets", amendments_.finer_facets},
                                    {"moved faces", amendments_.moved_faces},
                                    {"cut by cells", amendments_.cell_fallbacks},
                                    {"cut unsnapped", amendments_.unsnapped_cuts},
                                    {"handed to Nef", amendments_.nef_fallbacks}})
    fmt::print(stderr, "  {:<14}{:6}\n", kind, count);
  fmt::print(stderr, "{:<12}{:10}\nSlowest elements\n", "Triangles", triangles_);
  for (const Slow& slow : slowest_)
    fmt::print(stderr, "  {:8.2f} ms  {}\n", 1000 * slow.seconds, slow.description);
}

}  // namespace netbody::cli
