#include "core/search/pattern.h"

namespace editdist {

void SearchPattern::assign(Bytes pattern, const Encoding& encoding) {
  constexpr Code last_byte = 0xff;
  const Chars<Code> codes = encoding.decode(pattern, codes_);
  narrow_.resize(codes.size());
  Pacer pacer;
  for (Length i = 0; i < length(); ++i) {
    narrow_[i] = std::min(codes[i], last_byte);
    pacer.advance(1);
  }
  assign_head();
}

void SearchPattern::assign_reverse(const SearchPattern& other) {
  codes_.resize(other.length());
  narrow_.resize(other.length());
  Pacer pacer;
  for (Length i = 0, from = length() - 1; from >= 0; ++i, --from) {
    codes_[i] = other.codes_[from];
    narrow_[i] = other.narrow_[from];
    pacer.advance(1);
  }
  assign_head();
}

void SearchPattern::assign_head() {
  head_.assign(characters<Code>().first(length() == 0 ? 0 : (length() - 1) % word_bits + 1));
}

}  // namespace editdist
