#include "kernel/core/error.h"
#include "kernel/measure/measures.h"
#include "kernel/resolve/resolver.h"
#include "kernel/surface/normals.h"
#include "tests/kernel/surface/distance.h"
#include "tests/kernel/tessellate/brep/builder.h"
#include "tests/kernel/tessellate/shapes.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <set>

namespace netbody::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using testing::ThrowsMessage;

const Vec3 kO = Vec3::Zero();
const Vec3 kX = Vec3::UnitX();
const Vec3 kY = Vec3::UnitY();
const Vec3 kZ = Vec3::UnitZ();

struct Meshed {
  HalfEdgeMesh mesh;
  bool closed;
  std::vector<std::string> notes;  ///< Their codes.
  Amendments amendments;
};

/// As the one loop leaves it. Throws the note that takes a quantity away, if there is one.
Meshed mesh_of(const AdvancedBrep& brep, const Transform& map = Transform::Identity(),
               const Options& options = {}) {
  const Element element{.items = {share({brep, map})}};
  WorkBudget work(options.limits.work);
  StageTimes times;
  resolution::Cut cut(resolution::job_for(element, options, nullptr, work), work, times);
  const resolution::Tally tally = cut.body();
  std::vector<std::string> codes;
  for (const Note& note : tally.notes) {
    if (note.impact < Impact::Repaired && note.code != kOpenSurface.code) throw GeometryError(note.text);
    codes.push_back(note.code);
  }
  const resolution::Item& item = cut.operands().host.at(0);
  return {*item.csg.mesh, item.kind == resolution::Item::Kind::Solid, codes, tally.amendments};
}

Meshed expect_solid(const AdvancedBrep& brep, double volume, double area, int genus = 0) {
  Meshed result = mesh_of(brep);
  EXPECT_TRUE(result.closed);
  EXPECT_NEAR(mesh::volume(result.mesh) / volume, 1, 0.001);
  EXPECT_NEAR(mesh::area(result.mesh) / area, 1, 0.003);
  EXPECT_EQ(measure::genus(result.mesh), genus);
  EXPECT_EQ(std::set(result.mesh.surfaces.begin(), result.mesh.surfaces.end()).size(), brep.faces.size());
  return result;
}

void reverse(AdvancedBrep::Loop& loop) {
  std::ranges::reverse(loop);
  for (AdvancedBrep::OrientedEdge& use : loop) use.forward = !use.forward;
}

/// The ways in which exporters bound a face that goes all the way round.
enum class Style { Seamless, Seam, Halves };

/// A stretch of an outline in the half-plane y = 0, x >= 0.
struct Stretch {
  Vec3 from;
  Vec3 to;
  Segment segment;
};

Stretch line(double r0, double z0, double r1, double z1) {
  return {{r0, 0, z0}, {r1, 0, z1}, Polyline{{{r0, 0, z0}, {r1, 0, z1}}}};
}

Stretch bend(double r, double z, double radius, double start, double sweep) {
  const auto at = [&](double t) { return Vec3(r + radius * std::cos(t), 0, z + radius * std::sin(t)); };
  return {at(start), at(start + sweep), Arc{{r, 0, z}, radius * kX, radius * kZ, start, sweep}};
}

/// Turns a counter-clockwise outline about z.
AdvancedBrep lathe(const std::vector<Stretch>& outline, Style style) {
  Builder b;
  const auto opposite = [](const Vec3& p) { return Vec3(-p.x(), 0, p.z()); };
  const auto parallel = [&](const Vec3& p) -> std::array<int, 2> {
    if (p.x() < 1e-12) return {};
    if (style != Style::Halves) return {b.turn(p, kO, kZ), 0};
    return {b.turn(p, kO, kZ, kPi), b.turn(opposite(p), kO, kZ, kPi)};
  };
  const std::array<int, 2> first = parallel(outline[0].from);
  std::array<int, 2> low = first;
  for (const Stretch& s : outline) {
    const std::array<int, 2> high = (s.to - outline[0].from).norm() < 1e-12 ? first : parallel(s.to);
    const Arc* arc = std::get_if<Arc>(&s.segment);
    const bool upright = !arc && s.from.x() == s.to.x();
    const Surface surface = upright ? cylinder(s.from.x()) : RevolvedSurface{{s.segment}};
    const bool sense = !upright || s.to.z() > s.from.z();
    const int seam = b.edge(s.from, s.to, {s.segment});
    if (!arc && s.from.z() == s.to.z()) {
      b.plane({{low[0], low[1]}, {-high[1], -high[0]}});
    } else if (style == Style::Seamless) {
      b.face(surface, {{low[0]}, {-high[0]}}, sense);
    } else if (style == Style::Seam) {
      b.face(surface, {{low[0], seam, -high[0], -seam}}, sense);
    } else {
      const int far =
          b.edge(opposite(s.from), opposite(s.to),
                 arc ? Curve{Arc{opposite(arc->centre), -arc->x, arc->y, arc->start, arc->sweep}} : Curve{});
      b.face(surface, {{low[0], far, -high[0], -seam}}, sense);
      b.face(surface, {{low[1], seam, -high[1], -far}}, sense);
    }
    low = high;
  }
  return b.brep;
}

class TurnedBrep : public testing::TestWithParam<Style> {
 protected:
  static AdvancedBrep turned(const std::vector<Stretch>& outline) { return lathe(outline, GetParam()); }
  static AdvancedBrep rod() { return turned({line(0, 0, 0.1, 0), line(0.1, 0, 0.1, 2), line(0.1, 2, 0, 2)}); }
  static AdvancedBrep cone() { return turned({line(0, 0, 0.3, 0), line(0.3, 0, 0, 0.4)}); }
};
INSTANTIATE_TEST_SUITE_P(, TurnedBrep, testing::Values(Style::Seamless, Style::Seam, Style::Halves));

TEST_P(TurnedBrep, CylinderIsAPrism) {
  const Meshed result = expect_solid(rod(), kPi * 0.02, kPi * 0.42);
  EXPECT_EQ(result.mesh.triangles.size(), 2 * 32 + 2 * 30);
  EXPECT_THAT(result.notes, testing::IsEmpty());
}

TEST_P(TurnedBrep, Cone) {
  EXPECT_EQ(expect_solid(cone(), kPi * 0.09 * 0.4 / 3, kPi * 0.3 * 0.8).mesh.triangles.size(), 32 + 30);
}

TEST_P(TurnedBrep, Frustum) {
  expect_solid(turned({line(0, 0, 0.05, 0), line(0.05, 0, 0.02, 0.04), line(0.02, 0.04, 0, 0.04)}),
               kPi * 0.04 * (0.0025 + 0.001 + 0.0004) / 3, kPi * (0.0025 + 0.0004 + 0.07 * 0.05));
}

TEST_P(TurnedBrep, Spheres) {
  for (const double r : {0.004, 0.2, 1.5}) {
    const Meshed result =
        expect_solid(turned({bend(0, 0, r, -kPi / 2, kPi)}), 4 * kPi * r * r * r / 3, 4 * kPi * r * r);
    EXPECT_LT(result.mesh.triangles.size(), r < 1 ? 1600 : 6400);
  }
}

TEST_P(TurnedBrep, Capsule) {
  expect_solid(
      turned({bend(0, 0, 0.1, -kPi / 2, kPi / 2), line(0.1, 0, 0.1, 0.3), bend(0, 0.3, 0.1, 0, kPi / 2)}),
      kPi * (0.004 / 3 + 0.003), kPi * (0.04 + 0.06));
}

TEST_P(TurnedBrep, ShallowCap) {
  const double angle = 0.1;
  const double height = 1 - std::cos(angle);
  const double rim = std::sin(angle);
  expect_solid(
      turned({line(0, std::cos(angle), rim, std::cos(angle)), bend(0, 0, 1, kPi / 2 - angle, angle)}),
      kPi * height * height * (3 - height) / 3, kPi * (2 * height + rim * rim));
}

TEST_P(TurnedBrep, ThinBowl) {
  const double inner = 0.199;
  expect_solid(
      turned({bend(0, 0, 0.2, -kPi / 2, kPi / 2), line(0.2, 0, inner, 0), bend(0, 0, inner, 0, -kPi / 2)}),
      2 * kPi * (0.008 - inner * inner * inner) / 3, kPi * (3 * 0.04 + inner * inner));
}

TEST_P(TurnedBrep, Tori) {
  for (const double minor : {0.15, 0.05, 0.005}) {
    expect_solid(turned({bend(0.25, 0, minor, 0, 2 * kPi)}), 2 * kPi * kPi * 0.25 * minor * minor,
                 4 * kPi * kPi * 0.25 * minor, 1);
  }
}

TEST_P(TurnedBrep, FlagsDoNotMatterWhereLoopsLeaveNoChoice) {
  for (const auto& [solid, volume, area] :
       {std::tuple(rod(), kPi * 0.02, kPi * 0.42), std::tuple(cone(), kPi * 0.012, kPi * 0.24)}) {
    for (std::size_t i = 0; i < solid.faces.size(); ++i) {
      AdvancedBrep brep = solid;
      brep.faces[i].same_sense = false;
      expect_solid(brep, volume, area);
      reverse(brep.faces[i].loops[0]);
      expect_solid(brep, volume, area);
    }
  }
}

TEST_P(TurnedBrep, MirroredAndStretched) {
  const Transform map(Eigen::Translation3d(5, 6, 7) * Eigen::Scaling(-1.0, 2.0, 1.5));
  EXPECT_NEAR(mesh::volume(mesh_of(cone(), map).mesh) / (3 * kPi * 0.012), 1, 0.001);
}

TEST_P(TurnedBrep, SharesItsFacetsWithAFlushExtrusion) {
  const Shape bar{Extrusion{{{{Arc{kO, 0.1 * kX, 0.1 * kY, 0.05, 2 * kPi}}}}, 3 * kZ}};
  const Shape brep{rod()};
  for (const auto& [first, second] : {std::pair(&bar, &brep), std::pair(&brep, &bar)}) {
    const std::vector<Tessellation> solids = tessellation::test::meshes_in_line({*first, *second});
    const Mesh &lender = solids[0].mesh, &borrower = solids[1].mesh;
    for (const Vec3& corner : lender.vertices) {
      EXPECT_TRUE(std::ranges::any_of(borrower.vertices,
                                      [&](const Vec3& v) { return (v - corner).head<2>().norm() < 1e-12; }));
    }
    EXPECT_NEAR(mesh::volume(first == &brep ? lender : borrower), kPi * 0.02, 1e-12);
  }
}

TEST_P(TurnedBrep, FacesKeepTheirTrueSurfaces) {
  using enum TrueSurface::Kind;
  const AdvancedBrep bullet = turned(
      {line(0, 0, 0.1, 0), line(0.1, 0, 0.2, 0.1), line(0.2, 0.1, 0.2, 1), bend(0, 1, 0.2, 0, kPi / 2)});
  EXPECT_THAT(kinds_on(mesh_of(bullet).mesh, 2e-3), testing::ElementsAre(Plane, Cylinder, Cone, Sphere));
}

TEST(Brep, WholeTorusWithoutLoops) {
  Builder b;
  b.face(torus(0.2, 0.05), {});
  expect_solid(b.brep, 2 * kPi * kPi * 0.2 * 0.0025, 4 * kPi * kPi * 0.01, 1);
}

TEST(Brep, ElbowIsTheSideThatItsLoopsSay) {
  for (const double angle : {0.3, kPi / 2, 5.0}) {
    Builder b;
    const Vec3 out(std::cos(angle), std::sin(angle), 0);
    const int start = b.arc(0.2 * kX, 0.05 * kX, 0.05 * kZ, 2 * kPi);
    const int end = b.arc(0.2 * out, 0.05 * out, 0.05 * kZ, 2 * kPi);
    b.plane({{start}});
    b.plane({{-end}});
    b.face(torus(0.2, 0.05), {{-start}, {end}});
    expect_solid(b.brep, kPi * 0.0025 * 0.2 * angle, kPi * (0.1 * 0.2 * angle + 0.005));
  }
}

const std::array kAxes{kZ, kX, kY, Vec3(Vec3(1, 2, 3).normalized()), Vec3(Vec3(0.8, 0, 0.61).normalized())};

TEST(Brep, CutSphereWhereverItsPolesLie) {
  for (const Vec3& axis : kAxes) {
    for (const double level : {-0.12, 0.0, 0.12}) {
      SCOPED_TRACE(testing::Message() << axis.transpose() << " cut at " << level);
      const double height = 0.2 - level;
      const double rim = std::sqrt(0.04 - level * level);
      Builder b;
      const int circle = b.turn({rim, 0, level}, kO, kZ);
      b.plane({{-circle}});
      b.face(sphere(0.2, axis), {{circle}});
      expect_solid(b.brep, kPi * height * height * (0.6 - height) / 3, kPi * (0.4 * height + rim * rim));
    }
  }
}

TEST(Brep, DrilledSphere) {
  for (const Vec3& axis : kAxes) {
    Builder b;
    const int low = b.turn({0.06, 0, -0.08}, kO, kZ);
    const int high = b.turn({0.06, 0, 0.08}, kO, kZ);
    b.face(sphere(0.1, axis), {{low}, {-high}});
    b.face(cylinder(0.06), {{-low}, {high}}, false);
    expect_solid(b.brep, kPi * 0.16 * 0.16 * 0.16 / 6, 2 * kPi * 0.16 * 0.16, 1);
  }
}

AdvancedBrep octant(const Vec3& axis) {
  Builder b;
  const std::array<Vec3, 3> tips{0.1 * kX, 0.1 * kY, 0.1 * kZ};
  std::array<int, 3> radii{};
  std::vector<int> arcs;
  for (int i = 0; i < 3; ++i) {
    radii[i] = b.edge(kO, tips[i]);
    arcs.push_back(b.arc(kO, tips[i], tips[(i + 1) % 3], kPi / 2));
  }
  b.face(sphere(0.1, axis), {arcs});
  for (int i = 0; i < 3; ++i) b.plane({{radii[(i + 1) % 3], -arcs[i], -radii[i]}});
  return b.brep;
}

TEST(Brep, Octant) {
  for (const Vec3& axis : kAxes) expect_solid(octant(axis), kPi * 0.001 / 6, kPi * 0.0125);
}

TEST(Brep, NeighboursSettleAReversedLoopOnASphere) {
  AdvancedBrep brep = octant(kZ);
  reverse(brep.faces[0].loops[0]);
  EXPECT_THAT(expect_solid(brep, kPi * 0.001 / 6, kPi * 0.0125).notes, testing::Contains(kTurnedFaces.code));
}

TEST(Brep, RefusesToGuessTheSideOfASphere) {
  Builder b;
  const int circle = b.turn({0.06, 0, 0.08}, kO, kZ);
  b.plane({{circle}});
  b.face(sphere(0.1), {{circle}});
  EXPECT_THAT([&] { mesh_of(b.brep); }, ThrowsMessage<GeometryError>(HasSubstr("face #101")));
}

TEST(Brep, CylinderWhoseEndsAreSampledApart) {
  for (const double height : {0.002, 1.0}) {
    Builder b;
    const int low = b.turn(0.2 * kX, kO, kZ);
    const int high = b.turn({0.2 * std::cos(0.1), 0.2 * std::sin(0.1), height}, kO, kZ);
    b.plane({{-low}});
    b.plane({{high}});
    b.face(cylinder(0.2), {{low}, {-high}});
    expect_solid(b.brep, kPi * 0.04 * height, kPi * (0.08 + 0.4 * height));
  }
}

TEST(Brep, CrossedCylindersOfSteinmetz) {
  Builder b;
  std::array<int, 4> edges{};
  const std::array<Vec3, 4> corners{Vec3(1, 1, 0), Vec3(-1, 1, 0), Vec3(-1, -1, 0), Vec3(1, -1, 0)};
  for (int i = 0; i < 4; ++i) edges[i] = b.arc(kO, -0.1 * kZ, 0.1 * corners[i], kPi);
  for (int i = 0; i < 4; ++i) b.face(cylinder(0.1, i % 2 == 0 ? kX : kY), {{edges[(i + 1) % 4], -edges[i]}});
  expect_solid(b.brep, 0.016 / 3, 0.16);
}

TEST(Brep, HoleGivenAsAFaceIsPutBack) {
  AdvancedBrep brep = lathe(
      {line(0.1, 0, 0.2, 0), line(0.2, 0, 0.2, 1), line(0.2, 1, 0.1, 1), line(0.1, 1, 0.1, 0)}, Style::Seam);
  for (AdvancedBrep::Face& face : brep.faces) face.has_outer_loop = true;
  brep.faces.push_back({.loops = {brep.faces[0].loops[1]}});
  brep.faces[0].loops.pop_back();
  const Meshed result = mesh_of(brep);
  EXPECT_NEAR(mesh::volume(result.mesh), kPi * 0.03, 1e-12);
  EXPECT_NEAR(mesh::area(result.mesh) / (kPi * 0.66), 1, 0.003);
  EXPECT_EQ(measure::genus(result.mesh), 1);
  EXPECT_THAT(result.notes, testing::ElementsAre(kJoinedHole.code));
}

TEST(Brep, LooseHolesMayComeInAnyOrder) {
  std::array<int, 3> order{0, 1, 2};
  do {
    Builder b;
    std::array<int, 3> lows{};
    std::vector<std::vector<int>> highs;
    for (int i = 0; i < 3; ++i) {
      const Vec3 centre(std::array{0.0, -0.1, 0.1}[i], 0, 0);
      const Vec3 x = (i == 0 ? 0.2 : 0.05) * kX;
      const Vec3 y = i == 0 ? kZ.cross(x) : x.cross(kZ);
      lows[i] = b.arc(centre, x, y, 2 * kPi);
      highs.push_back({b.arc(centre + kZ, x, y, 2 * kPi)});
      b.face(ExtrudedSurface{b.brep.edges.back().curve}, {{lows[i]}, {-highs[i][0]}});
    }
    b.plane(highs);
    b.plane({{-lows[order[0]]}});
    for (AdvancedBrep::Face& face : b.brep.faces) face.has_outer_loop = true;
    b.plane({{-lows[order[1]]}});
    b.plane({{-lows[order[2]]}});
    const HalfEdgeMesh mesh = mesh_of(b.brep).mesh;
    EXPECT_NEAR(mesh::area(mesh) / (kPi * 0.67), 1, 0.003);
    EXPECT_EQ(measure::genus(mesh), 2);
  } while (std::ranges::next_permutation(order).found);
}

TEST(Brep, FaceWithoutAnOuterLoopTakesNoNeighbour) {
  const AdvancedBrep halves = lathe(
      {line(0, 0, 0.1, 0), line(0.1, 0, 0.2, 0), line(0.2, 0, 0.2, 1), line(0.2, 1, 0, 1)}, Style::Halves);
  for (std::size_t i = 0; i < halves.faces.size(); ++i) {
    AdvancedBrep brep = halves;
    brep.faces[i].has_outer_loop = true;
    EXPECT_THAT(expect_solid(brep, kPi * 0.04, kPi * 0.48).notes, testing::IsEmpty());
  }
}

TEST(Brep, TubeWithWindowsAllRound) {
  AdvancedBrep tube =
      lathe({line(0.08, 0, 0.1, 0), line(0.1, 0, 0.1, 1), line(0.1, 1, 0.08, 1), line(0.08, 1, 0.08, 0)},
            Style::Seamless);
  Builder b{};
  b.brep = tube;
  constexpr double kWidth = 2.5;  // Radians: no straight seam misses all three windows.
  for (int i = 0; i < 3; ++i) {
    const auto at = [&](double radius, int corner) {
      const double angle = 2.1 * i + (corner == 1 || corner == 2 ? kWidth : 0);
      return Vec3(radius * std::cos(angle), radius * std::sin(angle), 0.3 * i + (corner < 2 ? 0.1 : 0.3));
    };
    const auto outline = [&](double r) {
      return std::vector{b.turn(at(r, 0), kO, kZ, kWidth), b.edge(at(r, 1), at(r, 2)),
                         b.turn(at(r, 2), kO, kZ, -kWidth), b.edge(at(r, 3), at(r, 0))};
    };
    const std::vector<int> outer = outline(0.1);
    const std::vector<int> inner = outline(0.08);
    std::array<int, 4> across{};
    for (int k = 0; k < 4; ++k) across[k] = b.edge(at(0.1, k), at(0.08, k));
    for (int k = 0; k < 4; ++k) b.plane({{outer[k], across[(k + 1) % 4], -inner[k], -across[k]}});
    b.plane({{-outer[3], -outer[2], -outer[1], -outer[0]}, inner});
    b.brep.faces[1].loops.push_back(b.brep.faces.back().loops[0]);
    b.brep.faces[3].loops.push_back(b.brep.faces.back().loops[1]);
    b.brep.faces.pop_back();
  }
  const double ring = 0.01 - 0.0064;
  const double window_area = kWidth * ring + 2 * 0.2 * 0.02 - kWidth * 0.18 * 0.2;
  expect_solid(b.brep, ring * (kPi - 3 * 0.2 * kWidth / 2), 2 * kPi * (ring + 0.18) + 3 * window_area, 4);
}

/// A unit square under the roof z = 1 + x y.
TEST(Brep, TwistedFaceBetweenStraightEdges) {
  Builder b;
  const std::array<Vec3, 4> floor{Vec3(0, 0, 0), Vec3(1, 0, 0), Vec3(1, 1, 0), Vec3(0, 1, 0)};
  const std::array<Vec3, 4> roof{Vec3(0, 0, 1), Vec3(1, 0, 1), Vec3(1, 1, 2), Vec3(0, 1, 1)};
  std::vector<int> low;
  std::vector<int> high;
  std::vector<int> posts;
  for (int i = 0; i < 4; ++i) {
    low.push_back(b.edge(floor[i], floor[(i + 1) % 4]));
    high.push_back(b.edge(roof[i], roof[(i + 1) % 4]));
    posts.push_back(b.edge(floor[i], roof[i]));
  }
  b.plane({{-low[3], -low[2], -low[1], -low[0]}});
  for (int i = 0; i < 4; ++i) b.plane({{low[i], posts[(i + 1) % 4], -high[i], -posts[i]}});
  b.face(SplineSurface{1, 1, {0, 0, 1, 1}, {0, 0, 1, 1}, {roof[0], roof[3], roof[1], roof[2]}}, {high});
  const double roof_area = std::sqrt(3) / 3 + 2 * std::log(2 + std::sqrt(3)) / 3 - kPi / 18;
  expect_solid(b.brep, 1.25, 6 + roof_area);
}

/// A rational sphere with a seam and two poles, in u or in v.
SplineSurface spline_sphere(double radius, bool transposed) {
  const auto circle = [](int i) {
    return Vec2(std::round(std::cos(i * kPi / 4)), std::round(std::sin(i * kPi / 4)));
  };
  SplineSurface s{2, 2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, {0, 0, 0, 1, 1, 2, 2, 2}};
  if (transposed) std::swap(s.u_knots, s.v_knots);
  for (int n = 0; n < 45; ++n) {
    const int i = transposed ? n % 9 : n / 5;
    const int j = transposed ? n / 9 : n % 5;
    const Vec2 meridian = radius * circle(j - 2);
    s.points.emplace_back(meridian.x() * circle(i).x(), meridian.x() * circle(i).y(), meridian.y());
    s.weights.push_back(std::pow(std::sqrt(0.5), i % 2 + j % 2));
  }
  return s;
}

TEST(Brep, RationalSphere) {
  for (const bool transposed : {false, true}) {
    Builder whole;
    const int seam = whole.arc(kO, -0.1 * kZ, 0.1 * kX, kPi);
    whole.face(spline_sphere(0.1, transposed), {{seam, -seam}}, !transposed);
    expect_solid(whole.brep, kPi * 0.004 / 3, kPi * 0.04);

    Builder cap;
    const int circle = cap.turn({0, 0.08, 0.06}, kO, kZ);
    cap.plane({{-circle}});
    cap.face(spline_sphere(0.1, transposed), {{circle}}, !transposed);
    expect_solid(cap.brep, kPi * 0.0016 * 0.26 / 3, kPi * (0.008 + 0.0064));
  }
}

/// The segment under y = 1 - x^2, one deep.
TEST(Brep, ExtrudedSpline) {
  const auto parabola = [](double z) {
    return Curve{Spline{2, {{1, 0, z}, {0, 2, z}, {-1, 0, z}}, {}, {0, 0, 0, 1, 1, 1}, 0, 1}};
  };
  Builder b;
  const int low = b.edge(kX, -kX, parabola(0));
  const int high = b.edge(kX + kZ, kZ - kX, parabola(1));
  const int low_chord = b.edge(-kX, kX);
  const int high_chord = b.edge(kZ - kX, kX + kZ);
  const int right = b.edge(kX, kX + kZ);
  const int left = b.edge(-kX, kZ - kX);
  b.plane({{-low, -low_chord}});
  b.plane({{high, high_chord}});
  b.plane({{low_chord, right, -high_chord, -left}});
  b.face(ExtrudedSurface{parabola(0)}, {{low, left, -high, -right}});
  expect_solid(b.brep, 4.0 / 3, 8.0 / 3 + 2 + std::sqrt(5) + std::asinh(2) / 2);
}

TEST(Brep, RevolvedPolylineKeepsItsCrease) {
  Builder b;
  b.face(RevolvedSurface{{Polyline{{{0, 0, -0.4}, {0.3, 0, 0}, {0, 0, 0.4}}}}}, {});
  expect_solid(b.brep, 2 * kPi * 0.012, 2 * kPi * 0.15);
}

TEST(Brep, EdgeOffItsSurfaceWithinTheToleranceIsUsedAtAnyFineness) {
  Builder b;
  const int low = b.turn(0.01 * kX, kO, kZ);
  const int high = b.turn({0.010003 * std::cos(1), 0.010003 * std::sin(1), 1}, kO, kZ);
  b.plane({{-low}});
  b.plane({{high}});
  b.face(cylinder(0.01), {{low}, {-high}});
  for (const int segments : {32, 256}) {
    const Mesh mesh = mesh_of(b.brep, Transform::Identity(), {.circle_segments = segments}).mesh;
    EXPECT_NEAR(mesh::volume(mesh) / (kPi * 1e-4), 1, 0.001);
  }
}

TEST(Brep, Cavity) {
  Builder b;
  b.face(sphere(0.2), {});
  b.face(sphere(0.1), {});
  b.brep.first_void_face = 1;
  expect_solid(b.brep, 4 * kPi * 0.007 / 3, 4 * kPi * 0.05);
}

TEST(Brep, MissingFaceLeavesItOpen) {
  AdvancedBrep brep = octant(kZ);
  brep.faces.resize(1);
  const Meshed result = mesh_of(brep);
  EXPECT_FALSE(result.closed);
  EXPECT_NEAR(mesh::area(result.mesh) / (kPi * 0.005), 1, 0.003);
}

TEST(Brep, FewerSegmentsGiveFewerTriangles) {
  const Options coarse{.circle_segments = 12};
  EXPECT_LT(3 * mesh_of(octant(kZ), Transform::Identity(), coarse).mesh.triangles.size(),
            mesh_of(octant(kZ)).mesh.triangles.size());
}

// Its vertices lie on the sphere, but its edges are straight, and so pass far within it.
TEST(Brep, EdgesThatMissTheirSurfaceLeaveAMeshAndNoQuantity) {
  AdvancedBrep brep = octant(kZ);
  for (AdvancedBrep::Edge& edge : brep.edges) edge.curve.clear();
  for (const int segments : {16, 32}) {
    const NetBody body = resolve({.items = {share({brep})}}, {.circle_segments = segments});
    EXPECT_EQ(body.status, Status::Partial);
    EXPECT_EQ(body.coded_notes.at(0).code, "inexact_facets");
    EXPECT_THAT(values_of(body.quantities), testing::Each(std::nullopt));
    EXPECT_FALSE(body.net.empty());
  }
}

// The hole comes within 0.1 mm of the rim, halfway between two of its corners.
TEST(Brep, LoopsThatCrossOnlyAsPolygonsAreSampledMoreFinely) {
  Builder b;
  const Vec3 centre = 0.0899 * Vec3(std::cos(kPi / 32), std::sin(kPi / 32), 0);
  std::vector<std::vector<int>> lows, highs;
  for (const auto& [middle, x, y] :
       {std::tuple<Vec3, Vec3, Vec3>(kO, 0.1 * kX, 0.1 * kY), {centre, 0.01 * kX, -0.01 * kY}}) {
    lows.push_back({-b.arc(middle, x, y, 2 * kPi)});
    highs.push_back({b.arc(middle + kZ, x, y, 2 * kPi)});
    b.face(ExtrudedSurface{b.brep.edges.back().curve}, {{-lows.back()[0]}, {-highs.back()[0]}});
  }
  b.plane(lows);
  b.plane(highs);
  const Meshed result = expect_solid(b.brep, kPi * 0.0099, 2 * kPi * (0.0099 + 0.11), 1);
  EXPECT_THAT(result.notes, testing::IsEmpty());
  EXPECT_GT(result.amendments.finer_facets, 0);
}

TEST(Brep, BadInputNamesItsFace) {
  const auto refusal = [](const auto& spoil, const Options& options = {}) {
    AdvancedBrep brep = octant(kZ);
    spoil(brep);
    try {
      mesh_of(brep, Transform::Identity(), options);
    } catch (const GeometryError& error) {
      return std::string(error.what());
    }
    return std::string();
  };
  for (const double radius : {0.13, 0.102})
    EXPECT_THAT(refusal([&](auto& b) { b.faces[0].surface = sphere(radius); }),
                EndsWith("face #100: its edges do not fit its surface"));
  EXPECT_THAT(refusal([](auto& b) { b.faces[1].loops[0].pop_back(); }),
              EndsWith("face #101: the edges of a loop do not join"));
  EXPECT_THAT(refusal([](auto& b) { b.faces[0].surface = SplineSurface{}; }),
              HasSubstr("face #100: a spline"));
  EXPECT_THAT(refusal([](auto& b) { b.faces[0].surface = RevolvedSurface{}; }), HasSubstr("face #100"));
  EXPECT_THAT(refusal([](auto& b) { b.faces[0].surface = sphere(NAN); }), HasSubstr("face #100"));
  EXPECT_THAT(refusal([](auto& b) { b.edges[0].end = 99; }), EndsWith("an edge has no vertex"));
  EXPECT_THAT(refusal([](auto& b) { b.faces[0].loops[0][0].edge = 99; }), EndsWith("a loop has no edge"));
  EXPECT_THAT(refusal([](auto&) {}, {.limits = {.triangles = 100}}), HasSubstr("limit"));
}

TEST(SurfaceNormals, PointAwayFromTheCore) {
  const std::vector<Vec3> points{{1, 0, 0}, {0.6, 0.8, 0}, {0, -0.6, 0.8}, {0, 0, 1}, {-0.8, 0, -0.6}};
  for (const Surface& surface : {sphere(1), sphere(1, kX), Surface(spline_sphere(1, false))}) {
    const std::vector<Vec3> normals = surface_normals(surface, points, 1e-5);
    for (std::size_t i = 0; i < points.size(); ++i) EXPECT_LT((normals[i] - points[i]).norm(), 1e-4);
  }
  EXPECT_LT((surface_normals(cylinder(2), {{Vec3(0, -3, 9)}}, 1e-5)[0] + kY).norm(), 1e-5);
  EXPECT_LT((surface_normals(torus(3, 1), {{Vec3(0, 2, 0)}}, 1e-5)[0] + kY).norm(), 1e-5);
  EXPECT_EQ(surface_normals(PlaneSurface{}, points, 1e-5)[4], kZ);
}

}  // namespace
}  // namespace netbody::test
