#include "kernel/boolean/square_cut.h"

#include <algorithm>

#include "kernel/boolean/grid/grid.h"

namespace netbody::boolean {
namespace {

void combine_cells(Operator op, Grid::Cells& cells, const Grid::Cells& other) {
  const auto each = [&](const auto& operation) {
    std::ranges::transform(cells, other, cells.begin(), operation);
  };
  if (op == Operator::Union) each(std::bit_or());
  if (op == Operator::Intersection) each(std::bit_and());
  if (op == Operator::Difference) each(std::greater());
}

std::optional<Grid::Cells> cells_of_tree(const Csg& tree, const Grid& grid, WorkBudget& work) {
  if (tree.mesh) {
    work.spend(grid.nodes() + WorkBudget::kTriangle * tree.mesh->triangles.size());
    return grid.cells_of(*tree.mesh);
  }
  std::optional<Grid::Cells> cells = cells_of_tree(tree.operands[0], grid, work);
  for (const Csg& operand : std::span(tree.operands).subspan(1)) {
    const std::optional<Grid::Cells> other = cells ? cells_of_tree(operand, grid, work) : std::nullopt;
    if (!other) return std::nullopt;
    combine_cells(tree.op, *cells, *other);
  }
  return cells;
}

}  // namespace

std::optional<SquareCut> cut_square(std::span<const Csg> trees, const std::vector<bool>& applied,
                                    const Box& region, double tolerance, std::size_t most_nodes,
                                    WorkBudget& work) {
  // Even a cutter that is left out has its lines, so that the others lie where they would with it.
  std::vector<MeshPtr> leaves;
  for (const Csg& tree : trees) tree.list_leaves(leaves);
  std::vector<const HalfEdgeMesh*> meshes(leaves.size());
  std::ranges::transform(leaves, meshes.begin(), &MeshPtr::get);
  const std::optional<Grid> grid =
      Grid::of(meshes, region, tolerance, std::min(most_nodes, Grid::kMostNodes));
  if (!grid) return std::nullopt;

  std::vector<Grid::Cells> solids;
  solids.reserve(trees.size());
  for (const Csg& tree : trees) {
    std::optional<Grid::Cells> cells = cells_of_tree(tree, *grid, work);
    if (!cells) return std::nullopt;
    solids.push_back(*std::move(cells));
  }

  const std::size_t first_cutter = trees.size() - applied.size();
  Grid::Cells whole = solids[0];
  for (std::size_t i = 1; i < first_cutter; ++i) combine_cells(Operator::Union, whole, solids[i]);
  Grid::Cells net = whole;
  SquareCut cut{.hits = applied};
  for (std::size_t i = 0; i < applied.size(); ++i) {
    if (!applied[i]) continue;
    Grid::Cells& taken = solids[first_cutter + i];
    combine_cells(Operator::Intersection, taken, whole);
    combine_cells(Operator::Difference, net, taken);
    cut.hits[i] = std::ranges::find(taken, 1) != taken.end();
  }

  const auto mesh_of = [&](const Grid::Cells& cells) {
    auto mesh = std::make_shared<const HalfEdgeMesh>(grid->boundary_of(cells));
    work.spend(WorkBudget::kTriangle * mesh->triangles.size());
    NETBODY_AUDIT(mesh::is_closed(*mesh));
    return mesh;
  };
  cut.gross = trees[0].mesh ? trees[0].mesh : mesh_of(solids[0]);
  cut.net = first_cutter > 1 || net != whole ? mesh_of(net) : cut.gross;
  return cut;
}

}  // namespace netbody::boolean
