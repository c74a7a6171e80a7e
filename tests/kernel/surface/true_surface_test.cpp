// Each face keeps its true surface, from tessellation through the booleans.
#include "tests/kernel/solids.h"
#include "tests/kernel/surface/distance.h"

namespace netbody::test {
namespace {

using std::numbers::pi;
using testing::ElementsAre;
using enum TrueSurface::Kind;

constexpr double kSag = 2e-3;  // 1 mm for each direction in which a surface is curved.

Curve circle(double x, double radius) { return {Arc{{x, 0, 0}, {radius, 0, 0}, {0, radius, 0}, 0, 2 * pi}}; }

std::set<TrueSurface::Kind> kinds_of(const Element& element, Engine engine = Engine::Auto) {
  const NetBody body = resolve(element, {.engine = engine});
  EXPECT_EQ(body.status, Status::Ok) << testing::PrintToString(body.notes);
  // The part of a solid item is the kernel's own mesh.
  return kinds_on(static_cast<const HalfEdgeMesh&>(*body.net.at(0).mesh), kSag);
}

std::set<TrueSurface::Kind> kinds_of(Shape shape, const Transform& map = Transform::Identity()) {
  shape.position = moved({3, 2, 1}) * turned(0.7, {1, 2, 3}) * map;
  return kinds_of({.items = {share(std::move(shape))}});
}

Transform scaled(double x, double y, double z) { return Transform(Eigen::Scaling(x, y, z)); }

TEST(TrueSurface, OfExtrusions) {
  const Shape rod{Extrusion{{{circle(1, 0.3)}}}};
  EXPECT_THAT(kinds_of(rod), ElementsAre(Plane, Cylinder));
  EXPECT_THAT(kinds_of(rod, scaled(-2, 2, 5)), ElementsAre(Plane, Cylinder));
  EXPECT_THAT(kinds_of(rod, scaled(2, 1, 1)), ElementsAre(Plane, Other));
  EXPECT_THAT(kinds_of({Extrusion{{{circle(1, 0.3)}}, {1, 0, 1}}}), ElementsAre(Plane, Other)) << "oblique";
  const Curve parabola{Spline{2, {{0, 0, 0}, {1, 2, 0}, {2, 0, 0}}, {}, {0, 0, 0, 1, 1, 1}, 0, 1},
                       Polyline{{{2, 0, 0}, {0, 0, 0}}}};
  EXPECT_THAT(kinds_of({Extrusion{{{parabola}}}}), ElementsAre(Plane, Other));
}

TEST(TrueSurface, OfTapers) {
  const auto taper = [](const Curve& from, const Curve& to) {
    return Shape{Extrusion{{{from}}, {0, 0, 2}, {{to}}}};
  };
  const Curve square = polygon({{0, 0}, {2, 0}, {2, 2}, {0, 2}});
  EXPECT_THAT(kinds_of(taper(circle(0, 0.5), circle(0, 0.2)), scaled(1, 1, 3)), ElementsAre(Plane, Cone));
  EXPECT_THAT(kinds_of(taper(circle(0, 0.5), circle(0.1, 0.2))), ElementsAre(Plane, Other));
  EXPECT_THAT(kinds_of(taper(square, polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}}))), ElementsAre(Plane));
  EXPECT_THAT(kinds_of(taper(square, polygon({{0, 0}, {2, 0.5}, {2, 2}, {0, 2}}))),
              ElementsAre(Plane, Other));
}

TEST(TrueSurface, OfRevolutions) {
  const Curve trapezium = polygon({{1, 0}, {2, 0}, {1.5, 1}, {1, 1}});
  EXPECT_THAT(kinds_of({Revolution{.profile = {{trapezium}}, .angle = 2}}),
              ElementsAre(Plane, Cylinder, Cone));
  EXPECT_THAT(kinds_of({Revolution{.profile = {{circle(1, 0.2)}}, .angle = 2 * pi}}), ElementsAre(Torus));
  EXPECT_THAT(kinds_of(*ball(0.3, Transform::Identity()), scaled(2, -2, 2)), ElementsAre(Sphere));
  EXPECT_THAT(kinds_of(*ball(0.3, Transform::Identity()), scaled(1, 2, 1)), ElementsAre(Other));
}

TEST(TrueSurface, OfSweeps) {
  const Curve elbow{Polyline{{{1, -1, 0}, {1, 0, 0}}}, Arc{Vec3::Zero(), Vec3::UnitX(), Vec3::UnitY(), 0, 1}};
  const Profile bar{{polygon({{0, 0}, {0.2, 0}, {0.2, 0.1}, {0, 0.1}})}};
  EXPECT_THAT(kinds_of({SweptDisk{elbow, 0.1, 0.05}}), ElementsAre(Plane, Cylinder, Torus));
  EXPECT_THAT(kinds_of({SweptDisk{circle(0, 1), 0.1}}), ElementsAre(Torus));
  EXPECT_THAT(kinds_of({SweptDisk{{Polyline{{{0, 0, 0}, {1, 0, 0}, {1, 1, 1}}}}, 0.1}}),
              ElementsAre(Plane, Cylinder));
  EXPECT_THAT(kinds_of({Sweep{bar, elbow}}), ElementsAre(Plane, Cylinder));
  EXPECT_THAT(kinds_of({Sweep{bar, {elbow[1]}, Vec3(1, 0, 1)}}), ElementsAre(Plane, Other)) << "it rolls";
}

TEST(TrueSurface, PassesThroughEitherEngineAndMapCoordinates) {
  for (const Engine engine : {Engine::Auto, Engine::Nef}) {
    for (const Vec3& site : {Vec3(0, 0, 0), Vec3(5000, 0, 0)}) {
      const ShapePtr tip = share(
          {Extrusion{{{circle(0, 0.1)}}, {0, 0, 2}, {{circle(0, 0.2)}}}, moved(site + Vec3(0.3, 0, -0.5))});
      EXPECT_THAT(kinds_of(voided(cylinder(0.3, 1, moved(site)), {tip}), engine),
                  ElementsAre(Plane, Cylinder, Cone));
    }
  }
}

TEST(TrueSurface, HolesWhoseFacetsShareAPlaneKeepTheirOwnCylinders) {
  // The row runs along the side from the second to the third of 32 corners.
  const Vec3 along(-std::sin(3 * pi / 32), std::cos(3 * pi / 32), 0);
  const Element plate = voided(block({-3, -3, 0}, {3, 3, 1}),
                               {cylinder(0.1, 1, moved(along)), cylinder(0.1, 1, moved(-along))});
  EXPECT_THAT(kinds_of(plate), ElementsAre(Plane, Cylinder));
}

}  // namespace
}  // namespace netbody::test
