// Wavefront OBJ. Only the lines `v` and `f` count: groups, materials, normals, lines and points are passed
// over.
#include <fmt/format.h>

#include "io/mesh_files/mesh_files.h"
#include "io/mesh_files/words.h"

namespace netbody::mesh_files {

Polygons read_obj(std::string_view bytes) {
  Polygons polygons;
  // A face may come before its vertices, so the highest number is checked at the end.
  std::int64_t highest = 0;
  std::size_t line_of_highest = 0;
  for (Words words(bytes, true); words.next_line();) {
    const std::string_view keyword = words.word();
    if (keyword == "v") polygons.vertices.push_back(words.point());
    if (keyword == "surf") words.fail("it has a free-form surface; export it as polygons");
    if (keyword != "f") continue;
    const std::size_t first = polygons.corners.size();
    while (words.has_word()) {
      const std::string_view corner = words.word();
      const std::int64_t given = words.whole(corner.substr(0, corner.find('/', 1)), "the number of a vertex");
      // They count from 1, or back from the latest.
      const std::int64_t number = given < 0 ? std::ssize(polygons.vertices) + 1 + given : given;
      if (number < 1) words.fail(fmt::format("there is no vertex {}", given));
      if (number > highest) highest = number, line_of_highest = words.line();
      polygons.corners.push_back(static_cast<std::uint32_t>(number - 1));
    }
    if (polygons.corners.size() < first + 3) words.fail("a face needs three corners");
    polygons.ends.push_back(static_cast<std::uint32_t>(polygons.corners.size()));
  }
  if (highest > std::ssize(polygons.vertices))
    Words::fail_at(line_of_highest,
                   fmt::format("there is no vertex {}; the file has {}", highest, polygons.vertices.size()));
  if (Words words(bytes, true); polygons.ends.empty() && words.next_line())
    words.fail("the file has no faces");
  return polygons;
}

std::string write_obj(const Mesh& mesh) {
  std::string text;
  const auto out = std::back_inserter(text);
  for (const Vec3& at : mesh.vertices) fmt::format_to(out, "v {} {} {}\n", at.x(), at.y(), at.z());
  for (const auto& [a, b, c] : mesh.triangles) fmt::format_to(out, "f {} {} {}\n", a + 1, b + 1, c + 1);
  return text;
}

}  // namespace netbody::mesh_files
