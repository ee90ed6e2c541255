// A stored chunk is its arrays end to end: starts, blocks, narrow strings, wide ones and records.
#include "core/join/chunk_list.h"

#include <algorithm>
#include <array>
#include <cassert>

namespace editdist {
namespace {

// Narrow records are read many at a time. Set by the self-join of a million names in 4 MB.
constexpr std::size_t least_words_to_read = 512;

}  // namespace

StoredChunk write_chunk(Store& store, const Chunk& chunk) {
  const ChunkSize size = chunk.size();
  const std::array parts{bytes_in(std::span(chunk.starts_)), bytes_in(std::span(chunk.blocks_)),
                         Bytes(chunk.narrow(0), chunk.narrow(size.groups)),
                         Bytes(chunk.wide_.data(), size.wide_bytes),
                         bytes_in(std::span(chunk.records_))};
  const RowClass& row_class = chunk.row_class();
  return {row_class.arm, 0, row_class.length, row_class.variant, size, store.append(parts)};
}

Chunk& ChunkReader::read_values(Store& store, const ChunkRef& ref, Group first, Group last) {
  assert(ref.in_memory == nullptr && first <= last && last <= ref.size.groups);
  const std::size_t groups = last - first;
  const std::size_t length = ref.row_class.length;
  Address at = ref.address;
  // Reads some items of the next array, which has `total` of them.
  const auto read_array = [&](auto items, std::size_t skipped, std::size_t total) {
    read_items(store, at + skipped * sizeof items[0], items);
    at += total * sizeof items[0];
  };
  chunk_.row_class_ = ref.row_class;

  resize_empty(chunk_.starts_, groups + 1);
  read_array(std::span(chunk_.starts_), first, ref.size.groups + 1);
  const Chunk::Start base = chunk_.starts_.front();
  for (Chunk::Start& start : chunk_.starts_) {
    start = {start.record - base.record, start.wide - base.wide};
  }

  resize_empty(chunk_.blocks_, ref.size.blocks != 0 ? groups : 0);
  read_array(std::span(chunk_.blocks_), first, ref.size.blocks);

  resize_empty(chunk_.narrow_, Chunk::padding_before + groups * length + Chunk::padding_after);
  const std::span narrow(chunk_.narrow_);
  std::ranges::fill(narrow.first(Chunk::padding_before), 0);
  std::ranges::fill(narrow.last(Chunk::padding_after), 0);
  read_array(narrow.subspan(Chunk::padding_before, groups * length), first * length,
             ref.size.groups * length);

  resize_empty(chunk_.wide_, chunk_.starts_.back().wide);
  read_array(std::span(chunk_.wide_), base.wide, ref.size.wide_bytes);

  resize_empty(chunk_.records_, chunk_.starts_.back().record);
  records_ = at + base.record * sizeof(RecordWord);
  records_read_ = std::span(chunk_.records_).first(0);
  return chunk_;
}

Chunk& ChunkReader::read(Store& store, const ChunkRef& ref) {
  read_values(store, ref, 0, ref.size.groups);
  records_read_ = chunk_.records_;
  read_items(store, records_, records_read_);
  return chunk_;
}

void ChunkReader::read_records(Store& store, Group group) {
  const std::span<RecordWord> own = chunk_.records(group);
  if (own.begin() >= records_read_.begin() && own.end() <= records_read_.end()) return;
  const std::size_t first = own.data() - chunk_.records_.data();
  const std::span<RecordWord> rest = std::span(chunk_.records_).subspan(first);
  records_read_ = rest.first(std::min(std::max(own.size(), least_words_to_read), rest.size()));
  read_items(store, records_ + first * sizeof(RecordWord), records_read_);
}

Group groups_in_bytes(const ChunkRef& ref, std::size_t bytes) {
  const double share = static_cast<double>(bytes) /
                       static_cast<double>(Chunk::sealed_bytes(ref.row_class.length, ref.size));
  return std::max<Group>(static_cast<Group>(std::min(share, 1.0) * ref.size.groups), 1);
}

}  // namespace editdist
