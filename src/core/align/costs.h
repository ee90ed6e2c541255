// What each edit costs: a plain cost for its kind, or a rule for its characters.
#pragma once

#include <limits>
#include <optional>

#include "core/align/path.h"
#include "core/hash_table.h"

namespace editdist {

inline constexpr double forbidden = std::numeric_limits<double>::infinity();

// The empty side of an insertion or a deletion. No text holds a zero byte.
inline constexpr Code no_character = 0;

// Reads one side of a rule. Returns nothing if it is longer than one character.
std::optional<Code> parse_side(Bytes text, const Encoding& encoding);

// No cost is negative or NaN.
struct PlainCosts {
  double insert = 1;
  double remove = 1;
  double substitute = 1;
  double transpose = forbidden;
};

class Costs {
 public:
  explicit Costs(const PlainCosts& plain_costs = {}) : plain(plain_costs) {}

  PlainCosts plain;

  // The sides must differ. Returns false, and changes nothing, if the edit already has a rule.
  bool add_rule(Code source, Code target, double cost);
  bool has_rules() const { return rules_.size() > 0; }

  double of_insertion(Code target) const { return find(no_character, target, plain.insert); }
  double of_removal(Code source) const { return find(source, no_character, plain.remove); }
  // For two characters that differ.
  double of_substitution(Code source, Code target) const {
    return find(source, target, plain.substitute);
  }
  double of(const Edit& edit, const Encoding& encoding) const;

  double cheapest() const;
  double greatest_finite() const;
  // The same edits are forbidden, and the others are free.
  Costs free_unless_forbidden() const;

 private:
  static std::uint64_t key_of(Code source, Code target) {
    return std::uint64_t{source} << 32 | target;
  }

  double find(Code source, Code target, double otherwise) const {
    if (!has_rules() || (targets_[source % 64] >> (target % 64) & 1) == 0) return otherwise;
    const double* cost = rules_.find(key_of(source, target));
    return cost != nullptr ? *cost : otherwise;
  }

  HashTable<double> rules_;
  double cheapest_rule_ = forbidden;
  double greatest_finite_rule_ = 0;
  // Spares most cells the hash table. Every rule sets its bit, so a clear bit hides none.
  Vector<std::uint64_t> targets_;
};

}  // namespace editdist
