#include "analysis/demand_delays.h"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/baselines.h"
#include "model/graph.h"
#include "model/legs.h"
#include "model/parallel.h"
#include "model/plan.h"
#include "model/shortest_lengths.h"
#include "model/traffic.h"
#include "model/verifier.h"

namespace hitless {
namespace analysis {
namespace {

std::map<std::pair<NodeId, NodeId>, double> delays_by_leg(const Plan& plan, const Assumptions& assumptions,
                                                          Numbering numbering) {
  const Network& network = plan.network;
  const Pace pace = pace_of(assumptions);
  std::map<std::pair<NodeId, NodeId>, double> legs;
  const auto add = [&](NodeId from, NodeId to, double delay) {
    double& worst = legs[{from, to}];
    worst = std::max(worst, delay);
  };
  const auto add_route = [&](NodeId from, const std::vector<SpanId>& spans) {
    add(from, nodes_along(network, from, spans).back(), pace.per_length * length_of(network, spans));
  };
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) {
      const Timing timing(network, group, assumptions, numbering);
      for (std::size_t i = 0; i < group.sources.size(); ++i)
        add(group.sources[i], part.node, timing.delivers - timing.sends[i]);
    }
  }
  for (const TreeGroup& group : tree_groups(plan)) {
    const TreeDelays delays(network, group, pace);
    for (std::size_t i = 0; i < delays.ends.size(); ++i)
      add(delays.ends[i ^ 1U].node, delays.ends[i].node, delays.ends[i].waits + pace.per_sum);
  }
  for (const BackupRoute& route : backup_routes(plan)) add_route(route.from, route.spans);
  for (const Route& route : working_routes(plan)) add_route(route.from, route.spans);
  return legs;
}

}  // namespace

std::vector<double> delays_by_demand(const Plan& plan, const Assumptions& assumptions, Numbering numbering) {
  const auto legs = delays_by_leg(plan, assumptions, numbering);
  const BridgeForest forest(plan.network);
  std::vector<double> delays;
  for (const Demand& demand : merged_demands(plan.network.demands)) {
    double& delay = delays.emplace_back();
    const Itinerary way = forest.itinerary(demand);
    for (const Demand& leg : way.legs) delay += legs.at({leg.source, leg.destination});
    for (const BridgeLoad& load : way.bridges) delay += flight_ms(plan.network, load.span, assumptions);
  }
  return delays;
}

DelaySummary summarise_delays(const Plan& plan, const Assumptions& assumptions, Numbering numbering) {
  const std::vector<double> delays = delays_by_demand(plan, assumptions, numbering);
  const std::vector<Demand> demands = merged_demands(plan.network.demands);
  DelaySummary summary;
  for (std::size_t i = 0; i < demands.size(); ++i) {
    summary.mean_ms += delays[i] * static_cast<double>(demands[i].units);
    summary.worst_ms = std::max(summary.worst_ms, delays[i]);
  }
  summary.mean_ms /= static_cast<double>(std::max<Units>(1, plan.network.total_units()));
  return summary;
}

}  // namespace analysis

std::vector<DemandDelays> demand_delays(const Plan& plan, const Assumptions& assumptions, int threads) {
  check_threads(threads);
  assumptions.validate();
  refuse_invalid(plan);
  constexpr auto kOffset = analysis::Numbering::kOffset;
  const std::vector<double> own = analysis::delays_by_demand(plan, assumptions, kOffset);
  Options options = engine::pair_options(plan, threads);
  options.limits = {};
  const std::vector<double> pairs =
      analysis::delays_by_demand(plan_network(plan.network, options).plan, assumptions, kOffset);
  const std::vector<Demand> demands = merged_demands(plan.network.demands);
  const std::vector<double> shortest = shortest_lengths(plan.network, demands);
  std::vector<DemandDelays> delays;
  delays.reserve(demands.size());
  for (std::size_t i = 0; i < demands.size(); ++i)
    delays.push_back({demands[i], own[i], pairs[i], shortest[i] * analysis::pace_of(assumptions).per_length});
  return delays;
}

}  // namespace hitless
