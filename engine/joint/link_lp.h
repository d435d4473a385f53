// The LP that couples destinations (Dantzig and Wolfe, 1960). Column j covers row i a_ij times and puts l_aj
// units on link a. Purchase k buys z_k units within its range, and o_k more at the penalty:
//   minimise sum_k price_k (z_k + o_k) + penalty o_k,
//   with sum_j a_ij n_j >= t_i for each row,  and z_k + o_k - sum_j l_aj n_j >= base_a for each link a of k.
// The duals of the links are their prices.
#pragma once

#include <span>
#include <vector>

#include "engine/joint/link_costs.h"
#include "lp/simplex.h"
#include "model/budget.h"

namespace hitless::engine {

struct LoadColumn {
  lp::SparseVector rows;
  lp::SparseVector loads;  // By link.
};

class LinkLp {
 public:
  // The first columns are `first`, one for each row, which covers it alone. `ranges` are by purchase. The
  // costs must outlive it.
  LinkLp(const LinkCosts& costs, std::span<const double> demand, std::span<const LoadColumn> first,
         const LinkValues& base, std::span<const lp::Bounds> ranges);

  // Columns are numbered from 0.
  int add(const LoadColumn& column);
  void bar(int column) { simplex_.set_bounds(lp_column(column), {0, 0}); }
  // Deletes the others, which must not be basic, and numbers these afresh.
  void keep(std::span<const int> columns);
  void set_demand(int row, double units) { simplex_.set_bounds(lp::RowId{row}, {units / unit_}); }
  void set_base(const LinkValues& base);
  void set_range(int purchase, lp::Bounds range);

  // False if the budget ran out.
  bool solve(Budget& budget);

  // These two, and the prices, are of the last solve that finished. The rest holds only straight after one.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] double overflow() const { return overflow_; }
  [[nodiscard]] double count(int column) const {
    return unit_ * std::max(0.0, simplex_.value(lp_column(column)));
  }
  [[nodiscard]] bool is_basic(int column) const {
    return simplex_.basis_status(lp_column(column)) == lp::BasisStatus::kBasic;
  }
  [[nodiscard]] double dual(int row) const { return std::max(0.0, simplex_.dual(lp::RowId{row})); }
  [[nodiscard]] const LinkValues& prices() const { return prices_; }
  [[nodiscard]] double bought(int purchase) const;
  [[nodiscard]] int row_count() const { return simplex_.row_count(); }

 private:
  [[nodiscard]] lp::ColumnId lp_column(int column) const { return lp::ColumnId{first_column_ + column}; }
  [[nodiscard]] lp::Column entries_of(const LoadColumn& column) const;
  void read_prices();

  const LinkCosts* costs_;
  double unit_;  // The LP counts in this many units.
  int first_column_;
  std::vector<lp::RowId> link_rows_;
  lp::Simplex simplex_;
  LinkValues prices_;
  double value_ = pricing::kInfinity;
  double overflow_ = 0;
};

// From 0 to each purchase's capacity.
[[nodiscard]] std::vector<lp::Bounds> full_ranges(const LinkCosts& costs);

}  // namespace hitless::engine
