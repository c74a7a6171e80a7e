// The one pass over the DATA sections that finds where each instance starts.
#pragma once

#include "io/step/file.h"
#include "io/step/header.h"
#include "io/step/index.h"

namespace netbody::step {

/// Adds each instance to `index`, and gives File::data_end(). Throws Error where it cannot tell the instances
/// apart. The result does not depend on the threads.
std::size_t scan_data(const Source& source, const Header& header, const ReadOptions& options, Index& index,
                      Damage& damage);

/// From the # of an instance that was scanned to its class's name, or to a complex instance's parenthesis.
const char* skip_instance_number(const char* at);

/// From an instance's # to its first parenthesis, where its Entry could not note the distance.
[[gnu::cold]] const char* skip_long_head(const char* at);

}  // namespace netbody::step
