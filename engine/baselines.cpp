#include <utility>

#include "hitless/planning.h"
#include "model/verifier.h"

namespace hitless {

// A destination that has only free slots left has no baseline.
Result with_baselines(Plan plan, int threads) {
  refuse_invalid(plan);
  const Result pairs = plan_network(plan.network, {.scheme = Scheme::kAps, .threads = threads});
  IdVector<NodeId, Baselines> baselines(plan.network.nodes.size());
  for (std::size_t i = 0; i < pairs.by_destination.size(); ++i)
    baselines[pairs.plan.destinations[i].node] = pairs.by_destination[i];
  Result result{std::move(plan), Ending::kSolved, pairs.total};
  for (const DestinationPlan& part : result.plan.destinations)
    result.by_destination.push_back(baselines[part.node]);
  return result;
}

}  // namespace hitless
