// How long work says how far it has come. The server shows that in the view editdist_progress.
#pragma once

#include <cstdint>

namespace editdist {

// In the order in which they come. Any one command has only some of them.
enum class Phase : std::uint8_t { reading, matching, learning, scoring, clustering, linking };

class Progress {
 public:
  static constexpr std::int64_t unknown = -1;

  // `total` may be unknown. A call takes some ten nanoseconds: make one for a batch, not a pair.
  virtual void report(Phase phase, std::int64_t done, std::int64_t total) noexcept = 0;

 protected:
  ~Progress() = default;
};

// For work that nobody watches.
inline Progress& no_progress() {
  static struct Unwatched final : Progress {
    void report(Phase /*phase*/, std::int64_t /*done*/, std::int64_t /*total*/) noexcept override {}
  } unwatched;
  return unwatched;
}

}  // namespace editdist
