#include "kernel/boolean/nef/nef.h"

#include <CGAL/Nef_polyhedron_3.h>
#include <CGAL/Polygon_mesh_processing/self_intersections.h>
#include <CGAL/Surface_mesh.h>

#include <algorithm>
#include <stdexcept>
#include <unordered_map>

#include "kernel/number/exact_kernel.h"

namespace netbody::boolean {
namespace {

using number::from_kernel;
using number::to_kernel;
using Point = number::ExactKernel::Point_3;
using Polyhedron = CGAL::Nef_polyhedron_3<number::ExactKernel>;
using SurfaceMesh = CGAL::Surface_mesh<Point>;

ExactPoint exact(const Point& point) {
  return {from_kernel(point.x()), from_kernel(point.y()), from_kernel(point.z())};
}

SurfaceMesh surface_mesh(const ExactSurface& surface) {
  SurfaceMesh mesh;
  std::vector<SurfaceMesh::Vertex_index> vertices(surface.points.size());
  std::vector<SurfaceMesh::Vertex_index> face;
  for (const auto& polygon : surface.polygons) {
    face.clear();
    for (const std::uint32_t corner : polygon) {
      if (!vertices[corner].is_valid()) {
        const auto& [x, y, z] = surface.points[corner];
        vertices[corner] = mesh.add_vertex(to_kernel(x, y, z));
      }
      face.push_back(vertices[corner]);
    }
    if (mesh.add_face(face) == SurfaceMesh::null_face())
      throw std::invalid_argument("an operand is no manifold");
  }
  return mesh;
}

}  // namespace

bool touches_itself(const ExactSurface& triangles) {
  return CGAL::Polygon_mesh_processing::does_self_intersect(surface_mesh(triangles));
}

struct Nef::Data {
  Polyhedron set;
};

Nef::Nef(Data data) : data_(std::make_shared<const Data>(std::move(data))) {}
Nef::Nef() : Nef(Data{Polyhedron()}) {}
Nef::Nef(const ExactSurface& shells) : Nef(Data{Polyhedron(surface_mesh(shells))}) {}

Nef Nef::operator+(const Nef& other) const { return Nef(Data{data_->set + other.data_->set}); }
Nef Nef::operator-(const Nef& other) const { return Nef(Data{data_->set - other.data_->set}); }
Nef Nef::operator*(const Nef& other) const { return Nef(Data{data_->set * other.data_->set}); }
Nef Nef::interior() const { return Nef(Data{data_->set.interior()}); }
Nef Nef::closure() const { return Nef(Data{data_->set.closure()}); }

// CGAL's is_empty() will not do: an intersection may keep vertices that belong to nothing.
bool Nef::has_volume() const {
  return std::any_of(data_->set.volumes_begin(), data_->set.volumes_end(),
                     [](const auto& volume) { return volume.mark(); });
}

std::vector<ExactPoint> Nef::vertices() const {
  std::vector<ExactPoint> points;
  points.reserve(data_->set.number_of_vertices());
  for (auto vertex = data_->set.vertices_begin(); vertex != data_->set.vertices_end(); ++vertex) {
    points.push_back(exact(vertex->point()));
  }
  std::sort(points.begin(), points.end());
  return points;
}

Nef::Boundary Nef::boundary() const {
  Boundary result;
  std::unordered_map<const void*, std::uint32_t> indices;
  const auto start_of = [&](const Polyhedron::SHalfedge_const_handle& edge) {
    const Polyhedron::Vertex_const_handle vertex = edge->source()->center_vertex();
    const auto [it, fresh] = indices.try_emplace(&*vertex, static_cast<std::uint32_t>(result.points.size()));
    if (fresh) result.points.push_back(exact(vertex->point()));
    return it->second;
  };
  for (auto half = data_->set.halffacets_begin(); half != data_->set.halffacets_end(); ++half) {
    if (!half->incident_volume()->mark() || half->twin()->incident_volume()->mark()) continue;
    const auto& plane = half->plane();
    Facet facet{
        {from_kernel(plane.a()), from_kernel(plane.b()), from_kernel(plane.c()), from_kernel(plane.d())}};
    for (auto cycle = half->facet_cycles_begin(); cycle != half->facet_cycles_end(); ++cycle) {
      if (!cycle.is_shalfedge()) continue;
      const Polyhedron::SHalfedge_const_handle first(cycle);
      Polyhedron::SHalfedge_const_handle edge = first;
      do {
        facet.edges.push_back({start_of(edge), start_of(edge->next())});
        edge = edge->next();
      } while (edge != first);
    }
    result.facets.push_back(std::move(facet));
  }
  return result;
}

}  // namespace netbody::boolean
