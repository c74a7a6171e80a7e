// What the command needs of its process and its terminal.
#pragma once

#include <cstdio>
#include <string>
#include <vector>

namespace netbody::platform {

/// Call first. Gives the arguments, the program's name among them: as they are on POSIX, and in UTF-8 with
/// wildcards expanded on Windows. Afterwards the standard streams carry bytes unchanged.
std::vector<std::string> prepare_process(int argc, const char* const* argv);

/// Whether a person sees the stream, on a terminal that knows ANSI's escapes.
bool is_terminal(std::FILE* stream);

/// In bytes, or 0 if that is not known.
std::size_t size_of_standard_input();

/// From here on, Ctrl-C and its kin do not end the process.
void ignore_interruptions();

}  // namespace netbody::platform
