#include "core/conditions/formula.h"

#include <algorithm>
#include <bitset>
#include <cassert>
#include <cstring>

namespace editdist {
namespace {

// Visits what is encoded of a term, field by field, so that no padding reaches a plan.
template <class Visit>
void visit_fields(Term& term, std::uint8_t& flags, Visit visit) {
  visit(term.operation);
  visit(term.type);
  visit(term.operands);
  if (term.operation != Operation::number) return;
  visit(term.value.low);
  visit(term.value.high);
  visit(flags);
}

bool is_valid(const Term& term, std::size_t position) {
  const auto [a, b, c] = term.operands;
  if (term.type > NumberType::numeric || term.operation > Operation::total_cost) return false;
  if (term.operation > Operation::parameter) return std::max({a, b, c}) < position;
  const bool is_row_parameter = term.operation == Operation::row_parameter;
  return term.operation == Operation::parameter ||
         (a < (is_row_parameter ? most_row_parameters : most_fields) && b <= inner_side);
}

}  // namespace

FormulaEvaluator::FormulaEvaluator(Formula formula, std::span<const Interval> parameters)
    : terms_(formula.begin(), formula.end()),
      parameters_(parameters.begin(), parameters.end()),
      values_(formula.size()) {
  assert(!terms_.empty());
}

Interval FormulaEvaluator::evaluate(const FormulaInputs& inputs) {
  for (std::size_t i = 0; i < terms_.size(); ++i) values_[i] = value_of(terms_[i], inputs);
  pacer_.advance(8 * std::ssize(terms_));
  return values_.back();
}

Interval FormulaEvaluator::value_of(const Term& term, const FormulaInputs& inputs) const {
  const auto [first, second, third] = term.operands;
  const auto a = [&, at = first]() -> const Interval& { return values_[at]; };
  const auto b = [&, at = second]() -> const Interval& { return values_[at]; };
  switch (term.operation) {
    case Operation::number:
      return term.value;
    case Operation::distance:
      return inputs.fields[first].distance;
    case Operation::score:
      return inputs.fields[first].score;
    case Operation::length:
      return inputs.fields[first].lengths[second];
    case Operation::row_parameter:
      return inputs.row_parameters[second][first];
    case Operation::parameter:
      return first < parameters_.size() ? parameters_[first] : Interval::anything();
    case Operation::add:
      return interval::add(a(), b(), term.type);
    case Operation::subtract:
      return interval::subtract(a(), b(), term.type);
    case Operation::multiply:
      return interval::multiply(a(), b(), term.type);
    case Operation::divide:
      return interval::divide(a(), b(), term.type);
    case Operation::absolute:
      return interval::absolute(a(), term.type);
    case Operation::square_root:
      return interval::square_root(a(), term.type);
    case Operation::cast:
      return interval::cast(a(), terms_[first].type, term.type);
    case Operation::floor:
      return interval::floor(a());
    case Operation::ceil:
      return interval::ceil(a());
    case Operation::round:
      return interval::round(a(), b(), term.type);
    case Operation::truncate:
      return interval::truncate(a(), b());
    case Operation::less:
      return interval::less(a(), b());
    case Operation::equal:
      return interval::equal(a(), b());
    case Operation::greatest:
      return interval::greatest(a(), b());
    case Operation::least:
      return interval::least(a(), b());
    case Operation::coalesce:
      return interval::coalesce(a(), b());
    case Operation::null_if:
      return interval::null_if(a(), b());
    case Operation::choose:
      return interval::choose(a(), b(), values_[third]);
    case Operation::require:
      return interval::require(a(), b());
    case Operation::is_null:
      return interval::is_null(a());
    case Operation::negation:
      return interval::negation(a());
    case Operation::conjunction:
      return interval::conjunction(a(), b());
    case Operation::total_cost:
      return interval::total_cost(a(), b());
  }
  return Interval::anything();
}

bool FormulaEvaluator::reads(Operation input) const {
  // A term that the condition does not depend on, such as the score beside a distance, is not read.
  std::bitset<most_terms> is_read;
  is_read[terms_.size() - 1] = true;
  for (std::size_t at = terms_.size(); at-- > 0;) {
    const Term& term = terms_[at];
    if (!is_read[at]) continue;
    if (term.operation == input) return true;
    if (term.operation <= Operation::parameter) continue;
    for (const Term::Number operand : term.operands) is_read[operand] = true;
  }
  return false;
}

std::size_t FormulaEvaluator::row_parameters(Side side) const {
  std::size_t count = 0;
  for (const Term& term : terms_) {
    if (term.operation == Operation::row_parameter && term.operands[1] == side) {
      count = std::max<std::size_t>(count, term.operands[0] + 1);
    }
  }
  return count;
}

Buffer<std::uint8_t> encode_formula(Formula formula) {
  Buffer<std::uint8_t> bytes;
  for (Term term : formula) {
    const Interval& value = term.value;
    std::uint8_t flags = value.may_be_nan | value.may_be_null << 1 | value.may_fail << 2;
    visit_fields(term, flags, [&](const auto& field) {
      bytes.resize(bytes.size() + sizeof field);
      std::memcpy(bytes.data() + bytes.size() - sizeof field, &field, sizeof field);
    });
  }
  return bytes;
}

Vector<Term> decode_formula(Bytes bytes) {
  Vector<Term> terms;
  bool is_whole = true;
  while (!bytes.empty()) {
    Term term;
    std::uint8_t flags = 0;
    visit_fields(term, flags, [&](auto& field) {
      is_whole = is_whole && bytes.size() >= sizeof field;
      if (!is_whole) return;
      std::memcpy(&field, bytes.data(), sizeof field);
      bytes = bytes.subspan(sizeof field);
    });
    if (!is_whole || terms.size() == most_terms || !is_valid(term, terms.size())) return {};
    term.value.may_be_nan = (flags & 1) != 0;
    term.value.may_be_null = (flags & 2) != 0;
    term.value.may_fail = (flags & 4) != 0;
    terms.push_back(term);
  }
  return terms;
}

}  // namespace editdist
