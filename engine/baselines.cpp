#include <algorithm>
#include <utility>

#include "engine/schemes/decomposition.h"
#include "hitless/planning.h"
#include "model/bound.h"
#include "model/plan.h"
#include "model/verifier.h"

namespace hitless {

// A destination that has only free slots left has no baseline.
Result with_baselines(Plan plan, int threads) {
  refuse_invalid(plan);
  const Result pairs =
      plan_network(plan.network, {.scheme = Scheme::kAps, .threads = threads, .protect = plan.protect});
  IdVector<NodeId, Baselines> baselines(plan.network.nodes.size());
  for (std::size_t i = 0; i < pairs.by_destination.size(); ++i)
    baselines[pairs.plan.destinations[i].node] = pairs.by_destination[i];
  Result result{std::move(plan), Ending::kSolved, pairs.total};
  if (result.plan.shared) {
    // Its destinations hold only the units that have 1+1 of their own, and no proofs.
    for (const DestinationPlan& part : result.plan.destinations)
      result.by_destination.push_back({0, part.cost});
    return result;
  }
  const engine::Decomposition decomposition(result.plan.network);
  bool withdrawn = false;
  for (DestinationPlan& part : result.plan.destinations) {
    result.by_destination.push_back(baselines[part.node]);
    const int degree = static_cast<int>(decomposition.incidence[part.node].size());
    if (exceeds_degree_cap(result.plan.scheme, part, degree)) {
      // A file may split a destination, and one part may then cost less than the whole's shortest paths.
      withdraw_proofs(part, std::min(part.cost, baselines[part.node].working_cost));
      withdrawn = true;
    } else if (part.bound_source == BoundSource::kUnknown) {
      part.max_signals =
          stated_cap({result.plan.scheme, std::min(degree - 1, result.plan.max_group.value_or(degree))});
    }
  }
  if (withdrawn) set_totals(result.plan, result.plan.working_cost);
  return result;
}

}  // namespace hitless
