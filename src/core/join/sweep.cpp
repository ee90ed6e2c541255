#include "core/join/sweep.h"

#include <algorithm>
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

  // One threshold of each kind and metric, which reaches at least as far as any other like it.
  loosest_inner_.clear();
  for (const ChunkRef& ref : inner_) {
    const Threshold& threshold = ref.row_class.threshold;
    const auto like = std::ranges::find_if(loosest_inner_, [&](const Threshold& known) {
      return known.kind == threshold.kind && known.metric == threshold.metric;
    });
    if (like == loosest_inner_.end()) {
      loosest_inner_.push_back(threshold);
    } else if ((threshold.value < like->value) == (threshold.kind == Threshold::Kind::similarity)) {
      *like = threshold;
    }
  }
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
  if (matcher_.bytes() > limits_.index_bytes / 2) matcher_.release_memory();
  merge(unit_.chunks, *outer_reader_, merged_, loaded_);
  resident_ = &merged_;
}

void Sweep::find_partners() {
  const RowClass& outer = resident_->row_class();
  Length reach = length_reach(outer.length, outer.threshold);
  for (const Threshold& threshold : loosest_inner_) {
    reach = std::max(reach, length_reach(outer.length, threshold));
  }

  partners_.clear();
  const Length shortest = outer.length - (limits_.skip_shorter_partners ? 0 : reach);
  auto ref = std::ranges::partition_point(
      inner_, [&](const ChunkRef& r) { return r.row_class.length < shortest; });
  for (; ref != inner_.end() && ref->row_class.length <= outer.length + reach; ++ref) {
    const PairBound bound = pair_bound(outer, ref->row_class);
    if (bound.k >= 0) partners_.push_back({bound, &*ref});
  }
  // The nearest lengths have the most matches, so a semi join retires most groups early.
  const auto order = [&](const Partner& partner) {
    const Length difference = std::abs(partner.chunk->row_class.length - outer.length);
    return std::tuple(partner.bound.metric, partner.bound.k, difference, partner.chunk);
  };
  std::sort(partners_.begin(), partners_.end(),
            [&](const Partner& a, const Partner& b) { return order(a) < order(b); });
}

void Sweep::start_unit(std::size_t number) {
  host::poll();
  unit_ = units_[number];
  if (groups_started_ > 0) groups_retired_ += static_cast<double>(matcher_.retired());
  load_resident();
  find_partners();
  live_share_ = std::max(1 - groups_retired_ / std::max(groups_started_, 1.0), least_live_share);
  groups_started_ += resident_->groups();
  matcher_.set_chunk(*resident_);
  bound_begin_ = bound_end_ = next_partner_ = 0;
  pass_end_ = resident_->groups();
}

void Sweep::start_next_bound() {
  bound_begin_ = bound_end_;
  const PairBound bound = partners_[bound_begin_].bound;
  double probes = 0;
  for (; bound_end_ < partners_.size(); ++bound_end_) {
    const Partner& partner = partners_[bound_end_];
    if (partner.bound.metric != bound.metric || partner.bound.k != bound.k) break;
    probes += partner.chunk->size.groups;
  }
  tuning_ = tune(*resident_, bound.metric, bound.k, probes / unit_.slices, limits_.index_bytes,
                 live_share_);
  pass_end_ = 0;
}

bool Sweep::start_next_partner() {
  if (matcher_.all_retired()) return false;
  if (next_partner_ == bound_end_) {
    if (pass_end_ == resident_->groups()) {
      if (bound_end_ == partners_.size()) return false;
      start_next_bound();
    }
    const Group first = pass_end_;
    pass_end_ += std::min(tuning_.groups_per_pass, resident_->groups() - first);
    matcher_.index(tuning_.segmentation, first, pass_end_);
    next_partner_ = bound_begin_;
  }
  host::poll();
  const ChunkRef& partner = *partners_[next_partner_++].chunk;
  probes_ = partner.in_memory;
  if (probes_ == nullptr) {
    probes_ = &loaded_;
    loaded_.prepare_to_read(partner.row_class, partner.size);
    inner_reader_->read_values(partner, loaded_);
    records_read_ = 0;
  }
  const std::uint64_t groups = probes_->groups();
  matcher_.probe(*probes_, groups * unit_.slice / unit_.slices,
                 groups * (unit_.slice + 1) / unit_.slices);
  return true;
}

// Matches come in the order of their probes, and so of their records.
void Sweep::read_records_of(std::span<const Match> matches) {
  const std::span<Word> all = loaded_.all_records();
  for (const Match& match : matches) {
    const std::span<const Word> own = loaded_.records(match.probe);
    const std::size_t begin = own.data() - all.data();
    if (begin + own.size() <= records_read_) continue;
    const std::size_t first = std::max(begin, records_read_);
    records_read_ = std::min(begin + std::max(own.size(), least_words_to_read), all.size());
    inner_reader_->read_records(*partners_[next_partner_ - 1].chunk, first,
                                all.subspan(first, records_read_ - first));
  }
}

std::span<const Match> Sweep::next_matches() {
  std::span<const Match> matches = matcher_.next_matches();
  while (matches.empty() && start_next_partner()) matches = matcher_.next_matches();
  if (probes_ == &loaded_) read_records_of(matches);
  return matches;
}

}  // namespace editdist
