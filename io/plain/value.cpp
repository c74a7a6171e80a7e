#include "io/plain/value.h"

namespace netbody::plain {

Value::Value(List list) : data(std::move(list)) {}
Value::Value(Object object) : data(std::move(object)) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value& Value::operator=(const Value& other) = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

Object::Object() = default;
Object::Object(const Object& other) = default;
Object::Object(Object&& other) noexcept = default;
Object& Object::operator=(const Object& other) = default;
Object& Object::operator=(Object&& other) noexcept = default;
Object::~Object() = default;

Object& Object::add(std::string key, Value value) & {
  if (members.empty()) members.reserve(8);
  members.push_back({std::move(key), std::move(value)});
  return *this;
}

Object&& Object::add(std::string key, Value value) && {
  return std::move(add(std::move(key), std::move(value)));
}

}  // namespace netbody::plain
