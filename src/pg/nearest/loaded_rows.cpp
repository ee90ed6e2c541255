#include "pg/nearest/loaded_rows.h"

#include <algorithm>

#include "core/append.h"

namespace editdist {
namespace {

// A search reads far fewer rows than strings, so the rows get little of the memory.
constexpr std::size_t memory_per_row_byte = 8;
constexpr std::size_t memory_per_count_byte = 8;

constexpr std::size_t least_page_bytes = 1024;
constexpr std::size_t most_page_bytes = std::size_t{1} << 20;

// The address of a row is a pointer, or its place in the file with its size above that.
constexpr int place_bits = 48;
constexpr Address in_file = Address{1} << 63;
constexpr Address greatest_size = (in_file >> place_bits) - 1;

// In nanoseconds, from the operating system's cache.
constexpr double system_call_time = 1000;
constexpr double byte_time = 0.2;

}  // namespace

void LoadedRows::TimedStore::read(Address address, std::span<std::uint8_t> bytes) {
  store.read(address, bytes);
  reading_time += system_call_time + byte_time * bytes.size();
}

LoadedRows::LoadedRows(const Encoding& encoding, std::size_t memory, SearchCounts& counts)
    : memory_(memory),
      file_(memory),
      haystack_(encoding, file_, memory),
      search_(haystack_, memory / memory_per_count_byte, counts) {}

Address LoadedRows::keep(Bytes row) {
  const std::size_t size = MAXALIGN(row.size());
  if (pages_.empty() || pages_.back().size() + size > pages_.back().capacity()) {
    const std::size_t page =
        std::max(size, std::clamp(page_bytes_ / 2, least_page_bytes, most_page_bytes));
    if (page_bytes_ + page > memory_ / memory_per_row_byte) {
      return in_file | std::min<Address>(row.size(), greatest_size) << place_bits |
             file_.append({&row, 1});
    }
    pages_.emplace_back().reserve(page);
    page_bytes_ += page;
  }
  Buffer<std::uint8_t>& page = pages_.back();
  page.resize(page.size() + size);
  std::uint8_t* const place = &page[page.size() - size];
  std::ranges::copy(row, place);
  return reinterpret_cast<std::uintptr_t>(place);
}

void LoadedRows::add(std::optional<Bytes> key, std::uint32_t block, MinimalTuple row) {
  haystack_.add(key, block, keep({reinterpret_cast<const std::uint8_t*>(row), row->t_len}));
}

void LoadedRows::seal() {
  haystack_.seal(memory_ - page_bytes_);
  file_.reading_time = 0;
}

MinimalTuple LoadedRows::fetch(Address row) {
  if ((row & in_file) == 0) return reinterpret_cast<MinimalTuple>(row);
  const Address place = row & ((Address{1} << place_bits) - 1);
  decltype(MinimalTupleData::t_len) size = (row >> place_bits) & greatest_size;
  if (size == greatest_size) read_items(file_, place, std::span(&size, 1));
  resize_empty(fetched_, size);
  file_.read(place, fetched_);
  return reinterpret_cast<MinimalTuple>(fetched_.data());
}

}  // namespace editdist
