// The rows of a subquery, kept for all its runs: their strings in a haystack, and the rows whole.
#pragma once

#include <optional>

#include "core/nearest/best_matches.h"
#include "pg/join/store.h"
#include "pg/server.h"

extern "C" {
#include "access/htup.h"
}

namespace editdist {

// Its methods are for use inside run_core().
class LoadedRows {
 public:
  LoadedRows(const Encoding& encoding, std::size_t memory, SearchCounts& counts);

  void add(std::optional<Bytes> key, std::uint32_t block, MinimalTuple row);
  void seal();

  BestMatches& search() { return search_; }
  // Valid until the next call.
  MinimalTuple fetch(Address row);

  std::int64_t rows() const { return haystack_.rows(); }
  std::size_t bytes() const { return haystack_.bytes() + page_bytes_; }
  std::int64_t file_bytes() const { return file_.store.file_bytes(); }
  // Nanoseconds spent on reading the file, by estimate.
  double reading_time() const { return file_.reading_time; }

  void close() { file_.store.close(); }

 private:
  struct TimedStore final : Store {
    explicit TimedStore(std::size_t memory) : store(lasting_store, {}, memory) {}

    Address append(std::span<const Bytes> parts) override { return store.append(parts); }
    void read(Address address, std::span<std::uint8_t> bytes) override;
    void clear() override { store.clear(); }

    TemporaryStore store;
    double reading_time = 0;
  };

  Address keep(Bytes row);

  std::size_t memory_;
  TimedStore file_;
  Haystack haystack_;
  BestMatches search_;

  // The first rows stay in memory.
  Vector<Buffer<std::uint8_t>> pages_;
  std::size_t page_bytes_ = 0;
  Buffer<std::uint8_t> fetched_;
};

}  // namespace editdist
