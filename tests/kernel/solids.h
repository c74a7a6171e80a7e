// Shapes and checks that the kernel's tests share.
#pragma once

#include <gmock/gmock.h>
#include <netbody/resolve.h>

#include <map>
#include <numbers>

namespace netbody::test {

/// NETBODY_TEST_ROUNDS multiplies the scenes, for a longer search than CI has time for.
inline unsigned rounds(unsigned count) {
  const char* factor = std::getenv("NETBODY_TEST_ROUNDS");
  return factor == nullptr ? count : count * std::stoul(factor);
}

inline Transform moved(const Vec3& offset) { return Transform(Eigen::Translation3d(offset)); }

inline Transform turned(double angle, const Vec3& axis) {
  return Transform(Eigen::AngleAxisd(angle, axis.normalized()));
}

inline Curve polygon(const std::vector<Vec2>& corners) {
  Polyline line;
  for (const Vec2& corner : corners) line.points.emplace_back(corner.x(), corner.y(), 0);
  line.points.push_back(line.points.front());
  return {line};
}

inline ShapePtr prism(const Curve& outline, double depth, const Transform& position = Transform::Identity()) {
  return share({Extrusion{{Region{outline}}, Vec3(0, 0, depth)}, position});
}

inline ShapePtr block(const Vec3& low, const Vec3& high, const Transform& position = Transform::Identity()) {
  const Vec3 size = high - low;
  return prism(polygon({{0, 0}, {size.x(), 0}, {size.x(), size.y()}, {0, size.y()}}), size.z(),
               position * moved(low));
}

inline ShapePtr cylinder(double radius, double depth, const Transform& position) {
  return prism({Arc{Vec3::Zero(), radius * Vec3::UnitX(), radius * Vec3::UnitY(), 0, 2 * std::numbers::pi}},
               depth, position);
}

inline ShapePtr ball(double radius, const Transform& position) {
  const Curve half{Arc{Vec3::Zero(), {0, -radius, 0}, {radius, 0, 0}, 0, std::numbers::pi},
                   Polyline{{{0, radius, 0}, {0, -radius, 0}}}};
  return share({Revolution{.profile = {{half}}, .angle = 2 * std::numbers::pi}, position});
}

inline Faceted faceted(const std::vector<Vec3>& points,
                       const std::vector<std::vector<std::uint32_t>>& faces) {
  Faceted result{points};
  for (const auto& face : faces) {
    result.corners.insert(result.corners.end(), face.begin(), face.end());
    result.loop_ends.push_back(static_cast<std::uint32_t>(result.corners.size()));
    result.face_ends.push_back(static_cast<std::uint32_t>(result.loop_ends.size()));
  }
  return result;
}

/// An octahedron with each face divided into parts^2 triangles, and each point then mapped by `place`.
inline Faceted divided_octahedron(int parts, const std::function<Vec3(const Vec3&)>& place) {
  std::vector<Vec3> points;
  std::vector<std::vector<std::uint32_t>> faces;
  for (int octant = 0; octant < 8; ++octant) {
    const Vec3 signs(octant & 1 ? -1 : 1, octant & 2 ? -1 : 1, octant & 4 ? -1 : 1);
    const auto add = [&](std::array<std::pair<int, int>, 3> corners) {
      if (signs.prod() < 0) std::swap(corners[1], corners[2]);
      faces.emplace_back();
      for (const auto& [i, j] : corners) {
        faces.back().push_back(points.size());
        points.push_back(place(signs.cwiseProduct(Vec3(i, j, parts - i - j)) / parts));
      }
    };
    for (int i = 0; i < parts; ++i) {
      for (int j = 0; i + j < parts; ++j) {
        add({{{i, j}, {i + 1, j}, {i, j + 1}}});
        if (i + j + 1 < parts) add({{{i + 1, j}, {i + 1, j + 1}, {i, j + 1}}});
      }
    }
  }
  return faceted(points, faces);
}

/// A mesh of 8 parts^2 triangles with its corners on a sphere.
inline ShapePtr geodesic(const Vec3& centre, double radius, int parts) {
  return share(
      {divided_octahedron(parts, [&](const Vec3& point) -> Vec3 { return radius * point.normalized(); }),
       moved(centre)});
}

inline ShapePtr combined(Operator op, std::vector<ShapePtr> operands) {
  return share({Boolean{op, std::move(operands)}});
}

/// A host with one feature for each cutter, numbered from 1.
inline Element voided(ShapePtr host, const std::vector<ShapePtr>& cutters) {
  Element element{.items = {std::move(host)}};
  for (const ShapePtr& cutter : cutters)
    element.features.push_back({.id = element.features.size() + 1, .items = {cutter}});
  return element;
}

/// Whether each edge is run as often one way as the other.
inline bool is_closed(const Mesh& mesh) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> balance;
  for (const Triangle& triangle : mesh.triangles) {
    for (int k = 0; k < 3; ++k) {
      const std::uint32_t from = triangle[k];
      const std::uint32_t to = triangle[(k + 1) % 3];
      balance[std::minmax(from, to)] += from < to ? 1 : -1;
    }
  }
  return std::ranges::all_of(balance, [](const auto& edge) { return edge.second == 0; });
}

inline std::vector<std::string> codes_of(const NetBody& body) {
  std::vector<std::string> codes(body.coded_notes.size());
  std::ranges::transform(body.coded_notes, codes.begin(), &Note::code);
  return codes;
}

inline void expect_net(const NetBody& body, double volume, double area, int genus, double margin = 1e-9) {
  ASSERT_EQ(body.status, volume > 0 ? Status::Ok : Status::Empty) << testing::PrintToString(body.notes);
  EXPECT_NEAR(*body.quantities.net_volume, volume, margin);
  EXPECT_NEAR(*body.quantities.net_surface_area, area, margin);
  EXPECT_EQ(*body.quantities.genus_after_features, genus);
  EXPECT_TRUE(is_closed(merge(body.net)));
}

}  // namespace netbody::test
