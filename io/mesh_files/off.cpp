// Geomview's OFF. Normals, colours and texture coordinates follow on the line of their vertex or face, and
// are passed over.
#include <fmt/format.h>

#include "io/mesh_files/mesh_files.h"
#include "io/mesh_files/words.h"

namespace netbody::mesh_files {
namespace {

/// The keyword is optional, and the counts may follow it on its line, even without a space.
void pass_keyword(Words& words) {
  const std::string_view first = words.word();
  const std::size_t place = first.find("OFF");
  if (place == std::string_view::npos) return words.unread(first.size());
  if (first.substr(0, place).find_first_not_of("STCN") != std::string_view::npos)
    words.fail("only OFF with three coordinates can be read");
  words.unread(first.size() - place - 3);
  if (!words.has_word() && !words.next_line()) words.fail("the file ends before its counts");
}

std::int64_t next_count(Words& words, std::string_view what) {
  const std::string_view word = words.word();
  if (word == "BINARY") words.fail("binary OFF cannot be read; save it as text");
  const std::int64_t count = words.whole(word, what);
  if (count < 0) words.expected(what, word);
  return count;
}

}  // namespace

Polygons read_off(std::string_view bytes) {
  Words words(bytes, true);
  if (!words.next_line()) words.fail("the file is empty");
  pass_keyword(words);
  const std::int64_t vertices = next_count(words, "the count of vertices"),
                     faces = next_count(words, "the count of faces");
  const auto start_line = [&](std::int64_t done, std::int64_t count, std::string_view things) {
    if (!words.next_line())
      words.fail(fmt::format("the file ends after {} of its {} {}", done, count, things));
  };
  Polygons polygons;
  for (std::int64_t i = 0; i < vertices; ++i) {
    start_line(i, vertices, "vertices");
    polygons.vertices.push_back(words.point());
  }
  for (std::int64_t i = 0; i < faces; ++i) {
    start_line(i, faces, "faces");
    for (std::int64_t corners = next_count(words, "the count of a face's corners"); corners > 0; --corners) {
      const std::int64_t vertex = next_count(words, "the number of a vertex");
      if (vertex >= vertices)
        words.fail(fmt::format("there is no vertex {}; the file has {}, from 0", vertex, vertices));
      polygons.corners.push_back(static_cast<std::uint32_t>(vertex));
    }
    polygons.ends.push_back(static_cast<std::uint32_t>(polygons.corners.size()));
  }
  return polygons;
}

std::string write_off(const Mesh& mesh) {
  std::string text = fmt::format("OFF\n{} {} 0\n", mesh.vertices.size(), mesh.triangles.size());
  const auto out = std::back_inserter(text);
  for (const Vec3& at : mesh.vertices) fmt::format_to(out, "{} {} {}\n", at.x(), at.y(), at.z());
  for (const auto& [a, b, c] : mesh.triangles) fmt::format_to(out, "3 {} {} {}\n", a, b, c);
  return text;
}

}  // namespace netbody::mesh_files
