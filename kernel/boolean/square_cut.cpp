#include "kernel/boolean/square_cut.h"

#include <algorithm>
#include <cstring>

#include "kernel/boolean/grid/grid.h"
#include "kernel/core/tolerance.h"

namespace netbody::boolean {
namespace {

/// Returns whether any cell is left.
bool combine_cells(Operator op, std::span<std::uint8_t> cells, std::span<const std::uint8_t> other) {
  std::uint64_t any = 0;
  for (std::size_t i = 0; i < cells.size(); i += sizeof any) {
    std::uint64_t a = 0, b = 0;
    std::memcpy(&a, &cells[i], sizeof a);
    std::memcpy(&b, &other[i], sizeof b);
    a = op == Operator::Union ? a | b : a & (op == Operator::Difference ? ~b : b);
    std::memcpy(&cells[i], &a, sizeof a);
    any |= a;
  }
  return any != 0;
}

/// The part of `region` that the cutters can change, with a margin that leaves nothing thin beside them.
Box reach_of(std::span<const Csg> cutters, const Box& region, double tolerance) {
  Box reach;
  for (const Csg& cutter : cutters) reach.extend(cutter.box);
  return reach.intersects(region) ? inflated(reach.clamp(region), 2 * least_cell_width(tolerance)) : region;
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

/// `solids` are the host, and then what each cutter that is applied takes.
Shares shares_of(Grid grid, std::vector<Grid::Cells> solids, const std::vector<bool>& applied,
                 WorkBudget& work) {
  return [grid = std::move(grid), solids = std::move(solids), applied, &work](std::size_t first,
                                                                              std::size_t count) -> MeshPtr {
    Grid::Cells taken(solids[0].size());
    bool any = false;
    for (std::size_t i = first; i < first + count; ++i) {
      if (!applied.at(i)) return nullptr;
      any = combine_cells(Operator::Union, taken, solids[1 + i]);
    }
    const auto mesh = std::make_shared<const HalfEdgeMesh>(any ? grid.boundary_of(taken) : HalfEdgeMesh());
    work.spend(grid.nodes() + WorkBudget::kTriangle * mesh->triangles.size());
    return mesh;
  };
}

}  // namespace

std::optional<SquareCut> cut_square(std::span<const Csg> trees, const std::vector<bool>& applied,
                                    const Box& region, double tolerance, std::size_t most_nodes,
                                    bool with_shares, WorkBudget& work) {
  // Even a cutter that is left out has its lines, so that the others lie where they would with it.
  std::vector<MeshPtr> leaves;
  for (const Csg& tree : trees) tree.list_leaves(leaves);
  std::vector<const HalfEdgeMesh*> meshes(leaves.size());
  std::ranges::transform(leaves, meshes.begin(), &MeshPtr::get);
  most_nodes = std::min(most_nodes, Grid::kMostNodes);
  const std::size_t first_cutter = trees.size() - applied.size();
  std::optional<Grid> grid = Grid::of(meshes, region, tolerance, most_nodes);
  const bool grafts = !grid && trees[0].mesh && first_cutter == 1;
  if (grafts) grid = Grid::of(meshes, reach_of(trees.subspan(1), region, tolerance), tolerance, most_nodes);
  if (!grid) return std::nullopt;

  std::vector<Grid::Cells> solids;
  solids.reserve(trees.size());
  for (const Csg& tree : trees) {
    std::optional<Grid::Cells> cells = cells_of_tree(tree, *grid, work);
    if (!cells) return std::nullopt;
    solids.push_back(*std::move(cells));
  }

  Grid::Cells whole = solids[0];
  for (std::size_t i = 1; i < first_cutter; ++i) combine_cells(Operator::Union, whole, solids[i]);
  Grid::Cells net = whole;
  SquareCut cut{.hits = applied};
  for (std::size_t i = 0; i < applied.size(); ++i) {
    if (!applied[i]) continue;
    Grid::Cells& taken = solids[first_cutter + i];
    cut.hits[i] = combine_cells(Operator::Intersection, taken, whole);
    combine_cells(Operator::Difference, net, taken);
  }

  const auto mesh_of = [&](const Grid::Cells& cells) -> MeshPtr {
    std::optional<HalfEdgeMesh> mesh =
        grafts ? grid->grafted(*trees[0].mesh, cells) : grid->boundary_of(cells);
    if (!mesh) return nullptr;
    work.spend(WorkBudget::kTriangle * mesh->triangles.size());
    NETBODY_AUDIT(mesh::is_closed(*mesh));
    return std::make_shared<const HalfEdgeMesh>(*std::move(mesh));
  };
  cut.gross = trees[0].mesh ? trees[0].mesh : mesh_of(solids[0]);
  cut.net = first_cutter > 1 || net != whole ? mesh_of(net) : cut.gross;
  if (!cut.net) return std::nullopt;
  if (with_shares && first_cutter == 1)
    cut.shares = shares_of(*std::move(grid), std::move(solids), applied, work);
  return cut;
}

}  // namespace netbody::boolean
