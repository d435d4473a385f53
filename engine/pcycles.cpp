#include "engine/pcycles.h"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "engine/spare.h"
#include "engine/standing.h"
#include "hitless/errors.h"
#include "model/cycle_verifier.h"
#include "model/graph.h"
#include "pricing/parallel.h"

namespace hitless::engine {
namespace {

using pricing::Arc;
using pricing::Basin;
using pricing::Vertex;

constexpr Work kDefaultWork = 10 * kSecond;

using LinkUnits = std::map<Link, Units>;

// Vertices are in order of distance, so one sweep inwards carries every unit down the shortest-path tree.
void add_working_loads(const Instance& instance, LinkUnits& loads) {
  const Basin& basin = instance.basin;
  Traffic passing = instance.traffic;
  for (int i = basin.vertex_count() - 1; i > 0; --i) {
    const Vertex v{i};
    if (passing[v] == 0) continue;
    const Arc arc = basin.shortest_way(v);
    loads[{basin.span(edge_of(arc)), basin.node(v)}] += passing[v];
    passing[basin.head(arc)] += passing[v];
  }
}

void add_working_routes(const Instance& instance, std::vector<Route>& routes) {
  const Basin& basin = instance.basin;
  for (const pricing::Column& pair : instance.pairs) {
    const Vertex source = pair.sources.front();
    Route& route = routes.emplace_back(Route{basin.node(source), {}, instance.traffic[source]});
    for (Vertex v = source; v != pricing::kDestination; v = basin.head(basin.shortest_way(v)))
      route.spans.push_back(basin.span(edge_of(basin.shortest_way(v))));
  }
}

void require_protected(const Network& network, const LinkUnits& loads, CyclePlan cycles) {
  for (const auto& [link, units] : loads) {
    if (units > 0) cycles.routes.push_back({link.from, {link.span}, units});
  }
  Coverage covered;
  std::vector<std::string> faults;
  check_cycle_plan(network, cycles, covered, faults);
  if (!faults.empty()) throw InternalError("the cycles failed verification: " + faults.front());
}

}  // namespace

SpareCapacity plan_spare(const Network& network, const Partition& partition,
                         std::span<const Instance* const> destinations, const Options& options,
                         const Interruption& interruption) {
  const IdVector<NodeId, PartId> part_of = connected_parts(network, partition.legs.is_bridge);
  std::map<PartId, NodeId> roots;
  LinkUnits loads;
  for (const Instance* instance : destinations) {
    const NodeId source = instance->basin.node(instance->pairs.front().sources.front());
    roots.emplace(part_of[source], source);
    add_working_loads(*instance, loads);
  }

  // Parts share nothing. Each takes a share of what is left, smallest first, so that none is starved.
  std::vector<Basin> parts;
  parts.reserve(roots.size());
  for (const auto& [part, root] : roots) parts.emplace_back(network, partition.incidence, root);
  std::stable_sort(parts.begin(), parts.end(),
                   [](const Basin& a, const Basin& b) { return a.edge_count() < b.edge_count(); });
  SpareCapacity result{{.lp_proven = true}};
  CyclePlan& cycles = result.cycles;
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
    result.cost += spare.cost;
    result.lower_bound += spare.lower_bound.reported_for(spare.cost);
    cycles.spare_lp_value += spare.lp_value;
    cycles.lp_proven = cycles.lp_proven && spare.lp_proven;
  }
  require_protected(network, loads, cycles);
  return result;
}

Result plan_pcycles(Network network, const Partition& partition, const Options& options,
                    const Interruption& interruption) {
  std::vector<std::unique_ptr<Instance>> owned(partition.runs.size());
  std::vector<const Instance*> destinations(owned.size());
  pricing::for_each_index(owned.size(), 1, [&](std::size_t i) {
    owned[i] = std::make_unique<Instance>(network, partition.incidence, partition.runs[i], Scheme::kAps,
                                          std::nullopt);
    destinations[i] = owned[i].get();
  });
  SpareCapacity spare = plan_spare(network, partition, destinations, options, interruption);
  Result result;
  Baselines& total = result.total;
  total.working_cost = total.pair_cost = bridge_cost(network, partition.legs.bridges);
  for (const Instance* instance : destinations) {
    total.working_cost += instance->working_cost;
    total.pair_cost += instance->pair_cost;
    add_working_routes(*instance, spare.cycles.routes);
  }
  result.plan = {.scheme = Scheme::kPcycle,
                 .network = std::move(network),
                 .cost = total.working_cost + spare.cost,
                 .working_cost = total.working_cost,
                 .lower_bound = total.working_cost + spare.lower_bound,
                 .bridges = partition.legs.bridges,
                 .cycles = std::move(spare.cycles)};
  return result;
}

}  // namespace hitless::engine
