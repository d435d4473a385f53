// What branching on a column has raised the bound by, for each unit that the column was moved.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "lp/problem.h"

namespace hitless::lp {

class Pseudocosts {
 public:
  explicit Pseudocosts(int columns) : by_column_(columns) {}

  void record(ColumnId column, bool up, double distance, double gain) {
    for (Mean* mean : {&by_column_[index(column)][up ? 1 : 0], &overall_}) {
      mean->sum += std::max(0.0, gain) / distance;
      ++mean->count;
    }
  }

  [[nodiscard]] bool is_known(ColumnId column) const {
    return by_column_[index(column)][0].count > 0 && by_column_[index(column)][1].count > 0;
  }

  [[nodiscard]] double gain(ColumnId column, bool up, double distance) const {
    const Mean& own = by_column_[index(column)][up ? 1 : 0];
    const Mean& mean = own.count > 0 ? own : overall_;
    return mean.count > 0 ? distance * mean.sum / mean.count : distance;
  }

  // The product of the two gains, which favours a column that raises both children (Achterberg, 2007).
  [[nodiscard]] double score(ColumnId column, double fraction) const {
    constexpr double kMinGain = 1e-9;  // So that one idle side does not hide the other.
    return std::max(kMinGain, gain(column, false, fraction)) *
           std::max(kMinGain, gain(column, true, 1 - fraction));
  }

 private:
  struct Mean {
    double sum = 0;
    int count = 0;
  };

  std::vector<std::array<Mean, 2>> by_column_;
  Mean overall_;
};

}  // namespace hitless::lp
