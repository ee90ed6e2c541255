#include "core/join/segments/signature.h"

#include "core/cpu.h"
#include "core/hash.h"

#ifdef EDITDIST_X86
#include <immintrin.h>
#endif

namespace editdist {
namespace {

// Counts modulo 4, a bit of each word for each class.
template <class Bits>
struct Counts {
  Bits ones{};
  Bits twos{};

  [[gnu::always_inline]] void add(const Counts& more) {
    twos ^= more.twos ^ (ones & more.ones);
    ones ^= more.ones;
  }
};

Signature in_gray_code(std::uint32_t ones, std::uint32_t twos) {
  return (Signature{twos} << 32) | (twos ^ ones);
}

#ifdef EDITDIST_X86

using EightWords = std::uint32_t __attribute__((vector_size(32)));

// A byte of `unused` that is set makes its character count for nothing.
EDITDIST_AVX2 inline void add_eight(Counts<EightWords>& counts, const std::uint8_t* text,
                                    std::uint64_t unused) {
  const std::uint64_t classes = (load_word(text) & 0x1f1f1f1f1f1f1f1f) | unused;
  const __m256i shifts = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<long long>(classes)));
  counts.add({reinterpret_cast<EightWords>(_mm256_sllv_epi32(_mm256_set1_epi32(1), shifts))});
}

// Adds to each lane the one that is `distance` away.
template <int distance>
EDITDIST_AVX2 inline void add_lanes(Counts<EightWords>& counts) {
  const auto order = reinterpret_cast<__m256i>(EightWords{0, 1, 2, 3, 4, 5, 6, 7} ^ distance);
  const __m256i ones = _mm256_permutevar8x32_epi32(reinterpret_cast<__m256i>(counts.ones), order);
  const __m256i twos = _mm256_permutevar8x32_epi32(reinterpret_cast<__m256i>(counts.twos), order);
  counts.add({reinterpret_cast<EightWords>(ones), reinterpret_cast<EightWords>(twos)});
}

// Each lane counts every eighth character, and then the lanes are added up.
EDITDIST_AVX2 void find_avx2(const Chunk& chunk, Group first, std::span<Signature> signatures) {
  const Length length = chunk.length();
  const Length last = length > 0 ? (length - 1) / 8 * 8 : 0;
  const std::uint64_t unused = ~first_bytes_mask(length - last);
  const std::uint8_t* text = chunk.narrow(first);
  for (Signature& signature : signatures) {
    Counts<EightWords> sum;
    for (Length at = 0; at < last; at += 8) add_eight(sum, text + at, 0);
    add_eight(sum, text + last, unused);
    add_lanes<4>(sum);
    add_lanes<2>(sum);
    add_lanes<1>(sum);
    signature = in_gray_code(sum.ones[0], sum.twos[0]);
    text += length;
  }
}

#endif

}  // namespace

Signature signature_of(Bytes text) {
  Counts<std::uint32_t> counts;
  for (const std::uint8_t character : text) counts.add({std::uint32_t{1} << (character % 32)});
  return in_gray_code(counts.ones, counts.twos);
}

void find_signatures(const Chunk& chunk, Group first, std::span<Signature> signatures) {
#ifdef EDITDIST_X86
  if (instruction_set >= InstructionSet::avx2) return find_avx2(chunk, first, signatures);
#endif
  for (Signature& signature : signatures) signature = signature_of(chunk.value(first++).narrow);
}

}  // namespace editdist
