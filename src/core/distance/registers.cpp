// The bit-parallel column of column.h, with no table of match masks: one vector comparison of the
// pattern with a character gives its mask. For a short pair, filling and clearing the table would
// cost as much as the columns. Rows beyond the pattern hold anything, since no row above them
// depends on them.
#include "core/distance/registers.h"

#ifdef EDITDIST_X86

#include <immintrin.h>
#include <cassert>

#include <algorithm>

namespace editdist {
namespace {

// Reads no byte beyond the rows, of which there are 1 to 64.
EDITDIST_AVX512 inline __m512i load(const std::uint8_t* pattern, Length rows) {
  return _mm512_maskz_loadu_epi8(~Word{0} >> (word_bits - rows), pattern);
}

template <Metric M, bool TwoWords>
EDITDIST_AVX512 Length compare_in_registers(Bytes pattern, Bytes text) {
  const Length upper_rows = std::min(std::ssize(pattern), word_bits);
  const Length lower_rows = std::ssize(pattern) - upper_rows;
  const __m512i upper_pattern = load(pattern.data(), upper_rows);
  const __m512i lower_pattern = TwoWords ? load(pattern.data() + word_bits, lower_rows) : __m512i{};
  Column<M> upper;
  Column<M> lower;
  for (const std::uint8_t character : text) {
    const __m512i characters = _mm512_set1_epi8(static_cast<char>(character));
    Carry<Word> carry{1, 0, 0};
    upper.advance(_mm512_cmpeq_epi8_mask(upper_pattern, characters), carry);
    if (TwoWords) lower.advance(_mm512_cmpeq_epi8_mask(lower_pattern, characters), carry);
  }
  return std::ssize(text) + column_growth(upper.plus, upper.minus, upper_rows) +
         (TwoWords ? column_growth(lower.plus, lower.minus, lower_rows) : 0);
}

}  // namespace

Length registers_distance(Bytes pattern, Bytes text, Metric metric) {
  assert(!pattern.empty() && std::ssize(pattern) <= max_register_pattern);
  return with_metric<shifts>(metric, [&](auto m) {
    constexpr Metric constant = decltype(m)::value;
    return std::ssize(pattern) > word_bits ? compare_in_registers<constant, true>(pattern, text)
                                           : compare_in_registers<constant, false>(pattern, text);
  });
}

}  // namespace editdist

#endif
