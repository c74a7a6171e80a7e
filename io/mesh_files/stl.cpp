// STL. The order of a triangle's corners says which way it faces; its normal is not read.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <stdexcept>

#include "io/mesh_files/mesh_files.h"
#include "io/mesh_files/words.h"

namespace netbody::mesh_files {
namespace {

static_assert(std::endian::native == std::endian::little);

/// Bytes of a binary file: its title, that with the count of triangles, and one triangle.
constexpr std::size_t kTitle = 80, kHead = 84, kRecord = 50;

/// The normal, and the three corners.
using Record = std::array<std::array<float, 3>, 4>;

void add_corner(const Vec3& at, Polygons& polygons) {
  polygons.corners.push_back(static_cast<std::uint32_t>(polygons.vertices.size()));
  polygons.vertices.push_back(at);
}

std::uint64_t stated_count(std::string_view bytes) {
  std::uint32_t count = 0;
  std::memcpy(&count, bytes.data() + kTitle, sizeof count);
  return count;
}

/// The title of a binary file may start with "solid" too. But its count of triangles has a zero byte, which
/// no text has there, or else matches the size of the file.
bool is_text(std::string_view bytes) {
  if (bytes.size() >= kHead &&
      (bytes[kHead - 1] == 0 || bytes.size() == kHead + kRecord * stated_count(bytes)))
    return false;
  Words words(bytes, false);
  return words.next_line() && is_word(words.word().substr(0, 5), "solid");
}

Polygons read_binary(std::string_view bytes) {
  if (bytes.size() < kHead)
    throw std::runtime_error(fmt::format(
        "byte {}: the file is neither text that starts with 'solid' nor binary STL", bytes.size()));
  // A tool that writes as it goes may leave the count at 0. Others add bytes after the last triangle.
  const std::uint64_t room = (bytes.size() - kHead) / kRecord,
                      count = stated_count(bytes) != 0 ? stated_count(bytes) : room;
  if (count > room)
    throw std::runtime_error(
        fmt::format("byte {}: the file ends after {} of its {} triangles", bytes.size(), room, count));
  Polygons polygons;
  for (std::size_t place = kHead; place < kHead + kRecord * count; place += kRecord) {
    Record record;
    std::memcpy(record.data(), bytes.data() + place, sizeof record);
    for (const auto& [x, y, z] : std::span(record).subspan(1)) {
      add_corner({x, y, z}, polygons);
      if (!polygons.vertices.back().allFinite())
        throw std::runtime_error(
            fmt::format("byte {}: a triangle has a coordinate that is not finite", place));
    }
    polygons.ends.push_back(static_cast<std::uint32_t>(polygons.corners.size()));
  }
  return polygons;
}

/// A file may hold several solids. Line ends matter only after their names.
Polygons read_text(std::string_view bytes) {
  Polygons polygons;
  Words words(bytes, false);
  std::size_t open_corners = 0;
  bool in_facet = false;
  while (words.next_line()) {
    while (words.has_word()) {
      const std::string_view word = words.word();
      if (is_word(word.substr(0, 5), "solid") || is_word(word.substr(0, 8), "endsolid") ||
          is_word(word, "color"))
        break;
      if (is_word(word, "vertex")) {
        add_corner(words.point(), polygons);
        ++open_corners;
      } else if (is_word(word, "normal")) {
        for (int k = 0; k < 3; ++k) words.word();
      } else if (is_word(word, "endloop")) {
        if (std::exchange(open_corners, 0) < 3) words.fail("a facet needs three vertices");
        polygons.ends.push_back(static_cast<std::uint32_t>(polygons.corners.size()));
      } else if (is_word(word, "facet") || is_word(word, "endfacet")) {
        if (open_corners > 0) words.expected("'endloop'", word);
        in_facet = is_word(word, "facet");
      } else if (!is_word(word, "outer") && !is_word(word, "loop")) {
        words.expected("a keyword of STL", word);
      }
    }
  }
  if (in_facet || open_corners > 0) words.fail("the file ends within a facet");
  return polygons;
}

}  // namespace

Polygons read_stl(std::string_view bytes) { return is_text(bytes) ? read_text(bytes) : read_binary(bytes); }

std::string write_stl(const Mesh& mesh) {
  std::string bytes = "netbody";
  bytes.resize(kHead + kRecord * mesh.triangles.size());
  const auto count = static_cast<std::uint32_t>(mesh.triangles.size());
  std::memcpy(bytes.data() + kTitle, &count, sizeof count);
  for (std::size_t t = 0; t < count; ++t) {
    const auto [i, j, k] = mesh.triangles[t];
    const Vec3 &a = mesh.vertices[i], &b = mesh.vertices[j], &c = mesh.vertices[k];
    const std::array<Vec3, 4> vectors{(b - a).cross(c - a).normalized(), a, b, c};
    Record record;
    for (std::size_t v = 0; v < vectors.size(); ++v)
      Eigen::Vector3f::Map(record[v].data()) = vectors[v].cast<float>();
    std::memcpy(bytes.data() + kHead + kRecord * t, record.data(), sizeof record);
  }
  return bytes;
}

}  // namespace netbody::mesh_files
