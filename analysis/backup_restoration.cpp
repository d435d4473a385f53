#include "analysis/backup_restoration.h"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "model/backups.h"
#include "model/graph.h"
#include "model/plan.h"
#include "model/remains.h"

namespace hitless::analysis {

BackupRestoration::BackupRestoration(const Plan& plan)
    : plan_(plan),
      spare_(spare_loads(plan.network, plan.protect, backup_routes(plan))),
      routes_on_(plan.network.spans.size()) {
  const std::span<const BackupRoute> routes = backup_routes(plan);
  for (int i = 0; i < std::ssize(routes); ++i) {
    for (const SpanId span : routes[i].spans) routes_on_[span].push_back(i);
  }
}

std::vector<BackupRestoration::Loss> BackupRestoration::losses_to(const Failure& failure) const {
  const Network& network = plan_.network;
  std::set<int> hit;
  for (const SpanId span : failure.spans) hit.insert(routes_on_[span].begin(), routes_on_[span].end());
  const auto is_down = [&](SpanId id) { return std::ranges::binary_search(failure.spans, id); };
  std::map<Link, double> taken;
  std::vector<Loss> losses;
  for (const int number : hit) {
    const BackupRoute& route = backup_routes(plan_)[number];
    const std::vector<NodeId> nodes = nodes_along(network, route.from, route.backup);
    const bool is_cut = std::ranges::any_of(route.backup, is_down);
    double moved = is_cut ? 0 : static_cast<double>(route.units);
    for (std::size_t i = 0; i < route.backup.size(); ++i) {
      const SpanId id = route.backup[i];
      const double left = spare_[id][nodes[i] == network.spans[id].a ? 0 : 1] - taken[{id, nodes[i]}];
      moved = std::clamp(left, 0.0, moved);
    }
    for (std::size_t i = 0; i < route.backup.size(); ++i) taken[{route.backup[i], nodes[i]}] += moved;
    if (moved < static_cast<double>(route.units))
      losses.push_back({number, {route.from, nodes.back(), route.units - static_cast<Units>(moved)}, is_cut});
  }
  return losses;
}

std::vector<std::string> faults_of_backups(const Plan& plan, const Network& network, Protection protect) {
  const BackupRestoration backups(plan);
  Remains remains(network);
  std::vector<std::string> faults;
  for (const Failure& failure : list_failures(network, protect)) {
    remains.cut(failure.spans);
    Units short_by = 0;
    for (const BackupRestoration::Loss& loss : backups.losses_to(failure)) {
      if (!loss.is_backup_cut) {
        short_by = std::min(kMaxUnits, short_by + std::min(kMaxUnits, loss.lost.units));
      } else if (remains.connects(loss.lost)) {
        faults.push_back(
            fmt::format("{} takes both route {} and its backup", describe(network, failure), loss.route));
      }
    }
    if (short_by == 0) continue;
    faults.push_back(fmt::format("the loss of {} leaves {} unit{} with no spare capacity",
                                 describe(network, failure), short_by, short_by == 1 ? "" : "s"));
  }
  return faults;
}

}  // namespace hitless::analysis
