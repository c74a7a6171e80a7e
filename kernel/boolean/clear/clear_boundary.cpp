// From the edges of a ClearSpace to a mesh.
//
// Three edges meet at each corner, and edges on one line do not overlap. So material could touch itself only
// where a corner or an edge lies in the plane of a face to which it does not belong. That is looked for
// first, and then the faces meet edge to edge.
#include <numeric>

#include "kernel/boolean/clear/clear_space.h"
#include "kernel/polygon/triangulate.h"

namespace netbody::boolean {
namespace {

/// The corners and the faces of a tidy solid, with numbers of their own.
class ClearFaces {
 public:
  ClearFaces(Polyhedron edges, const std::vector<Vec3>& points, const std::vector<ClearPlane>& planes) {
    mesh::Compaction point_numbers(points.size()), plane_numbers(planes.size());
    for (Edge& edge : edges)
      edge = {point_numbers.number(edge.from), point_numbers.number(edge.to), plane_numbers.number(edge.left),
              plane_numbers.number(edge.right)};
    points_ = point_numbers.take(points);
    planes_ = plane_numbers.take(planes);

    // A counting sort by face. Each count becomes the start of its face, and then the end.
    ends_.resize(planes_.size());
    for (const Edge& edge : edges) ++ends_[edge.left], ++ends_[edge.right];
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), 0U);
    outlines_.resize(2 * edges.size());
    corners_.resize(points_.size());
    const auto add = [&](std::uint32_t from, std::uint32_t to, std::uint32_t face) {
      outlines_[ends_[face]++] = {from, to};
      Corner& corner = corners_[from];
      corner.faces.at(corner.edges) = face;
      corner.neighbours.at(corner.edges++) = to;
    };
    for (const Edge& edge : edges) add(edge.from, edge.to, edge.left), add(edge.to, edge.from, edge.right);
  }

  /// Whether no face has a foreign corner or edge within `gap`. A face's box stands in for it.
  bool keep_clear(double gap, WorkBudget& work) const {
    work.spend(points_.size() * planes_.size());
    for (std::uint32_t face = 0; face < planes_.size(); ++face) {
      const auto is_near = [&, plane = planes_[face]](std::uint32_t vertex) {
        return std::abs(plane.height_of(points_[vertex])) <= gap;
      };
      // Mostly only its own corners are near its plane, which a count shows without a branch.
      std::size_t count = 0;
      for (std::uint32_t vertex = 0; vertex < points_.size(); ++vertex) count += is_near(vertex) ? 1 : 0;
      if (count == outline_of(face).size()) continue;

      Box box;
      for (const auto& [from, to] : outline_of(face)) box.extend(points_[from]);
      for (std::uint32_t vertex = 0; vertex < points_.size(); ++vertex) {
        if (!is_near(vertex) || std::ranges::count(corners_[vertex].faces, face) == 1) continue;
        Box reach(points_[vertex]);
        for (const std::uint32_t neighbour : corners_[vertex].neighbours) {
          if (is_near(neighbour)) reach.extend(points_[neighbour]);
        }
        if (inflated(reach, gap).intersects(box)) return false;
      }
    }
    return true;
  }

  /// Nothing if the edges of a face cross. The edges are not matched.
  std::optional<HalfEdgeMesh> filled() const {
    HalfEdgeMesh mesh{{points_}};
    mesh.triangles.reserve(outlines_.size());
    mesh.surfaces.reserve(outlines_.size());
    std::vector<Vec2> seen(points_.size());
    std::map<const TrueSurface*, std::uint32_t>
        labels;  // The facets of a curved face take that of its first.
    for (std::uint32_t face = 0; face < planes_.size(); ++face) {
      // It is seen and swept as in exact/boundary.cpp, so that it gets the same triangles.
      int axis = 0;
      planes_[face].normal.cwiseAbs().maxCoeff(&axis);
      for (const auto& [from, to] : outline_of(face))
        seen[from] = {points_[from][(axis + 1) % 3], points_[from][(axis + 2) % 3]};
      if (!polygon::triangulate(seen, outline_of(face), mesh.triangles, polygon::LoopSense::EitherWay,
                                ExactStore::kSlant))
        return std::nullopt;
      const TrueSurface* const curved = planes_[face].curved;
      const std::uint32_t label = curved != nullptr ? labels.try_emplace(curved, face).first->second : face;
      if (curved != nullptr && label == face) mesh.curved.emplace(label, *curved);
      while (mesh.surfaces.size() < mesh.triangles.size()) mesh.surfaces.push_back(label);
    }
    return mesh;
  }

 private:
  struct Corner {
    std::array<std::uint32_t, 3> faces{};
    std::array<std::uint32_t, 3> neighbours{};
    std::size_t edges = 0;
  };

  std::span<const polygon::DirectedEdge> outline_of(std::uint32_t face) const {
    return std::span(outlines_).first(ends_[face]).subspan(face == 0 ? 0 : ends_[face - 1]);
  }

  std::vector<Vec3> points_;
  std::vector<Corner> corners_;
  std::vector<ClearPlane> planes_;  ///< A face is all that lies on one.
  std::vector<polygon::DirectedEdge> outlines_;
  std::vector<std::uint32_t> ends_;  ///< Of each face, in `outlines_`.
};

}  // namespace

std::optional<HalfEdgeMesh> ClearSpace::boundary_of(const Polyhedron& solid) {
  if (gave_up_) return std::nullopt;
  work_.spend(WorkBudget::kEdge * solid.size());
  const ClearFaces faces(solid, points_, planes_);
  std::optional<HalfEdgeMesh> mesh = faces.keep_clear(gap_, work_) ? faces.filled() : std::nullopt;
  if (!mesh) return std::nullopt;
  mesh->twins = mesh::match_edges(*mesh);
  if (!mesh::is_oriented_manifold(*mesh)) return std::nullopt;
  return mesh;
}

}  // namespace netbody::boolean
