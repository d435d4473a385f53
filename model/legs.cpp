#include "model/legs.h"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "model/traffic.h"

namespace hitless {

BridgeForest::BridgeForest(const Network& network)
    : network_(network),
      is_bridge_(find_bridges(network)),
      part_(connected_parts(network, is_bridge_)),
      tree_(network.nodes.size()) {
  IdVector<PartId, std::vector<SpanId>> bridges_at(network.nodes.size());
  for (const SpanId id : network.spans.ids()) {
    if (!is_bridge_[id]) continue;
    bridges_at[part_[network.spans[id].a]].push_back(id);
    bridges_at[part_[network.spans[id].b]].push_back(id);
  }
  for (const PartId root : tree_.ids()) {
    if (tree_[root].depth >= 0) continue;
    tree_[root] = {0, root, root};
    for (std::vector<PartId> stack{root}; !stack.empty();) {
      const PartId part = stack.back();
      stack.pop_back();
      for (const SpanId id : bridges_at[part]) {
        const Span& span = network.spans[id];
        const PartId child = part_[span.a] == part ? part_[span.b] : part_[span.a];
        if (tree_[child].depth >= 0) continue;
        tree_[child] = {tree_[part].depth + 1, root, part, id};
        stack.push_back(child);
      }
    }
  }
}

std::vector<SpanId> BridgeForest::crossings(NodeId source, NodeId destination) const {
  std::vector<SpanId> rising;
  std::vector<SpanId> falling;
  for (PartId from = part_[source], to = part_[destination]; from != to;) {
    const bool rise = tree_[from].depth >= tree_[to].depth;
    PartId& deeper = rise ? from : to;
    (rise ? rising : falling).push_back(tree_[deeper].bridge);
    deeper = tree_[deeper].parent;
  }
  rising.insert(rising.end(), falling.rbegin(), falling.rend());
  return rising;
}

Itinerary BridgeForest::itinerary(const Demand& demand) const {
  const auto& [source, destination, units] = demand;
  if (tree_[part_[source]].root != tree_[part_[destination]].root) {
    throw InputError(fmt::format(R"(the demand from "{}" to "{}" has no route: no spans connect them)",
                                 network_.name_of(source), network_.name_of(destination)));
  }
  Itinerary result;
  NodeId start = source;
  for (const SpanId id : crossings(source, destination)) {
    const Span& bridge = network_.spans[id];
    const NodeId exit = part_[bridge.a] == part_[start] ? bridge.a : bridge.b;
    if (exit != start) result.legs.push_back({start, exit, units});
    result.bridges.push_back({id, exit, units});
    start = bridge.far_end(exit);
  }
  if (start != destination) result.legs.push_back({start, destination, units});
  return result;
}

std::vector<std::span<const Demand>> Legs::by_destination() const {
  std::vector<std::span<const Demand>> runs;
  for (auto first = demands.begin(); first != demands.end();) {
    const auto last = std::find_if(first, demands.end(),
                                   [&](const Demand& leg) { return leg.destination != first->destination; });
    runs.emplace_back(first, last);
    first = last;
  }
  return runs;
}

Legs split_at_bridges(const Network& network) {
  const BridgeForest forest(network);
  Legs legs{forest.is_bridge(), {}, {}};
  legs.demands.reserve(network.demands.size());
  std::map<std::pair<SpanId, NodeId>, Units> by_bridge;
  for (const Demand& demand : network.demands) {
    if (demand.units == 0) continue;
    const Itinerary way = forest.itinerary(demand);
    legs.demands.insert(legs.demands.end(), way.legs.begin(), way.legs.end());
    for (const BridgeLoad& load : way.bridges) by_bridge[{load.span, load.from}] += load.units;
  }
  legs.demands = merged_demands(legs.demands, &Demand::destination);
  for (const auto& [link, units] : by_bridge) legs.bridges.push_back({link.first, link.second, units});
  return legs;
}

void refuse_bridges(const Network& network, std::span<const BridgeLoad> loads) {
  if (loads.empty()) return;
  const Span& span = network.spans[loads.front().span];
  throw UnprotectableError(
      fmt::format(R"(span {}, from "{}" to "{}", is a bridge, so the traffic on it cannot be protected)",
                  index(loads.front().span), network.name_of(span.a), network.name_of(span.b)));
}

}  // namespace hitless
