// Scratch space that the kernels reuse from call to call.
#pragma once

#include "core/distance/match_masks.h"
#include "core/memory.h"

namespace editdist {

using TallMasks = MatchMasks<8>;

// No kernel expects anything of the contents, so a call that was cancelled does no harm.
struct Workspace {
  MatchMasks<1> masks;
  Vector<TallMasks> tall_masks;  // one, made when first needed: it is large
  Buffer<std::uint8_t> carries;
  Buffer<std::int32_t> cells;

  // The part that grows with the input.
  std::size_t bytes() const { return bytes_held(carries, cells); }

  void shrink() {
    release(carries);
    release(cells);
  }
};

// Returns room for `count` elements with any contents.
template <class T>
T* scratch(Buffer<T>& buffer, Length count) {
  if (std::ssize(buffer) < count) {
    release(buffer);
    buffer.resize(count);
  }
  return buffer.data();
}

}  // namespace editdist
