// Decides which candidates really are within the bound of a probe.
#pragma once

#include <span>

#include "core/distance/distance.h"
#include "core/join/chunk.h"
#include "core/join/segments/profile.h"
#include "core/join/segments/short_verifier.h"

namespace editdist {

class Verifier {
 public:
  explicit Verifier(const Encoding& encoding) : narrow_(Encoding::single_byte()), wide_(encoding) {}

  // In nanoseconds, for a candidate that passed the filters.
  static double typical_time(Length length, Metric metric, Length k);

  // The candidates will be among the groups first .. last - 1 of the chunk.
  void aim(const Chunk& chunk, Metric metric, Length k, Group first, Group last);
  // Call when the probes have changed.
  void forget_probe() { profiled_ = nullptr; }
  void release_memory() { release(profiles_); }
  std::size_t bytes() const { return bytes_held(profiles_); }

  // Moves the matches to the front and returns how many there are.
  std::size_t keep_matches(std::span<Match> candidates, const Chunk& probes);

 private:
  template <class Test>
  std::size_t keep_if(std::span<Match> candidates, Test test);

  const Chunk* chunk_ = nullptr;
  Metric metric_ = Metric::levenshtein;
  Length k_ = 0;
  ShortVerifier short_verifier_ = nullptr;
  ShortVerifier screen_ = nullptr;  // Keeps every match, and some other candidates.
  Group first_ = 0;
  Buffer<Profile> profiles_;                // From that group on. Empty for short strings.
  const std::uint8_t* profiled_ = nullptr;  // The probe whose profile this is.
  Profile profile_{};
  Comparer narrow_;
  Comparer wide_;
  Pacer pacer_;
};

}  // namespace editdist
