// The character-count filter and its verifier against their definitions, on any bytes.
#include "fuzz/input.h"
#include "support/counts.h"

namespace editdist::test {

void fuzz(Input& input) {
  const Metric metric = input.pick(all_metrics);
  const Bytes spelled = input.bytes(input.between(0, 40));
  Text alphabet(spelled.begin(), spelled.end());
  alphabet.push_back(input.between(0, 255));
  const Text base = input.text(300, alphabet);
  const Text relative = input.relative(base, 300, alphabet);
  Narrow probe(relative.begin(), relative.end());

  Samples samples = input.samples();
  std::vector<Narrow> strings(1 + input.size(6000 / (std::ssize(base) + 8)));
  for (Narrow& string : strings) {
    const Text text = samples.edited(base, samples.between(0, 1 + std::ssize(base) / 2), alphabet);
    string.assign(text.begin(), text.end());
  }

  const Member first = input.between(0, std::ssize(strings));
  const Member last = input.between(first, std::ssize(strings));
  const std::vector<Length> counts = filtered_counts(strings, probe, first, last);
  for (Member member = first; member < last; ++member) {
    REQUIRE(counts[member - first] >= reference_shared(strings[member], probe));
  }

  for (Narrow& string : strings) string.resize(base.size(), alphabet.back());
  if (!shifts(metric)) probe.resize(base.size(), alphabet.front());
  const Length distance = reference_distance(strings.front(), probe, metric);
  REQUIRE(distance >= least_distance(std::ssize(base), std::ssize(probe),
                                     reference_shared(strings.front(), probe), metric));
  REQUIRE(lanes_agree(strings, probe, metric, input.bound(distance)));
}

}  // namespace editdist::test
