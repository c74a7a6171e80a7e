// Of meshes.h, what each part of a model passes through on its way to a viewer.
#include "io/plain/meshes.h"
#include "kernel/core/numeric.h"

namespace netbody::plain {

std::vector<float> to_floats(std::span<const Vec3> points, const Vec3& origin) {
  std::vector<float> floats(3 * points.size());
  float* next = floats.data();
  for (const Vec3& point : points) {
    for (int axis = 0; axis < 3; ++axis)
      *next++ = static_cast<float>(point.data()[axis] - origin.data()[axis]);
  }
  return floats;
}

Vec3 centre_of(const Mesh& mesh) {
  return mesh.vertices.empty() ? Vec3(Vec3::Zero()) : Vec3(bounds_of(mesh.vertices).center());
}

GpuMesh gpu_mesh(const Mesh& mesh, bool with_edges) {
  const Vec3 centre = centre_of(mesh);
  ShadedMesh shaded = shade(mesh);
  std::vector<Vec3> ends;
  if (with_edges) {
    for (const auto& [from, to] : true_edges(mesh))
      ends.insert(ends.end(), {mesh.vertices[from], mesh.vertices[to]});
  }
  return {centre, to_floats(shaded.vertices, centre), to_floats(shaded.normals), std::move(shaded.triangles),
          to_floats(ends, centre)};
}

Eigen::Matrix4d world_matrix(const Part& part, const Vec3& centre, const Record& record) {
  return matrix_of(record.body.placement * part.transform * Eigen::Translation3d(centre));
}

Eigen::Matrix4d matrix_of(const Transform& transform) {
  Eigen::Matrix4d matrix = Eigen::Matrix4d::Identity();
  matrix.topRows<3>() = transform.matrix();
  return matrix;
}

}  // namespace netbody::plain
