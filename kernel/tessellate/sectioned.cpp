// Solids and surfaces through cross-sections along an alignment.
#include <netbody/alignment.h>

#include <map>

#include "kernel/alignment/rings.h"
#include "kernel/tessellate/solids.h"
#include "kernel/tessellate/taper.h"

namespace netbody {
namespace tessellation {
namespace {

using alignment::SectionRing;

/// The rings of a taper, with its points placed on them.
class Skeleton {
 public:
  Skeleton(const Taper& taper, const Alignment& directrix, std::span<const LinearPosition> positions,
           const std::optional<Vec3>& reference, const Faceting& faceting)
      : taper_(taper),
        faceting_(faceting),
        rings_(alignment::rings_of(
            directrix, positions, reference,
            [&](std::size_t i) {
              return steps_for_twist(taper.sections[i], taper.sections[i + 1], faceting);
            },
            faceting)) {}

  const std::vector<SectionRing>& rings() const { return rings_; }

  /// `across` says into how many strips a twisted side is cut.
  Loft sides(const Faceting& across) const {
    Loft loft(taper_.sections[0], rings_.size(), across);
    for (std::size_t ring = 0; ring < rings_.size(); ++ring)
      loft.add_ring(rings_[ring].corner, [&](std::size_t i) { return point(ring, i); });
    std::map<std::size_t, TrueRings> pieces;  // By their first ring.
    loft.add_sides(false, [&](std::size_t ring, std::size_t edge) {
      TrueRings& piece = pieces[ring];
      if (!piece) piece = true_rings(ring);
      const std::size_t section = rings_[ring].section;
      return is_flat(*piece, section, edge) ? TrueSurface{TrueSurface::Kind::Plane}
                                            : surface_between(taper_, section, edge, piece, faceting_);
    });
    return loft;
  }

  void require_no_fold() const {
    FoldMeter meter;
    for (std::size_t ring = 1; ring < rings_.size(); ++ring) {
      const Eigen::Matrix3d mean = rings_[ring - 1].map + rings_[ring].map;
      const Vec3 normal = mean.col(0).cross(mean.col(1)).normalized();
      for (std::size_t i = 0; i < taper_.sections[0].points.size(); ++i)
        meter.add(normal.dot(point(ring, i) - point(ring - 1, i)));
    }
    meter.require_one_way();
  }

 private:
  Vec3 point(std::size_t ring, std::size_t i) const {
    return rings_[ring].place(taper_.point(rings_[ring].section, rings_[ring].share, i));
  }

  /// From a corner ring to the next. Without a table, each middle only repeats the ring before it.
  TrueRings true_rings(std::size_t first) const {
    auto piece = std::make_shared<std::vector<TrueRing>>();
    piece->push_back({rings_[first].on_curve, rings_[first].share});
    for (std::size_t ring = first + 1; ring < rings_.size(); ++ring) {
      const SectionRing &from = rings_[ring - 1], &to = rings_[ring];
      const double share = to.section == from.section ? to.share : 1;
      piece->push_back({from.halfway, faceting_.table ? (from.share + share) / 2 : from.share});
      piece->push_back({to.on_curve, share});
      if (to.corner) break;
    }
    return piece;
  }

  /// Whether the edge stays in one plane all along the rings.
  bool is_flat(const std::vector<TrueRing>& piece, std::size_t section, std::size_t edge) const {
    const Outline& outline = taper_.sections[0];
    if (outline.curved.contains(outline.surfaces[edge])) return false;
    Mesh strip;
    for (const auto& [map, share] : piece) {
      const std::uint32_t left = strip.vertices.size();
      for (const std::uint32_t end : outline.edges[edge])
        strip.vertices.emplace_back(map * taper_.point(section, share, end).homogeneous());
      if (left > 0)
        strip.triangles.insert(strip.triangles.end(),
                               {{0, 1, left}, {0, left, left + 1}, {1, left, left + 1}});
    }
    return mesh::is_planar(strip, flatness_within(faceting_.tolerance) / 10);
  }

  const Taper& taper_;
  const Faceting& faceting_;
  std::vector<SectionRing> rings_;
};

/// Gives both polylines the same tags, in the same order. A point that one lacks becomes a copy, in it, of
/// the neighbour that is nearer in the other.
void match_tags(std::array<OpenSection, 2>& pair) {
  std::array<std::vector<Vec3>, 2> given, matched;
  std::array<std::map<std::string, std::size_t>, 2> places;
  for (int side = 0; side < 2; ++side) {
    const OpenSection& section = pair[side];
    const auto* line = section.curve.size() == 1 ? std::get_if<Polyline>(section.curve.data()) : nullptr;
    if (!line || line->points.size() != section.tags.size())
      throw GeometryError("a section does not have one tag for each point");
    given[side] = line->points;
    for (std::size_t i = 0; i < section.tags.size(); ++i) places[side].emplace(section.tags[i], i);
  }
  const auto is_shared = [&](int side, std::size_t i) {
    return places[1 - side].contains(pair[side].tags[i]);
  };
  for (std::array<std::size_t, 2> next{}; next[0] < given[0].size() || next[1] < given[1].size();) {
    const auto is_extra = [&](int side) {
      return next[side] < given[side].size() && !is_shared(side, next[side]);
    };
    const int side = is_extra(0) ? 0 : 1, other = 1 - side;
    if (!is_extra(side)) {
      if (next[0] == given[0].size() || next[1] == given[1].size() ||
          pair[0].tags[next[0]] != pair[1].tags[next[1]])
        throw GeometryError("the tags of two sections are not in the same order");
      for (int each = 0; each < 2; ++each) matched[each].push_back(given[each][next[each]++]);
      continue;
    }
    const std::size_t i = next[side]++;
    const auto away = [&](std::size_t k) {
      return k < given[side].size() ? (given[side][k] - given[side][i]).norm() : HUGE_VAL;
    };
    const bool back = next[other] == given[other].size() || (next[other] > 0 && away(i - 1) <= away(i + 1));
    matched[side].push_back(given[side][i]);
    matched[other].push_back(back ? matched[other].back() : given[other][next[other]]);
  }
  for (int side = 0; side < 2; ++side) pair[side].curve = {Polyline{std::move(matched[side])}};
}

/// The surface between two open sections.
Mesh sheet_between(const Alignment& directrix, std::array<OpenSection, 2> pair, const Faceting& faceting) {
  for (OpenSection& section : pair) section.curve = with_polylines_joined(section.curve);
  if (!pair[0].tags.empty() && !pair[1].tags.empty()) match_tags(pair);
  Taper taper;
  for (const SampledCurve& path :
       sample_alike(std::array<const Curve*, 2>{&pair[0].curve, &pair[1].curve}, faceting)) {
    Outline& outline = taper.sections.emplace_back();
    for (const Vec3& point : path.points) outline.points.emplace_back(point.head<2>());
    for (std::uint32_t i = 1; i < path.points.size(); ++i) outline.edges.push_back({i - 1, i});
    outline.surfaces.assign(path.pieces.begin(), path.pieces.end() - 1);
  }
  const std::array positions{pair[0].position, pair[1].position};
  // Nothing cuts a sheet, and strips that its neighbour lacks would leave T-junctions between them.
  Faceting across = faceting;
  across.deviation = HUGE_VAL;
  return Skeleton(taper, directrix, positions, std::nullopt, faceting).sides(across).take_triangles();
}

}  // namespace

Tessellation loft_sections(const Sectioned& solid, std::size_t region, const Faceting& faceting) {
  if (solid.profiles.size() != solid.positions.size() || solid.profiles.size() < 2)
    throw GeometryError("it needs two or more sections, each with a position");
  std::vector<Region> regions;
  for (const Profile& profile : solid.profiles) {
    if (profile.size() != solid.profiles[0].size()) throw GeometryError("the profiles do not match");
    Region& joined = regions.emplace_back(Region{with_polylines_joined(profile[region].outer)});
    for (const Curve& hole : profile[region].holes) joined.holes.push_back(with_polylines_joined(hole));
  }
  std::vector<const Region*> pointers(regions.size());
  std::ranges::transform(regions, pointers.begin(), [](const Region& one) { return &one; });
  ShapeNotes notes;
  const Taper taper = taper_of(pointers, faceting, notes);
  const Skeleton skeleton(taper, solid.directrix, solid.positions, solid.reference, faceting);
  Loft loft = skeleton.sides(faceting);
  skeleton.require_no_fold();
  loft.add_cap(false, taper.caps[0],
               [&](const Vec2& point) { return skeleton.rings().front().place(point); });
  loft.add_cap(true, taper.caps[1], [&](const Vec2& point) { return skeleton.rings().back().place(point); });
  return std::move(loft).finish(std::move(notes));
}

}  // namespace tessellation

Faceted sectioned_sheet(const Alignment& directrix, const std::vector<OpenSection>& sections,
                        const Options& options) {
  if (sections.size() < 2) throw GeometryError("it needs two or more sections");
  Faceting faceting = faceting_of(options, Transform::Identity(), TriangleBudget(options.limits.triangles));
  Faceted sheet;
  for (std::size_t i = 1; i < sections.size(); ++i) {
    // Two sections at one place are a step, which has no surface.
    if (std::abs(sections[i].position.distance - sections[i - 1].position.distance) <= 2 * kStationSlack)
      continue;
    const Mesh part = tessellation::sheet_between(directrix, {sections[i - 1], sections[i]}, faceting);
    faceting.budget.spend(part.triangles.size());
    for (const Triangle& triangle : part.triangles) {
      for (const std::uint32_t corner : triangle) sheet.corners.push_back(sheet.points.size() + corner);
      sheet.loop_ends.push_back(sheet.corners.size());
      sheet.face_ends.push_back(sheet.loop_ends.size());
    }
    sheet.points.insert(sheet.points.end(), part.vertices.begin(), part.vertices.end());
  }
  return sheet;
}

}  // namespace netbody
