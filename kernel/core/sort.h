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

/// How many members pass the test, where those come first. Unlike `std::ranges::partition_point`, it takes no
/// branch on what it finds.
std::size_t count_leading(const auto& list, const auto& test) {
  if (list.empty()) return 0;
  std::size_t first = 0;
  for (std::size_t count = list.size(); count > 1; count -= count / 2)
    first += test(list[first + count / 2 - 1]) ? count / 2 : 0;
  return first + (test(list[first]) ? 1 : 0);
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
