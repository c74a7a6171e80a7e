#include "kernel/measure/measures.h"

#include "kernel/mesh/weld.h"

namespace netbody::measure {

// Each shell has V - E + F = 2 - 2 g, where E = 3 F / 2. A fan counts as a vertex,
// which parts shells that pinch.
int genus(const HalfEdgeMesh& mesh) {
  NETBODY_AUDIT(mesh::is_closed(mesh));
  NETBODY_AUDIT(mesh.shells == 0 || mesh.shells == mesh::Components(mesh, mesh.twins).first.size());
  const auto count = [&] {
    const auto euler =
        static_cast<std::ptrdiff_t>(mesh::count_fans(mesh.twins)) - std::ssize(mesh.triangles) / 2;
    const std::ptrdiff_t twice = 2 * static_cast<std::ptrdiff_t>(mesh::count_shells(mesh)) - euler;
    NETBODY_ASSERT(twice >= 0 && twice % 2 == 0);
    return static_cast<int>(twice / 2);
  };
  NETBODY_AUDIT(!mesh.genus || *mesh.genus == count());
  if (mesh.genus) return *mesh.genus;
  // There are no fewer fans than vertices in use, and the genus is not negative. So if those vertices alone
  // make it 0, it is.
  const bool is_ball = mesh.vertices.size() == 2 * mesh.shells + mesh.triangles.size() / 2 &&
                       mesh.shells != 0 && mesh::uses_all_vertices(mesh);
  NETBODY_AUDIT(!is_ball || count() == 0);
  return is_ball ? 0 : count();
}

Measures measures_of(const HalfEdgeMesh& mesh, bool closed, const std::optional<mesh::Extent>& known) {
  const mesh::Extent extent = known ? *known : mesh::extent(mesh);
  return closed ? Measures{extent.volume, extent.area, genus(mesh)} : Measures{.area = extent.area};
}

}  // namespace netbody::measure
