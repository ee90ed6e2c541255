// What the core asks of the program around it: memory, and the chance to be cancelled.
//
// The server defines these functions in pg/boundary.cpp, and tests and benchmarks in
// test/support/host.cpp. Both allocate() and poll() may throw.
#pragma once

#include <cstddef>
#include <cstdint>

namespace editdist {

namespace host {

// Where memory comes from: in the server, a memory context.
struct Arena;

Arena* current_arena() noexcept;

// Returns memory aligned to 8 bytes, or throws std::bad_alloc.
void* allocate(Arena* arena, std::size_t bytes);
void release(void* memory) noexcept;

// Throws if the caller has been asked to stop.
void poll();

}  // namespace host

// Polls the host at a steady rate, whatever the size of the steps that a loop takes.
class Pacer {
 public:
  // A unit of work is a few nanoseconds: one cell, one machine word, one candidate.
  void advance(std::int64_t work) {
    credit_ -= work;
    if (credit_ < 0) [[unlikely]] {
      credit_ = work_between_polls;
      host::poll();
    }
  }

 private:
  static constexpr std::int64_t work_between_polls = 1 << 16;
  std::int64_t credit_ = work_between_polls;
};

}  // namespace editdist
