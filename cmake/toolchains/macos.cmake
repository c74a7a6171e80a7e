# macOS on Apple's processors, with Zig, which needs none of Apple's tools.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
set(CMAKE_INSTALL_NAME_TOOL false) # CMake insists on one, though only installing would call it.
# Where Clang offers modules, Apple's <math.h> takes only a part of <float.h>, and libc++ then hides the rest.
set(zig_flags "-target aarch64-macos -fno-cxx-modules")
include(${CMAKE_CURRENT_LIST_DIR}/zig.cmake)
