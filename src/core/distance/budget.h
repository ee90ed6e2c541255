// How much work an optimistic kernel may do before it gives way to the strips.
//
// Such a kernel works in rounds, and a round p that does not finish proves that the distance is
// more than p beyond the difference in length. The strips would then need a band that wide, so
// the allowance grows with the rounds: on any text it follows the least that the strips can cost.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/text.h"

namespace editdist {

class Budget {
 public:
  // In the units of Pacer. After `trial` of them, the kernel goes on only if it looks like winning.
  Budget(Length initial, Length per_round, Length trial)
      : initial_(initial), per_round_(per_round), trial_(trial) {}

  // Round p visits about p diagonals, so no later round than this can be paid for.
  Length last_round() const {
    return 4 * per_round_ + static_cast<Length>(2 * std::sqrt(initial_));
  }

  // Returns false if the work is more than was left.
  bool spend(Length work) {
    pacer_.advance(work);
    spent_ += work;
    return spent_ <= initial_ + per_round_ * round_;
  }

  // Closes a round that reached `row` of `rows`, and says whether to start the next. The bound
  // allows no round after `final_round`.
  bool goes_on(Length round, Length row, Length rows, Length final_round) {
    const Length round_cost = spent_ - spent_before_round_;
    spent_before_round_ = spent_;
    round_ = round + 1;
    if (spent_ <= trial_ || round == final_round) return true;
    // At the pace so far, with each round one diagonal wider than the last.
    const Length rounds = std::min((round + 1) * rows / (row + 1), final_round);
    const auto to_go = static_cast<double>(rounds - round);
    return to_go * (round_cost + to_go / 2) <= initial_ + per_round_ * rounds - spent_;
  }

 private:
  Length initial_;
  Length per_round_;
  Length trial_;
  Length round_ = 0;
  Length spent_ = 0;
  Length spent_before_round_ = 0;
  Pacer pacer_;
};

}  // namespace editdist
