#include "core/join/segments/signature_scan.h"

#include <algorithm>
#include <bit>

#include "core/cpu.h"

#if defined(EDITDIST_X86)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace editdist {
namespace {

// Each tests one stretch, of which the first `count` entries matter, and returns a bit for each.

#ifdef __aarch64__

std::uint32_t stretch_portable(const std::uint32_t* at, std::uint32_t signature, int limit,
                               std::uint32_t /*count*/) {
  const auto counts = [&](int first) {
    return vcntq_u8(vreinterpretq_u8_u32(vld1q_u32(at + first) ^ vdupq_n_u32(signature)));
  };
  const uint8x16_t sums =
      vpaddq_u8(vpaddq_u8(counts(0), counts(4)), vpaddq_u8(counts(8), counts(12)));
  const uint8x16_t weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  const uint8x16_t close = vcleq_u8(sums, vdupq_n_u8(limit)) & weights;
  return vaddv_u8(vget_low_u8(close)) | vaddv_u8(vget_high_u8(close)) << 8;
}

#else

std::uint32_t stretch_portable(const std::uint32_t* at, std::uint32_t signature, int limit,
                               std::uint32_t count) {
  std::uint32_t close = 0;
  for (std::uint32_t i = 0; i < count; ++i) {
    close |= std::uint32_t{std::popcount(at[i] ^ signature) <= limit} << i;
  }
  return close;
}

#endif

#ifdef EDITDIST_X86

// AVX2 has no popcount: look each half byte up in a table. Gives a count for each 16 bits.
EDITDIST_AVX2 inline __m256i half_counts(const std::uint32_t* at, __m256i signature) {
  const __m256i table =
      _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
  const __m256i half = _mm256_set1_epi8(0x0f);
  const __m256i bits = signature ^ _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at));
  const __m256i counts = _mm256_shuffle_epi8(table, bits & half) +
                         _mm256_shuffle_epi8(table, _mm256_srli_epi64(bits, 4) & half);
  return _mm256_maddubs_epi16(counts, _mm256_set1_epi8(1));
}

EDITDIST_AVX2 inline std::uint32_t stretch_avx2(const std::uint32_t* at, std::uint32_t signature,
                                                int limit, std::uint32_t /*count*/) {
  const __m256i wanted = _mm256_set1_epi32(static_cast<int>(signature));
  const __m256i halves = _mm256_packus_epi16(half_counts(at, wanted), half_counts(at + 8, wanted));
  const __m256i counts = _mm256_maddubs_epi16(halves, _mm256_set1_epi8(1));
  const __m256i close =
      _mm256_cmpgt_epi16(_mm256_set1_epi16(static_cast<short>(limit + 1)), counts);
  // Packing works within each half of a register, which leaves the middle quarters swapped.
  const __m128i bytes =
      _mm_packs_epi16(_mm256_castsi256_si128(close), _mm256_extracti128_si256(close, 1));
  return _mm_movemask_epi8(_mm_shuffle_epi32(bytes, _MM_SHUFFLE(3, 1, 2, 0)));
}

// Under a small limit it is quicker to clear that many bits, and see if any are left.
template <int limit>
EDITDIST_AVX2 inline std::uint32_t few_bits_avx2(const std::uint32_t* at, std::uint32_t signature,
                                                 int /*limit*/, std::uint32_t /*count*/) {
  std::uint32_t close = 0;
#pragma GCC unroll 2
  for (int first = 0; first < 16; first += 8) {
    __m256i bits = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at + first)) ^
                   _mm256_set1_epi32(static_cast<int>(signature));
#pragma GCC unroll 4
    for (int i = 0; i < limit; ++i) bits &= _mm256_add_epi32(bits, _mm256_set1_epi32(-1));
    close |=
        _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(bits, _mm256_setzero_si256())))
        << first;
  }
  return close;
}

EDITDIST_AVX512 inline std::uint32_t stretch_avx512(const std::uint32_t* at,
                                                    std::uint32_t signature, int limit,
                                                    std::uint32_t /*count*/) {
  const __m512i bits = _mm512_loadu_si512(at) ^ _mm512_set1_epi32(static_cast<int>(signature));
  return _mm512_cmple_epi32_mask(_mm512_popcnt_epi32(bits), _mm512_set1_epi32(limit));
}

#endif

struct Scan {
  const std::uint32_t* signatures;
  std::span<Lookup>& lookups;
  int limit;
  std::span<Hit> hits;

  template <auto test_stretch>
  [[gnu::always_inline]] std::size_t run() const {
    const Scan scan = *this;  // A local, which the stores cannot alias.
    Lookup* lookup = lookups.data();
    Lookup* const last_lookup = lookup + lookups.size();
    Hit* hit = scan.hits.data();
    Hit* const last_hit = hit + scan.hits.size();

    std::uint32_t at = lookup->begin;
    while (lookup != last_lookup && hit != last_hit) {
      const std::uint32_t rest = lookup->end - at;
      const std::uint32_t count = std::min(rest, stretch_entries);
      const std::uint32_t close =
          test_stretch(scan.signatures + at, lookup->signature, scan.limit, count) &
          ~(UINT32_MAX << count);
      *hit = {at, close, lookup->probe};
      hit += close != 0;
      // With a conditional expression, compilers make this a branch.
      const std::uint32_t is_last = rest <= stretch_entries;
      at += stretch_entries + (-is_last & (lookup[1].begin - at - stretch_entries));
      lookup += is_last;
    }
    lookup->begin = at;
    lookups = {lookup, last_lookup};
    return hit - scan.hits.data();
  }
};

#ifdef EDITDIST_X86
EDITDIST_AVX2 std::size_t scan_avx2(const Scan& scan) {
  switch (scan.limit) {
    case 0:
      return scan.run<few_bits_avx2<0>>();
    case 1:
      return scan.run<few_bits_avx2<1>>();
    case 2:
      return scan.run<few_bits_avx2<2>>();
    case 3:
      return scan.run<few_bits_avx2<3>>();
    default:
      return scan.run<stretch_avx2>();
  }
}
EDITDIST_AVX512 std::size_t scan_avx512(const Scan& scan) { return scan.run<stretch_avx512>(); }
#endif

}  // namespace

std::size_t scan_signatures(const std::uint32_t* signatures, std::span<Lookup>& lookups, int limit,
                            std::span<Hit> hits) {
  const Scan scan{signatures, lookups, limit, hits};
#ifdef EDITDIST_X86
  if (instruction_set == InstructionSet::avx512) return scan_avx512(scan);
  if (instruction_set == InstructionSet::avx2) return scan_avx2(scan);
#endif
  return scan.run<stretch_portable>();
}

}  // namespace editdist
