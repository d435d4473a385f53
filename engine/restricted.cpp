#include "engine/restricted.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace hitless::engine {

// Counts may run to billions, so the unknowns are their changes from the LP's counts rounded down. That keeps
// the numbers small enough for fractions, and a gap of 0, to mean something.
Restricted solve_restricted(const Master& master, const Traffic& traffic, const Pool& pool,
                            std::span<const Ranked> chosen, lp::MipOptions options) {
  const pricing::Scope scope = scope_within(master.query().scope, traffic);
  const Rows rows(scope);
  Placement base;  // Here a count may be 0.
  Traffic rest = traffic;
  for (const auto& [group, count] : master.basis()) {
    if (!scope.allows(pool[group].sources)) continue;
    base.counts[group] = static_cast<Units>(count);
    for (const pricing::Vertex source : pool[group].sources) rest[source] -= base.counts[group];
  }
  for (const Ranked& one : chosen) base.counts.try_emplace(one.group, 0);
  lp::Problem problem;
  for (const pricing::Vertex source : rows.sources()) {
    problem.add_row({static_cast<double>(rest[source]), lp::kInfinity});
    base.counts.try_emplace(pool.find({source}).value(), 0);
  }
  for (const auto& [group, count] : base.counts) {
    problem.add_column({pool[group].cost,
                        {-static_cast<double>(count), lp::kInfinity},
                        true,
                        rows.entries(pool[group].sources)});
  }

  const double base_cost = base.cost(pool);
  options.cutoff -= base_cost;
  const lp::MipResult result = lp::branch_and_bound(problem, options);
  // 1+1 is always feasible, so an infinite bound can only be rounding's doing.
  const bool sound = result.bound < lp::kInfinity;
  Restricted restricted{std::nullopt, sound ? base_cost + result.bound : 0,
                        result.status != lp::Status::kLimit, result.work};
  if (!result.values) return restricted;
  auto change = result.values->begin();
  for (auto& [group, count] : base.counts) count += std::llround(*change++);
  std::erase_if(base.counts, [](const auto& entry) { return entry.second <= 0; });
  restricted.placement = std::move(base);
  return restricted;
}

}  // namespace hitless::engine
