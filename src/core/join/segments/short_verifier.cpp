#include "core/join/segments/short_verifier.h"

#include <array>

#include "core/cpu.h"

#ifdef EDITDIST_X86
#include <immintrin.h>
#endif

namespace editdist {

#ifdef EDITDIST_X86
namespace {

constexpr int greatest_k = 4;
static_assert(greatest_k <= Chunk::padding_before && 64 + greatest_k <= Chunk::padding_after);

// Bit i is set if a[i] == b[i], for the first 16, 32 or 64 positions.
template <int width>
EDITDIST_AVX2 inline std::uint64_t equal_positions(const std::uint8_t* a, const std::uint8_t* b) {
  if constexpr (width == 16) {
    return _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_loadu_si128(reinterpret_cast<const __m128i*>(a)),
                                            _mm_loadu_si128(reinterpret_cast<const __m128i*>(b))));
  }
  std::uint64_t equal = 0;
  for (int i = 0; i < width / 32; ++i) {
    const __m256i x = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(a) + i);
    const __m256i y = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(b) + i);
    const std::uint32_t bits = _mm256_movemask_epi8(_mm256_cmpeq_epi8(x, y));
    equal |= std::uint64_t{bits} << (32 * i);
  }
  return equal;
}

// Diagonal d pairs candidate[i] with probe[i + d]. reached[d] has bit i set if the edits so far
// can align the first i characters of the candidate on that diagonal.
//
// The comparisons run past the ends of both strings. That is harmless: distances never fall along
// a diagonal, so whatever reaches beyond the last cell has also reached it.
template <Metric metric, int k, int width>
EDITDIST_AVX2 std::size_t verify(const Chunk& chunk, const Chunk& probes,
                                 std::span<Match> candidates) {
  constexpr int middle = k + 1;  // Diagonal 0, with an empty diagonal beyond each edge.
  const Length length = chunk.length();
  const std::uint8_t* const strings = chunk.narrow(0);
  const Length probe_length = probes.length();
  const std::uint8_t* const probe_strings = probes.narrow(0);
  const Length last_diagonal = middle + probe_length - length;

  std::size_t kept = 0;
  for (const Match pair : candidates) {
    std::array<std::uint64_t, 2 * middle + 1> equal{};
    std::array<std::uint64_t, 2 * middle + 1> reached{};
#pragma GCC unroll 9
    for (int d = -k; d <= k; ++d) {
      equal[middle + d] = equal_positions<width>(strings + pair.indexed * length,
                                                 probe_strings + pair.probe * probe_length + d);
    }
    reached[middle] = _blsmsk_u64(~equal[middle]);
#pragma GCC unroll 4
    for (int edits = 1; edits <= k; ++edits) {
      std::uint64_t left = 0;
#pragma GCC unroll 9
      for (int d = middle - edits; d <= middle + edits; ++d) {
        const std::uint64_t here = reached[d];
        // The characters of the candidate that are behind us after one more edit.
        std::uint64_t behind = metric == Metric::indel ? here >> 1 : here;
        if constexpr (metric != Metric::hamming) behind |= reached[d + 1] | left >> 1;
        if constexpr (metric == Metric::osa) {
          behind |= (here & equal[d + 1] & equal[d - 1] >> 1) << 1;
        }
        reached[d] = _blsmsk_u64(~(equal[d] | behind));
        left = here;
      }
    }
    std::uint64_t last = 0;
#pragma GCC unroll 9
    for (int d = middle - k; d <= middle + k; ++d) {
      last |= reached[d] & -std::uint64_t{d == last_diagonal};
    }
    candidates[kept] = pair;
    kept += (last >> length) & 1;
  }
  return kept;
}

template <Metric metric>
ShortVerifier find_for_metric(Length length, Length k) {
  static constexpr ShortVerifier verifiers[greatest_k][3] = {
      {verify<metric, 1, 16>, verify<metric, 1, 32>, verify<metric, 1, 64>},
      {verify<metric, 2, 16>, verify<metric, 2, 32>, verify<metric, 2, 64>},
      {verify<metric, 3, 16>, verify<metric, 3, 32>, verify<metric, 3, 64>},
      {verify<metric, 4, 16>, verify<metric, 4, 32>, verify<metric, 4, 64>}};
  return verifiers[k - 1][(length > 16) + (length > 32)];
}

}  // namespace
#endif

ShortVerifier find_short_verifier([[maybe_unused]] Length length, [[maybe_unused]] Metric metric,
                                  [[maybe_unused]] Length k) {
#ifdef EDITDIST_X86
  if (instruction_set >= InstructionSet::avx2 && length < 64 && k >= 1 && k <= greatest_k) {
    if (metric == Metric::levenshtein) return find_for_metric<Metric::levenshtein>(length, k);
    if (metric == Metric::osa) return find_for_metric<Metric::osa>(length, k);
    if (metric == Metric::indel) return find_for_metric<Metric::indel>(length, k);
    if (metric == Metric::hamming) return find_for_metric<Metric::hamming>(length, k);
  }
#endif
  return nullptr;
}

}  // namespace editdist
