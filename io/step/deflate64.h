#pragma once

#include <string>
#include <string_view>

namespace netbody::step {

/// Appends what a Deflate64 stream holds to `text`, which must be empty, and stops soon after that has become
/// longer than `size`. False if the stream is damaged.
bool inflate64(std::string_view packed, std::size_t size, std::string& text);

}  // namespace netbody::step
