// An IFC model: open it, then resolve one element or stream them all.
#pragma once

#include <netbody/densities.h>
#include <netbody/junctions.h>
#include <netbody/properties.h>
#include <netbody/resolve.h>
#include <netbody/result.h>
#include <netbody/section.h>
#include <netbody/takeoff.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace netbody {

/// The library's version, as major.minor.patch, in a static, zero-terminated string.
NETBODY_API std::string_view version();

struct OpenOptions {
  unsigned threads = 0;  ///< For indexing; 0 takes all cores, and so does more.
  /// Of the model inside an archive: 8 GiB, or all that can be addressed.
  std::size_t max_unpacked_bytes = std::min<std::uint64_t>(8ULL << 30U, SIZE_MAX);
  std::size_t max_list_depth = 64;  ///< Lists within each other in one instance.
};

/// Where the model's world lies on a map: IfcMapConversion and its kin. The results of a Model are in its own
/// world, and `matrix` takes them to the map.
struct MapConversion {
  std::string crs;  ///< The name of the map's reference system, such as EPSG:25832. May be empty.
  Vec3 origin =
      Vec3::Zero();  ///< Eastings, northings and orthogonal height of the world's origin, in metres.
  Vec2 x_axis = Vec2::UnitX();  ///< The world's x axis on the map, of unit length.
  /// As the file states it. Exporters differ on whether it holds the ratio of the two units of length.
  double scale = 1;
  Vec3 factors = Vec3::Ones();               ///< A further scale along each of the world's axes.
  Transform matrix = Transform::Identity();  ///< From the world in metres to the map in metres.
};

struct ModelInfo {
  std::string schema;       ///< As the header names it.
  double length_unit = 1;   ///< Metres in one of the file's units of length.
  double tolerance = 1e-5;  ///< Metres: the context's Precision, held between 0.01 mm and 0.5 mm.
  std::size_t bytes = 0;    ///< Of the STEP text.
  std::size_t instances = 0;
  std::vector<std::string> notes;  ///< The texts of `coded_notes`.
  std::vector<Note> coded_notes;   ///< What was assumed about the file as a whole.
  std::optional<MapConversion> map_conversion;
};

/// Which elements get a result. A class takes its subtypes along; names match in any letter case.
struct Selection {
  std::vector<std::string>
      include;  ///< If empty, every IfcElement and IfcProxy. Features only by their class.
  std::vector<std::string> exclude;
  bool only_voided = false;

  bool operator==(const Selection&) const = default;
};

/// Junctions are found among the selected elements, all at once, before the first record is delivered.
struct JunctionOptions {
  /// The class that comes first keeps what two share. Other elements follow these, and then spaces. If empty:
  /// IfcPile, IfcFooting, IfcSlab, IfcColumn, IfcBeam, IfcWall.
  std::vector<std::string> priority;
  bool own_bodies = false;  ///< NetBody::net holds the own body, wherever that is known.
  /// If set, it is told which share of the search is done, from 0 to 1: one call at a time, on any thread. It
  /// must not throw.
  std::function<void(double)> progress;
};

struct ModelOptions {
  Options geometry;                 ///< Its tolerance is not used: see below.
  std::optional<double> tolerance;  ///< Metres; ModelInfo::tolerance if absent.
  Selection selection;
  unsigned threads = 0;  ///< 0 takes all cores. The results do not depend on it.
  bool details = false;  ///< Fill Record::type and Record::material, and the parts' styles.
  /// If set, it is asked about every millisecond, on any thread. Once it returns true the call ends, even in
  /// the middle of an element.
  std::function<bool()> cancelled;
  std::optional<TakeoffOptions> takeoff;  ///< If set, fill Record::takeoff.
  Densities densities;                    ///< For the takeoff. These go before the model's own.
  /// What Record::columns holds: SET.PROPERTY, *.PROPERTY for any set, ObjectType, Classification or
  /// ClassificationName. The last two may be followed by a dot and the name of a system.
  std::vector<std::string> columns;
  std::optional<JunctionOptions> junctions;  ///< If set, fill Record::junctions.
  bool layers = false;                       ///< Fill Record::layering.
};

/// What the model says of a feature. Strings are UTF-8, here and below.
struct FeatureInfo {
  std::string global_id;
  std::string ifc_class;
  std::string name;
};

/// The result for one element.
struct Record {
  Id id = 0;  ///< The instance number.
  std::string global_id;
  std::string ifc_class;  ///< In the schema's spelling, such as IfcWallStandardCase.
  std::string name;
  std::string storey;
  std::string type;      ///< The name of its type object.
  std::string material;  ///< Several names are joined by ", ".
  NetBody body;
  std::vector<FeatureInfo> features;  ///< In the order of NetBody::features.
  double reading_seconds = 0;         ///< Spent on decoding it, before NetBody::times.
  std::optional<Vec3> origin;  ///< Of its placement, in the world and in metres. Absent if that is unusable.
  std::optional<Takeoff> takeoff;
  std::vector<PropertyValue> columns;  ///< In the order of ModelOptions::columns.
  /// Absent if it has no trusted net body, or is not selected. Its notes are among those of `body` too.
  std::optional<Junctions> junctions;
  Id parent = 0;  ///< The whole that aggregates it, or else what contains it, or 0.
  Id fills = 0;   ///< The opening that it fills, or 0.
  /// For section_of(). Absent unless it has several layers, and they were found in its body.
  std::optional<Layering> layering;
};

/// An opening or a projection, ready to be cut from its host again.
struct HostedFeature {
  Record record;  ///< Of its own shape. NetBody::placement maps that into the host's frame, not the world.
  Id host = 0;
  Transform host_placement = Transform::Identity();  ///< Maps the host's frame to the world.
};

/// What stands above elements: a project, a site, a building, a storey, a space, or a whole such as a stair.
struct TreeNode {
  Id id = 0;
  std::string global_id;
  std::string ifc_class;
  std::string name;
  Id parent = 0;                    ///< As in Record. Following it always ends at 0.
  std::optional<double> elevation;  ///< Of a storey, in metres: as the model states it, or else `level`.
  std::optional<double> level;      ///< Of a storey: its z in the world.
};

/// An element that has a Record, as far as that is known without its geometry.
struct Listing {
  Id id = 0;
  std::string global_id;
  std::string ifc_class;
  std::string name;
  std::string storey;
  std::string type;
  std::string material;
  Id parent = 0;
  Id fills = 0;
};

/// Red, green and blue in sRGB, and opacity, each from 0 to 1.
using Colour = std::array<float, 4>;

struct Progress {
  std::size_t done = 0;  ///< Candidates looked at, some of which turn out to have no body.
  std::size_t total = 0;
};

/// Takes each record in order of id, one call at a time, on any thread. Returning false cancels the run.
using RecordSink = std::function<bool(Record&&, const Progress&)>;

namespace ifc {
class Document;
class RunPool;
}  // namespace ifc

/// Immutable once open: copies share the file, and any number of threads may use it at once.
class NETBODY_API Model {
 public:
  /// Opens a STEP file of IFC2X3, IFC4 or IFC4X3, plain or zipped. The file must not change while open.
  /// Fails if it cannot be read as a whole; local damage spoils only the elements that depend on it.
  static Result<Model> open(const std::filesystem::path& path, const OpenOptions& options = {});

  /// The same, from the bytes of such a file.
  static Result<Model> from_memory(std::string bytes, const OpenOptions& options = {});

  const ModelInfo& info() const;

  /// Resolves one element or feature, whatever the selection. Fails if the
  /// model has none such with a body. Calls with equal options share their placements and meshes.
  Result<Record> resolve(Id id, const ModelOptions& options = {}) const;
  Result<Record> resolve(std::string_view global_id, const ModelOptions& options = {}) const;

  /// Resolves an opening or a projection in the frame of its host. Fails if it has no host or no body.
  Result<HostedFeature> feature(Id id, const ModelOptions& options = {}) const;

  /// All ancestors of these elements, in order of id.
  std::vector<TreeNode> tree(std::span<const Id> elements) const;

  /// Resolves the selected elements in parallel and holds only a few at a time. Gives the number of records
  /// delivered. Fails on a class that no schema has. An exception from `sink` passes through.
  Result<std::size_t> resolve_all(const RecordSink& sink, const ModelOptions& options = {}) const;

  /// The elements that resolve_all() would deliver, in its order. Reads no shape, so it is quick. Fails on a
  /// class that no schema has.
  Result<std::vector<Listing>> list(const Selection& selection = {}) const;

  /// The properties and stored quantities of an object, then those that it has from its type. It need not
  /// have a body. Fails only if the model has no such object.
  Result<std::vector<Property>> properties(Id id) const;
  Result<std::vector<Property>> properties(std::string_view global_id) const;

  /// Whether a class is `base` or one of its subtypes, in the model's schema. False for an unknown name.
  bool is_a(std::string_view ifc_class, std::string_view base) const;

  /// The surface colour that a Part::style stands for, if the file gives one.
  std::optional<Colour> colour(Id style) const;

  /// The name that the file gives it. May be empty.
  std::string style_name(Id style) const;

  /// For netbody's own writers and checks; the type is not part of the API.
  const ifc::Document& document() const { return *document_; }

 private:
  explicit Model(std::shared_ptr<const ifc::Document> document);
  std::shared_ptr<const ifc::Document> document_;
  std::shared_ptr<ifc::RunPool> runs_;
};

}  // namespace netbody
