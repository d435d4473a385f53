#include "engine/pcycles.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "engine/spare.h"
#include "engine/standing.h"
#include "model/graph.h"
#include "pricing/parallel.h"

namespace hitless::engine {
namespace {

using pricing::Arc;
using pricing::Basin;
using pricing::Vertex;

constexpr Work kDefaultWork = 10 * kSecond;

// Those of one destination.
struct Working {
  std::vector<Route> routes;
  Baselines baselines;
};

Working route_legs(const Network& network, const pricing::Incidence& incidence,
                   std::span<const Demand> legs) {
  const Instance instance(network, incidence, legs, Scheme::kAps, std::nullopt);
  const Basin& basin = instance.basin;
  Working working{{}, {instance.working_cost, instance.pair_cost}};
  for (const pricing::Column& pair : instance.pairs) {
    const Vertex source = pair.sources.front();
    Route& route = working.routes.emplace_back(Route{basin.node(source), {}, instance.traffic[source]});
    for (Vertex v = source; v != pricing::kDestination; v = basin.head(basin.shortest_way(v))) {
      route.spans.push_back(basin.span(edge_of(basin.shortest_way(v))));
    }
  }
  return working;
}

}  // namespace

Result plan_pcycles(Network network, const Partition& partition, const Options& options,
                    const Interruption& interruption) {
  const Legs& legs = partition.legs;
  const pricing::Incidence& incidence = partition.incidence;
  std::vector<Working> working(partition.runs.size());
  pricing::for_each_index(partition.runs.size(), 1, [&](std::size_t i) {
    working[i] = route_legs(network, incidence, partition.runs[i]);
  });

  Result result;
  Plan& plan = result.plan;
  CyclePlan& cycles = plan.cycles.emplace();
  result.total.working_cost = result.total.pair_cost = bridge_cost(network, legs.bridges);
  const IdVector<NodeId, PartId> part_of = connected_parts(network, legs.is_bridge);
  std::map<PartId, NodeId> roots;
  std::map<std::pair<SpanId, NodeId>, Units> loads;
  for (Working& one : working) {
    result.total.working_cost += one.baselines.working_cost;
    result.total.pair_cost += one.baselines.pair_cost;
    for (Route& route : one.routes) {
      roots.emplace(part_of[route.from], route.from);
      NodeId at = route.from;
      for (const SpanId span : route.spans)
        loads[{span, std::exchange(at, network.spans[span].far_end(at))}] += route.units;
      cycles.routes.push_back(std::move(route));
    }
  }

  // Parts share nothing. Each takes a share of what is left, smallest first, so that none is starved.
  std::vector<Basin> parts;
  parts.reserve(roots.size());
  for (const auto& [part, root] : roots) parts.emplace_back(network, incidence, root);
  std::stable_sort(parts.begin(), parts.end(),
                   [](const Basin& a, const Basin& b) { return a.edge_count() < b.edge_count(); });
  plan.cost = plan.lower_bound = plan.working_cost = result.total.working_cost;
  cycles.lp_proven = true;
  Work left = options.exact || options.time_limit ? kUnlimited : kDefaultWork;
  for (auto basin = parts.begin(); basin != parts.end(); ++basin) {
    ArcLoads on_arcs(2 * basin->edge_count(), 0);
    for (const Arc arc : on_arcs.ids())
      on_arcs[arc] = loads[{basin->span(edge_of(arc)), basin->node(basin->tail(arc))}];
    Budget budget(left / (parts.end() - basin), interruption);
    const Spare spare = place_spare(*basin, on_arcs, options.gap, budget);
    left -= std::min(left, budget.spent());
    for (const auto& [cycle, count] : spare.cycles) {
      Route& placed = cycles.cycles.emplace_back(Route{basin->node(basin->tail(cycle.front())), {}, count});
      for (const Arc arc : cycle) placed.spans.push_back(basin->span(edge_of(arc)));
    }
    plan.cost += spare.cost;
    plan.lower_bound += spare.lower_bound;
    cycles.spare_lp_value += spare.lp_value;
    cycles.lp_proven = cycles.lp_proven && spare.lp_proven;
  }
  plan.scheme = Scheme::kPcycle;
  plan.bridges = legs.bridges;
  plan.network = std::move(network);
  return result;
}

}  // namespace hitless::engine
