#include "engine/baselines.h"

#include <algorithm>
#include <utility>

#include "engine/finish.h"
#include "hitless/planning.h"
#include "model/bound.h"
#include "model/graph.h"
#include "model/parallel.h"
#include "model/plan.h"
#include "model/verifier.h"

namespace hitless {
namespace engine {

Options pair_options(const Options& options) {
  Options pairs{.scheme = Scheme::kAps, .threads = options.threads, .protect = options.protect};
  pairs.limits = {.duplex = options.limits.duplex, .module = options.limits.module};
  pairs.prices = options.prices;
  return pairs;
}

Options pair_options(const Plan& plan, int threads) {
  Options options{.threads = threads, .protect = plan.protect};
  options.limits = plan.limits;
  options.prices = std::ranges::any_of(plan.network.span_details,
                                       [](const SpanDetails& details) { return details.price.has_value(); });
  return pair_options(options);
}

Result pairs_apart(const Plan& plan, int threads) {
  Options options = pair_options(plan, threads);
  options.limits = {};
  return plan_and_check(plan.network, options, /*verifies=*/false);
}

// A destination that has only free slots left has no baseline.
Result add_baselines(Plan plan, int threads, const Result* apart) {
  const Options options = pair_options(plan, threads);
  const bool is_known = apart != nullptr && !options.limits.couples();
  const Result planned = is_known ? Result() : plan_and_check(plan.network, options, /*verifies=*/false);
  const Result& pairs = is_known ? *apart : planned;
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
  const pricing::Incidence incidence =
      pricing::protectable_spans(result.plan.network, find_bridges(result.plan.network));
  bool withdrawn = false;
  for (DestinationPlan& part : result.plan.destinations) {
    result.by_destination.push_back(baselines[part.node]);
    const int degree = static_cast<int>(incidence[part.node].size());
    if (exceeds_degree_cap(result.plan.scheme, part, degree)) {
      // A file may split a destination, and one part may then cost less than the whole's shortest paths.
      withdraw_proofs(part, std::min(part.cost, baselines[part.node].working_cost));
      withdrawn = true;
    } else if (part.bound_source == BoundSource::kUnknown) {
      part.max_signals =
          stated_cap({result.plan.scheme, std::min(degree - 1, result.plan.max_group.value_or(degree))});
    }
  }
  if (withdrawn && result.plan.limits.couples()) {
    result.plan.lower_bound = std::min(result.plan.lower_bound, result.plan.working_cost);
  } else if (withdrawn) {
    set_totals(result.plan, result.plan.working_cost);
  }
  return result;
}

}  // namespace engine

Result with_baselines(Plan plan, int threads) {
  check_threads(threads);
  arena_for(threads).execute([&] { refuse_invalid(plan); });
  return engine::add_baselines(std::move(plan), threads);
}

}  // namespace hitless
