// Sparse Gaussian elimination with Markowitz's (1957) pivot rule: among the entries that are large enough
// in their column, take one with the least (row count - 1) * (column count - 1), which bounds the fill.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lp/sparse.h"

namespace hitless::lp {

inline constexpr double kLuZero = 1e-14;  // What cancellation leaves of an exact zero.

class Elimination {
 public:
  struct Pivot {
    int row = 0;
    int column = 0;
    double value = 0;
  };

  // Starts on the square matrix of the chosen columns, and returns the pivots of those with one entry, which
  // need no step. Storage is kept from one start to the next.
  std::span<const Pivot> start(const std::vector<SparseVector>& columns, std::span<const int> chosen);

  // Eliminates one more pivot and appends its column of L. Empty when all that is left is singular.
  std::optional<Pivot> step(SparseVector& multipliers);

  // The column's entries in the rows eliminated before it: its column of U.
  [[nodiscard]] const SparseVector& upper(int column) const { return upper_[column]; }
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  [[nodiscard]] std::optional<Pivot> row_singleton();
  [[nodiscard]] std::optional<Pivot> sparsest_pivot() const;
  void load(int column, const SparseVector& entries);
  void eliminate(int column, int row, std::span<const Nonzero> multipliers);
  void link(int column);
  void unlink(int column);

  std::vector<SparseVector> active_;
  std::vector<SparseVector> upper_;
  std::vector<std::vector<int>> row_pattern_;
  std::vector<int> singleton_rows_;
  // Active columns, in one doubly linked list for each count of entries.
  std::vector<int> first_, next_, previous_;
  std::vector<Pivot> singletons_;
  std::vector<std::uint8_t> row_is_taken_, column_is_taken_;  // By one of those.
  std::vector<double> multiplier_;                            // By row, during a step.
  std::vector<int> seen_in_;  // By row: the last column that was found to have an entry there.
  SparseVector split_;
  int left_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace hitless::lp
