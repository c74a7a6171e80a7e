// The library is loaded when a workbook is asked for. Linked, it would have every run load a cryptography
// library, which takes longer than a small model takes to resolve.
#include "io/export/sheets.h"

#include <dlfcn.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace netbody::output {
namespace {

/// 1980, as in the archive's own entries, so that each run gives the same bytes.
constexpr std::time_t kCreated = 315'532'800;

}  // namespace

/// A function of the library, with its own type.
#define NETBODY_XLSX(name) state_->find<decltype(name)>(#name)

struct Sheets::State {
  struct Sheet {
    lxw_worksheet* worksheet;
    lxw_col_t columns;
    lxw_row_t rows = 0;
  };

  [[noreturn]] void fail(const std::string& cause) const {
    throw std::runtime_error("cannot write " + out.destination() + ": " + cause);
  }

  template <class Function>
  Function* find(const char* name) const {
    void* address = dlsym(library, name);
    if (address == nullptr) fail(std::string("libxlsxwriter has no ") + name);
    return reinterpret_cast<Function*>(address);
  }

  void check(lxw_error error) const {
    if (error == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE) fail(std::string(kTooManyRows));
    if (error != LXW_NO_ERROR) fail(find<decltype(lxw_strerror)>("lxw_strerror")(error));
  }

  Output& out;
  void* library = dlopen(NETBODY_XLSXWRITER, RTLD_NOW);
  /// The library writes only to a path. This file has one for as long as it is open, and leaves nothing
  /// behind.
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> archive{std::tmpfile(), std::fclose};
  lxw_workbook* workbook = nullptr;
  lxw_format* heading = nullptr;
  std::vector<Sheet> sheets;
};

Sheets::Sheets(Output& out) : state_(new State{out}) {
  if (!state_->archive) state_->fail("no temporary file: " + std::generic_category().message(errno));
  if (state_->library == nullptr)
    state_->fail(NETBODY_XLSXWRITER " is missing; Debian has it in libxlsxwriter-dev");
  lxw_workbook_options options{};
  options.constant_memory = LXW_TRUE;
  state_->workbook = NETBODY_XLSX(workbook_new_opt)(
      fmt::format("/dev/fd/{}", fileno(state_->archive.get())).c_str(), &options);
  if (state_->workbook == nullptr) throw std::bad_alloc();
  lxw_doc_properties properties{};
  properties.created = kCreated;
  state_->check(NETBODY_XLSX(workbook_set_properties)(state_->workbook, &properties));
  state_->heading = NETBODY_XLSX(workbook_add_format)(state_->workbook);
  if (state_->heading == nullptr) throw std::bad_alloc();
  NETBODY_XLSX(format_set_bold)(state_->heading);
}

Sheets::~Sheets() {
  auto* release = reinterpret_cast<decltype(lxw_workbook_free)*>(dlsym(state_->library, "lxw_workbook_free"));
  if (state_->workbook != nullptr && release != nullptr) release(state_->workbook);
}

std::size_t Sheets::add_sheet(const std::string& name, const std::vector<std::string>& headings) {
  lxw_worksheet* sheet = NETBODY_XLSX(workbook_add_worksheet)(state_->workbook, name.c_str());
  if (sheet == nullptr) state_->fail("a sheet cannot be added");
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const double width = column_width(headings[column]);
    state_->check(NETBODY_XLSX(worksheet_set_column)(sheet, column, column, width, nullptr));
    state_->check(
        NETBODY_XLSX(worksheet_write_string)(sheet, 0, column, headings[column].c_str(), state_->heading));
  }
  NETBODY_XLSX(worksheet_freeze_panes)(sheet, 1, 0);
  state_->sheets.push_back({sheet, static_cast<lxw_col_t>(headings.size())});
  return state_->sheets.size() - 1;
}

void Sheets::add_row(std::size_t sheet, const std::vector<Cell>& cells) {
  lxw_worksheet* worksheet = state_->sheets.at(sheet).worksheet;
  const lxw_row_t row = ++state_->sheets[sheet].rows;
  const auto write_string = NETBODY_XLSX(worksheet_write_string);
  const auto write_number = NETBODY_XLSX(worksheet_write_number);
  for (std::size_t column = 0; column < cells.size(); ++column) {
    if (const auto* given = std::get_if<std::string>(&cells[column])) {
      std::string text = cell_text(*given);
      // The library would take this for its own markup.
      if (text.starts_with("<r>") && text.ends_with("</r>")) text += ' ';
      state_->check(write_string(worksheet, row, column, text.c_str(), nullptr));
    } else if (const auto& number = std::get<std::optional<double>>(cells[column])) {
      state_->check(write_number(worksheet, row, column, *number, nullptr));
    }
  }
}

void Sheets::close() {
  for (const State::Sheet& sheet : state_->sheets)
    state_->check(NETBODY_XLSX(worksheet_autofilter)(sheet.worksheet, 0, 0, sheet.rows, sheet.columns - 1));
  state_->check(NETBODY_XLSX(workbook_close)(std::exchange(state_->workbook, nullptr)));
  std::FILE* archive = state_->archive.get();
  std::string block(1U << 16U, '\0');
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), archive))
    state_->out.write({block.data(), count});
  if (std::ferror(archive) != 0) state_->fail(std::generic_category().message(errno));
}

}  // namespace netbody::output
