// Views of one instance and its values. They decode straight from the file's text, are cheap to copy, and
// are valid as long as their File. An Instance remembers where its attributes start, so each thread needs its
// own copy.
//
//   const Instance solid = file.get(12);
//   const double depth = solid[Attr::Depth].number();
//   const Instance profile = solid[Attr::SweptArea].instance(Class::IfcProfileDef);
//   if (const Value position = solid[Attr::Position]) ...   // Not $.
//   for (const Value item : representation[Attr::Items].list()) ...
//
// Whatever does not find what it is asked for throws step::Error, which names the instance and the cause.
#pragma once

#include <array>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include "io/schema/schema.h"
#include "io/step/error.h"

namespace netbody::step {

using schema::Attr;
using schema::Class;

/// An instance number.
using Id = std::uint64_t;

/// In the file's units. Coordinates that the file does not give are 0.
using Point = std::array<double, 3>;

/// Some exporters group digits by commas, so that (4,500.,0.) stands for (4500.,0.). A real has a point, so
/// a whole number before a group of three digits belongs to it. That reading is taken where the point would
/// otherwise have more coordinates than are due.
struct Grouping {
  std::size_t due = 0;  ///< 2 or 3; 0 if the point may have either number.
  bool found = false;   ///< Set once a point has been read so.
};

class File;
class List;
class Value;

class Instance {
 public:
  Id id() const { return id_; }
  const File& file() const { return *file_; }

  /// Class::Unknown if no schema has it. Of a complex instance, its most specific class.
  Class type() const { return type_; }
  bool is_a(Class base) const { return schema_->is_a(type_, base); }

  /// In the schema's spelling; an unknown class as the file spells it.
  std::string_view class_name() const;

  /// Null if the class has no such attribute in the file's schema. Otherwise throws if the instance is
  /// malformed or has the wrong number of attributes. Takes time in proportion to the text before the
  /// attribute, or none if that is short and has been passed before.
  Value operator[](Attr attribute) const;

  /// The attribute at a position, from 0: for those that the schemas name differently. Null past the last.
  Value at(std::size_t position) const;

  /// How many attributes it is written with. Throws if it is malformed.
  std::size_t size() const;

  /// Whether it has too few attributes, or more than any schema gives its class. It can still be read if it
  /// is written as another schema has it, or is a product whose placement and shape stand where they belong.
  bool is_miscounted() const { return schema_->is_miscount(type_, size()); }

  /// A string attribute for display, even of a damaged instance. Empty if there is none; never throws Error.
  std::string label(Attr attribute) const;

  /// False only if label() does not start with that upper-case letter in either case. It decodes nothing.
  bool may_start_with(Attr attribute, char letter) const;

  /// The one to three numbers of an IfcCartesianPoint or an IfcDirection.
  Point coordinates(Grouping* grouping = nullptr) const;

  /// Appends every number that it refers to, even if it is damaged; never throws Error.
  void references(std::vector<Id>& out) const;

  /// From its # to its semicolon, as a part of File::text().
  std::string_view text() const;

  /// Throws an Error that names this instance, its class and its line before `cause`.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  friend class File;
  friend class UsualAttributes;
  friend class Value;
  Instance(const File* file, const schema::Schema* schema, const char* open, Id id, std::uint32_t slot,
           Class type)
      : file_(file), schema_(schema), open_(open), id_(id), slot_(slot), type_(type) {}

  std::size_t count_parameters(const char*& at) const;
  bool has_geometry_in_place(std::size_t count) const;
  void check() const;
  bool split_usual() const;
  void split() const;
  const char* find_member(const char* open, std::size_t position) const;
  void remember(std::size_t position, std::ptrdiff_t start) const;
  const char* find_parameter(std::size_t position) const;

  const File* file_;
  const schema::Schema* schema_;
  const char* open_;  ///< The first parenthesis.
  Id id_;
  std::uint32_t slot_;
  Class type_;
  mutable bool checked_ = false;
  mutable std::uint8_t size_ = 0;  ///< 0 if it is not known.
  /// Where the first attributes start, from the opening parenthesis; 0 if that is not known.
  mutable std::array<std::uint8_t, 8> starts_{};
};

enum class Kind { Null, Number, String, Enumeration, Binary, Reference, List, Typed };

/// An attribute or a member of a list. The accessors look through a type's name: number() reads both 2.5 and
/// IFCLENGTHMEASURE(2.5), and list() both (1,2) and IFCLINEINDEX((1,2)).
class Value {
 public:
  /// Both $ and * are Kind::Null.
  Kind kind() const;
  explicit operator bool() const { return *at_ != '$' && *at_ != '*'; }

  /// The instance that it is written in.
  Instance owner() const;

  /// Finite. An integer is a number too.
  double number() const;
  double number_or(double fallback) const { return *this ? number() : fallback; }
  std::int64_t integer() const;

  /// .T. or .F.; `fallback` stands for both $ and .U.
  bool boolean() const;
  bool boolean_or(bool fallback) const;

  /// Valid UTF-8, with the escapes decoded. Empty if null.
  std::string string() const;

  /// In upper case, without the dots. Empty if null.
  std::string enumeration() const;

  /// Whether this is the enumeration value .NAME. or the typed value NAME(...). Give `name` in upper case.
  bool is(std::string_view name) const;

  /// The number that a reference names, whether or not there is such an instance.
  Id id() const;

  /// The instance that a reference names, which must exist and, if `base` is given, be of that class.
  Instance instance() const;
  Instance instance(Class base) const;

  /// The members of a list. A null value is not a list.
  List list() const;

  // Whole lists in one pass. Each appends to `out`, so that a caller can reuse one buffer.

  /// (#1,#2,...)
  void ids(std::vector<Id>& out) const;
  /// (1.,2.,...)
  void numbers(std::vector<double>& out) const;
  /// Either (#1,#2,...), each an IfcCartesianPoint, or ((0.,0.,0.),(1.,0.,0.),...).
  void points(std::vector<Point>& out, Grouping* grouping = nullptr) const;
  /// (1,2,...), each from 1 to `count`. They are appended counting from 0.
  void indices(std::size_t count, std::vector<std::uint32_t>& out) const;
  /// ((1,2,3),...), likewise.
  void index_triples(std::size_t count, std::vector<std::array<std::uint32_t, 3>>& out) const;

  /// As written, as a part of File::text().
  std::string_view text() const;

  /// Throws an Error that names the instance and the attribute before `cause`, such as "is not positive".
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  friend class Instance;
  friend class List;

  /// Set in `position_`, beside the Attr, for an attribute that the class does not have.
  static constexpr std::uint32_t kNoPosition = 1U << 31U;

  Value(const Instance& owner, const char* at, std::uint32_t position)
      : file_(owner.file_), at_(at), slot_(owner.slot_), position_(position) {}

  Value moved_to(const char* at) const {
    Value moved = *this;
    moved.at_ = at;
    return moved;
  }
  const char* untyped() const;
  [[noreturn]] void fail_as_not(std::string_view wanted) const;
  const char* after_member(const char* end) const;
  const char* after_any_member(const char* end) const;
  const char* first_member() const;
  template <class ReadMember>
  const char* read_list(ReadMember read_member) const;
  const char* read_number(double& number) const;
  const char* read_any_number(double& number) const;
  const char* read_integer(std::int64_t& integer) const;
  const char* read_id(Id& id) const;
  const char* read_index(std::size_t count, std::uint32_t& index) const;
  const char* read_point(Point& point, Grouping* grouping) const;
  bool read_grouped(Point& point, std::size_t due) const;
  [[noreturn]] void fail_to_resolve(Id id, Class base) const;
  Instance resolve(Id id) const;
  Instance resolve(Id id, Class base) const;

  const File* file_;
  const char* at_;          ///< The value's first character.
  std::uint32_t slot_;      ///< Of its owner.
  std::uint32_t position_;  ///< Of the attribute that it is, or is in.
};

/// A forward range of values.
class List {
 public:
  class Iterator {
   public:
    using value_type = Value;
    using difference_type = std::ptrdiff_t;

    Value operator*() const { return value_; }
    Iterator& operator++();
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return *value_.at_ == ')'; }

   private:
    friend class List;
    explicit Iterator(const Value& value) : value_(value) {}
    Value value_;
  };

  Iterator begin() const { return Iterator(first_); }
  std::default_sentinel_t end() const { return {}; }
  bool empty() const { return begin() == end(); }

  /// Walks the whole list.
  std::size_t size() const;

 private:
  friend class Value;
  explicit List(const Value& first) : first_(first) {}
  Value first_;
};

}  // namespace netbody::step
