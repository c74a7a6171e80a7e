#include "io/step/header.h"

#include <fmt/format.h>

#include <optional>
#include <vector>

#include "io/step/error.h"
#include "io/step/strings.h"
#include "io/step/syntax.h"

namespace netbody::step {
namespace {

constexpr std::string_view kMagic = "ISO-10303-21";
constexpr std::string_view kSupported = "netbody reads IFC2X3, IFC4 and IFC4X3";

std::string describe_other_format(const Source& source, const char* at) {
  const std::string_view start = std::string_view(at, source.end()).substr(0, 2048);
  if (start.empty()) return "the file is empty";
  if (kMagic.starts_with(start)) return "the file is cut short: it ends on its first line";
  if (start.starts_with("version https://git-lfs")) {
    return "the file is a Git LFS pointer, not the model; fetch the model with \"git lfs pull\"";
  }
  if (starts_with(at, "<!DOCTYPE HTML") || starts_with(at, "<HTML")) {
    return "the file is a web page, not the model; download the raw file";
  }
  const std::string advice = "; export the model as a STEP file (.ifc)";
  if (start[0] == '<') return "the file is ifcXML or other XML" + advice;
  if (start[0] == '{' || start[0] == '[') return "the file is IFC5 (IFCX) or other JSON" + advice;
  if (source.text().starts_with("\x1F\x8B")) return "the file is compressed with gzip; unpack it first";
  if (*at == 0) return "the file is not an IFC file: it holds zero bytes in place of text";
  return fmt::format("the file is not an IFC file: it starts with {}, not with {}", excerpt(at), kMagic);
}

/// Goes past one entity of the header and collects its strings. Exporters copy paths and people's names into
/// these as they are, so an apostrophe closes a string only before a comma or a parenthesis.
const char* read_entity(const Source& source, const char* at, std::vector<std::string_view>& strings) {
  for (at = find_any<';', '\'', '/'>(at); *at != ';'; at = find_any<';', '\'', '/'>(at)) {
    if (*at == 0) fail_syntax(source, at, "the rest of the header");
    if (*at == '/') {
      at = skip_slash(at);
      continue;
    }
    const char* const first = at + 1;
    at = skip_string(at);
    while (at != nullptr && !may_follow_string(at)) at = skip_string(at - 1);
    if (at == nullptr) fail_syntax(source, find_any<>(first), "the end of a string");
    strings.emplace_back(first, at - 1);
  }
  return at + 1;
}

Header choose_schema(const std::vector<std::string_view>& names) {
  if (names.empty()) throw Error(fmt::format("the header names no schema in FILE_SCHEMA; {}", kSupported));
  for (const std::string_view written : names) {
    std::string name = decode_string(written);
    if (const auto schema = schema::Schema::named(name)) return {std::move(name), *schema};
  }
  const std::string name(names[0].substr(0, names[0].find_first_of(" {", 1)));
  const auto starts = [&](std::string_view prefix) { return starts_with(name.c_str(), prefix); };
  if (starts("AUTOMOTIVE_DESIGN") || starts("CONFIG_CONTROL") || starts("AP2")) {
    throw Error(
        fmt::format("the file is a mechanical STEP file (schema {}), not IFC", excerpt(name.c_str())));
  }
  throw Error(fmt::format("the schema {} is unknown; {}", excerpt(name.c_str()), kSupported));
}

/// From the section's first entity.
Header read_entities(const Source& source, const char* at) {
  std::vector<std::string_view> schemas;
  std::vector<std::string_view> others;
  for (at = skip_space(at); !is_keyword(at, "ENDSEC"); at = skip_space(at)) {
    if (*at == '#' || is_keyword(at, "DATA")) fail_syntax(source, at, "the header's \"ENDSEC;\"");
    at = read_entity(source, at, is_keyword(at, "FILE_SCHEMA") ? schemas : others);
  }
  at = expect_statement(source, at, "ENDSEC");
  Header header = choose_schema(schemas);
  header.end = at;
  return header;
}

/// The first `keyword` that `next` follows, with no regard to strings or comments. Null if there is none.
const char* search(const char* at, std::string_view keyword, char next) {
  for (; *at != 0; ++at) {
    if (!starts_with(at, keyword)) continue;
    const char* after = at + keyword.size();
    while (*after > 0 && *after <= ' ') ++after;
    if (*after == next) return at;
  }
  return nullptr;
}

/// Only the schema is needed of a header, so it is enough if that one entity is sound and the data follow.
std::optional<Header> salvage(const Source& source, const char* at) {
  const char* const schema = search(at, "FILE_SCHEMA", '(');
  const char* const data = search(at, "DATA", ';');
  if (schema == nullptr || data == nullptr || data < schema) return std::nullopt;
  std::vector<std::string_view> names;
  read_entity(source, schema, names);
  Header header = choose_schema(names);
  header.end = data;
  return header;
}

}  // namespace

void fail_syntax(const Source& source, const char* at, std::string_view expected) {
  const std::size_t line = source.line_of(at);
  const char* const stop = find_any<';'>(at);
  if (stop == source.end()) {
    throw Error(
        fmt::format("the file is cut short: it ends on line {}, before {}", source.line_of(stop), expected));
  }
  const std::string found = *at == 0 ? "a zero byte" : excerpt(at);
  throw Error(fmt::format("line {}: expected {}, but found {}", line, expected, found));
}

const char* expect_statement(const Source& source, const char* at, std::string_view keyword) {
  at = skip_space(at);
  const char* const end = starts_with(at, keyword) ? skip_space(at + keyword.size()) : at;
  if (end == at || *end != ';') fail_syntax(source, at, fmt::format("\"{};\"", keyword));
  return end + 1;
}

const char* require_step(const Source& source) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  const char* at = source.begin();
  while (starts_with(at, kByteOrderMark)) at += kByteOrderMark.size();
  at = skip_space(at);
  if (!starts_with(at, kMagic)) throw Error(describe_other_format(source, at));
  return at;
}

Header read_header(const Source& source, Damage& damage) {
  const char* const at =
      expect_statement(source, expect_statement(source, require_step(source), kMagic), "HEADER");
  try {
    return read_entities(source, at);
  } catch (const Error&) {
    std::optional<Header> header = salvage(source, at);
    if (!header) throw;
    damage.emplace_back("the header is malformed: only its schema was read");
    return std::move(*header);
  }
}

}  // namespace netbody::step
