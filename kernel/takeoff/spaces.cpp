// The lengths and areas of a room.
#include "kernel/mesh/components.h"
#include "kernel/takeoff/dimensions.h"

namespace netbody::takeoff {
namespace {

/// Square metres, in their true size.
struct RoomFaces {
  double floor = 0;
  double walls = 0;
  double ceiling = 0;
};

RoomFaces room_faces(const Mesh& standing) {
  RoomFaces faces;
  for (const Triangle& t : standing.triangles) {
    const Vec3 normal = mesh::area_normal(standing, t) / 2;
    const double area = normal.norm();
    (normal.z() >= kUpright * area    ? faces.ceiling
     : -normal.z() >= kUpright * area ? faces.floor
                                      : faces.walls) += area;
  }
  return faces;
}

}  // namespace

void measure_space(const Bodies& bodies, Context& context, BaseQuantities& base) {
  using enum BaseQuantity;
  const Mesh standing = in_frame(context.united(bodies.gross), plan_frame(bodies));
  const RoomFaces gross = room_faces(standing);
  const std::vector<Loop> plan = silhouette(standing, 2, context.work), outline = outer_loops(plan);
  // The gross areas take in the columns that stand in the room.
  const double columns = area_of(outline) - area_of(plan);
  base[GrossFloorArea] = gross.floor + columns;
  base[GrossCeilingArea] = gross.ceiling + columns;
  base[GrossWallArea] = gross.walls;
  for (const Loop& loop : outline) base[GrossPerimeter] += length_of(loop);
  const double height = bounds_of(standing.vertices).sizes().z();
  if (area_of(plan) * (height - kNominalSlack) <= mesh::volume(standing)) base[Height] = height;
  // Nothing voids a space in IFC, and the faces between cut items would count as floors.
  if (bodies.net_volume == bodies.gross_volume || (bodies.net_volume && bodies.net.size() == 1)) {
    const RoomFaces net =
        bodies.net.size() == 1 ? room_faces(in_frame(bodies.net, plan_frame(bodies))) : gross;
    base[NetFloorArea] = net.floor;
    base[NetCeilingArea] = net.ceiling;
  }
}

}  // namespace netbody::takeoff
