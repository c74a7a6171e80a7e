# Settings that every target of the project shares.

# Zig has a cache of its own.
find_program(NETBODY_CCACHE ccache)
if(NETBODY_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT NETBODY_ZIG AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${NETBODY_CCACHE})
endif()

# For the files that include CGAL's algorithms.
# GCC finds fault with CGAL's own code once it has inlined it, and Clang 19 with a member of CGAL 5.5 that is
# never instantiated.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set(NETBODY_CGAL_OPTIONS -Wno-maybe-uninitialized)
else()
  set(NETBODY_CGAL_OPTIONS -fdelayed-template-parsing -Wno-unknown-warning-option -Wno-delayed-template-parsing-in-cxx20)
endif()

function(netbody_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES
    CXX_EXTENSIONS OFF
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    POSITION_INDEPENDENT_CODE ${NETBODY_POSIX})
  # Fused multiply-adds would make results depend on the processor. Nothing reads errno after arithmetic.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno)
  # A user can do nothing about a warning, and the search for them takes time. Designated initializers leave fields
  # at their defaults on purpose.
  if(NETBODY_WARNINGS_AS_ERRORS)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers -Werror)
    # GCC 13 follows Eigen's Transform::inverse() into the branch for an invalid argument, which sets no result.
    if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^13\\.")
      target_compile_options(${target} PRIVATE -Wno-maybe-uninitialized)
    endif()
  endif()
  # On ARM, Eigen fuses some by hand if it sees this macro. Clang's own headers cannot do without it.
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64 AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_compile_options(${target} PRIVATE -U__ARM_FEATURE_FMA)
  endif()
  # So that the command can be linked with the functions of an ordinary run side by side; see StaticCommand.cmake.
  if(linux IN_LIST NETBODY_SEAMS)
    target_compile_options(${target} PRIVATE -ffunction-sections)
  endif()
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
endfunction()

# Settings of a library that is installed as netbody::`name`. When shared, it exports what the linker's
# version script `exports` lists. The C++ ABI may change with each minor version.
function(netbody_library target name exports)
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    DEFINE_SYMBOL ""
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    LINK_DEPENDS ${exports})
  if(linux IN_LIST NETBODY_SEAMS)
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports})
  endif()
endfunction()
