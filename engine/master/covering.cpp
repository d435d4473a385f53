#include "engine/master/covering.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace hitless::engine {

using pricing::ColumnPtr;
using pricing::Row;

ColumnPool CoveringProblem::fallback_pool() const {
  ColumnPool pool;
  for (const ColumnPtr& column : fallback) {
    if (column) pool.add(column);
  }
  return pool;
}

pricing::ColumnCounts CoveringProblem::fallback_solution() const {
  pricing::ColumnCounts solution;
  for (const Row row : demand.ids()) {
    if (demand[row] > 0) solution.emplace_back(fallback[row], demand[row]);
  }
  return solution;
}

double IntegerSolution::cost(const ColumnPool& pool) const {
  double total = 0;
  for (const auto& [id, count] : counts) total += static_cast<double>(count) * pool[id].cost;
  return total;
}

LpRows::LpRows(const pricing::ColumnLimits& limits) : numbers_(limits.max_per_row.size(), lp::RowId{-1}) {
  for (const Row row : numbers_.ids()) {
    if (limits.max_per_row[row] == 0) continue;
    numbers_[row] = lp::RowId{static_cast<int>(rows_.size())};
    rows_.push_back(row);
  }
}

std::vector<lp::Entry> LpRows::entries(const pricing::Rows& rows) const {
  std::vector<lp::Entry> entries;
  entries.reserve(rows.size());
  for (const Row row : rows) {
    if (entries.empty() || entries.back().row != numbers_[row]) entries.push_back({numbers_[row], 0});
    ++entries.back().value;
  }
  return entries;
}

pricing::ColumnLimits limits_within(pricing::ColumnLimits limits, const RowDemand& demand) {
  if (!limits.can_drop_rows) return limits;
  for (const Row row : demand.ids())
    limits.max_per_row[row] = static_cast<int>(std::min<Units>(limits.max_per_row[row], demand[row]));
  return limits;
}

std::vector<RankedColumn> rank_columns(const ColumnPool& pool, const pricing::Query& query,
                                       double threshold) {
  std::vector<RankedColumn> ranked;
  for (const PoolId id : pool.ids()) {
    const double reduced_cost = query.reduced_cost(pool[id]);
    if (reduced_cost < threshold && !pool.is_replaced(id) && query.limits.allows(pool[id].rows))
      ranked.push_back({reduced_cost, id});
  }
  std::sort(ranked.begin(), ranked.end());
  return ranked;
}

namespace {

struct Shrinking {
  PoolId id{};
  ColumnPtr rest;  // Null if nothing is left.
  double saving = 0;
};

// The column of the solution that saves most by covering this row once less.
std::optional<Shrinking> best_to_shrink(const IntegerSolution& solution, Row row, pricing::Pricer& pricer,
                                        const ColumnPool& pool) {
  std::optional<Shrinking> best;
  for (const auto& [id, count] : solution.counts) {
    const pricing::Column& column = pool[id];
    if (!std::binary_search(column.rows.begin(), column.rows.end(), row)) continue;
    ColumnPtr rest = column.rows.size() > 1 ? pricer.without(column, row) : nullptr;
    if (column.rows.size() > 1 && !rest) continue;
    const double saving = column.cost - (rest ? rest->cost : 0);
    if (!best || saving > best->saving) best = {id, std::move(rest), saving};
  }
  return best;
}

// Dearest first. No column may cover a row twice.
void remove_idle_copies(IntegerSolution& solution, RowDemand& surplus, const ColumnPool& pool) {
  std::vector<PoolId> by_cost;
  by_cost.reserve(solution.counts.size());
  for (const auto& [id, count] : solution.counts) by_cost.push_back(id);
  std::stable_sort(by_cost.begin(), by_cost.end(),
                   [&](PoolId a, PoolId b) { return pool[a].cost > pool[b].cost; });
  for (const PoolId id : by_cost) {
    Units idle = solution.counts[id];
    for (const Row row : pool[id].rows) idle = std::min(idle, surplus[row]);
    for (const Row row : pool[id].rows) surplus[row] -= idle;
    if ((solution.counts[id] -= idle) == 0) solution.counts.erase(id);
  }
}

}  // namespace

void remove_surplus(IntegerSolution& solution, const CoveringProblem& problem, pricing::Pricer& pricer,
                    ColumnPool& pool) {
  RowDemand surplus;
  for (const Units units : problem.demand) surplus.add(-units);
  for (const auto& [id, count] : solution.counts) {
    for (const Row row : pool[id].rows) surplus[row] += count;
  }
  if (!problem.limits.can_drop_rows) return remove_idle_copies(solution, surplus, pool);
  for (const Row row : surplus.ids()) {
    while (surplus[row] > 0) {
      std::optional<Shrinking> best = best_to_shrink(solution, row, pricer, pool);
      if (!best) break;
      const Units moved = std::min(solution.counts[best->id], surplus[row]);
      surplus[row] -= moved;
      if ((solution.counts[best->id] -= moved) == 0) solution.counts.erase(best->id);
      if (best->rest) solution.counts[pool.add(std::move(best->rest))] += moved;
    }
  }
}

}  // namespace hitless::engine
