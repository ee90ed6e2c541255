// The input: rows of values, with each distinct value of a column stored once.
#pragma once

#include <cstdint>
#include <span>

#include "core/text.h"

namespace editdist::records {

// The number of a text in Rows, or of a value in Table.
using ValueId = std::uint32_t;
inline constexpr ValueId unknown = 0;

// A row has fields, which are compared, and keys, which must be equal or unknown within an entity.
class Rows {
 public:
  // Leaves room to number the features and the pairs of all rows in 32 bits.
  static constexpr std::uint32_t max_rows = 50'000'000;

  Rows(int columns, int keys);

  // A row is added as each of its fields, in UTF-8, and then each of its keys. Empty is unknown.
  void add_field(Bytes text);
  void add_key(Bytes text);

  // For a link: the rows so far are the left ones.
  void begin_right() { left_rows_ = size(); }

  std::uint32_t size() const { return cells_.size() / width_; }
  bool is_left(std::uint32_t row) const { return row < left_rows_; }
  int columns() const { return columns_; }
  int key_count() const { return width_ - columns_; }

  ValueId at(std::size_t row, int column) const { return cells_[row * width_ + column]; }
  std::span<const ValueId> keys(std::size_t row) const {
    return std::span(cells_).subspan(row * width_ + columns_, key_count());
  }

  // Ids depend on the order of the rows. Texts and their hashes do not.
  std::size_t value_count() const { return hashes_.size(); }
  Bytes text(ValueId id) const {
    return Bytes(texts_).subspan(starts_[id], starts_[id + 1] - starts_[id]);
  }
  std::uint64_t hash(ValueId id) const { return hashes_[id]; }

  // Of the keys and the given columns.
  std::uint64_t hash_of_row(std::uint32_t row, std::span<const int> columns) const;

 private:
  struct Slot {
    std::uint32_t check = 0;  // The high half of the hash.
    ValueId id = unknown;
  };

  struct Pending {
    std::size_t end;  // Of its text.
    std::uint64_t hash;
  };

  void add(Bytes text);
  void finish_row();
  ValueId find_or_add(Bytes text, std::uint64_t text_hash);
  std::size_t home_of(std::uint32_t check) const { return check & (slots_.size() - 1); }
  void grow();

  int columns_;
  int width_;
  std::uint32_t left_rows_ = max_rows;
  Buffer<ValueId> cells_;

  Buffer<std::uint8_t> texts_;
  Buffer<std::size_t> starts_;
  Buffer<std::uint64_t> hashes_;
  Vector<Slot> slots_;

  // The values of the row that is being added. They are looked up together, once their slots have
  // had time to reach the cache.
  Buffer<Pending> pending_;
  Buffer<std::uint8_t> pending_texts_;
  Buffer<std::uint8_t> normal_;
};

}  // namespace editdist::records
