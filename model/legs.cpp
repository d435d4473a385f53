#include "model/legs.h"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "model/errors.h"
#include "model/graph.h"

namespace hitless {
namespace {

// Shrink each bridgeless part to a point, and the bridges form a forest.
class BridgeForest {
 public:
  BridgeForest(const Network& network, const IdVector<SpanId, bool>& is_bridge)
      : part_(connected_parts(network, is_bridge)), places_(network.nodes.size()) {
    IdVector<PartId, std::vector<SpanId>> bridges_at(network.nodes.size());
    for (const SpanId id : network.spans.ids()) {
      if (!is_bridge[id]) continue;
      bridges_at[part_[network.spans[id].a]].push_back(id);
      bridges_at[part_[network.spans[id].b]].push_back(id);
    }
    for (const PartId root : places_.ids()) {
      if (places_[root].depth >= 0) continue;
      places_[root] = {0, root, root};
      for (std::vector<PartId> stack{root}; !stack.empty();) {
        const PartId part = stack.back();
        stack.pop_back();
        for (const SpanId id : bridges_at[part]) {
          const Span& span = network.spans[id];
          const PartId child = part_[span.a] == part ? part_[span.b] : part_[span.a];
          if (places_[child].depth >= 0) continue;
          places_[child] = {places_[part].depth + 1, root, part, id};
          stack.push_back(child);
        }
      }
    }
  }

  [[nodiscard]] PartId part(NodeId node) const { return part_[node]; }
  [[nodiscard]] bool connects(NodeId a, NodeId b) const {
    return places_[part_[a]].root == places_[part_[b]].root;
  }

  // The bridges between two connected nodes, in order.
  [[nodiscard]] std::vector<SpanId> crossings(NodeId source, NodeId destination) const {
    std::vector<SpanId> rising;
    std::vector<SpanId> falling;
    for (PartId from = part_[source], to = part_[destination]; from != to;) {
      const bool rise = places_[from].depth >= places_[to].depth;
      PartId& deeper = rise ? from : to;
      (rise ? rising : falling).push_back(places_[deeper].bridge);
      deeper = places_[deeper].parent;
    }
    rising.insert(rising.end(), falling.rbegin(), falling.rend());
    return rising;
  }

 private:
  struct Place {
    int depth = -1;
    PartId root{};
    PartId parent{};
    SpanId bridge{};  // To the parent.
  };

  IdVector<NodeId, PartId> part_;
  IdVector<PartId, Place> places_;
};

}  // namespace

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
  Legs legs{find_bridges(network), {}, {}};
  const BridgeForest forest(network, legs.is_bridge);
  std::map<std::pair<NodeId, NodeId>, Units> by_destination;
  std::map<std::pair<SpanId, NodeId>, Units> by_bridge;
  for (const auto& [source, destination, units] : network.demands) {
    if (units == 0) continue;
    if (!forest.connects(source, destination)) {
      throw InputError(fmt::format(R"(the demand from "{}" to "{}" has no route: no spans connect them)",
                                   network.name_of(source), network.name_of(destination)));
    }
    NodeId start = source;
    for (const SpanId id : forest.crossings(source, destination)) {
      const Span& bridge = network.spans[id];
      const NodeId exit = forest.part(bridge.a) == forest.part(start) ? bridge.a : bridge.b;
      if (exit != start) by_destination[{exit, start}] += units;
      by_bridge[{id, exit}] += units;
      start = bridge.far_end(exit);
    }
    if (start != destination) by_destination[{destination, start}] += units;
  }
  for (const auto& [ends, units] : by_destination) legs.demands.push_back({ends.second, ends.first, units});
  for (const auto& [link, units] : by_bridge) legs.bridges.push_back({link.first, link.second, units});
  return legs;
}

double bridge_cost(const Network& network, const std::vector<BridgeLoad>& loads) {
  double total = 0;
  for (const BridgeLoad& load : loads)
    total += static_cast<double>(load.units) * network.spans[load.span].length;
  return total;
}

}  // namespace hitless
