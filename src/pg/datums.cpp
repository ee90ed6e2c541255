#include "pg/datums.h"

#include <optional>

extern "C" {
#include "access/detoast.h"
#include "mb/pg_wchar.h"
}

namespace editdist {

Length size_of(Datum value) { return static_cast<Length>(toast_raw_datum_size(value)) - VARHDRSZ; }

const Encoding& server_encoding() {
  // A backend never changes database.
  static std::optional<Encoding> encoding;
  if (!encoding) [[unlikely]] {
    Encoding::Widths widths;
    for (int byte = 0; byte < 256; ++byte) {
      const char character[] = {static_cast<char>(byte), 0};
      widths[byte] = pg_encoding_mblen(GetDatabaseEncoding(), character);
    }
    encoding.emplace(widths);
  }
  return *encoding;
}

}  // namespace editdist
