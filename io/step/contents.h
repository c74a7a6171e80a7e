#pragma once

#include <utility>

#include "io/step/file.h"
#include "io/step/index.h"
#include "io/step/syntax.h"

namespace netbody::step {

/// The stages of opening a file, in order.
struct File::Contents {
  template <class PathOrBytes>
  Contents(PathOrBytes&& input, const ReadOptions& options)
      : source(std::forward<PathOrBytes>(input), options.max_unpacked_bytes),
        max_list_depth(options.max_list_depth) {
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
    scan = scan_data(source, header, options, damage);
    index = Index(std::move(scan.runs), source, header.schema, damage);
  }

  /// Call when an instance is looked up. Reading one mostly waits for its text to come from memory. This
  /// starts that, and fetches a line some way ahead too, since exporters write a shape's instances one after
  /// another.
  void prefetch(std::uint32_t slot) const {
    constexpr std::size_t kAhead = 1536;
    const std::size_t offset = index[slot].offset() + index[slot].head();
    for (const std::size_t line : {offset, offset + kPadding, offset + kAhead, offset + kAhead + kPadding})
      __builtin_prefetch(source.begin() + std::min(line, source.text().size()));
  }

  Source source;
  Header header;
  Scan scan;  ///< Its runs have gone into the index.
  Index index;
  std::size_t max_list_depth;
  Damage damage;
};

}  // namespace netbody::step
