// The columns of an input row that the join keeps, in a form that is quick to put back.
//
// A record is a header, a null flag for each column, a word for each column, and the bytes of
// the columns that are passed by reference. It holds no pointer, so it can move and spill.
#pragma once

#include <cstddef>
#include <span>

#include "core/join/chunk.h"
#include "pg/server.h"

extern "C" {
#include "executor/tuptable.h"
}

namespace editdist {

struct Record {
  std::uint32_t words;  // From here to the next record.
  bool matched;

  static Record* at(Word* word) { return reinterpret_cast<Record*>(word); }
  Record* next() { return at(reinterpret_cast<Word*>(this) + words); }

  // The first record from this one on that is not matched, or `end`. Matched records that lie
  // side by side become one, so that no later walk steps over them singly.
  Record* skip_matched(Record* end) {
    if (this == end || !matched) return this;
    while (next() != end && next()->matched) words += next()->words;
    return next();
  }
};

class RecordFormat {
 public:
  // Keeps these columns of the slot, by position from 0. Allocates in the current context.
  void init(TupleTableSlot* slot, List* positions);

  // Makes a record of what the slot holds. It lasts until the current context is reset or this is
  // called again.
  std::span<const Word> store() const;

  void load(const Record* record) const {
    const auto* words = reinterpret_cast<const Word*>(record);
    const bool* nulls = reinterpret_cast<const bool*>(record) + nulls_offset;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const Column& column = columns_[i];
      const Word word = words[header_words_ + i];
      *column.value = column.by_value ? static_cast<Datum>(word) : PointerGetDatum(words + word);
      *column.is_null = nulls[i];
    }
  }

  void load_nulls() const {
    for (const Column& column : columns_) *column.is_null = true;
  }

 private:
  static constexpr std::size_t nulls_offset = offsetof(Record, matched) + 1;

  struct Column {
    Datum* value;
    bool* is_null;
    int16 length;
    bool by_value;
  };

  std::span<Column> columns_;
  std::size_t header_words_ = 0;
  std::span<Word> scratch_;
};

}  // namespace editdist
