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
  std::uint32_t words : 31;  // From here to the next record.
  // Some columns are in a store, and the record ends with their extent: see row_format.h.
  std::uint32_t has_late_part : 1;
  bool matched;

  static Record* at(RecordWord* word) { return reinterpret_cast<Record*>(word); }
  Record* next() { return at(reinterpret_cast<RecordWord*>(this) + words); }
  std::span<const RecordWord> all() const {
    return {reinterpret_cast<const RecordWord*>(this), words};
  }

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

  // A format that only loads the same records, and puts the column of position p in targets[p].
  // It leaves out those for which that is negative.
  RecordFormat view(TupleTableSlot* slot, std::span<const int> targets) const;

  bool is_empty() const { return columns_.empty(); }

  // The size of a record of what the slot holds.
  std::size_t measure() const;
  // Makes a record of at least that size. It lasts until the current context is reset or this is
  // called again.
  std::span<RecordWord> store(std::size_t words) const;

  void load(const Record* record) const {
    const auto* words = reinterpret_cast<const RecordWord*>(record);
    const bool* nulls = reinterpret_cast<const bool*>(record) + nulls_offset;
    const RecordWord* values = words + header_words_;
    for (const Column& column : columns_) {
      const RecordWord word = values[column.index];
      *column.value = column.by_value ? static_cast<Datum>(word) : PointerGetDatum(words + word);
      *column.is_null = nulls[column.index];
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
    int index;  // In the record.
    int16 length;
    bool by_value;
  };

  std::span<Column> columns_;
  std::size_t header_words_ = 0;
  std::span<RecordWord> scratch_;
};

}  // namespace editdist
