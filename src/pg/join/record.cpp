#include "pg/join/record.h"

#include <algorithm>

#include "pg/boundary.h"

extern "C" {
#include "access/detoast.h"
#include "utils/datum.h"
#include "utils/memutils.h"
}

namespace editdist {
namespace {

// Most records fit in this much beyond their fixed part, and need no allocation.
constexpr std::size_t spare_words = 128;

std::size_t words_for(std::size_t bytes) {
  return (bytes + sizeof(RecordWord) - 1) / sizeof(RecordWord);
}

}  // namespace

void RecordFormat::init(TupleTableSlot* slot, List* positions) {
  const std::size_t count = list_length(positions);
  columns_ = allocate_array<Column>(count);
  for (std::size_t i = 0; i < count; ++i) {
    const int position = list_nth_int(positions, static_cast<int>(i));
    const FormData_pg_attribute* attribute = TupleDescAttr(slot->tts_tupleDescriptor, position);
    columns_[i] = {&slot->tts_values[position], &slot->tts_isnull[position], static_cast<int>(i),
                   attribute->attlen, attribute->attbyval};
  }
  header_words_ = words_for(nulls_offset + count);
  scratch_ = allocate_array<RecordWord>(header_words_ + count + spare_words);
}

RecordFormat RecordFormat::view(TupleTableSlot* slot, std::span<const int> targets) const {
  RecordFormat result;
  result.header_words_ = header_words_;
  const std::span<Column> columns = allocate_array<Column>(columns_.size());
  std::size_t count = 0;
  for (Column column : columns_) {
    const int target = targets[column.value - slot->tts_values];
    if (target < 0) continue;
    column.value = &slot->tts_values[target];
    column.is_null = &slot->tts_isnull[target];
    columns[count++] = column;
  }
  result.columns_ = columns.first(count);
  return result;
}

std::size_t RecordFormat::measure() const {
  std::size_t words = header_words_ + columns_.size();
  for (const Column& column : columns_) {
    if (column.by_value || *column.is_null) continue;
    // A pointer into a TOAST table is kept as it is, but one into memory would not last.
    auto* stored = reinterpret_cast<varlena*>(DatumGetPointer(*column.value));
    if (column.length == -1 && VARATT_IS_EXTERNAL(stored) && !VARATT_IS_EXTERNAL_ONDISK(stored)) {
      *column.value = PointerGetDatum(detoast_external_attr(stored));
    }
    words += words_for(datumGetSize(*column.value, false, column.length));
  }
  return words;
}

std::span<RecordWord> RecordFormat::store(std::size_t words) const {
  RecordWord* record = words <= scratch_.size()
                           ? scratch_.data()
                           : static_cast<RecordWord*>(palloc(words * sizeof(RecordWord)));
  std::fill_n(record, header_words_, 0);
  Record::at(record)->words = words;
  bool* nulls = reinterpret_cast<bool*>(record) + nulls_offset;
  std::size_t end = header_words_ + columns_.size();
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Column& column = columns_[i];
    RecordWord& word = record[header_words_ + i];
    nulls[i] = *column.is_null;
    if (*column.is_null) {
      word = 0;
    } else if (column.by_value) {
      word = *column.value;
    } else {
      const std::size_t bytes = datumGetSize(*column.value, false, column.length);
      word = end;
      end += words_for(bytes);
      record[end - 1] = 0;  // No unset byte may reach a file.
      memcpy(record + word, DatumGetPointer(*column.value), bytes);
    }
  }
  return {record, words};
}

}  // namespace editdist
