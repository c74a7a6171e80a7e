#pragma once

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

namespace netbody::platform {

/// Shows ThreadSanitizer the order that a prebuilt oneTBB keeps but cannot tell it of: what ended before a
/// scope began happens before it. Scopes that run at the same time are still checked against each other.
/// Does nothing in any other build.
struct Handover {
  /// A scope with nothing in it.
  static void mark() { [[maybe_unused]] const Handover handover; }

#ifdef __SANITIZE_THREAD__
  Handover() { __tsan_acquire(address()); }
  ~Handover() { __tsan_release(address()); }

  static void* address() {
    static char token;
    return &token;
  }
#endif
};

}  // namespace netbody::platform
