// The keys to read for a threshold query: every value within k has a key that one range accepts.
//
// Up to max_distance this is the multi-match-aware selection of core/join/segments/segments.h, with
// one intact segment, walking from the last segment to the first. The walk stops at an intact
// segment with exactly as many edits after it as there are segments, say j. So j is at most k, the
// pattern holds that segment within j of where its end puts it, and within k - j of where its start
// does. Nothing in that needs a segment to have any characters.
//
// Beyond max_distance no segment need be intact, but the lengths still differ by at most k. Each
// value has one key for its last segment, so those of the possible lengths are read.
#pragma once

#include <span>

#include "core/index/segment_keys.h"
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
  KeyLookup(Bytes pattern, Length bound, Metric metric, int max_distance, const Encoding& encoding);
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
  Vector<SketchFilter> filters_;
  Vector<KeyRange> ranges_;
};

}  // namespace editdist
