// The 1+1 that a plan is measured against.
#pragma once

#include "hitless/planning.h"

namespace hitless::engine {

// It survives the same failures and is paid for in the same way, but heeds no capacity or delay limit.
[[nodiscard]] Options pair_options(const Options& options);
[[nodiscard]] Options pair_options(const Plan& plan, int threads);

// That 1+1, but with each destination alone. Only its figures are given out, so it is not verified.
[[nodiscard]] Result pairs_apart(const Plan& plan, int threads);
// As with_baselines(), for a plan that has been verified. `apart` is pairs_apart(), if the caller has it.
[[nodiscard]] Result add_baselines(Plan plan, int threads, const Result* apart = nullptr);

}  // namespace hitless::engine
