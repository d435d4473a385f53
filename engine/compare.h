// The plans behind compare_schemes(), which analysis/comparison.cpp completes.
#pragma once

#include <functional>

#include "hitless/planning.h"

namespace hitless::engine {

// Adds to a scheme's total what its plan means in operation. A plan of groups has only its network, its
// bridges and its groups, which are verified one by one. Any other is whole, and verified.
using MeasurePlan = std::function<void(const Plan&, ComparisonRow&)>;

[[nodiscard]] Comparison compare_plans(const Network& network, Breakdown breakdown, const Options& options,
                                       const MeasurePlan& measure);

}  // namespace hitless::engine
