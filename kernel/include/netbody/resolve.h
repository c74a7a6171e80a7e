// The kernel's one job: a host and its features in, the net body and its quantities out.
#pragma once

#include <netbody/mesh.h>
#include <netbody/note.h>
#include <netbody/options.h>
#include <netbody/placement.h>
#include <netbody/shape.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace netbody {

enum class FeatureKind { Void, Projection };

struct Feature {
  Id id = 0;
  FeatureKind kind = FeatureKind::Void;
  Placement placement;
  std::vector<ShapePtr> items;  ///< In the feature's own frame. With none, the feature fails.
  std::string skip_reason;      ///< If not empty, the feature is not applied, and a note says this.
  /// For a void that cuts other elements too: the cubic metres that it takes from them all, which
  /// Options::min_void then judges. See Resolver::weigh().
  std::optional<double> whole_volume;
  /// If not empty, the feature applies only to these of Element::items, by their places in that list.
  std::vector<std::size_t> only_items;
  /// For a void that is skipped: whether the body comes with it cut. A takeoff then puts `items` back.
  bool cut_already = false;
};

struct Element {
  Placement placement;
  std::vector<ShapePtr> items;  ///< The gross body, in the element's own frame.
  std::vector<Feature> features;
  /// What the caller's own reader repaired or assumed. These join the result's notes
  /// and count for its status.
  std::vector<Note> notes;
};

enum class Status {
  Ok,        ///< Every operand was a solid and every cut was made.
  Repaired,  ///< The same, after a repair that a note names.
  Empty,     ///< The voids remove everything; the net values are 0.
  Open,      ///< The body is a surface that encloses nothing; areas only.
  Partial,   ///< An item or a feature could not be used; only the quantities that are still true.
  Failed,    ///< No body could be built; no quantities.
};

enum class Outcome {
  Cut,     ///< The void takes material from the host, or the projection was joined to it.
  Missed,  ///< The void takes nothing.
  Skipped,
  Failed,
};

/// The slowest path that an element needed.
enum class EnginePath { None, Clip, Nef };

/// Lower-case names, as the command prints them. Each views a static, zero-terminated string.
NETBODY_API std::string_view name_of(Status status);
NETBODY_API std::string_view name_of(Outcome outcome);
NETBODY_API std::string_view name_of(EnginePath path);

/// Qto_BodyGeometryValidation, in cubic and square metres, summed over the items. A value that cannot be
/// trusted is absent.
struct Quantities {
  std::optional<double> gross_volume;
  std::optional<double> net_volume;
  std::optional<double> gross_surface_area;
  std::optional<double> net_surface_area;
  std::optional<int> genus_before_features;
  std::optional<int> genus_after_features;
};

/// In the order of their declaration.
inline std::array<std::optional<double>, 6> values_of(const Quantities& quantities) {
  return {quantities.gross_volume,          quantities.net_volume,
          quantities.gross_surface_area,    quantities.net_surface_area,
          quantities.genus_before_features, quantities.genus_after_features};
}

struct FeatureResult {
  Id id = 0;
  FeatureKind kind = FeatureKind::Void;
  Outcome outcome = Outcome::Missed;
  /// Cubic metres that this void alone takes from the gross body. See Options::per_feature.
  std::optional<double> volume;
  std::vector<Part> parts;     ///< The feature's own shape in the host's frame. See Options::keep_operands.
  std::optional<Note> reason;  ///< Why it failed or was skipped.
  /// What makes up `volume`, with the Part::item of the host. Needs Options::keep_operands too.
  std::vector<Part> taken;
};

/// Seconds spent on one element, by stage.
struct StageTimes {
  double meshing = 0;
  double snapping = 0;
  double clipping = 0;
  double nef = 0;
  double measuring = 0;
};

/// How often the way to an element's result was changed, by the kind of change. See docs/design.md.
struct Amendments {
  unsigned shared_facets = 0;   ///< It was meshed again, so that the facets of curved faces line up.
  unsigned finer_facets = 0;    ///< It was meshed and cut again, with finer facets.
  unsigned moved_faces = 0;     ///< An item was cut again, after faces were moved to clear a thin place.
  unsigned cell_fallbacks = 0;  ///< The shortcut declined an item, and cut it again with convex cells alone.
  unsigned unsnapped_cuts = 0;  ///< It declined the snapped operands, and cut them as they were given.
  unsigned nef_fallbacks = 0;   ///< It declined those too, and the item went to Nef polyhedra.

  Amendments& operator+=(const Amendments& more) {
    for (const auto count :
         {&Amendments::shared_facets, &Amendments::finer_facets, &Amendments::moved_faces,
          &Amendments::cell_fallbacks, &Amendments::unsnapped_cuts, &Amendments::nef_fallbacks})
      this->*count += more.*count;
    return *this;
  }
};

struct NetBody {
  Status status = Status::Failed;
  EnginePath engine = EnginePath::None;
  Quantities quantities;
  Transform placement = Transform::Identity();  ///< Maps the element's frame to the world.
  std::vector<Part> net;                        ///< The best mesh there is, whatever the status.
  std::vector<Part> gross;                      ///< See Options::keep_operands.
  std::vector<FeatureResult> features;          ///< In the order of Element::features.
  std::vector<std::string> notes;               ///< The texts of `coded_notes`.
  StageTimes times;
  std::vector<Note> coded_notes;  ///< The gravest first.
  Amendments amendments;
};

/// Resolves elements. Safe to call from several threads at once. A shared Group is meshed only once where an
/// element with no feature to apply has it as the only member of one of its items, and
/// that item is not scaled.
class NETBODY_API Resolver {
 public:
  explicit Resolver(const Options& options = {});
  /// While an element is resolved, `cancelled` is asked about every millisecond, on that element's thread. If
  /// it returns true, the element fails with the note `cancelled`.
  Resolver(const Options& options, std::function<bool()> cancelled);
  ~Resolver();
  Resolver(const Resolver&) = delete;
  Resolver& operator=(const Resolver&) = delete;

  /// Bad geometry, bad options, lack of memory and netbody's own errors come back as the
  /// status, never as an exception.
  NetBody resolve(const Element& element) const;

  /// For each feature, the cubic metres that it alone takes from the element with its projections. That is 0
  /// for one that is no void or is skipped, and nothing where it cannot be measured.
  std::vector<std::optional<double>> weigh(const Element& element) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Resolves one element by itself.
inline NetBody resolve(const Element& element, const Options& options = {}) {
  return Resolver(options).resolve(element);
}

}  // namespace netbody
