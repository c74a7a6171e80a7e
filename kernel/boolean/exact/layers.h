// Solids that lie apart can be one operand, which spares an operation for each of them.
#pragma once

#include "kernel/boolean/exact/store.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::boolean {

/// Indices of solids that lie apart.
using Layer = std::vector<std::uint32_t>;

/// Puts each of the `members` into the first layer in which its box touches no other.
inline std::vector<Layer> layers_of(std::span<const Box> boxes, std::span<const std::uint32_t> members,
                                    ExactStore& store) {
  mesh::BoxTree tree(boxes);
  std::vector<Layer> layers;
  std::vector<std::uint32_t> layer_of(boxes.size(), kNone);
  std::vector<std::uint32_t> barred_for;  // For each layer, the last member that it cannot take.
  for (const std::uint32_t member : members) {
    const std::span<const std::uint32_t> touching = tree.touching(boxes[member]);
    store.spend(touching.size());
    for (const std::uint32_t other : touching) {
      if (layer_of[other] != kNone) barred_for[layer_of[other]] = member;
    }
    const auto open = std::ranges::find_if(barred_for, [&](std::uint32_t last) { return last != member; });
    layer_of[member] = open - barred_for.begin();
    if (open == barred_for.end()) layers.emplace_back(), barred_for.push_back(kNone);
    layers[layer_of[member]].push_back(member);
  }
  return layers;
}

}  // namespace netbody::boolean
