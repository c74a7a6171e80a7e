#include "kernel/boolean/rounding/skins.h"
#include "kernel/core/sort.h"
#include "kernel/mesh/box_tree.h"
#include "kernel/mesh/weld.h"
#include "kernel/polygon/triangulate.h"

namespace netbody::boolean {
namespace {

using polygon::DirectedEdge;

/// Each round splits an edge of an outline about once, so that is enough for thousands of contacts on it.
constexpr int kMostRounds = 40;

/// The terms of a sum that stem from one skin.
class SkinRemover {
 public:
  SkinRemover(TriangleSum& sum, int axis, std::vector<std::uint32_t>& terms)
      : sum_(sum), axis_(axis), terms_(terms) {}

  /// Splits the outline where it touches or crosses itself. Returns whether it has changed anything.
  bool split_outline() {
    find_outline();
    std::vector<Box> boxes;
    boxes.reserve(outline_.size());
    for (const DirectedEdge& edge : outline_)
      boxes.push_back(inflated(Box(at(edge[0])).extend(at(edge[1])), kMergeReach * resolution_));
    // An edge that has been edited is gone, and its parts wait for the next round. Taking the pairs out of
    // order halves a long edge, where taking them in order would only shorten it.
    std::vector<mesh::IndexPair> pairs = mesh::box_pairs(boxes, boxes);
    compact_sort(pairs, {}, [](const mesh::IndexPair& pair) {
      return scrambled(std::uint64_t{pair[0]} << 32U | pair[1]);
    });
    std::vector<bool> edited(outline_.size());
    for (const auto& [i, j] : pairs) {
      if (edited[i] || edited[j] || is_merged(outline_[i]) || is_merged(outline_[j])) continue;
      if (merge_ends(outline_[i], outline_[j])) continue;
      if (split_at_an_end(outline_[i], outline_[j])) {
        edited[i] = true;
      } else if (split_at_an_end(outline_[j], outline_[i])) {
        edited[j] = true;
      } else if (split_at_crossing(outline_[i], outline_[j])) {
        edited[i] = edited[j] = true;
      }
    }
    return !merged_.empty() || std::ranges::count(edited, true) > 0;
  }

  /// Replaces the terms by what their outline bounds, if it can be filled.
  void fill() {
    find_outline();
    mesh::Compaction numbers;
    numbers.renumber(outline_);
    std::vector<Vec2> points;
    for (const std::uint32_t vertex : numbers.used()) points.push_back(seen(vertex));
    std::vector<Triangle> filling;
    if (!polygon::triangulate(points, outline_, filling, polygon::LoopSense::EitherWay)) return;
    for (Triangle& triangle : filling) {
      for (std::uint32_t& corner : triangle) corner = numbers.used()[corner];
    }
    const std::vector<std::uint32_t> parents = parents_of(filling);
    for (const std::uint32_t term : terms_) sum_.remove(term);
    for (std::size_t i = 0; i < filling.size(); ++i) sum_.add(filling[i], parents[i]);
  }

 private:
  const Vec3& at(std::uint32_t vertex) const { return sum_.vertices()[vertex]; }
  Vec2 seen(std::uint32_t vertex) const { return {at(vertex)[(axis_ + 1) % 3], at(vertex)[(axis_ + 2) % 3]}; }
  bool is_merged(const DirectedEdge& edge) const {
    return merged_.contains(edge[0]) || merged_.contains(edge[1]);
  }

  void find_outline() {
    std::erase_if(terms_, [&](std::uint32_t term) { return sum_.terms()[term].parent == kNone; });
    std::vector<DirectedEdge> forward, backward;
    for (const std::uint32_t term : terms_) {
      const Triangle& corners = sum_.terms()[term].corners;
      resolution_ = std::max(resolution_, resolution_at(sum_.vertices(), corners));
      for (int k = 0; k < 3; ++k) {
        forward.push_back({corners[k], corners[(k + 1) % 3]});
        backward.push_back({corners[(k + 1) % 3], corners[k]});
      }
    }
    compact_sort(forward);
    compact_sort(backward);
    std::ranges::set_difference(forward, backward, std::back_inserter(outline_));
  }

  bool merge_ends(const DirectedEdge& first, const DirectedEdge& second) {
    for (const std::uint32_t a : first) {
      for (const std::uint32_t b : second) {
        if (a == b || (at(a) - at(b)).norm() > kMergeReach * resolution_) continue;
        sum_.merge(a, b);
        merged_.insert({a, b});
        return true;
      }
    }
    return false;
  }

  bool split_at_an_end(const DirectedEdge& edge, const DirectedEdge& other) {
    return std::ranges::any_of(other, [&](std::uint32_t end) {
      return end != edge[0] && end != edge[1] &&
             squared_distance(at(end), at(edge[0]), at(edge[1])) <= 4 * resolution_ * resolution_ &&
             sum_.split(edge[0], edge[1], end);
    });
  }

  bool split_at_crossing(const DirectedEdge& first, const DirectedEdge& second) {
    const auto height = [&](const DirectedEdge& edge, std::uint32_t vertex) {
      return cross(seen(edge[1]) - seen(edge[0]), seen(vertex) - seen(edge[0]));
    };
    const double from = height(second, first[0]), to = height(second, first[1]);
    if (from * to >= 0 || height(first, second[0]) * height(first, second[1]) >= 0) return false;
    const std::uint32_t crossing =
        sum_.add_vertex(at(first[0]) + from / (from - to) * (at(first[1]) - at(first[0])));
    const bool split = sum_.split(first[0], first[1], crossing);
    return sum_.split(second[0], second[1], crossing) || split;
  }

  /// For each new triangle, the parent of the term that is nearest to its centre and faces the same way.
  std::vector<std::uint32_t> parents_of(std::span<const Triangle> filling) const {
    const auto faces_up = [&](const Triangle& t) {
      return cross(seen(t[1]) - seen(t[0]), seen(t[2]) - seen(t[0])) > 0;
    };
    std::vector<Box> boxes;
    for (const std::uint32_t term : terms_) {
      const auto [a, b, c] = sum_.terms()[term].corners;
      boxes.push_back(inflated(Box(at(a)).extend(at(b)).extend(at(c)), kMergeReach * resolution_));
    }
    mesh::BoxTree tree(boxes);
    std::vector<std::uint32_t> parents;
    for (const Triangle& triangle : filling) {
      const Vec3 centre = (at(triangle[0]) + at(triangle[1]) + at(triangle[2])) / 3;
      const std::span<const std::uint32_t> near = tree.touching(Box(centre));
      const auto misfit = [&](std::uint32_t i) {
        const Triangle& t = sum_.terms()[terms_[i]].corners;
        return std::pair(faces_up(t) != faces_up(triangle),
                         distance_to_triangle(centre, at(t[0]), at(t[1]), at(t[2])));
      };
      parents.push_back(sum_.terms()[terms_[near.empty() ? 0 : std::ranges::min(near, {}, misfit)]].parent);
    }
    return parents;
  }

  TriangleSum& sum_;
  int axis_;
  std::vector<std::uint32_t>& terms_;
  std::vector<DirectedEdge> outline_;
  double resolution_ = 0;
  std::unordered_set<std::uint32_t> merged_;
};

}  // namespace

void remove_skins(TriangleSum& sum, std::size_t triangles, std::span<const Skin> skins) {
  if (skins.empty()) return;
  std::vector<std::uint32_t> skin_of(triangles, kNone);
  for (std::uint32_t skin = 0; skin < skins.size(); ++skin) {
    for (const std::uint32_t triangle : skins[skin].triangles) skin_of[triangle] = skin;
  }
  // An edit of one skin may replace terms of another, so each use starts by filing the new ones.
  std::vector<std::vector<std::uint32_t>> terms(skins.size());
  std::uint32_t filed = 0;
  const auto remover_of = [&](std::size_t skin) {
    for (; filed < sum.terms().size(); ++filed) {
      const std::uint32_t parent = sum.terms()[filed].parent;
      if (parent != kNone && skin_of[parent] != kNone) terms[skin_of[parent]].push_back(filed);
    }
    return SkinRemover(sum, skins[skin].axis, terms[skin]);
  };
  for (std::size_t skin = 0; skin < skins.size(); ++skin) {
    for (int round = 0; round < kMostRounds && remover_of(skin).split_outline();) ++round;
    remover_of(skin).fill();
  }
}

}  // namespace netbody::boolean
