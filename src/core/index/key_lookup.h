// The keys to read for a threshold query: every value within k has a key that one range accepts.
//
// Up to max_distance this is the multi-match-aware selection of Li, Deng, Wang and Feng,
// "PASS-JOIN: A Partition-based Method for Similarity Joins", over any k + 1 of the segments.
// Number those from the last, and take the least j such that at most j edits fall in or after
// segment j. It has no edit, and exactly j come after it, or a lesser j would have done. So the
// pattern holds that segment within j of where its end puts it, and within k - j of where its start
// does. Nothing in that needs a segment to have any characters.
//
// With transpositions a character may also match ahead (sketch_filter.h), but the next one is then
// edited. In a segment with no edit only the last can, and only if j > 0. The range of such a
// segment therefore takes in every value of the key's last character.
//
// Beyond max_distance no segment need be intact, but the lengths still differ by at most k. Each
// value has one key for its last segment, so those of the possible lengths are read.
#pragma once

#include <span>

#include "core/index/segment_choice.h"
#include "core/index/sketch_filter.h"
#include "core/metric.h"

namespace editdist {

struct KeyRange {
  SegmentKey first;
  SegmentKey last;
  const SketchFilter* filter;  // If null, every sketch passes.

  bool holds(SegmentKey key) const { return first <= key && key <= last; }
  bool accepts(SegmentKey key) const {
    return holds(key) && (filter == nullptr || filter->passes(key));
  }
  bool operator==(const KeyRange&) const = default;
};

class KeyLookup {
 public:
  // Keeps no reference to the pattern.
  KeyLookup(Bytes pattern, Length bound, Metric metric, int max_distance, const Encoding& encoding,
            const SegmentWeights& weights = {});
  // The ranges point into the object.
  KeyLookup(const KeyLookup&) = delete;
  KeyLookup& operator=(const KeyLookup&) = delete;

  // At least one, and at most a few hundred whatever the query.
  std::span<const KeyRange> ranges() const { return ranges_; }

 private:
  template <class Char>
  void add_segments(Chars<Char> pattern, Length length, Pacer& pacer);
  template <class Char>
  void add_length(Chars<Char> pattern, Length length);
  void add_length_classes(Length shortest, Length longest);

  Length bound_;
  Metric metric_;
  int max_distance_;
  std::array<int, most_segments> segments_{};  // Those to read, from the last to the first.
  Vector<SketchFilter> filters_;
  Vector<KeyRange> ranges_;
};

}  // namespace editdist
