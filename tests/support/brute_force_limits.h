// The best plan under limits, for a tiny network with no bridge, by trying every choice of groups.
#pragma once

#include "hitless/plan.h"

namespace hitless::test {

struct LimitedOptimum {
  double cost = 0;     // Infinite if nothing fits.
  double lacking = 0;  // The least capacity to add. Infinite if some delay limit cannot be met.
};

// With 1+1, and if `codes`, with systematic groups of two signals. Against single spans.
[[nodiscard]] LimitedOptimum limited_optimum(const Network& network, const Limits& limits, bool codes);

}  // namespace hitless::test
