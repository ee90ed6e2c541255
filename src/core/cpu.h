// Which vector instructions the kernels use, decided once at run time.
#pragma once

// Mark a function that may only be called under that instruction set.
#if defined(__x86_64__)
#define EDITDIST_X86 1
#define EDITDIST_AVX2 [[gnu::target("avx2,bmi,bmi2,popcnt")]]
#define EDITDIST_AVX512 \
  [[gnu::target("avx2,bmi,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vpopcntdq")]]
#endif

namespace editdist {

// Each includes those before it. Results never depend on the choice.
enum class InstructionSet { portable, avx2, avx512 };

InstructionSet best_instruction_set();

// Starts as the best one; tests lower it to reach the other code paths.
extern InstructionSet instruction_set;

}  // namespace editdist
