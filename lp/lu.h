// The factors of a basis B:  R L^-1 B = U.
// L comes from elimination, and R gains one row operation with each update (Forrest and Tomlin, 1972).
// A column of B sits at the position of its pivot row, so that every solve works in basis_status.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lp/elimination.h"
#include "lp/sparse.h"
#include "model/work.h"

namespace hitless::lp {

class Lu {
 public:
  // Factors the columns named in `basic`, and moves each name to its pivot row. Dependent columns are
  // dropped; the rows left without one hold -1, and are factored as minus a unit vector.
  void factor(const std::vector<SparseVector>& columns, std::vector<int>& basic);

  // x := B^-1 x. `entering` keeps what replace() needs to bring this column in.
  void solve(std::vector<double>& x, bool entering = false);
  // y := B^-T y.
  void solve_transposed(std::vector<double>& y) const;

  // Puts the last entering column at `position`, where its solve gave `pivot`.
  // False if accuracy was lost, and then factor() must come next.
  [[nodiscard]] bool replace(int position, double pivot);

  // Borders B with a last row, whose entries are `row`, by position, and a last column of minus a unit
  // vector. It counts as an update.
  void append_row(std::vector<double>& row);

  [[nodiscard]] int size() const { return static_cast<int>(upper_.size()); }
  [[nodiscard]] int updates() const { return static_cast<int>(row_operations_.size()); }
  [[nodiscard]] std::int64_t factor_work() const { return elimination_.work(); }
  [[nodiscard]] std::int64_t solve_work() const {
    return work::kLuSolveRow * std::ssize(upper_) + std::ssize(entries_);
  }

 private:
  // A pivot row, and a run of entries_.
  struct Line {
    int row = 0;
    int begin = 0;
    int end = 0;
    double diagonal = 1;
  };

  [[nodiscard]] std::span<const Nonzero> entries(const Line& line) const {
    return {entries_.data() + line.begin, entries_.data() + line.end};
  }
  [[nodiscard]] int entry_count() const { return static_cast<int>(entries_.size()); }
  void solve_upper_transposed(std::vector<double>& y) const;
  void append_nonzeros(const std::vector<double>& dense, int except);

  Elimination elimination_;
  SparseVector entries_;
  std::vector<Line> lower_;
  std::vector<Line> row_operations_;
  std::vector<Line> upper_;  // In triangular order.
  std::vector<double> spike_;
  std::vector<double> combination_;
  std::vector<int> placed_;
};

}  // namespace hitless::lp
