#include "core/align/costs.h"

#include <algorithm>
#include <cassert>

namespace editdist {

std::optional<Code> parse_side(Bytes text, const Encoding& encoding) {
  if (text.empty()) return no_character;
  const std::uint8_t* at = text.data();
  const std::uint8_t* const end = at + text.size();
  const Code code = encoding.next(at, end);
  if (at != end) return std::nullopt;
  return code;
}

bool Costs::add_rule(Code source, Code target, double cost) {
  assert(source != target);
  if (!rules_.insert(key_of(source, target), cost)) return false;
  targets_.resize(64);
  targets_[source % 64] |= std::uint64_t{1} << (target % 64);
  cheapest_rule_ = std::min(cheapest_rule_, cost);
  if (cost != forbidden) greatest_finite_rule_ = std::max(greatest_finite_rule_, cost);
  return true;
}

double Costs::of(const Edit& edit, const Encoding& encoding) const {
  if (edit.step == Step::transpose) return plain.transpose;
  const Code source = parse_side(edit.source, encoding).value_or(no_character);
  const Code target = parse_side(edit.target, encoding).value_or(no_character);
  if (edit.step == Step::insert) return of_insertion(target);
  if (edit.step == Step::remove) return of_removal(source);
  return of_substitution(source, target);
}

Costs Costs::free_unless_forbidden() const {
  const auto waived = [](double cost) { return cost == forbidden ? forbidden : 0; };
  Costs costs = *this;
  costs.plain = {waived(plain.insert), waived(plain.remove), waived(plain.substitute),
                 waived(plain.transpose)};
  costs.rules_.transform(waived);
  costs.cheapest_rule_ = waived(cheapest_rule_);
  return costs;
}

double Costs::cheapest() const {
  return std::min({cheapest_rule_, plain.insert, plain.remove, plain.substitute, plain.transpose});
}

double Costs::greatest_finite() const {
  double greatest = greatest_finite_rule_;
  for (const double cost : {plain.insert, plain.remove, plain.substitute, plain.transpose}) {
    if (cost != forbidden) greatest = std::max(greatest, cost);
  }
  return greatest;
}

}  // namespace editdist
