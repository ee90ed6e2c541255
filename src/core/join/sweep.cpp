#include "core/join/sweep.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace editdist {
namespace {

// Even groups that all retire meet some probes first. Set by a semi join of names at k=8.
constexpr double least_live_share = 0.02;

void copy_sorted(std::span<const ChunkRef> refs, Vector<ChunkRef>& sorted) {
  sorted.assign(refs.begin(), refs.end());
  Pacer pacer;
  std::sort(sorted.begin(), sorted.end(), [&](const ChunkRef& a, const ChunkRef& b) {
    pacer.advance(4);
    return std::tie(a.row_class, a.file, a.file_part, a.offset) <
           std::tie(b.row_class, b.file, b.file_part, b.offset);
  });
}

}  // namespace

void Sweep::set_inner(std::span<const ChunkRef> inner) {
  copy_sorted(inner, inner_);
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

void Sweep::set_outer(std::span<const ChunkRef> outer, const Limits& limits) {
  limits_ = limits;
  copy_sorted(outer, outer_);

  // With units of at most half a process's share, taken largest first, all end at about one time.
  double all_groups = 0;
  for (const ChunkRef& ref : outer_) all_groups += ref.groups;
  const double fair_groups = limits.processes > 1 ? all_groups / (2 * limits.processes) : HUGE_VAL;
  const double most_groups = limits.share_outer_rows ? HUGE_VAL : fair_groups;

  units_.clear();
  for (auto first = outer_.begin(); first != outer_.end();) {
    auto last = first;
    std::size_t bytes = 0;
    double groups = 0;
    do {
      bytes += last->bytes;
      groups += last->groups;
      ++last;
    } while (last != outer_.end() && last->row_class == first->row_class &&
             bytes + last->bytes <= limits.resident_bytes && groups + last->groups <= most_groups);

    const int slices = limits.share_outer_rows
                           ? std::max(static_cast<int>(std::ceil(groups / fair_groups)), 1)
                           : 1;
    for (int slice = 0; slice < slices; ++slice) {
      units_.push_back({{first, last}, groups / slices, slice, slices});
    }
    first = last;
  }
  std::sort(units_.begin(), units_.end(), [](const Unit& a, const Unit& b) {
    return std::tuple(-a.groups, a.chunks.data(), a.slice) <
           std::tuple(-b.groups, b.chunks.data(), b.slice);
  });
}

Chunk& Sweep::fetch(const ChunkRef& ref, Chunk& space) {
  if (ref.in_memory != nullptr) return *ref.in_memory;
  space.set_row_class(ref.row_class);
  reader_->read(ref, space);
  return space;
}

void Sweep::load_resident() {
  if (unit_.chunks.size() == 1) {
    resident_ = &fetch(unit_.chunks.front(), merged_);
    return;
  }
  // Merging takes twice the room of the result for a moment, so the last index makes way.
  if (matcher_.bytes() > limits_.index_bytes / 4) matcher_.release_memory();
  merged_ = Chunk(unit_.chunks.front().row_class);
  for (const ChunkRef& ref : unit_.chunks) merged_.add_all(fetch(ref, loaded_));
  merged_.seal();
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
    probes += partner.chunk->groups;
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
  probes_ = &fetch(*partners_[next_partner_++].chunk, loaded_);
  const std::uint64_t groups = probes_->groups();
  matcher_.probe(*probes_, groups * unit_.slice / unit_.slices,
                 groups * (unit_.slice + 1) / unit_.slices);
  return true;
}

std::span<const Match> Sweep::next_matches() {
  std::span<const Match> matches = matcher_.next_matches();
  while (matches.empty() && start_next_partner()) matches = matcher_.next_matches();
  return matches;
}

}  // namespace editdist
