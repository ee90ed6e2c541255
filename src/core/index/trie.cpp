#include "core/index/trie.h"

#include <algorithm>
#include <bit>
#include <cassert>

namespace editdist {

TrieHeader::TrieHeader(Length length) {
  assert(length >= 0 && length < Length{1} << 24);
  const auto byte = [&](int shift) { return static_cast<std::uint8_t>(length >> shift); };
  if (length < long_marker) {
    storage[0] = byte(0);
  } else {
    storage = {long_marker, byte(16), byte(8), byte(0)};
  }
}

TriePattern::TriePattern(const ThresholdQuery& query, const Encoding& encoding)
    : query_(query), length_(encoding.length(query.pattern)), encoding_(&encoding) {
  const Bytes text = query.pattern;
  std::array<Code, guiding_length> first{};
  const std::size_t count = std::min(length_, guiding_length);
  const std::uint8_t* at = text.data();
  for (std::size_t i = 0; i < count; ++i) first[i] = encoding.next(at, text.data() + text.size());
  masks_.assign(Chars<Code>(first.data(), count));
}

void TrieWalk::read_header(const TriePattern& pattern, Bytes& bytes) {
  for (; length_ == unknown && !bytes.empty(); bytes = bytes.subspan(1)) {
    if (missing_ == 0 && bytes[0] == TrieHeader::long_marker) {
      missing_ = TrieHeader::long_size - 1;
      least_ = std::max<Length>(TrieHeader::long_marker - pattern.length_, 0);
      continue;
    }
    partial_ = partial_ << 8 | bytes[0];
    if (missing_ > 0 && --missing_ > 0) continue;
    length_ = static_cast<std::int32_t>(partial_);
    least_ = std::abs(pattern.length_ - length_);
    if (!shifts(pattern.query_.metric) && least_ > 0) least_ = unbounded + 1;
  }
}

template <Metric M>
void TrieWalk::read_text(const TriePattern& pattern, Bytes bytes) {
  auto column = std::bit_cast<Column<M>>(column_);
  // The row of the last diagonal in this column. Until it is positive, the cell is the difference
  // in length; once it is past the masks, the last bound has to do.
  Length row = depth_ + pattern.length_ - length_;
  for (const std::uint8_t byte : bytes) {
    if (row >= TriePattern::guiding_length || least_ > pattern.query_.bound) break;
    if (missing_ == 0) {
      partial_ = 0;
      missing_ = pattern.encoding_->width(byte);
    }
    partial_ = partial_ << 8 | byte;
    if (--missing_ > 0) continue;

    Carry<Word> top_row{1, 0, 0};
    column.advance(pattern.masks_.of(partial_)[0], top_row);
    ++depth_;
    if (++row > 0) least_ = depth_ + column_growth(column.plus, column.minus, row);
  }
  column_ = std::bit_cast<Column<Metric::levenshtein>>(column);
}

bool TrieWalk::advance(const TriePattern& pattern, Bytes bytes) {
  if (length_ == unknown) read_header(pattern, bytes);
  // Under hamming this walks as levenshtein, whose distance is never greater.
  with_metric<shifts>(shifts(pattern.query_.metric) ? pattern.query_.metric : Metric::levenshtein,
                      [&](auto m) { read_text<decltype(m)::value>(pattern, bytes); });
  return least_ <= pattern.query_.bound;
}

}  // namespace editdist
