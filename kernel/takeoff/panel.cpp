#include "kernel/takeoff/panel.h"

#include "kernel/mesh/components.h"
#include "kernel/takeoff/centre_line.h"

namespace netbody::takeoff {
namespace {

Interval interval(double from, double to) { return {Interval::VectorType(from), Interval::VectorType(to)}; }

/// Whether a volume is a section times a thickness, but for what a chamfer of half the thickness takes all
/// round. Mitres and plumb cuts give as much as they take.
bool is_product(double volume, const Strip::Elevation& middle, double thickness) {
  if (middle.extent.isEmpty()) return false;
  const double chamfer = 2 * middle.extent.sizes().sum() * thickness * thickness / 8;
  return std::abs(volume - middle.area * thickness) <=
         std::clamp(chamfer, kFacetSlack * volume, kEdgeShare * volume);
}

/// The outermost face that is at least half as large as any that looks the same way.
std::optional<Face> main_face(const Mesh& mesh, int sign) {
  const std::vector<Face> faces = faces_across(mesh, 1, sign);
  if (faces.empty()) return std::nullopt;
  const double largest = std::ranges::max(faces, {}, &Face::area).area;
  return *std::ranges::find_if(faces, [&](const Face& face) { return 2 * face.area >= largest; });
}

double clearance_for(double thickness, double tolerance) {
  return probe_depth(thin_body_tolerance(tolerance, thickness / 2));
}

}  // namespace

double Panel::clear_of_faces(const Mesh& mesh, double offset, WorkBudget& work) const {
  offset = std::clamp(offset, faces.min()[0] + clearance, faces.max()[0] - clearance);
  const auto lies_there = [&](const Triangle& t) {
    return std::ranges::all_of(
        t, [&](std::uint32_t v) { return 2 * std::abs(mesh.vertices[v].y() - offset) < clearance; });
  };
  if (!strip.is_straight() || std::ranges::none_of(mesh.triangles, lies_there)) return offset;
  const bool above =
      strip.cut(mesh, offset + clearance, work).area > strip.cut(mesh, offset - clearance, work).area;
  return above ? offset + clearance : offset - clearance;
}

double Panel::side_area(const Mesh& mesh, WorkBudget& work) const {
  if (mesh.triangles.empty()) return 0;
  if (is_sectioned()) return strip.cut(mesh, clear_of_faces(mesh, level, work), work).area;
  return mesh.triangles == gross.triangles && mesh.vertices == gross.vertices
             ? area_seen(work)
             : area_of(silhouette(mesh, 1, work));
}

const std::vector<Loop>& Panel::outline_seen(WorkBudget& work) const {
  if (!known_silhouette) known_silhouette = silhouette(gross, 1, work);
  return *known_silhouette;
}

Panel flat_panel(std::span<const Part> parts, const Vec3& across, const Vec3& up, double tolerance,
                 WorkBudget& work) {
  const Transform frame = frame_across(origin_of(parts), across, up);
  Mesh gross = in_frame(parts, frame);
  const Box box = bounds_of(gross.vertices);
  const double margin = box.sizes().norm();
  Panel panel{.frame = frame,
              .strip = Strip::along_x(box),
              .gross = std::move(gross),
              .faces = interval(box.min().y(), box.max().y()),
              .reach = interval(box.min().y() - margin, box.max().y() + margin),
              .level = box.center().y(),
              .clearance = clearance_for(box.sizes().y(), tolerance)};
  const std::optional<Face> low = main_face(panel.gross, -1), high = main_face(panel.gross, 1);
  if (!low || !high ||
      box.sizes().y() - (high->level - low->level) > std::min(kNominalSlack, box.sizes().y() / 4))
    return panel;

  const Strip::Elevation middle =
      panel.strip.cut(panel.gross, panel.clear_of_faces(panel.gross, panel.level, work), work);
  const auto [smaller, larger] = std::minmax(low->area, high->area);
  if (middle.area < (1 - kEdgeShare) * smaller) {
    // Hollow cores, or a cavity between two leaves. The faces must lie opposite each other.
    panel.constant = smaller >= (1 - kEdgeShare) * std::max(larger, panel.area_seen(work));
    panel.fill = mesh::volume(panel.gross) / (larger * (high->level - low->level));
    panel.level = low->area > high->area ? low->level : high->level;
  } else {
    panel.constant =
        2 * smaller >= middle.area && is_product(mesh::volume(panel.gross), middle, high->level - low->level);
  }
  if (panel.constant) panel.faces = interval(low->level, high->level);
  return panel;
}

bool runs_straight(const Panel& panel, WorkBudget& work) {
  const Box box = bounds_of(panel.gross.vertices);
  if (box.sizes().y() > box.sizes().x()) return false;
  const std::optional<Face> low = main_face(panel.gross, -1), high = main_face(panel.gross, 1);
  // What stands out by more than twice the thickness is another wall, and no pier or plinth.
  const double volume = mesh::volume(panel.gross);
  if (low && high && panel.thickness() <= 3 * (high->level - low->level)) {
    const double side = panel.area_seen(work);
    if (4 * std::min(low->area, high->area) >= side && 2 * volume >= side * (high->level - low->level))
      return true;
  }
  // Otherwise it must be a prism: no section across x may stray from the others.
  return std::abs(shadow(panel.gross, 0, work) * box.sizes().x() - volume) <= kEdgeShare * volume;
}

std::optional<double> usual_thickness(const Panel& panel, WorkBudget& work) {
  const std::optional<Face> low = main_face(panel.gross, -1), high = main_face(panel.gross, 1);
  if (!low || !high) return std::nullopt;
  // What the two faces leave out of the side may be in different places.
  const double side = panel.area_seen(work);
  if (low->area + high->area - side < (1 - kEdgeShare) * side) return std::nullopt;
  return high->level - low->level;
}

std::optional<Panel> bent_panel(std::span<const Part> parts, const Vec3& up, double tolerance,
                                WorkBudget& work) {
  const Transform frame = frame_across(origin_of(parts), up.unitOrthogonal(), up);
  Mesh gross = in_frame(parts, frame);
  const Box box = bounds_of(gross.vertices);
  // The widest of three plans, since doors, windows and slopes each spoil some.
  std::vector<Loop> plan;
  for (const double share : {0.01, 0.5, 0.99}) {
    std::vector<Loop> other = section(gross, 2, box.min().z() + share * box.sizes().z(), work);
    if (area_of(other) > (1 + kRounding) * area_of(plan)) plan = std::move(other);
  }
  std::optional<CentreLine> line = centre_line(plan, kChordSlack, tolerance, work);
  if (!line) return std::nullopt;
  const double half = line->width / 2, margin = kEdgeShare * line->width;
  Panel panel{.frame = frame,
              .strip = Strip(std::move(line->path)),
              .gross = std::move(gross),
              .faces = interval(-half, half),
              .reach = interval(-half - margin, half + margin),
              .constant = true,
              .clearance = clearance_for(line->width, tolerance)};
  const double volume = mesh::volume(panel.gross);
  const double within =
      panel.strip.volume(panel.gross, -half * (1 + kChordSlack), half * (1 + kChordSlack), work);
  const Strip::Elevation middle = panel.strip.cut(panel.gross, 0, work);
  if (!agree(within, volume) || !is_product(volume, middle, line->width)) return std::nullopt;
  // A leg that is thinner than the rest does not reach both faces, which lowers the mean height of one.
  const double reach = half - std::min(half / 2, kNominalSlack + kDetailShare * half);
  const Strip::Elevation left = panel.strip.cut(panel.gross, reach, work),
                         right = panel.strip.cut(panel.gross, -reach, work);
  if (left.extent.isEmpty() || right.extent.isEmpty() ||
      !agree(left.area / left.extent.sizes().x(), right.area / right.extent.sizes().x(), kEdgeShare) ||
      !agree(left.area + right.area, 2 * middle.area, kEdgeShare))
    return std::nullopt;
  return panel;
}

}  // namespace netbody::takeoff
