// The budget of work, cancelling, and the number of threads.
#include <atomic>
#include <thread>

#include "io/platform/threads.h"
#include "tests/caps.h"
#include "tests/io/ifc/sketch.h"

namespace netbody::test {
namespace {

using testing::Contains;
using testing::Field;

std::string ball(const std::string& centre, const std::string& radius) {
  return "{IFCSPHERE({IFCAXIS2PLACEMENT3D([" + centre + "],$,$)}," + radius + ")}";
}

/// A cone 1,000 km wide and 2 m high, with a ball of 1 m about its tip and a block on its flank.
std::string huge_cone() {
  const std::string cone = "{IFCRIGHTCIRCULARCONE(" + kOrigin + ",2.,1.E6)}";
  return boolean("UNION", boolean("UNION", ball("0,0,2", "1."), cone), block("5,0,1", "1,1,2"));
}

/// A block with voids that all cross each other, so that the work grows with the square of their number.
void add_tangle(Sketch& sketch, Id id, int bars) {
  sketch.wall(id, block("-9,-9,0", "18,18,1"));
  std::string items;
  for (int i = 0; i < bars; ++i) {
    const std::string x = std::to_string(std::cos(i * kPi / bars)),
                      y = std::to_string(std::sin(i * kPi / bars));
    items += i > 0 ? "," : "";
    items +=
        "{IFCEXTRUDEDAREASOLID({IFCRECTANGLEPROFILEDEF(.AREA.,$,{IFCAXIS2PLACEMENT2D([0,3],$)},16.,0.001)},";
    items.append("{IFCAXIS2PLACEMENT3D([0,0,-1],<0,0,1>,<").append(x).append(",").append(y);
    items += ",0>)},<0,0,1>,3.)}";
  }
  sketch.opening(id + 1, id, items);
}

ModelOptions with_work(std::uint64_t steps) { return {.geometry = {.limits = {.work = steps}}}; }

TEST(Work, AConeOfAThousandKilometresInAUnionIsMeasured) {
  expect_within_caps([] { expect_volume(body_of(huge_cone()), kPi * 1e12 * 2 / 3, 1e-3); });
}

TEST(Work, PastItsBudgetTheConeIsRefusedByEitherEngine) {
  Sketch sketch;
  sketch.wall(1, huge_cone());
  expect_within_caps([&] {
    for (const Engine engine : {Engine::Auto, Engine::Nef}) {
      ModelOptions options = with_work(10'000'000);
      options.geometry.engine = engine;
      const NetBody body = sketch.resolve(1, options).body;
      EXPECT_FALSE(body.quantities.net_volume);
      expect_note(body, Status::Partial, "limit of 10000000 steps of work");
    }
  });
}

TEST(Work, AHostWhoseVoidsTakeTooMuchKeepsItsGrossValues) {
  Sketch sketch;
  add_tangle(sketch, 1, 5000);
  sketch.wall(3, block("0,0,0", "1,2,3"));
  sketch.opening(4, 3, block("0,0,0", "1,1,1"));
  expect_within_caps([&] {
    const std::vector<Record> records = sketch.resolve_all(with_work(100'000'000));
    const NetBody& body = records.at(0).body;
    EXPECT_EQ(body.status, Status::Partial);
    EXPECT_THAT(body.coded_notes, Contains(Field(&Note::code, "limit_exceeded")));
    EXPECT_EQ(body.features.at(0).outcome, Outcome::Failed);
    EXPECT_THAT(body.quantities.gross_volume, testing::Optional(testing::DoubleNear(324, 1e-9)));
    EXPECT_FALSE(body.quantities.net_volume);
    expect_volume(records.at(1).body, 5);
  });
}

// The second wall finds the shape in the cache, and must fare as the first at every limit.
TEST(Work, ASharedShapeCostsEachElementTheSame) {
  Sketch sketch;
  const std::string map =
      sketch.add(map_of(boolean("DIFFERENCE", block("0,0,0", "4,4,4"), ball("2,2,4", "1."))));
  const std::string own = ball("9,9,9", "1.");
  for (const Id id : {1, 2}) sketch.wall(id, mapped(map) + "," + own);
  std::set<Status> seen;
  for (std::uint64_t steps = 100'000; steps < 20'000'000; steps += steps / 4) {
    ModelOptions options = with_work(steps);
    options.threads = 1;
    const std::vector<Record> records = sketch.resolve_all(options);
    EXPECT_EQ(records.at(0).body.notes, records.at(1).body.notes);
    seen.insert(records[0].body.status);
  }
  EXPECT_THAT(seen, testing::IsSupersetOf({Status::Ok, Status::Failed}));
}

TEST(Cancelling, ReachesIntoARunningElement) {
  Sketch sketch;
  add_tangle(sketch, 1, 5000);
  sketch.wall(3, huge_cone());
  expect_within_caps([&] {
    for (const auto& [id, last] : {std::pair(1, 300), std::pair(3, 4)}) {
      int asked = 0;
      const NetBody body =
          sketch.resolve(id, {.cancelled = [&, limit = last] { return ++asked >= limit; }}).body;
      expect_note(body, Status::Failed, "cancelled");
      EXPECT_EQ(asked, last);
    }
  });
}

TEST(Cancelling, DeliversNoElementThatItInterrupted) {
  Sketch sketch;
  sketch.wall(1, block("0,0,0", "1,1,1"));
  add_tangle(sketch, 2, 5000);
  expect_within_caps([&] {
    std::atomic<int> asked = 0;
    const std::vector<Record> records =
        sketch.resolve_all({.threads = 1, .cancelled = [&] { return ++asked > 300; }});
    EXPECT_THAT(records, testing::ElementsAre(Field(&Record::id, 1)));
  });
}

// With no limit the tangle would pass the caps. The sink waits until the other thread is well within it.
TEST(Cancelling, ByTheSinkStopsTheElementsOnOtherThreads) {
  if (platform::usable_threads(2) < 2) GTEST_SKIP() << "there is only one core";
  Sketch sketch;
  sketch.wall(1, block("0,0,0", "1,1,1"));
  add_tangle(sketch, 2, 20'000);
  expect_within_caps([&] {
    std::atomic<int> asked = 0;
    ModelOptions options = with_work(UINT64_MAX);
    options.threads = 2;
    options.cancelled = [&] { return ++asked < 0; };
    const auto sink = [&](const Record&, const Progress&) {
      while (asked < 300) std::this_thread::yield();
      return false;
    };
    EXPECT_EQ(*sketch.open().resolve_all(sink, options), 1);
  });
}

// Some share a map, some have no body, and one is large enough to end a run of those that are read ahead.
TEST(ReadingAhead, GivesTheRecordsThatSingleResolvesGive) {
  Sketch sketch;
  std::string map;
  std::size_t bodies = 0;
  for (Id id = 1; id <= 500; ++id) {
    const std::string box = block("0,0,0", "1,1," + std::to_string(id));
    if (id % 20 == 1) map = sketch.add(map_of(box));
    if (id % 7 == 0) {
      sketch.product(id, "IFCWALL", "");
      continue;
    }
    ++bodies;
    std::string items = id % 3 == 0 ? box : mapped(map);
    for (int more = 0; id == 100 && more < 1000; ++more)
      items += "," + block(std::to_string(2 * more + 2) + ",0,0", "1,1,1");
    sketch.wall(id, items);
  }
  const Model model = sketch.open();
  for (const unsigned threads : {1, 2}) {
    const std::vector<Record> records = sketch.resolve_all({.threads = threads});
    ASSERT_EQ(records.size(), bodies);
    EXPECT_TRUE(std::ranges::is_sorted(records, {}, &Record::id));
    for (const Record& record : records) {
      ASSERT_TRUE(record.body.quantities.net_volume);
      EXPECT_EQ(record.body.quantities.net_volume, model.resolve(record.id)->body.quantities.net_volume);
    }
  }
}

TEST(Threads, AreNoMoreThanTheCores) {
  EXPECT_LE(platform::usable_threads(100'000), std::thread::hardware_concurrency());
  EXPECT_EQ(platform::usable_threads(0), platform::usable_threads(100'000));
  EXPECT_EQ(platform::usable_threads(1), 1);
}

}  // namespace
}  // namespace netbody::test
