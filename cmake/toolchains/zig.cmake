# The Clang and the C libraries of Zig's package, whose folder is NETBODY_ZIG. zig_flags names the target.
set(NETBODY_HEADERS_ONLY ON)
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES NETBODY_ZIG)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

set(CMAKE_C_COMPILER ${NETBODY_ZIG}/zig cc)
set(CMAKE_CXX_COMPILER ${NETBODY_ZIG}/zig c++)
foreach(language C CXX)
  set(CMAKE_${language}_FLAGS_INIT "${zig_flags} -g0")
  set(CMAKE_${language}_ARCHIVE_CREATE "${NETBODY_ZIG}/zig ar rcs <TARGET> <OBJECTS>")
  set(CMAKE_${language}_ARCHIVE_FINISH "")
endforeach()
