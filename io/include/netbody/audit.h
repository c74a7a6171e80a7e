// What can be said of a model once its elements are resolved: where it breaks the standard's rules or states
// wrong quantities, and the same model with the right quantities in it.
#pragma once

#include <netbody/model.h>

#include <iosfwd>
#include <string>
#include <vector>

namespace netbody {

namespace audit {

/// The base quantities of the elements and the openings of a model. It is not part of the API.
class BaseSets {
 public:
  struct Set {
    std::string name;         ///< Of the standard's set. Empty for a class that has none.
    Form form = Form::Other;  ///< For an opening, that of its host.
    BaseQuantities values;
  };

  void add(const Record& record);

  /// By id. An opening that cuts several elements has only its volume, which is what it takes from them all.
  std::map<Id, Set> all(const ifc::Document& document) const;

 private:
  std::map<Id, Set> elements_;
  std::map<Id, std::map<Id, Set>> openings_;  ///< Then by the element that it cuts.
};

}  // namespace audit

struct Finding {
  std::string rule;  ///< A fixed name, such as HasNoSubtraction. docs/checks.md lists them.
  Id id = 0;         ///< The element or feature that it is about.
  std::string global_id;
  std::string message;  ///< A plain sentence.
};

/// Checks a model against the rules on voids, and its stored quantities against the geometry.
/// Feed it records from one thread at a time; it keeps only their quantities and outcomes.
class NETBODY_API Checker {
 public:
  /// A stored volume or area disagrees if it is off by more than `threshold` times the measured one.
  explicit Checker(Model model, double threshold = kDefaultThreshold);

  static constexpr double kDefaultThreshold = 0.01;

  /// `record` must come from this model, resolved without Options::min_void and Options::fuse_items. If it
  /// has a takeoff, the stored base quantities are checked too.
  void add(const Record& record);

  /// In order of id. The rules on relations and placements cover the whole model; those that need geometry
  /// cover the records that were added.
  std::vector<Finding> findings() const;

 private:
  struct Measured {
    Id id;
    Status status;
    Quantities quantities;
    std::vector<std::pair<Id, Outcome>> voids;
  };

  Model model_;
  double threshold_;
  std::vector<Measured> measured_;
  audit::BaseSets base_sets_;
};

/// What becomes of a Qto_*BaseQuantities that another program has written.
enum class ExportersSets { Keep, Replace };

/// Writes a model back with a Qto_BodyGeometryValidation on each element that was added. An element with a
/// takeoff gets its Qto_*BaseQuantities too, and so do its openings.
/// Feed it records from one thread at a time; it keeps only their quantities.
class NETBODY_API QuantityWriter {
 public:
  explicit QuantityWriter(Model model, ExportersSets exporters_sets = ExportersSets::Keep);

  /// `record` must come from this model, resolved without Options::min_void and Options::fuse_items.
  void add(const Record& record);

  /// Writes the model's STEP text, unzipped, to a binary stream, and gives the number of sets written. The
  /// values are in the project's units. A set that netbody wrote is replaced; all other bytes stay as they
  /// were. Fails if the stream does.
  Result<std::size_t> write(std::ostream& out) const;

 private:
  Model model_;
  ExportersSets exporters_sets_;
  std::vector<std::pair<Id, Quantities>> measured_;
  audit::BaseSets base_sets_;
};

}  // namespace netbody
