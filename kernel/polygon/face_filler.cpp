#include "kernel/polygon/face_filler.h"

#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/weld.h"
#include "kernel/polygon/curls.h"

#include <ranges>

namespace netbody::polygon {
namespace {

constexpr std::size_t kMostTestsPerCorner = 1000;

bool encloses(std::span<const Vec2> loop, const Vec2& point) {
  bool inside = false;
  const Vec2* from = &loop.back();
  for (const Vec2& to : loop) {
    if ((from->y() > point.y()) != (to.y() > point.y()))
      inside ^= (cross(to - *from, point - *from) > 0) == (to.y() > from->y());
    from = &to;
  }
  return inside;
}

}  // namespace

void FaceFiller::find_normal() {
  // Visits the triangles round the first corner of a loop, each with its last side and its normal.
  const auto for_fan = [&](const Loop& loop, const auto& visit) {
    const Vec3 origin = at(loop.begin);
    Vec3 previous = at(loop.begin + 1) - origin;
    for (std::size_t i = loop.begin + 2; i < loop.end; ++i) {
      const Vec3 spoke = at(i) - origin;
      visit(spoke, previous.cross(spoke));
      previous = spoke;
    }
  };
  double square_width = 0;
  for (Loop& loop : loops_) {
    Vec3 sum = Vec3::Zero();
    square_width = std::max(square_width, (at(loop.begin + 1) - at(loop.begin)).squaredNorm());
    for_fan(loop, [&](const Vec3& spoke, const Vec3& normal) {
      sum += normal;
      square_width = std::max(square_width, spoke.squaredNorm());
    });
    loop.normal = sum;
  }
  const auto widest =
      std::ranges::max_element(loops_, {}, [](const Loop& loop) { return loop.normal.squaredNorm(); });
  const double least = negligible_length(tolerance_) * negligible_length(tolerance_) * square_width;
  normal_ = widest->normal;
  if (!(normal_.squaredNorm() > least)) {
    // The lobes of a bow tie cancel, so its loop has no normal. The widest triangle stands in.
    normal_.setZero();
    for (const Loop& loop : loops_) {
      for_fan(loop, [&](const Vec3& /*spoke*/, const Vec3& normal) {
        if (normal.squaredNorm() > std::max(least, normal_.squaredNorm())) normal_ = normal;
      });
    }
  }
  if (widest != loops_.begin()) std::iter_swap(loops_.begin(), widest);
}

bool FaceFiller::project() {
  if (std::exchange(projected_, true)) corners_.clear(), loops_.clear();
  budget_.pay(2 * corners_.size());
  if (corners_.size() <= 3) return true;
  find_normal();
  // The faces of a solid point every way, so a branch on their axis would often be mispredicted.
  const Vec3 size = normal_.cwiseAbs();
  const int axis = std::max(int{size[1] > size[0]}, 2 * int{size[2] > std::max(size[0], size[1])});
  const int behind = int{normal_[axis] < 0};
  static constexpr std::array kAfter{1, 2, 0, 1};
  const int x = kAfter[axis + behind], y = kAfter[axis + 1 - behind];
  across_ = {x, y};
  outline_.points.resize(corners_.size());
  // Copies, since the compiler must assume that writing a point changes any member.
  const Vec3 origin = at(loops_[0].begin), normal = normal_;
  const Vec3* const vertices = vertices_.data();
  Vec2* flat = outline_.points.data();
  double warp = 0;
  for (const std::uint32_t corner : corners_) {
    const Vec3& point = vertices[corner];
    warp = std::max(warp, std::abs(normal.dot(point - origin)));
    *flat++ = {point[x], point[y]};
  }
  return warp * warp <= tolerance_ * tolerance_ * normal_.squaredNorm();
}

bool FaceFiller::fill(std::vector<Triangle>& triangles) {
  NETBODY_ASSERT(projected_);
  // A face without area still joins its neighbours.
  if (corners_.size() <= 3 || (loops_.size() == 1 && (normal_.isZero(0) || is_convex(outline_.points)))) {
    // From the lowest vertex, so that a warped face and its copy get the same triangles.
    const std::size_t count = corners_.size(), first = std::ranges::min_element(corners_) - corners_.begin();
    const auto corner = [&](std::size_t i) { return corners_[first + i - (first + i < count ? 0 : count)]; };
    add_fan(std::views::iota(std::size_t{0}, count) | std::views::transform(corner), triangles);
  } else if (!normal_.isZero(0)) {
    if (!triangulate_loops(Sense::Holes, {})) return false;
    append_triangles(triangles);
  }
  return true;
}

/// For each loop, whether an odd number of others hold it.
std::vector<bool> FaceFiller::find_nested_holes() const {
  const auto points_of = [&](const Loop& loop) {
    return std::span(outline_.points).subspan(loop.begin, loop.end - loop.begin);
  };
  std::vector<Box> boxes(loops_.size());
  for (std::size_t i = 0; i < loops_.size(); ++i) {
    for (const Vec2& point : points_of(loops_[i])) boxes[i].extend(in_space(point));
  }
  std::vector<bool> holes(loops_.size());
  // Loops that lie over each other by the thousand are no rings, and would take long to tell.
  std::size_t tests = kMostTestsPerCorner * corners_.size();
  mesh::any_box_pair(boxes, boxes, [&](std::uint32_t i, std::uint32_t j) {
    if (boxes[i].sizes().sum() < boxes[j].sizes().sum()) std::swap(i, j);
    const std::span<const Vec2> around = points_of(loops_[i]);
    if (boxes[i].contains(boxes[j]) && !boxes[j].contains(boxes[i]) &&
        encloses(around, outline_.points[loops_[j].begin]))
      holes[j].flip();
    budget_.pay(around.size());
    tests -= std::min(tests, around.size());
    return tests == 0;
  });
  return holes;
}

/// `welded` gives the point that stands for each corner, unless it is empty.
bool FaceFiller::triangulate_loops(Sense sense, std::span<const std::uint32_t> welded) {
  const auto point = [&](std::uint32_t corner) { return welded.empty() ? corner : welded[corner]; };
  budget_.pay(WorkBudget::kTriangle * corners_.size());
  outline_.edges.resize(corners_.size());
  auto edge = outline_.edges.begin();
  outline_.triangles.clear();
  const std::vector<bool> nested = sense == Sense::Nested ? find_nested_holes() : std::vector<bool>();
  for (const Loop& loop : loops_) {
    const std::size_t index = &loop - loops_.data();
    const double facing = loop.normal.dot(normal_);
    const bool hole = sense == Sense::Nested ? nested[index] : index > 0;
    const bool backward = sense != Sense::Given && (hole ? facing > 0 : index > 0 && facing < 0);
    for (std::uint32_t i = loop.begin; i < loop.end; ++i) {
      const std::uint32_t from = point(i), to = point(i + 1 < loop.end ? i + 1 : loop.begin);
      *edge++ = {backward ? to : from, backward ? from : to};
    }
  }
  return triangulate(outline_.points, outline_.edges, outline_.triangles);
}

void FaceFiller::append_triangles(std::vector<Triangle>& triangles) const {
  for (const auto& [a, b, c] : outline_.triangles) {
    const Triangle triangle{corners_[a], corners_[b], corners_[c]};
    if (mesh::has_three_corners(triangle)) triangles.push_back(triangle);
  }
}

bool FaceFiller::fill_with_curls(std::vector<Triangle>& triangles) {
  outline_.triangles.clear();
  if (!triangulate_with_curls(outline_.points, outline_.edges, negligible_length(tolerance_),
                              outline_.triangles))
    return false;
  append_triangles(triangles);
  return true;
}

void FaceFiller::repair(std::vector<Triangle>& triangles, ShapeNotes& notes) {
  // A place that the face visits twice becomes one point, so that bridges to holes cancel.
  std::vector<Vec3> positions(corners_.size());
  for (std::size_t i = 0; i < corners_.size(); ++i) positions[i] = at(i);
  const std::vector<std::uint32_t> welded = mesh::representatives(positions, 0);
  // The last attempt leaves the edges as repair_outline() takes them.
  if (!(loops_.size() > 1 && triangulate_loops(Sense::Given, welded)) &&
      !(loops_.size() > 2 && triangulate_loops(Sense::Nested, welded)) &&
      !triangulate_loops(Sense::Holes, welded)) {
    try {
      outline_.surfaces.assign(outline_.edges.size(), 0);
      repair_outline(outline_, loops_[0].end - loops_[0].begin, tolerance_for(outline_, tolerance_), budget_);
      note(notes, kJoinedOutline);
    } catch (const GeometryError&) {
      budget_.pay(0);  // Throws again if the work has run out, which is not the face's fault.
      return note(notes, kLeftOutFace);
    }
  }
  const int axis = 3 - across_[0] - across_[1];
  const Vec3& origin = positions[loops_[0].begin];
  for (std::size_t i = corners_.size(); i < outline_.points.size(); ++i) {
    Vec3 crossing = origin;
    for (int k = 0; k < 2; ++k) crossing[across_[k]] = outline_.points[i][k];
    crossing[axis] -= normal_.dot(crossing - origin) / normal_[axis];
    corners_.push_back(vertices_.size());
    vertices_.push_back(crossing);
  }
  append_triangles(triangles);
}

}  // namespace netbody::polygon
