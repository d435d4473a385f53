// The integer problem of covering.h over a chosen few columns, by branch-and-bound.
#pragma once

#include <optional>
#include <span>

#include "engine/master/master_lp.h"
#include "lp/branch_and_bound.h"

namespace hitless::engine {

struct RestrictedMipResult {
  std::optional<IntegerSolution> solution;  // Cheaper than the cutoff. It may cover more than the demand.
  double bound = 0;                         // For solutions of the chosen columns only.
  bool complete = false;
  Work work = 0;
};

// The master's basic columns and the fallback columns are always among the chosen.
[[nodiscard]] RestrictedMipResult solve_restricted_mip(const CoveringProblem& problem, const MasterLp& master,
                                                       const ColumnPool& pool,
                                                       std::span<const RankedColumn> chosen,
                                                       lp::MipOptions options);

}  // namespace hitless::engine
