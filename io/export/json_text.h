#pragma once

#include <functional>
#include <string>

#include "io/plain/value.h"

namespace netbody::output {

/// Appends what stands for an array.
using ArrayText = std::function<void(const plain::Array&, std::string&)>;

/// Appends JSON on one line. Numbers are spelt by decimal(), and one that is not finite is null.
void append_json(const plain::Value& value, std::string& text, const ArrayText& array_text = {});

inline std::string json_text(const plain::Value& value) {
  std::string text;
  append_json(value, text);
  return text;
}

}  // namespace netbody::output
