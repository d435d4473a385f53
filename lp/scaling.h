// The scaled matrix is row_i * a_ij * column_j, with entries as near 1 as a few passes of geometric means
// can bring them. Every factor is a power of two, so scaling itself rounds nothing.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "lp/problem.h"

namespace hitless::lp {

// The magnitudes met in one row or column.
class Spread {
 public:
  void add(double value) {
    if (value == 0) return;
    least_ = std::min(least_, std::abs(value));
    largest_ = std::max(largest_, std::abs(value));
  }
  // The power of two that centres them on 1.
  [[nodiscard]] double centring_factor() const;
  // The power of two that brings the largest to 1.
  [[nodiscard]] double capping_factor() const;

 private:
  double least_ = kInfinity;
  double largest_ = 0;
};

[[nodiscard]] std::vector<double> row_factors(const Problem& problem);
[[nodiscard]] double column_factor(const Column& column, const std::vector<double>& row_factors);
// Brings the geometric mean of the scaled costs to 1.
[[nodiscard]] double cost_factor(const Problem& problem, const std::vector<double>& row_factors);

}  // namespace hitless::lp
