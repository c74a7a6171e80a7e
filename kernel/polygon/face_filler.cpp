#include "kernel/polygon/face_filler.h"

#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/weld.h"
#include "kernel/polygon/curls.h"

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
  Vec3 widest_triangle = Vec3::Zero();
  double square_width = 0;
  for (Loop& loop : loops_) {
    Vec3 previous = Vec3::Zero();
    for (std::size_t i = loop.begin + 1; i < loop.end; ++i) {
      const Vec3 spoke = at(i) - at(loop.begin);
      const Vec3 normal = previous.cross(spoke);
      loop.normal += normal;
      if (normal.squaredNorm() > widest_triangle.squaredNorm()) widest_triangle = normal;
      square_width = std::max(square_width, spoke.squaredNorm());
      previous = spoke;
    }
  }
  std::iter_swap(loops_.begin(), std::ranges::max_element(
                                     loops_, {}, [](const Loop& loop) { return loop.normal.squaredNorm(); }));
  const double least = negligible_length(tolerance_) * negligible_length(tolerance_) * square_width;
  // The lobes of a bow tie cancel, so its loop has no normal.
  normal_ = loops_[0].normal.squaredNorm() > least ? loops_[0].normal : widest_triangle;
  if (normal_.squaredNorm() <= least) normal_.setZero();
}

bool FaceFiller::project() {
  if (std::exchange(projected_, true)) corners_.clear(), loops_.clear();
  budget_.pay(2 * corners_.size());
  if (corners_.size() <= 3) return true;
  find_normal();
  int axis = 0;
  normal_.cwiseAbs().maxCoeff(&axis);
  across_ = {(axis + 1) % 3, (axis + 2) % 3};
  if (normal_[axis] < 0) std::swap(across_[0], across_[1]);
  double warp = 0;
  outline_.points.clear();
  for (std::size_t i = 0; i < corners_.size(); ++i) {
    outline_.points.emplace_back(at(i)[across_[0]], at(i)[across_[1]]);
    warp = std::max(warp, std::abs(normal_.dot(at(i) - at(loops_[0].begin))));
  }
  return warp * warp <= tolerance_ * tolerance_ * normal_.squaredNorm();
}

bool FaceFiller::fill(std::vector<Triangle>& triangles) {
  NETBODY_ASSERT(projected_);
  // A face without area still joins its neighbours.
  if (corners_.size() <= 3 || (loops_.size() == 1 && (normal_.isZero(0) || is_convex(outline_.points)))) {
    // From the lowest vertex, so that a warped face and its copy get the same triangles.
    std::ranges::rotate(corners_, std::ranges::min_element(corners_));
    add_fan(corners_, triangles);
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
  outline_.edges.clear();
  outline_.triangles.clear();
  const std::vector<bool> nested = sense == Sense::Nested ? find_nested_holes() : std::vector<bool>();
  for (const Loop& loop : loops_) {
    const std::size_t index = &loop - loops_.data();
    const double facing = loop.normal.dot(normal_);
    const bool hole = sense == Sense::Nested ? nested[index] : index > 0;
    const bool backward = sense != Sense::Given && (hole ? facing > 0 : index > 0 && facing < 0);
    for (std::uint32_t i = loop.begin; i < loop.end; ++i) {
      const std::uint32_t from = point(i), to = point(i + 1 < loop.end ? i + 1 : loop.begin);
      outline_.edges.push_back({backward ? to : from, backward ? from : to});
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
