// What `simulate --explain` says of cpp groups: where each end finds the other's signal.
#pragma once

#include <string>

#include "hitless/analysis.h"

namespace hitless::cli {

// It covers the trees that the cut touches. They must be well formed.
[[nodiscard]] std::string tree_recoveries_text(const Plan& plan, const Simulation::Tally& cut);

}  // namespace hitless::cli
