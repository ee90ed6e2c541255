#include "pg/join/spill.h"

#include <algorithm>

#include "pg/boundary.h"

extern "C" {
#include "miscadmin.h"
}

namespace editdist {
namespace {

// Between two such pieces of a large buffer, the query can be cancelled.
constexpr std::size_t bytes_per_transfer = std::size_t{1} << 20;

struct FileName {
  FileName(const char* holds, SpillKind kind, int number) {
    snprintf(text, sizeof text, "%s%d-%d", holds, kind, number);
  }
  char text[32];
};

void write_bytes(BufFile* file, const void* data, std::size_t size) {
  for (std::size_t done = 0; done < size; done += bytes_per_transfer) {
    CHECK_FOR_INTERRUPTS();
    BufFileWrite(file, const_cast<char*>(static_cast<const char*>(data)) + done,
                 std::min(size - done, bytes_per_transfer));
  }
}

void read_bytes(BufFile* file, void* data, std::size_t size) {
  for (std::size_t done = 0; done < size; done += bytes_per_transfer) {
    CHECK_FOR_INTERRUPTS();
    const std::size_t wanted = std::min(size - done, bytes_per_transfer);
    if (BufFileRead(file, static_cast<char*>(data) + done, wanted) != wanted) {
      ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED),
              errmsg("unexpected end of a temporary file of a similarity join"));
    }
  }
}

// An array is its number of elements, then their bytes.
template <class Array>
std::size_t write_array(BufFile* file, const Array& array) {
  const std::size_t count = array.size();
  const std::size_t bytes = count * sizeof(typename Array::value_type);
  write_bytes(file, &count, sizeof count);
  write_bytes(file, array.data(), bytes);
  return sizeof count + bytes;
}

std::size_t read_count(BufFile* file) {
  std::size_t count = 0;
  run_server([&] { read_bytes(file, &count, sizeof count); });
  return count;
}

// Field by field, so that no unset padding reaches a file.
template <class Visit>
void visit_fields(ChunkRef& ref, Visit visit) {
  const auto visit_all = [&](auto&... fields) { (visit(&fields, sizeof fields), ...); };
  visit_all(ref.row_class.arm, ref.row_class.length, ref.row_class.variant, ref.size, ref.file,
            ref.file_part, ref.offset);
}

}  // namespace

void Spill::create() {
  own_number_ = 0;
  if (shared_ == nullptr) return run_server([&] { own_ = BufFileCreateTemp(false); });
  own_number_ = static_cast<int>(pg_atomic_fetch_add_u32(&shared_->writers[kind_], 1));
  const FileName name("chunks", kind_, own_number_);
  run_server([&] { own_ = compat::create_shared_file(&shared_->files, name.text); });
}

void Spill::write(Chunk& chunk) {
  if (own_ == nullptr) create();
  chunks_.push_back({chunk.row_class(), chunk.size()});
  ChunkRef& ref = chunks_.back();
  run_server([&] {
    off_t offset = 0;
    BufFileTell(own_, &ref.file_part, &offset);
    ref.file = own_number_;
    ref.offset = offset;
    const std::span<const Word> records = chunk.all_records();
    write_bytes(own_, records.data(), records.size_bytes());
    bytes_written_ += static_cast<std::int64_t>(records.size_bytes());
    chunk.visit_values([&](const auto& buffer) { bytes_written_ += write_array(own_, buffer); });
  });
}

void Spill::publish() {
  if (shared_ == nullptr || own_ == nullptr) return;
  run_server([&] {
    BufFile* list =
        compat::create_shared_file(&shared_->files, FileName("list", kind_, own_number_).text);
    const std::size_t count = chunks_.size();
    write_bytes(list, &count, sizeof count);
    for (ChunkRef& ref : chunks_) {
      visit_fields(ref, [&](void* field, std::size_t size) { write_bytes(list, field, size); });
    }
    BufFileClose(list);
  });
  close();
  release(chunks_);
}

void Spill::collect() {
  const int writers =
      shared_ != nullptr ? static_cast<int>(pg_atomic_read_u32(&shared_->writers[kind_])) : 0;
  for (int number = 0; number < writers; ++number) {
    BufFile* file = nullptr;
    BufFile* list = nullptr;
    run_server([&] {
      file = compat::open_shared_file(&shared_->files, FileName("chunks", kind_, number).text);
      list = compat::open_shared_file(&shared_->files, FileName("list", kind_, number).text);
    });
    files_.push_back(file);
    const std::size_t known = chunks_.size();
    chunks_.resize(known + read_count(list));
    run_server([&] {
      for (ChunkRef& ref : std::span(chunks_).subspan(known)) {
        visit_fields(ref, [&](void* field, std::size_t size) { read_bytes(list, field, size); });
      }
      BufFileClose(list);
    });
  }
  sort_by_class(chunks_);
}

// Goes to so many words from the start of a chunk.
BufFile* Spill::seek(const ChunkRef& ref, std::size_t word) {
  BufFile* file = shared_ != nullptr ? files_[ref.file] : own_;
  // The server carries an offset beyond one part of a file into the next.
  const off_t offset = ref.offset + static_cast<off_t>(word * sizeof(Word));
  run_server([&] {
    if (BufFileSeek(file, ref.file_part, offset, SEEK_SET) != 0) {
      ereport(ERROR, errcode_for_file_access(),
              errmsg("could not seek in a temporary file of a similarity join"));
    }
  });
  return file;
}

void Spill::read_values(const ChunkRef& ref, Chunk& chunk) {
  BufFile* file = seek(ref, ref.size.record_words);
  chunk.visit_values([&](auto& buffer) {
    resize_empty(buffer, read_count(file));
    run_server([&] { read_bytes(file, buffer.data(), std::span(buffer).size_bytes()); });
  });
}

void Spill::read_records(const ChunkRef& ref, std::size_t first_word, std::span<Word> words) {
  BufFile* file = seek(ref, first_word);
  run_server([&] { read_bytes(file, words.data(), words.size_bytes()); });
}

void Spill::discard() {
  close();
  release(chunks_);
  if (shared_ == nullptr || own_number_ == no_file) return;
  const FileName name("chunks", kind_, std::exchange(own_number_, no_file));
  run_server([&] { compat::delete_shared_file(&shared_->files, name.text); });
}

void Spill::close() {
  run_server([&] {
    if (own_ != nullptr) BufFileClose(std::exchange(own_, nullptr));
    for (BufFile* file : files_) BufFileClose(file);
  });
  files_.clear();
}

}  // namespace editdist
