#include "io/step/scan.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <memory>
#include <utility>

#include "io/platform/threads.h"
#include "io/step/syntax.h"
#include "io/step/usual_instance.h"

namespace netbody::step {
namespace {

/// Instances that follow each other with nothing else between them.
struct InstanceRun {
  std::vector<Found> found;
  const char* end = nullptr;  ///< The next token.
};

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

/// Scans the instances that start from `at` and before `limit`, up to the first token that is not one.
/// `usual` may be null.
InstanceRun scan_run(const Source& source, const schema::Schema& schema, UsualInstanceScanner* usual,
                     const char* at, const char* limit) {
  constexpr std::size_t kShortInstance = 32;
  InstanceRun run;
  run.found.reserve((limit - at) / kShortInstance);
  while (at < limit && *at == '#') {
    const char* const next = usual != nullptr ? usual->scan(at, limit, run.found) : at;
    at = next != at ? next : skip_space(scan_instance(source, schema, at, run.found.emplace_back()) + 1);
  }
  run.end = at;
  return run;
}

/// What looks like the start of an instance from `at` on, though it may lie in a string or a comment.
const char* guess_instance(const char* at, const char* limit) {
  for (at = std::find(at, limit, ';'); at != limit; at = std::find(at, limit, ';')) {
    for (++at; at != limit && *at > 0 && *at <= ' ';) ++at;
    if (at != limit && *at == '#') break;
  }
  return at;
}

/// Scans the instances in order, while other threads scan ahead from guessed starts. A guess counts only if
/// the scan from the beginning arrives exactly there; otherwise its result, or its error, is dropped.
class Scanner {
 public:
  Scanner(const Source& source, const Header& header, const ReadOptions& options)
      : source_(source), schema_(header.schema), usual_(source.text()), shortcuts_(options.shortcuts) {
    const std::size_t bytes = source.end() - header.end;
    const unsigned threads = options.threads != 0 ? options.threads : platform::usable_threads(0);
    const std::size_t chunks =
        std::min<std::size_t>(threads, bytes / std::max<std::size_t>(options.min_chunk_bytes, 1));
    const char* limit = source.end();
    for (std::size_t chunk = chunks; chunk-- > 1;) {
      const char* const start = guess_instance(header.end + bytes / chunks * chunk, limit);
      if (start == limit) continue;
      const auto run = std::make_shared<InstanceRun>();
      const auto scan = [&source, schema = schema_, shortcuts = shortcuts_, start, limit, run] {
        UsualInstanceScanner usual(source.text());
        *run = scan_run(source, schema, shortcuts ? &usual : nullptr, start, limit);
      };
      ahead_.push_front({start, run, platform::start(scan)});
      limit = start;
    }
  }

  /// Adds the instances from `at` on to `index`, and gives the token after them.
  const char* scan_section(const char* at, Index& index) {
    // A run is so short that its list is still in the processor's cache when it goes into the index.
    constexpr std::ptrdiff_t kRunBytes = 1U << 16U;
    for (at = skip_space(at); *at == '#' || *at == ';';) {
      if (*at == ';') {
        at = skip_space(at + 1);
        continue;
      }
      while (!ahead_.empty() && ahead_.front().start < at) ahead_.pop_front();
      const char* const limit = ahead_.empty() ? source_.end() : ahead_.front().start;
      InstanceRun run = limit == at ? ahead_.front().take()
                                    : scan_run(source_, schema_, shortcuts_ ? &usual_ : nullptr, at,
                                               at + std::min(limit - at, kRunBytes));
      index.add(run.found);
      at = run.end;
    }
    return at;
  }

 private:
  struct Chunk {
    const char* start;
    std::shared_ptr<InstanceRun> run;
    std::function<void()> wait;

    InstanceRun take() const {
      wait();
      return std::move(*run);
    }
  };

  const Source& source_;
  schema::Schema schema_;
  UsualInstanceScanner usual_;
  bool shortcuts_;
  std::deque<Chunk> ahead_;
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
  Scanner scanner(source, header, options);
  std::size_t data_end = 0;
  const char* at = skip_space(header.end);
  do {
    at = scanner.scan_section(open_section(source, at), index);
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

}  // namespace netbody::step
