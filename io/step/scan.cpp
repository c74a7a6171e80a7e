#include "io/step/scan.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>
#include <utility>

#include "io/platform/threads.h"
#include "io/step/syntax.h"
#include "io/step/usual_instance.h"

namespace netbody::step {
namespace {

/// The partial instance with the most supertypes. Sound syntax is checked when the instance is read.
Class most_specific_class(const char* at, const schema::Schema& schema) {
  Class best = Class::Unknown;
  std::size_t best_level = 0;
  std::size_t depth = 0;
  for (at = skip_space(at + 1); *at != ')'; at = skip_space(at)) {
    const Class type = schema::class_named({at, skip_keyword(at)});
    std::size_t level = 0;
    for (Class above = type; above != Class::Unknown; above = schema.supertype(above)) ++level;
    if (level > best_level) {
      best = type;
      best_level = level;
    }
    at = skip_value(at, depth);
    if (at == nullptr) break;
  }
  return best;
}

[[noreturn]] void fail_unended(const Source& source, Id id, const char* start, const char* stop) {
  if (*stop == '=') {
    throw Error(fmt::format("line {}: #{} does not end with a semicolon", source.line_of(start), id));
  }
  if (*stop == '\'') {
    const char* const end = skip_string(stop);
    if (end != nullptr && *skip_space(end) != 0) {
      throw Error(
          fmt::format("line {}: #{} has a string that is not closed, or an apostrophe that is not doubled",
                      source.line_of(stop), id));
    }
  }
  fail_syntax(source, find_any<>(stop), fmt::format("the end of #{}", id));
}

/// Notes the instance that starts at `start`, and gives its semicolon.
const char* scan_instance(const Source& source, const schema::Schema& schema, const char* start,
                          Found& found) {
  Id id = 0;
  const char* at = read_digits(start + 1, id);
  if (at == nullptr) fail_syntax(source, start, "an instance number below 2^64");
  at = skip_space(at);
  if (*at != '=') fail_syntax(source, at, fmt::format("\"=\" after #{}", id));

  const char* const name = skip_space(at + 1);
  const char* const name_end = skip_keyword(name);
  const char* const open = skip_space(name_end);
  if (*open != '(') fail_syntax(source, name, fmt::format("the class and attributes of #{}", id));
  const char* const end = find_instance_end(open);
  if (*end != ';') fail_unended(source, id, start, end);

  const bool complex = name == open;
  const Class type = complex ? most_specific_class(open, schema) : schema::class_named({name, name_end});
  found = {id, Entry(start - source.begin(), open - start, type, complex)};
  return end;
}

/// Scans runs of instances, one after the other. Serves one thread at a time.
class RunScanner {
 public:
  RunScanner(const Source& source, const schema::Schema& schema, bool shortcuts)
      : usual_(source.text()), source_(source), schema_(schema), shortcuts_(shortcuts) {}

  /// Scans the instances that start from `at` and before `limit`, and gives the first token that is not one.
  const char* scan(const char* at, const char* limit) {
    found_.clear();
    while (at < limit && *at == '#') {
      const char* const next = shortcuts_ ? usual_.scan(at, limit, found_) : at;
      at = next != at ? next : skip_space(scan_instance(source_, schema_, at, found_.emplace_back()) + 1);
    }
    return at;
  }

  /// Those of the last run.
  std::span<const Found> found() const { return found_; }

 private:
  UsualInstanceScanner usual_;
  const Source& source_;
  schema::Schema schema_;
  bool shortcuts_;
  std::vector<Found> found_;
};

/// What looks like the start of an instance from `at` on, though it may lie in a string or a comment.
const char* guess_instance(const char* at, const char* limit) {
  for (at = std::find(at, limit, ';'); at != limit; at = std::find(at, limit, ';')) {
    for (++at; at != limit && *at > 0 && *at <= ' ';) ++at;
    if (at != limit && *at == '#') break;
  }
  return at;
}

bool is_within_section(const char* token) { return *token == '#' || *token == ';'; }

/// Adds the instances to the index in their order. Threads scan chunks of the text ahead, from guessed
/// starts. A guess counts only if the scan from the beginning arrives exactly there; otherwise its result, or
/// its error, is dropped.
class Scanner {
 public:
  Scanner(const Source& source, const Header& header, const ReadOptions& options, Index& index)
      : own_(source, header.schema, options.shortcuts),
        source_(source),
        schema_(header.schema),
        options_(options),
        index_(index),
        at_(header.end),
        read_up_to_(header.end) {}

  /// Adds the instances from `at` on, and gives the token after them.
  const char* scan_section(const char* at) {
    at_ = skip_space(at);
    // A file has one section, or one that matters. Each further one would waste the chunks beyond its end.
    if (std::exchange(is_first_section_, false)) scan_on_threads();
    scan_up_to(source_.end());
    return at_;
  }

 private:
  struct Chunk {
    RunScanner scanner;
    const char* start = nullptr;  ///< Null if it has no run.
    const char* end = nullptr;
  };

  void scan_up_to(const char* limit) {
    // A run is so short that its list is still in the processor's cache when it goes into the index.
    constexpr std::ptrdiff_t kRunBytes = 1U << 16U, kBytesAtOnce = 1U << 21U;
    const auto ahead = [&](std::ptrdiff_t bytes) { return at_ + std::min(limit - at_, bytes); };
    while (at_ < limit && is_within_section(at_)) {
      if (at_ >= read_up_to_) source_.will_read(at_, read_up_to_ = ahead(kBytesAtOnce));
      if (*at_ == ';') {
        at_ = skip_space(at_ + 1);
        continue;
      }
      at_ = own_.scan(at_, ahead(kRunBytes));
      index_.add(own_.found());
    }
  }

  /// May leave any part of the section.
  void scan_on_threads() {
    // A guess that goes wrong may pass over all the rest of the text, so there must not be many.
    constexpr int kMostWrongGuesses = 16;
    constexpr std::size_t kChunksPerThread = 4;
    const char* const first = at_;
    const std::size_t bytes = source_.end() - first,
                      least = std::max<std::size_t>(options_.min_chunk_bytes, 1);
    const std::size_t threads = std::min<std::size_t>(
        options_.threads != 0 ? options_.threads : platform::usable_threads(0), bytes / least);
    if (threads < 2) return;
    const std::size_t chunk_bytes = (least + kChunksPerThread - 1) / kChunksPerThread;
    std::vector<std::unique_ptr<Chunk>> chunks(2 * threads);
    std::atomic<bool> stopped = false;
    std::exception_ptr failure;
    int wrong_guesses = 0;

    const auto start_of = [&](std::size_t job) { return first + std::min(job * chunk_bytes, bytes); };
    const auto work = [&](std::size_t job) {
      const char *const from = start_of(job), *const limit = start_of(job + 1);
      std::unique_ptr<Chunk>& chunk = chunks[job % chunks.size()];
      try {
        if (!chunk) chunk = std::make_unique<Chunk>(Chunk{{source_, schema_, options_.shortcuts}});
        source_.will_read(from, limit);
        chunk->start = job == 0 ? from : guess_instance(from, limit);
        chunk->end = chunk->scanner.scan(chunk->start, limit);
      } catch (const std::exception&) {
        if (chunk) chunk->start = nullptr;
      }
    };
    const auto hand_over = [&](std::size_t job) {
      const Chunk* const chunk = chunks[job % chunks.size()].get();
      const bool has_run = chunk != nullptr && chunk->start != nullptr;
      if (stopped || (has_run && chunk->end == chunk->start)) return;
      try {
        read_up_to_ = start_of(job + 1);
        if (has_run) scan_up_to(chunk->start);
        if (has_run && at_ == chunk->start) {
          index_.add(chunk->scanner.found());
          at_ = chunk->end;
        } else {
          ++wrong_guesses;
        }
        stopped = wrong_guesses == kMostWrongGuesses || !is_within_section(at_);
      } catch (...) {
        failure = std::current_exception();
        stopped = true;
      }
    };
    platform::run({(bytes + chunk_bytes - 1) / chunk_bytes, chunks.size(), [&] { return stopped.load(); },
                   work, hand_over},
                  threads);
    if (failure) std::rethrow_exception(failure);
  }

  RunScanner own_;
  const Source& source_;
  schema::Schema schema_;
  const ReadOptions& options_;
  Index& index_;
  const char* at_;          ///< The token after the instances that are in the index.
  const char* read_up_to_;  ///< See Source::will_read().
  bool is_first_section_ = true;
};

/// Past "DATA;" or "DATA('name',('schema'));".
const char* open_section(const Source& source, const char* at) {
  if (!is_keyword(at, "DATA")) fail_syntax(source, at, "\"DATA;\"");
  at = skip_space(skip_keyword(at));
  if (*at == '(') at = find_instance_end(at);
  if (*at != ';') fail_syntax(source, at, "the semicolon after DATA");
  return at + 1;
}

}  // namespace

std::size_t scan_data(const Source& source, const Header& header, const ReadOptions& options, Index& index,
                      Damage& damage) {
  if (std::cmp_greater(source.text().size(), Entry::kMaxOffset))
    throw Error("the file is larger than a terabyte");
  Scanner scanner(source, header, options, index);
  std::size_t data_end = 0;
  const char* at = skip_space(header.end);
  do {
    at = scanner.scan_section(open_section(source, at));
    if (!is_keyword(at, "ENDSEC")) fail_syntax(source, at, "an instance or \"ENDSEC;\"");
    data_end = at - source.begin();
    at = skip_space(expect_statement(source, at, "ENDSEC"));
  } while (is_keyword(at, "DATA"));

  const std::string_view rest(at, source.end());
  const std::string_view last_line = rest.substr(0, rest.find_last_not_of(" \t\r\n") + 1);
  if (std::string_view("END-ISO-10303-21").starts_with(last_line)) {
    damage.emplace_back("the file lacks its last line, but its data section is complete");
    return data_end;
  }
  // A signature may follow the end, and is ignored. A second model must not be.
  at = skip_space(expect_statement(source, at, "END-ISO-10303-21"));
  if (*at == '#' || starts_with(at, "ISO-10303-21")) fail_syntax(source, at, "the end of the file");
  return data_end;
}

const char* skip_instance_number(const char* at) {
  for (++at; is_digit(*at);) ++at;
  return skip_space(skip_space(at) + 1);
}

const char* skip_long_head(const char* at) { return skip_space(skip_keyword(skip_instance_number(at))); }

}  // namespace netbody::step
