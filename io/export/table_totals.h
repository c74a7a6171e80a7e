// The totals that a takeoff and junctions add to the summary for people.
#pragma once

#include "io/export/table_rows.h"
#include "io/export/takeoff.h"
#include "io/export/writer.h"

namespace netbody::output {

/// By material, by type, by storey and by the columns of Settings::group_by.
class TakeoffSummary {
 public:
  TakeoffSummary(const Settings& settings, std::string file) : settings_(settings), file_(std::move(file)) {}

  void add(const Record& record);
  void print(Output& out) const;

 private:
  const Settings& settings_;
  std::string file_;
  MaterialNames names_;
  Totals by_material_{{"material"}, settings_.options};
  Totals by_type_{Row{"class", "type"}, settings_.options};
  Totals by_storey_{{"storey"}, settings_.options};
  Totals groups_{settings_.group_by, settings_.options};
};

/// By class. Spaces are no material, so they stand apart from the total.
class JunctionSummary {
 public:
  void add(const Record& record);
  void print(Output& out) const;

 private:
  struct Sums {
    Sum net_volume;
    Total total;

    void add(const Record& record) {
      net_volume.add(record.body.quantities.net_volume);
      total.add_junctions(record);
    }
  };

  std::map<std::string, Sums> classes_;
  Sums all_;
};

}  // namespace netbody::output
