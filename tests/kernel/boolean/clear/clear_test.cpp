#include "kernel/boolean/clear_cut.h"

#include <random>

#include "kernel/measure/measures.h"
#include "tests/kernel/boolean/operands.h"

namespace netbody::test {
namespace {

std::optional<boolean::ClearCut> in_doubles(const std::vector<ShapePtr>& shapes, double tolerance = 1e-5) {
  std::vector<boolean::Csg> trees(shapes.size());
  std::ranges::transform(shapes, trees.begin(),
                         [](const ShapePtr& one) { return boolean::Csg::leaf(solid_of({one})); });
  WorkBudget work(Limits().work);
  return boolean::cut_clear(trees, std::vector(shapes.size() - 1, true), tolerance, SIZE_MAX, work);
}

/// A prism along an axis, whose outline has whole coordinates, and sides along an axis or a diagonal.
struct LatticePrism {
  std::vector<Vec2> outline;
  double depth;
  Transform position;

  static LatticePrism random(std::mt19937& random) {
    const std::array<std::vector<Vec2>, 6> outlines{{{{0, 0}, {1, 0}, {1, 1}, {0, 1}},
                                                     {{0, 0}, {1, 0}, {0, 1}},
                                                     {{0, 0}, {3, 0}, {0, 3}},
                                                     {{1, 0}, {2, 1}, {1, 2}, {0, 1}},
                                                     {{0, 0}, {3, 0}, {2, 1}, {0, 1}},
                                                     {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}}};
    const auto whole = [&](unsigned count) { return static_cast<double>(random() % count); };
    LatticePrism made{outlines.at(random() % outlines.size()), 1 + whole(6),
                      moved(Vec3::NullaryExpr([&] { return whole(5); }))};
    for (int axis = 0; axis < 3; ++axis)
      made.position.linear() *=
          turned(whole(4) * std::numbers::pi / 2, Vec3::Unit(axis)).linear().array().round().matrix();
    made.position.translate(Vec3(0, 0, -whole(3)));
    return made;
  }

  bool contains(const Vec3& point) const {
    const Vec3 local = position.linear().transpose() * (point - position.translation());
    bool inside = false;
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const Vec2 &a = outline[i], &b = outline[(i + 1) % outline.size()];
      if ((a.y() > local.y()) != (b.y() > local.y()))
        inside ^= local.x() < a.x() + (local.y() - a.y()) / (b.y() - a.y()) * (b.x() - a.x());
    }
    return inside && local.z() > 0 && local.z() < depth;
  }
};

/// The planes of such prisms divide each unit cube into 24 tetrahedra: from its centre to that of a face, and
/// on to an edge.
std::vector<std::array<Vec3, 4>> tetrahedra_of_cube(int side) {
  std::vector<std::array<Vec3, 4>> all;
  for (int i = 0; i < side * side * side; ++i) {
    const Vec3 centre =
        Eigen::Vector3i(i % side, i / side % side, i / side / side).cast<double>().array() + 0.5;
    for (int k = 0; k < 24; ++k) {
      const int axis = k % 3, across = (axis + 1 + k / 3 % 2) % 3;
      const Vec3 face = centre + (k / 6 % 2 - 0.5) * Vec3::Unit(axis);  // NOLINT(bugprone-integer-division)
      const Vec3 edge = face + (k < 12 ? -0.5 : 0.5) * Vec3::Unit(across),
                 along = Vec3::Unit(3 - axis - across) / 2;
      all.push_back({centre, face, edge - along, edge + along});
    }
  }
  return all;
}

// Whole coordinates make every kind of contact common. In a turned frame, rounding disturbs each of them.
TEST(ClearCut, CutsAsCountingTetrahedraDoesOrGivesUp) {
  constexpr int kSide = 4;
  const auto tetrahedra = tetrahedra_of_cube(kSide);
  std::mt19937 random(7);
  unsigned cuts = 0;
  const unsigned scenes = rounds(60);
  for (unsigned round = 0; round < scenes; ++round) {
    const std::vector<Vec2> square{{0, 0}, {4, 0}, {4, 4}, {0, 4}},
        notched{{0, 0}, {4, 0}, {4, 2}, {2, 2}, {2, 4}, {0, 4}};
    std::vector<LatticePrism> prisms{{round % 3 == 0 ? notched : square, kSide, Transform::Identity()}};
    for (unsigned i = 0; i <= round % 4; ++i) prisms.push_back(LatticePrism::random(random));
    const Transform frame = turned(round % 5 < 2 ? 0 : round, {1, 2, 3});
    std::vector<ShapePtr> shapes(prisms.size());
    std::ranges::transform(prisms, shapes.begin(), [&](const LatticePrism& one) {
      return prism(polygon(one.outline), one.depth, frame * one.position);
    });
    const std::optional<boolean::ClearCut> cut = in_doubles(shapes);
    if (!cut) continue;

    const std::span cutters = std::span(prisms).subspan(1);
    const auto is_left = [&](const Vec3& point) {
      return prisms[0].contains(point) &&
             std::ranges::none_of(cutters, [&](const LatticePrism& one) { return one.contains(point); });
    };
    double volume = 0, area = 0;
    std::vector<bool> hits(cutters.size());
    for (const std::array<Vec3, 4>& corners : tetrahedra) {
      const Vec3 centre = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
      if (!prisms[0].contains(centre)) continue;
      for (std::size_t i = 0; i < hits.size(); ++i) hits[i] = hits[i] || cutters[i].contains(centre);
      if (!is_left(centre)) continue;
      volume += 1.0 / 24;
      for (int k = 0; k < 4; ++k) {
        const Vec3 &a = corners[(k + 1) % 4], &b = corners[(k + 2) % 4], &c = corners[(k + 3) % 4];
        if (!is_left(centre + 1.01 * ((a + b + c) / 3 - centre))) area += (b - a).cross(c - a).norm() / 2;
      }
    }
    SCOPED_TRACE(round);
    EXPECT_EQ(cut->hits, hits);
    if (!cut->net) continue;
    ++cuts;
    ASSERT_TRUE(mesh::is_closed(*cut->net));
    const measure::Measures measured = measure::measures_of(*cut->net, true);
    EXPECT_NEAR(measured.volume, volume, 1e-9);
    EXPECT_NEAR(measured.area, area, 1e-9);
    const NetBody exact =
        resolve(voided(shapes[0], {shapes.begin() + 1, shapes.end()}), {.engine = Engine::Nef});
    EXPECT_EQ(measured.genus, exact.quantities.genus_after_features);
  }
  EXPECT_GT(cuts, scenes / 4);
}

TEST(ClearCut, JoinsTheCutsOfTwoRoofsAtTheirRidge) {
  const auto above = [](const std::vector<Vec2>& outline) {
    return prism(polygon(outline), 3, moved({0, 0, -1}));
  };
  const auto cut = in_doubles({block({0, 0, 0}, {6, 4, 1}), above({{-3, 0}, {3, 3}, {3, 9}, {-3, 9}}),
                               above({{3, 3}, {9, 0}, {9, 9}, {3, 9}})});
  const HalfEdgeMesh& gable = cut.value().net.value();
  EXPECT_NEAR(mesh::volume(gable), 6 * 1.5 + 6 * 1.5 / 2, 1e-12);
  EXPECT_EQ(gable.vertices.size(), 10);
}

TEST(ClearCut, GivesUpWhereSnappingWouldMoveAFaceOrMaterialTouches) {
  const ShapePtr host = block({0, 0, 0}, {4, 4, 1});
  const auto diamond = [](double x, double depth) {
    return prism(polygon({{x, 2}, {x + 1, 1}, {x + 2, 2}, {x + 1, 3}}), depth);
  };
  EXPECT_NEAR(mesh::volume(in_doubles({host, diamond(1, 1)}).value().net.value()), 14, 1e-12);
  EXPECT_NEAR(mesh::volume(in_doubles({host, diamond(1, 0.999)}).value().net.value()), 16 - 2 * 0.999, 1e-12);
  EXPECT_FALSE(in_doubles({host, diamond(1, 1 - 5e-6)}));
  EXPECT_FALSE(in_doubles({host, diamond(1, 0.9995)}, 5e-4));
  EXPECT_FALSE(in_doubles({host, diamond(0, 1)}));
  EXPECT_FALSE(in_doubles({host, diamond(5e-6, 1)}));
}

TEST(ClearCut, BoresAHostThatIsConvexOnlyRoundTheHole) {
  const ShapePtr angle = prism(polygon({{0, 0}, {4, 0}, {4, 1}, {1, 1}, {1, 4}, {0, 4}}), 3);
  const ShapePtr bolt =
      cylinder(0.5, 2, moved({2.5, 1.5, 1.5}) * turned(std::numbers::pi / 2, Vec3::UnitX()));
  const auto cut = in_doubles({angle, bolt});
  // The facets of a circle have its area.
  EXPECT_NEAR(mesh::volume(cut.value().net.value()), 21 - std::numbers::pi / 4, 1e-9);
  EXPECT_EQ(measure::genus(cut.value().net.value()), 1);

  const NetBody body = resolve(voided(angle, {bolt}));
  const HalfEdgeMesh& net = *body.net.at(0).solid;
  ASSERT_EQ(net.curved.size(), 1);
  EXPECT_EQ(net.curved.begin()->second.kind, TrueSurface::Kind::Cylinder);
  double round_area = 0;
  for (std::size_t t = 0; t < net.triangles.size(); ++t) {
    if (net.curved.contains(net.surfaces[t]))
      round_area += mesh::area_normal(net, net.triangles[t]).norm() / 2;
  }
  EXPECT_NEAR(round_area, std::numbers::pi, kAreaBound * std::numbers::pi);
}

}  // namespace
}  // namespace netbody::test
