#include "core/join/segments/signature_scan.h"

#include <algorithm>
#include <bit>

#include "core/cpu.h"

#ifdef EDITDIST_X86
#include <immintrin.h>
#endif

namespace editdist {
namespace {

// Each scans one bucket and returns the end of its results.

std::uint32_t* bucket_portable(const std::uint64_t* signatures, Lookup lookup, int limit,
                               std::uint32_t* out) {
  for (std::uint32_t at = lookup.begin; at < lookup.end; ++at) {
    *out = at;
    out += std::popcount(signatures[at] ^ lookup.signature) <= limit;
  }
  return out;
}

#ifdef EDITDIST_X86

// AVX2 has no popcount: look each half byte up in a table, and sum the bytes of each word.
EDITDIST_AVX2 inline unsigned close_of_four(const std::uint64_t* at, __m256i signature,
                                            __m256i too_many) {
  const __m256i table =
      _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
  const __m256i half = _mm256_set1_epi8(0x0f);
  const __m256i bits = signature ^ _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at));
  const __m256i counts = _mm256_shuffle_epi8(table, bits & half) +
                         _mm256_shuffle_epi8(table, _mm256_srli_epi64(bits, 4) & half);
  const __m256i sums = _mm256_sad_epu8(counts, _mm256_setzero_si256());
  return _mm256_movemask_pd(_mm256_castsi256_pd(sums - too_many));
}

EDITDIST_AVX2 inline std::uint32_t* bucket_avx2(const std::uint64_t* signatures, Lookup lookup,
                                                int limit, std::uint32_t* out) {
  const __m256i signature = _mm256_set1_epi64x(static_cast<long long>(lookup.signature));
  const __m256i too_many = _mm256_set1_epi64x(limit + 1);
  std::uint32_t at = lookup.begin;
  do {
    const unsigned all = close_of_four(signatures + at, signature, too_many) |
                         close_of_four(signatures + at + 4, signature, too_many) << 4;
    for (unsigned close = _bzhi_u32(all, std::min(lookup.end - at, 8U)); close != 0;
         close &= close - 1) {
      *out++ = at + std::countr_zero(close);
    }
    at += 8;
  } while (at < lookup.end);
  return out;
}

EDITDIST_AVX512 inline std::uint32_t* bucket_avx512(const std::uint64_t* signatures, Lookup lookup,
                                                    int limit, std::uint32_t* out) {
  const __m512i signature = _mm512_set1_epi64(static_cast<long long>(lookup.signature));
  const __m512i most = _mm512_set1_epi64(limit);
  const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
  std::uint32_t at = lookup.begin;
  do {
    const __mmask8 inside = _bzhi_u32(0xff, std::min(lookup.end - at, 8U));
    const __m512i bits = signature ^ _mm512_loadu_si512(signatures + at);
    const __mmask8 close = _mm512_mask_cmple_epu64_mask(inside, _mm512_popcnt_epi64(bits), most);
    const __m256i entries = _mm256_add_epi32(lanes, _mm256_set1_epi32(static_cast<int>(at)));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out),
                        _mm256_mask_compress_epi32(entries, close, entries));
    out += std::popcount(static_cast<unsigned>(close));
    at += 8;
  } while (at < lookup.end);
  return out;
}

#endif

struct Scan {
  const std::uint64_t* signatures;
  std::span<const Lookup>& lookups;
  int limit;
  std::size_t enough;
  std::uint32_t* entries;

  template <auto scan_bucket>
  [[gnu::always_inline]] std::size_t run() const {
    const Scan scan = *this;  // A local, which the vector stores cannot alias.
    const std::span<const Lookup> all = lookups;
    std::uint32_t* out = scan.entries;
    std::size_t done = 0;
    while (done < all.size() && out < scan.entries + scan.enough) {
      out = scan_bucket(scan.signatures, all[done++], scan.limit, out);
    }
    lookups = all.subspan(done);
    return out - scan.entries;
  }
};

#ifdef EDITDIST_X86
EDITDIST_AVX2 std::size_t scan_avx2(const Scan& scan) { return scan.run<bucket_avx2>(); }
EDITDIST_AVX512 std::size_t scan_avx512(const Scan& scan) { return scan.run<bucket_avx512>(); }
#endif

}  // namespace

std::size_t scan_signatures(const std::uint64_t* signatures, std::span<const Lookup>& lookups,
                            int limit, std::size_t enough, std::uint32_t* entries) {
  const Scan scan{signatures, lookups, limit, enough, entries};
#ifdef EDITDIST_X86
  if (instruction_set == InstructionSet::avx512) return scan_avx512(scan);
  if (instruction_set == InstructionSet::avx2) return scan_avx2(scan);
#endif
  return scan.run<bucket_portable>();
}

}  // namespace editdist
