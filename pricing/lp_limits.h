// How column generation and cutting planes drive the LP solver.
#pragma once

#include "lp/simplex.h"
#include "model/budget.h"

namespace hitless::pricing {

// The dual one is well inside pricing's, so that the LP takes up every group that pricing calls improving.
inline constexpr lp::Tolerances kLpTolerances{.primal = 1e-9, .dual = 1e-11};
inline constexpr double kNearlyWhole = 1e-6;  // Well above the rounding that they leave in a count.

// The power of two to divide right-hand sides by.
[[nodiscard]] inline double unit_for(double largest_side) {
  constexpr double kLargestSide = 1 << 16;  // Keeps rounding in the counts below the primal tolerance.
  double unit = 1;
  while (largest_side > unit * kLargestSide) unit *= 2;
  return unit;
}

// What is left of the budget, in the LP solver's terms. The budget must outlive the result.
[[nodiscard]] inline lp::Limits limits_of(const Budget& budget) {
  return {budget.left(), [&budget] { return budget.interruption().happened(); }};
}

}  // namespace hitless::pricing
