#include "kernel/measure/faceting_error.h"

#include "kernel/mesh/true_faces.h"

namespace netbody::measure {
namespace {

/// Three points of a triangle, each `own` of the way from the middle of an edge to the opposite corner.
struct Nodes {
  double own;
  double weight;
};

/// The first is exact for quadratics, and so serves a cylinder, a sphere or a loft. The other two together
/// are exact for quartics, which the tip of a cone needs. Source: Strang and Fix 1973.
constexpr std::array<Nodes, 3> kRules{
    {{0, 1.0 / 3}, {0.108103018168070, 0.223381589678011}, {0.816847572980459, 0.109951743655322}}};

bool is_lofted(const TrueSurface& surface) { return surface.source && surface.source->lofted; }

[[gnu::flatten]] void add_facet(mesh::TrueFaces& faces, std::uint32_t t, FacetingError& error) {
  const Mesh& mesh = faces.mesh();
  const Triangle& corners = mesh.triangles[t];
  const double area = mesh::area_normal(mesh, corners).norm() / 2;
  const TrueSurface& surface = *faces.curved(t);
  error.sensitivity.volume += area;
  // Means over the facet. They are summed here, where they can stay in registers.
  double volume = 0, growth_of_area = 0, curvature = 0, stray = 0;
  const auto add_node = [&](double weight, double distance, double cosine, double its_curvature) {
    const double growth = its_curvature * distance;
    stray = std::max(stray, std::abs(distance));
    curvature += weight * std::abs(its_curvature);
    volume += weight * cosine * distance * (1 + growth / 2);
    growth_of_area += weight * (cosine * (1 + growth) - 1);
  };
  const auto middle_of = [&](int k) -> Vec3 {
    return (mesh.vertices[corners[(k + 1) % 3]] + mesh.vertices[corners[(k + 2) % 3]]) / 2;
  };
  const std::span<const Nodes> rule = kRules;
  if (surface.kind == TrueSurface::Kind::Sphere) {
    // All of the facet is equally high above the centre, so a node takes only its distance from there.
    const double height = faces.normal(t).dot(mesh.vertices[corners[0]] - surface.origin),
                 sign = height < 0 ? -1 : 1;
    for (int k = 0; k < 3; ++k) {
      const double length = (middle_of(k) - surface.origin).norm();
      add_node(rule[0].weight, sign * (surface.radius - length), length > 0 ? std::abs(height) / length : 1,
               2 * sign / surface.radius);
    }
  } else {
    const bool is_quadratic = surface.kind == TrueSurface::Kind::Cylinder || is_lofted(surface);
    for (const auto& [own, weight] : is_quadratic ? rule.first(1) : rule.last(2)) {
      for (int k = 0; k < 3; ++k) {
        const Vec3 middle = middle_of(k);
        const Offset offset = faces.offset(t, middle + own * (mesh.vertices[corners[k]] - middle));
        add_node(weight, offset.distance, offset.normal.dot(faces.normal(t)), offset.curvature);
      }
    }
  }
  FacetingError::Share& share = error.by_shape[surface.shape];
  share = {share.volume + area * volume, share.area + area * growth_of_area};
  error.sensitivity.area += area * curvature;
  if (stray > faces.tolerance()) error.straying.insert(surface.shape);
}

/// Between two faces, of which at least one is curved.
void add_edge(mesh::TrueFaces& faces, std::uint32_t h, FacetingError& error) {
  const HalfEdgeMesh& mesh = faces.mesh();
  const std::array sides{h / 3, mesh.twins[h] / 3};
  const Vec3& from = mesh.vertices[mesh::source_of(mesh, h)];
  const Vec3 edge = mesh.vertices[mesh::target_of(mesh, h)] - from;
  error.sensitivity.area += edge.norm();
  std::array<double, 2> gains{};
  bool pierced = false;
  for (const auto& [share, weight] :
       {std::pair(0.0, 1.0 / 6), std::pair(0.5, 4.0 / 6), std::pair(1.0, 1.0 / 6)}) {
    const Vec3 point = from + share * edge;
    const Offset a = faces.offset(sides[0], point), b = faces.offset(sides[1], point);
    const double turn = a.normal.cross(b.normal).dot(edge);
    if (!mesh::are_opposed(a.normal, b.normal)) {
      gains[0] += weight * a.distance * turn / (1 + a.normal.dot(b.normal));
      gains[1] += weight * b.distance * turn / (1 + a.normal.dot(b.normal));
    } else if (const auto contact = faces.contact(sides[0], sides[1], point)) {
      const double gain =
          weight * std::copysign(contact->closest * edge.norm(), turn * (a.distance + b.distance));
      gains[std::abs(a.distance) > std::abs(b.distance) ? 0 : 1] += 2 * gain;
      error.sensitivity.area +=
          2 * weight * edge.norm() * (contact->closest - contact->first_touch) / faces.tolerance();
    } else {
      pierced = true;
    }
  }
  for (const int side : {0, 1}) {
    const TrueSurface* surface = faces.curved(sides[side]);
    if (!surface) continue;
    error.by_shape[surface->shape].area += gains[side];
    if (pierced) error.pierced.insert(surface->shape);
  }
}

}  // namespace

void FacetingError::add(const FacetingError& other, double weight) {
  for (const auto& [shape, share] : other.by_shape) {
    by_shape[shape].volume += weight * share.volume;
    by_shape[shape].area += weight * share.area;
  }
  sensitivity = {sensitivity.volume + other.sensitivity.volume, sensitivity.area + other.sensitivity.area};
  straying.insert(other.straying.begin(), other.straying.end());
  pierced.insert(other.pierced.begin(), other.pierced.end());
}

FacetingError faceting_error(const HalfEdgeMesh& mesh, double tolerance, WorkBudget& work) {
  FacetingError error;
  if (mesh.curved.empty()) return error;
  mesh::TrueFaces faces(mesh, tolerance);
  for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
    if (!faces.curved(t) || faces.normal(t).isZero(0)) continue;
    const bool freeform = faces.curved(t)->kind == TrueSurface::Kind::Other && !is_lofted(*faces.curved(t));
    work.spend(freeform ? 6 * WorkBudget::kProjection : WorkBudget::kTriangle);
    add_facet(faces, t, error);
    for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
      const std::uint32_t other = mesh.twins[h] / 3;
      if (mesh.surfaces[other] != mesh.surfaces[t] && !faces.normal(other).isZero(0) &&
          (!faces.curved(other) || t < other))
        add_edge(faces, h, error);
    }
  }
  return error;
}

FacetingError error_as_meshed(const HalfEdgeMesh& mesh, const Measures& size, double tolerance) {
  // However thin the solid, edges that lie off their surfaces excuse no more than the bound once again.
  FacetingError error{.sensitivity = {.volume = std::min(size.area, kVolumeBound * size.volume / tolerance)}};
  for (const auto& [label, surface] : mesh.curved) {
    error.by_shape[surface.shape].volume += size.volume > 0 ? surface.deviation.volume : 0;
    error.by_shape[surface.shape].area -= surface.deviation.area;
  }
  return error;
}

}  // namespace netbody::measure
