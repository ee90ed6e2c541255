#include "core/join/counts/lane_verifier.h"

#include <bit>
#include <cassert>
#include <cmath>

#include "core/cpu.h"
#include "core/distance/column.h"

#ifdef EDITDIST_X86
#include <immintrin.h>
#endif

namespace editdist {
namespace {

constexpr Length strip_rows = 16;

// Nanoseconds for all lanes, fitted to the joins of names and of company addresses.
constexpr double batch_time = 40;
constexpr double column_time = 7;  // For each strip.
constexpr double swaps_factor = 1.5;

constexpr Length strips_of(Length rows) { return (rows + strip_rows - 1) / strip_rows; }

#ifdef EDITDIST_X86

using Lanes [[gnu::vector_size(32)]] = std::uint16_t;

struct Batch {
  Bytes probe;
  const LaneVerifier::Halves* masks;
  const std::uint8_t* strings;
  Length length;
  const Member* members;
};

// Writes 16 columns. Unpacking the bytes of one gives members 0 to 15, and 16 to 31.
EDITDIST_AVX2 inline void transpose(const Batch& batch, Length at, __m256i* columns) {
  const auto start = [&](int lane) {
    return reinterpret_cast<const __m128i*>(batch.strings + batch.members[lane] * batch.length +
                                            at);
  };
  __m256i rows[16];
#pragma GCC unroll 16
  for (int row = 0; row < 16; ++row) {
    const int lane = row + (row & 8);
    rows[row] = _mm256_loadu2_m128i(start(lane + 8), start(lane));
  }
#pragma GCC unroll 4
  for (int round = 0; round < 4; ++round) {
    __m256i mixed[16];
#pragma GCC unroll 8
    for (int i = 0; i < 8; ++i) {
      mixed[2 * i] = _mm256_unpacklo_epi8(rows[i], rows[i + 8]);
      mixed[2 * i + 1] = _mm256_unpackhi_epi8(rows[i], rows[i + 8]);
    }
#pragma GCC unroll 16
    for (int i = 0; i < 16; ++i) (round < 3 ? rows : columns)[i] = mixed[i];
  }
}

EDITDIST_AVX2 inline __m256i look_up(const std::array<std::uint8_t, 16>& table, __m256i halves) {
  const __m128i entries = _mm_loadu_si128(reinterpret_cast<const __m128i*>(table.data()));
  return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(entries), halves);
}

EDITDIST_AVX2 inline Lanes count_bits(Lanes bits) {
  static constexpr std::array<std::uint8_t, 16> ones = {0, 1, 1, 2, 1, 2, 2, 3,
                                                        1, 2, 2, 3, 2, 3, 3, 4};
  const __m256i bytes =
      look_up(ones, __m256i(bits & 0x0f0f)) + look_up(ones, __m256i(bits >> 4 & 0x0f0f));
  return Lanes(_mm256_maddubs_epi16(bytes, _mm256_set1_epi8(1)));
}

// Adds the growth of the last column over one strip of rows. Only one of several strips has
// `carries`: two for each column, from the strip above and then for the one below.
template <Metric M, bool has_carries>
EDITDIST_AVX2 inline void add_strip(const Batch& batch, Length strip, const __m256i* columns,
                                    Carry<Lanes>* carries, Lanes (&distances)[2]) {
  const LaneVerifier::Halves upper = batch.masks[2 * strip];
  const LaneVerifier::Halves lower = batch.masks[2 * strip + 1];
  Column<M, Lanes, std::uint16_t> state[2];
  for (Length j = 0; j < batch.length; ++j) {
    const auto low = __m256i(Lanes(columns[j]) & 0x0f0f);
    const auto high = __m256i(Lanes(columns[j]) >> 4 & 0x0f0f);
    const __m256i first = look_up(upper.low, low) & look_up(upper.high, high);
    const __m256i second = look_up(lower.low, low) & look_up(lower.high, high);
    const Lanes matches[2] = {Lanes(_mm256_unpacklo_epi8(first, second)),
                              Lanes(_mm256_unpackhi_epi8(first, second))};
#pragma GCC unroll 2
    for (int half = 0; half < 2; ++half) {
      Carry<Lanes> carry{Lanes{} + 1, {}, {}};
      if (has_carries && strip > 0) carry = carries[2 * j + half];
      state[half].advance(matches[half], carry);
      if (has_carries) carries[2 * j + half] = carry;
    }
  }
  const Length rows = std::min(std::ssize(batch.probe) - strip * strip_rows, strip_rows);
  const auto inside = static_cast<std::uint16_t>((1 << rows) - 1);
#pragma GCC unroll 2
  for (int half = 0; half < 2; ++half) {
    distances[half] +=
        count_bits(state[half].plus & inside) - count_bits(state[half].minus & inside);
  }
}

// Appends the first `size` members of the batch, as far as they are within the bound.
template <Metric M>
EDITDIST_AVX2 Verified* verify(const Batch& batch, std::size_t size, Length bound, Verified* out) {
  __m256i columns[LaneVerifier::longest];
  for (Length at = 0; at < batch.length; at += 16) transpose(batch, at, columns + at);

  const Lanes length = Lanes{} + static_cast<std::uint16_t>(batch.length);
  Lanes distances[2] = {length, length};
  if constexpr (!shifts(M)) {
    for (Length j = 0; j < batch.length; ++j) {
      const __m256i equal = _mm256_cmpeq_epi8(columns[j], _mm256_set1_epi8(batch.probe[j]));
      distances[0] += Lanes(_mm256_unpacklo_epi8(equal, equal));
      distances[1] += Lanes(_mm256_unpackhi_epi8(equal, equal));
    }
  } else if (std::ssize(batch.probe) <= strip_rows) {
    add_strip<M, false>(batch, 0, columns, nullptr, distances);
  } else {
    Carry<Lanes> carries[2 * LaneVerifier::longest];
    for (Length strip = 0; strip < strips_of(std::ssize(batch.probe)); ++strip) {
      add_strip<M, true>(batch, strip, columns, carries, distances);
    }
  }

  const __m256i too_far = _mm256_set1_epi16(std::min(bound, 2 * LaneVerifier::longest) + 1);
  const __m256i packed = _mm256_packs_epi16(_mm256_cmpgt_epi16(too_far, __m256i(distances[0])),
                                            _mm256_cmpgt_epi16(too_far, __m256i(distances[1])));
  const std::uint32_t near = _mm256_movemask_epi8(_mm256_permute4x64_epi64(packed, 0xd8));
  for (std::uint32_t rest = _bzhi_u32(near, size); rest != 0; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    *out++ = {batch.members[lane], distances[lane / 16][lane % 16]};
  }
  return out;
}

#endif

}  // namespace

double LaneVerifier::time(Length probe_length, Length length, double candidates, Metric metric) {
  if (instruction_set < InstructionSet::avx2 || std::max(probe_length, length) > longest) {
    return HUGE_VAL;
  }
  const double columns = shifts(metric) ? strips_of(probe_length) * length : length / 4.0;
  const double each = batch_time + columns * column_time * (transposes(metric) ? swaps_factor : 1);
  return std::ceil(candidates / lanes) * each;
}

void LaneVerifier::aim(Bytes probe, Metric metric) {
  probe_ = probe;
  metric_ = metric;
  if (std::ssize(probe) > longest) return;
  std::fill_n(masks_.begin(), 2 * strips_of(std::ssize(probe)), Halves{});
  for (std::size_t row = 0; row < probe.size(); ++row) {
    masks_[row / 8].low[probe[row] & 15] |= 1 << (row % 8);
    masks_[row / 8].high[probe[row] >> 4] |= 1 << (row % 8);
  }
}

std::span<const Verified> LaneVerifier::within([[maybe_unused]] Length bound,
                                               [[maybe_unused]] const std::uint8_t* strings,
                                               [[maybe_unused]] Length length,
                                               std::span<const Member> candidates) {
  assert(time(std::ssize(probe_), length, 1, metric_) < HUGE_VAL);
  assert(bound >= 0 && (shifts(metric_) || length == std::ssize(probe_)));
  resize_empty(verified_, candidates.size());
  Verified* out = verified_.data();
#ifdef EDITDIST_X86
  const auto kernel = with_metric(metric_, [](auto m) { return &verify<decltype(m)::value>; });
  std::array<Member, lanes> padded;
  while (!candidates.empty()) {
    const std::size_t size = std::min(candidates.size(), lanes);
    Batch batch{probe_, masks_.data(), strings, length, candidates.data()};
    if (size < lanes) {
      padded.fill(candidates[0]);
      std::ranges::copy(candidates, padded.begin());
      batch.members = padded.data();
    }
    candidates = candidates.subspan(size);
    for (const Member next : candidates.first(std::min(candidates.size(), lanes))) {
      __builtin_prefetch(strings + next * length);
    }
    out = kernel(batch, size, bound, out);
    pacer_.advance(16 + 2 * length * strips_of(std::ssize(probe_)));
  }
#endif
  return {verified_.data(), out};
}

}  // namespace editdist
