# The output formats. Only the command and the npm package link them, so that the library stays lean.

# The report carries its scripts inside it. three.js is read from its package; netbody holds no copy of it.
find_path(NETBODY_THREE_DIR build/three.min.js PATHS /usr/share/javascript/three NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH
  DOC "A folder with build/three.min.js and examples/js of three.js r111")

function(netbody_embed variable path)
  file(READ ${path} content)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  set(${variable} "${content}" PARENT_SCOPE)
endfunction()

set(page "")
if(NETBODY_THREE_DIR)
  netbody_embed(three_js ${NETBODY_THREE_DIR}/build/three.min.js)
  netbody_embed(orbit_controls_js ${NETBODY_THREE_DIR}/examples/js/controls/OrbitControls.js)
  netbody_embed(page_html ${CMAKE_CURRENT_SOURCE_DIR}/report/page.html)
  netbody_embed(page_css ${CMAKE_CURRENT_SOURCE_DIR}/report/page.css)
  foreach(name viewer terms dom takeoff junctions elements table details tabs page)
    netbody_embed(script ${CMAKE_CURRENT_SOURCE_DIR}/report/${name}.js)
    string(APPEND scripts "${script}")
  endforeach()
  string(CONFIGURE "${page_html}" page @ONLY)
else()
  message(WARNING "three.js (Debian: libjs-three) was not found, so the command will not write .html reports")
endif()
if(wasm IN_LIST NETBODY_SEAMS)
  # The module writes only the report's data. The page that tries it has the rest beside it.
  file(WRITE ${PROJECT_BINARY_DIR}/site/report.html "${page}")
  set(page NETBODY_DATA)
endif()
configure_file(report_page.cpp.in report_page.cpp @ONLY)

netbody_seams(seams output_file)
if(NOT wasm IN_LIST NETBODY_SEAMS)
  netbody_seams(seams output_file descriptors file_names unnamed_file)
endif()
add_library(netbody_export STATIC ${CMAKE_CURRENT_BINARY_DIR}/report_page.cpp)
# The npm package hands every result over through the writers of text.
netbody_unit(netbody_export export *.cpp ${seams} SMALL FAST json_text.cpp text.cpp ${seams})
netbody_configure(netbody_export)
target_link_libraries(netbody_export PUBLIC netbody_plain fmt::fmt-header-only netbody::needs_xxhash PRIVATE Boost::headers)
