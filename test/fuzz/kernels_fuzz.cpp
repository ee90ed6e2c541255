// Each distance kernel against the plain recurrence, whether or not the dispatcher would choose it.
#include "core/distance/few_edits.h"
#include "core/distance/kernels.h"
#include "core/distance/one_word.h"
#include "core/distance/registers.h"
#include "fuzz/input.h"
#include "support/reference.h"

namespace editdist::test {
namespace {

template <class Char>
void check_unbounded(Chars<Char> pattern, Chars<Char> text, Metric metric, Length distance) {
  if (std::ssize(pattern) <= word_bits) {
    MatchMasks<1> masks;
    masks.assign(pattern);
    REQUIRE(one_word_distance(masks, text, metric) == distance);
  }
#ifdef EDITDIST_X86
  if constexpr (sizeof(Char) == 1) {
    if (instruction_set == InstructionSet::avx512 && std::ssize(pattern) <= max_register_pattern) {
      REQUIRE(registers_distance(pattern, text, metric) == distance);
    }
  }
#endif
}

template <class Char>
void check_kernels(Chars<Char> a, Chars<Char> b, Input& input) {
  const Metric metric = input.pick(all_metrics);
  const Length distance = reference_distance(a, b, metric);
  const Length bound =
      std::clamp<Length>(input.bound(distance), b.size() - a.size(), a.size() + b.size());
  const Length want = std::min(distance, bound + 1);
  if (metric == Metric::hamming) {
    REQUIRE(hamming_distance(a, b, bound) == want);
    return;
  }

  check_unbounded(a, b, metric, distance);
  check_unbounded(b, a, metric, distance);
  Workspace workspace;
  REQUIRE(std::min(strips_distance(a, b, bound, metric, workspace), bound + 1) == want);
  if (metric == Metric::damerau) return;

  if (bound <= max_few_edits) REQUIRE(few_edits_distance(a, b, bound, metric) == want);
  const Budget ample(unbounded, 0, unbounded);
  REQUIRE(diagonals_distance(a, b, bound, metric, ample, workspace) == want);
  REQUIRE(corners_distance(a, b, bound, metric, ample) == want);
  const Length allowance = input.between(0, 255);
  const Budget tight(allowance, allowance % 4, input.between(0, 50));
  REQUIRE(diagonals_distance(a, b, bound, metric, tight, workspace).value_or(want) == want);
  REQUIRE(corners_distance(a, b, bound, metric, tight).value_or(want) == want);
}

}  // namespace

void fuzz(Input& input) {
  auto [a, b] = input.pair(700, input.alphabet());
  if (a.size() > b.size()) a.swap(b);
  if (a.empty()) return;
  if (input.flag()) return check_kernels<Code>(a, b, input);
  ByteString x = encoded(a);
  ByteString y = encoded(b);
  if (x.size() > y.size()) x.swap(y);
  check_kernels<std::uint8_t>(x, y, input);
}

}  // namespace editdist::test
