// Sweeps along a curve. A frame that turns as little as it can is carried along the directrix, and the
// profile is rolled within that frame to meet its reference.
#include "kernel/curve/backsteps.h"
#include "kernel/curve/directrix.h"
#include "kernel/surface/normals.h"
#include "kernel/tessellate/loft.h"
#include "kernel/tessellate/solids.h"

#include <map>
#include <optional>

namespace netbody::tessellation {
namespace {

/// Maps (x, y, 1) of the profile into space.
using Ring = Eigen::Matrix3d;

/// Turns `x`, which is square to the unit vector `from`, by the least rotation that takes `from` to `to`.
Vec3 carried(const Vec3& x, const Vec3& from, const Vec3& to) {
  if (!(from.dot(to) > -cosine_of(kRoughSine)) || to.isZero(0))
    throw GeometryError("the directrix turns back on itself");
  const Vec3 turned = x - (from + to) * (x.dot(to) / (1 + from.dot(to)));
  return (turned - to * to.dot(turned)).normalized();
}

/// The frame's x at each station, square to Station::in.
std::vector<Vec3> carry_frame(const std::vector<Station>& stations) {
  if (stations[0].in.isZero(0)) throw GeometryError("the directrix turns back on itself");
  std::vector<Vec3> frames = {stations[0].in.unitOrthogonal()};
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const Station& last = stations[i - 1];
    frames.push_back(carried(carried(frames.back(), last.in, last.out), last.out, stations[i].in));
  }
  return frames;
}

/// The angle about `tangent` from `x` to `reference`, or nothing if the reference lies along the tangent.
std::optional<double> roll_toward(const Vec3& reference, const Vec3& x, const Vec3& tangent) {
  const Vec2 across(reference.dot(x), reference.dot(tangent.cross(x)));
  if (!(across.norm() > kLeastSine * reference.norm())) return std::nullopt;
  return std::atan2(across.y(), across.x());
}

/// Two for each station: that of the curve before it, and after it.
std::vector<Vec3> references_of(const Sweep& sweep, const std::vector<Station>& stations, double tolerance) {
  if (const auto* direction = std::get_if<Vec3>(&sweep.reference)) return {2 * stations.size(), *direction};
  std::vector<Vec3> probes;
  for (const Station& station : stations) {
    // The surface may have a crease where the curve has a kink.
    const double step = station.in.isApprox(station.out, 1e-3) ? 0 : crease_clearance(tolerance);
    probes.emplace_back(station.point - step * station.in);
    probes.emplace_back(station.point + step * station.out);
  }
  return surface_normals(std::get<Surface>(sweep.reference), probes, tolerance);
}

/// The roll with which the profile reaches a station, and with which it leaves. They differ at some kinks.
using Rolls = std::array<double, 2>;

/// Rolls that differ by `period` count as the same. With half a turn, the profile goes on as it was where the
/// tangent passes through the reference, instead of flipping over.
std::vector<Rolls> rolls_of(const std::vector<Station>& stations, const std::vector<Vec3>& frames,
                            const std::vector<Vec3>& references, double period) {
  std::vector<Rolls> rolls;
  std::optional<double> last;
  const auto follow = [&](std::optional<double> roll) {
    if (roll) last = last ? *last + std::remainder(*roll - *last, period) : *roll;
    return last;
  };
  for (std::size_t i = 0; i < stations.size(); ++i) {
    const Station& station = stations[i];
    const auto before = follow(roll_toward(references[2 * i], frames[i], station.in));
    const auto after =
        follow(roll_toward(references[2 * i + 1], carried(frames[i], station.in, station.out), station.out));
    if (after) rolls.resize(i + 1, {before.value_or(*after), *after});
  }
  if (rolls.empty()) throw GeometryError("the sweep's reference lies along its directrix");
  return rolls;
}

/// The stations of a sweep, each with its frame and its roll.
struct Track {
  Directrix directrix;
  std::vector<Vec3> frames;
  std::vector<double> rolls;
  /// Only for a sweep with a reference that a boolean follows: two for each station, as from references_of(),
  /// but halfway to it.
  std::vector<Vec3> halfway_references;

  void add(const Station& station, const Vec3& frame, double roll) {
    directrix.stations.push_back(station);
    frames.push_back(frame);
    rolls.push_back(roll);
  }
};

/// Where the roll jumps at a kink, the profile has to twist. A station on each straight leg, just clear of
/// the mitre, keeps that twist to the corner. `lever` is how far the profile reaches from its origin.
Track twisting_at_corners(const Directrix& directrix, const std::vector<Vec3>& frames,
                          const std::vector<Rolls>& rolls, double lever, double tolerance,
                          ShapeNotes& notes) {
  const std::vector<Station>& stations = directrix.stations;
  const auto jumps = [&](std::size_t i) { return std::abs(rolls[i][1] - rolls[i][0]) * lever > tolerance; };
  Track track{{.closed = directrix.closed}};
  for (std::size_t i = 0; i < stations.size(); ++i) {
    if (jumps(i)) note(notes, kTwistedCorner);
    for (const std::size_t corner : {i - 1, i}) {
      if (i == 0 || stations[i].course != Course::Straight || !jumps(corner)) continue;
      const Vec3 leg = stations[i].point - stations[i - 1].point;
      const double clear =
          lever * (1 + std::tan(turn_between(stations[corner].in, stations[corner].out) / 2));
      if (3 * clear > leg.norm()) continue;
      const double share = corner == i ? 1 - clear / leg.norm() : clear / leg.norm();
      track.add({stations[i - 1].point + share * leg, stations[i].in, stations[i].in, true}, frames[i],
                std::lerp(rolls[i - 1][1], rolls[i][0], share));
    }
    track.add(stations[i], frames[i], (rolls[i][0] + rolls[i][1]) / 2);
  }
  return track;
}

/// How far the section reaches from its origin; 0 if it is made of circles about that, and so has no roll.
double lever_of(const Outline& section, double tolerance) {
  double lever = 0;
  bool round = true;
  for (std::size_t i = 0; i < section.edges.size(); ++i) {
    lever = std::max(lever, section.points[section.edges[i][0]].norm());
    const auto curved = section.curved.find(section.surfaces[i]);
    const Arc* arc = curved != section.curved.end() ? std::get_if<Arc>(curved->second) : nullptr;
    round = round && arc && is_circular(*arc, tolerance) && arc->centre.norm() <= tolerance;
  }
  return round ? 0 : lever;
}

Curve netted(const Curve& directrix, double width, const Faceting& faceting, ShapeNotes& notes) {
  std::optional<Curve> curve = without_backsteps(directrix, width, faceting.tolerance);
  if (!curve) return directrix;
  note(notes, kNettedBackstep);
  return std::move(*curve);
}

/// The ring before rolling: mitred at a kink, and bulged within an arc like a ring of a revolution.
Ring ring_at(const Station& station, const Vec3& x) {
  const Vec3 mitre = station.in + station.out;
  const Vec3 outward = station.radial.normalized();
  const auto placed = [&](const Vec3& axis) -> Vec3 {
    return axis - station.in * (axis.dot(mitre) / station.in.dot(mitre)) +
           outward * (outward.dot(axis) * (station.bulge - 1));
  };
  Ring ring;
  ring.col(0) = placed(x);
  ring.col(1) = placed(station.in.cross(x));
  ring.col(2) = station.point + station.radial * (station.bulge - 1);
  return ring;
}

Ring rolled(Ring ring, double roll) {
  const Vec3 x = ring.col(0);
  const Vec3 y = ring.col(1);
  ring.col(0) = x * std::cos(roll) + y * std::sin(roll);
  ring.col(1) = y * std::cos(roll) - x * std::sin(roll);
  return ring;
}

Vec3 place_on(const Ring& ring, const Vec2& point) { return ring * Vec3(point.x(), point.y(), 1); }

void require_no_fold(const Outline& section, const std::vector<Station>& stations,
                     const std::vector<Ring>& rings, const std::vector<double>& rolls) {
  FoldMeter meter;
  for (std::size_t i = 1; i < rings.size(); ++i) {
    const Vec3 heading = (stations[i - 1].out + stations[i].in).normalized();
    const Vec3 advance = rolled(rings[i] - rings[i - 1], rolls[i]).transpose() * heading;
    for (const Vec2& point : section.points) meter.add(advance.head<2>().dot(point) + advance.z());
  }
  meter.require_one_way();
  if (meter.runs_backward())
    throw GeometryError("the profile lies beyond the centre of its bend", kSelfIntersection);
}

/// Into how many cells the way to a station is cut. A straight skin between two rolled rings has a waist,
/// which loses roll^2 / 6 of the volume.
int cells_before(const Track& track, std::size_t station, const Faceting& faceting) {
  return 1 +
         static_cast<int>(std::abs(track.rolls[station] - track.rolls[station - 1]) / (faceting.step / 4));
}

/// The way from one corner of the directrix to the next.
struct Stretch {
  double twist = 0;  ///< Radians by which the roll strays from that at its start.
  TrueRings rings;
};

/// Appends the true rings on the way to a station, and first the one that it starts with if `rings` is empty.
void add_true_rings(const Track& track, std::size_t station, int cells, std::vector<TrueRing>& rings) {
  const Station &from = track.directrix.stations[station - 1], &to = track.directrix.stations[station];
  const Vec3 &first_x = track.frames[station - 1], &last_x = track.frames[station];
  const Ring start = ring_at({from.point, from.in, from.out}, first_x),
             end = ring_at({to.point, to.in, to.out}, last_x);
  const double first_roll = track.rolls[station - 1], last_roll = track.rolls[station];

  // How far the middle of a curved way is from the mean of its ends, which may be mitred.
  Ring bow = Ring::Zero();
  double more_roll = 0;
  if (to.course != Course::Straight) {
    const auto& [point, tangent] = to.halfway;
    const Vec3 leaving = carried(first_x, from.in, from.out), x = carried(leaving, from.out, tangent);
    bow =
        ring_at({point, tangent, tangent}, x) -
        (ring_at({from.point, from.out, from.out}, leaving) + ring_at({to.point, to.in, to.in}, last_x)) / 2;
    const std::optional<double> roll = track.halfway_references.empty()
                                           ? std::nullopt
                                           : roll_toward(track.halfway_references[2 * station], x, tangent);
    if (roll) more_roll = std::remainder(*roll - (first_roll + last_roll) / 2, kFullTurn / 2);
  }
  for (int i = rings.empty() ? 0 : 1; i <= 2 * cells; ++i) {
    const double share = 0.5 * i / cells, parabola = 4 * share * (1 - share);
    rings.push_back({rolled(start + share * (end - start) + parabola * bow,
                            std::lerp(first_roll, last_roll, share) + parabola * more_roll)});
  }
}

/// The stretch that leads through a station, which is the first after a corner.
Stretch stretch_through(const Track& track, std::size_t first, const Faceting& faceting) {
  const auto rings = faceting.table ? std::make_shared<std::vector<TrueRing>>() : nullptr;
  Stretch stretch{.rings = rings};
  for (std::size_t i = first; i < track.rolls.size(); ++i) {
    stretch.twist = std::max(stretch.twist, std::abs(track.rolls[i] - track.rolls[first - 1]));
    if (rings) add_true_rings(track, i, cells_before(track, i, faceting), *rings);
    if (track.directrix.stations[i].corner) break;
  }
  return stretch;
}

/// The surface that an edge of the section traces along a stretch. `to` is its first station after the start,
/// where the frame is `x`. The surface is a simple one only if the section does not roll on the way.
TrueSurface swept_surface(const Outline& section, std::size_t edge, const Stretch& stretch, const Station& to,
                          const Vec3& x, double roll, const Faceting& faceting) {
  const double lever =
      section.points[section.edges[edge][0]].norm() + section.points[section.edges[edge][1]].norm();
  if (to.course == Course::Free || stretch.twist * lever > faceting.tolerance)
    return lofted_surface(stretch.rings, section.curve_of(edge), section.curve_of(edge), faceting);
  if (to.course == Course::Straight && !section.curved.contains(section.surfaces[edge]))
    return {TrueSurface::Kind::Plane};
  Transform frame;
  frame.matrix() << x, to.in.cross(x), to.in, to.point;
  const Curve sampled = section.curve_of(edge);
  Curve placed = sampled;
  transform(placed, frame * Eigen::AngleAxisd(roll, Vec3::UnitZ()));
  SurfaceSource source{ExtrudedSurface{placed, to.in}};
  if (to.course == Course::Circular) {
    source.surface = RevolvedSurface{placed, to.point - to.radial, to.radial.cross(to.in)};
    add_arc(source, *to.arc, *to.arc, faceting);
  }
  if (const auto* arc = std::get_if<Arc>(sampled.data()))
    add_arc(source, *arc, std::get<Arc>(placed[0]), faceting);
  return true_surface(std::move(source), faceting);
}

Tessellation loft_along(const Outline& section, const Track& track, const Faceting& faceting,
                        ShapeNotes notes) {
  const Directrix& directrix = track.directrix;
  const std::vector<Vec3>& frames = track.frames;
  const std::vector<double>& rolls = track.rolls;
  const std::vector<Station>& stations = directrix.stations;
  std::vector<Ring> rings;
  rings.reserve(stations.size());
  for (std::size_t i = 0; i < stations.size(); ++i) rings.push_back(ring_at(stations[i], frames[i]));
  require_no_fold(section, stations, rings, rolls);

  std::vector<int> parts;
  std::vector<std::size_t> next_station;  // For each ring.
  for (std::size_t i = 1; i < rolls.size(); ++i) {
    parts.push_back(cells_before(track, i, faceting));
    next_station.insert(next_station.end(), parts.back(), i);
  }
  Loft loft(section, next_station.size() + 1, faceting);
  const auto add_ring = [&](const Ring& ring, bool corner) {
    loft.add_ring(corner, [&](std::size_t i) { return place_on(ring, section.points[i]); });
  };
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (int part = 0; part < parts[i]; ++part) {
      const double share = static_cast<double>(part) / parts[i];
      add_ring(rolled(rings[i] + share * (rings[i + 1] - rings[i]), std::lerp(rolls[i], rolls[i + 1], share)),
               part == 0 && stations[i].corner);
    }
  }
  const Ring last = rolled(rings.back(), rolls.back());
  const bool endless = directrix.closed && last.col(0).dot(rolled(rings[0], rolls[0]).col(0)) > 0;
  if (!endless) add_ring(last, false);
  std::map<std::size_t, Stretch> stretches;
  loft.add_sides(endless, [&](std::size_t ring, std::size_t edge) {
    const std::size_t i = next_station[ring];
    const auto [stretch, is_new] = stretches.try_emplace(i);
    if (is_new) stretch->second = stretch_through(track, i, faceting);
    return swept_surface(section, edge, stretch->second, stations[i], frames[i], rolls[i], faceting);
  });
  if (!endless) {
    loft.add_cap(false);
    loft.add_cap(true);
  }
  return std::move(loft).finish(std::move(notes));
}

}  // namespace

Tessellation sweep_region(const Sweep& sweep, std::size_t region, const Faceting& faceting) {
  ShapeNotes notes;
  const Outline section = section_of(sweep.profile[region], faceting, notes);
  Box bounds;
  for (const Vec2& point : section.points) bounds.extend(in_space(point));
  const double width = bounds.sizes().head<2>().minCoeff();
  const Curve curve = netted(sweep.directrix, width, faceting, notes);
  const Directrix directrix = directrix_of(curve, width, faceting, notes);
  const std::vector<Vec3> frames = carry_frame(directrix.stations);
  // A tangent never passes through the normal of a surface that holds the curve.
  const std::vector<Rolls> rolls =
      rolls_of(directrix.stations, frames, references_of(sweep, directrix.stations, faceting.tolerance),
               std::holds_alternative<Surface>(sweep.reference) ? kFullTurn : kFullTurn / 2);
  Track track = twisting_at_corners(directrix, frames, rolls, lever_of(section, faceting.tolerance),
                                    faceting.tolerance, notes);
  if (faceting.table) {
    std::vector<Station> middles;
    middles.reserve(track.directrix.stations.size());
    for (const Station& station : track.directrix.stations)
      middles.push_back({station.halfway.point, station.halfway.derivative, station.halfway.derivative});
    track.halfway_references = references_of(sweep, middles, faceting.tolerance);
  }
  return loft_along(section, track, faceting, std::move(notes));
}

Tessellation sweep_disk(const SweptDisk& disk, const Faceting& faceting) {
  require_in_range({disk.radius, disk.inner_radius, disk.fillet_radius});
  if (disk.inner_radius < 0 || disk.radius <= disk.inner_radius || disk.fillet_radius < 0) {
    throw GeometryError("a radius of the swept disk is out of range");
  }
  Region region{ellipse(disk.radius, disk.radius), {}};
  if (disk.inner_radius > 0) region.holes.push_back(ellipse(disk.inner_radius, disk.inner_radius));
  ShapeNotes notes;
  const Outline section = section_of(region, faceting, notes);
  Curve curve = netted(disk.directrix, 2 * disk.radius, faceting, notes);
  if (disk.fillet_radius > 0) curve = filleted(curve, disk.fillet_radius, faceting.tolerance);
  Track track{directrix_of(curve, 2 * disk.radius, faceting, notes)};
  track.frames = carry_frame(track.directrix.stations);

  // A frame carried round a loop that is not flat comes back rolled. That is undone bit by bit on the way.
  track.rolls.resize(track.frames.size());
  if (track.directrix.closed) {
    const double drift =
        roll_toward(track.frames.front(), track.frames.back(), track.directrix.stations[0].in).value_or(0);
    for (std::size_t i = 0; i < track.rolls.size(); ++i)
      track.rolls[i] = drift * i / (track.rolls.size() - 1);
  }
  return loft_along(section, track, faceting, std::move(notes));
}

}  // namespace netbody::tessellation
