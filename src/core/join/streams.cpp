#include "core/join/streams.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace editdist {
namespace {

// A page is one read. Set by the self-join of four million UUIDs in 4 MB.
constexpr std::size_t least_page_bytes = 512;
constexpr std::size_t good_page_bytes = 4096;
constexpr std::size_t most_page_bytes = 16384;

// Pages fill at one rate. This keeps their ends from all falling in one set of the cache.
constexpr std::size_t items_between_pages = 8;

}  // namespace

StreamWriter::StreamWriter(Store& store, std::size_t streams, std::size_t memory)
    : store_(&store),
      page_items_(std::clamp(memory / streams, least_page_bytes, most_page_bytes) / sizeof(Item)),
      stride_(page_items_ + items_between_pages),
      pages_(streams * stride_),
      counts_(streams),
      ends_(streams) {}

std::size_t StreamWriter::most_streams(std::size_t memory) {
  return std::max<std::size_t>(memory / good_page_bytes, 1);
}

void StreamWriter::write_page(std::size_t stream) {
  host::poll();
  StreamEnd& end = ends_[stream];
  const std::span items(&pages_[stream * stride_], std::exchange(counts_[stream], 0));
  const std::array parts{bytes_in(std::span(&end.last_page, 1)), bytes_in(items)};
  const Address address = store_->append(parts);
  end = {stream, end.items + items.size(), {address, sizeof(Extent) + items.size_bytes()}};
}

void StreamWriter::finish(Vector<StreamEnd>& ends) {
  for (std::size_t stream = 0; stream < ends_.size(); ++stream) {
    if (counts_[stream] > 0) write_page(stream);
    if (ends_[stream].items > 0) ends.push_back(ends_[stream]);
  }
}

StreamReader::StreamReader(Store& store, Vector<StreamEnd> ends)
    : store_(&store), ends_(std::move(ends)) {
  std::ranges::sort(ends_, {}, &StreamEnd::stream);
}

std::span<const StreamEnd> StreamReader::ends_of(std::size_t stream) const {
  return {std::ranges::lower_bound(ends_, stream, {}, &StreamEnd::stream),
          std::ranges::upper_bound(ends_, stream, {}, &StreamEnd::stream)};
}

std::uint64_t StreamReader::items_in(std::size_t stream) const {
  std::uint64_t items = 0;
  for (const StreamEnd& end : ends_of(stream)) items += end.items;
  return items;
}

std::span<const Item> StreamReader::read_page(Extent& page) {
  host::poll();
  resize_empty(page_, page.bytes / sizeof(Item));
  read_items(*store_, page.address, std::span(page_));
  std::memcpy(static_cast<void*>(&page), page_.data(), sizeof page);
  return std::span(page_).subspan(sizeof page / sizeof(Item));
}

}  // namespace editdist
