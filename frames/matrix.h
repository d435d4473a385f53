// Dense matrices over GF(256), stored by rows.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "model/gf256.h"

namespace hitless::frames {

using gf256::Element;
using Row = std::span<Element>;
using ConstRow = std::span<const Element>;

class Matrix {
 public:
  // To zeros.
  void reset(std::size_t rows, std::size_t columns) {
    rows_ = static_cast<int>(rows);
    columns_ = columns;
    entries_.assign(rows * columns, 0);
  }
  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return static_cast<int>(columns_); }
  [[nodiscard]] Row operator[](int i) { return {entries_.data() + i * columns_, columns_}; }
  [[nodiscard]] ConstRow operator[](int i) const { return {entries_.data() + i * columns_, columns_}; }

 private:
  int rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<Element> entries_;
};

// A linear combination, with its nonzero weights only.
struct Combination {
  std::vector<int> terms;
  std::vector<Element> weights;

  void assign(ConstRow row);
};

// to += weight * from. `from` may be the shorter.
void add_multiple(Row to, Element weight, ConstRow from);
[[nodiscard]] int count_nonzeros(ConstRow row);
// The row's size if there is none.
[[nodiscard]] int first_nonzero(ConstRow row);

// Gauss and Jordan's elimination, taking the rows in `order` and pivots from the first `unknowns` columns.
// Each pivot becomes 1, and alone in its column among those rows. Returns each unknown's pivot row, or -1.
[[nodiscard]] std::vector<int> reduce(Matrix& matrix, std::span<const int> order, int unknowns);

}  // namespace hitless::frames
