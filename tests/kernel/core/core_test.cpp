#include <gmock/gmock.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "kernel/core/brief_lock.h"
#include "kernel/core/recent_cache.h"
#include "kernel/core/sort.h"
#include "kernel/core/tolerance.h"

namespace netbody::test {
namespace {

TEST(Audits, AreOnInTheTests) { EXPECT_THROW(NETBODY_AUDIT(1 + 1 == 3), std::logic_error); }

TEST(BriefLock, WaitsAlsoForAMutexThatIsHeldForLong) {
  std::mutex mutex;
  std::unique_lock first = brief_lock(mutex);
  bool released = false;
  std::thread other([&] {
    const std::unique_lock second = brief_lock(mutex);
    EXPECT_TRUE(second.owns_lock());
    EXPECT_TRUE(released);
  });
  std::this_thread::sleep_for(std::chrono::milliseconds(20));
  released = true;
  first.unlock();
  other.join();
}

TEST(CountLeading, FindsEachPlaceInAListOfEachLength) {
  std::vector<std::size_t> list;
  for (; list.size() < 20; list.push_back(list.size())) {
    for (std::size_t place = 0; place <= list.size(); ++place)
      EXPECT_EQ(count_leading(list, [&](std::size_t member) { return member < place; }), place);
  }
}

TEST(TriangleBudget, LookingCostsNothingAndOverspendingIsFinal) {
  TriangleBudget budget(100);
  budget.spend(60);
  EXPECT_THROW(budget.require_room(41), GeometryError);
  budget.spend(40);
  EXPECT_THROW(budget.spend(1), GeometryError);
  EXPECT_THROW(budget.spend(0), GeometryError);
}

TEST(RecentCache, MakesAValueOnceForAllThreadsAndAgainAfterAFailure) {
  using Made = std::pair<int, std::size_t>;
  RecentCache<int, int> cache;
  EXPECT_THROW(cache.obtain(0, []() -> Made { throw std::runtime_error("no"); }), std::runtime_error);
  std::atomic<int> made = 0;
  const auto ask_all = [&] {
    for (int key = 0; key < 500; ++key) {
      const auto make = [&] { return ++made, std::this_thread::yield(), Made(2 * key, 1); };
      EXPECT_EQ(cache.obtain(key, make), 2 * key);
    }
  };
  std::thread other(ask_all);
  ask_all();
  other.join();
  EXPECT_EQ(made, 500);
}

TEST(RecentCache, KeepsTheFirstValueAndDropsWhatIsNotUsed) {
  RecentCache<int, int> cache;
  EXPECT_EQ(cache.insert(1, 10, 1), 10);
  EXPECT_EQ(cache.insert(1, 11, 1), 10);
  cache.insert(2, 20, 1);
  for (int key = 3; key < 10; ++key) {
    cache.insert(key, 0, 600'000);
    EXPECT_EQ(cache.find(1), 10);
  }
  EXPECT_EQ(cache.find(2), std::nullopt);
}

TEST(ThinBodyTolerance, IsAThirdOfAThinBodyAndIgnoresOneOfNoThickness) {
  EXPECT_EQ(thin_body_tolerance(5e-4, 0.2), 5e-4);
  EXPECT_DOUBLE_EQ(thin_body_tolerance(5e-4, 3e-4), 1e-4);
  EXPECT_EQ(thin_body_tolerance(5e-4, 1e-12), 5e-4);
}

}  // namespace
}  // namespace netbody::test
