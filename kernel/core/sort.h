#pragma once

#include <boost/sort/pdqsort/pdqsort.hpp>
#include <functional>

namespace netbody {

/// Sorts by a number that is cheap to get. Keys in no order defeat branch prediction, and this sort does not
/// branch on them.
template <class Key = std::identity>
void sort_by_number(auto& list, const Key& key = {}) {
  boost::sort::pdqsort_branchless(list.data(), list.data() + list.size(), [&](const auto& a, const auto& b) {
    return std::invoke(key, a) < std::invoke(key, b);
  });
}

}  // namespace netbody
