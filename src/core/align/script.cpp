// Cuts the pair in two where a cheapest script crosses the middle of the longer string
// (middle_row.h), until a piece is small enough to keep a table of and walk back through: bit
// columns if it is short, and diagonal fronts (front_table.h) if it has few edits.
//
// Each cut halves the longer string, so the recursion is at most 50 deep. Each piece knows its
// distance, which narrows its band: all the cuts together cost about twice the first.
#include "core/align/script.h"

#include <algorithm>
#include <array>
#include <cassert>

#include "core/align/front_table.h"
#include "core/align/middle_row.h"
#include "core/distance/affix.h"
#include "core/distance/column.h"
#include "core/distance/distance.h"

namespace editdist {
namespace {

// These two limit the space that a piece takes: 16 kB of stack, or 4 MB.
constexpr Length max_bit_columns = 1024;
constexpr Length max_fronts = 1 << 20;
// With this many fronts for each character of the pair, filling them is work of the same order as
// the copies and sweeps of one more cut.
constexpr Length fronts_per_character = 4;

// The whole matrix of up to 64 rows.
class BitColumns {
 public:
  template <class Char>
  BitColumns(Chars<Char> rows, Chars<Char> columns, Metric metric, MatchMasks<1>& masks) {
    masks.assign(rows);
    with_metric<has_wavefronts>(metric, [&](auto constant) {
      Column<decltype(constant)::value> column;
      for (std::size_t j = 0; j < columns.size(); ++j) {
        Carry<Word> carry{1, 0, 0};
        column.advance(masks.of(columns[j])[0], carry);
        plus_[j] = column.plus;
        minus_[j] = column.minus;
      }
    });
  }

  Length at(Length i, Length j) const {
    return i == 0 || j == 0 ? i + j : j + column_growth(plus_[j - 1], minus_[j - 1], i);
  }

 private:
  std::array<Word, max_bit_columns> plus_;
  std::array<Word, max_bit_columns> minus_;
};

template <class Char>
class Tracer {
 public:
  Tracer(Metric metric, Workspace& workspace, Steps& path)
      : metric_(metric), workspace_(workspace), path_(path) {}

  void trace(Chars<Char> a, Chars<Char> b, std::optional<Length> distance) {
    const Length prefix = common_prefix(a, b);
    a = a.subspan(prefix);
    b = b.subspan(prefix);
    const Length suffix = common_suffix(a, b);
    append(path_, Step::match, prefix);
    trace_trimmed(a.first(a.size() - suffix), b.first(b.size() - suffix), distance);
    append(path_, Step::match, suffix);
  }

 private:
  void trace_trimmed(Chars<Char> a, Chars<Char> b, std::optional<Length> known) {
    const Length m = std::ssize(a);
    const Length n = std::ssize(b);
    pacer_.advance(m + n);
    if (m == 0 || n == 0) return append(path_, m == 0 ? Step::insert : Step::remove, m + n);
    if (std::min(m, n) <= word_bits && std::max(m, n) <= max_bit_columns) return trace_short(a, b);

    const Length distance = known ? *known : bounded_distance(a, b, unbounded, metric_, workspace_);
    if (FrontTable::size_for(distance, n - m) <=
        std::min(max_fronts, fronts_per_character * (m + n))) {
      const FrontTable fronts(a, b, distance, metric_);
      return walk_back(a, b, distance, [&](Length i, Length j, Length value) {
        return fronts.is_within(i, j, value);
      });
    }

    // A transposition that leaps over the middle row lands on the next.
    for (Length row = std::max(m, n) / 2;; ++row) {
      const std::optional<Crossing> crossing =
          find_crossing(m >= n ? a : b, m >= n ? b : a, row, distance, metric_, workspace_);
      if (!crossing) continue;
      const Length i = m >= n ? row : crossing->column;
      const Length j = m >= n ? crossing->column : row;
      trace(a.first(i), b.first(j), crossing->value);
      return trace(a.subspan(i), b.subspan(j), distance - crossing->value);
    }
  }

  // Inlined, its table would be in every frame of the recursion.
  [[gnu::noinline]] void trace_short(Chars<Char> a, Chars<Char> b) {
    const bool turned = std::ssize(a) > word_bits;
    const BitColumns table(turned ? b : a, turned ? a : b, metric_, workspace_.masks);
    const auto at = [&](Length i, Length j) { return turned ? table.at(j, i) : table.at(i, j); };
    walk_back(a, b, at(std::ssize(a), std::ssize(b)),
              [&](Length i, Length j, Length value) { return at(i, j) <= value; });
  }

  // is_within(i, j, value) says whether cell (i, j) is at most that value.
  template <class IsWithin>
  void walk_back(Chars<Char> a, Chars<Char> b, Length value, IsWithin is_within) {
    const Length start = std::ssize(path_);
    Length i = std::ssize(a);
    Length j = std::ssize(b);
    while (i > 0 && j > 0) {
      Step step = Step::insert;
      if (a[i - 1] == b[j - 1]) {
        step = Step::match;
      } else if (transposes(metric_) && i > 1 && j > 1 && a[i - 1] == b[j - 2] &&
                 a[i - 2] == b[j - 1] && is_within(i - 2, j - 2, value - 1)) {
        step = Step::transpose;
      } else if (substitutes(metric_) && is_within(i - 1, j - 1, value - 1)) {
        step = Step::substitute;
      } else if (is_within(i - 1, j, value - 1)) {
        step = Step::remove;
      }
      path_.push_back(step);
      value -= step != Step::match;
      i -= source_width(step);
      j -= target_width(step);
      pacer_.advance(1);
    }
    append(path_, i == 0 ? Step::insert : Step::remove, i + j);
    std::reverse(path_.begin() + start, path_.end());
  }

  Metric metric_;
  Workspace& workspace_;
  Steps& path_;
  Pacer pacer_;
};

}  // namespace

template <class Char>
void trace_script(Chars<Char> a, Chars<Char> b, Metric metric, Workspace& workspace, Steps& path) {
  path.reserve(path.size() + a.size() + b.size());
  assert(has_script(metric));
  if (shifts(metric)) return Tracer<Char>(metric, workspace, path).trace(a, b, {});
  assert(a.size() == b.size());
  Pacer pacer;
  for (std::size_t i = 0; i < a.size(); ++i) {
    path.push_back(a[i] == b[i] ? Step::match : Step::substitute);
    pacer.advance(1);
  }
}

template void trace_script(Bytes, Bytes, Metric, Workspace&, Steps&);
template void trace_script(Chars<Code>, Chars<Code>, Metric, Workspace&, Steps&);

}  // namespace editdist
