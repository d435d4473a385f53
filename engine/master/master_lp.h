// The restricted master: the LP of covering.h over some of the pool's columns. Its duals y >= 0 are what
// pricing is asked about.
#pragma once

#include <vector>

#include "engine/master/covering.h"
#include "lp/simplex.h"

namespace hitless::engine {

class MasterLp {
 public:
  struct BasicColumn {
    PoolId id{};
    double count = 0;
  };

  using Inverse = pricing::PerRow<std::vector<double>>;

  // Starts from the problem's fallback columns, which the pool must hold. Both must outlive it.
  MasterLp(const CoveringProblem& problem, const ColumnPool& pool);
  // The same for what is left of the demand, with only the columns that fit it.
  MasterLp(const CoveringProblem& problem, const ColumnPool& pool, const RowDemand& rest);

  // Brings in the pool's columns that improve it, until none does. False if the budget ran out first.
  bool solve(Budget& budget);
  // The next solve starts from the basis that it has.
  void set_demand(const RowDemand& demand);
  // Lowers the demand, and bars the columns that no longer fit it.
  void reduce_demand(const RowDemand& rest);

  // Of the last solve that finished; until one does for this demand, of the fallback columns.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] const RowDemand& demand() const { return demand_; }
  [[nodiscard]] const pricing::Query& query() const { return query_; }
  [[nodiscard]] const std::vector<BasicColumn>& basis() const { return basis_; }
  [[nodiscard]] std::vector<pricing::ColumnPtr> basic_columns() const;
  [[nodiscard]] int row_count() const { return static_cast<int>(rows_.all().size()); }
  // For each row, how one more unit of demand would change the counts of the basis.
  // Empty unless the last solve finished.
  [[nodiscard]] Inverse inverse(Budget& budget);

 private:
  MasterLp(const CoveringProblem& problem, const ColumnPool& pool, const RowDemand& demand,
           pricing::ColumnLimits limits);

  [[nodiscard]] lp::Column lp_column(PoolId id) const;
  [[nodiscard]] lp::Bounds row_bounds(pricing::Row row) const;
  [[nodiscard]] bool is_basic(int column) const;
  void start_from_fallback();
  void set_sides(const RowDemand& demand);
  void list_new_columns();
  void bar_misfits();
  void read_solution();
  void trim_duals();
  void drop_idle_columns();
  bool add_improving_columns(Budget& budget);

  const CoveringProblem* problem_;
  const ColumnPool* pool_;
  RowDemand demand_;
  LpRows rows_;
  double unit_ = 1;  // The LP counts in this many units.
  lp::Simplex simplex_;
  std::vector<PoolId> columns_;  // By LP column.
  IdVector<PoolId, bool> in_lp_;
  std::vector<PoolId> candidates_;  // Those within the limits, of as many as in_lp_ covers.
  pricing::Query query_;
  std::vector<BasicColumn> basis_;
  double value_ = 0;
  bool solved_ = false;
};

}  // namespace hitless::engine
