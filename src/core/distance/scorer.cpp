#include "core/distance/scorer.h"

#include <stdexcept>

namespace editdist {
namespace {

// What computes a score.
struct Kernel {
  enum class Kind { jaro, words };

  Kind kind;
  Length prefix = 0;
};

Kernel kernel_of(Measure measure) {
  switch (measure) {
    case Measure::jaro:
      return {Kernel::Kind::jaro};
    case Measure::jaro_winkler:
      return {Kernel::Kind::jaro, winkler_prefix};
    case Measure::words:
      return {Kernel::Kind::words};
    case Measure::distance:
    case Measure::contains:
    case Measure::contained:
    case Measure::contains_words:
    case Measure::contained_words:
      break;
  }
  throw std::logic_error("the measure has no score");
}

}  // namespace

void Scorer::aim(Measure measure, Bytes probe) {
  measure_ = measure;
  switch (kernel_of(measure).kind) {
    case Kernel::Kind::jaro:
      return jaro_.aim(probe);
    case Kernel::Kind::words:
      return words_.aim(probe);
  }
}

double Scorer::score(Bytes other, double least) {
  switch (const Kernel kernel = kernel_of(measure_); kernel.kind) {
    case Kernel::Kind::jaro:
      return jaro_.score(other, kernel.prefix);
    case Kernel::Kind::words:
      break;
  }
  return words_.score(other, least);
}

double greatest_score(Measure measure, Length m, Length n) {
  switch (const Kernel kernel = kernel_of(measure); kernel.kind) {
    case Kernel::Kind::jaro:
      return greatest_jaro_winkler(m, n, std::min(m, n), kernel.prefix);
    case Kernel::Kind::words:
      // White space can make up any difference.
      break;
  }
  return 1;
}

bool can_score_everything(Measure measure) { return measure != Measure::words; }

bool can_score(Measure measure, Bytes text) {
  return can_score_everything(measure) || !has_too_many_words(text);
}

}  // namespace editdist
