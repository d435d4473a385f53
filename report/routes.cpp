// The routes of each demand. Demands that cross bridges share their legs' groups.
#include <map>
#include <utility>

#include "model/legs.h"
#include "model/plan.h"
#include "model/traffic.h"
#include "report/signal_paths.h"
#include "report/tables.h"
#include "report/tree_ways.h"

namespace hitless::report {
namespace {

struct Path {
  std::string_view kind;
  io::Cell group, signal;
  Units copies = 0;
  std::vector<SpanId> spans;
  std::int64_t among = 1;  // How many paths its signal has.
};

using PathsByLeg = std::map<std::pair<NodeId, NodeId>, std::vector<Path>>;

void add_shared_paths(const Plan& plan, PathsByLeg& legs) {
  const Network& network = plan.network;
  const auto add = [&](NodeId from, Path path) {
    std::vector<Path>& paths = legs[{from, nodes_along(network, from, path.spans).back()}];
    paths.push_back(std::move(path));
  };
  const std::span<const TreeGroup> trees = tree_groups(plan);
  for (int number = 0; number < std::ssize(trees); ++number) {
    const TreeGroup& group = trees[number];
    for (int i = 0; i < std::ssize(group.connections); ++i) {
      const auto& [from, spans] = group.connections[i];
      const NodeId to = nodes_along(network, from, spans).back();
      add(from, {"working", number, 2 * i, group.count, spans, 2});
      add(from, {"tree", number, 2 * i, group.count, way_in_tree(network, group, from, to), 2});
      add(to, {"working", number, 2 * i + 1, group.count, {spans.rbegin(), spans.rend()}, 2});
      add(to, {"tree", number, 2 * i + 1, group.count, way_in_tree(network, group, to, from), 2});
    }
  }
  const std::span<const BackupRoute> routes = backup_routes(plan);
  for (int number = 0; number < std::ssize(routes); ++number) {
    const BackupRoute& route = routes[number];
    add(route.from, {"working", number, {}, route.units, route.spans, 2});
    add(route.from, {"backup", number, {}, route.units, route.backup, 2});
  }
}

PathsByLeg paths_by_leg(const Plan& plan) {
  PathsByLeg legs;
  add_shared_paths(plan, legs);
  for (const DestinationPlan& part : plan.destinations) {
    for (int number = 0; number < std::ssize(part.groups); ++number) {
      const Group& group = part.groups[number];
      std::vector<SignalPaths> paths = paths_of(group);
      for (int signal = 0; signal < std::ssize(paths); ++signal) {
        for (auto& spans : paths[signal].listed)
          legs[{group.sources[signal], part.node}].push_back(
              {"coded", number, signal, group.count, std::move(spans), paths[signal].count});
      }
    }
  }
  for (const Route& route : working_routes(plan))
    legs[{route.from, nodes_along(plan.network, route.from, route.spans).back()}].push_back(
        {"working", {}, {}, route.units, route.spans});
  return legs;
}

}  // namespace

io::Table route_table(const Plan& plan) {
  const Network& network = plan.network;
  const auto legs = paths_by_leg(plan);
  const BridgeForest forest(network);
  io::Table table{{"source", "destination", "units", "kind", "from", "to", "group", "signal", "copies",
                   "length", "nodes", "spans", "paths"}};
  for (const Demand& demand : merged_demands(network.demands)) {
    const auto add = [&](NodeId from, const Path& path) {
      io::TextList nodes;
      std::vector<int> spans;
      double length = 0;
      for (const NodeId node : nodes_along(network, from, path.spans))
        nodes.emplace_back(network.name_of(node));
      for (const SpanId span : path.spans)
        length += network.spans[SpanId{spans.emplace_back(index(span))}].length;
      table.rows.push_back({network.name_of(demand.source), network.name_of(demand.destination), demand.units,
                            path.kind, nodes.front(), nodes.back(), path.group, path.signal, path.copies,
                            length, nodes, std::move(spans), path.among});
    };
    // A leg is the protected stretch between two bridges. Bridges that share a node have none between them.
    const Itinerary way = forest.itinerary(demand);
    auto leg = way.legs.begin();
    auto bridge = way.bridges.begin();
    for (NodeId at = demand.source; at != demand.destination;) {
      if (leg != way.legs.end() && leg->source == at) {
        for (const Path& path : legs.at({at, leg->destination})) add(at, path);
        at = (leg++)->destination;
      } else {
        add(at, {"bridge", {}, {}, demand.units, {bridge->span}});
        at = network.spans[(bridge++)->span].far_end(at);
      }
    }
  }
  return table;
}

}  // namespace hitless::report
