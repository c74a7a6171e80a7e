# macOS on Apple's processors, with Zig, which needs none of Apple's tools.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
set(CMAKE_INSTALL_NAME_TOOL false) # CMake insists on one, though only installing would call it.
# Apple's <math.h> asks <float.h> for only a part of itself, after which libc++'s guard hides the rest.
set(zig_flags "-target aarch64-macos -include float.h")
include(${CMAKE_CURRENT_LIST_DIR}/zig.cmake)
