// From any bytes to meshes, and from those to solids. Half of the inputs go through a reader of mesh files.
// The others are taken as small closed meshes with coarse coordinates, since few mutations of a file stay
// closed. Besides what the sanitizers catch, it is a finding if a reader throws anything but a message, if an
// invariant breaks, if a result cannot be fed back, or if the volumes of the three operations do not add up.
#include <cstdio>
#include <cstdlib>

#include "io/mesh_files/mesh_files.h"

namespace {

using namespace netbody;

void require(bool condition, const std::string& what) {
  if (condition) return;
  std::fprintf(stderr, "%s\n", what.c_str());
  std::abort();
}

/// Low, so that a slow run points to work that no limit covers.
const SolidOptions kOptions{.work = 5'000'000};

/// Nothing if the input is refused for a reason that is its own.
template <class T>
std::optional<T> unless_refused(Result<T> result) {
  require(result.error().find("own error") == std::string::npos, result.error());
  return result ? std::optional(*std::move(result)) : std::nullopt;
}

/// Each 13 bytes are a tetrahedron, which faces either way. The last byte may turn it, or move it by a hair.
Mesh tetrahedra_of(std::string_view bytes) {
  Mesh mesh;
  for (; bytes.size() >= 13 && mesh.triangles.size() < 24; bytes.remove_prefix(13)) {
    const auto at = [&](int i) { return static_cast<unsigned char>(bytes[i]); };
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (int i = 0; i < 12; i += 3) {
      Vec3 point(at(i) % 5, at(i + 1) % 5, at(i + 2) % 5);
      if (at(12) % 4 == 1) point = Eigen::AngleAxisd(1, Vec3(2, 3, 6) / 7) * point;
      if (at(12) % 4 == 2) point[at(i) / 5 % 3] += std::ldexp(1.0, -at(12) / 4);
      mesh.vertices.push_back(point);
    }
    for (const auto& [a, b, c] : {Triangle{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}})
      mesh.triangles.push_back({first + a, first + b, first + c});
  }
  return mesh;
}

void combine(const Mesh& first, const Mesh& second) {
  const auto a = unless_refused(Solid::from_mesh(first, 1, kOptions)),
             b = unless_refused(Solid::from_mesh(second, 2, kOptions));
  if (!a || !b) return;
  const auto either = unless_refused(union_of(std::array{*a, *b}, kOptions));
  const auto both = unless_refused(intersection_of(std::array{*a, *b}, kOptions));
  const auto rest = unless_refused(difference_of(*a, {&*b, 1}, kOptions));
  if (!either || !both || !rest) return;

  // Rounding moves each face by some bits of the largest coordinate.
  double size = 0;
  for (const Mesh* mesh : {&first, &second}) {
    for (const Vec3& vertex : mesh->vertices) size = std::max(size, vertex.lpNorm<Eigen::Infinity>());
  }
  const auto agree = [&](double x, double y) { return std::abs(x - y) <= 1e-11 * size * size * size; };
  require(agree(either->volume() + both->volume(), a->volume() + b->volume()), "the union is wrong");
  require(agree(rest->volume() + both->volume(), a->volume()), "the difference is wrong");
  require(rest->genus() >= 0, "the genus is negative");
  unless_refused(either->traced(kOptions));
  const Result<Solid> again = Solid::from_mesh(rest->mesh(), 0, kOptions);
  require(again ? agree(again->volume(), rest->volume()) : again.error().find("limit") != std::string::npos,
          "the mesh cannot be fed back: " + again.error());
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  return setenv("NETBODY_AUDIT", "1", 1);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (size % 2 == 1)
    return combine(tetrahedra_of(bytes.substr(0, size / 2)), tetrahedra_of(bytes.substr(size / 2))), 0;
  for (const mesh_files::Format& format : mesh_files::kFormats) {
    Polygons polygons;
    try {
      polygons = format.read(bytes);
    } catch (const std::runtime_error&) {
      continue;
    }
    const Result<Mesh> mesh = triangulated(std::move(polygons));
    require(static_cast<bool>(mesh), mesh.error());
    combine(*mesh, tetrahedra_of(bytes));
  }
  return 0;
}
