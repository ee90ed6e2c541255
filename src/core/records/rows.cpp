#include "core/records/rows.h"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "core/hash.h"
#include "core/records/normal_form.h"

namespace editdist::records {

Rows::Rows(int columns, int keys)
    : columns_(columns), width_(columns + keys), starts_(2, 0), hashes_(1, 0), slots_(64) {
  assert(columns > 0);
}

void Rows::add_field(Bytes text) {
  assert(std::ssize(pending_) < columns_);
  normalise(text, normal_);
  add(normal_);
}

void Rows::add_key(Bytes text) {
  assert(std::ssize(pending_) >= columns_);
  add(text);
}

std::uint64_t Rows::hash_of_row(std::uint32_t row, std::span<const int> columns) const {
  std::uint64_t sum = 0;
  for (const int column : columns) sum += hash(at(row, column));
  for (const ValueId key : keys(row)) sum += hash(key);
  return mix(sum);
}

void Rows::add(Bytes text) {
  // One text has another hash in each column, and so another id.
  const std::uint64_t text_hash = mix(hash_of(text) + pending_.size());
  __builtin_prefetch(&slots_[home_of(text_hash >> 32)]);
  pending_texts_.insert(pending_texts_.end(), text.begin(), text.end());
  pending_.push_back({pending_texts_.size(), text_hash});
  if (std::ssize(pending_) == width_) finish_row();
}

void Rows::finish_row() {
  for (const Pending& value : pending_) {
    const ValueId likely = slots_[home_of(value.hash >> 32)].id;
    __builtin_prefetch(&hashes_[likely]);
    __builtin_prefetch(&starts_[likely]);
  }
  std::size_t start = 0;
  for (const Pending& value : pending_) {
    const Bytes text = Bytes(pending_texts_).subspan(start, value.end - start);
    cells_.push_back(text.empty() ? unknown : find_or_add(text, value.hash));
    start = value.end;
  }
  pending_.clear();
  pending_texts_.clear();
}

ValueId Rows::find_or_add(Bytes text, std::uint64_t text_hash) {
  const auto check = static_cast<std::uint32_t>(text_hash >> 32);
  std::size_t at = home_of(check);
  for (; slots_[at].id != unknown; at = (at + 1) & (slots_.size() - 1)) {
    const ValueId id = slots_[at].id;
    if (slots_[at].check == check && hash(id) == text_hash &&
        std::ranges::equal(this->text(id), text)) {
      return id;
    }
  }
  const auto id = static_cast<ValueId>(hashes_.size());
  texts_.insert(texts_.end(), text.begin(), text.end());
  starts_.push_back(texts_.size());
  hashes_.push_back(text_hash);
  slots_[at] = {check, id};
  if (2 * hashes_.size() > slots_.size()) grow();
  return id;
}

void Rows::grow() {
  if (slots_.size() > UINT32_MAX) throw std::length_error("too many values");
  Pacer pacer;
  Vector<Slot> slots(2 * slots_.size(), slots_.get_allocator());
  for (const Slot slot : slots_) {
    pacer.advance(1);
    if (slot.id == unknown) continue;
    std::size_t at = slot.check & (slots.size() - 1);
    while (slots[at].id != unknown) at = (at + 1) & (slots.size() - 1);
    slots[at] = slot;
  }
  slots_.swap(slots);
}

}  // namespace editdist::records
