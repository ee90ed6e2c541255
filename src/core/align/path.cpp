#include "core/align/path.h"

#include <algorithm>

namespace editdist {
namespace {

void spell(const Path& path, Bytes text, Step gap, const Encoding& encoding,
           Buffer<std::uint8_t>& line) {
  line.clear();
  line.resize(text.size() + std::count(path.begin(), path.end(), gap));
  std::uint8_t* out = line.data();
  Pacer pacer;
  for (const Step step : path) {
    if (step == gap) {
      *out++ = '-';
    } else {
      for (const std::uint8_t byte : take(text, 1, encoding)) *out++ = byte;
    }
    pacer.advance(1);
  }
}

}  // namespace

void Alignment::assign(const Path& path, Bytes a, Bytes b, const Encoding& encoding) {
  spell(path, a, Step::insert, encoding, source);
  spell(path, b, Step::remove, encoding, target);
  ops.resize(path.size());
  std::transform(path.begin(), path.end(), ops.begin(),
                 [](Step step) { return "=XDI"[static_cast<int>(step)]; });
}

}  // namespace editdist
