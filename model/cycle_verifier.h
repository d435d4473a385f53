// The verifier's part for p-cycle plans. It cuts each span in turn, and counts the spare paths that the
// cycles then offer between its ends.
#pragma once

#include <string>
#include <vector>

#include "hitless/plan.h"
#include "model/coverage.h"

namespace hitless {

// Adds any faults, and the units that the routes carry. Returns the cost of the routes and the cycles.
double check_cycle_plan(const Network& network, const CyclePlan& plan, Coverage& covered,
                        std::vector<std::string>& faults);

}  // namespace hitless
