// Exact booleans on plain meshes: drills a square hole through a block, and asks who made which part of it.
#include <netbody/solid.h>

#include <iostream>
#include <map>

using namespace netbody;

Mesh box(const Vec3& low, const Vec3& high) {
  Mesh mesh;
  for (int i = 0; i < 8; ++i) mesh.vertices.push_back(Box(low, high).corner(static_cast<Box::CornerType>(i)));
  mesh.triangles = {{0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}, {0, 1, 5}, {0, 5, 4},
                    {2, 6, 7}, {2, 7, 3}, {0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}};
  return mesh;
}

template <class T>
T or_exit(Result<T> result) {
  if (result) return *std::move(result);
  std::cerr << result.error() << '\n';
  std::exit(1);
}

int main() {
  const Solid block = or_exit(Solid::from_mesh(box({0, 0, 0}, {3, 3, 1}), 1));
  const Solid drill = or_exit(Solid::from_mesh(box({1, 1, -1}, {2, 2, 2}), 2));
  const Solid part = or_exit(difference_of(block, {&drill, 1}));
  std::cout << "volume: " << part.volume() << "\narea: " << part.area() << "\ngenus: " << part.genus()
            << '\n';

  std::map<Id, int> triangles;
  for (const Origin& origin : or_exit(part.traced()).origins) ++triangles[origin.solid];
  std::cout << "triangles of the block: " << triangles[1] << ", of the drill: " << triangles[2] << '\n';
}
