// Searching text with errors: the one entrance to the search kernels.
#pragma once

#include <optional>

#include "core/search/pattern.h"
#include "core/search/pieces.h"
#include "core/search/selection.h"
#include "core/search/starts.h"

namespace editdist {

// A prepared pattern, with scratch space that depends on its length and not on the haystack's.
// Each search takes a bound that is not negative, and a metric that is_searchable().
class Searcher {
 public:
  explicit Searcher(const Encoding& encoding) : encoding_(&encoding) {}

  // Keeps a copy. If the pattern is the same as before, this only compares the two.
  void set_pattern(Bytes pattern);
  const SearchPattern& pattern() const { return pattern_; }

  // Is some substring, the empty one included, within the bound?
  bool contains(Bytes haystack, Length bound, Metric metric);

  // These two give candidates within the bound to the sink, in the order of their ends: all of
  // them, or those that remain when each in order of rank removes the ones it overlaps.
  void find_all(Bytes haystack, Length bound, Metric metric, const OccurrenceSink& sink);
  void find_disjoint(Bytes haystack, Length bound, Metric metric, const OccurrenceSink& sink);

  // The candidate of the highest rank.
  std::optional<Occurrence> find_best(Bytes haystack, Metric metric);

  // A bound that is no greater, but gives the same candidates.
  Length useful_bound(Bytes /*haystack*/, Length bound) const {
    return std::min(bound, pattern_.length());
  }

  // No candidate within the bound has more characters.
  Length longest_match(Length bound, Metric metric) const {
    return pattern_.length() + length_slack(std::min(bound, pattern_.length()), metric);
  }

 private:
  std::optional<Occurrence> find_best_within(Bytes haystack, Length bound, Metric metric);

  // Fills found_ with the ends within the bound.
  template <class Char>
  void find_ends(Chars<Char> text, Length bound, Metric metric, Wanted wanted);
  template <class Char>
  void scan(Chars<Char> text, Stretch stretch, Length bound, Metric metric, Wanted wanted);
  template <class Char>
  void find_starts(Chars<Char> text, Metric metric);

  const Encoding* encoding_;
  Buffer<std::uint8_t> pattern_bytes_;
  bool is_prepared_ = false;
  SearchPattern pattern_;

  Buffer<Code> window_codes_;
  PieceFilter piece_filter_;
  Buffer<Stretch> lane_stretches_;
  Buffer<Occurrence> found_;
  StartFinder start_finder_;
  Workspace workspace_;
};

}  // namespace editdist
