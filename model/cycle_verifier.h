// The verifier's part for p-cycle plans. It cuts each span in turn, and counts the spare paths that the
// cycles then offer between its ends.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "hitless/plan.h"

namespace hitless {

using Coverage = std::map<std::pair<NodeId, NodeId>, Units>;  // By source and destination.

// Adds any faults, and the units that the routes carry. Returns the cost of the routes and the cycles.
double check_cycle_plan(const Network& network, const CyclePlan& plan, Coverage& covered,
                        std::vector<std::string>& faults);

}  // namespace hitless
