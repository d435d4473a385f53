// Sets each scheme's outage and delay beside the cost that the engine finds for it.
#include <vector>

#include "analysis/demand_delays.h"
#include "analysis/duplex_cost.h"
#include "analysis/valid_plan.h"
#include "engine/compare.h"
#include "engine/finish.h"
#include "hitless/analysis.h"
#include "model/schemes.h"

namespace hitless {
namespace analysis {
namespace {

double worst_outage_ms(Layout layout, const Analysis::RecoveryTimes& times) {
  if (layout == Layout::kCycles) return times.cycle_worst_ms;
  return layout == Layout::kBackups ? times.backup_worst_ms : times.code_ms;
}

void measure_row(const Plan& plan, int threads, ComparisonRow& row) {
  // Groups have no outage, and analyse() would try every two failures in each.
  const Assumptions assumptions{.us_per_km = plan.limits.us_per_km};
  const Layout layout = layout_of(plan);
  row.outage_ms = layout == Layout::kGroups
                      ? 0
                      : worst_outage_ms(layout, analyse_valid(plan, assumptions, threads).recovery);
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
  Comparison result = engine::compare_plans(
      network, breakdown, engine::with_limit_as_deadline(options),
      [&](const Plan& plan, ComparisonRow& row) { analysis::measure_row(plan, options.threads, row); });
  result.cheapest_hitless = analysis::cheapest_hitless(result.totals);
  return result;
}

}  // namespace hitless
