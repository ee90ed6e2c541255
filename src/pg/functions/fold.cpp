// editdist_fold, in whatever encoding the database has.
#include "pg/functions/fold.h"

#include <algorithm>
#include <optional>

#include "core/fold/options.h"
#include "core/fold/unicode.h"
#include "pg/datums.h"
#include "pg/functions/arguments.h"

extern "C" {
#include "catalog/pg_conversion.h"
#include "catalog/pg_namespace_d.h"
#include "mb/pg_wchar.h"
#include "utils/array.h"
#include "utils/formatting.h"
#include "utils/memutils.h"
}

namespace editdist {
namespace {

constexpr std::size_t max_text_bytes = MaxAllocSize - VARHDRSZ;

// One of the server's own conversions. Those that search_path would find could change the result
// of an immutable function.
class BuiltinConversion {
 public:
  bool look_up(int from, int to) {
    const Oid function = FindDefaultConversion(PG_CATALOG_NAMESPACE, from, to);
    if (!OidIsValid(function)) return false;
    fmgr_info_cxt(function, &function_, TopMemoryContext);
    from_ = from;
    to_ = to;
    return true;
  }

  // Call inside run_core().
  bool append(Bytes source, Buffer<std::uint8_t>& target) {
    while (!source.empty()) {
      // A conversion stops before a character that it lacks, or that the piece cuts short.
      const int size = static_cast<int>(std::min(source.size(), piece_bytes));
      char converted[piece_bytes * MAX_CONVERSION_GROWTH + 1];
      int consumed = 0;
      run_server([&] {
        CHECK_FOR_INTERRUPTS();
        consumed = DatumGetInt32(FunctionCall6(
            &function_, Int32GetDatum(from_), Int32GetDatum(to_), PointerGetDatum(source.data()),
            PointerGetDatum(converted), Int32GetDatum(size), BoolGetDatum(true)));
      });
      if (consumed == 0) return false;
      target.insert(target.end(), converted, converted + strlen(converted));
      source = source.subspan(consumed);
    }
    return true;
  }

 private:
  static constexpr std::size_t piece_bytes = 256;

  FmgrInfo function_{};
  int from_ = 0;
  int to_ = 0;
};

class ServerTranscoder final : public Transcoder {
 public:
  // Null if the encoding has no conversion to UTF-8, as SQL_ASCII and MULE_INTERNAL have none.
  static ServerTranscoder* of_database() {
    // A backend never changes database.
    static ServerTranscoder transcoder;
    static std::optional<bool> exists;
    if (!exists) {
      exists = transcoder.to_utf8_.look_up(GetDatabaseEncoding(), PG_UTF8) &&
               transcoder.from_utf8_.look_up(PG_UTF8, GetDatabaseEncoding());
    }
    return *exists ? &transcoder : nullptr;
  }

  bool to_utf8(Bytes text, Buffer<std::uint8_t>& utf8) override {
    return to_utf8_.append(text, utf8);
  }
  bool from_utf8(Bytes utf8, Buffer<std::uint8_t>& text) override {
    return from_utf8_.append(utf8, text);
  }

 private:
  BuiltinConversion to_utf8_;
  BuiltinConversion from_utf8_;
};

Datum folded_as_ascii(Bytes value) {
  auto* const result = static_cast<text*>(palloc(VARHDRSZ + value.size()));
  auto* const bytes = reinterpret_cast<std::uint8_t*>(VARDATA(result));
  const std::size_t size = run_core([&] { return fold_ascii(value, bytes); });
  SET_VARSIZE(result, VARHDRSZ + size);
  return PointerGetDatum(result);
}

// The text that fold(buffer) makes.
template <class Fold>
Datum folded_by(Fold fold) {
  Datum result = 0;
  const bool fits = run_core([&] {
    Buffer<std::uint8_t> folded;
    if (!fold(folded)) return false;
    run_server([&] { result = text_datum(folded); });
    return true;
  });
  if (!fits) {
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED), errmsg("value is too long to fold"),
            errdetail("The result may take at most %zu bytes.", max_text_bytes));
  }
  return result;
}

FoldOptions checked_options(ArrayType* names) {
  FoldOptions options;
  ArrayIterator elements = array_create_iterator(names, 0, nullptr);
  Datum element = 0;
  bool is_null = false;
  while (array_iterate(elements, &element, &is_null)) {
    CHECK_FOR_INTERRUPTS();
    const std::string_view name = is_null ? "NULL" : as_string(bytes_of(element));
    if (!options.set(asc_tolower(name.data(), name.size()))) {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("unknown value \"%s\" in options", clipped(name)),
              errhint("Valid options are \"marks\", \"punctuation\" and \"order\"."));
    }
  }
  return options;
}

}  // namespace

Transcoder* database_transcoder() { return ServerTranscoder::of_database(); }

Datum folded_text(Bytes value) {
  if (is_ascii(value)) return folded_as_ascii(value);
  if (GetDatabaseEncoding() == PG_UTF8) {
    return folded_by([&](auto& folded) { return fold_utf8(value, max_text_bytes, folded); });
  }
  ServerTranscoder* const transcoder = ServerTranscoder::of_database();
  if (transcoder == nullptr) return folded_as_ascii(value);
  const Encoding& encoding = server_encoding();
  return folded_by([&](auto& folded) {
    return fold_transcoded(value, encoding, *transcoder, max_text_bytes, folded);
  });
}

EDITDIST_FUNCTION(editdist_fold) { return folded_text(bytes_of(PG_GETARG_DATUM(0))); }

EDITDIST_FUNCTION(editdist_fold_with_options) {
  const FoldOptions options = checked_options(PG_GETARG_ARRAYTYPE_P(1));
  const Bytes plain = bytes_of(folded_text(bytes_of(PG_GETARG_DATUM(0))));
  const bool is_utf8 = GetDatabaseEncoding() == PG_UTF8;
  Transcoder* const transcoder = is_utf8 ? nullptr : database_transcoder();
  const Encoding& encoding = server_encoding();
  return folded_by([&](auto& folded) {
    folded.assign(plain.begin(), plain.end());
    is_utf8 ? refold_utf8(options, folded)
            : refold_transcoded(options, encoding, transcoder, folded);
    return true;
  });
}

EDITDIST_FUNCTION(editdist_unicode_version) {
  PG_RETURN_TEXT_P(cstring_to_text(unicode::version()));
}

}  // namespace editdist
