// Every optimal Levenshtein alignment, one at a time.
//
// A depth-first walk back from the last cell, over the fronts of front_table.h. It takes only steps
// that keep the script cheapest, and every cell but the first has one, so it meets no dead end:
// each alignment costs O(its length). The path itself is the stack.
#pragma once

#include <optional>

#include "core/align/front_table.h"
#include "core/align/path.h"

namespace editdist {

class Alignments {
 public:
  // 256 MB.
  static constexpr Length max_fronts = Length{1} << 26;

  // The greatest distance whose fronts fit, for strings that differ that much in length.
  static Length max_distance(Length gap);

  // Keeps copies of the strings.
  Alignments(Bytes a, Bytes b, const Encoding& encoding);

  // If so, there is no table and next() must not be called.
  bool is_too_distant() const { return !fronts_; }
  Length gap() const { return std::abs(std::ssize(b_) - std::ssize(a_)); }

  // Returns null after the last. The alignment is valid until the next call.
  const Alignment* next();

 private:
  bool step_back(Step first_choice);
  bool backtrack();

  const Encoding* encoding_;
  Buffer<std::uint8_t> a_bytes_;
  Buffer<std::uint8_t> b_bytes_;
  Buffer<Code> a_codes_;
  Buffer<Code> b_codes_;
  Chars<Code> a_;
  Chars<Code> b_;
  std::optional<FrontTable> fronts_;

  // The steps from the last cell back to cell (i_, j_), whose value is value_.
  Steps stack_;
  Length i_;
  Length j_;
  Length value_ = 0;
  bool has_begun_ = false;

  Steps path_;
  Alignment alignment_;
  Pacer pacer_;
};

}  // namespace editdist
