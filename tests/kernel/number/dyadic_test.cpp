// The numbers of the builds without GMP, against GMP's.
#include <gmpxx.h>
#include <gtest/gtest.h>

#include <random>

#include "kernel/number/boost_dyadic.h"

namespace netbody::number {
namespace {

mpq_class in_gmp(const BoostDyadic& value) {
  return mpq_class(static_cast<boost::multiprecision::cpp_rational>(value).str());
}

TEST(BoostDyadic, SumsOfProductsAreExact) {
  std::mt19937_64 random(1);
  const auto draw = [&] {
    const auto whole = static_cast<double>(static_cast<std::int64_t>(random()) >> (random() % 64));
    return std::ldexp(whole, static_cast<int>(random() % 400) - 250);
  };
  for (int round = 0; round < 2000; ++round) {
    const double a = draw(), b = draw(), c = draw(), d = draw();
    const BoostDyadic value = BoostDyadic(a) * b - (BoostDyadic(c) + d) * -BoostDyadic(a) * d;
    const mpq_class exact = mpq_class(a) * b + (mpq_class(c) + d) * a * d;
    ASSERT_EQ(in_gmp(value), exact);
    ASSERT_EQ(value.sign(), sgn(exact));
    ASSERT_TRUE(abs(exact - value.to_double()) <= abs(exact) * 0x1p-52);
  }
}

TEST(BoostDyadic, HoldsTheEndsOfTheRange) {
  const double least = std::numeric_limits<double>::denorm_min(), most = std::numeric_limits<double>::max();
  EXPECT_EQ((BoostDyadic(most) + least - most).to_double(), least);
  EXPECT_TRUE((BoostDyadic(0.1) * 3 - 0.1 - 0.2).is_zero());
  EXPECT_EQ((-BoostDyadic(-0.0)).sign(), 0);
}

}  // namespace
}  // namespace netbody::number
