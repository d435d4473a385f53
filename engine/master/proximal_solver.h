// Solves a large covering problem with a pricer's quickest heuristic, and proves nothing. It generates
// columns on a ProximalLp until they stop gaining. Then it dives: it fixes the whole parts of the counts,
// rounds up a few of the largest, and prices again for what is left. Rows must be droppable.
#pragma once

#include <vector>

#include "engine/master/covering_solver.h"
#include "engine/master/span_rows.h"

namespace hitless::engine {

struct ProximalResult {
  SolveState state;                         // With no bound.
  std::vector<pricing::ColumnPtr> columns;  // Those of the LP, for an exact solver to start from.
  pricing::PerEdge<double> tolls;           // Of the LP's span rows.
};

// It heeds the gap, and `limits.lp` for all of its work. With `patient`, it goes on for smaller gains.
[[nodiscard]] ProximalResult solve_proximally(const CoveringProblem& problem, pricing::Pricer& pricer,
                                              const SolveLimits& limits, bool patient,
                                              const Interruption& interruption, const SpanRows& spans = {});

// For a pricer whose every seed is costly: short rounds until `work` is spent, from a solution. It returns
// the cheaper of that and its own.
[[nodiscard]] ProximalResult improve_proximally(const CoveringProblem& problem, pricing::Pricer& pricer,
                                                const pricing::ColumnCounts& start, Work work,
                                                const Interruption& interruption);

// A short run for a small problem, from some columns. As above, the solution may overflow the spans.
[[nodiscard]] pricing::ColumnCounts replan_proximally(const CoveringProblem& problem, pricing::Pricer& pricer,
                                                      const SpanRows& spans,
                                                      std::span<const pricing::ColumnPtr> columns,
                                                      Budget& budget);

// With one entry for columns that have the same rows and the same loads.
[[nodiscard]] pricing::ColumnCounts merged(const pricing::ColumnCounts& solution);

}  // namespace hitless::engine
