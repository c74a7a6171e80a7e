#include <fmt/format.h>
#include <netbody/densities.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "io/step/encodings.h"
#include "io/step/error.h"

namespace netbody {
namespace {

/// Osmium, the densest of all. More is a slip of the unit or of a separator.
constexpr double kDensest = 22'600;

constexpr std::string_view kSeparators = ";\t,";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The lower case of a letter of the Latin, Greek or Cyrillic alphabet. The C library's depends on the
/// locale.
char32_t lower(char32_t c) {
  const auto within = [c](char32_t first, char32_t last) { return c >= first && c <= last; };
  if (within('A', 'Z') || (within(U'À', U'Þ') && c != U'×') || within(U'Α', U'Ϋ') || within(U'А', U'Я'))
    return c + 32;
  if (within(U'Ѐ', U'Џ')) return c + 80;
  if (within(U'Ā', U'ķ') || within(U'Ŋ', U'ŷ')) return c | 1U;
  if (within(U'Ĺ', U'ň') || within(U'Ź', U'ž')) return c + (c & 1U);
  return c == U'ς' ? U'σ' : c;
}

/// In lower case, with one space between words and none around them.
std::string folded(std::string_view name) {
  std::string out;
  for (std::size_t i = 0; i < name.size(); ++i) {
    char32_t c = static_cast<unsigned char>(name[i]);
    const bool two_bytes = c >> 5U == 6 && i + 1 < name.size();
    if (two_bytes) c = (c & 31U) << 6U | (name[++i] & 63U);
    if (c <= ' ' || (two_bytes && c == 0xA0)) {
      if (!out.empty() && out.back() != ' ') out += ' ';
    } else if (!two_bytes) {
      out += static_cast<char>(c < 128 ? lower(c) : c);
    } else if (c == U'ß') {
      out += "ss";
    } else {
      out += {static_cast<char>(0xC0U | lower(c) >> 6U), static_cast<char>(0x80U | (lower(c) & 63U))};
    }
  }
  if (out.ends_with(' ')) out.pop_back();
  return out;
}

std::string as_utf8(std::string_view bytes) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw step::Error("it is a workbook: save it as CSV");
  const step::Encoding encoding = step::encoding_of(bytes);
  std::optional<std::string> text = step::transcode(bytes, encoding, step::Encoding::Utf8);
  const auto is_letter = [](char byte) { return step::from_windows_1252(byte) != U'\uFFFD'; };
  if (!text && encoding == step::Encoding::Utf8 && std::ranges::all_of(bytes, is_letter)) {
    text.emplace();
    for (const char byte : bytes) step::append_utf8(step::from_windows_1252(byte), *text);
  }
  if (!text) throw step::Error("it is not text in UTF-8, UTF-16 or Windows-1252");
  return text->substr(text->starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

struct Row {
  std::size_t line = 0;
  std::vector<std::string> cells;  ///< From the first that is not empty to the last.
  bool unclosed = false;           ///< Whether a quote is left open.

  bool has_number() const {
    const std::size_t first = cells.size() > 1 ? cells[1].find_first_not_of("+-.,") : std::string::npos;
    return first != std::string::npos && is_digit(cells[1][first]) && !cells[0].ends_with(',');
  }
};

Row split(std::string_view line, char separator) {
  Row row{.cells{""}};
  for (std::size_t i = 0; i < line.size(); ++i) {
    std::string& cell = row.cells.back();
    if (line[i] == '"' && row.unclosed && line.substr(i).starts_with("\"\"")) {
      cell += line[i++];
    } else if (line[i] == '"' && (row.unclosed || cell.empty())) {
      row.unclosed = !row.unclosed;
    } else if (line[i] == separator && !row.unclosed) {
      if (row.cells.size() > 1 || !cell.empty()) row.cells.emplace_back();
    } else if (!cell.empty() || (line[i] != ' ' && line[i] != '\t')) {
      cell += line[i];
    }
  }
  while (!row.cells.empty() && folded(row.cells.back()).empty()) row.cells.pop_back();
  return row;
}

std::vector<Row> rows_of(std::string_view text, char separator) {
  std::vector<Row> rows;
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    Row row = split(text.substr(0, end), separator);
    row.line = line;
    if (!row.cells.empty()) rows.push_back(std::move(row));
    text.remove_prefix(std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
  }
  return rows;
}

/// A comma comes last, since it may be a decimal mark.
char find_separator(std::string_view text) {
  for (const char separator : kSeparators) {
    if (std::ranges::any_of(rows_of(text, separator), &Row::has_number)) return separator;
  }
  throw step::Error("no row has a material and then its density, parted by a comma, a semicolon or a tab");
}

/// Throws the clause that says why it is no density.
double read_density(std::string_view cell) {
  std::string text = folded(cell);
  std::erase_if(text, [](char c) { return c == ' ' || c == '\''; });
  for (const std::string_view unit : {"kg/m³", "kg/m3", "kg/m^3"}) {
    if (text.ends_with(unit)) text.resize(text.size() - unit.size());
  }
  if (const std::size_t mark = text.find_last_of(".,"); mark != std::string::npos) {
    const char other = text[mark] == '.' ? ',' : '.';
    const bool groups = text.find(other) != std::string::npos;
    if (groups && text.find(other) + 4 != mark) throw step::Error("is not a number");
    if (!groups && mark >= 1 && mark <= 2 && text[0] != '0' && text.size() == mark + 4)
      throw step::Error("may have a decimal mark or a mark for thousands: write it without");
    text[mark] = ';';
    std::erase(text, other);
    std::ranges::replace(text, ';', '.');
  }
  double density = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, density);
  if (error != std::errc() || stop != end) throw step::Error("is not a number of kg/m³");
  if (!(density >= 0 && density <= kDensest)) throw step::Error("is not a density in kg/m³");
  return density;
}

void check_title(const Row& title) {
  for (const std::string& cell : title.cells) {
    std::string text = " " + folded(cell);
    std::ranges::replace_if(text, [](char c) { return c == '(' || c == '['; }, ' ');
    for (const std::string_view unit : {" t/m", " g/cm", " kg/dm", " kn/m", " lb/", " lbs/"}) {
      if (text.find(unit) != std::string::npos) throw step::Error("the densities must be in kg/m³");
    }
  }
}

}  // namespace

Result<Densities> Densities::parse(std::string_view bytes) {
  std::size_t line = 0;
  try {
    const std::string text = as_utf8(bytes);
    const char separator = find_separator(text);
    Densities densities;
    std::size_t columns = 2;
    for (const Row& row : rows_of(text, separator)) {
      line = row.line;
      if (row.unclosed) throw step::Error("a quotation mark is not closed");
      if (densities.entries_.empty() && !row.has_number()) {
        check_title(row);
        columns = std::max(columns, row.cells.size());
        continue;
      }
      if (row.cells.size() == 1 && std::ranges::any_of(kSeparators, [&](char other) {
            return split(row.cells[0], other).has_number();
          }))
        throw step::Error("it has another separator than the other rows");
      if (row.cells.size() == 1) continue;
      if (separator == ',' && row.cells.size() > columns && is_digit(row.cells[2][0]))
        throw step::Error("a comma parts the columns, so a decimal comma needs quotation marks");
      double density = 0;
      try {
        if (!row.cells[1].empty()) density = read_density(row.cells[1]);
      } catch (const step::Error& error) {
        throw step::Error(fmt::format("\"{}\" {}", row.cells[1], error.what()));
      }
      const std::optional<double> earlier = densities.find(row.cells[0]);
      if (earlier && density > 0 && *earlier != density)
        throw step::Error(fmt::format("\"{}\" has another density above", row.cells[0]));
      if (!earlier) densities.set(row.cells[0], density);
    }
    return densities;
  } catch (const step::Error& error) {
    return Failure{line > 0 ? fmt::format("line {}: {}", line, error.what()) : error.what()};
  }
}

void Densities::set(std::string_view material, double density) {
  entries_[folded(material)] = {std::string(material), density};
}

std::optional<double> Densities::find(std::string_view material) const {
  const auto found = entries_.empty() ? entries_.end() : entries_.find(folded(material));
  if (found == entries_.end() || !(found->second.density > 0) || !std::isfinite(found->second.density))
    return std::nullopt;
  return found->second.density;
}

std::vector<std::string> Densities::unmatched(const std::vector<std::string>& materials) const {
  std::set<std::string> known;
  for (const std::string& material : materials) known.insert(folded(material));
  std::vector<std::string> names;
  for (const auto& [key, entry] : entries_) {
    if (!known.contains(key)) names.push_back(entry.name);
  }
  return names;
}

}  // namespace netbody
