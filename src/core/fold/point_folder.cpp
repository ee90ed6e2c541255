#include "core/fold/point_folder.h"

#include <array>
#include <numeric>

namespace editdist {

using unicode::Point;

namespace {

constexpr int work_per_point = 8;

// The one mark that has a case: it folds to the letter iota.
constexpr Point iota_subscript = 0x345;

}  // namespace

void PointFolder::add(Point point) {
  unicode::Expansion room;
  for (const Point part : unicode::decompose(point, room)) {
    pacer_.advance(work_per_point);
    if (unicode::is_invisible(part)) continue;
    if (unicode::combining_class(part) == 0) {
      end_run_of_marks();
      fold(part);
    } else if (!drops_marks_ || part == iota_subscript) {
      marks_.push_back(part);
    }
  }
}

void PointFolder::finish() {
  end_run_of_marks();
  settled_ = output_.size();
  drops_marks_ = false;
}

void PointFolder::clear_settled() {
  output_.erase(output_.begin(), output_.begin() + static_cast<std::ptrdiff_t>(settled_));
  settled_ = 0;
}

void PointFolder::end_run_of_marks() {
  if (marks_.size() > 1) sort_marks();
  for (const Point mark : marks_) {
    pacer_.advance(work_per_point);
    fold(mark);
  }
  marks_.clear();
}

// A counting sort: stable, and linear however long the run is.
void PointFolder::sort_marks() {
  std::array<std::size_t, 256> starts{};
  for (const Point mark : marks_) {
    pacer_.advance(1);
    ++starts[unicode::combining_class(mark) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  pacer_.advance(std::ssize(starts));
  Buffer<Point> sorted(marks_.size());
  for (const Point mark : marks_) {
    pacer_.advance(1);
    sorted[starts[unicode::combining_class(mark)]++] = mark;
  }
  marks_.swap(sorted);
}

void PointFolder::fold(Point point) {
  unicode::Expansion room;
  for (const Point folded : unicode::fold_case(point, room)) {
    if (unicode::is_mark(folded)) {
      if (!drops_marks_) compose(folded, unicode::combining_class(folded));
      continue;
    }
    drops_marks_ = unicode::is_latin_greek_or_cyrillic_letter(folded);
    const std::string_view spelling = unicode::plain_spelling(folded);
    for (const char letter : spelling) compose(letter, 0);
    if (spelling.empty()) compose(unicode::is_white_space(folded) ? ' ' : folded, 0);
  }
}

void PointFolder::compose(Point point, int combining_class) {
  const std::size_t open = output_.size() - settled_;
  // A mark in between blocks the point from the starter unless its class is lower.
  if (open == 1 || (open > 1 && last_class_ < combining_class)) {
    if (const std::optional<Point> composed = unicode::compose(output_[settled_], point)) {
      output_[settled_] = *composed;
      return;
    }
  }
  if (combining_class == 0) settled_ = output_.size();
  output_.push_back(point);
  last_class_ = combining_class;
}

}  // namespace editdist
