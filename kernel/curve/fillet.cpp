// Rounds the corners of polygons, for profiles and for directrices.
#include <utility>

#include "kernel/core/numeric.h"
#include "kernel/curve/segment.h"

namespace netbody {
namespace {

/// A corner's arc, and how much it takes of the edge before the corner and of the edge after it.
struct Fillet {
  double before = 0;
  double after = 0;
  Arc arc;
};

Fillet fillet_at(const Vec3& before, const Vec3& corner, const Vec3& after, double radius) {
  if (radius <= 0) return {};
  const Vec3 in = (corner - before).normalized();
  const Vec3 out = (after - corner).normalized();
  const double turn = turn_between(in, out);
  const double setback = radius * std::tan(turn / 2);
  const Vec3 inward = radius * (out - in * in.dot(out)).normalized();
  return {setback, setback, {corner - setback * in + inward, -inward, radius * in, 0, turn}};
}

/// For a radius that is too large for the edge to `after`: the arc leaves the edge before the corner
/// smoothly, and ends at `after` itself. The toe of a thin angle is rolled so.
Fillet fillet_through(const Vec3& before, const Vec3& corner, const Vec3& after, double radius) {
  const Vec3 in = (corner - before).normalized();
  const Vec3 across = (after - corner) - in * in.dot(after - corner);
  const double turn = std::acos(std::max(-1.0, 1 - across.norm() / radius));
  const double setback = radius * std::sin(turn) - in.dot(after - corner);
  const Vec3 inward = radius * across.normalized();
  return {setback, (after - corner).norm(), {corner - setback * in + inward, -inward, radius * in, 0, turn}};
}

Fillet reversed(Fillet fillet) {
  std::swap(fillet.before, fillet.after);
  fillet.arc.start += fillet.arc.sweep;
  fillet.arc.sweep = -fillet.arc.sweep;
  return fillet;
}

/// Appends the polygon with corner i rounded by fillet_of(before, corner, after, i). If it is `closed`, an
/// edge leads from its last point to its first. Returns false if the arcs of two corners need more than their
/// edge.
bool append_rounded(std::span<const Vec3> points, const auto& fillet_of, bool closed, double tolerance,
                    Curve& curve) {
  const std::size_t count = points.size();
  const auto point = [&](std::size_t i) { return points[i % count]; };
  const auto fillet = [&](std::size_t i) {
    const bool is_end = !closed && (i == 0 || i + 1 == count);
    return is_end ? Fillet{} : fillet_of(point(i + count - 1), point(i), point(i + 1), i % count);
  };
  Polyline run;
  const auto end_run = [&] {
    if (!run.points.empty()) curve.emplace_back(std::exchange(run, {}));
  };
  // Each round draws the edge that leaves a corner, then the arc of the next one.
  Fillet from = count > 0 ? fillet(0) : Fillet{};
  for (std::size_t i = 0; i + (closed ? 0 : 1) < count; ++i) {
    const Fillet to = fillet(i + 1);
    const Vec3 edge = point(i + 1) - point(i);
    const double straight = edge.norm() - from.after - to.before;
    if (!(straight >= -tolerance)) return false;
    if (straight > (from.after + to.before > 0 ? tolerance : 0)) {
      if (run.points.empty()) run.points.emplace_back(point(i) + from.after * edge.normalized());
      run.points.emplace_back(point(i + 1) - to.before * edge.normalized());
    }
    if (to.before > 0) {
      end_run();
      curve.emplace_back(to.arc);
    }
    from = to;
  }
  end_run();
  return true;
}

std::optional<Curve> closed_outline(std::span<const FilletCorner> corners, const auto& fillet_of,
                                    double tolerance) {
  std::vector<Vec3> points;
  points.reserve(corners.size());
  for (const FilletCorner& corner : corners) points.emplace_back(corner.x, corner.y, 0);
  Curve outline;
  if (!append_rounded(points, fillet_of, true, tolerance, outline) || outline.empty()) return std::nullopt;
  return outline;
}

}  // namespace

std::optional<Curve> rounded_polygon(std::span<const FilletCorner> corners, double tolerance) {
  const auto fillet = [&](const Vec3& before, const Vec3& corner, const Vec3& after, std::size_t i) {
    return fillet_at(before, corner, after, corners[i].radius);
  };
  return closed_outline(corners, fillet, tolerance);
}

std::optional<Curve> fitted_polygon(std::span<const FilletCorner> corners, double tolerance) {
  // A radius of more than twice what fits is no slip, but a wrong number.
  constexpr double kLeastShare = 0.5;
  const std::size_t count = corners.size();
  const auto point = [&](std::size_t i) { return Vec3(corners[i % count].x, corners[i % count].y, 0); };
  const auto radius = [&](std::size_t i) { return corners[i % count].radius; };
  const auto edge = [&](std::size_t i) { return (point(i + 1) - point(i)).norm(); };
  std::vector<Fillet> fillets;
  for (std::size_t i = count; i < 2 * count; ++i) {
    Fillet fillet = fillet_at(point(i - 1), point(i), point(i + 1), radius(i));
    if (kLeastShare * fillet.after > std::min(edge(i - 1), edge(i))) return std::nullopt;
    if (fillet.after > edge(i) && edge(i) < edge(i - 1) && radius(i + 1) <= 0) {
      fillet = fillet_through(point(i - 1), point(i), point(i + 1), radius(i));
    } else if (fillet.before > edge(i - 1) && edge(i - 1) < edge(i) && radius(i - 1) <= 0) {
      fillet = reversed(fillet_through(point(i + 1), point(i), point(i - 1), radius(i)));
    }
    fillets.push_back(fillet);
  }
  // Arcs that compete for an edge shrink alike.
  const auto room = [&](std::size_t i) {
    const double wanted = fillets[i % count].after + fillets[(i + 1) % count].before;
    return wanted > edge(i) + tolerance ? edge(i) / wanted : 1;
  };
  std::vector<double> shares;
  for (std::size_t i = count; i < 2 * count; ++i) shares.push_back(std::min(room(i - 1), room(i)));
  if (count == 0 || std::ranges::min(shares) < kLeastShare) return std::nullopt;
  const auto fillet = [&](const Vec3& before, const Vec3& corner, const Vec3& after, std::size_t i) {
    return shares[i] < 1 ? fillet_at(before, corner, after, shares[i] * radius(i)) : fillets[i];
  };
  return closed_outline(corners, fillet, tolerance);
}

Curve filleted(const Curve& curve, double radius, double tolerance) {
  Curve result;
  std::vector<Vec3> run;
  const auto end_run = [&](bool is_whole) {
    const bool closed = is_whole && run.size() > 3 && (run.back() - run.front()).norm() <= tolerance;
    if (closed) run.pop_back();
    const auto fillet = [&](const Vec3& before, const Vec3& corner, const Vec3& after, std::size_t) {
      return fillet_at(before, corner, after, radius);
    };
    if (!append_rounded(std::exchange(run, {}), fillet, closed, tolerance, result))
      throw GeometryError("a fillet does not fit between the corners of the directrix");
  };
  for (const Segment& segment : curve) {
    if (const auto* polyline = std::get_if<Polyline>(&segment)) {
      for (const Vec3& point : polyline->points) {
        require_in_range(point);
        if (run.empty() || (point - run.back()).norm() > tolerance) run.push_back(point);
      }
    } else {
      end_run(false);
      result.push_back(segment);
    }
  }
  end_run(result.empty());
  return result;
}

}  // namespace netbody
