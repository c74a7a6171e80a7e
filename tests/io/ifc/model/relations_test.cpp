#include "io/ifc/model/relations.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace netbody::ifc {
namespace {

TEST(Relation, FindsTheLinksOfAnObjectHoweverTheIdsAreSpread) {
  std::mt19937_64 random(3);
  for (unsigned round = 0; round < 640; ++round) {
    std::vector<Association> links(1 + round % 50);
    for (Association& link : links) link = {random() >> (round % 64), random()};
    if (round % 3 == 0) links.push_back({UINT64_MAX, 1});
    if (round % 5 == 0) links.push_back({0, 1});
    const Relation relation(links);
    for (const Association& link : links) {
      for (const Id from : {link.from - 1, link.from, link.from + 1}) {
        ASSERT_TRUE(std::ranges::equal(
            relation[from], std::ranges::equal_range(relation.all(), from, {}, &Association::from)));
      }
    }
  }
}

}  // namespace
}  // namespace netbody::ifc
