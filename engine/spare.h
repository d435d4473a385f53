// Spare capacity on p-cycles for one bridgeless part of the network. With load w_a on arc a:
//   minimise sum_c cost_c n_c,  with n >= 0 whole, and w_a or more copies of cycles that protect a.
#pragma once

#include <map>

#include "model/bound.h"
#include "pricing/cycles/cycle.h"

namespace hitless::engine {

using ArcLoads = IdVector<pricing::Arc, Units>;

struct Spare {
  std::map<pricing::Cycle, Units> cycles;
  double cost = 0;
  double lp_value = 0;
  bool lp_proven = false;
  LowerBound lower_bound;
};

// Column generation, then branch-and-bound over the cycles found.
// Whatever the budget, every load is protected.
[[nodiscard]] Spare place_spare(const pricing::Basin& basin, const ArcLoads& loads, double gap,
                                Budget& budget);

}  // namespace hitless::engine
