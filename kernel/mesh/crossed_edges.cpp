#include "kernel/mesh/crossed_edges.h"

#include "kernel/core/sort.h"

namespace netbody::mesh {
namespace {

/// The piece of a section in one triangle. An edge is its lower vertex, then its upper one, as one number.
struct Passage {
  std::uint64_t from = 0;
  std::uint64_t to = 0;
  bool used = false;
};

std::array<std::uint32_t, 2> ends_of(std::uint64_t edge) {
  return {static_cast<std::uint32_t>(edge >> 32U), static_cast<std::uint32_t>(edge)};
}

/// Adds the chain that starts with `first`, unless that is used. `passages` are in order of `from`.
void follow_passages(std::vector<Passage>& passages, Passage& first, std::vector<EdgeChain>& chains) {
  if (first.used) return;
  EdgeChain& chain = chains.emplace_back();
  for (Passage* at = &first;;) {
    at->used = true;
    chain.edges.push_back(ends_of(at->from));
    auto next = std::ranges::lower_bound(passages, at->to, {}, &Passage::from);
    while (next != passages.end() && next->from == at->to && next->used) ++next;
    if (next == passages.end() || next->from != at->to) {
      chain.closed = at->to == first.from;
      if (!chain.closed) chain.edges.push_back(ends_of(at->to));
      return;
    }
    at = &*next;
  }
}

}  // namespace

std::vector<EdgeChain> crossed_edges(std::span<const Triangle> triangles,
                                     std::span<const std::uint8_t> above) {
  std::vector<Passage> passages;
  for (const Triangle& t : triangles) {
    if (above[t[0]] == above[t[1]] && above[t[1]] == above[t[2]]) continue;
    Passage& passage = passages.emplace_back();
    for (std::size_t k = 0; k < 3; ++k) {
      const std::uint64_t a = t[k], b = t[(k + 1) % 3];
      if (above[a] > above[b]) passage.from = b << 32U | a;
      if (above[b] > above[a]) passage.to = a << 32U | b;
    }
  }
  sort_by_number(passages, [](const Passage& passage) { return passage.from; });
  std::vector<EdgeChain> chains;
  for (Passage& first : passages) follow_passages(passages, first, chains);
  if (std::ranges::all_of(chains, &EdgeChain::closed)) return chains;

  // An open chain that was entered half-way is in pieces. So go again, from the edges that nothing leads to.
  std::vector<std::uint64_t> reached;
  for (Passage& passage : passages) passage.used = false, reached.push_back(passage.to);
  std::ranges::sort(reached);
  chains.clear();
  for (Passage& first : passages) {
    if (!std::ranges::binary_search(reached, first.from)) follow_passages(passages, first, chains);
  }
  for (Passage& first : passages) follow_passages(passages, first, chains);
  return chains;
}

}  // namespace netbody::mesh
