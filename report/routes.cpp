// The routes of each demand. Demands that cross bridges share their legs' groups.
#include <algorithm>
#include <map>
#include <utility>

#include "hitless/errors.h"
#include "model/legs.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "model/traffic.h"
#include "report/tables.h"

namespace hitless::report {
namespace {

constexpr std::size_t kMaxPaths =
    1000;  // For one signal. Each stream that splits and rejoins doubles the count.

struct Path {
  io::Cell group, signal;
  Units copies = 0;
  std::vector<SpanId> spans;
};

// Appends to `paths` every path that leads from this stream to the destination.
void follow(const Group& group, int stream, std::vector<SpanId> spans,
            std::vector<std::vector<SpanId>>& paths) {
  spans.insert(spans.end(), group.streams[stream].spans.begin(), group.streams[stream].spans.end());
  const std::size_t before = paths.size();
  for (int next = stream + 1; next < std::ssize(group.streams); ++next) {
    if (std::ranges::count(group.streams[next].merges, stream) > 0) follow(group, next, spans, paths);
  }
  if (paths.size() == before) paths.push_back(std::move(spans));
  if (paths.size() > kMaxPaths) throw InputError("a signal has too many routes to list");
}

std::map<std::pair<NodeId, NodeId>, std::vector<Path>> paths_by_leg(const Plan& plan) {
  std::map<std::pair<NodeId, NodeId>, std::vector<Path>> legs;
  for (const DestinationPlan& part : plan.destinations) {
    for (int number = 0; number < std::ssize(part.groups); ++number) {
      const Group& group = part.groups[number];
      std::vector<std::vector<std::vector<SpanId>>> paths(group.sources.size());
      for (int stream = 0; stream < std::ssize(group.streams); ++stream) {
        for (const int signal : group.streams[stream].signals) follow(group, stream, {}, paths[signal]);
      }
      for (int signal = 0; signal < std::ssize(paths); ++signal) {
        for (auto& spans : paths[signal])
          legs[{group.sources[signal], part.node}].push_back({number, signal, group.count, std::move(spans)});
      }
    }
  }
  for (const Route& route : working_routes(plan))
    legs[{route.from, nodes_along(plan.network, route.from, route.spans).back()}].push_back(
        {{}, {}, route.units, route.spans});
  return legs;
}

}  // namespace

io::Table route_table(const Plan& plan) {
  const Network& network = plan.network;
  const auto legs = paths_by_leg(plan);
  const BridgeForest forest(network);
  io::Table table{{"source", "destination", "units", "kind", "from", "to", "group", "signal", "copies",
                   "length", "nodes", "spans"}};
  for (const Demand& demand : merged_demands(network.demands)) {
    const auto add = [&](std::string_view kind, NodeId from, const Path& path) {
      io::TextList nodes;
      std::vector<int> spans;
      double length = 0;
      for (const NodeId node : nodes_along(network, from, path.spans))
        nodes.emplace_back(network.name_of(node));
      for (const SpanId span : path.spans)
        length += network.spans[SpanId{spans.emplace_back(index(span))}].length;
      table.rows.push_back({network.name_of(demand.source), network.name_of(demand.destination), demand.units,
                            kind, nodes.front(), nodes.back(), path.group, path.signal, path.copies, length,
                            nodes, std::move(spans)});
    };
    // A leg is the protected stretch between two bridges. Bridges that share a node have none between them.
    const Itinerary way = forest.itinerary(demand);
    auto leg = way.legs.begin();
    auto bridge = way.bridges.begin();
    for (NodeId at = demand.source; at != demand.destination;) {
      if (leg != way.legs.end() && leg->source == at) {
        for (const Path& path : legs.at({at, leg->destination}))
          add(layout_of(plan) == Layout::kGroups ? "coded" : "working", at, path);
        at = (leg++)->destination;
      } else {
        add("bridge", at, {{}, {}, demand.units, {bridge->span}});
        at = network.spans[(bridge++)->span].far_end(at);
      }
    }
  }
  return table;
}

}  // namespace hitless::report
