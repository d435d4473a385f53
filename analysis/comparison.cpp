// Sets each scheme's outage and delay beside the cost that the engine finds for it.
#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "analysis/timing.h"
#include "engine/compare.h"
#include "hitless/analysis.h"
#include "model/legs.h"
#include "model/schemes.h"
#include "model/traffic.h"

namespace hitless {
namespace analysis {
namespace {

// The delays that analyse() gives, without its trials of every two failures in every group.
Analysis delays_of_groups(const Plan& plan, const Assumptions& assumptions) {
  std::map<std::pair<NodeId, NodeId>, double> legs;
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) {
      const double delivers = Timing(plan.network, group, assumptions).delivers;
      for (const NodeId source : group.sources) {
        double& delay = legs[{source, part.node}];
        delay = std::max(delay, delivers);
      }
    }
  }
  Analysis result;
  const BridgeForest forest(plan.network);
  for (const Demand& demand : merged_demands(plan.network.demands)) {
    double& delay = result.demands.emplace_back(Analysis::OfDemand{demand}).delay_ms;
    const Itinerary way = forest.itinerary(demand);
    for (const Demand& leg : way.legs) delay += legs.at({leg.source, leg.destination});
    for (const BridgeLoad& load : way.bridges) delay += flight_ms(plan.network, load.span, assumptions);
  }
  return result;
}

double worst_outage_ms(Layout layout, const Analysis::RecoveryTimes& times) {
  if (layout == Layout::kCycles) return times.cycle_worst_ms;
  return layout == Layout::kBackups ? times.backup_worst_ms : times.code_ms;
}

void add_times(const Plan& plan, int threads, ComparisonRow& row) {
  const Analysis found =
      layout_of(plan) == Layout::kGroups ? delays_of_groups(plan, {}) : analyse(plan, {}, threads);
  double sum = 0;
  double worst = 0;
  for (const Analysis::OfDemand& own : found.demands) {
    sum += own.delay_ms * static_cast<double>(own.demand.units);
    worst = std::max(worst, own.delay_ms);
  }
  row.outage_ms = worst_outage_ms(layout_of(plan), found.recovery);
  row.mean_delay_ms = sum / static_cast<double>(std::max<Units>(1, plan.network.total_units()));
  row.max_delay_ms = worst;
}

// Of schemes that cost the same, the first is the simplest.
std::optional<Scheme> cheapest_hitless(const std::vector<ComparisonRow>& totals) {
  constexpr double kSameTotal = 1e-9;
  std::optional<Scheme> best;
  double least = 0;
  for (const ComparisonRow& row : totals) {
    if (!row.scheme || info_of(*row.scheme).needs_signalling) continue;
    if (best && row.cost >= least * (1 - kSameTotal)) continue;
    best = row.scheme;
    least = row.cost;
  }
  return best;
}

}  // namespace
}  // namespace analysis

Comparison compare_schemes(const Network& network, Breakdown breakdown, const Options& options) {
  Comparison result = engine::compare_plans(
      network, breakdown, options,
      [&](const Plan& plan, ComparisonRow& row) { analysis::add_times(plan, options.threads, row); });
  result.cheapest_hitless = analysis::cheapest_hitless(result.totals);
  return result;
}

}  // namespace hitless
