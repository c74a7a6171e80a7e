// A section that is carried along a path leaves a chain of creases for each of its corners. A *ring* is one
// vertex of each chain, and between two rings lies a *piece*: a prism with mitred ends. The walk goes from
// ring to ring as long as creases leave all corners in one direction. The length is that from centroid to
// centroid.
//
// The proof is that all pieces have one section, and that together they have the body's volume.
#include "kernel/takeoff/bent_bar.h"

#include "kernel/mesh/components.h"
#include "kernel/polygon/outline.h"

namespace netbody::takeoff {
namespace {

using Ring = std::vector<std::uint32_t>;

class PathWalk {
 public:
  PathWalk(const Mesh& mesh, WorkBudget& work) : mesh_(mesh), work_(work), creases_(mesh.vertices.size()) {
    work.spend(WorkBudget::kTriangle * mesh.triangles.size());
    const std::vector<std::uint32_t> twins = mesh::match_edges(mesh);
    const auto normal_at = [&](std::uint32_t h) {
      return mesh::area_normal(mesh, mesh.triangles[h / 3]).normalized();
    };
    double longest = 0;
    for (std::uint32_t h = 0; h < twins.size(); ++h) {
      if (normal_at(h).dot(normal_at(twins[h])) >= cosine_of(kFlushSine)) continue;
      const std::uint32_t from = mesh::source_of(mesh, h), to = mesh::target_of(mesh, h);
      creases_[from].push_back(to);
      if (const double length = (mesh.vertices[to] - mesh.vertices[from]).norm(); length > longest)
        std::tie(longest, seed_) = std::pair(length, from);
    }
  }

  /// One of the creases at any vertex of a bar runs along it.
  std::optional<Bar> longest_bar() {
    std::optional<Bar> best;
    for (const std::uint32_t to : creases_[seed_]) {
      const std::optional<Bar> bar = walk_from(seed_, to);
      if (bar && (!best || bar->length > best->length)) best = bar;
    }
    return best;
  }

 private:
  Vec3 direction(std::uint32_t from, std::uint32_t to) const {
    return (mesh_.vertices[to] - mesh_.vertices[from]).normalized();
  }

  /// The crease from a vertex that is nearest to a direction: the cosine between them, and its other end.
  std::pair<double, std::uint32_t> crease_toward(std::uint32_t from, const Vec3& way) const {
    work_.spend(creases_[from].size());
    std::pair best(-1.0, from);
    for (const std::uint32_t to : creases_[from]) best = std::max(best, {direction(from, to).dot(way), to});
    return best;
  }

  /// The end of the straight crease that runs through an edge. One chain may have more vertices than another.
  std::uint32_t end_of_crease(std::uint32_t from, std::uint32_t to) const {
    const Vec3 way = direction(from, to);
    while (true) {
      const auto [cosine, next] = crease_toward(to, way);
      if (cosine < cosine_of(kParallelSine)) return to;
      to = next;
    }
  }

  /// Empty at an end.
  Ring next_ring(const Ring& ring, const Vec3& arrival) const {
    Ring best;
    double best_sum = 0;
    for (const std::uint32_t first : creases_[ring[0]]) {
      const Vec3 way = direction(ring[0], first);
      if (way.dot(arrival) < -cosine_of(kRoughSine)) continue;
      Ring next;
      double sum = 0;
      for (const std::uint32_t corner : ring) {
        const auto [cosine, to] = crease_toward(corner, way);
        if (cosine < cosine_of(kRoughSine)) break;
        sum += cosine;
        next.push_back(end_of_crease(corner, to));
      }
      if (next.size() == ring.size() && sum > best_sum)
        std::tie(best, best_sum) = std::pair(std::move(next), sum);
    }
    return best;
  }

  /// A ring as it is seen along a direction: its area, which is negative if the walk goes backward, and its
  /// centroid.
  std::pair<double, Vec3> seen_along(const Ring& ring, const Vec3& way) const {
    const Vec3& origin = mesh_.vertices[ring[0]];
    double area = 0;
    Vec3 moment = Vec3::Zero();
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vec3 a = mesh_.vertices[ring[i]] - origin, b = mesh_.vertices[ring[successors_[i]]] - origin;
      area += a.cross(b).dot(way) / 2;
      moment += a.cross(b).dot(way) * (a + b) / 6;
    }
    return {area, origin + moment / area};
  }

  /// Adds a piece. False if it has another section.
  bool add_piece(const Ring& from, const Ring& to) {
    Vec3 way = Vec3::Zero();
    for (std::size_t i = 0; i < from.size(); ++i) way += direction(from[i], to[i]);
    const auto [first_area, start] = seen_along(from, way.normalized());
    const auto [last_area, end] = seen_along(to, way.normalized());
    bar_.length += (end - start).norm();
    volume_ += (end - start).norm() * std::abs(first_area + last_area) / 2;
    ++pieces_;
    return agree(std::abs(first_area), bar_.section->area, kDetailShare) &&
           agree(std::abs(last_area), bar_.section->area, kDetailShare);
  }

  /// Goes on beyond the piece from `start` to `ring`, as far as an end or `start` again.
  bool walk_on(const Ring& start, Ring ring) {
    Vec3 arrival = direction(start[0], ring[0]);
    while (pieces_ < mesh_.vertices.size()) {
      Ring next = next_ring(ring, arrival);
      if (next.empty()) return true;
      if (!add_piece(ring, next)) return false;
      bar_.closed = std::ranges::count(start, next[0]) != 0;
      if (bar_.closed) return true;
      arrival = direction(ring[0], next[0]);
      ring = std::move(next);
    }
    return false;
  }

  /// Takes the section across the middle of a crease, and gives the rings before and after it. The plane may
  /// cut other legs too, so only the outer loop around the crease counts, with its holes.
  std::array<Ring, 2> first_piece(std::uint32_t from, std::uint32_t to) {
    const Vec3 way = direction(from, to);
    const Transform frame = frame_across((mesh_.vertices[from] + mesh_.vertices[to]) / 2, way, way);
    Mesh turned = mesh_;
    move_points(turned.vertices, frame);
    const auto edges = section_edges(turned, 1, 0, work_);
    const std::vector<Loop> loops = section(turned, 1, 0, work_);
    const auto holds = [&](std::size_t outer, std::size_t hole) {
      return polygon::signed_area(loops[hole]) < 0 && encloses({&loops[outer], 1}, loops[hole][0]);
    };
    const auto has_crease = [&](const auto& loop) {
      return std::ranges::count(loop, std::array{from, to}) != 0;
    };
    const std::size_t own = std::ranges::find_if(edges, has_crease) - edges.begin();
    std::size_t outer = own;
    for (std::size_t i = 0; own < loops.size() && i < loops.size(); ++i) {
      if (polygon::signed_area(loops[i]) > 0 && holds(i, own)) outer = i;
    }

    std::array<Ring, 2> rings;
    std::vector<Loop> kept;
    successors_.clear();
    for (std::size_t i = 0; outer < loops.size() && i < loops.size(); ++i) {
      if (i != outer && !holds(outer, i)) continue;
      kept.push_back(loops[i]);
      const std::size_t first = successors_.size();
      for (const auto& [below, above] : edges[i]) {
        if (std::ranges::count(creases_[below], above) == 0 ||
            direction(below, above).dot(way) < cosine_of(kRoughSine))
          continue;
        rings[0].push_back(end_of_crease(above, below));
        rings[1].push_back(end_of_crease(below, above));
        successors_.push_back(successors_.size() + 1);
      }
      if (successors_.size() < first + 3) return {};
      successors_.back() = first;
    }
    bar_ = {.section = CrossSection(kept)};
    return rings;
  }

  std::optional<Bar> walk_from(std::uint32_t from, std::uint32_t to) {
    const auto [before, after] = first_piece(from, to);
    volume_ = 0;
    pieces_ = 0;
    if (before.empty() || !add_piece(before, after) || !walk_on(before, after)) return std::nullopt;
    if (!bar_.closed && !walk_on(after, before)) return std::nullopt;
    // Holes may take from the pieces, but nothing may lie beside them.
    const double volume = mesh::volume(mesh_);
    if (pieces_ < 2 || volume > (1 + kFacetSlack) * volume_ || volume < (1 - kEdgeShare) * volume_)
      return std::nullopt;
    bar_.side_area = bar_.section->girth * bar_.length;
    return bar_;
  }

  const Mesh& mesh_;
  WorkBudget& work_;
  std::vector<std::vector<std::uint32_t>> creases_;  ///< For each vertex, the other ends of its creases.
  std::uint32_t seed_ = 0;                           ///< An end of the longest crease.

  // Of one walk.
  std::vector<std::size_t> successors_;  ///< For each place in a ring, that of the next corner in its loop.
  Bar bar_;
  double volume_ = 0;
  std::size_t pieces_ = 0;
};

}  // namespace

std::optional<Bar> bent_bar(const Mesh& mesh, WorkBudget& work) { return PathWalk(mesh, work).longest_bar(); }

}  // namespace netbody::takeoff
