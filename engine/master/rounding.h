// From the master's fractional counts to whole ones, by diving: fix some counts, solve and price again for
// the demand that is left, and repeat. A result always covers the demand, and may cover more. The counts in
// `first` are fixed before all else, and if the budget runs out, what is left goes to the fallback columns.
#pragma once

#include <functional>
#include <optional>
#include <random>

#include "engine/master/master_lp.h"

namespace hitless::engine {

// Adds columns to the pool that improve this master.
using Reprice = std::function<void(MasterLp&)>;

// Fixes the whole part of every count at once, and where no count reaches 1, one copy of the largest.
// `reprice` may be empty.
[[nodiscard]] IntegerSolution round_counts(const CoveringProblem& problem, const MasterLp& master,
                                           const ColumnPool& pool, const IntegerSolution& first,
                                           const Reprice& reprice, Budget& budget);

struct DivePricing {
  Reprice reprice;
  std::function<std::optional<PoolId>(const RowDemand&)> cover;  // Adds one column for a whole remainder.
  double lp_value = 0;
  double tolerance = 0;  // It prices again only once the cost in all has risen by this share.
};

// Fixes one column at a time. It suits large columns with small counts, whose fractions are much of the
// demand.
[[nodiscard]] IntegerSolution dive_largest_first(const CoveringProblem& problem, const ColumnPool& pool,
                                                 const IntegerSolution& first, const DivePricing& pricing,
                                                 Budget& budget);

// The solution less a few copies, for a dive to fill in again: from one to three times the largest column's
// worth of rows. Those with a high reduced cost are the likeliest to go.
[[nodiscard]] IntegerSolution without_some_copies(const pricing::ColumnCounts& solution,
                                                  const pricing::Query& query, ColumnPool& pool,
                                                  std::minstd_rand& random);

}  // namespace hitless::engine
