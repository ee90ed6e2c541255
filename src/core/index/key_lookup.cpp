#include "core/index/key_lookup.h"

#include <algorithm>
#include <bitset>
#include <cassert>

namespace editdist {
namespace {

static_assert(segment_key::largest_max_distance <= SketchFilter::max_bound);

// The keys that equal this one but for their lowest bits.
KeyRange keys_like(SegmentKey key, int free_bits, const SketchFilter* filter) {
  const SegmentKey free = (SegmentKey{1} << free_bits) - 1;
  return {key & ~free, key | free, filter};
}

}  // namespace

template <class Char>
void KeyLookup::add_segments(Chars<Char> pattern, Length length, Pacer& pacer) {
  const Length growth = std::ssize(pattern) - length;
  const Length reach = length_slack(bound_, metric_);
  for (int after = 0; after <= bound_; ++after) {
    const int number = segments_[after];
    const KeyLayout layout(length, number, max_distance_);
    const Length before = std::min(bound_ - after, reach);
    const Length least_shift = std::max({growth - after, -before, -layout.start});
    const Length most_shift =
        std::min({growth + after, before, std::ssize(pattern) - layout.start - layout.size});
    if (least_shift > most_shift) continue;

    assert(filters_.size() < filters_.capacity());
    const SketchFilter* filter =
        &filters_.emplace_back(pattern, static_cast<int>(bound_), metric_, layout);
    const SegmentKey head = segment_key::head(number, segment_key::length_class(length));
    // A transposition across the next cut spoils the last character.
    const int free_bits =
        transposes(metric_) && after > 0 ? segment_key::stem_shift : segment_key::sketch_bits;
    const auto earlier = std::ssize(ranges_);
    for (Length shift = least_shift; shift <= most_shift; ++shift) {
      const Chars<Char> segment = pattern.subspan(layout.start + shift, layout.size);
      const KeyRange range =
          keys_like(head | segment_key::content(segment, pacer), free_bits, filter);
      if (std::find(ranges_.begin() + earlier, ranges_.end(), range) == ranges_.end()) {
        ranges_.push_back(range);
      }
    }
  }
}

template <class Char>
void KeyLookup::add_length(Chars<Char> pattern, Length length) {
  const SketchFilter* filter = &filters_.emplace_back(
      pattern, static_cast<int>(bound_), metric_, KeyLayout(length, max_distance_, max_distance_));
  ranges_.push_back(keys_like(segment_key::head(max_distance_, segment_key::length_class(length)),
                              segment_key::length_shift, filter));
}

// One range for each run of classes, since GIN gives every range a bitmap of its own.
void KeyLookup::add_length_classes(Length shortest, Length longest) {
  std::bitset<segment_key::length_classes> wanted;
  longest = std::min(longest, shortest + segment_key::length_classes);
  for (Length length = shortest; length <= longest; ++length) {
    wanted.set(segment_key::length_class(length));
  }
  for (int i = 0; i < segment_key::length_classes; ++i) {
    if (!wanted[i]) continue;
    const KeyRange range =
        keys_like(segment_key::head(max_distance_, i), segment_key::length_shift, nullptr);
    if (i > 0 && wanted[i - 1]) {
      ranges_.back().last = range.last;
    } else {
      ranges_.push_back(range);
    }
  }
}

KeyLookup::KeyLookup(Bytes pattern, Length bound, Metric metric, int max_distance,
                     const Encoding& encoding, const SegmentWeights& weights)
    : bound_(bound), metric_(metric), max_distance_(max_distance) {
  const Length pattern_length = encoding.length(pattern);
  const Length reach = length_slack(bound, metric);
  const Length shortest = std::max<Length>(pattern_length - reach, 0);
  const Length longest = pattern_length + reach;
  if (bound > SketchFilter::max_bound) {
    add_length_classes(shortest, longest);
    return;
  }

  if (bound <= max_distance) {
    segments_ = choose_segments(weights, static_cast<int>(bound), max_distance);
  }
  // The filters must not move.
  filters_.reserve((longest - shortest + 1) * (bound <= max_distance ? bound + 1 : 1));
  Pacer pacer;
  with_characters(pattern, encoding, [&](auto characters) {
    for (Length length = shortest; length <= longest; ++length) {
      if (bound <= max_distance) {
        add_segments(characters, length, pacer);
      } else {
        add_length(characters, length);
      }
    }
  });
  assert(!ranges_.empty());
}

}  // namespace editdist
