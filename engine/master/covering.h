// The covering problem that every scheme solves. Column j costs c_j and covers row i a_ij times, and row i
// must be covered t_i times:
//   minimise sum_j c_j n_j,  with sum_j a_ij n_j >= t_i for each i, and n >= 0 whole.
#pragma once

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

#include "engine/master/column_pool.h"
#include "lp/problem.h"
#include "pricing/pricer.h"

namespace hitless::engine {

using RowDemand = pricing::PerRow<Units>;  // t

struct CoveringProblem {
  RowDemand demand;
  pricing::ColumnLimits limits;
  // For each row of the master, a column that covers it, such as 1+1. So there is always a solution.
  pricing::PerRow<pricing::ColumnPtr> fallback;
  double objective_step = 0;  // Every cost is a whole multiple of this, unless it is 0.
  PlanClass plans;            // What a proof about this problem is a proof about.

  [[nodiscard]] ColumnPool fallback_pool() const;
  // The pool's cheapest column with the rows of that fallback.
  [[nodiscard]] PoolId fallback_in(const ColumnPool& pool, pricing::Row row) const {
    return pool.find(fallback[row]->rows).value();
  }
  [[nodiscard]] pricing::ColumnCounts fallback_solution() const;
  [[nodiscard]] double round_up(double bound) const { return pricing::round_up(bound, objective_step); }
};

struct IntegerSolution {
  std::map<PoolId, Units> counts;  // n, where it is above 0.

  [[nodiscard]] double cost(const ColumnPool& pool) const;
};

// Numbers the rows that some limits allow, as the rows of an LP.
class LpRows {
 public:
  explicit LpRows(const pricing::ColumnLimits& limits);

  [[nodiscard]] const std::vector<pricing::Row>& all() const { return rows_; }
  [[nodiscard]] lp::RowId of(pricing::Row row) const { return numbers_[row]; }
  // A column's coefficients. The limits must allow its rows.
  [[nodiscard]] std::vector<lp::Entry> entries(const pricing::Rows& rows) const;

 private:
  std::vector<pricing::Row> rows_;
  pricing::PerRow<lp::RowId> numbers_;
};

// Where rows can be dropped, the columns that cover no row more often than its demand: some best solution
// uses only these. Elsewhere, the limits as they are.
[[nodiscard]] pricing::ColumnLimits limits_within(pricing::ColumnLimits limits, const RowDemand& demand);

// How many copies of a column with these rows cover no row more often than its demand.
[[nodiscard]] inline Units copies_that_fit(const pricing::Rows& rows, const RowDemand& demand) {
  Units copies = kMaxUnits;
  for (const pricing::Row row : rows)
    copies = std::min<Units>(copies, demand[row] / std::ranges::count(rows, row));
  return std::max<Units>(0, copies);
}

struct RankedColumn {
  double reduced_cost = 0;
  PoolId id{};
  bool operator<(const RankedColumn& other) const {
    return std::tie(reduced_cost, id) < std::tie(other.reduced_cost, other.id);
  }
};

// The pool's columns within the query's limits whose reduced cost is below `threshold`, least first.
[[nodiscard]] std::vector<RankedColumn> rank_columns(const ColumnPool& pool, const pricing::Query& query,
                                                     double threshold = pricing::kInfinity);

// Takes away what no demand needs: single rows where they can be dropped, and otherwise whole copies.
void remove_surplus(IntegerSolution& solution, const CoveringProblem& problem, pricing::Pricer& pricer,
                    ColumnPool& pool);

}  // namespace hitless::engine
