// A dense matrix that gives each basic variable, by row, as a sum over the nonbasic ones, by column. Rows are
// padded to whole blocks, and every loop is written over blocks, so that it is vector code with the same
// rounding on any processor.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "lp/sparse.h"

namespace hitless::lp {

class Dictionary {
 public:
  static constexpr int kBlock = 8;
  struct alignas(kBlock * sizeof(double)) Block : std::array<double, kBlock> {};

  // One number for each column.
  class Line {
   public:
    [[nodiscard]] double& operator[](unsigned column) { return blocks_[column / kBlock][column % kBlock]; }
    [[nodiscard]] double operator[](unsigned column) const {
      return blocks_[column / kBlock][column % kBlock];
    }
    void clear() { blocks_.assign(blocks_.size(), Block{}); }

   private:
    friend Dictionary;
    std::vector<Block> blocks_;
  };

  explicit Dictionary(int columns) : width_((columns + kBlock - 1) / kBlock), weighted_(new_line()) {}

  [[nodiscard]] Line new_line() const;
  [[nodiscard]] int row_count() const { return rows_; }
  [[nodiscard]] double at(int row, unsigned column) const {
    return blocks_of(row)[column / kBlock][column % kBlock];
  }

  void append_row(const Line& line);
  // The last row takes its place.
  void erase_row(int row);
  void clear() { resize(0); }

  // line += the sum of these multiples of rows.
  void add_rows(std::span<const Nonzero> multiples, Line& line);
  // Each row times the line.
  void multiply(const Line& line, std::vector<double>& products);
  [[nodiscard]] double squared_norm(int row);
  void squared_column_norms(Line& norms);

  // The nonzeros of a column, by row.
  void read_column(int column, SparseVector& entries);
  // Exchanges the variables of a row and a column, whose `entries` were just read. `costs` changes as a row
  // does, and `norms`, if given, stay the columns' squared norms.
  void pivot(int row, int column, std::span<const Nonzero> entries, Line& costs, Line* norms);

  // Since it was last taken.
  [[nodiscard]] std::int64_t take_work();

 private:
  [[nodiscard]] Block* blocks_of(int row) { return blocks_.data() + std::ptrdiff_t{row} * width_; }
  [[nodiscard]] const Block* blocks_of(int row) const {
    return blocks_.data() + std::ptrdiff_t{row} * width_;
  }
  void resize(int rows);

  int width_;  // In blocks.
  int rows_ = 0;
  std::vector<Block> blocks_;
  Line weighted_;
  std::int64_t block_steps_ = 0;
};

}  // namespace hitless::lp
