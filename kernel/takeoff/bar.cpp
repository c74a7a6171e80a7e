// A straight bar is held against its body slice by slice. Its axis is y throughout.
//
// The section is the slice that most of the length has, with all its faces along the axis. Every other slice
// must be explained: as an end cut if it is near an end, as a hole if it has the section's outline, and
// otherwise as one of a few details.
#include "kernel/takeoff/bar.h"

#include "kernel/mesh/components.h"
#include "kernel/polygon/outline.h"

namespace netbody::takeoff {
namespace {

constexpr std::size_t kSlices = 32;
/// The slices at each end that a slanted cut may shift without making the body crooked.
constexpr std::size_t kEndSlices = kSlices / 8;

/// Square metres of a mesh whose axis is y.
struct Areas {
  double sides = 0;  ///< Along the axis.
  double first = 0;  ///< Across it, at its start.
  double last = 0;
  double all = 0;
};

Areas surface_of(const Mesh& mesh, const Box& box) {
  Areas surface;
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, triangle) / 2;
    const Box own = mesh::box_of(mesh, triangle);
    surface.all += normal.norm();
    if (std::abs(normal.y()) <= kParallelSine * normal.norm()) {
      surface.sides += normal.norm();
    } else if (normal.y() < 0 && own.max().y() <= box.min().y() + kNominalSlack) {
      surface.first += normal.norm();
    } else if (normal.y() > 0 && own.min().y() >= box.max().y() - kNominalSlack) {
      surface.last += normal.norm();
    }
  }
  return surface;
}

Mesh along_y(Mesh mesh, const Vec3& axis) {
  const Transform frame = frame_across(mesh.vertices[0], axis, axis);
  move_points(mesh.vertices, frame);
  return mesh;
}

struct Slice {
  double level = 0;
  double area = 0;
  Vec2 centroid = Vec2::Zero();
  Rectangle bounds;
  bool parallel = false;  ///< Whether its faces run along the axis.
  bool guided = false;    ///< Whether two that do meet at an angle, and so in a straight edge.
};

Slice slice_at(const Mesh& mesh, double level, WorkBudget& work) {
  work.spend(3 * mesh.triangles.size());
  Slice slice{level};
  double girth = 0, parallel = 0;
  std::optional<Vec3> first_normal;
  for (const Triangle& t : mesh.triangles) {
    const auto is_above = [&](int k) { return mesh.vertices[t[k]].y() > level; };
    if (is_above(0) == is_above(1) && is_above(1) == is_above(2)) continue;
    std::array<std::optional<Vec2>, 2> ends;
    for (int k = 0; k < 3; ++k) {
      const Vec3 &a = mesh.vertices[t[k]], &b = mesh.vertices[t[(k + 1) % 3]];
      if ((a.y() > level) == (b.y() > level)) continue;
      const Vec3 point = a + (b - a) * ((level - a.y()) / (b.y() - a.y()));
      ends[b.y() > level ? 1 : 0] = Vec2(point.z(), point.x());
    }
    if (!ends[0] || !ends[1]) continue;
    const Vec2 &p = *ends[0], &q = *ends[1];
    slice.area += cross(p, q) / 2;
    slice.centroid += cross(p, q) * (p + q) / 6;
    slice.bounds.extend(p);
    girth += (q - p).norm();
    const Vec3 normal = mesh::area_normal(mesh, t).normalized();
    if (std::abs(normal.y()) > kParallelSine) continue;
    parallel += (q - p).norm();
    if (!first_normal) first_normal = normal;
    slice.guided |= std::abs(normal.dot(*first_normal)) < kUpright;
  }
  if (slice.area > 0) slice.centroid /= slice.area;
  slice.parallel = slice.area > 0 && agree(parallel, girth, kDetailShare);
  return slice;
}

/// Evenly spaced. A slice whose faces are parallel stays as it is up to the next vertex.
std::vector<Slice> slices_of(const Mesh& mesh, const Box& box, WorkBudget& work) {
  const double step = box.sizes().y() / kSlices;
  std::array<bool, kSlices + 1> passes_vertex{};
  for (const Vec3& vertex : mesh.vertices)
    passes_vertex.at(static_cast<std::size_t>(std::lround((vertex.y() - box.min().y()) / step))) = true;
  std::vector<Slice> slices;
  slices.reserve(kSlices);
  for (std::size_t i = 0; i < kSlices; ++i) {
    const double level = box.min().y() + (static_cast<double>(i) + 0.5) * step;
    const bool last_of_run = passes_vertex[i + 1];  // It shows a slight taper.
    const bool same = i > 0 && slices.back().parallel && !passes_vertex[i] && !last_of_run;
    slices.push_back(same ? slices.back() : slice_at(mesh, level, work));
    slices.back().level = level;
  }
  return slices;
}

bool have_one_outline(const Rectangle& a, const Rectangle& b) {
  const double slack = kFacetSlack * a.diagonal().norm();
  return !b.isEmpty() && (a.min() - b.min()).norm() <= slack && (a.max() - b.max()).norm() <= slack;
}

bool are_alike(const Slice& a, const Slice& b) {
  return a.parallel && b.parallel && agree(a.area, b.area, kDetailShare) &&
         have_one_outline(a.bounds, b.bounds);
}

/// The largest slice that a quarter of the length has. Null if there is none.
const Slice* usual_slice(std::span<const Slice> slices) {
  const Slice* usual = nullptr;
  for (const Slice& one : slices) {
    if (usual != nullptr && one.area <= usual->area * (1 + kRounding)) continue;
    const auto count =
        std::ranges::count_if(slices, [&](const Slice& other) { return are_alike(one, other); });
    if (4 * static_cast<std::size_t>(count) >= slices.size()) usual = &one;
  }
  return usual;
}

/// Gives the bar its section, if that explains the body.
bool fit_section(const Mesh& mesh, const Box& box, std::span<const Slice> slices, Bar& bar,
                 WorkBudget& work) {
  const Slice* usual = usual_slice(slices);
  if (usual == nullptr) return false;
  const CrossSection profile(section(mesh, 1, usual->level, work));
  const Rectangle all(Vec2(box.min().z(), box.min().x()), Vec2(box.max().z(), box.max().x()));
  bar.stands_out = !have_one_outline(usual->bounds, all);
  const bool slender = bar.length >= kSlender * profile.size;

  double whole = 0, details = 0;
  bool has_holes = false;
  for (const Slice& slice : slices) {
    const bool smaller = slice.area <= usual->area * (1 + kDetailShare);
    const double from_end = std::min(slice.level - box.min().y(), box.max().y() - slice.level);
    if (are_alike(*usual, slice)) {
      ++whole;
    } else if (smaller && have_one_outline(usual->bounds, slice.bounds)) {
      has_holes = true;
    } else if (!smaller || from_end > (slice.parallel ? kSlender / 2 : kSlender) * profile.size) {
      // A notch is shorter than a slanted cut. A long one is another section.
      ++details;
    }
  }
  // On a stub, what seems fixed to the section is more likely the real one, seen from its side.
  const double spare = slender ? kEdgeShare : 0;
  if ((bar.stands_out && !slender) || details > spare * kSlices ||
      mesh::volume(mesh) > (1 + std::max(spare, kDetailShare)) * profile.area * bar.length)
    return false;
  bar.section = profile;
  bar.whole_share = whole / kSlices;
  // The faces of a hole or of a plate may run along the axis too.
  const bool plain = !has_holes && !bar.stands_out && details == 0;
  bar.side_area = plain ? surface_of(mesh, box).sides : profile.girth * bar.length;
  return true;
}

/// Whether a body whose section changes is straight: a straight edge guides it, and one line passes through
/// all its slices; or their centroids lie on one.
bool is_straight(std::span<const Slice> all, const Bar& bar) {
  const std::span<const Slice> slices = all.subspan(kEndSlices, all.size() - 2 * kEndSlices);
  const double size = bar.breadth;
  // A flat body with a changing section is something else, seen from its side.
  if (kSlender * bar.length < size) return false;
  Rectangle common = slices[0].bounds;
  std::size_t guided = 0, wide = 0;
  bool centred = true;
  for (const Slice& slice : slices) {
    if (!(slice.area > 0)) return false;
    common.clamp(slice.bounds);
    guided += slice.guided ? 1 : 0;
    wide += 3 * slice.bounds.diagonal().norm() >= size ? 1 : 0;
    centred &= (slice.centroid - slices[0].centroid).norm() <= kDetailShare * slice.bounds.diagonal().norm();
  }
  // What stands far out of a short body is another leg.
  const bool compact = 2 * wide >= slices.size() || bar.length >= kSlender * size;
  return centred ? compact || bar.length >= size
                 : compact && 2 * guided >= slices.size() && !common.isEmpty();
}

std::optional<Bar> as_prism(const Mesh& turned, const Box& box, const Vec3& axis, WorkBudget& work) {
  work.spend(WorkBudget::kTriangle * turned.triangles.size());
  const Areas surface = surface_of(turned, box);
  // Sides count as parallel within an angle, which would let a long body taper.
  if (surface.all - surface.sides - surface.first - surface.last > kRounding * surface.all ||
      !agree(surface.first, surface.last, kDetailShare))
    return std::nullopt;
  const CrossSection profile(section(turned, 1, box.center().y(), work));
  if (!(profile.area > 0)) return std::nullopt;
  return Bar{box.sizes().y(), profile, surface.sides, axis};
}

}  // namespace

CrossSection::CrossSection(std::span<const Loop> loops) {
  Loop points;
  for (const Loop& loop : loops) {
    const double own = polygon::signed_area(loop), length = length_of(loop);
    area += own;
    girth += length;
    if (own <= 0) continue;
    outer_area += own;
    outer_girth += length;
    points.insert(points.end(), loop.begin(), loop.end());
  }
  size = breadth_of(points);
}

Vec3 main_axis(const Mesh& mesh, WorkBudget& work) {
  Eigen::Matrix3d facing = Eigen::Matrix3d::Zero();
  for (const Triangle& triangle : mesh.triangles) {
    const Vec3 normal = mesh::area_normal(mesh, triangle);
    facing += normal.normalized() * normal.transpose();
  }
  const std::vector<ParallelFaces> families = main_families(mesh, work);
  // Of axes that are the same but for rounding, that of the largest faces is the most exact.
  Vec3 best = families.at(0).normal;
  const auto consider = [&](const Vec3& axis) {
    if (!are_parallel(axis, best) && axis.dot(facing * axis) < best.dot(facing * best)) best = axis;
  };
  for (std::size_t i = 0; i < families.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!are_parallel(families[i].normal, families[j].normal))
        consider(families[i].normal.cross(families[j].normal).normalized());
    }
    consider(families[i].normal);
  }
  return best;
}

std::optional<Bar> prism_along(const Mesh& mesh, const Vec3& axis, WorkBudget& work) {
  const Mesh turned = along_y(mesh, axis);
  return as_prism(turned, bounds_of(turned.vertices), axis, work);
}

std::optional<Bar> straight_bar(const Mesh& mesh, const Vec3& axis, WorkBudget& work, Sections sections) {
  const Mesh turned = along_y(mesh, axis);
  const Box box = bounds_of(turned.vertices);
  if (std::optional<Bar> prism = as_prism(turned, box, axis, work)) return prism;
  if (!(box.sizes().y() > 0)) return std::nullopt;
  const auto is_parallel_at = [&](double share) {
    return slice_at(turned, std::lerp(box.min().y(), box.max().y(), share), work).parallel;
  };
  if (sections == Sections::Constant && std::ranges::none_of(std::array{0.4, 0.6, 0.1, 0.9}, is_parallel_at))
    return std::nullopt;
  const std::vector<Slice> slices = slices_of(turned, box, work);
  Bar bar{.length = box.sizes().y(), .axis = axis};
  if (fit_section(turned, box, slices, bar, work)) return bar;
  if (sections == Sections::Constant) return std::nullopt;
  Loop seen;
  seen.reserve(turned.vertices.size());
  for (const Vec3& vertex : turned.vertices) seen.emplace_back(vertex.z(), vertex.x());
  bar.breadth = breadth_of(seen);
  return is_straight(slices, bar) ? std::optional(bar) : std::nullopt;
}

}  // namespace netbody::takeoff
