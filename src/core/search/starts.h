// Where the matches start, given their ends and distances. For levenshtein and osa.
#pragma once

#include "core/distance/workspace.h"
#include "core/search/occurrence.h"
#include "core/search/pattern.h"

namespace editdist {

// Each method takes occurrences in the order of their ends, and sets their starts.
class StartFinder {
 public:
  void forget_pattern() { has_reverse_ = false; }

  // Chooses the cheaper of the two below for each group of neighbouring ends.
  template <class Char>
  void find(const SearchPattern& pattern, Chars<Char> text, Metric metric,
            std::span<Occurrence> occurrences, Workspace& workspace);

  template <class Char>
  void find_backwards(const SearchPattern& pattern, Chars<Char> text, Metric metric,
                      std::span<Occurrence> occurrences, Workspace& workspace);

  template <class Char>
  void find_in_band(const SearchPattern& pattern, Chars<Char> text, Metric metric,
                    std::span<Occurrence> occurrences);

 private:
  SearchPattern reverse_;
  bool has_reverse_ = false;
  std::tuple<Buffer<std::uint8_t>, Buffer<Code>> reversed_text_;
  Buffer<Occurrence> lengths_;
  Buffer<std::int64_t> cells_;
};

}  // namespace editdist
