// Dividing a budget between the stages of a solve.
#pragma once

#include "model/budget.h"

namespace hitless::engine {

// A share of no limit is no limit.
[[nodiscard]] inline Work share_of_work(Work work, double share) {
  return work >= kUnlimited / 2 ? kUnlimited : static_cast<Work>(share * static_cast<double>(work));
}

// That share of the work and of the time that are left. What it spends is for the caller to add.
[[nodiscard]] inline Budget share_of_budget(const Budget& budget, double share) {
  return Budget(share_of_work(budget.left(), share), budget.interruption().with_share(share));
}

// A share of the default work. Options::exact lifts it, as does a time limit that was not made a deadline
// (finish.h).
[[nodiscard]] inline Work work_limit(const Options& options, Work by_default, double share = 1) {
  return options.exact || options.time_limit ? kUnlimited : share_of_work(by_default, share);
}

}  // namespace hitless::engine
