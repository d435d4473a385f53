// Solves a large covering problem with a pricer's quickest heuristic, and proves nothing. It generates
// columns on a ProximalLp until they stop gaining. Then it dives: it fixes the whole parts of the counts,
// rounds up a few of the largest, and prices again for what is left. Rows must be droppable.
#pragma once

#include <vector>

#include "engine/master/covering_solver.h"

namespace hitless::engine {

struct ProximalResult {
  SolveState state;                         // With no bound.
  std::vector<pricing::ColumnPtr> columns;  // Those of the LP, for an exact solver to start from.
};

// It heeds the gap, and `limits.lp` for all of its work. With `patient`, it goes on for smaller gains.
[[nodiscard]] ProximalResult solve_proximally(const CoveringProblem& problem, pricing::Pricer& pricer,
                                              const SolveLimits& limits, bool patient,
                                              const Interruption& interruption);

}  // namespace hitless::engine
