// What libFuzzer calls in every target.
#include "fuzz/input.h"
#include "support/host.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace editdist;
  test::Input input({data, size});
  instruction_set = input.instruction_set();
  test::fuzz(input);
  REQUIRE(test::host_state.bytes_in_use == 0);
  return 0;
}
