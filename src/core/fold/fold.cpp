#include "core/fold/fold.h"

#include <algorithm>
#include <array>

#include "core/fold/point_folder.h"
#include "core/fold/unicode.h"
#include "core/host.h"

namespace editdist {
namespace {

constexpr std::array<std::uint8_t, 256> folded_bytes = [] {
  std::array<std::uint8_t, 256> table{};
  for (int byte = 0; byte < 256; ++byte) table[byte] = byte;
  for (int byte = 'A'; byte <= 'Z'; ++byte) table[byte] = byte - 'A' + 'a';
  for (int byte = '\t'; byte <= '\r'; ++byte) table[byte] = ' ';
  return table;
}();

// No character composes with ASCII that follows it. So ASCII before ASCII, or at the end, folds
// without regard to its neighbours, and they without regard to it.
bool is_lone_ascii(const std::uint8_t* at, const std::uint8_t* end) {
  return at[0] < 0x80 && (at + 1 == end || at[1] < 0x80);
}

// The bytes that a character adds to the result whatever its neighbours are. They can take away
// only its marks, a leading space, and a leading letter that composes backwards, as Hangul jamo
// and no earlier letters do. A composed letter is never shorter than its base.
int least_folded_bytes(unicode::Point character, PointFolder& folder) {
  constexpr unicode::Point first_jamo = 0x1100;
  folder.add(character);
  folder.finish();
  int bytes = 0;
  bool leads = true;
  for (const unicode::Point point : folder.settled()) {
    const bool may_go = unicode::is_mark(point) || (leads && (point == ' ' || point >= first_jamo));
    std::array<std::uint8_t, 4> room;
    if (!may_go) bytes += static_cast<int>(unicode::write(point, room).size());
    leads = false;
  }
  folder.clear_settled();
  return bytes;
}

// Lets a huge text be refused in a small part of the time that folding it would take.
bool surely_exceeds(Bytes text, std::size_t max_bytes) {
  constexpr std::size_t max_growth = 11;  // U+FDFA goes from 3 bytes to 33.
  if (text.size() <= max_bytes / max_growth) return false;
  constexpr std::int8_t unknown = -1;
  Vector<std::int8_t> known(0x110000, unknown);
  PointFolder folder;
  Pacer pacer;
  std::size_t total = 0;
  for (const std::uint8_t *at = text.data(), *end = at + text.size(); at < end;) {
    pacer.advance(1);
    const unicode::Point point = unicode::read(at, end);
    std::int8_t& bytes = known[point];
    if (bytes == unknown) bytes = static_cast<std::int8_t>(least_folded_bytes(point, folder));
    total += bytes;
    if (total > max_bytes) return true;
  }
  return false;
}

// Collects the result, with its spaces trimmed and collapsed.
class FoldedText {
 public:
  FoldedText(Buffer<std::uint8_t>& bytes, std::size_t expected_bytes, std::size_t max_bytes)
      : bytes_(bytes), max_bytes_(max_bytes) {
    bytes_.reserve(std::min(expected_bytes, max_bytes));
  }

  bool fits() const { return fits_; }

  void add(std::uint8_t byte) {
    pacer_.advance(1);
    if (byte == ' ') {
      owes_space_ = !bytes_.empty();
      return;
    }
    if (owes_space_) push(' ');
    owes_space_ = false;
    push(byte);
  }

  void add(Bytes text) {
    for (const std::uint8_t byte : text) add(byte);
  }

 private:
  void push(std::uint8_t byte) {
    if (bytes_.size() == max_bytes_) {
      fits_ = false;
    } else {
      bytes_.push_back(byte);
    }
  }

  Buffer<std::uint8_t>& bytes_;
  std::size_t max_bytes_;
  bool owes_space_ = false;
  bool fits_ = true;
  Pacer pacer_;
};

// Folds text in another encoding one unit at a time: a character and the marks that follow it.
// A unit may have a folded form where its characters have none, as half-width ｶﾞ has in EUC_JP.
class UnitFolder {
 public:
  UnitFolder(const Encoding& encoding, Transcoder& transcoder, FoldedText& result)
      : encoding_(encoding), transcoder_(transcoder), result_(result) {}

  // Folds the unit at the start of the text and returns its size.
  std::size_t fold_first(Bytes text) {
    utf8_.clear();
    const std::size_t base_size = first_character(text).size();
    if (!append_utf8(text.first(base_size))) {
      result_.add(text.first(base_size));
      return base_size;
    }
    std::size_t size = base_size;
    while (size < text.size() && text[size] >= 0x80) {
      const Bytes next = first_character(text.subspan(size));
      if (!append_if_attached(next)) break;
      size += next.size();
    }
    if (!add_folded(text.first(size))) fold_each_character(text.first(size));
    return size;
  }

 private:
  static constexpr int work_per_conversion = 32;

  Bytes first_character(Bytes text) const {
    return text.first(std::min<std::size_t>(encoding_.width(text[0]), text.size()));
  }

  bool append_utf8(Bytes character) {
    pacer_.advance(work_per_conversion);
    return transcoder_.to_utf8(character, utf8_);
  }

  bool append_if_attached(Bytes character) {
    const std::size_t size = utf8_.size();
    if (append_utf8(character)) {
      const std::uint8_t* at = utf8_.data() + size;
      unicode::Expansion room;
      const unicode::Point first =
          unicode::decompose(unicode::read(at, utf8_.data() + utf8_.size()), room).front();
      if (unicode::is_mark(first) || unicode::is_invisible(first)) return true;
    }
    utf8_.resize(size);
    return false;
  }

  void fold_each_character(Bytes unit) {
    while (!unit.empty()) {
      const Bytes character = first_character(unit);
      utf8_.clear();
      if (!append_utf8(character) || !add_folded(character)) result_.add(character);
      unit = unit.subspan(character.size());
    }
  }

  // Adds the folded form of `original`, which utf8_ spells, unless the encoding lacks it.
  bool add_folded(Bytes original) {
    for (const std::uint8_t *at = utf8_.data(), *end = at + utf8_.size(); at < end;) {
      folder_.add(unicode::read(at, end));
    }
    folder_.finish();
    folded_.clear();
    for (const unicode::Point point : folder_.settled()) {
      pacer_.advance(1);
      std::array<std::uint8_t, 4> room;
      for (const std::uint8_t byte : unicode::write(point, room)) folded_.push_back(byte);
    }
    folder_.clear_settled();
    if (folded_ == utf8_) {
      result_.add(original);
      return true;
    }

    // A conversion may offer a look-alike, as \ for ¥ in EUC_JP: only a round trip shows it.
    converted_.clear();
    utf8_.clear();
    if (!transcoder_.from_utf8(folded_, converted_) || !transcoder_.to_utf8(converted_, utf8_) ||
        folded_ != utf8_) {
      return false;
    }
    result_.add(converted_);
    return true;
  }

  const Encoding& encoding_;
  Transcoder& transcoder_;
  FoldedText& result_;
  PointFolder folder_;
  Buffer<std::uint8_t> utf8_;
  Buffer<std::uint8_t> folded_;
  Buffer<std::uint8_t> converted_;
  Pacer pacer_;
};

}  // namespace

std::size_t fold_ascii(Bytes text, std::uint8_t* folded) {
  Pacer pacer;
  std::size_t size = 0;
  bool after_space = true;
  for (const std::uint8_t byte : text) {
    pacer.advance(1);
    const std::uint8_t plain = folded_bytes[byte];
    const bool is_space = plain == ' ';
    folded[size] = plain;
    size += is_space && after_space ? 0 : 1;
    after_space = is_space;
  }
  return after_space && size > 0 ? size - 1 : size;
}

bool fold_utf8(Bytes text, std::size_t max_bytes, Buffer<std::uint8_t>& folded) {
  if (surely_exceeds(text, max_bytes)) return false;
  FoldedText result(folded, text.size(), max_bytes);
  PointFolder folder;
  const auto take_settled = [&] {
    std::array<std::uint8_t, 4> room;
    for (const unicode::Point point : folder.settled()) result.add(unicode::write(point, room));
    folder.clear_settled();
  };
  for (const std::uint8_t *at = text.data(), *end = at + text.size(); at < end && result.fits();) {
    if (is_lone_ascii(at, end)) {
      result.add(folded_bytes[*at++]);
      continue;
    }
    folder.add(unicode::read(at, end));
    if (at == end || *at < 0x80) folder.finish();
    take_settled();
  }
  return result.fits();
}

bool fold_transcoded(Bytes text, const Encoding& encoding, Transcoder& transcoder,
                     std::size_t max_bytes, Buffer<std::uint8_t>& folded) {
  FoldedText result(folded, text.size(), max_bytes);
  UnitFolder folder(encoding, transcoder, result);
  for (const std::uint8_t *at = text.data(), *end = at + text.size(); at < end && result.fits();) {
    if (is_lone_ascii(at, end)) {
      result.add(folded_bytes[*at++]);
    } else {
      at += folder.fold_first({at, end});
    }
  }
  return result.fits();
}

void transcode_to_utf8(Bytes text, const Encoding& encoding, Transcoder* transcoder,
                       Buffer<std::uint8_t>& utf8) {
  constexpr unicode::Point first_private = 0xe000;
  constexpr Code private_count = 6397;  // The greatest prime that fits the area.
  if (transcoder != nullptr && transcoder->to_utf8(text, utf8)) return;
  utf8.clear();
  Pacer pacer;
  for (const std::uint8_t *at = text.data(), *end = at + text.size(); at < end;) {
    pacer.advance(4);
    const std::uint8_t* const start = at;
    const Code code = encoding.next(at, end);
    if (code >= 0x80 && transcoder != nullptr && transcoder->to_utf8({start, at}, utf8)) continue;
    std::array<std::uint8_t, 4> room;
    const Bytes stand_in =
        unicode::write(code < 0x80 ? code : first_private + code % private_count, room);
    utf8.insert(utf8.end(), stand_in.begin(), stand_in.end());
  }
}

}  // namespace editdist
