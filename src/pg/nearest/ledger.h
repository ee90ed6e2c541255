// Decides for each run of a subquery whether to scan or to search, from what earlier runs cost.
//
// Loading costs a scan or two, so it waits until the runs have read as many rows as it will. A
// search is nearly always far quicker than a scan, but not if the other conditions reject most
// rows, or if an EXISTS finds its match among the first few. So searches go on only while they save
// time.
#pragma once

#include <algorithm>

namespace editdist {

class Ledger {
 public:
  // For a whole scan, by the planner's estimates. Times are in nanoseconds.
  Ledger(double scan_rows, double scan_time, double scans_before_loading)
      : scan_rows_(scan_rows), scan_time_(scan_time), scans_before_loading_(scans_before_loading) {}

  bool should_load() const { return scans_paid_ >= scans_before_loading_; }
  bool should_search() const { return savings_ >= 0; }

  void note_scan(double rows, bool is_whole) {
    if (is_whole) scan_rows_ = std::max(rows, 1.0);
    const double share = is_whole ? 1 : std::min(rows / scan_rows_, 1.0);
    const double time = std::max(share * scan_time_, rows * row_time);
    scans_paid_ += share;
    usual_scan_time_ += (time - usual_scan_time_) / ++scans_;
    savings_ += savings_ < 0 ? time * retry_share : 0;
  }

  void note_loading() {
    savings_ = std::max(scan_time_, scan_rows_ * row_time);
    searches_ = 0;
  }

  void note_search(double time) {
    savings_ += usual_scan_time_ - time;
    ++searches_;
  }

  // The rows have changed. If they had been loaded in vain, the next loading waits longer.
  void note_change(bool was_loaded) {
    if (was_loaded && searches_ < searches_worth_loading) scans_before_loading_ *= 2;
    scans_paid_ = 0;
  }

  // For a row that is read, tested and measured.
  static constexpr double row_time = 100;

 private:
  // Searches that lose time get this share of the time of the scans, in case things have changed.
  static constexpr double retry_share = 1.0 / 16;
  static constexpr double searches_worth_loading = 3;

  double scan_rows_;
  double scan_time_;
  double scans_before_loading_;
  double scans_paid_ = 0;
  double scans_ = 0;
  double usual_scan_time_ = 0;
  double searches_ = 0;
  double savings_ = 0;
};

}  // namespace editdist
