// Containers that take their memory from the host.
//
// A container draws on the arena that was current when it was constructed. Since it owns nothing
// else, the host may drop the arena without running any destructor.
#pragma once

#include <cstddef>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/host.h"

namespace editdist {

template <class T>
class Allocator {
 public:
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;

  Allocator() = default;
  template <class U>
  Allocator(const Allocator<U>& other) : arena_(other.arena()) {}

  T* allocate(std::size_t count) {
    static_assert(alignof(T) <= 8, "the host aligns memory to 8 bytes");
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
    return static_cast<T*>(host::allocate(arena_, count * sizeof(T)));
  }
  void deallocate(T* memory, std::size_t /*count*/) noexcept { host::release(memory); }

  host::Arena* arena() const { return arena_; }
  bool operator==(const Allocator&) const = default;

 private:
  host::Arena* arena_ = host::current_arena();
};

template <class T>
struct UninitialisedAllocator : Allocator<T> {
  using Allocator<T>::Allocator;

  template <class U, class... Arguments>
  void construct(U* place, Arguments&&... arguments) {
    if constexpr (sizeof...(Arguments) == 0) {
      ::new (static_cast<void*>(place)) U;
    } else {
      ::new (static_cast<void*>(place)) U(std::forward<Arguments>(arguments)...);
    }
  }
};

template <class T>
using Vector = std::vector<T, Allocator<T>>;

// A Vector whose resize() leaves new elements unset: for scratch space that is written first.
template <class T>
using Buffer = std::vector<T, UninitialisedAllocator<T>>;

// Empties a container and, unlike clear(), gives its memory back.
template <class Container>
void release(Container& container) {
  Container(container.get_allocator()).swap(container);
}

// Sizes a buffer without copying or, for a moment, doubling what it holds.
template <class T>
void resize_empty(Buffer<T>& buffer, std::size_t size) {
  if (size > buffer.capacity()) release(buffer);
  buffer.resize(size);
}

template <class... Containers>
std::size_t bytes_held(const Containers&... containers) {
  return (... + (containers.capacity() * sizeof(typename Containers::value_type)));
}

}  // namespace editdist
