#pragma once

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <functional>

#include "tests/sanitizers.h"

namespace netbody::test {

/// Runs `checks` in a child process that the system ends if it takes a gigabyte or half a minute.
inline void expect_within_caps(const std::function<void()>& checks) {
  const auto capped = [&] {
    const rlim_t time = kSanitized ? 600 : 30;
    const rlimit seconds{time, time};
    setrlimit(RLIMIT_CPU, &seconds);
    if (!kSanitized) {
      const rlimit bytes{1U << 30U, 1U << 30U};
      setrlimit(RLIMIT_DATA, &bytes);
    }
    checks();
    std::_Exit(testing::Test::HasFailure() ? 1 : 0);
  };
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(capped(), testing::ExitedWithCode(0), "");
}

}  // namespace netbody::test
