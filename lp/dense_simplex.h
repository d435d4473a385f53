// The simplex method on a dense dictionary, for an LP of a few hundred columns that is solved again and again
// with new rows, bounds and costs. A pivot is one pass of vector code, there is nothing to factor between
// solves, and both methods price by exact steepest edges.
//
// It does not scale the problem, so the coefficients should be near 1. Every column needs a finite bound.
#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "lp/dictionary.h"
#include "lp/problem.h"
#include "lp/tableau.h"

namespace hitless::lp {

class DenseSimplex {
 public:
  // Integrality is ignored. The dual tolerance is a share of the mean cost.
  explicit DenseSimplex(const Problem& problem, Tolerances tolerances = {});

  RowId add_row(Bounds bounds, std::span<const Term> terms);
  // The rows must be basic. The rest are numbered from 0 again, in order.
  void delete_rows(std::span<const RowId> rows);
  void set_cost(ColumnId column, double cost);
  void set_bounds(ColumnId column, Bounds bounds) { set_variable_bounds(index(column), bounds); }
  void set_bounds(RowId row, Bounds bounds) { set_variable_bounds(variable(row), bounds); }
  // Starts from as many of these columns and rows as are independent.
  void set_basis(std::span<const ColumnId> columns, std::span<const RowId> rows);

  // `limits.work` counts from the start of this call.
  Status solve(const Limits& limits = {});

  [[nodiscard]] Problem problem() const;  // As it now stands.
  [[nodiscard]] double objective() const;
  [[nodiscard]] double value(ColumnId column) const { return value_of(index(column)); }
  [[nodiscard]] double dual(RowId row) const;
  [[nodiscard]] BasisStatus basis_status(ColumnId column) const { return variables_[index(column)].status; }
  [[nodiscard]] BasisStatus basis_status(RowId row) const { return variables_[variable(row)].status; }
  [[nodiscard]] Bounds bounds(ColumnId column) const { return variables_[index(column)].bounds; }
  [[nodiscard]] int row_count() const { return static_cast<int>(rows_.size()); }
  [[nodiscard]] int column_count() const { return columns_; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  // The columns come first, and then one for each row, which holds its activity.
  struct Variable {
    Bounds bounds;
    BasisStatus status = BasisStatus::kBasic;
    int place = 0;  // Its row of the dictionary if it is basic, and otherwise its column.
  };
  // A row of the dictionary. Its bounds may have been shifted.
  struct Basic {
    int variable = 0;
    double value = 0;
    Bounds bounds;
    double weight = 0;  // 1 plus its squared norm, or 0 if that is not known.
  };

  [[nodiscard]] int variable(RowId row) const { return columns_ + index(row); }
  [[nodiscard]] double value_of(int j) const;
  void set_variable_bounds(int j, Bounds bounds);
  void rest(int j, BasisStatus wanted);
  void append(int row);
  void rebuild(const std::vector<bool>& is_basic);
  void exchange(int row, int column, BasisStatus leaving_status, Dictionary::Line* norms);
  void move(int column, double step);
  void compute_values();
  void compute_reduced_costs();
  [[nodiscard]] bool is_accurate();
  [[nodiscard]] bool reached(const Limits& limits);
  [[nodiscard]] double jitter();

  [[nodiscard]] int dual_leaving();
  [[nodiscard]] int dual_entering(int row, double sign);
  void shift_costs(bool all);
  Status run_dual(const Limits& limits);
  [[nodiscard]] int primal_entering() const;
  [[nodiscard]] const Nonzero* primal_leaving(double direction) const;
  Status run_primal(const Limits& limits);

  Tolerances tolerances_;
  int columns_;
  double offset_;
  std::vector<double> costs_;
  std::vector<std::vector<Term>> rows_;
  std::vector<Variable> variables_;
  Dictionary dictionary_;
  std::vector<Basic> basic_;
  // By column of the dictionary. A direction is 1 at the lower bound, -1 at the upper, and 0 if they are
  // equal.
  std::vector<int> nonbasic_;
  Dictionary::Line values_, directions_, reduced_costs_, norms_, line_;
  SparseVector entries_;
  std::vector<double> products_;
  bool values_are_stale_ = false, costs_are_stale_ = true;
  std::int64_t iterations_ = 0, checked_at_ = 0, work_ = 0, next_poll_ = 0;
  std::minstd_rand random_;
};

}  // namespace hitless::lp
