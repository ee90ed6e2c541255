#include "core/align/alignments.h"

#include <algorithm>

#include "core/distance/affix.h"
#include "core/distance/distance.h"

namespace editdist {
namespace {

constexpr Step after(Step step) { return static_cast<Step>(static_cast<int>(step) + 1); }

// Refuses long unrelated strings at a fraction of the cost of their bounded distance. It cannot
// refuse a pair within the bound: that pair's script turns a prefix of a into a prefix of b at most
// `bound` longer or shorter, so prefixes of one length are within twice the bound.
bool starts_too_far_apart(Chars<Code> a, Chars<Code> b, Length bound, Workspace& workspace) {
  // Unrelated strings of even two letters differ in more than a quarter of this.
  const Length length = 8 * bound;
  if (std::min(std::ssize(a), std::ssize(b)) < 2 * length) return false;
  return bounded_distance(a.first(length), b.first(length), 2 * bound, Metric::levenshtein,
                          workspace) > 2 * bound;
}

}  // namespace

Length Alignments::max_distance(Length gap) {
  static_assert(max_aligned_length < max_fronts, "the distance `gap` always fits");
  Length distance = gap;
  for (Length stride = 1 << 16; stride > 0; stride /= 2) {
    if (FrontTable::size_for(distance + stride, gap) <= max_fronts) distance += stride;
  }
  return distance;
}

Alignments::Alignments(Bytes a, Bytes b, const Encoding& encoding)
    : encoding_(&encoding),
      a_bytes_(a.begin(), a.end()),
      b_bytes_(b.begin(), b.end()),
      a_(encoding.decode(a, a_codes_)),
      b_(encoding.decode(b, b_codes_)),
      i_(std::ssize(a_)),
      j_(std::ssize(b_)) {
  Workspace workspace;
  const Length bound = max_distance(gap());
  if (starts_too_far_apart(a_, b_, bound, workspace)) return;
  value_ = bounded_distance(a_, b_, bound, Metric::levenshtein, workspace);
  if (value_ <= bound) fronts_.emplace(a_, b_, value_, Metric::levenshtein);
}

const Alignment* Alignments::next() {
  if (has_begun_ && !backtrack()) return nullptr;
  has_begun_ = true;
  do {
    // A match is the first choice, and equal characters always allow it.
    const Length matches = common_suffix(a_.first(i_), b_.first(j_));
    append(stack_, Step::match, matches);
    i_ -= matches;
    j_ -= matches;
    pacer_.advance(matches);
  } while (step_back(Step::substitute));
  path_.resize(stack_.size());
  std::reverse_copy(stack_.begin(), stack_.end(), path_.begin());
  alignment_.assign(path_, a_bytes_, b_bytes_, *encoding_);
  return &alignment_;
}

// Takes the first edit, from that choice on, by which a cheapest script enters this cell.
bool Alignments::step_back(Step first_choice) {
  pacer_.advance(4);
  for (Step step = first_choice; step <= Step::insert; step = after(step)) {
    const Length i = i_ - source_width(step);
    const Length j = j_ - target_width(step);
    const Length value = value_ - 1;
    if (i < 0 || j < 0) continue;
    if (step == Step::substitute && a_[i] == b_[j]) continue;
    if (!fronts_->is_within(i, j, value)) continue;
    stack_.push_back(step);
    i_ = i;
    j_ = j;
    value_ = value;
    return true;
  }
  return false;
}

// Undoes steps until one has an alternative, and takes that.
bool Alignments::backtrack() {
  while (!stack_.empty()) {
    const Step step = stack_.back();
    stack_.pop_back();
    i_ += source_width(step);
    j_ += target_width(step);
    value_ += step != Step::match;
    if (step_back(after(step))) return true;
  }
  return false;
}

}  // namespace editdist
