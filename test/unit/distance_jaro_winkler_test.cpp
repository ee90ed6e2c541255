// The Jaro-Winkler similarity against its definition.
#include <gtest/gtest.h>

#include "core/distance/distance.h"
#include "support/host.h"
#include "support/jaro_winkler.h"
#include "support/samples.h"

namespace editdist::test {
namespace {

TEST(JaroWinkler, KnownValues) {
  Comparer comparer(Encoding::utf8());
  EXPECT_NEAR(comparer.jaro_winkler(bytes_of("martha"), bytes_of("marhta")), 0.9611, 1e-4);
  EXPECT_NEAR(comparer.jaro_winkler(bytes_of("dixon"), bytes_of("dicksonx")), 0.8133, 1e-4);
  EXPECT_NEAR(comparer.jaro_winkler(bytes_of("b"), bytes_of("baaaaaabba")), 0.7, 1e-12);
}

TEST(JaroWinkler, FollowsTheDefinition) {
  Samples samples(1);
  Comparer comparer(Encoding::utf8());
  for (const auto& [pairs, longest] : {std::pair{8000, 10}, {4000, 100}, {200, 700}}) {
    for (int round = 0; round < pairs; ++round) {
      const auto [a, b] = samples.pair(longest);
      ASSERT_NEAR(comparer.jaro_winkler(bytes_of(utf8_of(a)), bytes_of(utf8_of(b))),
                  reference_jaro_winkler(a, b), 1e-12)
          << utf8_of(a) << " | " << utf8_of(b);
    }
  }
}

TEST(JaroWinkler, LongStringsCanBeCancelled) {
  Comparer comparer(Encoding::utf8());
  const std::string text(3000000, 'x');
  host_state.polls_until_cancel = 3;
  EXPECT_THROW(comparer.jaro_winkler(bytes_of(text), bytes_of(text)), Cancelled);
  EXPECT_EQ(comparer.jaro_winkler(bytes_of(text), bytes_of(text)), 1);
}

}  // namespace
}  // namespace editdist::test
