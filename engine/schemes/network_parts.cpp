#include "engine/schemes/network_parts.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "model/graph.h"

namespace hitless::engine {
namespace {

constexpr double kOverflowDetours = 4;  // Times the price of every link.

pricing::Path path_of(const pricing::DestinationGraph& graph, const Stream& stream) {
  pricing::Path path;
  path.reserve(stream.spans.size());
  pricing::Vertex at = graph.vertex(stream.from);
  for (const SpanId span : stream.spans) {
    const auto [arc, head] = *std::ranges::find(
        graph.exits(at), span,
        [&](const pricing::DestinationGraph::Exit& exit) { return graph.link(exit.arc).span; });
    path.push_back(arc);
    at = head;
  }
  return path;
}

// One signal arrives if any of its routes does, so the same routes serve backwards.
Group reversed(const Network& network, const Group& group, NodeId destination) {
  const auto last = static_cast<int>(group.streams.size()) - 1;
  Group back{group.count, {destination}, std::vector<Stream>(group.streams.size())};
  for (int i = last; i >= 0; --i) {
    const Stream& stream = group.streams[i];
    Stream& turned = back.streams[last - i];
    turned.from = nodes_along(network, stream.from, stream.spans).back();
    turned.spans.assign(stream.spans.rbegin(), stream.spans.rend());
    if (turned.merges.empty()) turned.signals = {0};
    for (const int input : stream.merges) back.streams[last - input].merges.push_back(last - i);
  }
  return back;
}

void add_group(NodeId destination, Group group, double cost, Plan& plan) {
  auto part = std::ranges::lower_bound(plan.destinations, destination, {}, &DestinationPlan::node);
  if (part == plan.destinations.end() || part->node != destination)
    part = plan.destinations.insert(part, DestinationPlan{.node = destination});
  part->lp_value = part->cost += static_cast<double>(group.count) * cost;
  part->groups.push_back(std::move(group));
}

std::pair<pricing::Vertex, pricing::Vertex> pair_of(const PairDemand& demand) {
  return std::minmax(demand.from, demand.to);
}

}  // namespace

std::vector<SpanId> spans_along(const pricing::DestinationGraph& graph, const pricing::Path& path) {
  std::vector<SpanId> spans;
  spans.reserve(path.size());
  for (const pricing::Arc arc : path) spans.push_back(graph.span(edge_of(arc)));
  return spans;
}

bool NetworkPart::has_capacities() const {
  return limits.capacity && std::ranges::min(capacities) < pricing::kInfinity;
}

double NetworkPart::mean_price() const {
  const double sum = std::accumulate(graph.lengths().begin(), graph.lengths().end(), 0.0);
  return sum > 0 ? sum / graph.edge_count() : 1;
}

double NetworkPart::overflow_price() const {
  return kOverflowDetours * 2 * graph.edge_count() * mean_price();
}

double NetworkPart::in_modules(double load) const { return paid_units(limits, {load, load})[0]; }

Outlay NetworkPart::outlay(const std::vector<double>& loads) const {
  const int stride = static_cast<int>(loads.size()) / graph.edge_count();
  Outlay sum;
  for (const pricing::Edge edge : graph.edges()) {
    const std::array own{loads[index(edge) * stride], loads[(index(edge) + 1) * stride - 1]};
    const std::array<double, 2> paid = paid_units(limits, own);
    sum.overflow += std::max(0.0, std::max(own[0], own[1]) - capacities[edge]);
    sum.paid += graph.lengths()[edge] * (paid[0] + paid[1]);
    sum.used += graph.lengths()[edge] * (own[0] + own[1]);
  }
  return sum;
}

std::vector<PairDemand> NetworkPart::for_bounds(std::span<const PairDemand> given) const {
  std::vector<PairDemand> relaxed(given.begin(), given.end());
  if (!has_shared_delays) return relaxed;
  for (PairDemand& demand : relaxed) {
    demand.longest = pricing::kInfinity;
    demand.pair_bound =
        demand.destination->disjoint_costs[demand.destination->graph.vertex(graph.node(demand.from))];
  }
  return relaxed;
}

pricing::Path NetworkPart::arcs_of(const PairDemand& demand) const {
  pricing::Path arcs;
  for (const Stream& stream : one_plus_one(demand).streams) {
    const pricing::Path path = path_of(graph, stream);
    arcs.insert(arcs.end(), path.begin(), path.end());
  }
  return arcs;
}

Group NetworkPart::one_plus_one(const PairDemand& demand) const {
  const DestinationProblem& problem = *demand.destination;
  const pricing::Row row = row_of(problem.graph.vertex(graph.node(demand.from)));
  return as_group(*problem.pairs[row]).to_group(problem.graph, 1);
}

std::optional<std::array<pricing::Path, 2>> NetworkPart::two_routes(const PairDemand& demand) const {
  const Group group = one_plus_one(demand);
  if (group.streams.size() != 2 || !group.streams[1].merges.empty()) return std::nullopt;
  std::array<pricing::Path, 2> routes;
  std::array<double, 2> lengths{};
  for (std::size_t i = 0; i < 2; ++i) {
    routes.at(i) = path_of(graph, group.streams[i]);
    std::vector<pricing::Vertex> visited{demand.from};
    for (const pricing::Arc arc : routes.at(i)) {
      if (std::ranges::count(visited, graph.head(arc)) > 0) return std::nullopt;
      visited.push_back(graph.head(arc));
      lengths.at(i) += graph.length(arc);
    }
  }
  if (lengths[1] < lengths[0]) std::swap(routes[0], routes[1]);
  return routes;
}

std::vector<PairDemand> NetworkPart::two_way_demands() const {
  std::vector<PairDemand> sorted = demands;
  std::ranges::stable_sort(
      sorted, {}, [](const PairDemand& d) { return std::tuple(pair_of(d), d.longest, d.pair_cost); });
  std::vector<PairDemand> pairs;
  for (const PairDemand& demand : sorted) {
    if (pairs.empty() || pair_of(pairs.back()) != pair_of(demand)) pairs.push_back(demand);
    pairs.back().units = std::max(pairs.back().units, demand.units);
    pairs.back().pair_bound = std::max(pairs.back().pair_bound, demand.pair_bound);
  }
  return pairs;
}

bool NetworkPart::is_even() const {
  std::map<std::pair<pricing::Vertex, pricing::Vertex>, Units> excess;
  std::map<std::pair<pricing::Vertex, pricing::Vertex>, double> longest;
  for (const PairDemand& demand : demands) {
    excess[pair_of(demand)] += demand.from < demand.to ? demand.units : -demand.units;
    if (longest.try_emplace(pair_of(demand), demand.longest).first->second != demand.longest) return false;
  }
  return std::ranges::all_of(excess, [](const auto& entry) { return entry.second == 0; });
}

std::vector<NetworkPart> parts_of(const NetworkProblem& problem, const Options& options) {
  const LegLimits& delays = problem.decomposition.delays;
  const IdVector<NodeId, PartId> part_of =
      connected_parts(problem.network, problem.decomposition.legs.is_bridge);
  std::map<PartId, std::vector<const DestinationProblem*>> by_part;
  for (const DestinationProblem* destination : problem.destinations)
    by_part[part_of[destination->node()]].push_back(destination);
  std::vector<std::vector<const DestinationProblem*>> by_size;
  by_size.reserve(by_part.size());
  for (auto& [part, destinations] : by_part) by_size.push_back(std::move(destinations));
  std::ranges::stable_sort(by_size, {}, [](const auto& destinations) { return destinations.size(); });

  const std::vector<Failure> failures = list_failures(problem.network, options.protect);
  std::vector<NetworkPart> parts;
  parts.reserve(by_size.size());
  for (const std::vector<const DestinationProblem*>& destinations : by_size) {
    const pricing::DestinationGraph& graph = destinations.front()->graph;
    NetworkPart& part = parts.emplace_back(NetworkPart{graph, pricing::PairFailures(graph, failures)});
    for (const DestinationProblem* own : destinations) {
      for (const pricing::Vertex source : own->sources) {
        part.demands.push_back({graph.vertex(own->graph.node(source)), graph.vertex(own->node()),
                                own->traffic[source], own->graph.distance(source),
                                own->pairs[row_of(source)]->cost, own->pair_bounds[source], own,
                                with_rounding(delays.longest(own->graph.node(source), own->node()))});
      }
    }
    part.limits = options.limits;
    part.has_shared_delays = delays.any() && !problem.decomposition.legs.bridges.empty();
    for (const pricing::Edge edge : graph.edges()) {
      const std::optional<Units> capacity = capacity_of(problem.network, options.limits, graph.span(edge));
      part.capacities.add(capacity ? static_cast<double>(*capacity) : pricing::kInfinity);
    }
    part.share = static_cast<double>(part.demands.size()) /
                 static_cast<double>(problem.decomposition.legs.demands.size());
  }
  return parts;
}

void add_one_plus_one(const Network& network, const NetworkPart& part, const PairDemand& demand, Units units,
                      bool both_ways, Plan& plan) {
  Group group = part.one_plus_one(demand);
  group.count = units;
  const NodeId destination = part.graph.node(demand.to);
  if (both_ways)
    add_group(part.graph.node(demand.from), reversed(network, group, destination), demand.pair_cost, plan);
  add_group(destination, std::move(group), demand.pair_cost, plan);
}

void add_two_routes(const Network& network, const NetworkPart& part,
                    const std::array<pricing::Path, 2>& routes, Units units, Plan& plan) {
  const NodeId source = part.graph.node(part.graph.tail(routes[0].front()));
  const NodeId destination = part.graph.node(part.graph.head(routes[0].back()));
  Group group{units, {source}, std::vector<Stream>(2)};
  for (std::size_t i = 0; i < 2; ++i) {
    group.streams[i].from = source;
    group.streams[i].spans = spans_along(part.graph, routes.at(i));
    group.streams[i].signals = {0};
  }
  const double cost = cost_of(network, links_of(network, group));
  add_group(source, reversed(network, group, destination), cost, plan);
  add_group(destination, std::move(group), cost, plan);
}

}  // namespace hitless::engine
