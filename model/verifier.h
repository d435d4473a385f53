// Rechecks a plan from the network up, and knows nothing of how groups are found: routes, the rules of the
// scheme, decoding under every failure that it claims, coverage of every leg, bridge loads and costs.
// Of a lower bound it can check only that it lies between the working cost and the cost.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hitless/plan.h"

namespace hitless {

class SurvivalCheck;

// A file names its nodes, but a plan made in memory may hold any numbers. Throws InputError.
void check_nodes(const Plan& plan);

// One sentence for each fault; none if the plan is valid. The network and the plan's node ids must be valid.
[[nodiscard]] std::vector<std::string> find_faults(const Plan& plan);

// Throws InputError at the first.
void refuse_invalid(const Plan& plan);
// The first group whose streams do not even lead to its destination.
[[nodiscard]] std::optional<std::string> find_malformed(const Plan& plan);

// The first fault of one group, in the plan's network and scheme.
[[nodiscard]] std::optional<std::string> find_fault(const Plan& plan, NodeId destination, const Group& group);
// The same with a check that the caller keeps, for the plan's network and protection.
[[nodiscard]] std::optional<std::string> find_fault(const Plan& plan, NodeId destination, const Group& group,
                                                    SurvivalCheck& survival);

}  // namespace hitless
