#include "kernel/boolean/clear_cut.h"

#include "kernel/boolean/clear/clear_space.h"

namespace netbody::boolean {
namespace {

/// Each corner is held against each plane. With more triangles, the searches of the exact engine are quicker.
constexpr std::size_t kMostClearTriangles = 1500;

std::size_t triangles_in(const Csg& tree) {
  std::size_t count = tree.mesh ? tree.mesh->triangles.size() : 0;
  for (const Csg& operand : tree.operands) count += triangles_in(operand);
  return count;
}

/// Takes cutters from a host, one after the other.
class ClearSubtraction {
 public:
  ClearSubtraction(ClearSpace& space, const Polyhedron& host) : space_(space), host_(host), rest_(host) {}

  /// Returns whether the cutter shares any volume with the host as it was.
  bool take(const Polyhedron& cutter) {
    Polyhedron part = space_.common(host_, cutter);
    if (part.empty()) return false;
    // A part that no earlier one overlaps is the same in what is left.
    const Box box = space_.box_of(part);
    if (std::ranges::any_of(taken_, [&](const Box& earlier) { return space_.overlap(earlier, box); })) {
      space_.tidy(rest_);
      part = space_.common(rest_, cutter);
    }
    taken_.push_back(box);
    append_reversed(rest_, part);
    return true;
  }

  Polyhedron rest() && {
    space_.tidy(rest_);
    return std::move(rest_);
  }

 private:
  ClearSpace& space_;
  const Polyhedron& host_;
  Polyhedron rest_;
  std::vector<Box> taken_;
};

Polyhedron solid_in(ClearSpace& space, const Csg& tree) {
  if (tree.mesh) return space.add(*tree.mesh);
  if (tree.op == Operator::Union) return space.give_up(), Polyhedron();
  Polyhedron first = solid_in(space, tree.operands[0]);
  const std::span others = std::span(tree.operands).subspan(1);
  if (tree.op == Operator::Intersection) {
    for (const Csg& operand : others) first = space.common(first, solid_in(space, operand));
    return first;
  }
  ClearSubtraction subtraction(space, first);
  for (const Csg& operand : others) subtraction.take(solid_in(space, operand));
  return std::move(subtraction).rest();
}

}  // namespace

std::optional<ClearCut> cut_clear(std::span<const Csg> trees, const std::vector<bool>& applied,
                                  double tolerance, std::size_t most_tests, WorkBudget& work) {
  NETBODY_ASSERT(trees.size() == 1 + applied.size());
  std::size_t triangles = 0;
  for (const Csg& tree : trees) triangles += triangles_in(tree);
  if (triangles > kMostClearTriangles || triangles * triangles / 4 > most_tests) return std::nullopt;

  ClearSpace space(tolerance, work);
  ClearCut cut{.hits = applied};
  Polyhedron host = solid_in(space, trees[0]);
  if (!trees[0].mesh && trees[0].op == Operator::Intersection) space.tidy(host);
  ClearSubtraction subtraction(space, host);
  for (std::size_t i = 0; i < applied.size(); ++i)
    cut.hits[i] = applied[i] && subtraction.take(solid_in(space, trees[1 + i]));

  if (std::ranges::count(cut.hits, true) > 0) {
    cut.net = space.boundary_of(std::move(subtraction).rest());
    if (!cut.net) return std::nullopt;
  }
  if (!trees[0].mesh) {
    cut.gross = space.boundary_of(host);
    if (!cut.gross) return std::nullopt;
  }
  return space.gave_up() ? std::nullopt : std::optional(std::move(cut));
}

}  // namespace netbody::boolean
