#include "core/join/chunk.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <new>

#include "core/hash.h"
#include "core/join/signature.h"

namespace editdist {
namespace {

// In UTF-8 the low seven bits are close to those of the code point, so that the letters of one
// alphabet stay apart.
std::uint8_t narrow_character(Code code) {
  if (code < 128) return code;
  return 128 | (code + (code >> 8) * 64 + (code >> 9) * 3 + (code >> 16) * 11);
}

template <class T>
[[gnu::noinline]] void grow(Buffer<T>& buffer, std::size_t more) {
  const std::size_t size = buffer.size();
  Buffer<T> larger(buffer.get_allocator());
  larger.reserve(size + std::max(size, more));
  larger.resize(size);
  if (size > 0) std::memcpy(larger.data(), buffer.data(), size * sizeof(T));
  buffer.swap(larger);
}

// Quicker than insert(), which copies element by element under a custom allocator.
template <class T>
[[gnu::always_inline]] inline void append(Buffer<T>& buffer, std::span<const T> items) {
  if (items.empty()) return;
  const std::size_t size = buffer.size();
  if (size + items.size() > buffer.capacity()) grow(buffer, items.size());
  buffer.resize(size + items.size());
  std::memcpy(buffer.data() + size, items.data(), items.size_bytes());
}

bool same_value(const Value& a, const Value& b) {
  return a.block == b.block && std::ranges::equal(a.narrow, b.narrow) &&
         std::ranges::equal(a.wide, b.wide);
}

}  // namespace

Value narrowed(Bytes text, std::uint64_t block, const Encoding& encoding,
               Buffer<std::uint8_t>& scratch) {
  if (encoding.is_narrow(text)) return {text, {}, block};
  scratch.clear();
  scratch.resize(text.size());
  Pacer pacer;
  std::uint8_t* out = scratch.data();
  for (const std::uint8_t *at = text.data(), *end = at + text.size(); at < end;) {
    *out++ = narrow_character(encoding.next(at, end));
    pacer.advance(1);
  }
  return {{scratch.data(), out}, text, block};
}

Chunk::Chunk(const RowClass& row_class)
    : row_class_(row_class), narrow_(padding_before, 0), starts_(1, Start{0, 0}) {}

void Chunk::add(const Value& value, std::span<const Word> records) {
  constexpr std::size_t greatest_start = std::numeric_limits<std::uint32_t>::max();
  if (records_.size() + records.size() > greatest_start ||
      wide_.size() + value.wide.size() > greatest_start) {
    throw std::bad_alloc();
  }
  const auto block = static_cast<std::uint32_t>(value.block);
  if (block != 0 || !blocks_.empty()) {
    if (blocks_.empty()) blocks_.resize(groups(), 0);
    append(blocks_, {&block, 1});
  }
  append(narrow_, value.narrow);
  append(wide_, value.wide);
  append(records_, records);
  const Start end{static_cast<std::uint32_t>(records_.size()),
                  static_cast<std::uint32_t>(wide_.size())};
  append(starts_, {&end, 1});
}

void Chunk::add_all(const Chunk& other) {
  Pacer pacer;
  for (Group group = 0; group < other.groups(); ++group) {
    add(other.value(group), other.records(group));
    pacer.advance(8 + length() / 8 + std::ssize(other.records(group)));
  }
}

Buffer<Group> Chunk::find_distinct(Buffer<Group>& merged) const {
  // Open addressing. The low half of the hash, kept beside the group, saves most comparisons.
  struct Slot {
    std::uint32_t check;
    Group first_plus_one;
  };
  const std::uint32_t size = groups() + groups() / 2 + 1;
  Vector<Slot> table(size);
  Buffer<Group> firsts;
  firsts.reserve(groups());

  Pacer pacer;
  for (Group group = 0; group < groups(); ++group) {
    const Value wanted = value(group);
    std::uint64_t hash = hash_padded(wanted.narrow, wanted.block);
    if (!wanted.wide.empty()) hash = hash_padded(wanted.wide, hash);
    const auto check = static_cast<std::uint32_t>(hash);
    for (std::uint32_t at = hash_slot(hash, size);; at = at + 1 == size ? 0 : at + 1) {
      Slot& slot = table[at];
      pacer.advance(4 + length() / 8);
      if (slot.first_plus_one == 0) {
        slot = {check, group + 1};
        merged[group] = firsts.size();
        firsts.push_back(group);
        break;
      }
      if (slot.check == check && same_value(wanted, value(slot.first_plus_one - 1))) {
        merged[group] = merged[slot.first_plus_one - 1];
        break;
      }
    }
  }
  return firsts;
}

void Chunk::seal() {
  static constexpr std::uint8_t padding[padding_after] = {};
  append(narrow_, {padding, 8});
  if (has_wide()) append(wide_, {padding, 8});
  Buffer<Group> merged(groups());
  const Buffer<Group> firsts = find_distinct(merged);

  Chunk sealed(row_class_);
  sealed.narrow_.reserve(padding_before + firsts.size() * length() + padding_after);
  sealed.wide_.reserve(wide_.size());
  sealed.blocks_.resize(blocks_.empty() ? 0 : firsts.size());
  sealed.signatures_.resize(firsts.size());
  sealed.profiles_.resize(length() < shortest_profiled ? 0 : firsts.size());
  sealed.starts_.resize(firsts.size() + 1, Start{0, 0});
  sealed.records_.resize(records_.size());

  // starts_[g + 1].record holds the size of group g, then its start, then its end.
  for (Group group = 0; group < groups(); ++group) {
    sealed.starts_[merged[group] + 1].record += records(group).size();
  }
  Pacer pacer;
  std::uint32_t start = 0;
  for (Group group = 0; group < firsts.size(); ++group) {
    const Value first = value(firsts[group]);
    append(sealed.narrow_, first.narrow);
    append(sealed.wide_, first.wide);
    if (!blocks_.empty()) sealed.blocks_[group] = first.block;
    sealed.signatures_[group] = signature_of(first.narrow);
    if (sealed.has_profiles()) sealed.profiles_[group] = profile_of(first.narrow);
    Start& end = sealed.starts_[group + 1];
    end.wide = sealed.wide_.size();
    start += std::exchange(end.record, start);
    pacer.advance(4 + length() / 2);
  }
  append(sealed.narrow_, {padding, padding_after});
  for (Group group = 0; group < groups(); ++group) {
    std::uint32_t& end = sealed.starts_[merged[group] + 1].record;
    for (const Word word : records(group)) sealed.records_[end++] = word;
    pacer.advance(4 + std::ssize(records(group)));
  }
  *this = std::move(sealed);
}

}  // namespace editdist
