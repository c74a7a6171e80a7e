# WebAssembly, with the Clang and the C library that Zig's package holds. Debian's Emscripten is too old for C++20.
# NETBODY_ZIG is the folder of that package.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES NETBODY_ZIG)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

set(CMAKE_C_COMPILER ${NETBODY_ZIG}/zig cc)
set(CMAKE_CXX_COMPILER ${NETBODY_ZIG}/zig c++)
foreach(language C CXX)
  set(CMAKE_${language}_FLAGS_INIT
    "-target wasm32-wasi -mcpu=generic+exception_handling+simd128+bulk_memory -fwasm-exceptions -g0")
  set(CMAKE_${language}_ARCHIVE_CREATE "${NETBODY_ZIG}/zig ar rcs <TARGET> <OBJECTS>")
  set(CMAKE_${language}_ARCHIVE_FINISH "")
endforeach()
