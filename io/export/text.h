// Names and numbers as the text formats spell them. Nothing here depends on the locale.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>

namespace netbody::output {

/// Twelve significant digits, less trailing zeros: enough for any quantity, and short of rounding noise.
std::string decimal(double value);

/// decimal() in `room`, for a writer that only copies it on.
using DecimalRoom = std::array<char, 32>;
std::string_view decimal(double value, DecimalRoom& room);

/// A JSON string with its quotes. It is valid UTF-8 whatever `text` holds, and safe inside <script>.
std::string json_string(std::string_view text);
void append_json_string(std::string_view text, std::string& result);

/// Valid UTF-8 with a space for each control character, so that it stays on its line and cannot steer a
/// terminal.
std::string printable(std::string_view text);

/// printable(), fit for the content or an attribute of an XML element.
std::string xml_text(std::string_view text);

/// The columns that valid UTF-8 takes on a terminal.
std::size_t display_width(std::string_view text);

/// Valid UTF-8 cut to `width` columns, with an ellipsis if it was longer.
std::string shorten(std::string_view text, std::size_t width);

/// "1 element", "2 elements".
std::string count_of(std::size_t count, std::string_view noun);

std::string join(std::span<const std::string> texts, std::string_view separator);

}  // namespace netbody::output
