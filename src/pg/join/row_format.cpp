#include "pg/join/row_format.h"

#include "pg/boundary.h"

namespace editdist {

void RowFormat::init(TupleTableSlot* slot, List* early, List* late) {
  whole_.init(slot, list_concat_copy(early, late));
  early_.init(slot, early);
  late_.init(slot, late);
}

RowFormat RowFormat::view(TupleTableSlot* slot, std::span<const int> targets) const {
  RowFormat result;
  result.whole_ = whole_.view(slot, targets);
  result.early_ = early_.view(slot, targets);
  result.late_ = late_.view(slot, targets);
  return result;
}

std::span<const RecordWord> RowFormat::store(Store* late_store) const {
  const std::size_t late_words = late_store != nullptr && !late_.is_empty() ? late_.measure() : 0;
  if (late_words * sizeof(RecordWord) < least_late_bytes) return whole_.store(whole_.measure());

  const std::span<const RecordWord> late_part = late_.store(late_words);
  const Extent extent = run_core([&] { return write_items(*late_store, late_part); });
  const std::span<RecordWord> record = early_.store(early_.measure() + extent_words);
  Record::at(record.data())->has_late_part = true;
  record.last(extent_words)[0] = extent.address;
  record.last(extent_words)[1] = extent.bytes;
  return record;
}

}  // namespace editdist
