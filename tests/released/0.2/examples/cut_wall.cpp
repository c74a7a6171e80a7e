// The kernel alone, for a program that has its own parser: cuts a window out of a wall.
#include <netbody/resolve.h>

#include <iostream>

using namespace netbody;

// A box with one corner at the origin, in metres.
ShapePtr box(double x, double y, double z) {
  const Polyline outline{{{0, 0, 0}, {x, 0, 0}, {x, y, 0}, {0, y, 0}, {0, 0, 0}}};
  return share({.geometry = Extrusion{.profile = {Region{.outer = {outline}}}, .offset = {0, 0, z}}});
}

int main() {
  // The site's map coordinates never enter the cut: the window and the wall share that link.
  const Placement site({}, *frame_of({.location = {450'000, 5'400'000, 0}, .ref_direction = Vec3(3, 4, 0)}));
  const Placement wall(site, *frame_of({.location = {2, 0, 0}}));
  const Placement window(wall, *frame_of({.location = {1, 0, 0.9}}));

  const NetBody body = resolve({.placement = wall,
                                .items = {box(5, 0.2, 3)},
                                .features = {{.id = 1, .placement = window, .items = {box(1, 0.2, 1.2)}}}});

  for (const std::string& note : body.notes) std::cerr << note << '\n';
  if (body.status != Status::Ok) return 1;
  std::cout << "window: " << name_of(body.features[0].outcome) << '\n'
            << "net volume: " << *body.quantities.net_volume << " m3\n"
            << "net area: " << *body.quantities.net_surface_area << " m2\n"
            << "genus: " << *body.quantities.genus_after_features << '\n';
}
