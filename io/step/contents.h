#pragma once

#include <utility>

#include "io/step/file.h"
#include "io/step/index.h"
#include "io/step/scan.h"
#include "io/step/syntax.h"

namespace netbody::step {

/// The stages of opening a file, in order.
struct File::Contents {
  template <class PathOrBytes>
  Contents(PathOrBytes&& input, const ReadOptions& options)
      : source(std::forward<PathOrBytes>(input), options.max_unpacked_bytes),
        max_list_depth(options.max_list_depth),
        shortcuts(options.shortcuts && options.max_list_depth > 0) {
    require_step(source);
    try {
      parse(options);
    } catch (const Error&) {
      // Few files are wrapped inside their tokens, so only those that fail are copied to mend that.
      if (!source.unwrap()) throw;
      parse(options);
    }
  }

  void parse(const ReadOptions& options) {
    damage.clear();
    header = read_header(source, damage);
    index = Index(source.text());
    data_end = scan_data(source, header, options, index, damage);
    index.finish(source, header.schema, damage);
  }

  [[gnu::always_inline]] Instance instance_at(const File& file, Id id, std::uint32_t slot) const {
    const Entry entry = index[slot];
    const char* const start = source.begin() + entry.offset();
    const char* const open = entry.head() != 0 ? start + entry.head() : skip_long_head(start);
    return {&file, &header.schema, open, id, slot, entry.type()};
  }

  /// Reading an instance mostly waits for its text to come from memory. This starts that, and fetches some
  /// text further ahead too, since exporters write a shape's instances one after another.
  [[gnu::always_inline]] Instance looked_up(const File& file, Id id, std::uint32_t slot) const {
    constexpr std::ptrdiff_t kAhead = 1536, kHalfLine = 32;
    const Instance instance = instance_at(file, id, slot);
    const char* const ahead = instance.open_ + std::min(kAhead, source.end() - instance.open_);
    __builtin_prefetch(instance.open_);
    __builtin_prefetch(instance.open_ + kHalfLine);
    __builtin_prefetch(ahead);
    __builtin_prefetch(ahead + kHalfLine);
    return instance;
  }

  Source source;
  Header header;
  std::size_t data_end = 0;
  Index index;
  std::size_t max_list_depth;
  bool shortcuts;  ///< See ReadOptions.
  Damage damage;
};

}  // namespace netbody::step
