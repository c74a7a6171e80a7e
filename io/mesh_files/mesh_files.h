// Meshes in the files that geometry tools exchange: OBJ, OFF and STL.
#pragma once

#include <netbody/solid.h>

#include <array>
#include <string_view>

namespace netbody::mesh_files {

// Each reader takes the bytes of a file and keeps only its geometry. It throws std::runtime_error, with a
// message that starts with the place, such as "line 12: ".
Polygons read_obj(std::string_view bytes);
Polygons read_off(std::string_view bytes);
/// Text or binary. Each triangle has vertices of its own.
Polygons read_stl(std::string_view bytes);

// The two text formats keep every digit. STL is binary, which has only floats.
std::string write_obj(const Mesh& mesh);
std::string write_off(const Mesh& mesh);
std::string write_stl(const Mesh& mesh);

struct Format {
  std::string_view ending;  ///< In lower case, with its dot.
  Polygons (*read)(std::string_view);
  std::string (*write)(const Mesh&);
};

inline constexpr std::array kFormats{Format{".obj", read_obj, write_obj}, Format{".off", read_off, write_off},
                                     Format{".stl", read_stl, write_stl}};

}  // namespace netbody::mesh_files
