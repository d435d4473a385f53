// The figures of shared backup paths. The node before a cut notices it and tells the source, back along the
// route. The source sets up the backup with a message to the destination and its answer, and switches:
//   outage = detect + (flight + relays, back to the source) + 2 (flight + relays, along the backup) + switch
//            + max(0, flight of the backup - flight of the route)
#include <algorithm>
#include <set>

#include "analysis/backup_restoration.h"
#include "analysis/figures.h"
#include "analysis/timing.h"
#include "model/graph.h"
#include "model/plan.h"

namespace hitless::analysis {
namespace {

// From one event on the route and another on the backup. A risk that takes both is fatal alone.
double downtime_of_both(const Network& network, const BackupRoute& route, const Risks& risks,
                        const Assumptions& assumptions) {
  const auto downtime_of = [&](const std::vector<SpanId>& spans, const std::vector<SpanId>& others) {
    double down = 0;
    std::set<int> own;
    for (const SpanId span : spans) {
      add_chance(down, downtime(network, span, assumptions));
      own.insert(risks.on[span].begin(), risks.on[span].end());
    }
    for (const SpanId span : others) {
      for (const int risk : risks.on[span]) own.erase(risk);
    }
    return down + static_cast<double>(own.size()) * risks.downtime;
  };
  return downtime_of(route.spans, route.backup) * downtime_of(route.backup, route.spans);
}

}  // namespace

std::vector<double> backup_outages(const Network& network, const BackupRoute& route,
                                   const Assumptions& assumptions) {
  const double per_length = pace_of(assumptions).per_length;
  const double backup = per_length * length_of(network, route.backup);
  double outage = assumptions.detect_ms + assumptions.switch_ms +
                  2 * (backup + static_cast<double>(route.backup.size()) * assumptions.relay_ms) +
                  std::max(0.0, backup - per_length * length_of(network, route.spans));
  std::vector<double> outages;
  outages.reserve(route.spans.size());
  for (const SpanId span : route.spans) {
    outages.push_back(outage);
    outage += flight_ms(network, span, assumptions) + assumptions.relay_ms;
  }
  return outages;
}

// The mean is over each unit and each span of its route.
void time_backups(const Plan& plan, const Assumptions& assumptions, Analysis::RecoveryTimes& times) {
  double sum = 0;
  double weight = 0;
  for (const BackupRoute& route : backup_routes(plan)) {
    for (const double outage : backup_outages(plan.network, route, assumptions)) {
      times.backup_worst_ms = std::max(times.backup_worst_ms, outage);
      sum += static_cast<double>(route.units) * outage;
      weight += static_cast<double>(route.units);
    }
  }
  times.backup_mean_ms = weight > 0 ? sum / weight : 0;
}

// Two events that want the same spare capacity are not counted.
Figures assess_backups(const Plan& plan, const Risks& risks, const Assumptions& assumptions,
                       Analysis::RecoveryTimes& times) {
  const Network& network = plan.network;
  time_backups(plan, assumptions, times);
  Figures figures;
  for (const BackupRoute& route : backup_routes(plan)) {
    figures.legs[{route.from, nodes_along(network, route.from, route.spans).back()}].add(
        static_cast<double>(route.units), pace_of(assumptions).per_length * length_of(network, route.spans),
        0, downtime_of_both(network, route, risks, assumptions));
  }
  const BackupRestoration restoration(plan);
  for (const Failure& failure : list_failures(network, {.risks = true, .nodes = true})) {
    for (const BackupRestoration::Loss& loss : restoration.losses_to(failure)) {
      LegFigures& leg = figures.legs[{loss.lost.source, loss.lost.destination}];
      const NodeId node{failure.number};
      if (failure.kind == Failure::Kind::kRisk) {
        leg.lost_to[failure.number] += static_cast<double>(loss.lost.units);
      } else if (node != loss.lost.source && node != loss.lost.destination) {
        leg.lost_at[node] += static_cast<double>(loss.lost.units);
      }
    }
  }
  return figures;
}

}  // namespace hitless::analysis
