// Laws that hold for any host and cutters, tried on seeded random ones.
#include <gmock/gmock.h>

#include <random>

#include "tests/kernel/solids.h"

namespace netbody::test {
namespace {

enum class Meshes { Coarse, SomeFine };

/// Shapes on a coarse lattice, so that flush faces and touching edges are the rule.
class Scenes {
 public:
  explicit Scenes(unsigned seed, Meshes meshes = Meshes::Coarse) : random_(seed), meshes_(meshes) {}

  ShapePtr host() {
    if (meshes_ == Meshes::SomeFine && below(2) == 0) return fine({2, 1, 1}, 2);
    switch (below(5)) {
      case 0:
        return prism(polygon({{0, 0}, {4, 0}, {3, 2}, {1, 2}}), 3);
      case 1:
        return prism(polygon({{0, 0}, {4, 0}, {4, 1}, {2, 1}, {2, 2}, {0, 2}}), 3);
      case 2:
        return combined(Operator::Difference,
                        {block({0, 0, 0}, {4, 2, 3}), share({HalfSpace{{0, 0, 2}, {1, 0, -3}}})});
      default:
        return block({0, 0, 0}, {4, 2, 3});
    }
  }

  std::vector<ShapePtr> cutters() {
    std::vector<ShapePtr> result(1 + below(4));
    for (ShapePtr& shape : result) shape = cutter();
    return result;
  }

  Transform anywhere() { return moved(vector() * 1000) * turned(uniform() * 3, vector()); }

 private:
  unsigned below(unsigned count) { return random_() % count; }
  double uniform() { return static_cast<double>(random_()) / std::mt19937::max() * 2 - 1; }
  Vec3 vector() { return Vec3{uniform(), uniform(), uniform()}; }

  ShapePtr cutter() {
    const Vec3 low{below(5) - 1.0, below(3) - 1.0, below(4) - 1.0};
    const Vec3 size{1.0 + below(3), 1.0 + below(3), 1.0 + below(3)};
    if (meshes_ == Meshes::SomeFine && below(2) == 0) return fine(low + Vec3::Ones(), 1.0 + below(2));
    switch (below(9)) {
      case 0:
        return block(Vec3::Zero(), size, moved(low) * turned(uniform(), Vec3(1, 2, 3)));
      case 1:
        return cylinder(0.5, 4, moved(low + Vec3(0.5, 0.5, 0)));
      case 2:
        return prism(polygon({{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}), size.z(), moved(low));
      case 3:
        return prism(polygon({{1, 0}, {2, 1}, {1, 2}, {0, 1}}), size.z(), moved(low));
      case 4:
        return octahedron(low + Vec3::Ones(), below(2) == 0 ? 1 : 1.3 + uniform() / 10);
      default:
        return block(low, low + size);
    }
  }

  /// A ball, or a body with dents whose points have exact coordinates. Either has edges in the lattice's
  /// planes, and points on its lines.
  ShapePtr fine(const Vec3& centre, double radius) {
    if (below(2) == 0) return geodesic(centre, radius, 6);
    const auto dented = [&](const Vec3& point) -> Vec3 {
      const Vec3 steps = (8 * point).cwiseAbs();
      return radius * point * (1 - std::fmod(steps.x() * steps.x() + 2 * steps.y() * steps.y(), 5) / 32);
    };
    return share({divided_octahedron(8, dented), moved(centre)});
  }

  static ShapePtr octahedron(const Vec3& centre, double radius) {
    const Faceted solid =
        faceted({{radius, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -radius, 0}, {0, 0, 1}, {0, 0, -radius}},
                {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {1, 0, 5}, {2, 1, 5}, {3, 2, 5}, {0, 3, 5}});
    return share({solid, moved(centre)});
  }

  std::mt19937 random_;
  Meshes meshes_;
};

/// The laws hold between results that have the same facets.
NetBody resolved(const Element& element) { return resolve(element, {.fixed_segments = true}); }

/// How far the quantities of two results may differ. Where one had a thin place, faces of a few square metres
/// have moved by up to the tolerance.
double margin_for(const NetBody& a, const NetBody& b) {
  const auto has_moved = [](const NetBody& body) {
    return std::ranges::count(codes_of(body), "face_moved") > 0;
  };
  return has_moved(a) || has_moved(b) ? 1e-4 : 1e-8;
}

void expect_same(const NetBody& a, const NetBody& b) {
  ASSERT_TRUE(a.quantities.net_volume) << testing::PrintToString(a.notes);
  ASSERT_TRUE(b.quantities.net_volume) << testing::PrintToString(b.notes);
  EXPECT_EQ(a.status, b.status);
  EXPECT_NEAR(*a.quantities.net_volume, *b.quantities.net_volume, margin_for(a, b));
  EXPECT_NEAR(*a.quantities.net_surface_area, *b.quantities.net_surface_area, margin_for(a, b));
  EXPECT_EQ(*a.quantities.genus_after_features, *b.quantities.genus_after_features);
}

bool lies_on(const Mesh& mesh, const Vec3& point, double margin) {
  return std::ranges::any_of(mesh.triangles, [&](const Triangle& corners) {
    const Vec3 &a = mesh.vertices[corners[0]], &b = mesh.vertices[corners[1]], &c = mesh.vertices[corners[2]];
    const Vec3 normal = (b - a).cross(c - a).normalized();
    const auto is_inside = [&](const Vec3& from, const Vec3& to) {
      return normal.cross(to - from).normalized().dot(point - from) >= -margin;
    };
    return std::abs(normal.dot(point - a)) <= margin && is_inside(a, b) && is_inside(b, c) && is_inside(c, a);
  });
}

/// Tries `count` coarse scenes, and a tenth as many with fine meshes.
template <class Check>
void for_scenes(unsigned count, const Check& check) {
  for (const Meshes meshes : {Meshes::Coarse, Meshes::SomeFine}) {
    for (unsigned seed = 0; seed < rounds(meshes == Meshes::Coarse ? count : count / 10); ++seed) {
      SCOPED_TRACE((meshes == Meshes::Coarse ? "coarse seed " : "fine seed ") + std::to_string(seed));
      Scenes scenes(seed, meshes);
      const ShapePtr host = scenes.host();
      const std::vector<ShapePtr> cutters = scenes.cutters();
      check(scenes, host, cutters);
    }
  }
}

/// The features stand beside their host on a turned storey, so their frames carry rounding errors.
Element scattered(Element element, Scenes& scenes) {
  const Transform place = scenes.anywhere();
  element.placement = Placement({}, place);
  for (Feature& feature : element.features) {
    const Transform offset = moved({0.1, 0.7, 0.3}) * turned(1, {1, 1, 0});
    feature.placement = Placement(Placement({}, place * offset), offset.inverse());
  }
  return element;
}

TEST(Property, TheShortcutAgreesWithNef) {
  for_scenes(80, [](Scenes& scenes, const ShapePtr& host, const std::vector<ShapePtr>& cutters) {
    for (const Element& element : {voided(host, cutters), scattered(voided(host, cutters), scenes)}) {
      const NetBody quick = resolve(element);
      const NetBody exact = resolve(element, {.engine = Engine::Nef});
      EXPECT_NE(quick.engine, EnginePath::Nef);
      EXPECT_NE(exact.engine, EnginePath::Clip);
      expect_same(quick, exact);
      EXPECT_TRUE(is_closed(merge(quick.net)) && is_closed(merge(exact.net)));
      for (std::size_t i = 0; i < cutters.size(); ++i)
        EXPECT_EQ(quick.features[i].outcome, exact.features[i].outcome);
    }
  });
}

TEST(Property, AHoleThatTouchesAFaceHasOneGenusHoweverItIsTurnedOrScaled) {
  for (unsigned seed = 0; seed < rounds(40); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Scenes scenes(seed);
    const double unit = std::array{1.0, 0.001, 0.0254, 0.3048}[seed % 4];
    const ShapePtr hole =
        cylinder(0.5 / unit, 3 / unit,
                 moved({1.5, 0.5, 0}) * turned(0.1 * seed, Vec3::UnitZ()) * Eigen::Scaling(unit));
    EXPECT_EQ(resolve(scattered(voided(block({0, 0, 0}, {4, 2, 3}), {hole}), scenes))
                  .quantities.genus_after_features,
              0);
  }
}

TEST(Property, TheEnginesGiveTheSameTriangles) {
  const Element element = voided(prism(polygon({{0, 0}, {4, 0}, {3, 2}, {1, 2}}), 3),
                                 {block({1, -1, 1}, {2, 3, 2}, turned(0.2, {1, 2, 3}))});
  const auto centroids = [&](Engine engine) {
    const Mesh mesh = merge(resolve(element, {.engine = engine}).net);
    std::vector<double> keys;
    keys.reserve(mesh.triangles.size());
    for (const auto& [a, b, c] : mesh.triangles) {
      keys.push_back((mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]).dot(Vec3(1, 0.37, 0.11)));
    }
    std::ranges::sort(keys);
    return keys;
  };
  EXPECT_THAT(centroids(Engine::Auto), testing::Pointwise(testing::DoubleNear(1e-9), centroids(Engine::Nef)));
}

TEST(Property, DifferenceAndIntersectionMakeTheWhole) {
  for_scenes(500, [](Scenes&, const ShapePtr& host, const std::vector<ShapePtr>& cutters) {
    const NetBody rest = resolved(voided(host, cutters));
    const NetBody common =
        resolved({.items = {combined(Operator::Intersection, {host, combined(Operator::Union, cutters)})}});
    ASSERT_TRUE(rest.quantities.net_volume && common.quantities.net_volume);
    EXPECT_NEAR(*rest.quantities.net_volume + *common.quantities.net_volume, *rest.quantities.gross_volume,
                margin_for(rest, common));
  });
}

TEST(Property, AVoidsShareIsWhatItTakesAlone) {
  for_scenes(200, [](Scenes&, const ShapePtr& host, const std::vector<ShapePtr>& cutters) {
    const NetBody all = resolve(voided(host, cutters), {.per_feature = true, .fixed_segments = true});
    EXPECT_EQ(values_of(all.quantities), values_of(resolved(voided(host, cutters)).quantities));
    for (std::size_t i = 0; i < cutters.size(); ++i) {
      const NetBody alone = resolved(voided(host, {cutters[i]}));
      ASSERT_TRUE(all.features[i].volume && alone.quantities.net_volume);
      EXPECT_NEAR(*all.features[i].volume, *alone.quantities.gross_volume - *alone.quantities.net_volume,
                  margin_for(all, alone));
    }
  });
}

// A triangle is held against its maker's own mesh, which no boolean has touched.
TEST(Property, EachFaceLiesOnTheFeatureThatItNames) {
  for_scenes(100, [](Scenes&, const ShapePtr& host, const std::vector<ShapePtr>& cutters) {
    const NetBody body = resolve(voided(host, cutters),
                                 {.keep_operands = true, .fixed_segments = true, .face_features = true});
    const Mesh net = merge(body.net);
    std::vector<Mesh> surfaces{merge(body.gross)};
    for (const FeatureResult& feature : body.features) surfaces.push_back(merge(feature.parts));
    const std::vector<Id> makers = face_features(body.net);
    for (std::size_t t = 0; t < net.triangles.size(); t += 1 + net.triangles.size() / 40) {
      const auto& [a, b, c] = net.triangles[t];
      const Vec3 point = 0.8 * net.vertices[a] + 0.15 * net.vertices[b] + 0.05 * net.vertices[c];
      EXPECT_TRUE(lies_on(surfaces.at(makers[t]), point, margin_for(body, body))) << point.transpose();
    }
  });
}

TEST(Property, TheOrderOfCuttersDoesNotMatter) {
  for_scenes(500, [](Scenes&, const ShapePtr& host, const std::vector<ShapePtr>& cutters) {
    expect_same(resolved(voided(host, cutters)), resolved(voided(host, {cutters.rbegin(), cutters.rend()})));
  });
}

TEST(Property, CuttingTwiceChangesNothing) {
  for_scenes(500, [](Scenes&, const ShapePtr& host, const std::vector<ShapePtr>& cutters) {
    std::vector<ShapePtr> operands{host};
    operands.insert(operands.end(), cutters.begin(), cutters.end());
    expect_same(resolved(voided(host, cutters)),
                resolved(voided(combined(Operator::Difference, operands), cutters)));
  });
}

TEST(Property, MovingTheWholeChangesNothing) {
  for_scenes(500, [](Scenes& scenes, const ShapePtr& host, const std::vector<ShapePtr>& cutters) {
    expect_same(resolved(voided(host, cutters)), resolved(scattered(voided(host, cutters), scenes)));
  });
}

TEST(Property, RoundingFromOtherUnitsChangesNothing) {
  for_scenes(500, [](Scenes&, const ShapePtr& host, const std::vector<ShapePtr>& cutters) {
    const auto through = [](double unit, const ShapePtr& shape) {
      return share({Group{{share({Group{{shape}}, Transform(Eigen::Scaling(1 / unit))})}},
                    Transform(Eigen::Scaling(unit))});
    };
    std::vector<ShapePtr> converted;
    converted.reserve(cutters.size());
    for (const ShapePtr& cutter : cutters)
      converted.push_back(through(converted.size() % 2 == 0 ? 0.3048 : 0.0254, cutter));
    expect_same(resolved(voided(host, cutters)), resolved(voided(through(0.001, host), converted)));
  });
}

}  // namespace
}  // namespace netbody::test
