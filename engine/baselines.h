// The 1+1 that a plan is measured against.
#pragma once

#include "hitless/options.h"
#include "hitless/plan.h"

namespace hitless::engine {

// It survives the same failures and is paid for in the same way, but heeds no capacity or delay limit.
[[nodiscard]] Options pair_options(const Options& options);
[[nodiscard]] Options pair_options(const Plan& plan, int threads);

}  // namespace hitless::engine
