// The public analyses without their checks, for a plan that has been verified and assumptions that are valid.
#pragma once

#include <vector>

#include "hitless/analysis.h"
#include "hitless/failures.h"

namespace hitless::analysis {

[[nodiscard]] Analysis analyse_valid(const Plan& plan, const Assumptions& assumptions, int threads = 0);
[[nodiscard]] std::vector<RiskLoss> units_at_risk_in_valid(const Plan& plan);
[[nodiscard]] std::vector<DemandDelays> delays_in_valid(const Plan& plan, const Assumptions& assumptions,
                                                        int threads = 0);
// The same, for a caller that has engine::pairs_apart() already.
[[nodiscard]] std::vector<DemandDelays> delays_beside(const Plan& plan, const Plan& pairs,
                                                      const Assumptions& assumptions);

}  // namespace hitless::analysis
