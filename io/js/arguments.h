// The arguments of one call from JavaScript: byte strings by name. index.js has checked their types.
#pragma once

#include <fast_float/fast_float.h>
#include <netbody/geometry.h>

#include <deque>
#include <limits>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace netbody::js {

class Arguments {
 public:
  /// Room for one more string. Names and values take turns, and a name may come again.
  char* add(std::size_t size) {
    // The reader pads a model's text, and would otherwise have to copy it.
    constexpr std::size_t kSpare = 64;
    std::string& text = strings_.emplace_back();
    if (size > text.max_size() - kSpare) throw std::bad_alloc();
    if (size > kSpare) text.reserve(size + kSpare);
    text.resize(size);
    return text.data();
  }

  void clear() { strings_.clear(); }

  /// The values of that name, in order.
  std::vector<std::string_view> all(std::string_view name) const {
    std::vector<std::string_view> values;
    for (std::size_t i = 0; i + 1 < strings_.size(); i += 2) {
      if (strings_[i] == name) values.emplace_back(strings_[i + 1]);
    }
    return values;
  }

  /// The last value, which is gone afterwards.
  std::string take_last() { return std::move(strings_.at(strings_.size() - 1)); }

  /// See io/plain/options.h.
  template <class Field>
  bool set(Field& field, std::string_view name) const {
    const std::vector<std::string_view> values = all(name);
    if (!values.empty()) read(values.back(), field);
    return !values.empty();
  }

  /// Its values are a material and a density in turn, after one that is empty.
  bool set(std::map<std::string, double>& table, std::string_view name) const {
    const std::vector<std::string_view> values = all(name);
    for (std::size_t i = 1; i + 1 < values.size(); i += 2) read(values[i + 1], table[std::string(values[i])]);
    return !values.empty();
  }

  bool set(std::vector<std::string>& list, std::string_view name) const {
    for (const std::string_view value : all(name)) list.emplace_back(value);
    return !list.empty();
  }

  /// The bytes of a typed array.
  template <class Number>
  static std::vector<Number> numbers(std::string_view bytes) {
    std::vector<Number> values(bytes.size() / sizeof(Number));
    bytes.copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(Number));
    return values;
  }

  /// The bytes of 16 doubles, column by column.
  static Eigen::Matrix4d matrix(std::string_view bytes) {
    const std::vector<double> values = numbers<double>(bytes);
    if (values.size() != 16) throw std::invalid_argument("a matrix must have 16 numbers");
    return Eigen::Matrix4d::Map(values.data());
  }

 private:
  static void read(std::string_view text, std::string& field) { field = text; }
  static void read(std::string_view text, bool& field) { field = text == "true"; }
  static void read(std::string_view text, double& field) {
    fast_float::from_chars(text.data(), text.data() + text.size(), field);
  }
  static void read(std::string_view text, std::optional<double>& field) { read(text, field.emplace()); }

  /// A limit beyond what the field can count is no limit.
  template <std::integral Whole>
  static void read(std::string_view text, Whole& field) {
    double number = 0;
    read(text, number);
    constexpr Whole kMost = std::numeric_limits<Whole>::max();
    field = number < static_cast<double>(kMost) ? static_cast<Whole>(number) : kMost;
  }

  std::deque<std::string> strings_;
};

}  // namespace netbody::js
