// Any distance but hamming from a pattern that fits in vector registers, in O(text length).
#pragma once

#include "core/cpu.h"
#include "core/distance/column.h"

namespace editdist {

inline constexpr Length max_register_pattern = 2 * word_bits;

#ifdef EDITDIST_X86
// Needs AVX-512, 1 to max_register_pattern characters in the pattern, and no more than
// columns_between_polls in the text.
Length registers_distance(Bytes pattern, Bytes text, Metric metric);
#endif

}  // namespace editdist
