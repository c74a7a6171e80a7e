// An open IFC file, with what all its elements share: units, tolerance and relationships.
#pragma once

#include <netbody/alignment.h>
#include <netbody/curve_operations.h>
#include <netbody/model.h>

#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "io/ifc/model/appearance.h"
#include "io/ifc/model/classifications.h"
#include "io/ifc/model/materials.h"
#include "io/ifc/model/properties.h"
#include "io/ifc/model/relations.h"
#include "io/ifc/model/units.h"
#include "kernel/core/recent_cache.h"

namespace netbody::ifc {

/// A curve on which things are placed by distance, or why it cannot serve.
struct PreparedCurve {
  std::optional<Alignment> alignment;
  ParametricCurve path;  ///< Only of an ordinary curve, whose parameter is not its length.
  double zero = 0;       ///< The distance on `alignment` that the file calls 0.
  std::set<Note> repairs;
  Note fault;
};

/// How distance is measured on it: as its class has it, in plan or in space.
enum class Measure { Own, Plan, Space };

/// By the curve, its measure and Options::strict.
using CurveCache = RecentCache<std::tuple<Id, Measure, bool>, std::shared_ptr<const PreparedCurve>>;

/// Any number of threads may use it at once.
class Document {
 public:
  /// Throws step::Error if nothing in the file can be measured.
  explicit Document(std::unique_ptr<const step::File> file);

  const step::File& file() const { return *file_; }
  const ModelInfo& info() const { return info_; }
  const Units& units() const { return units_; }
  const Relations& relations() const { return relations_; }

  /// Indexed on first use.
  const Appearance& appearance() const;
  const Materials& materials() const;
  const Properties& properties() const;
  const Classifications& classifications() const;

  /// The product with a GlobalId; of several, the first. Indexed on first use.
  std::optional<Id> product_named(std::string_view global_id) const;

  /// The first element that a feature voids or projects from, or 0.
  Id host_of(Id feature) const;

  /// The first IfcOffsetCurveByDistances with that tag, or 0. Indexed on first use.
  Id guide_curve(const std::string& tag) const;

  /// Kept with the file, since thousands of elements may stand on one curve and be resolved one by one.
  CurveCache& curves() const { return curves_; }

 private:
  std::unique_ptr<const step::File> file_;
  ModelInfo info_;
  Units units_;
  Relations relations_;

  mutable CurveCache curves_;
  mutable std::once_flag guides_once_;
  mutable std::map<std::string, Id> guides_;
  mutable std::once_flag appearance_once_;
  mutable std::optional<Appearance> appearance_;
  mutable std::once_flag materials_once_;
  mutable std::optional<Materials> materials_;
  mutable std::once_flag properties_once_;
  mutable std::optional<Properties> properties_;
  mutable std::once_flag classifications_once_;
  mutable std::optional<Classifications> classifications_;
  mutable std::once_flag global_ids_once_;
  mutable std::vector<std::pair<std::string, Id>> global_ids_;
};

}  // namespace netbody::ifc
