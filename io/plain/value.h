// A tree of plain values, as JSON, Python and JavaScript all have them.
#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace netbody::plain {

/// Numbers in rows, which a binding hands over as a typed array.
struct Array {
  enum class Type { Float32, Float64, Uint32, Uint64 };
  Type type;
  void* data;
  std::size_t rows;
  std::size_t columns;  ///< 1 for a flat list.
  std::shared_ptr<void> owner;
};

template <class Scalar, class Row>
constexpr std::size_t kScalarsIn = sizeof(Row) / sizeof(Scalar);  // NOLINT(bugprone-sizeof-expression)

/// Each of `values` is a Scalar, or several in a row. With `columns`, that many Scalars make a row.
template <class Scalar, class Row>
Array array_of(std::vector<Row> values, std::size_t columns = kScalarsIn<Scalar, Row>) {
  using enum Array::Type;
  constexpr Array::Type kType = std::same_as<Scalar, float>           ? Float32
                                : std::same_as<Scalar, double>        ? Float64
                                : std::same_as<Scalar, std::uint32_t> ? Uint32
                                                                      : Uint64;
  values.reserve(1);  // An array needs an address even when it is empty.
  const auto owner = std::make_shared<std::vector<Row>>(std::move(values));
  return {kType, owner->data(), owner->size() * kScalarsIn<Scalar, Row> / columns, columns, owner};
}

struct Value;
struct Member;
using List = std::vector<Value>;

/// Its members stay in the order in which they were added.
struct Object {
  std::vector<Member> members;

  // Out of line, where Member is complete.
  Object();
  Object(const Object& other);
  Object(Object&& other) noexcept;
  Object& operator=(const Object& other);
  Object& operator=(Object&& other) noexcept;
  ~Object();

  Object& add(std::string key, Value value) &;
  Object&& add(std::string key, Value value) &&;
};

struct Value {
  std::variant<std::monostate, bool, std::int64_t, std::uint64_t, double, std::string, List, Object, Array>
      data;

  Value() = default;  ///< Null.
  Value(bool flag) : data(flag) {}
  template <std::signed_integral Whole>
  Value(Whole number) : data(std::int64_t{number}) {}
  template <std::unsigned_integral Whole>
  Value(Whole number) : data(std::uint64_t{number}) {}
  Value(double number) : data(number) {}
  Value(std::string text) : data(std::move(text)) {}
  Value(std::string_view text) : data(std::string(text)) {}
  Value(const char* text) : data(std::string(text)) {}
  Value(List list);
  Value(Object object);
  Value(Array array) : data(std::move(array)) {}
  template <class T>
  Value(const std::optional<T>& value) : Value(value ? Value(*value) : Value()) {}

  // Out of line, since the code for a variant of this size would be repeated at each use.
  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(const Value& other);
  Value& operator=(Value&& other) noexcept;
  ~Value();
};

struct Member {
  std::string key;
  Value value;
};

template <class Range, class Describe>
List list_of(const Range& items, const Describe& describe) {
  List list;
  list.reserve(std::size(items));
  for (const auto& item : items) list.emplace_back(describe(item));
  return list;
}

template <class Range>
List list_of(const Range& items) {
  return list_of(items, [](const auto& item) { return Value(item); });
}

}  // namespace netbody::plain
