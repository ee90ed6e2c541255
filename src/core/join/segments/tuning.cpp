#include "core/join/segments/tuning.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/hash_table.h"
#include "core/join/segments/segment_index.h"
#include "core/join/segments/signature.h"
#include "core/join/segments/verifier.h"

namespace editdist {
namespace {

// Nanoseconds for each step, fitted to the join benchmarks on names and company addresses.
constexpr double index_key_time = 15;
constexpr double probe_key_time = 10;
constexpr double signature_time = 0.3;
constexpr double candidate_time = 8;

// Probes of other lengths collide less often than those of the sample, which has the chunk's.
constexpr double collisions_across_lengths = 0.4;

// The trial of a segmentation makes at most this share of the probes that the join will make.
constexpr double trial_share = 1.0 / 32;

// Comparing all pairs in less time than this is quicker than finding a better way.
constexpr double time_worth_tuning = 20'000;

// Keeps the plan of a probe to a few megabytes; reached at a k of about 440.
constexpr double most_probe_keys = 1 << 16;

// A sample this large has about 8 colliding pairs for each candidate that a probe will meet.
Buffer<Group> take_sample(const Chunk& chunk) {
  const double groups = chunk.groups();
  const auto size = static_cast<Group>(std::min(groups, 4 * std::sqrt(groups)));
  Buffer<Group> sample(size);
  for (std::uint64_t i = 0; i < size; ++i) {
    const Group first = i * chunk.groups() / size;
    sample[i] = first + hash_slot(mix(i), (i + 1) * chunk.groups() / size - first);
  }
  return sample;
}

// For each position, how much the positions before it tell the strings apart. A position counts
// by its effective number of characters, less one: nothing, in a prefix that all strings share.
// Empty if that would not fit in memory.
Buffer<float> cumulative_variety(const Chunk& chunk, std::span<const Group> sample,
                                 std::size_t memory) {
  if (chunk.length() * sizeof(float) > memory) return {};
  constexpr std::size_t most_strings = 128;
  constexpr double least_variety = 0.01;
  const std::size_t stride = (sample.size() + most_strings - 1) / most_strings;

  Buffer<float> cumulative(chunk.length() + 1);
  double total = 0;
  Pacer pacer;
  for (Length position = 0; position < chunk.length(); ++position) {
    cumulative[position] = static_cast<float>(total);
    std::array<std::uint8_t, 256> counts{};
    int strings = 0;
    int equal_pairs = 0;
    for (std::size_t i = 0; i < sample.size(); i += stride, ++strings) {
      equal_pairs += 2 * counts[chunk.narrow(sample[i])[position]]++ + 1;
    }
    total += static_cast<double>(strings * strings) / equal_pairs - 1 + least_variety;
    pacer.advance(strings);
  }
  cumulative.back() = static_cast<float>(total);
  return cumulative;
}

// Segments of equal variety, or of equal length if the variety is not known.
Vector<Length> place_cuts(Length length, Length segments, std::span<const float> cumulative) {
  Vector<Length> cuts(segments + 1, length);
  cuts[0] = 0;
  for (Length i = 1; i < segments; ++i) {
    Length cut = i * length / segments;
    if (!cumulative.empty()) {
      const float share = cumulative.back() * static_cast<float>(i) / static_cast<float>(segments);
      cut = std::lower_bound(cumulative.begin(), cumulative.end() - 1, share) - cumulative.begin();
      if (cut > 0 && share - cumulative[cut - 1] < cumulative[cut] - share) --cut;
    }
    cuts[i] = std::clamp(cut, cuts[i - 1] + 1, length - (segments - i));
  }
  return cuts;
}

// For two strings of the chunk: the keys that they share, on average, and how many of those
// meetings also pass the scan, and then all tests of signatures.
struct Collisions {
  double met = 0;
  double scanned = 0;
  double passed = 0;
};

// Each string of the sample is indexed, and the last few first probe those before them. A real
// probe is needed: short segments meet by chance at every shift.
Collisions count_collisions(const Chunk& chunk, std::span<const Group> sample, double probes,
                            const Segmentation& segmentation) {
  KeyMaker indexer;
  KeyMaker prober;
  indexer.plan_for_indexing(segmentation);
  prober.plan_for_probing(segmentation, chunk.length());
  Buffer<std::uint64_t> keys(std::max(indexer.count(), prober.count()));

  // For each key, the signature of the latest string that has it, and how many have.
  struct Sharers {
    Signature signature;
    std::uint32_t count;
  };
  HashTable<Sharers> table;
  table.reserve(sample.size() * indexer.count());

  const int limit = signature_limit(segmentation.k, 0, segmentation.metric);
  const SignatureTests tests(segmentation);
  const double trials = std::min(probes * trial_share, std::ssize(sample) / 2.0) + 1;
  Collisions total;
  double pairs = 0;
  Pacer pacer;
  for (std::int64_t i = 0; i < std::ssize(sample); ++i) {
    const Group group = sample[i];
    const std::uint64_t signature = signature_of(chunk.value(group).narrow);
    if (std::ssize(sample) - i <= trials) {
      prober.make(chunk, group, group + 1, keys.data());
      for (const std::uint64_t key : std::span(keys).first(prober.count())) {
        const Sharers* sharers = table.find(key | 1);
        if (sharers == nullptr) continue;
        total.met += sharers->count;
        const Signature difference = sharers->signature ^ signature;
        if (tests.folded && std::popcount(folded(difference)) > limit) continue;
        total.scanned += sharers->count;
        if (!tests.whole || std::popcount(difference) <= limit) total.passed += sharers->count;
      }
      pairs += i;
      pacer.advance(4 * prober.work());
    }
    indexer.make(chunk, group, group + 1, keys.data());
    for (const std::uint64_t key : std::span(keys).first(indexer.count())) {
      if (Sharers* sharers = table.find(key | 1)) {
        *sharers = {signature, sharers->count + 1};
      } else {
        table.insert(key | 1, {signature, 1});
      }
    }
    pacer.advance(4 * indexer.work());
  }
  return {total.met / pairs, total.scanned / pairs, total.passed / pairs};
}

Group groups_that_fit(const Chunk& chunk, const Segmentation& segmentation, std::size_t memory) {
  const double keys = keys_per_string(segmentation.k, segmentation.intact);
  constexpr double most_entries = 1 << 30;
  const double group_bytes = SegmentIndex::bytes_per_group(segmentation) + sizeof(std::uint32_t) +
                             (chunk.length() >= shortest_profiled ? sizeof(Profile) : 0);
  const double fitting = std::min(memory / group_bytes, most_entries / keys);
  const double passes = std::ceil(chunk.groups() / std::max(std::floor(fitting), 1.0));
  return static_cast<Group>(std::ceil(chunk.groups() / passes));
}

}  // namespace

std::optional<Segmentation> segment(const Task& task, int intact) {
  const Chunk& chunk = *task.chunk;
  const auto [metric, k] = std::pair(task.test.metric, task.test.k);
  if (intact > Segmentation::max_intact || k + intact > chunk.length() ||
      keys_per_probe(k, intact, metric) > most_probe_keys) {
    return std::nullopt;
  }
  const Buffer<float> variety = cumulative_variety(chunk, take_sample(chunk), task.memory);
  return Segmentation{metric, k, intact, place_cuts(chunk.length(), k + intact, variety)};
}

Tuning tune(const Task& task) {
  const Chunk& chunk = *task.chunk;
  const Length k = task.test.k;
  const Metric metric = task.test.metric;
  const double probes = task.probes;
  const std::size_t memory = task.memory;
  const Length length = chunk.length();
  const double groups = chunk.groups();
  const double verify_time = Verifier::typical_time(length, metric, k);
  Tuning best{{metric, k, 0, {0, length}},
              {groups * probes * verify_time, groups_that_fit(chunk, {metric, k, 0, {}}, memory)}};
  if (k == unbounded || groups < 2 || best.estimate.nanoseconds < time_worth_tuning) return best;

  const Buffer<Group> sample = take_sample(chunk);
  Buffer<float> variety;
  double best_time = task.time_to_beat;
  for (int intact = 0; intact <= std::clamp<Length>(length - k, 0, Segmentation::max_intact);
       ++intact) {
    const double keys = keys_per_string(k, intact);
    const double probe_keys = keys_per_probe(k, intact, metric);
    Segmentation segmentation{metric, k, intact, {0, length}};
    const Group per_pass = groups_that_fit(chunk, segmentation, memory);
    double time = groups * keys * index_key_time +
                  std::ceil(groups / per_pass) * probes * probe_keys * probe_key_time;
    if (time >= best_time || probe_keys > most_probe_keys) break;

    if (intact > 0) {
      if (variety.empty()) variety = cumulative_variety(chunk, sample, memory);
      segmentation.cuts = place_cuts(length, k + intact, variety);
    }
    const std::size_t fitting = std::max<std::size_t>(per_pass / 2, 2);
    const auto [met, scanned, passed] = count_collisions(
        chunk, std::span(sample).first(std::min(sample.size(), fitting)), probes, segmentation);
    const double scale = intact > 0 ? collisions_across_lengths : 1;
    time += probes * groups * task.live_share *
            (scale * (met * signature_time + scanned * candidate_time) +
             std::min(scale * passed, 1.0) * verify_time);
    if (time < best_time) {
      best_time = time;
      best = {std::move(segmentation), {time, per_pass}};
    }
  }
  return best;
}

}  // namespace editdist
