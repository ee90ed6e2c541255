// Runs a check on every code path that this CPU can take.
#pragma once

#include "core/cpu.h"

namespace editdist::test {

template <class Check>
void on_each_instruction_set(Check check) {
  const InstructionSet best = best_instruction_set();
  for (int set = 0; set <= static_cast<int>(best); ++set) {
    instruction_set = static_cast<InstructionSet>(set);
    check();
  }
}

}  // namespace editdist::test
