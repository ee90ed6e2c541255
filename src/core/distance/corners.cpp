// The levenshtein, osa or indel distance s of strings of very unequal lengths, in linear space.
//
// Papamichail and Papamichail, "Improved algorithms for approximate string matching". With
// gap = |b| - |a|, it takes O((s - gap + 1) * min(|a|, s) + |b|) steps, each a slide along a
// diagonal or a look for the next match in a row.
//
// Left of the last diagonal a step to the right is free (wavefront.h), so the front is a staircase.
// A round keeps only its corners, the paper's dominant cells: at most one in each row and on each
// diagonal. A corner comes from a corner of the last two rounds by one edit, or from the corner
// before it by the next match in that one's row. An edit from any other cell of the front leads to
// a cell that those reach too. Right of the last diagonal, round p has only p / 2 diagonals, which
// are all visited, so the shorter string needs no lookahead.
//
// Unlike the paper, it also computes osa and indel, and its rounds merge sorted arrays, not a
// linked list. The lookahead table, of positions times letters, becomes a scan of 256 bytes and
// then a binary search in positions sorted by character: O(|b|) space, built on demand.
#include <algorithm>
#include <cassert>
#include <cstring>
#include <span>

#include "core/distance/column.h"
#include "core/distance/kernels.h"
#include "core/distance/positions.h"
#include "core/distance/wavefront.h"

namespace editdist {
namespace {

// In the units of Pacer; these and `nearby_bytes` were set by `bench/run kernels`.
constexpr Length corner_work = 4;
constexpr Length table_search_work = 32;

// Finds the next occurrence of a character. The paper's table has an entry for each position and
// each letter of the alphabet. This reads the nearby text, and beyond it searches a table with one
// entry for each position, which is made when first needed.
template <class Char>
class Lookahead {
 public:
  explicit Lookahead(Chars<Char> text) : text_(text) {}

  // Returns the first position of the character in [from, to), or else `to`.
  Length find(Char character, Length from, Length to, Length& work) {
    const Length near = std::min(from + nearby_bytes / Length{sizeof(Char)}, to);
    const Length found = scan(character, from, near);
    if (found < near || near == to) return found;

    if (table_.empty()) table_ = positions_by_character(text_);
    work += table_search_work;
    const auto entry = std::partition_point(table_.begin(), table_.end(), [&](Length at) {
      return text_[at] != character ? text_[at] < character : at < near;
    });
    return entry != table_.end() && text_[*entry] == character ? std::min<Length>(*entry, to) : to;
  }

 private:
  static constexpr Length nearby_bytes = 256;

  Length scan(Char character, Length from, Length to) const {
    const Char* const text = text_.data();
    if constexpr (sizeof(Char) == 1) {
      const void* found = std::memchr(text + from, character, to - from);
      return found != nullptr ? static_cast<const Char*>(found) - text : to;
    } else {
      return std::find(text + from, text + to, character) - text;
    }
  }

  Chars<Char> text_;
  Buffer<std::int32_t> table_;
};

struct Corner {
  std::int32_t diagonal;
  std::int32_t row;
};

struct Front {
  // Left of the last diagonal, rising in both diagonal and row.
  Corner* corners;
  Length count;
  // The rows on the last diagonal and on those right of it.
  std::int32_t* right;
};

template <Metric M, class Char>
class Staircase {
 public:
  Staircase(Chars<Char> a, Chars<Char> b, Length bound, const Budget& budget)
      : a_(a),
        gap_(std::ssize(b) - std::ssize(a)),
        final_round_(bound - gap_),
        last_round_(std::min(final_round_, budget.last_round())),
        budget_(budget),
        diagonals_(a, b),
        lookahead_(b) {
    const Length width = last_round_ / 2 + 2;
    const Length most_corners = std::min(std::ssize(a) + 1, gap_ + width);
    corners_.resize(3 * most_corners);
    rows_.resize(3 * width);
    const auto front = [&](Length i) {
      return Front{&corners_[i * most_corners], 0, &rows_[i * width]};
    };
    fronts_ = {front(0), front(1), front(2)};
  }

  std::optional<Length> distance() {
    const Length m = std::ssize(a_);
    open_right(0);
    for (Length round = 0; round <= last_round_; round += round_step(M)) {
      open_right(round / 2 + 1);
      if (!find_corners(round)) return std::nullopt;
      const Length row = find_right(round);
      if (row == m) return gap_ + round;
      if (!budget_.goes_on(round, row, m, final_round_)) return std::nullopt;
      fronts_.rotate();
    }
    if (last_round_ < final_round_) return std::nullopt;
    return gap_ + final_round_ + 1;
  }

 private:
  void open_right(Length k) {
    fronts_.now.right[k] = fronts_.one_back.right[k] = fronts_.two_back.right[k] = unreached;
  }

  // Merges the edits from the last two rounds by diagonal. Returns false if the budget runs out.
  bool find_corners(Length round) {
    fronts_.now.count = 0;
    row_ = unreached;
    next_match_ = gap_;
    if (round == 0 && gap_ > 0 && !add_corner(0, 0)) return false;

    std::span<const Corner> edited(fronts_.one_back.corners, fronts_.one_back.count);
    const auto offer_edits_before = [&](Length limit) {
      for (; !edited.empty() && edited[0].diagonal < limit; edited = edited.subspan(1)) {
        const auto [d, row] = edited[0];
        if (!offer(d, diagonals_.after_edit(d, row))) return false;
      }
      return true;
    };
    const auto offer_step_away = [&](Length d, Length row) {
      return offer_edits_before(d) && offer(d - 1, row + 1);
    };
    for (const auto [d, row] : std::span(fronts_.two_back.corners, fronts_.two_back.count)) {
      if (!offer_step_away(d, row)) return false;
    }
    if (round >= 2 && !offer_step_away(gap_, fronts_.two_back.right[0])) return false;
    return offer_edits_before(gap_) && offer(gap_, unreached);
  }

  // Builds the staircase up to diagonal d, and then takes that row on it if it is further.
  [[gnu::always_inline]] bool offer(Length d, Length row) {
    while (next_match_ < d) {
      if (!add_corner(next_match_, row_ + 1)) return false;
    }
    return row <= row_ || add_corner(d, row);
  }

  bool add_corner(Length d, Length row) {
    Front& front = fronts_.now;
    row_ = diagonals_.slide(d, row);
    if (front.count > 0 && front.corners[front.count - 1].diagonal == d) --front.count;
    front.corners[front.count++] = {static_cast<std::int32_t>(d), static_cast<std::int32_t>(row_)};
    Length work = corner_work + diagonals_.take_slide_work();
    next_match_ = row_ == std::ssize(a_)
                      ? gap_
                      : lookahead_.find(a_[row_], row_ + d + 1, row_ + gap_, work) - row_;
    return budget_.spend(work);
  }

  // Returns the row on the last diagonal.
  Length find_right(Length round) {
    const auto extend = [&](Length k, Length row) {
      row = std::max(row, diagonals_.after_edit(gap_ + k, fronts_.one_back.right[k]));
      return fronts_.now.right[k] = diagonals_.slide(gap_ + k, row);
    };
    Length from_right = unreached;
    for (Length k = round / 2; k > 0; --k) {
      from_right = extend(k, std::max<Length>(from_right, fronts_.two_back.right[k - 1])) + 1;
      // A debt stops the first corner of the next round.
      budget_.spend(1 + diagonals_.take_slide_work());
    }
    return extend(0, std::max({row_, from_right, Length{0}}));
  }

  Chars<Char> a_;
  Length gap_;
  Length final_round_;  // the last that the bound allows
  Length last_round_;   // the last that the budget allows too
  Budget budget_;
  DiagonalWalker<M, Char> diagonals_;
  Lookahead<Char> lookahead_;
  Buffer<Corner> corners_;
  Buffer<std::int32_t> rows_;
  RecentFronts<M, Front> fronts_{};
  // The row of the newest corner, and the diagonal of the next match in it, or `gap_` for none.
  Length row_ = unreached;
  Length next_match_ = 0;
};

}  // namespace

template <class Char>
std::optional<Length> corners_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                                       const Budget& budget) {
  assert(!a.empty() && a.size() <= b.size() && std::ssize(b) - std::ssize(a) <= bound);
  return with_metric<has_wavefronts>(metric, [&](auto m) {
    return Staircase<decltype(m)::value, Char>(a, b, bound, budget).distance();
  });
}

template std::optional<Length> corners_distance(Bytes, Bytes, Length, Metric, const Budget&);
template std::optional<Length> corners_distance(Chars<Code>, Chars<Code>, Length, Metric,
                                                const Budget&);

}  // namespace editdist
