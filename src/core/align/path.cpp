#include "core/align/path.h"

#include <algorithm>

namespace editdist {
namespace {

void spell(const Steps& path, Bytes text, Step gap, const Encoding& encoding,
           Buffer<std::uint8_t>& line) {
  line.clear();
  line.reserve(text.size() + path.size());
  Pacer pacer;
  for (auto at = path.begin();; ++at) {
    const auto next_gap = std::find(at, path.end(), gap);
    const Bytes run = take(text, next_gap - at, encoding);
    const std::size_t written = line.size();
    line.resize(written + run.size());
    std::copy(run.begin(), run.end(), line.data() + written);
    pacer.advance(std::ssize(run) + 1);
    if (next_gap == path.end()) return;
    line.push_back('-');
    at = next_gap;
  }
}

}  // namespace

void Alignment::assign(const Steps& path, Bytes a, Bytes b, const Encoding& encoding) {
  spell(path, a, Step::insert, encoding, source);
  spell(path, b, Step::remove, encoding, target);
  ops.resize(path.size());
  std::transform(path.begin(), path.end(), ops.begin(),
                 [](Step step) { return "=XDI"[static_cast<int>(step)]; });
}

}  // namespace editdist
