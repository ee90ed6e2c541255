// Joins lists of strings with the core's sweep, and with a nested loop.
#pragma once

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>
#include <vector>

#include "core/conditions/threshold_condition.h"
#include "core/distance/similarity.h"
#include "core/join/registry/strategies.h"
#include "core/join/run.h"
#include "core/join/sweep.h"
#include "support/reference.h"
#include "support/samples.h"

namespace editdist::test {

struct JoinRow {
  Text text;
  Threshold threshold;
  std::uint64_t block = 0;
};
using JoinRows = std::vector<JoinRow>;

// Positions in the outer and the inner input, sorted.
using RowPairs = std::vector<std::pair<Word, Word>>;

inline bool reference_match(const JoinRow& a, const JoinRow& b) {
  using Kind = Threshold::Kind;
  const Threshold& threshold = a.threshold.kind == Kind::other_side ? b.threshold : a.threshold;
  if (a.block != b.block || threshold.kind == Kind::never) return false;
  if (threshold.kind == Kind::always) return true;
  const Length distance = reference_distance(a.text, b.text, threshold.metric);
  if (threshold.kind == Kind::bound) return static_cast<double>(distance) <= threshold.value;
  const Length n = similarity_scale(std::ssize(a.text), std::ssize(b.text), threshold.metric);
  return similarity(n, distance) >= threshold.value;
}

inline RowPairs reference_join(const JoinRows& outer, const JoinRows& inner) {
  RowPairs pairs;
  for (Word i = 0; i < outer.size(); ++i) {
    for (Word j = 0; j < inner.size(); ++j) {
      if (reference_match(outer[i], inner[j])) pairs.emplace_back(i, j);
    }
  }
  return pairs;
}

// Stands in for temporary files. The record of a row is its position.
class ChunkShelf final : public ChunkReader {
 public:
  Vector<ChunkRef> put(const JoinRows& rows, std::size_t rows_per_run) {
    Vector<ChunkRef> refs;
    Run run(Encoding::utf8());
    for (Word i = 0; i < rows.size(); ++i) {
      run.add({bytes_of(utf8_of(rows[i].text)), rows[i].block, 0,
               condition.variant_of(rows[i].threshold)},
              {&i, 1});
      if ((i + 1) % rows_per_run != 0 && i + 1 != rows.size()) continue;
      for (auto& [row_class, chunk] : run.chunks()) refs.push_back(keep(chunk));
      run.clear();
    }
    sort_by_class(refs);
    return refs;
  }

  Vector<ChunkRef> merge_all(const Vector<ChunkRef>& unsealed, std::size_t most_bytes) {
    Vector<ChunkRef> refs;
    Chunk merged;
    Chunk scratch;
    for (const Batch batch : cut_into_batches(unsealed, most_bytes, HUGE_VAL)) {
      merge(batch, *this, merged, scratch);
      refs.push_back(keep(merged));
    }
    sort_by_class(refs);
    return refs;
  }

  void read_values(const ChunkRef& ref, Chunk& chunk) override {
    const std::vector<Word> records(chunk.all_records().begin(), chunk.all_records().end());
    chunk = chunks_[ref.offset];
    std::ranges::copy(records, chunk.all_records().begin());
  }

  void read_records(const ChunkRef& ref, std::size_t first_word, std::span<Word> words) override {
    std::ranges::copy(chunks_[ref.offset].all_records().subspan(first_word, words.size()),
                      words.begin());
    record_words_read += words.size();
  }

  ThresholdCondition condition;
  std::size_t record_words_read = 0;

 private:
  ChunkRef keep(const Chunk& chunk) {
    chunks_.push_back(chunk);
    return {chunk.row_class(), chunk.size(), nullptr, 0, 0, std::ssize(chunks_) - 1};
  }

  std::deque<Chunk> chunks_;
};

struct SweepSetting {
  std::size_t rows_per_run = 1 << 20;
  Sweep::Limits limits{1 << 24, 1 << 24};
  // As in a semi join, retire each outer value when it first matches.
  bool retires = false;
};

inline RowPairs sweep_join(const JoinRows& outer, const JoinRows& inner,
                           const SweepSetting& setting = {}) {
  ChunkShelf shelf;
  Strategies strategies(Encoding::utf8());
  Sweep sweep(shelf.condition, strategies, &shelf, &shelf);
  sweep.set_inner(
      shelf.merge_all(shelf.put(inner, setting.rows_per_run), setting.limits.resident_bytes));
  sweep.set_outer(shelf.put(outer, setting.rows_per_run), setting.limits);

  RowPairs pairs;
  for (std::size_t unit = 0; unit < sweep.units(); ++unit) {
    sweep.start_unit(unit);
    for (std::span<const Match> matches; !(matches = sweep.next_matches()).empty();) {
      for (const Match match : matches) {
        if (sweep.resident().block(match.indexed) != sweep.probes().block(match.probe)) continue;
        const std::span<const Word> own = sweep.resident().records(match.indexed);
        for (const Word i : own) {
          for (const Word j : sweep.probes().records(match.probe)) {
            if (sweep.exact() || reference_match(outer[i], inner[j])) pairs.emplace_back(i, j);
          }
        }
        if (setting.retires && sweep.exact()) sweep.retire(match.indexed);
      }
    }
  }
  std::sort(pairs.begin(), pairs.end());
  return pairs;
}

}  // namespace editdist::test
