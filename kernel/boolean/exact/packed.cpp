#include "kernel/boolean/exact/packed.h"

#include <numeric>

#include "kernel/core/sort.h"

namespace netbody::boolean {

PackedSolid::PackedSolid(Boundary solid, ExactStore& store) : mesh_(std::move(solid.mesh)) {
  if (store.plane_count() == 0) return;
  mesh::Compaction &points = store.point_numbers(), &planes = store.plane_numbers();
  for (const PointId point : solid.points) points.number(point);
  NETBODY_ASSERT(points.used().size() == solid.points.size());

  // The planes that carry faces come first, since only their sources can be asked for.
  plane_of_ = std::move(solid.planes);
  for (PlaneId& plane : plane_of_) plane = plane == kNone ? kNone : planes.number(plane);
  for (const ExactStore::Source& source : store.sources()) {
    if (planes.contains(source.plane)) sources_.push_back(source);
  }
  // A solid that was an operand twice has brought its sources twice.
  sort_by_number(sources_, &ExactStore::Source::surface);
  sources_.erase(std::ranges::unique(sources_, {}, &ExactStore::Source::surface).begin(), sources_.end());
  for (ExactStore::Source& source : sources_) {
    source.plane = planes.number(source.plane);
    for (PointId& corner : source.corners) corner = points.number(corner);
  }

  for (std::uint32_t vertex = 0; vertex < solid.points.size(); ++vertex) {
    const ExactStore::Point& point = store.point(solid.points[vertex]);
    if (point.kind == ExactStore::Point::Kind::Plain) continue;
    NETBODY_ASSERT(point.kind == ExactStore::Point::Kind::Meeting);
    const auto [a, b, c] = point.parents;
    meetings_.push_back({vertex, {planes.number(a), planes.number(b), planes.number(c)}, point.error});
  }
  planes_.reserve(planes.used().size());
  for (const PlaneId id : planes.used()) {
    ExactStore::Plane& plane = planes_.emplace_back(store.plane(id));
    NETBODY_ASSERT(plane.derived());
    plane.precise = plane.exact = kNone;
    for (PointId& corner : plane.corners) corner = points.number(corner);
  }
  for (const PointId id : std::span(points.used()).subspan(solid.points.size())) {
    NETBODY_ASSERT(store.point(id).kind == ExactStore::Point::Kind::Plain);
    more_points_.push_back(store.point(id).at);
  }
}

Boundary PackedSolid::unpacked(ExactStore& store,
                               const std::function<std::uint32_t(std::uint32_t)>& relabel) const {
  store.spend(WorkBudget::kTriangle / 4 * mesh_.triangles.size());
  Boundary solid{mesh_, std::vector<PointId>(mesh_.vertices.size()),
                 std::vector<PlaneId>(mesh_.triangles.size(), kNone)};
  for (std::uint32_t& label : solid.mesh.surfaces) label = relabel(label);
  const auto first_point = static_cast<PointId>(store.point_count());
  std::iota(solid.points.begin(), solid.points.end(), first_point);
  for (const auto* points : {&mesh_.vertices, &more_points_}) {
    for (const Vec3& at : *points) store.add_point(at);
  }

  // The store may have a plane already, from another solid.
  std::vector<PlaneId> ids;
  ids.reserve(planes_.size());
  for (ExactStore::Plane plane : planes_) {
    for (PointId& corner : plane.corners) corner += first_point;
    if (plane.surface != kNone) plane.surface = relabel(plane.surface);
    ids.push_back(store.adopt(plane));
  }
  for (std::size_t t = 0; t < plane_of_.size(); ++t)
    solid.planes[t] = plane_of_[t] == kNone ? kNone : ids[plane_of_[t]];
  for (const auto& [vertex, planes, error] : meetings_)
    store.adopt(first_point + vertex, {ids[planes[0]], ids[planes[1]], ids[planes[2]]}, error);
  for (const auto& [plane, surface, corners, sign] : sources_) {
    store.add_source({ids[plane],
                      relabel(surface),
                      {first_point + corners[0], first_point + corners[1], first_point + corners[2]},
                      sign});
  }
  return solid;
}

}  // namespace netbody::boolean
