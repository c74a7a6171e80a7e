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

/// `std::ranges::sort`, for code that takes little of a run's time. That sort is 4 kB of code for each order,
/// which a browser has to download, so a build for size takes a heap sort instead.
template <class Less = std::ranges::less, class Key = std::identity>
void compact_sort(auto& list, Less less = {}, Key key = {}) {
#ifdef __OPTIMIZE_SIZE__
  std::ranges::make_heap(list, less, key);
  std::ranges::sort_heap(list, less, key);
#else
  std::ranges::sort(list, less, key);
#endif
}

}  // namespace netbody
