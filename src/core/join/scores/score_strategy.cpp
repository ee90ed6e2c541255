#include "core/join/scores/score_strategy.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <tuple>

#include "core/paced_sort.h"

namespace editdist {
namespace {

// Nanoseconds, from the profile of the self-joins of names.
constexpr double index_time = 150;
constexpr double probe_time = 250;
constexpr double pair_character_time = 0.005;

// The bitmaps of so many names stay in the second-level cache.
constexpr double most_groups_per_pass = 1 << 16;

constexpr std::size_t matches_per_batch = 256;

// std::ranges::partition_point() without the branch, which would be mispredicted half the time.
template <class T, class Test>
const T* first_not(std::span<const T> items, Test is_before) {
  if (items.empty()) return items.data();
  const T* at = items.data();
  for (std::size_t size = items.size(); size > 1; size -= size / 2) {
    at += static_cast<std::size_t>(is_before(at[size / 2 - 1])) * (size / 2);
  }
  return at + is_before(*at);
}

// Those of the sorted items whose member is from `low` to `high`.
template <class T>
std::span<const T> between(std::span<const T> items, std::uint32_t T::*member, std::uint32_t low,
                           std::uint32_t high) {
  if (items.empty() || (items.front().*member >= low && items.back().*member <= high)) return items;
  return {first_not(items, [&](const T& item) { return item.*member < low; }),
          first_not(items, [&](const T& item) { return item.*member <= high; })};
}

}  // namespace

Estimate ScoreStrategy::plan(const Task& task) {
  assert(task.test.least_score > 0 && task.test.least_score <= 1);
  task_ = task;
  const Length length = task.chunk->length();
  const double groups = task.chunk->groups();
  const double group_bytes = CountFilter::bytes_per_member(length) + sizeof(Section) +
                             sizeof(Group) + sizeof(Member) + sizeof(Match);
  const double passes = std::ceil(
      groups / std::clamp(std::floor(task.memory / group_bytes), 1.0, most_groups_per_pass));
  const double counting = task.chunk->has_blocks() ? 0 : groups * length * pair_character_time;
  return {groups * index_time + task.probes * (passes * probe_time + counting),
          static_cast<Group>(std::ceil(groups / passes))};
}

void ScoreStrategy::index(Group first, Group last) {
  const Chunk& chunk = *task_.chunk;
  // At first each string has a section, which holds its group.
  resize_empty(sections_, last - first + 1);
  sections_.clear();
  for (Group group = first; group < last; ++group) {
    pacer_.advance(chunk.length());
    if (task_.retired->contains(group)) continue;
    sections_.push_back(
        {static_cast<std::uint32_t>(chunk.block(group)), key_of(chunk.value(group).narrow), group});
  }
  const auto place = [](const Section& section) { return std::tuple(section.block, section.key); };
  paced_sort(sections_, [&](const Section& a, const Section& b) { return place(a) < place(b); });

  resize_empty(groups_, sections_.size());
  for (Member member = 0; member < groups_.size(); ++member) {
    groups_[member] = std::exchange(sections_[member].first, member);
  }
  const auto is_same = [&](const Section& a, const Section& b) { return place(a) == place(b); };
  sections_.erase(std::unique(sections_.begin(), sections_.end(), is_same), sections_.end());
  sections_.push_back({0, 0, static_cast<Member>(groups_.size())});
  filter_.build(groups_.size(),
                [&](Member member) { return counted(chunk.value(groups_[member]).narrow); });
}

void ScoreStrategy::probe(const Chunk& probes, Group first, Group last) {
  probes_ = &probes;
  probe_ = first;
  last_probe_ = last;
  prepare(task_.chunk->length(), probes.length());
}

ScoreStrategy::Sections ScoreStrategy::with_keys(Sections sections, std::uint32_t low,
                                                 std::uint32_t high) {
  return between(sections, &Section::key, low, high);
}

void ScoreStrategy::try_sections(Sections sections, Length low, Length high) {
  if (sections.empty()) return;
  if (!std::exchange(is_counted_, true)) characters_.assign(counted(probes_->value(probe_).narrow));
  const Member first = sections.front().first;
  const Member last = sections.data()[sections.size()].first;
  filter_.count(characters_, first, last, shared_);
  task_.counts->candidates += last - first;
  pacer_.advance((last - first) * (probes_->length() + 8) / 512);

  const Group last_wanted = task_.is_triangular && probes_ == task_.chunk ? probe_ : UINT32_MAX;
  for (const Member member : shared_.between(low, high, candidates_)) {
    const Group group = groups_[member];
    if (group > last_wanted || task_.retired->contains(group)) continue;
    if (!std::exchange(is_aimed_, true)) scorer_.aim(test().measure, probes_->text(probe_));
    if (scorer_.score(task_.chunk->text(group), test().least_score) >= test().least_score) {
      matches_.push_back({group, probe_});
    }
    ++task_.counts->verified;
    pacer_.advance(16 + probes_->length());
  }
}

std::span<const Match> ScoreStrategy::next_matches() {
  matches_.clear();
  const Sections all = Sections(sections_).first(sections_.size() - 1);
  for (; probe_ < last_probe_ && matches_.size() < matches_per_batch; ++probe_) {
    const auto block = static_cast<std::uint32_t>(probes_->block(probe_));
    is_counted_ = is_aimed_ = false;
    select(probes_->value(probe_).narrow, between(all, &Section::block, block, block));
    pacer_.advance(32 + probes_->length());
  }
  return matches_;
}

std::size_t ScoreStrategy::bytes() const {
  return filter_.bytes() + shared_.bytes() + bytes_held(groups_, sections_, candidates_, matches_);
}

void ScoreStrategy::release_memory() {
  filter_.release_memory();
  shared_.release_memory();
  release(groups_);
  release(sections_);
  release(candidates_);
  release(matches_);
}

}  // namespace editdist
