#include "core/nearest/part.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/hash.h"
#include "core/join/counts/lane_verifier.h"

namespace editdist {
namespace {

// So many rows of other blocks come with those of a block, on average.
constexpr Member members_per_slot = 4;

// Reading a gap of this size takes about as long as one more system call.
constexpr std::size_t widest_gap = std::size_t{6} * 1024;
constexpr std::size_t longest_read = std::size_t{64} * 1024;

std::size_t slot_of(std::uint32_t block, std::size_t slots) { return block * slots >> 32; }

}  // namespace

Part::Part(const Entries& entries, bool has_wide, std::size_t allowance, Store& store)
    : store_(&store), length_(entries.length), has_wide_(has_wide) {
  const Buffer<Member> order = sort_by_block(entries, allowance);
  strings_.resize(order.size() * length_ + LaneVerifier::padding);
  rows_.resize(order.size());
  std::uint8_t* out = strings_.data();
  for (Member member = 0; member < order.size(); ++member) {
    out = std::ranges::copy(entries.string(order[member]), out).out;
    rows_[member] = entries.header(order[member]).row;
  }
  std::fill_n(out, LaneVerifier::padding, 0);
  filter_.build(order.size(),
                [&](Member member) { return Bytes(&strings_[member * length_], length_); });

  if (bytes() > allowance) {
    stored_rows_ = write_items(store, std::span(rows_)).address;
    release(rows_);
  }
  if (bytes() > allowance) {
    stored_strings_ = write_items(store, std::span(strings_)).address;
    release(strings_);
  }
  if (bytes() > allowance) keep_commonest_bitmaps(allowance);
}

Buffer<Member> Part::sort_by_block(const Entries& entries, std::size_t allowance) {
  const Member size = entries.size();
  bool has_blocks = false;
  for (Member i = 0; i < size; ++i) has_blocks |= entries.header(i).block != 0;
  const std::size_t affordable = allowance / 4 / sizeof(Member);
  const std::size_t slots =
      1 + (has_blocks ? std::min<std::size_t>(size / members_per_slot, affordable) : 0);

  Buffer<Member> order(size);
  slot_starts_.assign(slots + 1, 0);
  for (Member i = 0; i < size; ++i) ++slot_starts_[slot_of(entries.header(i).block, slots)];
  std::partial_sum(slot_starts_.begin(), slot_starts_.end(), slot_starts_.begin());
  for (Member i = size; i-- > 0;)
    order[--slot_starts_[slot_of(entries.header(i).block, slots)]] = i;
  return order;
}

// Probes are much like the strings, so a token is asked for as often as it occurs.
void Part::keep_commonest_bitmaps(std::size_t allowance) {
  const Bytes all = filter_.bitmaps();
  const std::size_t each = filter_.bitmap_bytes();
  if (all.empty()) return;
  stored_bitmaps_ = write_items(*store_, all).address;

  Vector<std::pair<std::int64_t, std::uint16_t>> by_members;
  for (std::size_t at = 0; at < all.size(); at += each) {
    std::int64_t members = 0;
    for (std::size_t i = at; i < at + each; i += 8) members += std::popcount(load_word(&all[i]));
    by_members.emplace_back(members, at / each);
  }
  std::ranges::sort(by_members, std::greater());

  const std::size_t room = allowance - std::min(allowance, bytes() - all.size());
  const std::size_t kept = std::min(room / each, by_members.size());
  places_.assign(by_members.size(), not_kept);
  kept_bitmaps_.resize(kept * each);
  for (std::size_t place = 0; place < kept; ++place) {
    const std::uint16_t number = by_members[place].second;
    places_[number] = place;
    std::ranges::copy(all.subspan(number * each, each), &kept_bitmaps_[place * each]);
  }
  filter_.release_bitmaps();
}

Part::Range Part::range_of(std::uint32_t block) const {
  const std::size_t slot = slot_of(block, slot_starts_.size() - 1);
  return {slot_starts_[slot], slot_starts_[slot + 1]};
}

void Part::count(const CharacterCounts& probe, Range range, SharedCounts& shared,
                 Scratch& scratch) const {
  if (places_.empty()) return filter_.count(probe, range.first, range.last, shared);

  const std::size_t each = filter_.bitmap_bytes();
  const std::size_t start = SharedCounts::first_byte(range.first);
  const std::size_t size =
      SharedCounts::stripes_before(range.last) * SharedCounts::stripe_bytes - start;
  CountFilter::Addends addends;
  filter_.find_addends(probe, addends);
  const auto is_stored = [&](std::uint16_t number) { return places_[number] == not_kept; };
  resize_empty(scratch.read, std::ranges::count_if(addends.bitmaps(), is_stored) * size);
  std::uint8_t* free = scratch.read.data();
  scratch.bitmaps.clear();
  for (const std::uint16_t number : addends.bitmaps()) {
    if (is_stored(number)) {
      store_->read(stored_bitmaps_ + number * each + start, {free, size});
      scratch.bitmaps.push_back(std::exchange(free, free + size));
    } else {
      scratch.bitmaps.push_back(&kept_bitmaps_[places_[number] * each + start]);
    }
  }
  shared.add_up(scratch.bitmaps, addends.common, range.first, range.last);
}

Candidates Part::candidates(std::span<const Member> members, Scratch& scratch) const {
  if (!renumbers()) return {strings_.data(), length_, members};

  resize_empty(scratch.positions, members.size());
  std::iota(scratch.positions.begin(), scratch.positions.end(), 0);
  resize_empty(scratch.strings, members.size() * length_ + LaneVerifier::padding);
  std::uint8_t* out = scratch.strings.data();
  const std::size_t length = length_;
  for (auto first = members.begin(), last = first; first != members.end(); first = last) {
    do {
      ++last;
    } while (last != members.end() && (*last - last[-1] - 1) * length <= widest_gap &&
             (*last - *first) * length < longest_read);
    resize_empty(scratch.read, (last[-1] - *first + 1) * length);
    read_items(*store_, stored_strings_ + *first * length, std::span(scratch.read));
    for (const Member member : std::span(first, last)) {
      out = std::copy_n(scratch.read.data() + (member - *first) * length, length, out);
    }
  }
  std::fill_n(out, LaneVerifier::padding, 0);
  return {scratch.strings.data(), length_, scratch.positions};
}

Address Part::row(Member member) const {
  if (!rows_.empty()) return rows_[member];
  Address row = 0;
  read_items(*store_, stored_rows_ + member * sizeof(Address), std::span(&row, 1));
  return row;
}

std::size_t Part::bytes() const {
  return sizeof(Part) + filter_.bytes() +
         bytes_held(slot_starts_, places_, kept_bitmaps_, strings_, rows_);
}

}  // namespace editdist
