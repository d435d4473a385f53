#include "engine/schemes/network_parts.h"

#include <algorithm>
#include <map>
#include <utility>

#include "model/graph.h"

namespace hitless::engine {
namespace {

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
  std::ranges::stable_sort(sorted, {},
                           [](const PairDemand& d) { return std::pair(pair_of(d), d.pair_cost); });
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
  for (const PairDemand& demand : demands)
    excess[pair_of(demand)] += demand.from < demand.to ? demand.units : -demand.units;
  return std::ranges::all_of(excess, [](const auto& entry) { return entry.second == 0; });
}

std::vector<NetworkPart> parts_of(const NetworkProblem& problem, Protection protect) {
  const IdVector<NodeId, PartId> part_of =
      connected_parts(problem.network, problem.decomposition.legs.is_bridge);
  std::map<PartId, std::vector<const DestinationProblem*>> by_part;
  for (const DestinationProblem* destination : problem.destinations)
    by_part[part_of[destination->node()]].push_back(destination);
  std::vector<std::vector<const DestinationProblem*>> by_size;
  by_size.reserve(by_part.size());
  for (auto& [part, destinations] : by_part) by_size.push_back(std::move(destinations));
  std::ranges::stable_sort(by_size, {}, [](const auto& destinations) { return destinations.size(); });

  const std::vector<Failure> failures = list_failures(problem.network, protect);
  std::vector<NetworkPart> parts;
  parts.reserve(by_size.size());
  for (const std::vector<const DestinationProblem*>& destinations : by_size) {
    const pricing::DestinationGraph& graph = destinations.front()->graph;
    NetworkPart& part = parts.emplace_back(NetworkPart{graph, pricing::PairFailures(graph, failures)});
    for (const DestinationProblem* own : destinations) {
      for (const pricing::Vertex source : own->sources) {
        part.demands.push_back({graph.vertex(own->graph.node(source)), graph.vertex(own->node()),
                                own->traffic[source], own->graph.distance(source),
                                own->pairs[row_of(source)]->cost, own->pair_bounds[source], own});
      }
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

}  // namespace hitless::engine
