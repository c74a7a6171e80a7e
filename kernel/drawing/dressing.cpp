#include "kernel/drawing/dressing.h"

#include <numeric>
#include <set>

#include "kernel/core/sort.h"
#include "kernel/core/tolerance.h"
#include "kernel/mesh/disjoint_sets.h"
#include "kernel/mesh/half_edge_mesh.h"
#include "kernel/mesh/weld.h"

namespace netbody::drawing {
namespace {

/// Labels under which faces are one surface if their given normals agree along an edge. Where none are given,
/// they are if they meet at less than the crease angle.
std::vector<std::uint32_t> smooth_labels(const Mesh& mesh, std::span<const Look> looks, double crease_angle) {
  const std::vector<std::uint32_t> twins = mesh::match_edges(mesh);
  const auto given = [&](std::uint32_t corner) -> const Vec3& {
    return looks[corner / 3].normals[corner % 3];
  };
  const auto flat = [&](std::uint32_t h) {
    return mesh::area_normal(mesh, mesh.triangles[h / 3]).normalized();
  };
  const auto agree = [&](std::uint32_t a, std::uint32_t b) {
    return given(a).dot(given(b)) >= cosine_of(kCoaxialSine);
  };
  const double least_cosine = std::cos(crease_angle);
  mesh::DisjointSets sets(mesh::next_label(mesh));
  for (std::uint32_t h = 0; h < twins.size(); ++h) {
    const std::uint32_t twin = twins[h];
    if (twin < h || !mesh::joins_two(twins, h) || mesh.surfaces[h / 3] == mesh.surfaces[twin / 3]) continue;
    const bool smooth = given(h).isZero(0) || given(twin).isZero(0)
                            ? crease_angle > 0 && flat(h).dot(flat(twin)) > least_cosine
                            : agree(h, mesh::next_half_edge(twin)) && agree(mesh::next_half_edge(h), twin);
    if (smooth) sets.union_set(mesh.surfaces[h / 3], mesh.surfaces[twin / 3]);
  }
  std::vector<std::uint32_t> labels = mesh.surfaces;
  for (std::uint32_t& label : labels) label = sets.find_set(label);
  return labels;
}

/// The chosen triangles of a part, with these labels. It has all the part's vertices still.
Mesh selection_of(const Part& part, std::span<const std::uint32_t> chosen,
                  std::span<const std::uint32_t> labels) {
  Mesh mesh{part.mesh->vertices};
  for (const std::uint32_t t : chosen) {
    mesh.triangles.push_back(part.mesh->triangles[t]);
    mesh.surfaces.push_back(labels[t]);
  }
  return mesh;
}

std::shared_ptr<const std::vector<Id>> features_of(const Part& part, std::span<const std::uint32_t> chosen) {
  if (!part.features) return nullptr;
  const auto features = std::make_shared<std::vector<Id>>();
  for (const std::uint32_t t : chosen) features->push_back((*part.features)[t]);
  return features;
}

void split_by_style(Part& part, std::span<const Look> looks, double crease_angle, WorkBudget& work) {
  const std::vector<std::uint32_t> labels = smooth_labels(*part.mesh, looks, crease_angle);
  const bool has_normals =
      std::ranges::any_of(looks, [](const Look& look) { return !look.normals[0].isZero(0); });
  const auto style_of = [&](std::uint32_t t) { return looks[t].style != 0 ? looks[t].style : part.style; };
  std::vector<std::uint32_t> order(looks.size());
  std::iota(order.begin(), order.end(), 0);
  compact_sort(order, {}, [&](std::uint32_t t) { return std::pair(style_of(t), t); });
  const bool one_style = style_of(order.front()) == style_of(order.back());
  if (one_style && !has_normals && labels == part.mesh->surfaces) {
    part.style = style_of(0);
    return;
  }

  const auto pieces = std::make_shared<std::vector<Part>>();
  for (auto first = order.begin(), last = first; first != order.end(); first = last) {
    last = std::find_if(first, order.end(), [&](std::uint32_t t) { return style_of(t) != style_of(*first); });
    work.spend(part.mesh->vertices.size());
    Mesh mesh = selection_of(part, {first, last}, labels);
    mesh::drop_unused_vertices(mesh);
    for (auto t = first; has_normals && t != last; ++t)
      mesh.normals.insert(mesh.normals.end(), looks[*t].normals.begin(), looks[*t].normals.end());
    pieces->push_back({.mesh = std::make_shared<const Mesh>(std::move(mesh)),
                       .style = style_of(*first),
                       .features = features_of(part, {first, last})});
  }
  part.pieces = pieces;
  if (one_style) return;
  // The whole keeps the order of its pieces, so that one list of features serves both.
  part.features = features_of(part, order);
  part.mesh = std::make_shared<const Mesh>(selection_of(part, order, part.mesh->surfaces));
}

}  // namespace

void dress(std::span<Part* const> parts, std::span<const GivenShape> shapes, const Options& options,
           WorkBudget& work) {
  const auto has_own_look = [](const GivenShape& shape) { return shape.has_styles() || shape.has_normals(); };
  const bool one_style =
      std::ranges::all_of(shapes, [&](const GivenShape& shape) { return shape.style == shapes[0].style; });
  if (!(options.crease_angle > 0) && one_style && std::ranges::none_of(shapes, has_own_look)) return;

  // A shape that has no part of its own was joined to another, or is a feature. Its faces may be in any part.
  std::set<Id> items;
  for (const Part* part : parts) items.insert(part->item);
  std::optional<GivenFaces> faces;
  std::vector<bool> applies(shapes.size());
  const Part* last = nullptr;
  std::shared_ptr<const Mesh> last_mesh;
  for (Part* part : parts) {
    if (part->mesh->triangles.empty()) continue;
    // A gross body is mostly the net one again.
    if (std::exchange(last_mesh, part->mesh) == part->mesh && last->item == part->item &&
        last->features == part->features) {
      *part = *last;
      continue;
    }
    last = part;
    work.spend(shapes.size());
    bool looks_differ = false;
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      const GivenShape& shape = shapes[i];
      applies[i] = shape.item == part->item || !items.contains(shape.item);
      looks_differ |=
          applies[i] &&
          (has_own_look(shape) || (shape.item != part->item && !shape.is_tool && shape.style != part->style));
    }
    if (!looks_differ && !(options.crease_angle > 0)) continue;
    std::vector<Look> looks(part->mesh->triangles.size());
    if (looks_differ && !faces) faces.emplace(shapes, options.tolerance, work);
    for (std::size_t t = 0; looks_differ && t < looks.size(); ++t)
      looks[t] = faces->look_of(*part->mesh, part->mesh->triangles[t], applies);
    split_by_style(*part, looks, options.crease_angle, work);
  }
}

}  // namespace netbody::drawing
