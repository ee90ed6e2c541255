// One column waits for the column before it, which leaves most of a CPU idle. Here each lane of a
// vector runs a pattern of one word over its own part of the text, and notes only the first and
// last step at which its last row is within the bound: O(n / lanes + m + bound) steps.
//
// No match is lost: neighbouring parts overlap by the length of the longest match, so each match
// lies wholly in one part, whose lane sees it end.
#include "core/search/lanes.h"

#include <cassert>
#include <utility>

#include "core/cpu.h"
#include "core/search/head_column.h"

namespace editdist {
namespace {

// On the 16S genes, a step of all lanes costs about that many of one column.
constexpr Length lane_step_cost = 3;

// Two lanes would not make up for that cost, so other CPUs run one column.
Length lane_count() {
  if (instruction_set == InstructionSet::avx512) return 8;
  return instruction_set == InstructionSet::avx2 ? 4 : 1;
}

Length steps_for(Length length, Length overlap, Length lanes) {
  return overlap + (length - overlap + lanes - 1) / lanes;
}

template <Metric M, class Bits, class Char, std::size_t... Lane>
[[gnu::always_inline]] inline void run_lanes(const MatchMasks<1>& masks, Chars<Char> text,
                                             Stretch stretch, Length bound, Buffer<Stretch>& found,
                                             std::index_sequence<Lane...> /*lanes*/) {
  constexpr Length lanes = sizeof...(Lane);
  const Length overlap = masks.length() + bound;
  const Length steps = steps_for(stretch.length(), overlap, lanes);
  const Length starts[] = {
      std::min(stretch.start + Length{Lane} * (steps - overlap), stretch.end - steps)...};
  const Char* const parts[] = {text.data() + starts[Lane]...};

  HeadColumn<M, Bits> column(masks.length(), Anchor::none);
  // The last row minus (bound + 1), whose sign bit is set at a match.
  Bits excess = Bits{} + static_cast<Word>(masks.length() - bound - 1);
  Bits has_matched{};
  Bits steps_since_first{};
  Bits steps_since_last{};
  for (Length t = 0; t < steps; ++t) {
    Carry<Bits> carry;
    column.advance(Bits{masks.of(parts[Lane][t])[0]...}, carry);
    excess += carry.plus - carry.minus;
    const Bits matches = excess >> (word_bits - 1);
    steps_since_first += has_matched;
    has_matched |= matches;
    steps_since_last = (steps_since_last + 1) & (matches - 1);
  }

  const Word matched[] = {has_matched[Lane]...};
  const Length first_ends[] = {starts[Lane] + steps - Length(steps_since_first[Lane])...};
  const Length last_ends[] = {starts[Lane] + steps - Length(steps_since_last[Lane])...};
  for (Length lane = 0; lane < lanes; ++lane) {
    if (matched[lane] == 0) continue;
    Stretch part{std::max(first_ends[lane] - overlap, stretch.start), last_ends[lane]};
    for (; !found.empty() && found.back().end >= part.start; found.pop_back()) {
      part = {std::min(part.start, found.back().start), std::max(part.end, found.back().end)};
    }
    found.push_back(part);
  }
}

#ifdef EDITDIST_X86
template <Metric M, class Char>
EDITDIST_AVX2 void lanes_avx2(const MatchMasks<1>& masks, Chars<Char> text, Stretch stretch,
                              Length bound, Buffer<Stretch>& found) {
  using Bits [[gnu::vector_size(32)]] = Word;
  run_lanes<M, Bits>(masks, text, stretch, bound, found, std::make_index_sequence<4>());
}

template <Metric M, class Char>
EDITDIST_AVX512 void lanes_avx512(const MatchMasks<1>& masks, Chars<Char> text, Stretch stretch,
                                  Length bound, Buffer<Stretch>& found) {
  using Bits [[gnu::vector_size(64)]] = Word;
  run_lanes<M, Bits>(masks, text, stretch, bound, found, std::make_index_sequence<8>());
}

template <Metric M, class Char>
auto lanes_kernel() {
  return instruction_set == InstructionSet::avx512 ? lanes_avx512<M, Char> : lanes_avx2<M, Char>;
}
#else
template <Metric M, class Char>
auto lanes_kernel() {
  return +[](const MatchMasks<1>&, Chars<Char>, Stretch stretch, Length, Buffer<Stretch>& found) {
    found.push_back(stretch);
  };
}
#endif

}  // namespace

bool lanes_pay(Length pattern_length, Length bound, Length text_length) {
  return pattern_length <= word_bits && text_length > pattern_length + bound &&
         lane_step_cost * steps_for(text_length, pattern_length + bound, lane_count()) <
             text_length;
}

template <class Char>
void filter_in_lanes(const SearchPattern& pattern, Chars<Char> text, Stretch stretch, Length bound,
                     Metric metric, Buffer<Stretch>& found) {
  assert(pattern.length() <= word_bits);
  const auto kernel = with_metric<is_searched_by_columns>(
      metric, [](auto m) { return lanes_kernel<decltype(m)::value, Char>(); });
  found.clear();
  kernel(pattern.head(), text, stretch, bound, found);
}

template void filter_in_lanes(const SearchPattern&, Bytes, Stretch, Length, Metric,
                              Buffer<Stretch>&);
template void filter_in_lanes(const SearchPattern&, Chars<Code>, Stretch, Length, Metric,
                              Buffer<Stretch>&);

}  // namespace editdist
