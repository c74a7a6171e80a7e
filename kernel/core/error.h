// The ways in which work ends early: the input cannot be used, netbody has broken an invariant, or the caller
// has cancelled.
#pragma once

#include <cstdlib>
#include <stdexcept>

#include "kernel/core/notes.h"

/// An invariant that is cheap to check. It is checked in every build, and a breach throws std::logic_error.
#define NETBODY_ASSERT(condition) \
  ((condition) ? void() : throw std::logic_error(__FILE_NAME__ " expected " #condition))

/// An invariant whose check costs as much as the work. See audits_enabled().
#define NETBODY_AUDIT(condition) (::netbody::audits_enabled() ? NETBODY_ASSERT(condition) : void())

namespace netbody {

/// Whether the environment has NETBODY_AUDIT, as it does in the tests and the fuzzers.
inline bool audits_enabled() {
  static const bool enabled = std::getenv("NETBODY_AUDIT") != nullptr;
  return enabled;
}

/// Geometry that cannot be used. The message is a clause such as "the outline crosses itself"; whoever
/// catches it puts the shape's id in front.
class GeometryError : public std::runtime_error {
 public:
  /// The text of `code` must outlive the error.
  explicit GeometryError(const std::string& clause, std::string_view code = kInvalidGeometry)
      : std::runtime_error(clause), code_(code) {}

  std::string_view code() const { return code_; }
  Note note() const {
    return NoteKind{code_ == kNoSize ? Impact::Repaired : Impact::NoQuantities, code_}.saying(what());
  }

 private:
  std::string_view code_;
};

/// No GeometryError, so that it ends the whole element and is never cached as a shape's fault.
struct Cancelled : std::exception {};

/// Why an element fails, given the exception that ended the work on it.
inline Note failure_note(const std::exception& error) {
  if (const auto* known = dynamic_cast<const GeometryError*>(&error)) return known->note();
  if (dynamic_cast<const Cancelled*>(&error) != nullptr) return kCancelled.note();
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return kOutOfMemory.note();
  return kInternalError.saying(std::string("netbody's own error, not the model's: ") + error.what());
}

}  // namespace netbody
