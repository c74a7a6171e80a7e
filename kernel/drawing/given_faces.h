// The faces of an element's faceted shapes, for finding what the model says about the look of a triangle.
//
// Repairs, joins and booleans all change the triangles, and none of them need know about styles or normals.
// Instead each triangle of a result looks up the given face that it lies in.
#pragma once

#include <netbody/shape.h>

#include "kernel/core/work.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::drawing {

/// A Faceted shape where it stands in the host's frame.
struct GivenShape {
  const Faceted* faceted = nullptr;
  Transform to_host;
  Id item = 0;  ///< As the parts that come from it have it.
  Id style = 0;
  bool is_tool = false;  ///< A feature, or what a boolean takes away. It gives normals and no style.

  bool has_styles() const { return !is_tool && faceted->styles.size() == faceted->face_ends.size(); }
  bool has_normals() const { return faceted->normals.size() == faceted->corners.size(); }
};

/// Appends the Faceted shapes among `shapes` and within them, down to `depth`.
void list_given_shapes(std::span<const ShapePtr> shapes, const GivenShape& outer, std::size_t depth,
                       std::vector<GivenShape>& found, WorkBudget& work);

struct Look {
  Id style = 0;
  std::array<Vec3, 3> normals{Vec3::Zero(), Vec3::Zero(), Vec3::Zero()};  ///< Of unit length, or zero.
};

class GivenFaces {
 public:
  /// `shapes` and `work` must outlive it.
  GivenFaces(std::span<const GivenShape> shapes, double tolerance, WorkBudget& work);

  /// That of the nearest face which holds the middle of the triangle, and whose shape `applies`.
  Look look_of(const Mesh& mesh, const Triangle& triangle, const std::vector<bool>& applies);

 private:
  struct Face {
    std::uint32_t shape;
    std::uint32_t index;
    Vec3 normal;
    double reach;  ///< How far from the plane through its first corner a point of it may lie.
  };

  void add_faces(std::uint32_t shape, double tolerance, std::vector<Box>& boxes);
  bool holds(const Face& face, const Vec3& point) const;
  std::array<Vec3, 3> normals_at(const Face& face, const Mesh& mesh, const Triangle& triangle) const;

  std::span<const GivenShape> shapes_;
  WorkBudget& work_;
  std::vector<std::vector<Vec3>>
      corners_;  ///< For each shape, the point at each corner, in the host's frame.
  std::vector<Face> faces_;
  std::optional<mesh::BoxTree> tree_;
};

}  // namespace netbody::drawing
