#include "engine/master/restricted_mip.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace hitless::engine {

// Counts may run to billions, so the unknowns are their changes from the LP's counts rounded down. That keeps
// the numbers small enough for fractions, and a gap of 0, to mean something.
RestrictedMipResult solve_restricted_mip(const CoveringProblem& problem, const MasterLp& master,
                                         const ColumnPool& pool, std::span<const RankedColumn> chosen,
                                         lp::MipOptions options) {
  const pricing::ColumnLimits limits = limits_within(problem.limits, problem.demand);
  const LpRows rows(limits);
  IntegerSolution base;  // Here a count may be 0.
  RowDemand rest = problem.demand;
  for (const auto& [id, count] : master.basis()) {
    if (!limits.allows(pool[id].rows) || !base.counts.emplace(id, static_cast<Units>(count)).second) continue;
    for (const pricing::Row row : pool[id].rows) rest[row] -= base.counts[id];
  }
  for (const RankedColumn& one : chosen) base.counts.try_emplace(one.id, 0);
  lp::Problem mip;
  for (const pricing::Row row : rows.all()) {
    mip.add_row({static_cast<double>(rest[row]), lp::kInfinity});
    base.counts.try_emplace(problem.fallback_in(pool, row), 0);
  }
  for (const auto& [id, count] : base.counts)
    mip.add_column(
        {pool[id].cost, {-static_cast<double>(count), lp::kInfinity}, true, rows.entries(pool[id].rows)});

  const double base_cost = base.cost(pool);
  options.cutoff -= base_cost;
  const lp::MipResult found = lp::branch_and_bound(mip, options);
  // The fallback columns are always feasible, so an infinite bound can only come from rounding.
  const bool sound = found.bound < lp::kInfinity;
  RestrictedMipResult result{std::nullopt, sound ? base_cost + found.bound : 0,
                             found.status != lp::Status::kLimit, found.work};
  if (!found.values) return result;
  auto change = found.values->begin();
  for (auto& [id, count] : base.counts) count += std::llround(*change++);
  std::erase_if(base.counts, [](const auto& entry) { return entry.second <= 0; });
  result.solution = std::move(base);
  return result;
}

}  // namespace hitless::engine
