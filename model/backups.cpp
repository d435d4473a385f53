#include "model/backups.h"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "model/graph.h"
#include "model/plan.h"
#include "model/remains.h"

namespace hitless {

void for_each_move(const Network& network, Protection protect, std::span<const BackupRoute> routes,
                   const std::function<void(const Failure&, std::span<const int>)>& visit) {
  if (routes.empty()) return;
  IdVector<SpanId, std::vector<int>> routes_on(network.spans.size());
  std::vector<Demand> ends;
  ends.reserve(routes.size());
  for (int i = 0; i < std::ssize(routes); ++i) {
    ends.push_back({routes[i].from, end_of(network, routes[i].from, routes[i].spans).value()});
    for (const SpanId span : routes[i].spans) routes_on[span].push_back(i);
  }
  Remains remains(network);
  std::vector<int> moved;
  const auto apply = [&](const Failure& failure) {
    moved.clear();
    for (const SpanId span : failure.spans)
      moved.insert(moved.end(), routes_on[span].begin(), routes_on[span].end());
    if (moved.empty()) return;
    std::sort(moved.begin(), moved.end());
    moved.erase(std::unique(moved.begin(), moved.end()), moved.end());
    remains.cut(failure.spans);
    std::erase_if(moved, [&](int i) { return !remains.connects(ends[i]); });
    visit(failure, moved);
  };
  for (const SpanId span : network.spans.ids()) apply({Failure::Kind::kSpan, 0, {span}});
  for (const Failure& failure : list_failures(network, {.risks = protect.risks, .nodes = protect.nodes}))
    apply(failure);
}

LinkLoads spare_loads(const Network& network, Protection protect, std::span<const BackupRoute> routes) {
  LinkLoads spare(network.spans.size());
  LinkLoads now;
  for_each_move(network, protect, routes, [&](const Failure& /*failure*/, std::span<const int> moved) {
    now.assign(network.spans.size(), {});
    for (const int i : moved) {
      NodeId at = routes[i].from;
      for (const SpanId id : routes[i].backup) {
        const Span& span = network.spans[id];
        const int side = std::exchange(at, span.far_end(at)) == span.a ? 0 : 1;
        now[id][side] += static_cast<double>(routes[i].units);
        spare[id][side] = std::max(spare[id][side], now[id][side]);
      }
    }
  });
  return spare;
}

double check_backups(const Plan& plan, Coverage& covered, std::vector<std::string>& faults) {
  const Network& network = plan.network;
  const std::span<const BackupRoute> routes = backup_routes(plan);
  const std::size_t faults_before = faults.size();
  double cost = 0;
  for (std::size_t i = 0; i < routes.size(); ++i) {
    const BackupRoute& route = routes[i];
    const std::optional<NodeId> end = end_of(network, route.from, route.spans);
    if (!end || route.units <= 0) {
      faults.push_back(fmt::format("route {} does not carry units along connected spans", i));
      continue;
    }
    if (end_of(network, route.from, route.backup) != end)
      faults.push_back(fmt::format("route {}: the backup does not lead to the same node", i));
    add_units(covered[{route.from, *end}], route.units);
    for (const SpanId id : route.spans) cost += static_cast<double>(route.units) * network.price_of(id);
  }
  if (faults.size() > faults_before) return cost;
  std::vector<bool> is_reported(routes.size());
  for_each_move(network, plan.protect, routes, [&](const Failure& failure, std::span<const int> moved) {
    const auto is_down = [&](SpanId id) { return std::ranges::binary_search(failure.spans, id); };
    for (const int i : moved) {
      if (is_reported[i] || std::ranges::none_of(routes[i].backup, is_down)) continue;
      is_reported[i] = true;
      faults.push_back(fmt::format("{} takes both route {} and its backup", describe(network, failure), i));
    }
  });
  return cost + cost_of(network, spare_loads(network, plan.protect, routes));
}

}  // namespace hitless
