#include "kernel/takeoff/workshop.h"

#include "kernel/mesh/components.h"

namespace netbody::takeoff {

ShapePtr shape_of(const Part& part, Id id) {
  Faceted faceted{.points = part.mesh->vertices};
  for (const Triangle& triangle : part.mesh->triangles) {
    faceted.corners.insert(faceted.corners.end(), triangle.begin(), triangle.end());
    faceted.loop_ends.push_back(faceted.corners.size());
    faceted.face_ends.push_back(faceted.loop_ends.size());
  }
  return share({std::move(faceted), part.transform, id});
}

NetBody trusted(NetBody body) {
  if (body.quantities.gross_volume && body.quantities.net_volume) return body;
  if (body.coded_notes.at(0).code == kCancelled.code) throw Cancelled();
  throw GeometryError(body.coded_notes[0].text, kBooleanFailed);
}

double volume_of(std::span<const Part> parts) {
  double volume = 0;
  for (const Part& part : parts) volume += mesh::volume(*part.mesh) * part.transform.linear().determinant();
  return volume;
}

std::vector<Part> Workshop::united(std::span<const Part> parts) const {
  if (parts.size() < 2) return {parts.begin(), parts.end()};
  Boolean all{Operator::Union};
  for (const Part& part : parts) all.operands.push_back(shape_of(part, part.item));
  std::vector<Part> one = trusted(resolver.resolve({.items = {share({std::move(all)})}})).net;
  if (one.empty()) throw GeometryError("nothing is left of its items when they are united", kBooleanFailed);
  return one;
}

}  // namespace netbody::takeoff
