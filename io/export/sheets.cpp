// The few parts that ECMA-376 asks of a workbook, in a zip archive.
#include "io/export/sheets.h"

#include <algorithm>
#include <cctype>
#include <stdexcept>

#include "io/export/text.h"

namespace netbody::output {
namespace {

constexpr std::string_view kProlog = R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";
constexpr std::string_view kMain = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr std::string_view kRelations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
constexpr std::string_view kPackage = "http://schemas.openxmlformats.org/package/2006";
constexpr std::string_view kTypePrefix = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

/// Style 0 is plain and style 1 is bold. Two follow for each number of decimals, without and with a mark.
int style_of(const Figure& figure) {
  return figure.decimals ? 2 + 2 * *figure.decimals + (figure.marked ? 1 : 0) : 0;
}

std::string styles() {
  constexpr int kFirstOwnFormat = 164;
  std::string formats, uses;
  for (int i = 0; i < 2 * (Figure::kMostDecimals + 1); ++i) {
    formats += fmt::format(R"(<numFmt numFmtId="{}" formatCode="#,##0{}{}{}"/>)", kFirstOwnFormat + i,
                           i < 2 ? "" : ".", std::string(i / 2, '0'), i % 2 == 0 ? "" : "\\*");
    uses += fmt::format(R"(<xf numFmtId="{}" xfId="0" applyNumberFormat="1"/>)", kFirstOwnFormat + i);
  }
  return fmt::format(
      R"(<numFmts>{}</numFmts>)"
      R"(<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font>)"
      R"(</fonts><fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/>)"
      R"(</fill></fills><borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf xfId="0"/>)"
      R"(<xf fontId="1" xfId="0" applyFont="1"/>{}</cellXfs><cellStyles>)"
      R"(<cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)",
      formats, uses);
}

constexpr std::size_t kMostRows = 1U << 20U;

/// A to Z, then AA and so on.
std::string column_name(std::size_t column) {
  constexpr std::size_t kLetters = 26;
  return (column < kLetters ? "" : column_name(column / kLetters - 1)) +
         static_cast<char>('A' + column % kLetters);
}

/// In characters. A filter's button takes three.
double column_width(std::string_view heading) { return std::max(17.0, display_width(heading) + 3.0); }

/// Whether `text` starts like _x0041_, which in a workbook stands for the character of that code.
bool starts_with_escape(std::string_view text) {
  const auto is_hex = [](unsigned char c) { return std::isxdigit(c) != 0; };
  return text.size() > 6 && text.starts_with("_x") && text[6] == '_' &&
         std::ranges::all_of(text.substr(2, 4), is_hex);
}

/// `text`, which has no control characters, as an ST_Xstring of ECMA-376 in XML.
std::string xstring(std::string_view text) {
  std::string out;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text.starts_with("\uFFFE") || text.starts_with("\uFFFF")) {  // XML has no such characters.
      out += text.starts_with("\uFFFE") ? "_xFFFE_" : "_xFFFF_";
      text.remove_prefix(2);
    } else if (starts_with_escape(text)) {
      out += "_x005F_";
    } else if (std::string_view("&<>\"").find(text[0]) != std::string_view::npos) {
      out += fmt::format("&#{};", int{text[0]});
    } else {
      out += text[0];
    }
  }
  return out;
}

std::string relation(std::string_view id, std::string_view type, std::string_view target) {
  return fmt::format(R"(<Relationship Id="{}" Type="{}/{}" Target="{}"/>)", id, kRelations, type, target);
}

std::string relations(std::string_view list) {
  return fmt::format(R"(<Relationships xmlns="{}/relationships">{}</Relationships>)", kPackage, list);
}

std::string content_type(std::string_view part, std::string_view type) {
  return fmt::format(R"(<Override PartName="/xl/{}" ContentType="{}{}+xml"/>)", part, kTypePrefix, type);
}

}  // namespace

Sheets::Sheets(Output& out) : out_(out) {
  strings_.append(fmt::format(R"({}<sst xmlns="{}">)", kProlog, kMain));
}

std::size_t Sheets::add_sheet(const std::string& name, const std::vector<std::string>& headings) {
  Sheet& sheet = sheets_.emplace_back();
  sheet.name = xstring(name);
  sheet.columns = headings.size();
  sheet.xml.append(fmt::format(
      R"({}<worksheet xmlns="{}"><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" )"
      R"(topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>)",
      kProlog, kMain));
  for (std::size_t i = 0; i < headings.size(); ++i)
    sheet.xml.append(fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", i + 1,
                                 column_width(headings[i])));
  sheet.xml.append("</cols><sheetData>");
  add_row(sheets_.size() - 1, {headings.begin(), headings.end()});
  return sheets_.size() - 1;
}

void Sheets::add_row(std::size_t number, const std::vector<Cell>& cells) {
  Sheet& sheet = sheets_.at(number);
  const std::size_t row = ++sheet.rows;
  if (row > kMostRows)
    throw std::runtime_error("cannot write " + out_.destination() +
                             ": a sheet holds no more than 1,048,576 rows");
  std::string xml = fmt::format(R"(<row r="{}">)", row);
  const auto end = std::back_inserter(xml);
  for (std::size_t column = 0; column < cells.size(); ++column) {
    if (const auto* text = std::get_if<std::string>(&cells[column])) {
      if (text->empty()) continue;
      fmt::format_to(end, R"(<c r="{}{}"{} t="s"><v>{}</v></c>)", column_name(column), row,
                     row == 1 ? R"( s="1")" : "", shared_string(*text));
    } else if (const auto* flag = std::get_if<bool>(&cells[column])) {
      fmt::format_to(end, R"(<c r="{}{}" t="b"><v>{}</v></c>)", column_name(column), row, *flag ? 1 : 0);
    } else if (const auto& figure = std::get<Figure>(cells[column]); figure.value) {
      fmt::format_to(end, R"(<c r="{}{}" s="{}"><v>{}</v></c>)", column_name(column), row, style_of(figure),
                     *figure.value);
    }
  }
  sheet.xml.append(xml + "</row>");
}

std::size_t Sheets::shared_string(const std::string& text) {
  // A cell holds 32,767 units of UTF-16, and a character may take two.
  constexpr std::size_t kLongestText = 16'000;
  const auto [entry, is_new] = string_numbers_.try_emplace(text, string_numbers_.size());
  if (is_new) {
    strings_.append(fmt::format(R"(<si><t xml:space="preserve">{}</t></si>)",
                                xstring(shorten(printable(text), kLongestText))));
  }
  return entry->second;
}

void Sheets::close() {
  ZipWriter zip(out_);
  std::string names, filters;
  std::string links =
      relation("styles", "styles", "styles.xml") + relation("strings", "sharedStrings", "sharedStrings.xml");
  std::string types = content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles") +
                      content_type("sharedStrings.xml", "sharedStrings");
  for (std::size_t i = 0; i < sheets_.size(); ++i) {
    Sheet& sheet = sheets_[i];
    const std::string id = fmt::format("sheet{}", i + 1), part = "worksheets/" + id + ".xml";
    const std::string last = column_name(sheet.columns - 1);
    sheet.xml.append(fmt::format(R"(</sheetData><autoFilter ref="A1:{}{}"/></worksheet>)", last, sheet.rows));
    zip.add("xl/" + part, sheet.xml);
    names += fmt::format(R"(<sheet name="{}" sheetId="{}" r:id="{}"/>)", sheet.name, i + 1, id);
    filters += fmt::format(R"(<definedName name="_xlnm._FilterDatabase" localSheetId="{}" hidden="1">)"
                           R"('{}'!$A$1:${}${}</definedName>)",
                           i, sheet.name, last, sheet.rows);
    links += relation(id, "worksheet", part);
    types += content_type(part, "worksheet");
  }
  strings_.append("</sst>");
  zip.add("xl/sharedStrings.xml", strings_);

  const auto add_xml = [&](const std::string& name, const std::string& xml) {
    zip.add(name, std::string(kProlog) + xml);
  };
  add_xml("xl/workbook.xml",
          fmt::format(R"(<workbook xmlns="{}" xmlns:r="{}"><bookViews><workbookView/></bookViews>)"
                      R"(<sheets>{}</sheets><definedNames>{}</definedNames></workbook>)",
                      kMain, kRelations, names, filters));
  add_xml("xl/styles.xml", fmt::format(R"(<styleSheet xmlns="{}">{}</styleSheet>)", kMain, styles()));
  add_xml("xl/_rels/workbook.xml.rels", relations(links));
  add_xml("_rels/.rels", relations(relation("workbook", "officeDocument", "xl/workbook.xml")));
  add_xml("[Content_Types].xml",
          fmt::format(R"(<Types xmlns="{}/content-types"><Default Extension="rels" )"
                      R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{}</Types>)",
                      kPackage, types));
  zip.close();
}

}  // namespace netbody::output
