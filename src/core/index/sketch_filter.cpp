#include "core/index/sketch_filter.h"

#include <cassert>
#include <cstdlib>
#include <utility>

namespace editdist {

template <int Bound>
bool SketchFilter::test(SegmentKey key) const {
  std::array<DiagonalSet, Bound + 1> states;
  std::copy_n(viable_.begin(), states.size(), states.begin());
  std::uint64_t sketch = static_cast<std::uint64_t>(key) << (64 - segment_key::sketch_bits);
  for (int sample = 0; sample < samples_; ++sample, sketch <<= sample_bits_) {
    const DiagonalSet matches =
        matches_[(sample << sample_bits_) + (sketch >> (64 - sample_bits_))];
    DiagonalSet with_an_edit = 0;
    DiagonalSet any = 0;
#pragma GCC unroll 9
    for (int edits = 0; edits <= Bound; ++edits) {
      const DiagonalSet before = states[edits];
      const DiagonalSet after = ((before & matches) | with_an_edit) & viable_[edits];
      // Substitute or delete this character, or insert or delete one before the next sample.
      with_an_edit = before | before >> 1 | after << 1 | after >> 1;
      states[edits] = after;
      any |= after;
    }
    if (any == 0) return false;
  }
  return true;
}

template <class Char>
SketchFilter::SketchFilter(Chars<Char> pattern, int bound, Metric metric, const KeyLayout& layout)
    : samples_(layout.samples), sample_bits_(layout.sample_bits) {
  constexpr auto tests_for = []<int... Bounds>(std::integer_sequence<int, Bounds...>) {
    return std::array<Test, sizeof...(Bounds)>{&SketchFilter::test<Bounds>...};
  };
  static constexpr auto tests = tests_for(std::make_integer_sequence<int, max_bound + 1>());
  assert(bound >= 0 && bound <= max_bound);
  assert(samples_ << sample_bits_ <= table_size);
  test_ = tests[bound];

  const Length last_diagonal = std::ssize(pattern) - (layout.size + layout.outside);
  const auto reach = static_cast<int>(length_slack(bound, metric));
  for (int diagonal = -reach; diagonal <= reach; ++diagonal) {
    const Length edits_to_end = std::abs(last_diagonal - diagonal);
    if (std::abs(diagonal) + edits_to_end > bound) continue;
    const DiagonalSet bit = DiagonalSet{1} << (max_bound + diagonal);
    for (int edits = std::abs(diagonal); edits + edits_to_end <= bound; ++edits) {
      viable_[edits] |= bit;
    }
    for (int sample = 0; sample < samples_; ++sample) {
      const Length faced = layout.position_of(sample) + diagonal;
      const Length end = std::min(faced + (transposes(metric) ? 2 : 1), std::ssize(pattern));
      for (Length at = std::max<Length>(faced, 0); at < end; ++at) {
        matches_[(sample << sample_bits_) +
                 segment_key::character_class(pattern[at], sample_bits_)] |= bit;
      }
    }
  }
}

template SketchFilter::SketchFilter(Bytes, int, Metric, const KeyLayout&);
template SketchFilter::SketchFilter(Chars<Code>, int, Metric, const KeyLayout&);

}  // namespace editdist
