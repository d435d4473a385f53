// From the master's fractional counts to whole ones, by diving: fix the whole part of each count, solve and
// price again for the demand that is left, and where no count reaches 1 fix one copy of the largest.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "engine/master/master_lp.h"

namespace hitless::engine {

// What a dive may ask of the pricer. Either may be empty.
struct DivePricing {
  std::function<void(MasterLp&)> reprice;  // Adds columns to the pool that improve this master.
  // Adds one column that covers a whole remainder, for less than a cutoff.
  std::function<std::optional<PoolId>(const RowDemand&, double)> cover;
};

// The result always covers the demand, and may cover more. One copy of each of `first` goes before all else.
// If the budget runs out, what is left goes to the fallback columns.
[[nodiscard]] IntegerSolution round_counts(const CoveringProblem& problem, const MasterLp& master,
                                           const ColumnPool& pool, std::span<const PoolId> first,
                                           const DivePricing& pricing, Budget& budget);

}  // namespace hitless::engine
