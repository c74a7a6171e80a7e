// The one pass over the DATA sections that finds where each instance starts.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "io/step/file.h"
#include "io/step/header.h"

namespace netbody::step {

/// Where an instance stands in the text, and its class, in eight bytes. All zero for none.
class Entry {
 public:
  static constexpr std::uint64_t kMaxOffset = (1ULL << 40U) - 1;

  Entry() = default;
  Entry(std::size_t offset, std::size_t head, Class type, bool complex)
      : bits_(offset | std::uint64_t{head <= 0xFF ? head : 0} << 40U |
              std::uint64_t{static_cast<std::uint16_t>(type)} << 48U | std::uint64_t{complex} << 62U) {}

  explicit operator bool() const { return bits() != 0; }

  /// Of its #.
  std::size_t offset() const { return bits() & kMaxOffset; }

  /// The characters from the # to the first parenthesis, or 0 if there are too many to note.
  std::size_t head() const { return (bits() >> 40U) & 0xFFU; }

  Class type() const { return static_cast<Class>((bits() >> 48U) & 0x3FFFU); }

  /// Whether it is written as a list of partial instances: #1=(A(...)B(...));
  bool complex() const { return ((bits() >> 62U) & 1U) != 0; }

  /// Whether its syntax and its number of attributes have been found sound. Any thread may set this.
  bool checked() const { return (bits() >> 63U) != 0; }
  void set_checked() const {
    std::atomic_ref(bits_).store(bits() | std::uint64_t{1} << 63U, std::memory_order_relaxed);
  }

 private:
  std::uint64_t bits() const { return std::atomic_ref(bits_).load(std::memory_order_relaxed); }

  mutable std::uint64_t bits_ = 0;
};

struct Found {
  Id id;
  Entry entry;
};

struct Scan {
  std::vector<std::vector<Found>> runs;  ///< Joined, they are in the order of the text.
  std::size_t data_end = 0;              ///< See File::data_end.
};

/// Throws Error where it cannot tell the instances apart. The result does not depend on the threads.
Scan scan_data(const Source& source, const Header& header, const ReadOptions& options, Damage& damage);

/// From the # of an instance that was scanned to its class's name, or to a complex instance's parenthesis.
const char* skip_instance_number(const char* at);

}  // namespace netbody::step
