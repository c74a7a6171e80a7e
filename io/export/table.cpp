// The summary for people. It holds the totals and the rows that it will print, and no more.
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "io/export/table_rows.h"
#include "io/export/table_totals.h"
#include "io/export/takeoff.h"
#include "io/export/text.h"
#include "io/export/writer.h"
#include "kernel/core/sort.h"

namespace netbody::output {
namespace {

constexpr std::size_t kMeasures = 4;  // The volumes and areas, which come first among the quantities.

struct ClassTotal {
  std::size_t count = 0;
  std::size_t voided = 0;
  std::array<Sum, kMeasures> sums;

  void add(const Record& record) {
    ++count;
    voided += !record.body.features.empty();
    if (plain::is_of_parts(record)) return;
    const auto values = values_of(record.body.quantities);
    for (std::size_t i = 0; i < kMeasures; ++i) sums[i].add(values[i]);
  }

  Row row(const std::string& title) const {
    Row cells{title, fmt::to_string(count), fmt::to_string(voided)};
    for (const Sum& sum : sums) cells.push_back(measure(sum.value) + (sum.blanks > 0 ? "*" : " "));
    return cells;
  }
};

std::optional<double> deducted(const Quantities& quantities) {
  if (!quantities.gross_volume || !quantities.net_volume) return std::nullopt;
  return *quantities.gross_volume - *quantities.net_volume;
}

std::vector<Row> voided_rows(const Record& record, bool per_feature) {
  const NetBody& body = record.body;
  const auto cuts = std::ranges::count(body.features, Outcome::Cut, &FeatureResult::outcome);
  std::vector<Row> rows{{fmt::format("#{}", record.id), record.ifc_class, label(record.name),
                         fmt::format("{} of {}", cuts, body.features.size()),
                         measure(body.quantities.gross_volume), measure(deducted(body.quantities)),
                         measure(body.quantities.net_volume), std::string(name_of(body.status))}};
  for (std::size_t i = 0; per_feature && i < body.features.size(); ++i) {
    const FeatureResult& feature = body.features[i];
    const FeatureInfo& info = record.features.at(i);
    rows.push_back({fmt::format("#{}", feature.id), "  " + info.ifc_class, label("  " + info.name), "", "",
                    measure(feature.volume), "", std::string(name_of(feature.outcome))});
  }
  return rows;
}

/// The voided elements that lose the most volume; of equal ones, the earliest.
class VoidedList {
 public:
  explicit VoidedList(const Settings& settings) : settings_(settings) {}

  void add(const Record& record) {
    ++count_;
    const double volume = deducted(record.body.quantities).value_or(0);
    if (settings_.table_rows > 0 && entries_.size() == settings_.table_rows) {
      const auto last = std::prev(entries_.end());
      if (volume <= last->first) return;
      entries_.erase(last);
    }
    entries_.emplace(volume, voided_rows(record, settings_.options.geometry.per_feature));
  }

  void print(Output& out) const {
    if (entries_.empty()) return;
    std::vector<Row> rows{{"Id", "Class", "Name", "Cut", "Gross m³", "Deducted", "Net m³", "Status"}};
    for (const auto& [volume, entry] : entries_) rows.insert(rows.end(), entry.begin(), entry.end());
    print_list(out, "Voided elements, by volume deducted", "><<>>>><", rows, count_ - entries_.size());
  }

 private:
  const Settings& settings_;
  std::size_t count_ = 0;
  std::multimap<double, std::vector<Row>, std::greater<>> entries_;
};

std::string alike(std::size_t others) { return others > 0 ? fmt::format(" (+{} alike)", others) : ""; }

/// The text of the first note with each code.
std::vector<std::string> fold_notes(std::span<const Note> notes) {
  std::vector<std::string> folded;
  for (const Note& note : notes) {
    if (&*std::ranges::find(notes, note.code, &Note::code) == &note)
      folded.push_back(note.text + alike(std::ranges::count(notes, note.code, &Note::code) - 1));
  }
  return folded;
}

/// Elements and their notes, the worst status first. Unless all rows are wanted, one element stands for the
/// later ones of its class whose notes have the same codes.
class NoteList {
 public:
  explicit NoteList(std::size_t limit) : limit_(limit) {}

  void add(const Record& record) {
    const NetBody& body = record.body;
    ++count_;
    std::vector<std::string> notes = limit_ > 0 ? fold_notes(body.coded_notes) : body.notes;
    if (limit_ > 0) {
      std::set<std::string> kind{record.ifc_class};
      for (const Note& note : body.coded_notes) kind.insert(note.code);
      const auto [found, is_new] = kinds_.try_emplace({body.status, std::move(kind)}, entries_.size());
      if (!is_new) {
        ++entries_[found->second].others;
        return;
      }
    }
    entries_.push_back({record.id, record.ifc_class, label(record.name), body.status, std::move(notes)});
  }

  void print(Output& out, std::string_view title) const {
    if (entries_.empty()) return;
    std::vector<Entry> entries = entries_;
    // Statuses are declared from the best to the worst.
    compact_sort(entries, {},
                 [](const Entry& entry) { return std::pair(-static_cast<int>(entry.status), entry.id); });
    if (limit_ > 0 && entries.size() > limit_) entries.resize(limit_);
    std::size_t left_out = count_;
    std::vector<Row> rows;
    for (const Entry& entry : entries) {
      left_out -= 1 + entry.others;
      rows.push_back({fmt::format("#{}", entry.id), entry.ifc_class, entry.name + alike(entry.others),
                      std::string(name_of(entry.status))});
      for (const std::string& note : entry.notes) rows.push_back({"", "  " + printable(note)});
    }
    print_list(out, title, "><<<", rows, left_out);
  }

 private:
  struct Entry {
    Id id;
    std::string ifc_class;
    std::string name;
    Status status;
    std::vector<std::string> notes;
    std::size_t others = 0;
  };

  std::size_t limit_;
  std::size_t count_ = 0;
  std::vector<Entry> entries_;
  std::map<std::pair<Status, std::set<std::string>>, std::size_t> kinds_;  ///< Indices of entries.
};

/// The first elements, with their values in the added columns.
class ColumnList {
 public:
  explicit ColumnList(const Settings& settings) : limit_(settings.table_rows) {
    for (const std::string& name : settings.options.columns) rows_[0].push_back(printable(name));
  }

  void add(const Record& record) {
    if (record.columns.empty() || (++count_ > limit_ && limit_ > 0)) return;
    Row row{fmt::format("#{}", record.id), record.ifc_class, label(record.name)};
    for (const PropertyValue& value : record.columns)
      row.push_back(value == PropertyValue() ? "-" : label(text_of(value)));
    rows_.push_back(std::move(row));
  }

  void print(Output& out) const {
    if (count_ == 0) return;
    const std::string alignment = ">" + std::string(rows_[0].size() - 1, '<');
    print_list(out, "Elements", alignment, rows_, count_ + 1 - rows_.size());
  }

 private:
  std::size_t limit_;
  std::size_t count_ = 0;
  std::vector<Row> rows_{Row{"Id", "Class", "Name"}};
};

/// All that the table says of one model.
class Summary {
 public:
  Summary(const Settings& settings, const std::string& file)
      : takeoff_(settings, file),
        columns_(settings),
        voided_(settings),
        attention_(settings.table_rows),
        noted_(settings.table_rows) {
    if (settings.options.junctions) junctions_.emplace();
  }

  void add(const Record& record) {
    const NetBody& body = record.body;
    ++count_;
    if (record.ifc_class != plain::kVirtualElement) {
      classes_[record.ifc_class].add(record);
      all_.add(record);
    }
    takeoff_.add(record);
    if (junctions_) junctions_->add(record);
    columns_.add(record);
    ++statuses_[body.status];
    if (!body.features.empty()) voided_.add(record);
    if (body.status == Status::Open || body.status == Status::Partial || body.status == Status::Failed) {
      attention_.add(record);
    } else if (body.status != Status::Ok || !body.notes.empty()) {
      noted_.add(record);
    }
  }

  void print(Output& out) const {
    if (count_ == 0) {
      out.write("\nNo element with a body is selected.\n");
      return;
    }
    print_totals(out);
    if (junctions_) junctions_->print(out);
    takeoff_.print(out);
    columns_.print(out);
    voided_.print(out);
    noted_.print(out, "Notes");
    attention_.print(out, "Needs attention");
    std::vector<std::string> counts;
    counts.reserve(statuses_.size());
    for (const auto& [status, count] : statuses_)
      counts.push_back(fmt::format("{} {}", count, name_of(status)));
    out.print("\n{}: {}.\n", count_of(count_, "element"), join(counts, ", "));
  }

 private:
  void print_totals(Output& out) const {
    std::vector<Row> rows{
        {"Class", "Count", "Voided", "Gross m³ ", "Net m³ ", "Gross surface m² ", "Net surface m² "}};
    for (const auto& [ifc_class, totals] : classes_) rows.push_back(totals.row(ifc_class));
    rows.push_back(all_.row("Total"));
    out.write("\nTotals by class\n");
    print_rows(out, "<>>>>>>", rows);
    if (std::ranges::any_of(all_.sums, [](const Sum& sum) { return sum.blanks > 0; }))
      out.write("  * leaves out the elements that have no trusted value\n");
    if (count_ > all_.count)
      out.print("  The totals leave out {}\n", count_of(count_ - all_.count, "virtual element"));
  }

  std::map<std::string, ClassTotal> classes_;
  ClassTotal all_;
  TakeoffSummary takeoff_;
  std::optional<JunctionSummary> junctions_;
  ColumnList columns_;
  std::size_t count_ = 0;  ///< With the virtual elements.
  std::map<Status, std::size_t> statuses_;
  VoidedList voided_;
  NoteList attention_;
  NoteList noted_;
};

class TableWriter final : public Writer {
 public:
  TableWriter(Output& out, const Settings& settings) : out_(out), settings_(settings) {}

  void begin_model(const std::string& file, const Model& model) override {
    const ModelInfo& info = model.info();
    if (summary_) out_.write("\n\n");
    summary_.emplace(settings_, file);
    out_.print("{}: {}, tolerance {:.3g} mm\n", printable(file), printable(info.schema),
               1000 * settings_.options.tolerance.value_or(info.tolerance));
    for (const std::string& note : info.notes) out_.print("  {}\n", printable(note));
  }

  void add(const Record& record) override { summary_->add(record); }

  void end_model(std::span<const Finding> findings) override {
    summary_->print(out_);
    if (settings_.check) print_findings(findings);
    out_.flush();
  }

 private:
  void print_findings(std::span<const Finding> findings) {
    if (findings.empty()) {
      out_.write("\nThe check found nothing.\n");
      return;
    }
    std::vector<Row> rows;
    for (const Finding& finding : findings) {
      rows.push_back(
          {fmt::format("#{}", finding.id), printable(finding.global_id), printable(finding.message)});
    }
    out_.print("\nThe check has {}\n", count_of(findings.size(), "finding"));
    print_rows(out_, "><<", rows);
  }

  Output& out_;
  const Settings& settings_;
  std::optional<Summary> summary_;
};

}  // namespace

std::unique_ptr<Writer> table_writer(Output& out, const Settings& settings) {
  return std::make_unique<TableWriter>(out, settings);
}

}  // namespace netbody::output
