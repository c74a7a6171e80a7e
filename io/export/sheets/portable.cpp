// A workbook without a library, where libxlsxwriter cannot be had: the few parts that ECMA-376 asks for,
// stored in a zip archive without compression.
#include <deque>
#include <stdexcept>

#include "io/export/sheets.h"
#include "io/export/text.h"
#include "io/platform/unpack.h"

namespace netbody::output {
namespace {

constexpr std::string_view kProlog = R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";
constexpr std::string_view kMain = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr std::string_view kRelations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
constexpr std::string_view kPackage = "http://schemas.openxmlformats.org/package/2006";
constexpr std::string_view kTypePrefix = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

/// Style 0 is plain and style 1 is bold.
constexpr std::string_view kStyles =
    R"(<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font>)"
    R"(</fonts><fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/>)"
    R"(</fill></fills><borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf xfId="0"/>)"
    R"(<xf fontId="1" xfId="0" applyFont="1"/></cellXfs><cellStyles>)"
    R"(<cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

constexpr std::size_t kMostRows = 1U << 20U;

/// A to Z, then AA and so on.
std::string column_name(std::size_t column) {
  constexpr std::size_t kLetters = 26;
  return (column < kLetters ? "" : column_name(column / kLetters - 1)) +
         static_cast<char>('A' + column % kLetters);
}

/// Excel reads _x0041_ as a letter, and XML has no place for U+FFFE and U+FFFF.
std::string escaped(std::string_view text) {
  std::string out;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text.starts_with("\uFFFE") || text.starts_with("\uFFFF")) {
      out += "\uFFFD";
      text.remove_prefix(2);
    } else if (text.starts_with("_x") && text.size() > 6 && text[6] == '_') {
      out += "_x005F_";
    } else if (std::string_view("&<>\"").find(text[0]) != std::string_view::npos) {
      out += fmt::format("&#{};", int{text[0]});
    } else {
      out += text[0];
    }
  }
  return out;
}

std::string relation(std::size_t id, std::string_view type, std::string_view target) {
  return fmt::format(R"(<Relationship Id="r{}" Type="{}/{}" Target="{}"/>)", id, kRelations, type, target);
}

std::string relations(std::string_view list) {
  return fmt::format(R"(<Relationships xmlns="{}/relationships">{}</Relationships>)", kPackage, list);
}

std::string content_type(std::string_view part, std::string_view type) {
  return fmt::format(R"(<Override PartName="/xl/{}" ContentType="{}{}+xml"/>)", part, kTypePrefix, type);
}

/// After PKWARE's APPNOTE.TXT, section 4.3.
class StoredZip {
 public:
  explicit StoredZip(Output& out) : out_(out) {}

  void add_xml(const std::string& name, std::string xml) {
    constexpr std::uint32_t kVersion = 20,
                            kFirstDay = 0x21;  // Of 1980, so that each run gives the same bytes.
    xml.insert(0, kProlog);
    const std::string fields = little(kVersion, 2) + little(0, 6) + little(kFirstDay, 2) +
                               little(platform::checksum(xml), 4) + little(xml.size(), 4) +
                               little(xml.size(), 4) + little(name.size(), 2) + little(0, 2);
    directory_ +=
        "PK\1\2" + little(kVersion, 2) + fields + std::string(10, '\0') + little(out_.size(), 4) + name;
    ++entries_;
    out_.write("PK\3\4" + fields + name);
    out_.write(xml);
  }

  void close() {
    out_.write(directory_ + "PK\5\6" + little(0, 4) + little(entries_, 2) + little(entries_, 2) +
               little(directory_.size(), 4) + little(out_.size(), 4) + little(0, 2));
  }

 private:
  std::string little(std::uint64_t value, std::size_t bytes) const {
    std::string digits;
    for (; digits.size() < bytes; value >>= 8U) digits += static_cast<char>(value);
    if (value != 0) throw std::runtime_error("cannot write " + out_.destination() + ": it is over 4 GB");
    return digits;
  }

  Output& out_;
  std::string directory_;
  std::size_t entries_ = 0;
};

}  // namespace

struct Sheets::State {
  struct Sheet {
    std::string name;
    std::size_t columns = 0;
    std::size_t rows = 0;
    std::string xml;
  };

  void add_row(Sheet& sheet, const std::vector<Cell>& cells) const {
    if (++sheet.rows > kMostRows)
      throw std::runtime_error("cannot write " + out.destination() + ": " + std::string(kTooManyRows));
    const auto xml = std::back_inserter(sheet.xml);
    fmt::format_to(xml, R"(<row r="{}">)", sheet.rows);
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (const auto* text = std::get_if<std::string>(&cells[column])) {
        if (text->empty()) continue;
        fmt::format_to(xml,
                       R"(<c r="{}{}" s="{:d}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)",
                       column_name(column), sheet.rows, sheet.rows == 1, escaped(cell_text(*text)));
      } else if (const auto& number = std::get<std::optional<double>>(cells[column])) {
        fmt::format_to(xml, R"(<c r="{}{}"><v>{}</v></c>)", column_name(column), sheet.rows, *number);
      }
    }
    sheet.xml += "</row>";
  }

  Output& out;
  std::deque<Sheet> sheets;
};

Sheets::Sheets(Output& out) : state_(new State{out}) {}
Sheets::~Sheets() = default;

std::size_t Sheets::add_sheet(const std::string& name, const std::vector<std::string>& headings) {
  State::Sheet& sheet = state_->sheets.emplace_back(State::Sheet{name, headings.size()});
  sheet.xml = fmt::format(
      R"(<worksheet xmlns="{}"><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" )"
      R"(topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>)",
      kMain);
  for (std::size_t i = 0; i < headings.size(); ++i)
    sheet.xml += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", i + 1,
                             column_width(headings[i]));
  sheet.xml += "</cols><sheetData>";
  state_->add_row(sheet, {headings.begin(), headings.end()});
  return state_->sheets.size() - 1;
}

void Sheets::add_row(std::size_t sheet, const std::vector<Cell>& cells) {
  state_->add_row(state_->sheets.at(sheet), cells);
}

void Sheets::close() {
  StoredZip zip(state_->out);
  std::string names, filters, links = relation(0, "styles", "styles.xml");
  std::string types = content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles");
  for (std::size_t i = 0; i < state_->sheets.size(); ++i) {
    State::Sheet& sheet = state_->sheets[i];
    const std::string part = fmt::format("worksheets/sheet{}.xml", i + 1),
                      last = column_name(sheet.columns - 1);
    sheet.xml += fmt::format(R"(</sheetData><autoFilter ref="A1:{}{}"/></worksheet>)", last, sheet.rows);
    zip.add_xml("xl/" + part, std::move(sheet.xml));
    names += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="r{1}"/>)", escaped(sheet.name), i + 1);
    filters += fmt::format(R"(<definedName name="_xlnm._FilterDatabase" localSheetId="{}" hidden="1">)"
                           R"('{}'!$A$1:${}${}</definedName>)",
                           i, escaped(sheet.name), last, sheet.rows);
    links += relation(i + 1, "worksheet", part);
    types += content_type(part, "worksheet");
  }
  zip.add_xml("xl/workbook.xml",
              fmt::format(R"(<workbook xmlns="{}" xmlns:r="{}"><bookViews><workbookView/></bookViews>)"
                          R"(<sheets>{}</sheets><definedNames>{}</definedNames></workbook>)",
                          kMain, kRelations, names, filters));
  zip.add_xml("xl/styles.xml", fmt::format(R"(<styleSheet xmlns="{}">{}</styleSheet>)", kMain, kStyles));
  zip.add_xml("xl/_rels/workbook.xml.rels", relations(links));
  zip.add_xml("_rels/.rels", relations(relation(0, "officeDocument", "xl/workbook.xml")));
  zip.add_xml(
      "[Content_Types].xml",
      fmt::format(R"(<Types xmlns="{}/content-types"><Default Extension="rels" )"
                  R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{}</Types>)",
                  kPackage, types));
  zip.close();
}

}  // namespace netbody::output
