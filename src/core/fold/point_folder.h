// Folds a stream of code points, in linear time and the memory of one run of marks.
//
// The steps are those of Unicode Standard Annex #15, "Unicode Normalization Forms", with the
// folding put between decomposition and composition:
//
//  1. decompose by compatibility, and drop what is invisible;
//  2. put each run of marks in canonical order;
//  3. fold case, respell stroke letters, and drop the marks of Latin, Greek and Cyrillic letters;
//  4. compose.
//
// Equivalent inputs are identical after step 2, so the result cannot depend on the normal form.
// Step 3 leaves text that steps 1 to 3 would not change, so folding twice is folding once.
#pragma once

#include "core/fold/unicode.h"
#include "core/host.h"
#include "core/memory.h"

namespace editdist {

class PointFolder {
 public:
  void add(unicode::Point point);

  // Ends the stream, which settles all of it. Another may follow.
  void finish();

  // The output since clear_settled() that no later input can change. White space is U+0020.
  unicode::Points settled() const { return unicode::Points(output_).first(settled_); }
  void clear_settled();

 private:
  void end_run_of_marks();
  void sort_marks();
  void fold(unicode::Point point);
  void compose(unicode::Point point, int combining_class);

  Buffer<unicode::Point> marks_;  // Waiting for step 2.
  bool drops_marks_ = false;

  // After the settled points come the last starter, if any, and the marks that did not join it.
  Buffer<unicode::Point> output_;
  std::size_t settled_ = 0;
  int last_class_ = 0;

  Pacer pacer_;
};

}  // namespace editdist
