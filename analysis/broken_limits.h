// How a valid plan breaks limits that it does not claim.
#pragma once

#include <string>
#include <vector>

#include "hitless/plan.h"

namespace hitless::analysis {

// One sentence for each span that is over its capacity, the furthest over first.
[[nodiscard]] std::vector<std::string> overloaded_spans(const Plan& plan);
// One for each route that is over the delay limits among these. Not for p-cycles.
[[nodiscard]] std::vector<std::string> late_routes(Plan plan, const Limits& limits);

}  // namespace hitless::analysis
