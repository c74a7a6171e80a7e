#include "io/export/json_text.h"

#include <cmath>

#include "io/export/text.h"

namespace netbody::output {
namespace {

struct Appender {
  std::string& text;
  const ArrayText& array_text;

  void operator()(std::monostate /*null*/) const { text += "null"; }
  void operator()(bool flag) const { text += flag ? "true" : "false"; }
  void operator()(std::int64_t number) const { text += std::to_string(number); }
  void operator()(std::uint64_t number) const { text += std::to_string(number); }
  void operator()(double number) const { text += std::isfinite(number) ? decimal(number) : "null"; }
  void operator()(const std::string& string) const { append_json_string(string, text); }
  void operator()(const plain::Array& array) const { array_text(array, text); }

  void operator()(const plain::List& list) const {
    text += '[';
    for (const plain::Value& value : list) {
      if (&value != list.data()) text += ", ";
      std::visit(*this, value.data);
    }
    text += ']';
  }

  void operator()(const plain::Object& object) const {
    text += '{';
    for (const plain::Member& member : object.members) {
      if (&member != object.members.data()) text += ", ";
      append_json_string(member.key, text);
      text += ": ";
      std::visit(*this, member.value.data);
    }
    text += '}';
  }
};

}  // namespace

void append_json(const plain::Value& value, std::string& text, const ArrayText& array_text) {
  std::visit(Appender{text, array_text}, value.data);
}

}  // namespace netbody::output
