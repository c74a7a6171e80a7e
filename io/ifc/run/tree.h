// The tree of wholes and spatial structures above the elements.
#pragma once

#include "io/ifc/model/document.h"

namespace netbody::ifc {

/// See Record::parent.
Id parent_of(const Document& document, Id object);

/// See Model::tree().
std::vector<TreeNode> tree_above(const Document& document, std::span<const Id> elements);

}  // namespace netbody::ifc
