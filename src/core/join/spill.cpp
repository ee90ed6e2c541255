#include "core/join/spill.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <tuple>

namespace editdist {
namespace {

// Smaller pieces cost more in reads and in lists than they save. Set by a million names in 4 MB.
constexpr std::size_t least_piece_bytes = std::size_t{8} << 10;
constexpr std::uint32_t hash_ranges = 32;

std::size_t bytes_of(const StoredChunk& piece) {
  return Chunk::sealed_bytes(piece.length, piece.size);
}

void write_pieces(Chunk& chunk, Store& store, Chunk& piece, Vector<StoredChunk>& pieces) {
  const std::size_t fitting = Chunk::sealed_bytes(chunk.length(), chunk.size()) / least_piece_bytes;
  const auto count = std::bit_floor(std::clamp<std::size_t>(fitting, 1, hash_ranges));
  if (count == 1) return pieces.push_back(write_chunk(store, chunk));

  // A counting sort. ends[p + 1] holds the size of piece p, then its start, then its end.
  chunk.pad();
  Buffer<std::uint8_t> piece_of(chunk.groups());
  std::array<Group, hash_ranges + 1> ends{};
  Pacer pacer;
  for (Group group = 0; group < chunk.groups(); ++group) {
    piece_of[group] = chunk.hash(group) % hash_ranges * count / hash_ranges;
    ++ends[piece_of[group] + 1];
    pacer.advance(4 + chunk.length() / 8);
  }
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), Group{0});
  Buffer<Group> sorted(chunk.groups());
  for (Group group = 0; group < chunk.groups(); ++group) {
    sorted[ends[piece_of[group] + 1]++] = group;
  }

  for (std::size_t number = 0; number < count; ++number) {
    if (ends[number] == ends[number + 1]) continue;
    piece.select(chunk, std::span(sorted).subspan(ends[number], ends[number + 1] - ends[number]));
    pieces.push_back(write_chunk(store, piece));
    pieces.back().hash_range = number * hash_ranges / count;
  }
}

// Pieces of one class, which are to become one chunk.
struct Batch {
  std::span<const StoredChunk> pieces;
  ChunkSize size;
};

// The batches of one class are of about one size.
void cut_class(std::span<const StoredChunk> pieces, const MergeLimits& limits,
               Vector<Batch>& batches) {
  const auto share_of = [&](const StoredChunk& piece) {
    return std::max(static_cast<double>(bytes_of(piece)) / static_cast<double>(limits.bytes),
                    piece.size.groups / limits.groups);
  };
  double rest = 0;
  for (const StoredChunk& piece : pieces) rest += share_of(piece);
  while (!pieces.empty()) {
    const double even = rest / std::ceil(rest);
    Batch batch;
    double taken = 0;
    std::size_t count = 0;
    do {
      taken += share_of(pieces[count]);
      batch.size += pieces[count++].size;
    } while (count < pieces.size() && taken + share_of(pieces[count]) <= 1 &&
             (rest <= 1 || taken < even));
    batch.pieces = pieces.first(count);
    batches.push_back(batch);
    pieces = pieces.subspan(count);
    rest -= taken;
  }
}

// Largest first, so that all processes end at about one time.
Vector<Batch> cut_into_batches(std::span<const StoredChunk> pieces, const MergeLimits& limits) {
  Vector<Batch> batches;
  for (auto first = pieces.begin(); first != pieces.end();) {
    const auto last = std::ranges::upper_bound(first, pieces.end(), first->row_class(), {},
                                               &StoredChunk::row_class);
    cut_class({first, last}, limits, batches);
    first = last;
  }
  std::ranges::sort(batches, {}, [](const Batch& batch) {
    return std::pair(-std::int64_t{batch.size.groups}, batch.pieces.data());
  });
  return batches;
}

}  // namespace

void spill_run(Run& run, Store& store, Vector<StoredChunk>& pieces) {
  Chunk piece;
  for (auto& [row_class, chunk] : run.chunks()) {
    host::poll();
    write_pieces(chunk, store, piece, pieces);
  }
  run.clear();
}

void sort_by_class(std::span<StoredChunk> chunks) {
  Pacer pacer;
  std::sort(chunks.begin(), chunks.end(), [&](const StoredChunk& a, const StoredChunk& b) {
    pacer.advance(4);
    return std::tuple(a.row_class(), a.hash_range, a.address) <
           std::tuple(b.row_class(), b.hash_range, b.address);
  });
}

Vector<ChunkRef> merge_pieces(Team& team, std::span<const StoredChunk> pieces,
                              const MergeLimits& limits) {
  const Vector<Batch> batches = cut_into_batches(pieces, limits);
  Chunk unsealed;
  ChunkReader reader;
  Vector<StoredChunk> merged = share_jobs<StoredChunk>(
      team, batches.size(), [&](std::size_t number, Vector<StoredChunk>& results) {
        const Batch& batch = batches[number];
        unsealed.reset(batch.pieces.front().row_class(), batch.size);
        for (const StoredChunk& piece : batch.pieces) {
          host::poll();
          unsealed.add_all(reader.read(team.scratch(), ref_to(piece)));
        }
        // A piece can be as large as a chunk, so the two take turns in the same memory.
        reader.chunk().seal_from(unsealed);
        results.push_back(write_chunk(team.store(), reader.chunk()));
      });
  sort_by_class(merged);

  Vector<ChunkRef> refs;
  refs.reserve(merged.size());
  for (const StoredChunk& chunk : merged) refs.push_back(ref_to(chunk));
  return refs;
}

}  // namespace editdist
