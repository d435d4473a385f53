// How each signal of a plan gets through a cut that was simulated.
#pragma once

#include <functional>
#include <vector>

#include "analysis/cut.h"
#include "analysis/tree_trial.h"
#include "hitless/analysis.h"
#include "hitless/frames.h"

namespace hitless::report {

[[nodiscard]] inline bool did_harm(const Simulation::Tally& tally) { return tally.lost + tally.wrong > 0; }
[[nodiscard]] Simulation::Tally sum_of(const Simulation& simulation);

// Each visits the groups, or the trees, that the cut touches, with their numbers. They must be well formed.
using RecoveryVisitor = std::function<void(const DestinationPlan&, int, const Recovery&)>;
void for_each_recovery(const Plan& plan, const Simulation::Tally& cut, const RecoveryVisitor& visit);
using TreeVisitor = std::function<void(std::size_t, const TreeGroup&, const std::vector<TreeCodec::Source>&)>;
void for_each_tree_hit(const Plan& plan, const analysis::Cut& cut, const TreeVisitor& visit);

}  // namespace hitless::report
