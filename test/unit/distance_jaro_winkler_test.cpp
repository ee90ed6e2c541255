// The Jaro-Winkler similarity against its definition.
#include <gtest/gtest.h>

#include "core/distance/distance.h"
#include "support/host.h"
#include "support/samples.h"

namespace editdist::test {
namespace {

double by_definition(const Text& a, const Text& b) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  const Length reach = std::max<Length>(std::max(m, n) / 2 - 1, 0);
  std::vector<bool> taken(n);
  Text matched;
  for (Length i = 0; i < m; ++i) {
    for (Length j = std::max<Length>(i - reach, 0); j <= std::min(i + reach, n - 1); ++j) {
      if (taken[j] || a[i] != b[j]) continue;
      taken[j] = true;
      matched.push_back(a[i]);
      break;
    }
  }
  const Length c = std::ssize(matched);
  if (c == 0) return a == b ? 1 : 0;
  Length out_of_order = 0;
  for (Length j = 0, k = 0; j < n; ++j) {
    if (taken[j]) out_of_order += b[j] != matched[k++];
  }
  const Length numerator = c * c * (m + n) + (c - out_of_order / 2) * m * n;
  const Length denominator = 3 * c * m * n;
  const double jaro = static_cast<double>(numerator) / denominator;
  Length prefix = 0;
  while (prefix < std::min({m, n, Length{4}}) && a[prefix] == b[prefix]) ++prefix;
  return 10 * numerator > 7 * denominator ? jaro + prefix * (1 - jaro) / 10 : jaro;
}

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
                  by_definition(a, b), 1e-12)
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
