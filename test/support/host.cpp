#include "support/host.h"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "core/host.h"

namespace editdist {

test::HostState test::host_state;

namespace host {

using test::host_state;

Arena* current_arena() noexcept { return nullptr; }

void* allocate(Arena* /*arena*/, std::size_t bytes) {
  void* memory = host_state.allocations_until_failure-- == 0 ? nullptr : std::malloc(bytes);
  if (memory == nullptr) throw std::bad_alloc();
  host_state.bytes_in_use += malloc_usable_size(memory);
  host_state.peak_bytes = std::max(host_state.peak_bytes, host_state.bytes_in_use);
  return memory;
}

void release(void* memory) noexcept {
  host_state.bytes_in_use -= malloc_usable_size(memory);
  std::free(memory);
}

void poll() {
  if (host_state.polls_until_cancel-- == 0) throw test::Cancelled();
}

}  // namespace host
}  // namespace editdist
