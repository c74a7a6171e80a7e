// The command's flags for the options that it shares with the bindings.
#pragma once

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <functional>
#include <string>

#include "io/plain/options.h"

namespace netbody::cli {

/// `word` as a decimal number from `least` to `most`, or else a CLI::ValidationError that names `flag`.
/// CLI11's own conversion would let NaN, octal and negative counts through.
template <class Number>
Number number_of(std::string_view flag, const std::string& word, Number least, Number most) {
  Number number{};
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, number);
  if (error == std::errc() && stop == end && number >= least && number <= most) return number;
  const char* kind = std::is_integral_v<Number> ? "a whole number" : "a number, with a decimal point,";
  throw CLI::ValidationError(std::string(flag),
                             fmt::format("'{}' is not {} from {} to {}", word, kind, least, most));
}

/// Adds a flag for each option of the table that has one in `group`, if `is_wanted` holds for its spelling.
/// Parsing then fills `choices`.
void add_flags(CLI::App& app, std::string_view group, const std::function<bool(std::string_view)>& is_wanted,
               plain::Choices& choices);

}  // namespace netbody::cli
