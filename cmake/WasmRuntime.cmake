# The C++ runtime for WebAssembly. Zig builds its own without exceptions, so this builds the same sources, where
# they lie in its package, with them.

set(lib ${NETBODY_ZIG}/lib)
set(library algorithm call_once charconv chrono condition_variable condition_variable_destructor error_category
  exception filesystem/path functional hash ios ios.instantiations iostream locale memory mutex
  mutex_destructor new new_handler new_helpers optional ostream ryu/d2fixed ryu/d2s ryu/f2s stdexcept string
  system_error typeinfo variant vector verbose_abort)
set(abi abort_message cxa_aux_runtime cxa_default_handlers cxa_exception cxa_exception_storage cxa_guard
  cxa_handlers cxa_personality cxa_virtual fallback_malloc private_typeinfo stdlib_exception stdlib_stdexcept
  stdlib_typeinfo)
list(TRANSFORM library REPLACE .+ ${lib}/libcxx/src/\\0.cpp)
list(TRANSFORM abi REPLACE .+ ${lib}/libcxxabi/src/\\0.cpp)

add_library(netbody_runtime STATIC ${library} ${abi} ${lib}/libunwind/src/Unwind-wasm.c
  ${PROJECT_SOURCE_DIR}/io/platform/wasm/exception_tag.s)
set_source_files_properties(${PROJECT_SOURCE_DIR}/io/platform/wasm/exception_tag.s PROPERTIES
  LANGUAGE C COMPILE_OPTIONS -xassembler)
target_include_directories(netbody_runtime PRIVATE ${lib}/libcxx/src ${lib}/libcxx/libc ${lib}/libunwind/include)
target_compile_definitions(netbody_runtime PRIVATE _LIBCPP_BUILDING_LIBRARY _LIBCXXABI_BUILDING_LIBRARY
  LIBCXX_BUILDING_LIBCXXABI _LIBCXXABI_HAS_NO_THREADS _LIBUNWIND_HIDE_SYMBOLS LIBCXXABI_SILENT_TERMINATE
  LIBC_NAMESPACE=__llvm_libc_common_utils)
# Nothing uses wide characters, and they make half of the locale.
target_compile_options(netbody_runtime PRIVATE -U_LIBCPP_HAS_WIDE_CHARACTERS -D_LIBCPP_HAS_WIDE_CHARACTERS=0)
target_compile_options(netbody_runtime PRIVATE -w -Os $<$<COMPILE_LANGUAGE:CXX>:-std=c++23>)
