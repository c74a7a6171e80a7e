// The context in which geometry is decoded: units, the tolerance, and the smallest entities.
#pragma once

#include <netbody/curve_operations.h>

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "io/ifc/model/document.h"
#include "kernel/core/budget.h"
#include "kernel/core/tolerance.h"

namespace netbody::ifc {

/// A step::Error spoils one item. A GeometryError, as for a cycle or a limit, spoils all that hold the item
/// too. This is a step::Error that is no damage, with a Note::code of its own.
struct CodedError : step::Error {
  CodedError(const std::string& message, std::string_view note_code)
      : step::Error(message), code(note_code) {}
  std::string code;
};

/// The Note::code for any error of reading or of geometry. Valid as long as the error.
std::string_view code_of(const std::runtime_error& error);

/// Serves one element on one thread. Gives metres and radians, and throws step::Error on damage.
class Reader {
 public:
  Reader(const Document& document, const Options& options)
      : document_(document), options_(options), units_(document.units()), budget_(options.limits.triangles) {
    if (options.strict) units_.angle = units_.stated_angle;
  }

  const Document& document() const { return document_; }
  const Units& units() const { return units_; }
  const Options& options() const { return options_; }
  double tolerance() const { return options_.tolerance; }

  double length(const Value& value) const { return value.number() * units().length; }
  double positive_length(const Value& value) const;
  /// 0 if absent; must not be negative.
  double optional_length(const Value& value) const;

  /// An IfcCartesianPoint.
  Vec3 point(const Value& reference) { return point(reference.instance(Class::IfcCartesianPoint)); }
  Vec3 point(const Instance& instance);

  /// A list of IfcCartesianPoint, or of coordinates.
  std::vector<Vec3> points(const Value& list);

  /// During its life, points are due to have that many coordinates. See step::Grouping.
  class Dimensions {
   public:
    Dimensions(Reader& reader, std::size_t count)
        : reader_(reader), before_(std::exchange(reader.due_, count)) {}
    ~Dimensions() { reader_.due_ = before_; }
    Dimensions(const Dimensions&) = delete;
    Dimensions& operator=(const Dimensions&) = delete;

   private:
    Reader& reader_;
    std::size_t before_;
  };

  /// An IfcCartesianPointList. It is decoded once, however many of the element's items share it.
  const std::vector<Vec3>& point_list(const Value& reference);

  /// An IfcDirection, made unit length.
  static Vec3 direction(const Value& reference);

  /// The frame of the axes that `instance` states.
  Transform checked_frame(const Instance& instance, const Axes& axes);

  /// An IfcAxis2Placement2D or 3D, or an IfcAxis1Placement, whose axis becomes z. The identity if absent.
  Transform frame(const Value& reference);
  Transform frame(const Instance& placement);

  /// An IfcCartesianTransformationOperator of any kind.
  Transform transformation(const Value& reference);

  /// Notes a repair, which makes the element `repaired`.
  void repaired(const Instance& instance, const NoteKind& kind) { repaired(instance, kind, kind.clause); }
  void repaired(const Instance& instance, const NoteKind& kind, std::string_view clause);
  const std::set<Note>& repairs() const { return repairs_; }

  /// Counts toward Limits::triangles; a point counts as one triangle. Throws GeometryError past the limit.
  void spend(std::size_t triangles) { budget_.spend(triangles); }
  std::size_t spent() const { return budget_.spent(); }

  /// Holds a place among the instances that are being read within each other. Throws GeometryError on a
  /// cycle, and past Limits::shape_depth.
  class Nested {
   public:
    Nested(Reader& reader, const Instance& instance);
    ~Nested() { reader_.open_.pop_back(); }
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;

   private:
    Reader& reader_;
  };

  /// During its life, lengths are those of a frame that `map` scales: the tolerance is scaled back to match.
  class Scaled {
   public:
    Scaled(Reader& reader, const Transform& map);
    ~Scaled() { reader_.set_magnitude(before_); }
    Scaled(const Scaled&) = delete;
    Scaled& operator=(const Scaled&) = delete;

   private:
    Reader& reader_;
    int before_;
  };

  /// The power of two that is nearest to the present scale. A shape is read alike wherever that is the same.
  int magnitude() const { return magnitude_; }

  /// What reading a shape has cost. Using the shape again costs the same, whoever has read it.
  struct Cost {
    std::size_t triangles = 0;
    std::size_t depth = 0;
    std::set<Note> repairs;
  };

  /// Measures the cost of what is read during its life.
  class Meter {
   public:
    explicit Meter(Reader& reader);
    ~Meter();
    Meter(const Meter&) = delete;
    Meter& operator=(const Meter&) = delete;

    Cost cost() const;

   private:
    Reader& reader_;
    Cost before_;
  };

  void charge(const Cost& cost);

 private:
  std::vector<Vec3> decode_points(const Value& list);

  void enter_depth(std::size_t depth);
  void set_magnitude(int magnitude);

  const Document& document_;
  Options options_;
  Units units_;
  TriangleBudget budget_;
  std::vector<Id> open_;
  std::size_t deepest_ = 0;
  int magnitude_ = 0;
  std::size_t due_ = 0;
  std::set<Note> repairs_;
  std::vector<step::Point> coordinates_;
  std::map<Id, std::vector<Vec3>> point_lists_;
};

/// "#12 IfcWall".
std::string name_in_notes(const Instance& instance);

/// Throws the step::Error for a class that netbody does not read.
[[noreturn]] void unsupported(const Instance& instance);

[[noreturn]] void refuse_cycle(const Instance& instance);

}  // namespace netbody::ifc
