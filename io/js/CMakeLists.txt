# The npm package, in package/ of the build folder, and the page that tries it, in site/.

netbody_seams(seams allocator clock)
add_executable(netbody_wasm ${seams})
netbody_unit(netbody_wasm js *.cpp EXCEPT batch.cpp SMALL)
netbody_unit(netbody_wasm batch batch.cpp HOT)
netbody_configure(netbody_wasm)
target_link_libraries(netbody_wasm PRIVATE netbody_export netbody_runtime netbody::needs_fast_float)
# Linked as C, so that Zig does not add its own C++ runtime. The stack comes first, so that running over it traps.
set_target_properties(netbody_wasm PROPERTIES LINKER_LANGUAGE C SUFFIX .wasm)
target_link_options(netbody_wasm PRIVATE -mexec-model=reactor -g LINKER:--import-memory "LINKER:-z,stack-size=4194304")
# Of a template that several units share, the linker keeps the first copy. That must be one that is built for speed.
target_link_options(netbody_wasm PRIVATE $<TARGET_OBJECTS:netbody_kernel>)

# Binaryen sees the whole module at once, which the compiler does not, and makes it smaller. Left to inline every
# function with one caller, it would make huge ones, which an engine is slow to compile. In order of their names, the
# instances of a template stand side by side, and the package compresses better by a twentieth.
set(package ${PROJECT_BINARY_DIR}/package)
find_program(NETBODY_WASM_OPT wasm-opt REQUIRED DOC "That of Binaryen's npm package; ./dev wasm sets it")
set(features bulk-memory exception-handling multivalue mutable-globals nontrapping-float-to-int reference-types sign-ext
  simd)
list(TRANSFORM features PREPEND --enable-)
add_custom_command(OUTPUT ${package}/netbody.wasm
  COMMAND ${NETBODY_WASM_OPT} --strip-dwarf -O2 --one-caller-inline-max-function-size 20
    --reorder-functions-by-name --strip-debug --strip-producers ${features}
    $<TARGET_FILE:netbody_wasm> -o ${package}/netbody.wasm
  DEPENDS netbody_wasm)

file(MAKE_DIRECTORY ${package})
file(GLOB scripts CONFIGURE_DEPENDS package/*.js package/*.ts package/README.md)
foreach(file ${scripts} ${PROJECT_SOURCE_DIR}/LICENSE)
  configure_file(${file} ${package}/ COPYONLY)
endforeach()
configure_file(package/package.json.in ${package}/package.json @ONLY)

set(site ${PROJECT_BINARY_DIR}/site)
file(GLOB pages CONFIGURE_DEPENDS site/* ${PROJECT_SOURCE_DIR}/examples/viewer.html)
foreach(file ${pages})
  configure_file(${file} ${site}/ COPYONLY)
endforeach()
configure_file(${PROJECT_SOURCE_DIR}/examples/house.ifc ${site}/ COPYONLY)
add_custom_target(site ALL
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${package} ${site}/package
  COMMAND ${CMAKE_COMMAND} -E copy ${NETBODY_THREE_DIR}/build/three.min.js
    ${NETBODY_THREE_DIR}/examples/js/controls/OrbitControls.js ${site}
  DEPENDS ${package}/netbody.wasm)
