# Linux on 64-bit ARM, with Debian's cross compiler. The command is static, so it runs on any such system.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(NETBODY_HEADERS_ONLY ON)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi) # Remarks on how GCC 10 passed arguments.
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)
