// The delay of each demand, without the trials of failures that analyse() makes.
#pragma once

#include <vector>

#include "analysis/timing.h"

namespace hitless::analysis {

// While nothing has failed, in the order of merged_demands(). The plan must be valid.
[[nodiscard]] std::vector<double> delays_by_demand(const Plan& plan, const Assumptions& assumptions,
                                                   Numbering numbering);

struct DelaySummary {
  double mean_ms = 0;  // Over units.
  double worst_ms = 0;
};

[[nodiscard]] DelaySummary summarise_delays(const Plan& plan, const Assumptions& assumptions,
                                            Numbering numbering);

}  // namespace hitless::analysis
