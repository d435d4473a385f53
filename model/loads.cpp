#include "model/loads.h"

#include <algorithm>
#include <utility>

#include "model/backups.h"
#include "model/plan.h"

namespace hitless {

LinkLoads link_loads(const Plan& plan) {
  LinkLoads loads = spare_loads(plan.network, plan.protect, backup_routes(plan));
  const auto add = [&](NodeId at, const std::vector<SpanId>& spans, Units units) {
    for (const SpanId id : spans) {
      const Span& span = plan.network.spans[id];
      loads[id][at == span.a ? 0 : 1] += static_cast<double>(units);
      at = span.far_end(at);
    }
  };
  for (const BridgeLoad& load : plan.bridges) add(load.from, {load.span}, load.units);
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) {
      for (const Stream& stream : group.streams) add(stream.from, stream.spans, group.count);
    }
  }
  for (const std::span<const Route> routes : {working_routes(plan), spare_cycles(plan)}) {
    for (const Route& route : routes) add(route.from, route.spans, route.units);
  }
  for (const BackupRoute& route : backup_routes(plan)) add(route.from, route.spans, route.units);
  for (const TreeGroup& group : tree_groups(plan)) {
    for (const SpanId id : spans_of(group)) {
      for (double& load : loads[id]) load += static_cast<double>(group.count);
    }
  }
  return loads;
}

LinkLoads bridge_loads(const Network& network, const std::vector<BridgeLoad>& bridges) {
  LinkLoads loads(network.spans.size());
  for (const auto& [span, from, units] : bridges)
    loads[span][from == network.spans[span].a ? 0 : 1] += static_cast<double>(units);
  return loads;
}

double cost_of(const Network& network, const LinkLoads& loads) {
  double cost = 0;
  for (const SpanId id : loads.ids()) cost += (loads[id][0] + loads[id][1]) * network.price_of(id);
  return cost;
}

std::vector<Link> links_of(const Network& network, const Group& group) {
  std::vector<Link> links;
  for (const Stream& stream : group.streams) {
    NodeId at = stream.from;
    for (const SpanId span : stream.spans)
      links.push_back({span, std::exchange(at, network.spans[span].far_end(at))});
  }
  std::sort(links.begin(), links.end());
  return links;
}

std::vector<SpanId> spans_of(const TreeGroup& group) {
  std::vector<SpanId> spans = group.tree;
  for (const Connection& connection : group.connections)
    spans.insert(spans.end(), connection.spans.begin(), connection.spans.end());
  return spans;
}

std::vector<Link> links_of(const Network& network, const TreeGroup& group) {
  std::vector<Link> links;
  for (const SpanId span : spans_of(group)) {
    for (const NodeId end : {network.spans[span].a, network.spans[span].b}) links.push_back({span, end});
  }
  std::sort(links.begin(), links.end());
  return links;
}

double cost_of(const Network& network, std::span<const Link> links) {
  double cost = 0;
  for (const Link& link : links) cost += network.price_of(link.span);
  return cost;
}

double bridge_cost(const Network& network, const std::vector<BridgeLoad>& loads) {
  double total = 0;
  for (const BridgeLoad& load : loads) total += static_cast<double>(load.units) * network.price_of(load.span);
  return total;
}

}  // namespace hitless
