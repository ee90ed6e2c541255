// Decides which candidates really are within the bound of a probe.
#pragma once

#include <span>

#include "core/distance/distance.h"
#include "core/join/chunk.h"
#include "core/join/short_verifier.h"

namespace editdist {

class Verifier {
 public:
  explicit Verifier(const Encoding& encoding) : narrow_(Encoding::single_byte()), wide_(encoding) {}

  // In nanoseconds, for a candidate that passed the filters.
  static double typical_time(Length length, Metric metric, Length k);

  void aim(const Chunk& chunk, Metric metric, Length k);

  // Moves the matches to the front and returns how many there are.
  std::size_t keep_matches(std::span<Group> candidates, const Chunk& probes, Group probe_group);

 private:
  template <class Test>
  std::size_t keep_if(std::span<Group> candidates, Test test);

  const Chunk* chunk_ = nullptr;
  Metric metric_ = Metric::levenshtein;
  Length k_ = 0;
  ShortVerifier short_verifier_ = nullptr;
  ShortVerifier screen_ = nullptr;  // Keeps every match, and some other candidates.
  Comparer narrow_;
  Comparer wide_;
  Pacer pacer_;
};

}  // namespace editdist
