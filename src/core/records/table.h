// The records: the distinct rows, in an order that depends only on what they hold.
//
// Every later stage works on records and breaks ties by their numbers, so no result depends on the
// order of the rows. The order is that of a hash, so any run of records is a random sample.
#pragma once

#include <cstdint>
#include <span>

#include "core/records/rows.h"
#include "core/records/values.h"

namespace editdist::records {

using Record = std::uint32_t;

struct Field {
  int column;          // In the rows.
  double known;        // The number of records in which it is.
  double information;  // -log of the chance that two known values are equal.
  double commonness;   // That of a typical value which two records share, in its scale.
  double words;        // In a value, on average.
  double characters;   // The same, where they are few enough to be kept.
  bool is_selective;   // It has over half the information that it takes to tell a record.
  bool is_name;        // It is selective, and a few words of letters: a name, a title, a street.
};

class Table {
 public:
  // The fields are those columns. For a link, the left records come first.
  Table(const Rows& rows, std::span<const int> columns, bool is_link);

  Record size() const { return copies_.size(); }
  bool is_link() const { return is_link_; }
  Record left_size() const { return left_size_; }
  // The number of pairs that could match.
  double pair_count() const;

  std::span<const Field> fields() const { return fields_; }
  // Have the fields together too little information to tell every record?
  bool is_poor() const;
  void treat_as_name(int field) { fields_[field].is_name = true; }
  int width() const { return static_cast<int>(fields_.size()); }
  const Values& values() const { return values_; }
  std::span<const ValueId> operator[](Record record) const {
    return std::span(cells_).subspan(record * fields_.size(), fields_.size());
  }
  std::span<const ValueId> keys(Record record) const {
    return key_count() > 0 ? rows_.keys(samples_[record]) : std::span<const ValueId>();
  }
  int key_count() const { return rows_.key_count(); }

  Record record_of(std::uint32_t row) const { return records_[row]; }
  // The number of rows that a record stands for.
  std::uint32_t copies(Record record) const { return copies_[record]; }

 private:
  void collapse(std::span<const int> columns);
  void prepare_values(std::span<const int> columns);
  void describe_fields(std::span<const int> columns);

  const Rows& rows_;
  bool is_link_;
  Record left_size_ = 0;
  Buffer<Record> records_;
  Buffer<std::uint32_t> samples_;  // A row of each record.
  Buffer<std::uint32_t> copies_;
  Buffer<ValueId> cells_;
  Values values_;
  Vector<Field> fields_;
};

// Do two lists of keys have known and different values in one place?
bool conflict(std::span<const ValueId> a, std::span<const ValueId> b);

}  // namespace editdist::records
