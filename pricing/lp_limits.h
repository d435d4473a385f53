#pragma once

#include "lp/problem.h"
#include "model/budget.h"

namespace hitless::pricing {

// What is left of the budget, in the LP solver's terms. The budget must outlive the result.
[[nodiscard]] inline lp::Limits limits_of(const Budget& budget) {
  return {budget.left(), [&budget] { return budget.interruption().happened(); }};
}

}  // namespace hitless::pricing
