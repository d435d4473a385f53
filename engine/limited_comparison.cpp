#include "engine/limited_comparison.h"

#include <algorithm>
#include <chrono>
#include <vector>

#include "engine/compared_schemes.h"
#include "model/legs.h"
#include "model/plan.h"
#include "model/schemes.h"

namespace hitless::engine {
namespace {

double seconds_after(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

ComparisonRow planned_row(const Network& network, const Options& options, const MeasurePlan& measure) {
  const Clock::time_point start = Clock::now();
  ComparisonRow row{.scheme = options.scheme};
  try {
    const Result result = plan_network(network, options);
    row.seconds = seconds_after(start);
    row.cost = result.plan.cost;
    row.working_cost = result.total.working_cost;
    row.pair_cost = result.total.pair_cost;
    row.lower_bound = result.plan.lower_bound;
    row.lp_proven = is_lp_proven(result.plan);
    row.groups = structures_of(result.plan).count;
    row.ending = result.ending;
    measure(result.plan, row);
    return row;
  } catch (const CapacityError& error) {
    row.refusal = error.what();
    row.lp_proven = error.shortfall.is_proved;
  } catch (const DelayError& error) {
    row.refusal = error.what();
    row.lp_proven = std::ranges::any_of(error.demands, &LateDemand::is_proved);
  }
  row.ending = row.lp_proven ? Ending::kSolved : Ending::kBudgetSpent;
  row.seconds = seconds_after(start);
  return row;
}

}  // namespace

Comparison compare_under_limits(const Network& network, Breakdown breakdown, const Options& options,
                                const MeasurePlan& measure) {
  if (breakdown != Breakdown::kNone)
    throw InputError("under `Options::limits` each scheme has a total only, so there is no breakdown");
  const Clock::time_point start = Clock::now();
  const std::vector<Scheme> schemes = compared_schemes(options);
  const Legs legs = split_at_bridges(network);
  Comparison result{{}, {}, legs.bridges};
  result.totals.reserve(schemes.size());
  for (const Scheme scheme : schemes) {
    Options own = options_for(scheme, options);
    own.progress = nullptr;
    own.schemes.clear();
    if (info_of(scheme).layout != Layout::kGroups) own.team = nullptr;
    // Each row has an equal share of the time that is left.
    const auto rows_left = static_cast<double>(schemes.size() - result.totals.size());
    if (options.time_limit)
      own.time_limit = std::max(0.0, *options.time_limit - seconds_after(start)) / rows_left;
    if (options.deadline) own.deadline = after(-seconds_after(*options.deadline) / rows_left);
    ComparisonRow& row = result.totals.emplace_back(planned_row(network, own, measure));
    row.destinations = static_cast<int>(legs.by_destination().size());
    result.ending = std::max(result.ending, row.ending);
  }
  return result;
}

}  // namespace hitless::engine
