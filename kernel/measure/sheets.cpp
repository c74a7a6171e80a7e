#include "kernel/measure/sheets.h"

#include <bit>

#include "kernel/mesh/weld.h"
#include "kernel/polygon/triangulate.h"

namespace netbody::measure {
namespace {

/// A sheet takes triangles up to about 75 degrees from its axis. With steeper ones it would be larger, but
/// would more often pass over itself. No result depends on this.
constexpr double kLeastRise = 0.3;
/// Up to this size, trying the pairs is quicker than sweeping the outline.
constexpr std::size_t kSmallestSheet = 8;

Vec2 seen_along(int axis, const Vec3& point) { return {point[(axis + 1) % 3], point[(axis + 2) % 3]}; }

class SheetFinder {
 public:
  SheetFinder(const HalfEdgeMesh& mesh, std::span<const Facing> facings, WorkBudget& work)
      : mesh_(mesh),
        facings_(facings),
        work_(work),
        sheets_(facings.size(), kUnseen),
        failures_(facings.size()) {}

  std::vector<std::uint32_t> run() && {
    for (std::uint32_t seed = 0; seed < sheets_.size(); ++seed) {
      if (sheets_[seed] != kUnseen) continue;
      grow(seed);
      // What passes over itself keeps the quarter nearest to its seed. The rest starts again, and smaller.
      while (members_.size() >= kSmallestSheet && !has_simple_outline(seed)) {
        for (const std::uint32_t t : std::span(members_).subspan(members_.size() / 4)) {
          sheets_[t] = kUnseen;
          failures_[t] = static_cast<std::uint8_t>(std::bit_width(members_.size() / 8));
        }
        members_.resize(members_.size() / 4);
      }
      if (members_.size() >= kSmallestSheet) continue;
      for (const std::uint32_t t : members_) sheets_[t] = kNone;
    }
    return std::move(sheets_);
  }

 private:
  static constexpr std::uint32_t kUnseen = kNone - 1;

  /// Breadth first, so that any leading part of the members is compact. The sheet is named after its seed.
  void grow(std::uint32_t seed) {
    const Facing& facing = facings_[seed];
    const unsigned way = facing.clearly & (1U << (2U * facing.axis + (facing.turn < 0 ? 1 : 0)));
    const std::size_t most = failures_[seed] == 0 ? sheets_.size() : std::size_t{1} << failures_[seed];
    const std::span<const std::uint32_t> twins = mesh_.twins;
    members_.assign(1, seed);
    sheets_[seed] = seed;
    for (std::size_t next = 0; next < members_.size() && members_.size() < most; ++next) {
      const std::uint32_t first = 3 * members_[next];
      for (std::uint32_t h = first; h < first + 3; ++h) {
        const std::uint32_t beyond = twins[h] / 3;
        if (sheets_[beyond] != kUnseen || (facings_[beyond].clearly & way) == 0) continue;
        sheets_[beyond] = seed;
        members_.push_back(beyond);
      }
    }
    work_.spend(4 * members_.size());
  }

  bool has_simple_outline(std::uint32_t seed) {
    outline_.clear();
    for (const std::uint32_t t : members_) {
      for (std::uint32_t h = 3 * t; h < 3 * t + 3; ++h) {
        if (sheets_[mesh_.twins[h] / 3] == seed && mesh_.twins[mesh_.twins[h]] == h) continue;
        outline_.push_back({mesh::source_of(mesh_, h), mesh::target_of(mesh_, h)});
      }
    }
    work_.spend(WorkBudget::kEdge / 2 * outline_.size());
    numbers_.clear();
    numbers_.renumber(outline_);
    points_.clear();
    for (const std::uint32_t vertex : numbers_.used())
      points_.push_back(seen_along(facings_[seed].axis, mesh_.vertices[vertex]));
    // The triangles are of no use here, only that the outline can be filled.
    triangles_.clear();
    return polygon::triangulate(points_, outline_, triangles_, polygon::LoopSense::EitherWay);
  }

  const HalfEdgeMesh& mesh_;
  std::span<const Facing> facings_;
  WorkBudget& work_;
  std::vector<std::uint32_t> sheets_;
  /// For a triangle whose sheet has failed, the bits in the size to which a sheet may grow from it.
  std::vector<std::uint8_t> failures_;
  std::vector<std::uint32_t> members_;
  std::vector<polygon::DirectedEdge> outline_;
  mesh::Compaction numbers_;
  std::vector<Vec2> points_;
  std::vector<Triangle> triangles_;
};

}  // namespace

std::vector<Facing> facings_of(const Mesh& mesh) {
  std::vector<Facing> facings(mesh.triangles.size());
  for (std::uint32_t t = 0; t < facings.size(); ++t) {
    const std::uint32_t a = mesh.triangles[t][0], b = mesh.triangles[t][1], c = mesh.triangles[t][2];
    const Vec3 u = mesh.vertices[b] - mesh.vertices[a], v = mesh.vertices[c] - mesh.vertices[a];
    const Vec3 normal = u.cross(v);
    int axis = 0;
    const double largest = normal.cwiseAbs().maxCoeff(&axis);
    // A coordinate of the normal is two products, each of which passes four operations.
    const double rounding = 8 * std::numeric_limits<double>::epsilon() * u.lpNorm<Eigen::Infinity>() *
                            v.lpNorm<Eigen::Infinity>();
    const double least = std::max(kLeastRise * largest, rounding);
    unsigned clearly = 0;
    for (unsigned k = 0; k < 3; ++k)
      clearly |= (unsigned{normal[k] > least} + 2 * unsigned{normal[k] < -least}) << 2 * k;
    int turn = normal[axis] > 0 ? 1 : -1;
    if (clearly == 0) {
      const auto seen = [&](std::uint32_t vertex) { return seen_along(axis, mesh.vertices[vertex]); };
      for (int tries = 0; tries < 3 && (turn = polygon::orientation(seen(a), seen(b), seen(c))) == 0; ++tries)
        axis = (axis + 1) % 3;
    }
    facings[t] = {static_cast<std::int16_t>(turn), static_cast<std::uint8_t>(axis),
                  static_cast<std::uint8_t>(clearly)};
  }
  return facings;
}

std::vector<std::uint32_t> sheets_of(const HalfEdgeMesh& mesh, std::span<const Facing> facings,
                                     WorkBudget& work) {
  return SheetFinder(mesh, facings, work).run();
}

}  // namespace netbody::measure
