#include "core/join/sweep.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <tuple>

namespace editdist {
namespace {

// Even groups that all retire meet some probes first. Set by a semi join of names at k=8.
constexpr double least_live_share = 0.02;

// Narrow records are read many at a time. Set by the self-join of a million names in 4 MB.
constexpr std::size_t least_words_to_read = 128;

}  // namespace

void Sweep::set_inner(Vector<ChunkRef> inner) {
  inner_ = std::move(inner);
  groups_started_ = groups_retired_ = 0;
  for (const ChunkRef& ref : inner_) condition_->note_inner(ref.row_class);
}

void Sweep::set_outer(Vector<ChunkRef> outer, const Limits& limits) {
  limits_ = limits;
  outer_ = std::move(outer);

  // With units of at most half a process's share, taken largest first, all end at about one time.
  const double fair_groups =
      limits.processes > 1 ? groups_in(outer_) / (2 * limits.processes) : HUGE_VAL;
  units_.clear();
  for (const Batch batch : cut_into_batches(outer_, limits.resident_bytes,
                                            limits.share_outer_rows ? HUGE_VAL : fair_groups)) {
    const double shares = limits.share_outer_rows ? groups_in(batch) / fair_groups : 1;
    const int slices = std::max(static_cast<int>(std::ceil(shares)), 1);
    for (int slice = 0; slice < slices; ++slice) units_.push_back({batch, slice, slices});
  }
}

void Sweep::load_resident() {
  resident_ = unit_.chunks.front().in_memory;
  if (resident_ != nullptr) return;
  // Merging takes a table of its own for a moment, so a large index makes way.
  if (strategy_ != nullptr && strategy_->bytes() > limits_.index_bytes / 2)
    strategy_->release_memory();
  merge(unit_.chunks, *outer_reader_, merged_, loaded_);
  resident_ = &merged_;
}

void Sweep::find_partners() {
  const RowClass& outer = resident_->row_class();
  const LengthRange lengths = condition_->partner_lengths(outer);
  const RowClass first{outer.arm, limits_.skip_shorter_partners ? outer.length : lengths.shortest,
                       0};
  const RowClass last{outer.arm, lengths.longest, UINT64_MAX};

  partners_.clear();
  const auto begin = std::ranges::lower_bound(inner_, first, {}, &ChunkRef::row_class);
  std::optional<Pairing> pairing;
  Pacer pacer;
  for (auto ref = begin; ref != inner_.end() && ref->row_class <= last; ++ref) {
    if (ref == begin || ref->row_class != ref[-1].row_class) {
      pairing = condition_->pairing(outer, ref->row_class);
    }
    if (pairing) partners_.push_back({*pairing, &*ref});
    pacer.advance(16);
  }
  // The nearest lengths have the most matches, so a semi join retires most groups early.
  const auto order = [&](const Partner& partner) {
    const Length difference = std::abs(partner.chunk->row_class.length - outer.length);
    return std::tuple(partner.pairing.test, difference, partner.chunk);
  };
  std::sort(partners_.begin(), partners_.end(),
            [&](const Partner& a, const Partner& b) { return order(a) < order(b); });
}

void Sweep::start_unit(std::size_t number) {
  host::poll();
  unit_ = units_[number];
  if (groups_started_ > 0) groups_retired_ += retired_.count();
  load_resident();
  find_partners();
  live_share_ = std::max(1 - groups_retired_ / std::max(groups_started_, 1.0), least_live_share);
  groups_started_ += resident_->groups();
  retired_.reset(resident_->groups());
  is_probing_ = false;
  test_begin_ = test_end_ = next_partner_ = 0;
  pass_end_ = resident_->groups();
}

void Sweep::start_next_test() {
  test_begin_ = test_end_;
  Task task{resident_, &retired_, &counts_, partners_[test_begin_].pairing.test,
            limits_.index_bytes};
  task.live_share = live_share_;
  for (; test_end_ < partners_.size() && partners_[test_end_].pairing.test == task.test;
       ++test_end_) {
    const ChunkRef& partner = *partners_[test_end_].chunk;
    const double groups = partner.size.groups;
    task.probes += groups / unit_.slices;
    task.probe_bytes +=
        std::max<double>(groups * partner.row_class.length, partner.size.wide_bytes) / unit_.slices;
  }

  Strategy* quickest = nullptr;
  Estimate least{HUGE_VAL};
  for (Strategy* strategy : strategies_->strategies_for(task.test)) {
    const Estimate estimate = strategy->plan(task);
    if (estimate.nanoseconds >= least.nanoseconds) continue;
    quickest = strategy;
    least = estimate;
  }
  assert(quickest != nullptr && least.groups_per_pass > 0);
  if (strategy_ != nullptr && strategy_ != quickest) strategy_->release_memory();
  strategy_ = quickest;
  groups_per_pass_ = least.groups_per_pass;
  pass_end_ = 0;
}

bool Sweep::start_next_partner() {
  if (retired_.count() == resident_->groups()) return false;
  if (next_partner_ == test_end_) {
    if (pass_end_ == resident_->groups()) {
      if (test_end_ == partners_.size()) return false;
      start_next_test();
    }
    const Group first = pass_end_;
    pass_end_ += std::min(groups_per_pass_, resident_->groups() - first);
    strategy_->index(first, pass_end_);
    next_partner_ = test_begin_;
  }
  host::poll();
  const ChunkRef& partner = *partners_[next_partner_++].chunk;
  probes_ = partner.in_memory;
  if (probes_ == nullptr) {
    probes_ = &loaded_;
    loaded_.prepare_to_read(partner.row_class, partner.size);
    inner_reader_->read_values(partner, loaded_);
    records_read_ = loaded_.all_records().first(0);
  }
  const std::uint64_t groups = probes_->groups();
  strategy_->probe(*probes_, groups * unit_.slice / unit_.slices,
                   groups * (unit_.slice + 1) / unit_.slices);
  return true;
}

// Reads the file forwards, and so returns the matches in the order of their probes.
std::span<const Match> Sweep::read_records_of(std::span<const Match> matches) {
  if (!std::ranges::is_sorted(matches, {}, &Match::probe)) {
    sorted_.assign(matches.begin(), matches.end());
    std::ranges::sort(sorted_, {}, &Match::probe);
    matches = sorted_;
  }
  const std::span<Word> all = loaded_.all_records();
  for (const Match& match : matches) {
    const std::span<Word> own = loaded_.records(match.probe);
    if (own.begin() >= records_read_.begin() && own.end() <= records_read_.end()) continue;
    const std::size_t first = own.data() - all.data();
    records_read_ =
        all.subspan(first, std::min(std::max(own.size(), least_words_to_read), all.size() - first));
    inner_reader_->read_records(*partners_[next_partner_ - 1].chunk, first, records_read_);
  }
  return matches;
}

std::span<const Match> Sweep::next_matches() {
  for (;;) {
    if (!is_probing_ && !start_next_partner()) return {};
    const std::span<const Match> matches = strategy_->next_matches();
    is_probing_ = !matches.empty();
    if (matches.empty()) continue;
    counts_.matches += std::ssize(matches);
    return probes_ == &loaded_ ? read_records_of(matches) : matches;
  }
}

}  // namespace editdist
