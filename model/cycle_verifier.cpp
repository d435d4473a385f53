#include "model/cycle_verifier.h"

#include <algorithm>
#include <optional>
#include <set>

#include <fmt/core.h>

namespace hitless {
namespace {

struct Walk {
  std::vector<Link> links;
  NodeId end{};
  double cost = 0;
};

std::optional<Walk> follow(const Network& network, const Route& route) {
  Walk walk{{}, route.from};
  for (const SpanId id : route.spans) {
    if (!network.spans.contains(id) || !network.spans[id].touches(walk.end)) return std::nullopt;
    walk.links.push_back({id, walk.end});
    walk.end = network.spans[id].far_end(walk.end);
    walk.cost += static_cast<double>(route.units) * network.price_of(id);
  }
  return walk.links.empty() || route.units <= 0 ? std::nullopt : std::optional(walk);
}

// Whether the cycle leads from one end of the link to the other without its span.
bool goes_round(const Network& network, const std::map<NodeId, SpanId>& leaving, const Link& cut) {
  const NodeId goal = network.spans[cut.span].far_end(cut.from);
  if (!leaving.contains(cut.from) || !leaving.contains(goal)) return false;
  for (NodeId at = cut.from; at != goal; at = network.spans[leaving.at(at)].far_end(at)) {
    if (leaving.at(at) == cut.span) return false;
  }
  return true;
}

}  // namespace

double check_cycle_plan(const Network& network, const CyclePlan& plan, Coverage& covered,
                        std::vector<std::string>& faults) {
  double cost = 0;
  std::map<Link, Units> load;
  for (std::size_t i = 0; i < plan.routes.size(); ++i) {
    const Route& route = plan.routes[i];
    const std::optional<Walk> walk = follow(network, route);
    if (!walk) {
      faults.push_back(fmt::format("route {} does not carry units along connected spans", i));
      continue;
    }
    add_units(covered[{route.from, walk->end}], route.units);
    for (const Link& link : walk->links) add_units(load[link], route.units);
    cost += walk->cost;
  }
  IdVector<NodeId, std::vector<Link>> loaded_from(network.nodes.size());
  for (const auto& [link, units] : load) loaded_from[link.from].push_back(link);
  std::map<Link, Units> spare;
  for (std::size_t i = 0; i < plan.cycles.size(); ++i) {
    const Route& cycle = plan.cycles[i];
    const Walk walk = follow(network, cycle).value_or(Walk());
    std::map<NodeId, SpanId> leaving;
    for (const auto& [span, node] : walk.links) leaving[node] = span;
    const std::size_t size = cycle.spans.size();
    if (size < 2 || walk.end != cycle.from || leaving.size() != size ||
        std::set(cycle.spans.begin(), cycle.spans.end()).size() != size) {
      faults.push_back(fmt::format("cycle {} is not a simple cycle with a positive count", i));
      continue;
    }
    for (const auto& [node, own] : leaving) {
      for (const Link& link : loaded_from[node]) {
        if (goes_round(network, leaving, link)) add_units(spare[link], cycle.units);
      }
    }
    cost += walk.cost;
  }
  for (const auto& [link, units] : load) {
    if (spare[link] >= units) continue;
    faults.push_back(fmt::format("when span {} fails, only {} of the {} units from \"{}\" are restored",
                                 index(link.span), spare[link], units, network.name_of(link.from)));
  }
  return cost;
}

}  // namespace hitless
