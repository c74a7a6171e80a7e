#include "kernel/drawing/given_faces.h"

#include "kernel/core/tolerance.h"
#include "kernel/mesh/containment.h"

namespace netbody::drawing {
namespace {

/// The cosine of 84 degrees. A given normal that lies farther from that of its face is a mistake.
constexpr double kGrazing = 0.1;

std::uint32_t start_in(const std::vector<std::uint32_t>& ends, std::uint32_t index) {
  return index == 0 ? 0 : ends[index - 1];
}

/// Calls `visit` with the two corners of each edge of a face.
void for_each_side(const Faceted& faceted, std::uint32_t face, const auto& visit) {
  for (std::uint32_t loop = start_in(faceted.face_ends, face); loop < faceted.face_ends[face]; ++loop) {
    const std::uint32_t first = start_in(faceted.loop_ends, loop), end = faceted.loop_ends[loop];
    for (std::uint32_t i = first; i < end; ++i) visit(i, i + 1 < end ? i + 1 : first);
  }
}

std::uint32_t first_corner_of(const Faceted& faceted, std::uint32_t face) {
  return start_in(faceted.loop_ends, start_in(faceted.face_ends, face));
}

/// The mesher has refused any other, and the element says so.
bool has_sound_lists(const Faceted& faceted) {
  const auto fits = [](const std::vector<std::uint32_t>& ends, std::size_t size) {
    return !ends.empty() && std::ranges::is_sorted(ends) && ends.back() <= size;
  };
  return fits(faceted.face_ends, faceted.loop_ends.size()) &&
         fits(faceted.loop_ends, faceted.corners.size()) && !faceted.corners.empty() &&
         std::ranges::max(faceted.corners) < faceted.points.size();
}

}  // namespace

void list_given_shapes(std::span<const ShapePtr> shapes, const GivenShape& outer, std::size_t depth,
                       std::vector<GivenShape>& found, WorkBudget& work) {
  if (depth == 0) return;
  for (const ShapePtr& shape : shapes) {
    work.spend(WorkBudget::kTriangle);
    const auto* group = std::get_if<Group>(&shape->geometry);
    const auto* boolean = std::get_if<Boolean>(&shape->geometry);
    const auto* faceted = std::get_if<Faceted>(&shape->geometry);
    if (group == nullptr && boolean == nullptr && faceted == nullptr) continue;
    GivenShape inner{faceted, outer.to_host * shape->position, outer.item,
                     shape->style != 0 ? shape->style : outer.style, outer.is_tool};
    if (group == nullptr && inner.item == 0) inner.item = shape->id;
    if (faceted != nullptr && !faceted->corners.empty()) found.push_back(inner);
    if (group != nullptr) list_given_shapes(group->items, inner, depth - 1, found, work);
    for (std::size_t i = 0; boolean != nullptr && i < boolean->operands.size(); ++i) {
      inner.is_tool = outer.is_tool || (i > 0 && boolean->op != Operator::Union);
      list_given_shapes({&boolean->operands[i], 1}, inner, depth - 1, found, work);
    }
  }
}

GivenFaces::GivenFaces(std::span<const GivenShape> shapes, double tolerance, WorkBudget& work)
    : shapes_(shapes), work_(work), corners_(shapes.size()) {
  std::vector<Box> boxes;
  for (std::uint32_t i = 0; i < shapes.size(); ++i) {
    if (has_sound_lists(*shapes[i].faceted)) add_faces(i, tolerance, boxes);
  }
  tree_.emplace(boxes);
}

void GivenFaces::add_faces(std::uint32_t shape, double tolerance, std::vector<Box>& boxes) {
  const Faceted& faceted = *shapes_[shape].faceted;
  work_.spend(WorkBudget::kTriangle * faceted.corners.size());
  std::vector<Vec3>& corners = corners_[shape];
  corners.reserve(faceted.corners.size());
  for (const std::uint32_t point : faceted.corners)
    corners.emplace_back(shapes_[shape].to_host * faceted.points[point]);

  for (std::uint32_t index = 0; index < faceted.face_ends.size(); ++index) {
    const std::uint32_t first = first_corner_of(faceted, index);
    Vec3 normal = Vec3::Zero();
    Box box;
    for_each_side(faceted, index, [&](std::uint32_t from, std::uint32_t to) {
      normal += (corners[from] - corners[first]).cross(corners[to] - corners[first]);
      box.extend(corners[from]);
    });
    if (!std::isnormal(normal.squaredNorm())) continue;
    normal.normalize();
    double warp = 0;
    for_each_side(faceted, index, [&](std::uint32_t from, std::uint32_t /*to*/) {
      warp = std::max(warp, std::abs(normal.dot(corners[from] - corners[first])));
    });
    // Snapping and mending may have moved the face.
    faces_.push_back({shape, index, normal, warp + farthest_nudge(tolerance)});
    boxes.push_back(inflated(box, farthest_nudge(tolerance)));
  }
}

/// By the number of sides that a ray from the point crosses, seen along the axis nearest to the normal.
bool GivenFaces::holds(const Face& face, const Vec3& point) const {
  int axis = 0;
  face.normal.cwiseAbs().maxCoeff(&axis);
  const int x = (axis + 1) % 3, y = (axis + 2) % 3;
  bool within = false;
  for_each_side(*shapes_[face.shape].faceted, face.index, [&](std::uint32_t from, std::uint32_t to) {
    work_.spend(1);
    const Vec3 a = corners_[face.shape][from] - point, b = corners_[face.shape][to] - point;
    if ((a[y] > 0) != (b[y] > 0)) within ^= (a[x] * b[y] > b[x] * a[y]) == (b[y] > 0);
  });
  return within;
}

/// Blends the normals at the corners of a given triangle, and turns them to the side that `triangle` faces.
/// That may reach beyond the given one, as where a cut has taken the other diagonal of a quadrilateral.
std::array<Vec3, 3> GivenFaces::normals_at(const Face& face, const Mesh& mesh,
                                           const Triangle& triangle) const {
  const GivenShape& shape = shapes_[face.shape];
  const std::uint32_t first = first_corner_of(*shape.faceted, face.index);
  std::array<Vec3, 3> normals = Look().normals;
  if (!shape.has_normals() || first_corner_of(*shape.faceted, face.index + 1) != first + 3) return normals;
  const Eigen::Matrix3d turn = shape.to_host.linear().inverse().transpose();
  const Vec3 outward = mesh::area_normal(mesh, triangle).normalized();
  const std::span<const Vec3> corners = std::span(corners_[face.shape]).subspan(first, 3);
  for (std::size_t k = 0; k < 3; ++k) {
    const Vec3& at = mesh.vertices[triangle[k]];
    Vec3 sum = Vec3::Zero();
    for (std::size_t i = 0; i < 3; ++i) {
      const double weight = face.normal.dot((corners[(i + 1) % 3] - at).cross(corners[(i + 2) % 3] - at));
      sum += weight * shape.faceted->normals[first + i].normalized();
    }
    const Vec3 normal = (turn * sum).normalized();
    if (std::abs(normal.dot(outward)) >= kGrazing)
      normals[k] = normal.dot(outward) > 0 ? normal : Vec3(-normal);
  }
  return normals;
}

Look GivenFaces::look_of(const Mesh& mesh, const Triangle& triangle, const std::vector<bool>& applies) {
  const Vec3 middle = mesh::point_behind(mesh, triangle, 0);
  const Face* best = nullptr;
  // Where faces coincide, the host's own go before those of a tool, and then the earlier one.
  std::tuple<bool, double, std::uint32_t> nearest;
  for (const std::uint32_t i : tree_->touching(Box(middle))) {
    work_.spend(4);
    const Face& face = faces_[i];
    const GivenShape& shape = shapes_[face.shape];
    const double distance =
        std::abs(face.normal.dot(middle - corners_[face.shape][first_corner_of(*shape.faceted, face.index)]));
    const std::tuple rank(shape.is_tool, distance, i);
    if (!applies[face.shape] || distance > face.reach || (best != nullptr && rank > nearest) ||
        !holds(face, middle))
      continue;
    best = &face;
    nearest = rank;
  }
  if (best == nullptr) return {};
  const GivenShape& shape = shapes_[best->shape];
  const Id own = shape.has_styles() ? shape.faceted->styles[best->index] : 0;
  return {own != 0 || shape.is_tool ? own : shape.style, normals_at(*best, mesh, triangle)};
}

}  // namespace netbody::drawing
