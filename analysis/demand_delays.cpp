#include "analysis/demand_delays.h"

#include <algorithm>
#include <utility>

#include <boost/container/flat_map.hpp>

#include "analysis/valid_plan.h"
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

// By destination, and then by source.
using LegDelays = IdVector<NodeId, boost::container::flat_map<NodeId, double>>;

// In order of source.
std::vector<std::pair<NodeId, double>> signal_delays(const Network& network, const DestinationPlan& part,
                                                     const Assumptions& assumptions, Numbering numbering) {
  std::vector<std::pair<NodeId, double>> delays;
  for (const Group& group : part.groups) {
    const Timing timing(network, group, assumptions, numbering);
    for (std::size_t i = 0; i < group.sources.size(); ++i)
      delays.emplace_back(group.sources[i], timing.delivers - timing.sends[i]);
  }
  std::sort(delays.begin(), delays.end());
  return delays;
}

LegDelays delays_by_leg(const Plan& plan, const Assumptions& assumptions, Numbering numbering) {
  const Network& network = plan.network;
  const Pace pace = pace_of(assumptions);
  LegDelays legs(network.nodes.size());
  const auto add = [&](NodeId from, NodeId to, double delay) {
    double& worst = legs[to][from];
    worst = std::max(worst, delay);
  };
  const auto add_route = [&](NodeId from, const std::vector<SpanId>& spans) {
    add(from, nodes_along(network, from, spans).back(), pace.per_length * length_of(network, spans));
  };
  std::vector<std::vector<std::pair<NodeId, double>>> signals(plan.destinations.size());
  for_each_index(signals.size(), chunk_of_destinations(plan), [&](std::size_t i) {
    signals[i] = signal_delays(network, plan.destinations[i], assumptions, numbering);
  });
  for (std::size_t i = 0; i < signals.size(); ++i) {
    for (const auto& [source, delay] : signals[i]) add(source, plan.destinations[i].node, delay);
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
    for (const Demand& leg : way.legs) delay += legs[leg.destination].at(leg.source);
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

std::vector<DemandDelays> delays_beside(const Plan& plan, const Plan& pairs, const Assumptions& assumptions) {
  const std::vector<double> own = delays_by_demand(plan, assumptions, Numbering::kOffset);
  const std::vector<double> of_pairs = delays_by_demand(pairs, assumptions, Numbering::kOffset);
  const std::vector<Demand> demands = merged_demands(plan.network.demands);
  const std::vector<double> shortest = shortest_lengths(plan.network, demands);
  std::vector<DemandDelays> delays;
  delays.reserve(demands.size());
  for (std::size_t i = 0; i < demands.size(); ++i)
    delays.push_back({demands[i], own[i], of_pairs[i], shortest[i] * pace_of(assumptions).per_length});
  return delays;
}

std::vector<DemandDelays> delays_in_valid(const Plan& plan, const Assumptions& assumptions, int threads) {
  return delays_beside(plan, engine::pairs_apart(plan, threads).plan, assumptions);
}

}  // namespace analysis

std::vector<DemandDelays> demand_delays(const Plan& plan, const Assumptions& assumptions, int threads) {
  check_threads(threads);
  assumptions.validate();
  return arena_for(threads).execute([&] {
    refuse_invalid(plan);
    return analysis::delays_in_valid(plan, assumptions, threads);
  });
}

}  // namespace hitless
