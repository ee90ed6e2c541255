// Adds many items to the end of a buffer.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>

#include "core/memory.h"

namespace editdist {

// At least doubles the room in a buffer.
template <class T>
[[gnu::noinline]] void grow(Buffer<T>& buffer, std::size_t more) {
  const std::size_t size = buffer.size();
  Buffer<T> larger(buffer.get_allocator());
  larger.reserve(size + std::max(size, more));
  larger.resize(size);
  if (size > 0) std::memcpy(larger.data(), buffer.data(), size * sizeof(T));
  buffer.swap(larger);
}

// For the sizes of most strings and records, two moves that overlap are quicker than a call.
[[gnu::always_inline]] inline void copy_bytes(void* to, const void* from, std::size_t size) {
  const auto move_ends = [&](std::size_t width) {
    std::memcpy(to, from, width);
    std::memcpy(static_cast<char*>(to) + size - width,
                static_cast<const char*>(from) + size - width, width);
  };
  if (size >= 8 && size <= 16) return move_ends(8);
  if (size > 16 && size <= 32) return move_ends(16);
  std::memcpy(to, from, size);
}

// Quicker than insert(), which copies element by element under a custom allocator.
template <class T>
[[gnu::always_inline]] inline void append(Buffer<T>& buffer, std::span<const T> items) {
  if (items.empty()) return;
  const std::size_t size = buffer.size();
  if (size + items.size() > buffer.capacity()) grow(buffer, items.size());
  buffer.resize(size + items.size());
  copy_bytes(buffer.data() + size, items.data(), items.size_bytes());
}

}  // namespace editdist
