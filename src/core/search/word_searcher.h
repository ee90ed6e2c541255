// Searching for substrings that begin at the start of a word and finish at the end of one.
#pragma once

#include <array>

#include "core/search/searcher.h"
#include "core/search/word_characters.h"

namespace editdist {

// Where a haystack was cut from a longer text, so that a word may go on beyond it.
struct Cuts {
  bool at_start = false;
  bool at_end = false;
};

// As Searcher, except that an empty pattern matches nothing.
class WordSearcher {
 public:
  WordSearcher(const Encoding& encoding, const Charset& charset)
      : encoding_(&encoding), characters_(charset), anywhere_(encoding) {}

  void set_pattern(Bytes pattern) { anywhere_.set_pattern(pattern); }

  // No match begins or ends at a cut.
  bool contains(Bytes haystack, Length bound, Metric metric, Cuts cuts = {});

  // The bound should be a useful_bound().
  void find_all(Bytes haystack, Length bound, Metric metric, const OccurrenceSink& sink);
  void find_disjoint(Bytes haystack, Length bound, Metric metric, const OccurrenceSink& sink);

  // A bound that is no greater, but gives the same candidates.
  Length useful_bound(Bytes haystack, Length bound);
  Length longest_match(Length bound, Metric metric) const {
    return anywhere_.pattern().length() + length_slack(bound, metric);
  }

 private:
  // A column of the matrix. Any cell whose row is not listed is beyond the bound.
  struct SparseColumn {
    Buffer<std::int64_t> cells;
    Buffer<std::int32_t> live_rows;  // In rising order.

    void clear();
  };

  // Calls visit(candidate) for as long as it returns true.
  template <class Visit>
  void scan(Bytes haystack, Length bound, Metric metric, Cuts cuts, Visit visit);
  void advance(std::int64_t top, Code previous, Code character, std::int64_t limit, Metric metric);

  const Encoding* encoding_;
  WordCharacters characters_;
  Searcher anywhere_;
  std::array<SparseColumn, 3> columns_;
  std::array<int, 3> newest_first_{0, 1, 2};
  Pacer pacer_;
};

}  // namespace editdist
