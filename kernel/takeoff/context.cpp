#include "kernel/takeoff/context.h"

#include "kernel/mesh/components.h"

namespace netbody::takeoff {

double volume_of(std::span<const Part> parts) {
  double volume = 0;
  for (const Part& part : parts) volume += mesh::volume(*part.mesh) * part.transform.linear().determinant();
  return volume;
}

std::vector<Part> Context::united(std::span<const Part> parts, std::optional<std::size_t> taken_by) const {
  if (parts.size() < 2) return {parts.begin(), parts.end()};
  const boolean::MeshPtr one = united_when_restored ? united_when_restored(taken_by) : cut->united(taken_by);
  if (one->triangles.empty())
    throw GeometryError("nothing is left of its items when they are united", kBooleanFailed);
  return {{.mesh = one}};
}

}  // namespace netbody::takeoff
