#include "core/join/chunk_list.h"

#include <algorithm>
#include <tuple>

namespace editdist {

double groups_in(std::span<const ChunkRef> chunks) {
  double groups = 0;
  for (const ChunkRef& ref : chunks) groups += ref.size.groups;
  return groups;
}

void sort_by_class(std::span<ChunkRef> chunks) {
  Pacer pacer;
  std::sort(chunks.begin(), chunks.end(), [&](const ChunkRef& a, const ChunkRef& b) {
    pacer.advance(4);
    return std::tie(a.row_class, a.file, a.file_part, a.offset) <
           std::tie(b.row_class, b.file, b.file_part, b.offset);
  });
}

Vector<Batch> cut_into_batches(std::span<const ChunkRef> sorted, std::size_t most_bytes,
                               double most_groups) {
  struct Cut {
    double groups;
    Batch batch;
  };
  Vector<Cut> cuts;
  for (auto first = sorted.begin(); first != sorted.end();) {
    auto last = first;
    const auto bytes_of = [&](const ChunkRef& ref) {
      return Chunk::sealed_bytes(ref.row_class.length, ref.size);
    };
    std::size_t bytes = 0;
    double groups = 0;
    do {
      bytes += bytes_of(*last);
      groups += last->size.groups;
      ++last;
    } while (last != sorted.end() && last->row_class == first->row_class &&
             bytes + bytes_of(*last) <= most_bytes && groups + last->size.groups <= most_groups);
    cuts.push_back({groups, {first, last}});
    first = last;
  }
  std::ranges::sort(cuts, {},
                    [](const Cut& cut) { return std::pair(-cut.groups, cut.batch.data()); });

  Vector<Batch> batches;
  batches.reserve(cuts.size());
  for (const Cut& cut : cuts) batches.push_back(cut.batch);
  return batches;
}

void merge(Batch batch, ChunkReader& reader, Chunk& merged, Chunk& scratch) {
  ChunkSize room;
  for (const ChunkRef& ref : batch) {
    room = {room.groups + ref.size.groups, room.record_words + ref.size.record_words,
            room.wide_bytes + ref.size.wide_bytes};
  }
  scratch.reset(batch.front().row_class, room);
  for (const ChunkRef& ref : batch) {
    merged.prepare_to_read(ref.row_class, ref.size);
    reader.read_records(ref, 0, merged.all_records());
    reader.read_values(ref, merged);
    scratch.add_all(merged);
  }
  merged.seal_from(scratch);
}

}  // namespace editdist
