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
    if (failure.spans.size() > 1) std::sort(moved.begin(), moved.end());
    moved.erase(std::unique(moved.begin(), moved.end()), moved.end());
    remains.cut(failure.spans);
    std::erase_if(moved, [&](int i) { return !remains.connects(ends[i]); });
    visit(failure, moved);
  };
  for (const SpanId span : network.spans.ids()) apply({Failure::Kind::kSpan, 0, {span}});
  for (const Failure& failure : list_failures(network, {.risks = protect.risks, .nodes = protect.nodes}))
    apply(failure);
}

// A backup is walked once for each span of its route, so its links are listed beforehand.
LinkLoads spare_loads(const Network& network, Protection protect, std::span<const BackupRoute> routes) {
  std::vector<int> links;  // Twice the span, plus 1 if it starts at the span's second end.
  std::vector<std::size_t> first_link{0};
  for (const BackupRoute& route : routes) {
    NodeId at = route.from;
    for (const SpanId id : route.backup) {
      const Span& span = network.spans[id];
      links.push_back(2 * index(id) + (std::exchange(at, span.far_end(at)) == span.a ? 0 : 1));
    }
    first_link.push_back(links.size());
  }
  std::vector<double> most(2 * static_cast<std::size_t>(network.spans.size()));
  std::vector<double> now(most.size());
  for_each_move(network, protect, routes, [&](const Failure& /*failure*/, std::span<const int> moved) {
    for (const int i : moved) {
      const auto units = static_cast<double>(routes[i].units);
      for (std::size_t at = first_link[i]; at < first_link[i + 1]; ++at) now[links[at]] += units;
    }
    for (std::size_t link = 0; link < most.size(); ++link)
      most[link] = std::max(most[link], std::exchange(now[link], 0));
  });
  LinkLoads spare;
  for (std::size_t link = 0; link < most.size(); link += 2) spare.add({most[link], most[link + 1]});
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
  IdVector<SpanId, std::vector<int>> backups_on(network.spans.size());
  for (int i = 0; i < std::ssize(routes); ++i) {
    for (const SpanId span : routes[i].backup) backups_on[span].push_back(i);
  }
  std::vector<int> lost_in(routes.size(), 0);  // The last failure, counting from 1, that took its backup.
  int failures = 0;
  for_each_move(network, plan.protect, routes, [&](const Failure& failure, std::span<const int> moved) {
    ++failures;
    for (const SpanId span : failure.spans) {
      for (const int i : backups_on[span]) lost_in[i] = failures;
    }
    for (const int i : moved) {
      if (is_reported[i] || lost_in[i] != failures) continue;
      is_reported[i] = true;
      faults.push_back(fmt::format("{} takes both route {} and its backup", describe(network, failure), i));
    }
  });
  return cost + cost_of(network, spare_loads(network, plan.protect, routes));
}

}  // namespace hitless
