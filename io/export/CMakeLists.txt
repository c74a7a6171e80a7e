# The output formats. Only the command links them, so that the library stays lean.

# The report carries its scripts inside it. three.js is read from its package; netbody holds no copy of it.
find_path(NETBODY_THREE_DIR build/three.min.js PATHS /usr/share/javascript/three NO_DEFAULT_PATH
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
  foreach(file page.html page.css viewer.js takeoff.js page.js)
    string(MAKE_C_IDENTIFIER ${file} name)
    netbody_embed(${name} ${CMAKE_CURRENT_SOURCE_DIR}/report/${file})
  endforeach()
  string(CONFIGURE "${page_html}" page @ONLY)
else()
  message(WARNING "three.js (Debian: libjs-three) was not found, so the command will not write .html reports")
endif()
configure_file(report_page.cpp.in report_page.cpp @ONLY)

netbody_sources(sources .)
add_library(netbody_export STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/report_page.cpp)
netbody_configure(netbody_export)
target_include_directories(netbody_export PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(netbody_export PUBLIC netbody::io fmt::fmt)

# sheets.cpp loads libxlsxwriter itself, by the name of the version that it was built against.
find_library(NETBODY_XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
file(REAL_PATH ${NETBODY_XLSXWRITER_LIBRARY} xlsxwriter)
cmake_path(GET xlsxwriter FILENAME xlsxwriter)
string(REGEX REPLACE "(\\.so\\.[0-9]+).*" "\\1" xlsxwriter ${xlsxwriter})
set_source_files_properties(sheets.cpp PROPERTIES COMPILE_DEFINITIONS NETBODY_XLSXWRITER="${xlsxwriter}")
target_link_libraries(netbody_export PRIVATE ${CMAKE_DL_LIBS})
