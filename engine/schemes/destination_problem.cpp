#include "engine/schemes/destination_problem.h"

#include <algorithm>
#include <utility>

#include "model/failures.h"
#include "model/parallel.h"
#include "pricing/delay/delays.h"
#include "pricing/delay/timely_pairs.h"
#include "pricing/risks/copy_routes.h"
#include "pricing/xor/pairs.h"
#include "pricing/xor/xor_column.h"

namespace hitless::engine {

using pricing::Vertex;

namespace {

// For 1+1 beyond single spans: the most for one source, and for all pairs of nodes together.
constexpr Work kCopyRoutesWork = 250 * kMillisecond;
constexpr Work kAllCopyRoutesWork = 200 * kSecond;

double unused_length(const pricing::DestinationGraph& graph, const pricing::Column& column,
                     const Group& group) {
  std::vector<SpanId> used;
  for (const Stream& stream : group.streams)
    used.insert(used.end(), stream.spans.begin(), stream.spans.end());
  double length = 0;
  for (const pricing::Arc arc : column.link_loads()) {
    if (const auto use = std::ranges::find(used, graph.link(arc).span); use != used.end()) {
      *use = used.back();
      used.pop_back();
    } else {
      length += graph.length(arc);
    }
  }
  return length;
}

}  // namespace

DestinationProblem::DestinationProblem(const Network& network, const pricing::Incidence& incidence,
                                       std::span<const Demand> legs, const Options& options,
                                       const Interruption& interruption, const LegLimits& delays)
    : graph(network, incidence, legs.front().destination),
      failures(graph, failures_of_valid(network, options.protect), options.protect.pairs),
      traffic(graph.vertex_count(), 0),
      max_group(options.max_group),
      pairs(graph.vertex_count()),
      disjoint_costs(graph.vertex_count(), 0) {
  for (const Demand& leg : legs) traffic[sources.emplace_back(graph.vertex(leg.source))] = leg.units;
  std::sort(sources.begin(), sources.end());
  for (pricing::XorGroup& pair : disjoint_pairs(graph, sources)) {
    const pricing::Row row = row_of(pair.sources.front());
    disjoint_costs[pair.sources.front()] = pair.cost;
    pairs[row] = make_column(std::move(pair));
  }
  pair_bounds = disjoint_costs;
  // Each source has its own allowance, so that its routes do not depend on which others have traffic.
  const Work allowance =
      std::min(kCopyRoutesWork, kAllCopyRoutesWork / graph.vertex_count() / graph.vertex_count());
  for_each_index(failures.beyond_edges() ? sources.size() : 0, 1, [&](std::size_t i) {
    pricing::ColumnPtr& pair = pairs[row_of(sources[i])];
    Budget budget(options.exact ? kUnlimited : allowance, interruption);
    const pricing::CopyRoutes found = cheapest_copy_routes(graph, failures, pair, budget);
    std::tie(pair, pair_bounds[sources[i]]) = std::tie(found.column, found.bound);
  });
  limit_delays(network, options, delays, options.exact ? kUnlimited : allowance, interruption);
  are_pairs_proved =
      std::ranges::all_of(sources, [&](Vertex v) { return pair_bounds[v] >= pairs[row_of(v)]->cost; });
  set_traffic(traffic);
}

void DestinationProblem::limit_delays(const Network& network, const Options& options, const LegLimits& delays,
                                      Work allowance, const Interruption& interruption) {
  const auto limit_of = [&](Vertex v) { return delays.longest(graph.node(v), node()); };
  if (std::ranges::all_of(sources, [&](Vertex v) { return limit_of(v) == pricing::kInfinity; })) return;
  for (const Vertex v : graph.vertices()) longest.add(limit_of(v));
  const auto is_shared = [&](Vertex v) { return delays.shared.contains({graph.node(v), node()}); };
  const pricing::TimelyPairs timely(graph, failures,
                                    takes_any_routes(options) || options.protect.beyond_spans());
  // The search proves nothing of three routes or more.
  const bool two_routes_only =
      !options.protect.beyond_spans() && (options.scheme != Scheme::kLdc || max_group != 1);
  for_each_index(sources.size(), 1, [&](std::size_t i) {
    const Vertex source = sources[i];
    pricing::ColumnPtr& pair = pairs[row_of(source)];
    Budget budget(allowance, interruption);
    const pricing::CopyRoutes found =
        timely.cheapest(source, longest[source], {pair, pair_bounds[source]}, budget);
    pair = found.column;
    if (two_routes_only && !is_shared(source)) pair_bounds[source] = found.bound;
  });
  std::vector<LateDemand> late;
  const double per_ms = length_for(options.limits, 1);
  for (const Vertex source : sources) {
    if (pairs[row_of(source)]) continue;
    const pricing::LeastDelay least = timely.least_delay(source, 0);
    late.push_back({graph.node(source), node(), longest[source] / per_ms, least.found / per_ms,
                    !pricing::is_in_time(least.bound, longest[source])});
  }
  if (!late.empty()) throw delay_error(network, std::move(late));
}

void DestinationProblem::set_traffic(Traffic units) {
  traffic = std::move(units);
  working_cost = pair_cost = pair_bound = 0;
  for (const Vertex source : sources) {
    const auto count = static_cast<double>(traffic[source]);
    working_cost += count * graph.distance(source);
    pair_cost += count * pairs[row_of(source)]->cost;
    pair_bound += count * pair_bounds[source];
  }
}

pricing::ColumnCounts DestinationProblem::pair_solution() const {
  pricing::ColumnCounts solution;
  for (const Vertex source : sources) {
    if (traffic[source] > 0) solution.emplace_back(pairs[row_of(source)], traffic[source]);
  }
  return solution;
}

// An integer solution also solves the LP, so the LP's value is at most its cost.
DestinationPlan figures_of(const DestinationProblem& problem, const SolveState& state) {
  return {.node = problem.node(),
          .cost = state.cost,
          .lp_value = std::min(state.lp_value, state.cost),
          .lp_proven = state.lp_proven,
          .lower_bound = state.bound.reported_for(state.cost),
          .bound_source = state.bound.source,
          .max_signals = stated_cap(state.bound.holds_for)};
}

DestinationPlan plan_of(const DestinationProblem& problem, const SolveState& state) {
  DestinationPlan plan = figures_of(problem, state);
  plan.groups.reserve(state.solution.size());
  for (const auto& [column, count] : state.solution) {
    const Group& group = plan.groups.emplace_back(as_group(*column).to_group(problem.graph, count));
    // A linear code may turn out to need fewer units than its column paid for.
    if (xor_group_of(*column) == nullptr)
      plan.cost -= static_cast<double>(count) * unused_length(problem.graph, *column, group);
  }
  plan.lp_value = std::min(plan.lp_value, plan.cost);
  plan.lower_bound = state.bound.reported_for(plan.cost);
  return plan;
}

}  // namespace hitless::engine
