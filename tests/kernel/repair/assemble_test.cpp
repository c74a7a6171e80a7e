#include "tests/kernel/tessellate/shapes.h"

namespace netbody::tessellation::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using Loop = std::vector<Vec3>;
using Face = std::vector<Loop>;
using Faces = std::vector<Face>;

/// No two corners share an index.
Faceted faceted(const Faces& faces) {
  Faceted result;
  for (const Face& face : faces) {
    for (const Loop& loop : face) {
      for (const Vec3& point : loop) {
        result.corners.push_back(result.points.size());
        result.points.push_back(point);
      }
      result.loop_ends.push_back(result.corners.size());
    }
    result.face_ends.push_back(result.loop_ends.size());
  }
  return result;
}

enum Side { Bottom, Top, Front, Back, Left, Right };

Faces cube(const Vec3& low = Vec3::Zero(), double size = 1) {
  Faces faces;
  for (const auto& corners :
       {std::array{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}}) {
    Loop loop;
    for (const int bits : corners) loop.emplace_back(low + size * Vec3(bits & 1, bits >> 1 & 1, bits >> 2));
    faces.push_back({loop});
  }
  return faces;
}

Faces joined(Faces faces, const Faces& more) {
  faces.insert(faces.end(), more.begin(), more.end());
  return faces;
}

Faces reversed(Faces faces) {
  for (Face& face : faces) std::ranges::reverse(face[0]);
  return faces;
}

/// Cuts each quadrilateral along the diagonal from corner `from`.
Faces halved(const Faces& quads, int from) {
  Faces faces;
  for (const Face& face : quads) {
    for (const int i : {1, 2})
      faces.push_back({{face[0][from], face[0][from + i], face[0][(from + i + 1) % 4]}});
  }
  return faces;
}

Tessellation solid_of(const Faces& faces) { return mesh_of(faceted(faces)); }

TEST(Faceted, WeldsByPositionWithoutAWord) {
  const Tessellation box = solid_of(cube({4e6, 5e6, 0}));
  expect_solid(box, 1, 6);
  EXPECT_EQ(box.mesh.vertices.size(), 8U);
  EXPECT_EQ(surfaces_of(box.mesh), 6U);
  EXPECT_THAT(box.notes, IsEmpty());
}

TEST(Faceted, AShellThatIsRepeatedCountsOnce) {
  const Vec3 off = Vec3::Constant(1e-9);
  for (const Faces& copy : {cube(off), reversed(cube(off)), halved(cube(1000 * off), 1)}) {
    const Tessellation box = solid_of(joined(cube(), copy));
    expect_solid(box, 1, 6);
    EXPECT_THAT(box.notes, ElementsAre(kRemovedCopy));
  }
  EXPECT_NEAR(mesh::volume(solid_of(joined(cube(), cube({0.001, 0.001, 0.001}))).mesh), 2, 1e-9);
}

TEST(Faceted, HolesOfThreeEdgesAreFilled) {
  Faces faces = halved(cube(), 0);
  faces.erase(faces.begin());
  const Tessellation box = solid_of(faces);
  expect_solid(box, 1, 6);
  EXPECT_THAT(box.notes, ElementsAre(kFilledTriangle));
  faces.erase(faces.begin());
  EXPECT_FALSE(solid_of(faces).closed);
}

TEST(Faceted, AFaceKeepsATinyLoopThatItsNeighboursHave) {
  // The loop is too wide to close as a crack, and has more than three edges.
  const Loop outline{{0, 0, 0},       {1, 0, 0},       {1, 0.504, 0}, {1.004, 0.504, 0},
                     {1.004, 0.5, 0}, {0.996, 0.5, 0}, {0.996, 1, 0}, {0, 1, 0}};
  const Vec3 up = Vec3::UnitZ();
  Faces faces{{outline}, {outline}};
  std::ranges::reverse(faces[0][0]);
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Vec3 &from = outline[i], &to = outline[(i + 1) % outline.size()];
    faces[1][0][i] += up;
    faces.push_back({{from, to, to + up, from + up}});
  }
  const Tessellation prism = solid_of(faces);
  expect_closed(prism);
  EXPECT_THAT(prism.notes, Contains(kKeptCurl));
  EXPECT_NEAR(mesh::volume(prism.mesh), 1 - 0.004 * 0.5 - 0.004 * 0.004, 1e-12);
}

TEST(Faceted, MirroringIsNoRepair) {
  const Tessellation box = mesh_of(faceted(cube()), {}, Transform(Eigen::Scaling(-1.0, 1.0, 1.0)));
  expect_solid(box, 1, 6);
  EXPECT_THAT(box.notes, IsEmpty());
}

TEST(Faceted, HolesRunEitherWayAndComeInAnyOrder) {
  Faces bore = reversed(cube({1, 1, 0}));
  for (Face& face : bore) {
    for (Vec3& point : face[0]) point.z() *= 3;
  }
  Faces faces = cube(Vec3::Zero(), 3);
  faces[Bottom].push_back(bore[Bottom][0]);
  faces[Top].insert(faces[Top].begin(), reversed(bore)[Top][0]);
  const Tessellation solid = solid_of(joined(faces, {bore.begin() + Front, bore.end()}));
  expect_solid(solid, 24, 54 - 2 + 12, 1);
  EXPECT_THAT(solid.notes, IsEmpty());
}

TEST(Faceted, ReversedFaceAndInwardShell) {
  Faces faces = cube();
  std::ranges::reverse(faces[Bottom][0]);
  expect_solid(solid_of(faces), 1, 6);
  EXPECT_THAT(solid_of(faces).notes, ElementsAre(kTurnedFaces));
  expect_solid(solid_of(reversed(cube())), 1, 6);
  EXPECT_THAT(solid_of(reversed(cube())).notes, ElementsAre(kTurnedShell));
}

TEST(Faceted, DoubledFacesHoweverTheyAreCutAndFace) {
  const Faces top = {cube()[Top]};
  for (const Faces& extra : {top, reversed(top), halved(top, 0), halved(top, 1), cube(), reversed(cube())}) {
    const Tessellation box = solid_of(joined(cube(), extra));
    expect_solid(box, 1, 6);
    EXPECT_THAT(box.notes, Contains(kRemovedDouble));
  }
}

TEST(Faceted, GluedSolidsLoseTheirDoubleWalls) {
  for (const int from : {0, 1}) {
    const Tessellation pair = solid_of(joined(halved(cube(), 0), halved(cube({1, 0, 0}), from)));
    expect_solid(pair, 2, 10);
    EXPECT_THAT(pair.notes, ElementsAre(kRemovedWall));
  }
  Faces block;
  for (int i = 0; i < 8; ++i) block = joined(block, cube(Vec3(i & 1, i >> 1 & 1, i >> 2)));
  expect_solid(solid_of(block), 8, 24);
}

TEST(Faceted, DoubleWallBesideATJunction) {
  Faces faces = cube();
  faces[Top][0].insert(faces[Top][0].begin() + 2, Vec3(1, 0.5, 1));
  expect_solid(solid_of(joined(joined(faces, cube({1, 0, 0})), cube({0, 0, -1}))), 3, 14);
}

TEST(Faceted, SolidsThatShareAnEdgeAreOrientedApart) {
  expect_solid(solid_of(joined(cube(), cube({1, 1, 0}))), 2, 12);
  expect_solid(solid_of(joined(cube(), reversed(cube({1, 1, 0})))), 2, 12);
}

TEST(Faceted, TJunctionsOnBothSolidsAtASharedEdge) {
  Faces first = cube();
  Faces second = cube({1, 1, 0});
  first[Right][0].insert(first[Right][0].begin() + 2, Vec3(1, 1, 0.3));
  second[Left][0].insert(second[Left][0].begin() + 1, Vec3(1, 1, 0.6));
  const Tessellation pair = solid_of(joined(first, second));
  expect_solid(pair, 2, 12);
  EXPECT_THAT(pair.notes, ElementsAre(kSplitEdges));
}

TEST(Faceted, SolidsThatShareALoopOfEdgesAreOrientedApart) {
  // A cube under a lid that touches it only along the rim of its top: two tents, one within the other.
  Faces lid;
  const Loop rim = cube()[Top][0];
  for (int i = 0; i < 4; ++i) {
    lid.push_back({{rim[i], rim[(i + 1) % 4], {0.5, 0.5, 2.2}}});
    lid.push_back({{rim[(i + 1) % 4], rim[i], {0.5, 0.5, 1.375}}});
  }
  expect_solid(solid_of(joined(cube(), reversed(lid))), 1 + 0.825 / 3, 6 + 2.6 + 1.25);
}

TEST(Faceted, CubeThatTouchesOthersAlongAllItsEdgesIsOrientedByThem) {
  Faces faces = reversed(cube());
  for (int i = 0; i < 27; ++i) {
    const Eigen::Vector3i offset(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1);
    if (offset.squaredNorm() == 2) faces = joined(faces, cube(offset.cast<double>()));
  }
  // Shuffled, so that the order of the faces does not tell the cubes apart.
  Faces shuffled;
  for (std::size_t i = 0; i < faces.size(); ++i) shuffled.push_back(faces[i * 7 % faces.size()]);
  const Tessellation cluster = solid_of(shuffled);
  expect_closed(cluster);
  EXPECT_NEAR(mesh::volume(cluster.mesh), 13, 1e-12);
}

TEST(Faceted, TJunctions) {
  Faces faces = cube();
  faces[Top] = {{{0, 0, 1}, {0.3, 0, 1}, {0.6, 1, 1}, {0, 1, 1}}};
  faces.push_back({{{0.3, 0, 1}, {1, 0, 1}, {1, 0.5, 1}, {1, 1, 1}, {0.6, 1, 1}}});
  const Tessellation box = solid_of(faces);
  expect_solid(box, 1, 6);
  EXPECT_THAT(box.notes, ElementsAre(kSplitEdges));
}

TEST(Faceted, CracksCloseOnlyWithinTheTolerance) {
  for (const double crack : {4e-6, 1e-3}) {
    Faces faces = cube();
    for (Vec3& point : faces[Right][0]) point.x() += crack;
    const Tessellation box = solid_of(faces);
    EXPECT_EQ(box.closed, crack < 1e-5);
    if (!box.closed) continue;
    expect_solid(box, 1, 6);
    EXPECT_THAT(box.notes, ElementsAre(kWeldedPoints));
  }
}

TEST(Faceted, RoundingCracksCloseWithoutCrushingAFoil) {
  Faces faces = cube();
  for (std::size_t i = 0; i < faces.size(); ++i) {
    for (Vec3& point : faces[i][0]) point = Vec3(point.x() + 1e-13 * i, point.y(), point.z() * 3e-4);
  }
  const Tessellation foil = mesh_of(faceted(faces), {.tolerance = 5e-4});
  expect_solid(foil, 3e-4, 2 + 12e-4);
  EXPECT_THAT(foil.notes, IsEmpty());
}

TEST(Faceted, WarpedFace) {
  Faces faces = cube();
  for (Face& face : faces) std::ranges::replace(face[0], Vec3(1, 1, 1), Vec3(1, 1, 1.001));
  const Tessellation box = solid_of(faces);
  // The two diagonals give 1/6 and 1/3 of the lift.
  expect_solid(box, 1.00025, 6.001, 0, {0.84e-4, 1e-6});
  EXPECT_EQ(surfaces_of(box.mesh), 7U);
  EXPECT_THAT(box.notes, ElementsAre(kSplitWarpedFace));
}

TEST(Faceted, DegenerateFacesAreHarmless) {
  Faces faces = joined(cube(), {{{{0, 0, 0}, {0, 0, 0}, {1, 0, 0}}}, {{{7, 7, 7}}}, {}});
  faces[Top][0].push_back(faces[Top][0][0]);
  const Tessellation box = solid_of(faces);
  expect_solid(box, 1, 6);
  EXPECT_THAT(box.notes, IsEmpty());
}

TEST(Faceted, MissingFaceIsNotFilled) {
  Faces faces = cube({10, 20, 30});
  faces.pop_back();
  const Tessellation surface = solid_of(faces);
  EXPECT_FALSE(surface.closed);
  EXPECT_DOUBLE_EQ(mesh::area(surface.mesh), 5);
}

TEST(Faceted, FaceThatCrossesItselfDoesNotLoseTheRest) {
  Faces faces = cube();
  std::swap(faces[Top][0][0], faces[Top][0][1]);
  const Tessellation surface = solid_of(faces);
  EXPECT_FALSE(surface.closed);
  EXPECT_DOUBLE_EQ(mesh::area(surface.mesh), 5);
  EXPECT_THAT(surface.notes, ElementsAre(kLeftOutFace));
}

TEST(Faceted, SheetWithABackIsNoSolid) {
  const Faces sheet = {cube({0, 0, 5})[Top]};
  for (const int from : {0, 1}) {
    const Faces both = joined(halved(sheet, 0), reversed(halved(sheet, from)));
    EXPECT_FALSE(solid_of(both).closed);
    EXPECT_DOUBLE_EQ(mesh::area(solid_of(both).mesh), 1);
    expect_solid(solid_of(joined(cube(), both)), 1, 6);
  }
}

TEST(Faceted, ShellThatFacesAgainstItsContainerIsACavity) {
  const Faces hollow = joined(reversed(cube({1, 1, 1}, 3)), cube({0, 0, 0}, 5));
  expect_solid(solid_of(hollow), 125 - 27, 150 + 54);
  EXPECT_THAT(solid_of(hollow).notes, IsEmpty());
  expect_solid(solid_of(reversed(hollow)), 125 - 27, 150 + 54);
  expect_solid(solid_of(joined(hollow, cube({2, 2, 2}))), 125 - 27 + 1, 150 + 54 + 6);
  expect_solid(solid_of(joined(hollow, reversed(cube({6, 2, 2})))), 125 - 27 + 1, 150 + 54 + 6);
}

TEST(Faceted, DeclaredVoidsFaceEitherWay) {
  Faceted hollow = faceted(joined(joined(cube({0, 0, 0}, 5), cube({1, 1, 1})), reversed(cube({3, 3, 3}))));
  hollow.first_void_face = 6;
  const Tessellation solid = mesh_of(hollow);
  expect_solid(solid, 123, 162);
  EXPECT_EQ(surfaces_of(solid.mesh), 18U);
  EXPECT_THAT(solid.notes, IsEmpty());

  Faceted astray = faceted(joined(cube(), cube({2, 0, 0}, 3)));
  astray.first_void_face = 6;
  EXPECT_THAT(refusal_of(astray), HasSubstr("void"));
}

TEST(Faceted, FaceOfAHundredThousandPoints) {
  const int count = 100'000;
  Loop star;
  for (int i = 0; i < count; ++i) {
    const Vec2 point = polar(i % 2 == 0 ? 100 : 50, 2 * kPi * i / count);
    star.emplace_back(point.x(), point.y(), 0);
  }
  const double area = count * 2500 * std::sin(2 * kPi / count);
  EXPECT_NEAR(mesh::area(solid_of({{star}}).mesh), area, 1e-9 * area);
}

TEST(Faceted, EdgesThatAllOverlapDoNotMultiply) {
  const int count = 2000;
  Faces fins;
  for (int i = 0; i < count; ++i)
    fins.push_back({{{1.0 * i, 0, 0}, {1.0 * (i + count), 0, 0}, {1.0 * i, 1, 1.0 * i}}});
  const Tessellation surface = solid_of(fins);
  EXPECT_FALSE(surface.closed);
  EXPECT_EQ(surface.mesh.triangles.size(), fins.size());
  EXPECT_THAT(surface.notes, Contains(testing::Field(&NoteKind::code, "search_abandoned")));
}

TEST(Faceted, BadInputIsRefused) {
  const Faceted good = faceted(cube());
  Faceted bad = good;
  bad.corners[5] = 24;
  EXPECT_THAT(refusal_of(bad), HasSubstr("does not exist"));
  bad = good;
  bad.loop_ends.back() = 25;
  EXPECT_THAT(refusal_of(bad), HasSubstr("do not match"));
  bad = good;
  bad.points[3].x() = HUGE_VAL;
  EXPECT_THAT(refusal_of(bad), HasSubstr("not finite"));
  EXPECT_THAT(refusal_of(Faceted{}), HasSubstr("no face"));
  EXPECT_THAT(refusal_of(good, {.limits = {.triangles = 11}}), HasSubstr("limit"));
}

}  // namespace
}  // namespace netbody::tessellation::test
