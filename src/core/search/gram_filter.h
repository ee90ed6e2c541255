// Decides from the keys of a value (grams.h) whether it may contain a pattern within k edits.
//
// An edit touches one character of the pattern or the gap between two; a transposition touches two
// neighbours. A gram of the pattern that no edit touches stands unchanged in the match, and so in
// the value. Hence the value can match only if k edits can touch all the grams that it lacks. That
// holds for any choice of grams, so taking only some of them loses no match either.
//
// This is the location-based filter of Xiao, Wang and Lin, "Ed-Join: an efficient algorithm for
// similarity joins with edit distance constraints". A test takes time linear in the number of keys.
#pragma once

#include "core/metric.h"
#include "core/search/grams.h"

namespace editdist {

class GramFilter {
 public:
  // The metric is levenshtein, osa or hamming.
  GramFilter(Bytes pattern, Length k, Metric metric, const Encoding& encoding);

  // What to look up. The first is the key of the values that pass whatever their grams.
  std::span<const GramKey> keys() const { return keys_; }

  // If so, the pattern is too short for its k, and the one key is that of every value.
  bool passes_everything() const { return keys_.size() == 1; }

  // A value has key number i if one of its own starts with the same this many symbols.
  int prefix_length(std::size_t i) const { return i == 0 ? gram_length : length_; }

  // has(i) says whether the value has, or may have, key number i.
  template <class Has>
  bool passes(Has has) const {
    if (has(0)) return true;
    Length edits = 0;
    for (std::size_t i = 1; i < keys_.size();) {
      if (has(i)) {
        ++i;
      } else if (++edits > k_) {
        return false;
      } else {
        i = first_untouched_[i];
      }
    }
    return !passes_everything();
  }

  // For estimates: sets found[i] for each key that the value has.
  void find_keys(Bytes value, const Encoding& encoding, Vector<std::uint8_t>& found) const;

  // For estimates: the chance that a value passes, if it has each gram independently with this one.
  double chance_to_pass(double chance_of_gram) const;

 private:
  bool choose_grams(Bytes pattern, Length pattern_length, int edit_width, const Encoding& encoding);

  Length k_;
  int length_ = gram_length;
  Vector<GramKey> keys_;
  // For each gram, the first later one that an edit at its last character leaves alone. No edit
  // that touches the gram reaches further, so placing edits greedily there needs the fewest.
  Vector<std::uint32_t> first_untouched_;
};

}  // namespace editdist
