// The keys of the segment filter, for routing.
#pragma once

#include <span>

#include "core/join/segments/segments.h"
#include "core/join/strategy.h"

namespace editdist {

class SegmentRouting final : public RoutingKeys {
 public:
  void use(Segmentation segmentation) {
    segmentation_ = std::move(segmentation);
    probe_length_ = -1;
  }

  std::size_t prepare(Role role, const RowClass& row_class) override {
    if (role == Role::indexed) {
      maker_.plan_for_indexing(segmentation_);
      probe_length_ = -1;
    } else if (std::exchange(probe_length_, row_class.length) != row_class.length) {
      maker_.plan_for_probing(segmentation_, row_class.length);
    }
    return maker_.count();
  }

  void make(const Chunk& chunk, std::span<std::uint64_t> keys) override {
    maker_.make(chunk, 0, chunk.groups(), keys.data());
  }

 private:
  Segmentation segmentation_;
  Length probe_length_ = -1;  // That for which the maker is planned.
  KeyMaker maker_;
};

}  // namespace editdist
