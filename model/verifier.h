// Rechecks a plan from the network up, and knows nothing of how groups are found: routes, the rules of the
// scheme, decoding under every single span failure, coverage of every leg, bridge loads and costs.
// Of a lower bound it can check only that it lies between the working cost and the cost.
#pragma once

#include <string>
#include <vector>

#include "model/plan.h"

namespace hitless {

// One sentence for each fault; none if the plan is valid. The network and the plan's node ids must be valid.
[[nodiscard]] std::vector<std::string> find_faults(const Plan& plan);

}  // namespace hitless
