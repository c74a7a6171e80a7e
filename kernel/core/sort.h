#pragma once

#include <algorithm>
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

/// The place that `std::ranges::lower_bound` finds in a list that is not empty, with no branch on the keys.
template <class Key = std::identity>
std::size_t count_below(const auto& sorted, const auto& value, const Key& key = {}) {
  std::size_t first = 0;
  for (std::size_t count = sorted.size(); count > 1; count -= count / 2)
    first += std::invoke(key, sorted[first + count / 2 - 1]) < value ? count / 2 : 0;
  return first + (std::invoke(key, sorted[first]) < value ? 1 : 0);
}

/// `std::ranges::sort`, for code that takes little of a run's time. That sort is 4 kB of code for each order,
/// which a browser has to download, so the npm package takes a heap sort instead.
template <class Less = std::ranges::less, class Key = std::identity>
void compact_sort(auto& list, Less less = {}, Key key = {}) {
#ifdef NETBODY_COMPACT_CODE
  std::ranges::make_heap(list, less, key);
  std::ranges::sort_heap(list, less, key);
#else
  std::ranges::sort(list, less, key);
#endif
}

}  // namespace netbody
