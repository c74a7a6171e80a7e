// What each function of the C interface needs: checked arguments in, and no exception out.
#pragma once

#include <netbody.h>

#include <algorithm>
#include <cstring>
#include <new>
#include <stdexcept>
#include <type_traits>

#include "io/plain/meshes.h"

namespace netbody::c {

// A message that is too long is cut between two UTF-8 characters.
inline void report(netbody_error* error, std::string_view message) {
  if (error == nullptr) return;
  std::size_t size = std::min(message.size(), sizeof error->message - 1);
  while (size > 0 && size < message.size() && (message[size] & 0xC0) == 0x80) --size;
  message.copy(error->message, size);
  error->message[size] = '\0';
}

// Runs `call`. Whatever it throws becomes a message, and a result of NULL or false.
template <class Call>
std::invoke_result_t<Call> guarded(netbody_error* error, const Call& call) noexcept {
  try {
    report(error, "");
    return call();
  } catch (const std::bad_alloc&) {
    report(error, "out of memory");
  } catch (const std::exception& exception) {
    report(error, exception.what());
  } catch (...) {
    report(error, "an exception of unknown type was thrown");
  }
  return {};
}

template <class Pointer>
Pointer required(Pointer pointer, const char* name) {
  if (pointer == nullptr) throw std::invalid_argument(std::string(name) + " is NULL");
  return pointer;
}

/// A caller's struct as this version has it. What an older caller does not know of is zero.
template <class Struct>
Struct sized(const void* given) {
  std::size_t size = 0;
  std::memcpy(&size, given, sizeof size);
  if (size <= sizeof size) throw std::invalid_argument("the size of a struct is not set");
  Struct own{};
  std::memcpy(&own, given, std::min(size, sizeof own));
  return own;
}

template <class T>
std::span<const T> span_of(const T* first, std::size_t count, const char* name) {
  return {count > 0 ? required(first, name) : first, count};
}

inline plain::Operand operand_of(const netbody_operand& given) {
  plain::Operand operand{.vertices = span_of(given.vertices, 3 * given.vertex_count, "an array of vertices"),
                         .indices = span_of(given.indices, 3 * given.triangle_count, "an array of indices"),
                         .kind = given.projection ? FeatureKind::Projection : FeatureKind::Void};
  if (given.placement != nullptr) operand.placement = Eigen::Matrix4d::Map(given.placement);
  return operand;
}

}  // namespace netbody::c
