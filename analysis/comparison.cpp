// Sets each scheme's outage and delay beside the cost that the engine finds for it.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <vector>

#include "analysis/demand_delays.h"
#include "analysis/duplex_cost.h"
#include "analysis/figures.h"
#include "engine/compare.h"
#include "engine/finish.h"
#include "hitless/analysis.h"
#include "model/schemes.h"
#include "model/work.h"

namespace hitless {
namespace analysis {
namespace {

// A code has none. analyse() would also try every two failures, and every node.
double worst_outage_ms(const Plan& plan, const Assumptions& assumptions) {
  Analysis::RecoveryTimes times;
  if (layout_of(plan) == Layout::kBackups) time_backups(plan, assumptions, times);
  if (layout_of(plan) == Layout::kCycles)
    (void)assess_cycles(plan, Risks(plan.network, assumptions), assumptions, times);
  return std::max(times.backup_worst_ms, times.cycle_worst_ms);
}

// To measure the rows at the end. In a plane, the two routes of a demand have about 2 sqrt(nodes) spans.
Clock::duration time_to_measure(const Network& network) {
  const auto hops =
      static_cast<std::int64_t>(2 * std::sqrt(network.nodes.size())) * std::ssize(network.demands);
  return std::chrono::nanoseconds(work::kFinishHop * hops);
}

void measure_row(const Plan& plan, ComparisonRow& row) {
  const Assumptions assumptions{.us_per_km = plan.limits.us_per_km};
  row.outage_ms = worst_outage_ms(plan, assumptions);
  const DelaySummary in_step = summarise_delays(plan, assumptions, Numbering::kInStep);
  const DelaySummary offset = summarise_delays(plan, assumptions, Numbering::kOffset);
  row.mean_delay_ms = in_step.mean_ms;
  row.max_delay_ms = in_step.worst_ms;
  row.mean_signal_delay_ms = offset.mean_ms;
  row.max_signal_delay_ms = offset.worst_ms;
  row.duplex_cost = duplex_cost(plan);
}

// Of schemes that cost the same, the first is the simplest.
std::optional<Scheme> cheapest_hitless(const std::vector<ComparisonRow>& totals) {
  constexpr double kSameTotal = 1e-9;
  std::optional<Scheme> best;
  double least = 0;
  for (const ComparisonRow& row : totals) {
    if (!row.scheme || !row.refusal.empty() || info_of(*row.scheme).needs_signalling) continue;
    if (best && row.cost >= least * (1 - kSameTotal)) continue;
    best = row.scheme;
    least = row.cost;
  }
  return best;
}

}  // namespace
}  // namespace analysis

Comparison compare_schemes(const Network& network, Breakdown breakdown, const Options& options) {
  Options timed = engine::with_limit_as_deadline(options);
  if (timed.deadline && *timed.deadline > Clock::now()) *timed.deadline -= analysis::time_to_measure(network);
  Comparison result = engine::compare_plans(network, breakdown, timed, analysis::measure_row);
  result.cheapest_hitless = analysis::cheapest_hitless(result.totals);
  return result;
}

}  // namespace hitless
