#include "core/join/segments/segments.h"

#include <algorithm>

#include "core/hash.h"

namespace editdist {
namespace {

// Loops over a batch of strings are tight, and its hashes stay in the first-level cache.
constexpr std::size_t hashes_per_batch = 512;

double binomial(double n, int r) {
  double result = 1;
  for (int i = 0; i < r; ++i) result *= std::max(n - i, 0.0) / (i + 1);
  return result;
}

// Hashes all of a piece but its first word. A long piece is only sampled, at evenly spread words
// that include the last: equal pieces still hash alike.
std::uint64_t hash_rest(const std::uint8_t* piece, std::uint32_t length, std::uint64_t hash) {
  constexpr std::uint32_t most_words = 8;
  const std::uint32_t step = std::max(8U, length / most_words);
  for (std::uint32_t at = step; at + 8 < length; at += step) {
    hash += mix(load_word(piece + at) + at);
  }
  return mix(hash ^ load_word(piece + length - 8));
}

}  // namespace

double keys_per_string(Length k, int intact) {
  return binomial(static_cast<double>(k + intact), intact);
}

double keys_per_probe(Length k, int intact, Metric metric) {
  if (metric == Metric::hamming) return keys_per_string(k, intact);
  // A gap of g segments has 2g + 1 shifts, so the keys for all 2k + 1 lengths together are the
  // coefficient of x^k in ((1 + x) / (1 - x)^2)^(t + 1).
  double keys = 0;
  for (int j = 0; j <= intact + 1; ++j) {
    keys += binomial(intact + 1, j) * binomial(k - j + 2.0 * intact + 1, 2 * intact + 1);
  }
  return keys / (2.0 * k + 1);
}

// Enumerates the choices of intact segments, and for each the shifts.
class KeyMaker::Planner {
 public:
  Planner(KeyMaker& maker, const Segmentation& segmentation, Length length, bool shifts)
      : maker_(maker), plan_(segmentation), length_(length), shifts_(shifts) {}

  void run() {
    maker_.pieces_.clear();
    maker_.keys_.clear();
    if (plan_.intact == 0) {
      maker_.keys_.push_back(Key{});
    } else {
      // Only keys of several segments have pieces in common.
      if (plan_.intact > 1) known_.resize(segments() * (2 * plan_.k + 1) * 2);
      choose(0, 0, 0);
    }
    maker_.batch_ = hashes_per_batch / (maker_.pieces_.size() + 2) + 1;
    maker_.hashes_.assign((maker_.pieces_.size() + 2) * maker_.batch_, 0);
  }

 private:
  Length segments() const { return plan_.k + plan_.intact; }

  // Chooses intact segment number `rank` and those after it, from segment `first` on, when the
  // text before that is shifted by `shift`.
  void choose(int rank, Length first, Length shift) {
    if (rank == plan_.intact) return add_key();
    const Length final_shift = length_ - plan_.cuts.back();
    for (Length segment = first; segment <= plan_.k + rank; ++segment) {
      const Length gap = shifts_ ? segment - first : 0;
      const Length later_gaps = shifts_ ? plan_.k + rank - segment : 0;
      // A gap cannot shrink by more than its characters, since it has one for each segment. So a
      // shifted segment always lies inside the probe.
      const Length highest = std::min(shift + gap, final_shift + later_gaps);
      for (Length s = std::max(shift - gap, final_shift - later_gaps); s <= highest; ++s) {
        chosen_[rank] = {segment, s};
        choose(rank + 1, segment + 1, s);
      }
    }
  }

  void add_key() {
    Key key{};
    for (int rank = 0; rank < plan_.intact; ++rank) {
      const auto [segment, shift] = chosen_[rank];
      const Length next = rank + 1 < plan_.intact ? chosen_[rank + 1].segment : segments();
      key[rank] = piece(segment, shift, transposes(plan_.metric) && next != segment + 1);
    }
    maker_.keys_.push_back(key);
  }

  std::uint32_t piece(Length segment, Length shift, bool trimmed) {
    std::uint32_t fresh = 0;
    std::uint32_t& number =
        known_.empty() ? fresh : known_[((shift + plan_.k) * segments() + segment) * 2 + trimmed];
    if (number == 0) {
      const Length length = plan_.cuts[segment + 1] - plan_.cuts[segment] - trimmed;
      maker_.pieces_.push_back({mix(segment + 1), first_bytes_mask(length),
                                static_cast<std::uint32_t>(plan_.cuts[segment] + shift),
                                static_cast<std::uint32_t>(length)});
      number = maker_.pieces_.size();
    }
    return number;
  }

  struct Choice {
    Length segment;
    Length shift;
  };

  KeyMaker& maker_;
  const Segmentation& plan_;
  Length length_;
  bool shifts_;
  std::array<Choice, Segmentation::max_intact> chosen_{};
  Vector<std::uint32_t> known_;
};

void KeyMaker::plan_for_indexing(const Segmentation& segmentation) {
  Planner(*this, segmentation, segmentation.cuts.back(), false).run();
}

void KeyMaker::plan_for_probing(const Segmentation& segmentation, Length probe_length) {
  Planner(*this, segmentation, probe_length, segmentation.metric != Metric::hamming).run();
}

void KeyMaker::make_batch(const Chunk& chunk, Group first, Group size, std::uint64_t* keys) {
  const Length length = chunk.length();
  const std::size_t row = batch_;
  std::uint64_t* const blocks = hashes_.data();
  for (Group i = 0; i < size; ++i) blocks[i] = chunk.has_blocks() ? mix(chunk.block(first + i)) : 0;

  std::uint64_t* const pieces = blocks + row;
  std::uint64_t* out = pieces;
  for (const Piece piece : pieces_) {
    out += row;
    const std::uint8_t* const text = chunk.narrow(first) + piece.start;
    for (Group i = 0; i < size; ++i) {
      out[i] = mix((load_word(text + i * length) & piece.mask) ^ piece.seed);
    }
    if (piece.length <= 8) continue;
    for (Group i = 0; i < size; ++i) out[i] = hash_rest(text + i * length, piece.length, out[i]);
  }

  const std::size_t count = keys_.size();
  for (const Key key : keys_) {
    const std::uint64_t* const a = pieces + key[0] * row;
    const std::uint64_t* const b = pieces + key[1] * row;
    const std::uint64_t* const c = pieces + key[2] * row;
    for (Group i = 0; i < size; ++i) keys[i * count] = blocks[i] + a[i] + b[i] + c[i];
    ++keys;
  }
}

void KeyMaker::make(const Chunk& chunk, Group first, Group last, std::uint64_t* keys) {
  for (; first < last; first += batch_, keys += batch_ * count()) {
    make_batch(chunk, first, std::min(batch_, last - first), keys);
  }
}

}  // namespace editdist
