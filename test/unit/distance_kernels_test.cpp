// Each kernel against the plain recurrence, whether or not the dispatcher would choose it.
#include <gtest/gtest.h>

#include "core/distance/few_edits.h"
#include "core/distance/kernels.h"
#include "core/distance/one_word.h"
#include "support/instruction_sets.h"
#include "support/reference.h"
#include "support/samples.h"

namespace editdist::test {
namespace {

constexpr std::array bit_parallel_metrics = {Metric::levenshtein, Metric::osa, Metric::indel};

struct Inputs {
  int pairs;
  Length longest;
  // Bounds further than this from the least possible, the distance and the greatest are sampled.
  Length exhaustive_within = unbounded;
  Length max_bound = unbounded;
};

// Checks kernel(a, b, bound) on codes and on bytes, under the conditions of kernels.h.
template <class Kernel>
void check_kernel(Metric metric, const Inputs& inputs, Kernel kernel) {
  Samples samples(inputs.longest);
  for (int round = 0; round < inputs.pairs; ++round) {
    Text a;
    Text b;
    std::tie(a, b) = samples.pair(inputs.longest);
    if (a.size() > b.size()) a.swap(b);
    if (a.empty()) continue;
    const std::string a_bytes = utf8_of(a);
    const std::string b_bytes = utf8_of(b);
    const bool narrow = a_bytes.size() == a.size() && b_bytes.size() == b.size();
    const Length distance = reference_distance(a, b, metric);
    const Length least = std::ssize(b) - std::ssize(a);
    const Length most = std::min(std::ssize(a) + std::ssize(b), inputs.max_bound);
    for (Length bound = least; bound <= most; ++bound) {
      const Length nearest = std::min({bound - least, std::abs(bound - distance), most - bound});
      if (nearest > inputs.exhaustive_within && bound % 97 != 0) continue;
      const Length got = narrow && round % 4 != 0
                             ? kernel(bytes_of(a_bytes), bytes_of(b_bytes), bound)
                             : kernel(Chars<Code>(a), Chars<Code>(b), bound);
      ASSERT_EQ(got, std::min(distance, bound + 1))
          << name_of(metric) << ", bound " << bound << ": " << a_bytes << " | " << b_bytes;
    }
  }
}

TEST(DistanceKernels, FewEdits) {
  for (const Metric metric : bit_parallel_metrics) {
    for (const Length longest : {6, 40}) {
      check_kernel(
          metric, {.pairs = 4000, .longest = longest, .max_bound = max_few_edits},
          [&](auto a, auto b, Length bound) { return few_edits_distance(a, b, bound, metric); });
    }
  }
}

TEST(DistanceKernels, OneWord) {
  Samples samples(1);
  MatchMasks<1> masks;
  for (int round = 0; round < 3000; ++round) {
    auto [a, b] = samples.pair(80);
    if (a.empty()) continue;
    a.resize(std::min(std::ssize(a), word_bits));
    masks.assign(Chars<Code>(a));
    for (const Metric metric : bit_parallel_metrics) {
      ASSERT_EQ(one_word_distance(masks, Chars<Code>(b), metric), reference_distance(a, b, metric))
          << name_of(metric) << ": " << utf8_of(a) << " | " << utf8_of(b);
    }
  }
}

TEST(DistanceKernels, Strips) {
  Workspace workspace;
  on_each_instruction_set([&] {
    for (const Metric metric : bit_parallel_metrics) {
      const auto kernel = [&](auto a, auto b, Length bound) {
        return std::min(strips_distance(a, b, bound, metric, workspace), bound + 1);
      };
      check_kernel(metric, {.pairs = 100, .longest = 200}, kernel);
      check_kernel(metric, {.pairs = 30, .longest = 1300, .exhaustive_within = 3}, kernel);
    }
  });
}

// The script runs along the outermost diagonal that the bound allows, on either side.
TEST(DistanceKernels, StripsFindATranspositionAcrossEveryEdge) {
  Workspace workspace;
  const Text alphabet = large_alphabet(1600);
  const Chars<Code> letters(alphabet);
  on_each_instruction_set([&] {
    for (const Length shift : {0, 1, 150}) {
      for (Length at = 0; at + 1 < 1100; ++at) {
        Text a(alphabet.begin(), alphabet.begin() + 1100 + shift);
        std::swap(a[shift + at], a[shift + at + 1]);
        const Chars<Code> b = letters.subspan(shift, a.size());
        const Length distance = 2 * shift + 1;
        ASSERT_EQ(strips_distance<Code>(a, b, distance, Metric::osa, workspace), distance) << at;
        ASSERT_EQ(strips_distance<Code>(b, a, distance, Metric::osa, workspace), distance) << at;
      }
    }
  });
}

TEST(DistanceKernels, Diagonals) {
  Workspace workspace;
  for (const Metric metric : bit_parallel_metrics) {
    const auto kernel = [&](auto a, auto b, Length bound) {
      return diagonals_distance(a, b, bound, metric, unbounded, workspace).value_or(-1);
    };
    check_kernel(metric, {.pairs = 4000, .longest = 9}, kernel);
    check_kernel(metric, {.pairs = 200, .longest = 90}, kernel);
    check_kernel(metric, {.pairs = 15, .longest = 900, .exhaustive_within = 2}, kernel);
  }
}

TEST(DistanceKernels, DiagonalsAreRightOrGiveUpOnAnyBudget) {
  Samples samples(2);
  Workspace workspace;
  int answers = 0;
  constexpr int rounds = 3000;
  for (int round = 0; round < rounds; ++round) {
    auto [a, b] = samples.pair(40);
    if (a.size() > b.size()) a.swap(b);
    if (a.empty()) continue;
    const Metric metric = samples.pick(bit_parallel_metrics);
    const std::optional<Length> distance = diagonals_distance<Code>(
        a, b, std::ssize(a) + std::ssize(b), metric, samples.between(0, 60), workspace);
    if (!distance) continue;
    ++answers;
    ASSERT_EQ(*distance, reference_distance(a, b, metric));
  }
  EXPECT_GT(answers, rounds / 10);
  EXPECT_LT(answers, rounds * 9 / 10);
}

TEST(DistanceKernels, Damerau) {
  Workspace workspace;
  const auto kernel = [&](auto a, auto b, Length bound) {
    return damerau_distance(a, b, bound, workspace);
  };
  check_kernel(Metric::damerau, {.pairs = 20000, .longest = 10}, kernel);
  check_kernel(Metric::damerau, {.pairs = 300, .longest = 70}, kernel);
}

TEST(DistanceKernels, Hamming) {
  check_kernel(Metric::hamming, {.pairs = 1000, .longest = 140},
               [](auto a, auto b, Length bound) { return hamming_distance(a, b, bound); });
}

TEST(DistanceKernels, AffixesEndAtEveryPosition) {
  for (const Length size : {1, 7, 8, 9, 255, 256, 257, 512, 519, 1100}) {
    const std::string a(size, 'x');
    EXPECT_EQ(common_prefix(bytes_of(a), bytes_of(a)), size);
    EXPECT_EQ(common_suffix(bytes_of(a), bytes_of(a)), size);
    for (Length at = 0; at < size; ++at) {
      std::string b = a;
      b[at] = 'y';
      ASSERT_EQ(common_prefix(bytes_of(a), bytes_of(b)), at);
      ASSERT_EQ(common_suffix(bytes_of(a), bytes_of(b)), size - 1 - at);
      ASSERT_EQ(common_prefix<Code>(characters_of(a), characters_of(b)), at);
      ASSERT_EQ(common_suffix<Code>(characters_of(a), characters_of(b)), size - 1 - at);
    }
  }
}

}  // namespace
}  // namespace editdist::test
