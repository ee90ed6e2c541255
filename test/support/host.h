// The host of the core in tests and benchmarks: plain malloc, with faults on demand.
#pragma once

#include <cstdint>

namespace editdist::test {

struct Cancelled {};

struct HostState {
  // That many more calls succeed, and the next one throws. Negative: none does.
  std::int64_t allocations_until_failure = -1;
  std::int64_t polls_until_cancel = -1;

  std::int64_t bytes_in_use = 0;
  std::int64_t peak_bytes = 0;
};

extern HostState host_state;

}  // namespace editdist::test
