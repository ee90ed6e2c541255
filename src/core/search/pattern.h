// A pattern in the forms that the search kernels read.
#pragma once

#include <algorithm>

#include "core/distance/match_masks.h"
#include "core/metric.h"

namespace editdist {

// The metrics whose search fills a distance matrix.
constexpr bool is_searched_by_columns(Metric metric) {
  return is_searchable(metric) && shifts(metric);
}

class SearchPattern {
 public:
  void assign(Bytes pattern, const Encoding& encoding);

  // Becomes the other pattern, read backwards.
  void assign_reverse(const SearchPattern& other);

  Length length() const { return std::ssize(narrow_); }

  // To be compared with text of that type.
  template <class Char>
  Chars<Char> characters() const {
    if constexpr (sizeof(Char) == 1) {
      return narrow_;
    } else {
      return Chars<Code>(codes_).first(narrow_.size());
    }
  }

  // The masks of the first 1 to 64 characters, so many that whole words remain.
  const MatchMasks<1>& head() const { return head_; }

 private:
  void assign_head();

  Buffer<Code> codes_;
  // A wide character is here as a byte that is not ASCII, and so matches nothing in narrow text.
  Buffer<std::uint8_t> narrow_;
  MatchMasks<1> head_;
};

}  // namespace editdist
