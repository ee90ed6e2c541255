#include "pg/executor/spill.h"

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
  FileName(const char* kind, int number) { snprintf(text, sizeof text, "%s%d", kind, number); }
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

// Appends to the array. For use inside run_core().
template <class Array>
void read_array(BufFile* file, Array& array) {
  std::size_t count = 0;
  run_server([&] { read_bytes(file, &count, sizeof count); });
  const std::size_t start = array.size();
  if (start == 0 && count > array.capacity()) release(array);
  array.resize(start + count);
  run_server([&] { read_bytes(file, array.data() + start, count * sizeof(array[0])); });
}

}  // namespace

void Spill::create() {
  run_server([&] { own_ = BufFileCreateTemp(false); });
}

void Spill::create_shared(SharedJoin* shared) {
  shared_ = shared;
  own_number_ = static_cast<int>(pg_atomic_fetch_add_u32(&shared->writers, 1));
  const FileName name("chunks", own_number_);
  run_server([&] { own_ = compat::create_shared_file(&shared->files, name.text); });
}

void Spill::close() {
  if (own_ != nullptr) BufFileClose(std::exchange(own_, nullptr));
  for (BufFile* file : files_) BufFileClose(file);
  files_.clear();
}

void Spill::publish(std::span<const ChunkRef> outer, std::span<const ChunkRef> inner) {
  BufFile* lists = compat::create_shared_file(&shared_->files, FileName("lists", own_number_).text);
  write_array(lists, outer);
  write_array(lists, inner);
  BufFileClose(lists);
  close();
}

void Spill::open_shared(SharedJoin* shared, Vector<ChunkRef>& outer, Vector<ChunkRef>& inner) {
  const auto writers = static_cast<int>(pg_atomic_read_u32(&shared->writers));
  for (int i = 0; i < writers; ++i) {
    BufFile* chunks = nullptr;
    BufFile* lists = nullptr;
    run_server([&] {
      chunks = compat::open_shared_file(&shared->files, FileName("chunks", i).text);
      lists = compat::open_shared_file(&shared->files, FileName("lists", i).text);
    });
    files_.push_back(chunks);
    read_array(lists, outer);
    read_array(lists, inner);
    run_server([&] { BufFileClose(lists); });
  }
}

void Spill::write(Chunk& chunk, ChunkRef& ref) {
  run_server([&] {
    off_t offset = 0;
    BufFileTell(own_, &ref.file_part, &offset);
    ref.file = own_number_;
    ref.offset = offset;
    chunk.visit_buffers([&](const auto& buffer) { bytes_written_ += write_array(own_, buffer); });
  });
}

void Spill::read(const ChunkRef& ref, Chunk& chunk) {
  BufFile* file = files_.empty() ? own_ : files_[ref.file];
  run_server([&] {
    if (BufFileSeek(file, ref.file_part, ref.offset, SEEK_SET) != 0) {
      ereport(ERROR, errcode_for_file_access(),
              errmsg("could not seek in a temporary file of a similarity join"));
    }
  });
  chunk.visit_buffers([&](auto& buffer) {
    buffer.clear();
    read_array(file, buffer);
  });
}

}  // namespace editdist
