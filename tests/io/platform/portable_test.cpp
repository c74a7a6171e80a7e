// The seams that Windows, macOS and WebAssembly take, built here so that they are run, and the sanitizers see
// them.
#include <gmock/gmock.h>
#include <zlib.h>

#include <atomic>
#include <future>
#include <random>
#include <thread>

#include "io/platform/input_file.h"
#include "io/platform/threads.h"
#include "io/platform/unpack.h"

namespace netbody::platform {
namespace {

TEST(Threads, HandOverInOrderAndRunOnlySoFarAhead) {
  std::vector<std::size_t> squares(5000);
  std::atomic<std::size_t> handed_over = 0;
  const auto work = [&](std::size_t job) {
    EXPECT_LT(job, handed_over + 3);
    squares[job] = job * job;
  };
  const auto hand_over = [&](std::size_t job) {
    EXPECT_EQ(job, handed_over++);
    EXPECT_EQ(squares[job], job * job);
  };
  run({squares.size(), 3, [] { return false; }, work, hand_over}, 4);
  EXPECT_EQ(handed_over, squares.size());
}

TEST(Threads, HandOverWhatWasStartedWhenStopped) {
  std::atomic<std::size_t> started = 0, handed_over = 0;
  run({5000, 8, [&] { return handed_over >= 100; }, [&](std::size_t) { ++started; },
       [&](std::size_t) { ++handed_over; }},
      4);
  EXPECT_EQ(started, handed_over);
  EXPECT_THAT(started.load(), testing::AllOf(testing::Ge(100U), testing::Le(108U)));
}

TEST(Threads, ComeBackToAJobThatWasPutOff) {
  for (const unsigned threads : {1U, 3U}) {
    // Each even job needs the one after it.
    std::vector<std::atomic<bool>> done(400);
    std::size_t handed_over = 0;
    const auto work = [&](std::size_t job) { done[job] = job % 2 == 1 || done[job + 1]; };
    const auto hand_over = [&](std::size_t job) { EXPECT_TRUE(job == handed_over++ && done[job]); };
    run({done.size(), 4, [] { return false; }, work, hand_over, [&](std::size_t job) { return !done[job]; }},
        threads);
    EXPECT_EQ(handed_over, done.size());
  }
}

TEST(Threads, StartRethrowsAndWaitsWhenDropped) {
  EXPECT_THROW(start([] { throw std::range_error("from the thread"); })(), std::range_error);
  std::thread::id worker = std::this_thread::get_id();
  start([&] { worker = std::this_thread::get_id(); });
  EXPECT_NE(worker, std::this_thread::get_id());
}

#ifdef __linux__
TEST(Threads, AThreadEndsUpWithAllTheCoresOfItsCreator) {
  cpu_set_t own, other;
  ASSERT_EQ(sched_getaffinity(0, sizeof own, &own), 0);
  std::promise<void> started;
  const std::future<void> has_started = started.get_future();
  const auto wait = start([&] {
    has_started.wait();
    sched_getaffinity(0, sizeof other, &other);
  });
  started.set_value();
  wait();
  EXPECT_TRUE(CPU_EQUAL(&own, &other));
}
#endif

/// By zlib, less its header and its checksum.
std::string deflated(const std::string& text) {
  std::string packed(compressBound(text.size()), '\0');
  uLongf size = packed.size();
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(text.data()),
           text.size());
  return packed.substr(2, size - 6);
}

TEST(PortableUnpack, ReadsWhatZlibWrote) {
  std::mt19937 random(1);
  for (const std::size_t size : {0, 1, 2, 3, 50, 51, 52, 1000, 65'535, 65'536, 65'537, 131'072, 700'000}) {
    for (const unsigned letters : {1, 4, 256}) {
      std::string text(size, '\0'), unpacked;
      for (char& c : text) c = static_cast<char>(random() % letters);
      ASSERT_EQ(unpack(Packing::Deflate, deflated(text), size, unpacked), Unpacked::Done) << size;
      ASSERT_TRUE(unpacked == text) << size;
    }
  }
  EXPECT_EQ(checksum("123456789"), 0xCBF43926);  // The check value of CRC-32.
}

TEST(PortableUnpack, StopsAtDamageAndSoonAfterTheSize) {
  // NOLINTNEXTLINE(bugprone-string-constructor): it is meant to be large.
  const std::string packed = deflated(std::string(10'000'000, 'a'));
  std::string text;
  EXPECT_EQ(unpack(Packing::Deflate, packed, 100, text), Unpacked::Done);
  EXPECT_LT(text.size(), 100'000U);
  EXPECT_EQ(unpack(Packing::Deflate, packed.substr(0, packed.size() / 2), SIZE_MAX, text), Unpacked::Damaged);
  EXPECT_EQ(unpack(Packing::Deflate, "\xFF\xFF\xFF", SIZE_MAX, text), Unpacked::Damaged);
  EXPECT_EQ(unpack(Packing::Bzip2, packed, SIZE_MAX, text), Unpacked::Unsupported);
}

TEST(PortableInput, CopiesAFileAndNamesWhatIsWrong) {
  EXPECT_EQ(read_file("LICENSE", 32).copy.size(), std::filesystem::file_size("LICENSE"));
  EXPECT_THAT([] { read_file("tests", 32); },
              testing::ThrowsMessage<std::system_error>(testing::HasSubstr("directory")));
  EXPECT_THAT([] { read_file("absent", 32); },
              testing::ThrowsMessage<std::system_error>(testing::HasSubstr("No such file")));
}

}  // namespace
}  // namespace netbody::platform
