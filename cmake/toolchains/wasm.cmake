# WebAssembly, with Zig. Debian's Emscripten is too old for C++20.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(zig_flags "-target wasm32-wasi -mcpu=generic+exception_handling+simd128+bulk_memory -fwasm-exceptions")
include(${CMAKE_CURRENT_LIST_DIR}/zig.cmake)
