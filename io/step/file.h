// An ISO 10303-21 file of an IFC schema: indexed once when opened, and decoded on demand.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/step/instance.h"

namespace netbody::step {

/// See netbody::OpenOptions.
struct ReadOptions {
  unsigned threads = 0;
  std::size_t max_unpacked_bytes = SIZE_MAX;
  std::size_t max_list_depth = 64;
  std::size_t min_chunk_bytes = 1U << 20U;  ///< The least text that is worth a thread.
  bool shortcuts = true;  ///< For the usual spellings. They change no result, which the fuzzer checks.
};

/// Any number of threads may use it at once.
class File {
 public:
  /// Both take plain or zipped text, and throw Error if it cannot be read as a whole.
  static std::unique_ptr<const File> open(const std::filesystem::path& path, const ReadOptions& options = {});
  static std::unique_ptr<const File> from_memory(std::string bytes, const ReadOptions& options = {});

  ~File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  const schema::Schema& schema() const;

  /// As the header names it.
  const std::string& schema_name() const;

  const Damage& damage() const;

  /// The highest number that is defined more than once, or 0. The text holds instances of such a number that
  /// find() does not give.
  Id highest_repeated() const;

  /// The number of instances.
  std::size_t size() const;

  std::optional<Instance> find(Id id) const;

  /// Throws Error if there is no such instance.
  Instance get(Id id) const;

  /// The instances of a class and its subtypes, in order of id. Takes time in proportion to their number,
  /// but for points, faces and the like it passes over the whole index.
  std::vector<Instance> instances_of(Class base) const;

  /// At most `most` of instances_of(), evenly spread.
  std::vector<Instance> sample_of(Class base, std::size_t most) const;

  /// Visits every instance, in order of id.
  void for_each(const std::function<void(const Instance&)>& visit) const;

  /// The whole text, unpacked. UTF-16 and UTF-32 have become UTF-8; any other bytes are as they were,
  /// but for line ends inside tokens.
  std::string_view text() const;

  /// The bytes that `part`, a piece of text() or some ASCII, has in the file's own encoding.
  std::string encoded(std::string_view part) const;

  /// The offset in text() of the ENDSEC that closes the last DATA section.
  std::size_t data_end() const;

  /// Defined in contents.h, for the reader's own sources.
  struct Contents;

 private:
  friend class Instance;
  friend class UsualAttributes;
  friend class Value;
  explicit File(std::unique_ptr<const Contents> contents);

  std::unique_ptr<const Contents> contents_;
};

}  // namespace netbody::step
