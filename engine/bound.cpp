#include "engine/bound.h"

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "engine/finish.h"
#include "engine/schedule/archive.h"
#include "engine/schedule/solve_context.h"
#include "engine/schemes/decomposition.h"
#include "engine/schemes/destination_problem.h"
#include "hitless/errors.h"
#include "model/failures.h"
#include "model/loads.h"
#include "model/parallel.h"
#include "model/work.h"
#include "pricing/cuts/cone_lp.h"
#include "pricing/cuts/cut_bound.h"

namespace hitless {
namespace engine {

namespace {

// For a destination that there is no time to start.
NetworkBound::Part working_bound(const Network& network, const Decomposition& decomposition, std::size_t i,
                                 std::optional<int> max_cut) {
  const NodeId node = decomposition.runs[i].front().destination;
  const pricing::DestinationGraph graph(network, decomposition.incidence, node);
  double working = 0;
  for (const Demand& leg : decomposition.runs[i])
    working += static_cast<double>(leg.units) * graph.distance(graph.vertex(leg.source));
  return {node, working, max_cut ? 0 : working};
}

}  // namespace

NetworkBound::Part bound_destination(const DestinationProblem& problem, std::optional<int> max_cut,
                                     Budget budget) {
  const Clock::time_point start = Clock::now();
  if (budget.exhausted()) return {problem.node(), problem.working_cost, max_cut ? 0 : problem.working_cost};
  pricing::CutBound found;
  if (max_cut) {
    found = narrow_cut_bound(problem.graph, problem.traffic, *max_cut, budget);
  } else {
    const pricing::ArcValues loads = arc_loads(problem.graph, problem.pair_solution());
    const auto bound = pricing::ConeLp(problem.graph, problem.failures, std::nullopt)
                           .bound_traffic(problem.traffic, &loads, budget);
    found = {bound.value, bound.exact};
  }
  return {problem.node(), problem.working_cost, std::max(found.value, max_cut ? 0 : problem.working_cost),
          std::chrono::duration<double>(Clock::now() - start).count(), found.exact};
}

std::vector<NetworkBound::Part> bound_destinations(
    std::size_t count, Team* team, const std::function<NetworkBound::Part(std::size_t)>& bound) {
  std::vector<NetworkBound::Part> parts(count);
  std::vector<std::size_t> claimed(count);
  for_each_index(count, 1, [&](std::size_t turn) {
    const std::size_t i = claimed[turn] = team != nullptr ? team->claim() : turn;
    if (i < count) parts[i] = bound(i);
  });
  if (team == nullptr) return parts;
  std::erase_if(claimed, [&](std::size_t i) { return i >= count; });
  share_results(*team, std::move(claimed), count, [&](Archive& archive, std::size_t i) {
    archive.transfer(parts[i].node, parts[i].working_cost, parts[i].lower_bound, parts[i].seconds,
                     parts[i].exact);
  });
  return parts;
}

}  // namespace engine

NetworkBound bound_network(const Network& given, std::optional<int> max_cut, const Options& options) {
  if (options.limits.any())
    throw InputError(
        "the cut bound takes one destination at a time and has no routes, so it cannot take "
        "`Options::limits`; "
        "the bound without them still holds, and a plan under them has a bound of its own");
  options.validate();
  given.validate();
  const Network network = engine::as_planned(given, options);
  if (max_cut && *max_cut < 2) throw InputError("`bound_network::max_cut` must be at least 2");
  if (max_cut && options.protect.beyond_spans())
    throw InputError(
        "`bound_network::max_cut` gives the paper's bound for single spans, so it cannot take "
        "`Options::protect`");
  check_protection(network, options.protect);
  engine::SolveContext context(options);
  const Interruption stopped{Clock::time_point()};  // Any 1+1 will do to start from.
  const engine::Decomposition decomposition(network);
  context.reserve(
      std::chrono::nanoseconds(work::kFinishSpan * network.spans.size() * std::ssize(decomposition.runs)));
  NetworkBound result{{}, bridge_cost(network, decomposition.legs.bridges)};
  arena_for(options.threads).execute([&] {
    result.destinations =
        engine::bound_destinations(decomposition.runs.size(), options.team, [&](std::size_t i) {
          if (context.interruption().happened())
            return engine::working_bound(network, decomposition, i, max_cut);
          return engine::bound_destination(
              {network, decomposition.incidence, decomposition.runs[i], options, stopped}, max_cut,
              Budget(kUnlimited, context.interruption()));
        });
  });
  result.working_cost = result.lower_bound = result.bridge_cost;
  for (const NetworkBound::Part& part : result.destinations) {
    result.working_cost += part.working_cost;
    result.lower_bound += part.lower_bound;
  }
  return result;
}

}  // namespace hitless
