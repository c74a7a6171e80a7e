// Meshes as a GPU takes them, and as a caller with a parser of its own gives them.
#pragma once

#include <netbody/model.h>

#include <span>

#include "io/plain/value.h"

namespace netbody::plain {

/// Each point less `origin`, in single precision, as x, y and z in turn.
std::vector<float> to_floats(std::span<const Vec3> points, const Vec3& origin = Vec3::Zero());

/// Positions are measured from `centre`, so that floats stay accurate at map coordinates.
struct GpuMesh {
  Vec3 centre;
  std::vector<float> positions;
  std::vector<float> normals;
  std::vector<Triangle> triangles;  ///< In the order of the mesh's own.
  std::vector<float> edges;         ///< Two positions for each of true_edges().
};

Vec3 centre_of(const Mesh& mesh);

GpuMesh gpu_mesh(const Mesh& mesh, bool with_edges);

/// `positions`, `normals`, `indices` and `edges`.
Object describe(GpuMesh mesh);

/// Maps the part's GpuMesh, which has that `centre`, to the world.
Eigen::Matrix4d world_matrix(const Part& part, const Vec3& centre, const Record& record);

/// What a part has besides its mesh: `matrix`, `colour`, `styled` and `item`. The matrix is world_matrix(),
/// column by column. `model` is null for a plain mesh.
Object describe_part(const Part& part, const Vec3& centre, const Record& record, const Model* model);

Eigen::Matrix4d matrix_of(const Transform& transform);

/// Triangles that the caller owns.
struct Operand {
  std::span<const double> vertices;        ///< x, y and z for each.
  std::span<const std::uint32_t> indices;  ///< Three for each triangle.
  /// Of the host into the world, and of a feature into the host's frame.
  Eigen::Matrix4d placement = Eigen::Matrix4d::Identity();
  FeatureKind kind = FeatureKind::Void;
  // Either of these keeps a smooth surface smooth through cut().
  std::span<const double> normals;          ///< Empty, or x, y and z for each vertex.
  std::span<const std::uint32_t> surfaces;  ///< Empty, or a label for each triangle, as in Mesh.
};

/// Takes features whose placements are relative to `frame`, and makes them relative to the host's own
/// vertices.
void relate_to_host(std::span<Operand> operands, const Eigen::Matrix4d& frame);

/// The first operand with the others as its features, which are numbered from 1. Throws
/// std::invalid_argument on arrays that are no mesh. A mesh that is no solid shows in the status.
Record cut(std::span<const Operand> operands, const ModelOptions& options);

}  // namespace netbody::plain
