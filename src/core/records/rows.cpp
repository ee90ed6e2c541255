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
  assert(static_cast<int>(cells_.size() % width_) < columns_);
  normalise(text, normal_);
  add(normal_);
}

void Rows::add_key(Bytes text) {
  assert(static_cast<int>(cells_.size() % width_) >= columns_);
  add(text);
}

std::uint64_t Rows::hash_of_row(std::uint32_t row, std::span<const int> columns) const {
  std::uint64_t sum = 0;
  for (const int column : columns) sum += hash(at(row, column));
  for (const ValueId key : keys(row)) sum += hash(key);
  return mix(sum);
}

void Rows::add(Bytes text) {
  if (text.empty()) {
    cells_.push_back(unknown);
    return;
  }
  // One text has another hash in each column, and so another id.
  const std::uint64_t text_hash = mix(hash_of(text) + cells_.size() % width_);
  const auto check = static_cast<std::uint32_t>(text_hash >> 32);
  std::size_t at = check & (slots_.size() - 1);
  for (; slots_[at].id != unknown; at = (at + 1) & (slots_.size() - 1)) {
    const ValueId id = slots_[at].id;
    if (slots_[at].check == check && hash(id) == text_hash &&
        std::ranges::equal(this->text(id), text)) {
      cells_.push_back(id);
      return;
    }
  }
  const auto id = static_cast<ValueId>(hashes_.size());
  texts_.insert(texts_.end(), text.begin(), text.end());
  starts_.push_back(texts_.size());
  hashes_.push_back(text_hash);
  cells_.push_back(id);
  slots_[at] = {check, id};
  if (2 * hashes_.size() > slots_.size()) grow();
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
