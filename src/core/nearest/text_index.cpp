#include "core/nearest/text_index.h"

#include <algorithm>
#include <bit>

#include "core/append.h"
#include "core/hash.h"
#include "core/join/pieces/piece_table.h"

namespace editdist {
namespace {

constexpr std::size_t window_step = 256;
constexpr std::size_t shortest_gram = 2;
constexpr std::size_t longest_gram = 3;

// With two grams for each character, at most a fifth of a window's bits are then set.
constexpr std::size_t bitmaps_per_character = 8;

// A slab is made of so much of the memory, and at most so many bytes, which keeps it in the cache.
constexpr std::size_t memory_per_waiting_byte = 8;
constexpr std::size_t most_waiting_bytes = std::size_t{2} << 20;
constexpr std::size_t memory_per_slab_byte = 2;

std::uint64_t hash_of_gram(Bytes gram) {
  std::uint64_t number = 1;
  for (const std::uint8_t character : gram) number = number << 8 | character;
  return mix(number);
}

// A block counts as one more gram.
std::uint64_t hash_of_block(std::uint32_t block) { return mix(~std::uint64_t{block}); }

}  // namespace

bool TextIndex::add(const IndexedRow& row, Address address) {
  const Bytes text = narrowed(row.text.value_or(Bytes()), 0, *encoding_, narrow_).narrow;
  for (std::size_t start = 0; start + shortest_gram <= text.size(); start += window_step) {
    const std::size_t length =
        std::min<std::size_t>(window_step + PieceTable::longest_piece - 1, text.size() - start);
    append(characters_, text.subspan(start, length));
    windows_.push_back({address, row.block, static_cast<std::uint32_t>(length)});
    if (characters_.size() + windows_.size() * sizeof(Window) >
        std::min(memory_ / memory_per_waiting_byte, most_waiting_bytes)) {
      make_slab();
    }
  }
  return true;
}

void TextIndex::make_slab() {
  const auto bitmaps =
      static_cast<std::uint32_t>(bitmaps_per_character * characters_.size() / windows_.size());
  Slab& slab = slabs_.emplace_back(Slab{windows_.size(), bitmaps, {}});
  const std::size_t width = slab.width();
  slab.words.assign(bitmaps * width + slab.windows, 0);

  Bytes rest = characters_;
  for (std::size_t number = 0; number < slab.windows; ++number) {
    const Window& window = windows_[number];
    const auto set = [&](std::uint64_t hash) {
      slab.words[hash_slot(hash, bitmaps) * width + number / 64] |= std::uint64_t{1} << number % 64;
    };
    set(hash_of_block(window.block));
    for (std::size_t length = shortest_gram; length <= longest_gram; ++length) {
      for (std::size_t at = 0; at + length <= window.length; ++at) {
        set(hash_of_gram(rest.subspan(at, length)));
      }
    }
    slab.words[bitmaps * width + number] = window.row;
    rest = rest.subspan(window.length);
    pacer_.advance(2 * Length{window.length});
  }
  windows_.clear();
  characters_.clear();

  if (slab_bytes_ + bytes_held(slab.words) > memory_ / memory_per_slab_byte) {
    slab.stored = write_items(*store_, std::span(slab.words)).address;
    release(slab.words);
  }
  slab_bytes_ += sizeof slab + bytes_held(slab.words);
}

void TextIndex::seal(std::size_t /*memory*/) {
  if (!windows_.empty()) make_slab();
  release(windows_);
  release(characters_);
  release(narrow_);
}

bool TextIndex::start(const WantedRows& wanted, Metric /*metric*/) {
  if (!wanted.threshold || !is_searchable(wanted.threshold->metric)) return false;
  const Metric metric = wanted.threshold->metric;
  const auto k = static_cast<Length>(wanted.threshold->value);
  const Bytes pattern = narrowed(wanted.probe, 0, *encoding_, narrow_).narrow;
  if (!PieceTable::has_pieces(std::ssize(pattern), k, metric)) return false;
  pattern_.assign(pattern.begin(), pattern.end());
  pieces_.clear();
  for (Length number = 0; number <= k; ++number) {
    pieces_.push_back(
        part_of(Bytes(pattern_), PieceTable::piece_of(std::ssize(pattern), k, metric, number)));
    if (pieces_.back().size() < shortest_gram) return false;
  }
  block_ = wanted.block;
  next_slab_ = next_word_ = 0;
  hits_.clear();
  offered_.reset();
  return true;
}

// Valid until the next call.
std::span<const std::uint64_t> TextIndex::read(const Slab& slab, std::size_t first,
                                               std::size_t count) {
  if (!slab.words.empty()) return std::span(slab.words).subspan(first, count);
  resize_empty(read_, count);
  read_items(*store_, slab.stored + first * sizeof(std::uint64_t), std::span(read_));
  return read_;
}

void TextIndex::keep_windows_with(const Slab& slab, std::uint64_t hash,
                                  Buffer<std::uint64_t>& windows) {
  const std::size_t width = slab.width();
  const auto bitmap = read(slab, hash_slot(hash, slab.bitmaps) * width, width);
  for (std::size_t word = 0; word < width; ++word) windows[word] &= bitmap[word];
  pacer_.advance(8 + static_cast<Length>(width));
}

void TextIndex::search_slab(const Slab& slab) {
  hits_.assign(slab.width(), 0);
  for (const Bytes piece : pieces_) {
    with_piece_.assign(slab.width(), UINT64_MAX);
    const std::size_t length = std::min(piece.size(), longest_gram);
    for (std::size_t at = 0; at + length <= piece.size(); ++at) {
      keep_windows_with(slab, hash_of_gram(piece.subspan(at, length)), with_piece_);
    }
    for (std::size_t word = 0; word < hits_.size(); ++word) hits_[word] |= with_piece_[word];
  }
  keep_windows_with(slab, hash_of_block(block_), hits_);
  counts_->candidates += static_cast<std::int64_t>(slab.windows);
  next_word_ = 0;
}

std::optional<Address> TextIndex::next() {
  for (;;) {
    while (next_word_ < hits_.size() && hits_[next_word_] == 0) ++next_word_;
    if (next_word_ == hits_.size()) {
      if (next_slab_ == slabs_.size()) return std::nullopt;
      search_slab(slabs_[next_slab_++]);
      continue;
    }
    std::uint64_t& word = hits_[next_word_];
    const std::size_t window = 64 * next_word_ + std::countr_zero(word);
    word &= word - 1;
    const Slab& slab = slabs_[next_slab_ - 1];
    const Address row = read(slab, slab.bitmaps * slab.width() + window, 1).front();
    if (std::exchange(offered_, row) == row) continue;
    ++counts_->offered;
    return row;
  }
}

}  // namespace editdist
