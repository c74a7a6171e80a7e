// The alignment is replaced by the chords of its grid, along which the frame changes linearly. A ring between
// two nodes stands on that chord, not on the true curve: so a cutter that ends there is still flush with its
// host.
#include "kernel/alignment/rings.h"

#include "kernel/alignment/grid.h"

namespace netbody::alignment {
namespace {

double roll_of(const Transform& frame) { return std::atan2(frame.linear()(2, 1), frame.linear()(2, 2)); }

enum class Stand { OnChord, OnCurve };

class RingPlacer {
 public:
  RingPlacer(const Layer& layer, std::span<const LinearPosition> positions,
             const std::optional<Vec3>& reference, std::span<const double> grid)
      : layer_(layer),
        positions_(positions),
        reference_(reference),
        grid_(grid),
        first_roll_(reference ? roll_of(layer.frame(0, Side::After)) : 0) {}

  /// Mitred if the alignment has a kink there.
  Eigen::Matrix3d map_at(std::size_t section, double share, Stand stand) const {
    const double distance = distance_at(section, share);
    const bool first = distance < positions_.front().distance + kStationSlack;
    const bool last = distance > positions_.back().distance - kStationSlack;
    const auto [in_centre, in] = frame_at(section, share, first ? Side::After : Side::Before, stand);
    const auto [out_centre, out] = frame_at(section, share, last ? Side::Before : Side::After, stand);
    const Vec3 centre = (in_centre + out_centre) / 2;
    Eigen::Matrix3d map = (in.matrix().rightCols<3>() + out.matrix().rightCols<3>()) / 2;
    map.col(2) -= centre;
    // The mean of the two sides is short by the cosine of half the turn, and a mitre is long by as much.
    const Vec3 from = in.linear().col(0).normalized(), to = out.linear().col(0).normalized();
    if (!(from.dot(to) > -cosine_of(kRoughSine))) throw GeometryError("the directrix turns back on itself");
    map += (to - from) * ((to - from).transpose() * map) / (2 * (1 + from.dot(to)));
    map.col(2) += centre;
    for (int column = 0; column < 3; ++column) require_in_range(map.col(column));
    return map;
  }

  /// The true map halfway between two neighbouring rings. It takes half of what a mitre does to each.
  Eigen::Matrix3d halfway(const SectionRing& from, const SectionRing& to) const {
    const double end = to.section == from.section ? to.share : 1;
    const auto square = [&](double share, Side side) -> Eigen::Matrix3d {
      return frame_at(from.section, share, side, Stand::OnCurve).second.matrix().rightCols<3>();
    };
    Eigen::Matrix3d mean = (from.on_curve + to.on_curve) / 2;
    if (distance_at(from.section, end) - distance_at(from.section, from.share) <= 2 * kStationSlack)
      return mean;
    return mean + square((from.share + end) / 2, Side::After) -
           (square(from.share, Side::After) + square(end, Side::Before)) / 2;
  }

 private:
  double distance_at(std::size_t section, double share) const {
    return std::lerp(positions_[section].distance, positions_[section + 1].distance, share);
  }

  Transform chord_at(double distance, Side side) const {
    const std::size_t cell = std::min(locate(grid_, distance, side), grid_.size() - 2);
    const Transform low = layer_.frame(grid_[cell], Side::After),
                    high = layer_.frame(grid_[cell + 1], Side::Before);
    Transform chord;
    chord.matrix() = low.matrix() + (high.matrix() - low.matrix()) *
                                        ((distance - grid_[cell]) / (grid_[cell + 1] - grid_[cell]));
    return chord;
  }

  /// The point of the directrix, and the section's frame beside it.
  std::pair<Vec3, Transform> frame_at(std::size_t section, double share, Side side, Stand stand) const {
    const double distance = distance_at(section, share);
    Transform own = layer_.frame(distance, side);
    const Transform base = stand == Stand::OnChord ? chord_at(distance, side) : own;
    own.translation().setZero();
    const Transform before = placed(own, positions_[section]), after = placed(own, positions_[section + 1]);
    Transform beside;
    beside.translation() = (1 - share) * before.translation() + share * after.translation();
    beside.linear() = reference_ ? toward_reference(own)
                                 : Eigen::Quaterniond(before.linear())
                                       .slerp(share, Eigen::Quaterniond(after.linear()))
                                       .toRotationMatrix();
    return {base.translation(), base * (own.inverse(Eigen::Isometry) * beside)};
  }

  Eigen::Matrix3d toward_reference(const Transform& own) const {
    const Vec3 tangent = own.linear().col(0);
    if (!(tangent.cross(*reference_).norm() > kLeastSine * reference_->norm()))
      throw GeometryError("the sweep's reference lies along its directrix");
    return frame_along(Vec3::Zero(), tangent, *reference_).linear() *
           Eigen::AngleAxisd(roll_of(own) - first_roll_, Vec3::UnitX()).toRotationMatrix();
  }

  const Layer& layer_;
  std::span<const LinearPosition> positions_;
  const std::optional<Vec3>& reference_;
  std::span<const double> grid_;
  double first_roll_;
};

}  // namespace

std::vector<SectionRing> rings_of(const Alignment& directrix, std::span<const LinearPosition> positions,
                                  const std::optional<Vec3>& reference,
                                  const std::function<int(std::size_t)>& least_parts,
                                  const Faceting& faceting) {
  for (const LinearPosition& position : positions) {
    require_in_range(position.offset);
    require_in_range({position.distance, position.rotation.norm(), 1 / position.rotation.norm()});
  }
  if (positions.size() < 2 || !std::ranges::is_sorted(positions, {}, &LinearPosition::distance))
    throw GeometryError("it needs two or more sections, in order along its curve");
  const Layer& layer = directrix.layer();
  // Chords between true sections lose turn^2 / 6 of the volume, and so does a twist.
  const double turn = faceting.step / 4;
  const std::vector<double> grid = grid_of(layer, positions.front().distance, positions.back().distance,
                                           {turn, faceting.deviation}, faceting.budget);
  const RingPlacer placer(layer, positions, reference, grid);
  std::vector<SectionRing> rings;
  const auto add = [&](std::size_t section, double share, bool corner) {
    faceting.budget.require_room(2 * rings.size());
    faceting.budget.pay(WorkBudget::kProjection);
    rings.push_back({placer.map_at(section, share, Stand::OnChord), section, share, corner});
    if (faceting.table == nullptr) return;
    rings.back().on_curve = placer.map_at(section, share, Stand::OnCurve);
    if (rings.size() > 1) rings.rbegin()[1].halfway = placer.halfway(rings.rbegin()[1], rings.back());
  };
  auto node = grid.begin();
  for (std::size_t i = 0; i + 1 < positions.size(); ++i) {
    const double from = positions[i].distance, to = positions[i + 1].distance;
    const Transform own = layer.frame(from, Side::After);
    const double twist = Eigen::Quaterniond(placed(own, positions[i]).linear())
                             .angularDistance(Eigen::Quaterniond(placed(own, positions[i + 1]).linear()));
    const double longest = (to - from) / std::max<double>(least_parts(i), std::ceil(twist / turn));
    bool corner = true;
    for (double low = from;;) {
      while (node != grid.end() && *node <= low + kStationSlack) ++node;
      const double high = node != grid.end() && *node < to - kStationSlack ? *node : to;
      const int parts =
          to > from ? std::max(1, static_cast<int>(std::ceil((high - low) / longest - kRounding))) : 1;
      for (int part = 0; part < parts; ++part) {
        const double distance = std::lerp(low, high, static_cast<double>(part) / parts);
        add(i, to > from ? (distance - from) / (to - from) : 0, corner && part == 0);
      }
      if (high == to) break;
      low = high;
      corner = std::ranges::binary_search(layer.joints, high);
    }
  }
  add(positions.size() - 2, 1, true);
  return rings;
}

}  // namespace netbody::alignment
