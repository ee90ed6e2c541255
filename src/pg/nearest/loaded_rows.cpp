#include "pg/nearest/loaded_rows.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace editdist {
namespace {

// A search reads far fewer rows than strings, so the rows get little of the memory.
constexpr std::size_t memory_per_row_byte = 8;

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

LoadedRows::LoadedRows(std::span<const RowLookup> lookups, const Encoding& encoding,
                       std::size_t memory, SearchCounts& counts)
    : memory_(memory), file_(memory), places_(lookups.size()) {
  const std::size_t share = memory / lookups.size();
  for (const RowLookup& lookup : lookups) {
    auto& place = places_[indexes_.size()];
    switch (lookup.kind) {
      case RowLookup::Kind::strings:
      case RowLookup::Kind::none:
        indexes_.push_back(
            &place.emplace<RankedIndex>(lookup.order, encoding, file_, share, counts));
        break;
      case RowLookup::Kind::texts:
        indexes_.push_back(&place.emplace<TextIndex>(encoding, file_, share, counts));
        break;
      case RowLookup::Kind::patterns:
        indexes_.push_back(
            &place.emplace<PatternIndex>(encoding, share - share / memory_per_row_byte, counts));
        break;
    }
  }
}

Address LoadedRows::keep(MinimalTuple row) {
  const std::int64_t number = rows_++;
  const std::array parts{Bytes(reinterpret_cast<const std::uint8_t*>(row), row->t_len),
                         bytes_in(std::span(&number, 1)).first(number_bytes())};
  const std::size_t size = MAXALIGN(row->t_len + number_bytes());
  if (pages_.empty() || pages_.back().size() + size > pages_.back().capacity()) {
    const std::size_t page =
        std::max(size, std::clamp(page_bytes_ / 2, least_page_bytes, most_page_bytes));
    if (page_bytes_ + page > memory_ / memory_per_row_byte) {
      return in_file | std::min<Address>(row->t_len, greatest_size) << place_bits |
             file_.append(std::span(parts).first(number_bytes() > 0 ? 2 : 1));
    }
    pages_.emplace_back().reserve(page);
    page_bytes_ += page;
  }
  Buffer<std::uint8_t>& page = pages_.back();
  page.resize(page.size() + size);
  std::uint8_t* const place = &page[page.size() - size];
  std::ranges::copy(parts[1], std::ranges::copy(parts[0], place).out);
  return reinterpret_cast<std::uintptr_t>(place);
}

void LoadedRows::seal() {
  for (RowIndex* index : indexes_) index->seal((memory_ - page_bytes_) / indexes_.size());
  file_.reading_time = 0;
}

void LoadedRows::forget_fetched() {
  if (number_bytes() > 0) is_fetched_.assign(rows_, false);
}

MinimalTuple LoadedRows::read(Address address) {
  if ((address & in_file) == 0) return reinterpret_cast<MinimalTuple>(address);
  const Address place = address & ((Address{1} << place_bits) - 1);
  decltype(MinimalTupleData::t_len) size = (address >> place_bits) & greatest_size;
  if (size == greatest_size) read_items(file_, place, std::span(&size, 1));
  resize_empty(row_, size + number_bytes());
  file_.read(place, row_);
  return reinterpret_cast<MinimalTuple>(row_.data());
}

MinimalTuple LoadedRows::fetch(Address address) {
  MinimalTuple row = read(address);
  if (number_bytes() == 0) return row;
  std::int64_t number = 0;
  std::memcpy(&number, reinterpret_cast<const char*>(row) + row->t_len, sizeof number);
  if (is_fetched_[number]) return nullptr;
  is_fetched_[number] = true;
  return row;
}

std::size_t LoadedRows::bytes() const {
  std::size_t total = page_bytes_;
  for (const RowIndex* index : indexes_) total += index->bytes();
  return total;
}

}  // namespace editdist
