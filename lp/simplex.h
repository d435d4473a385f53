// The revised simplex method for bounded variables. Each solve starts from the last basis: new columns
// leave it primal feasible and go to the primal method; new rows and bounds go to the dual.
//
// Signs: reduced cost = cost - sum_i dual_i a_ij, so a row held at its lower bound has a dual >= 0.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lp/problem.h"
#include "lp/tableau.h"

namespace hitless::lp {

class Simplex {
 public:
  // Good for the Simplex that gave it, until a row is added.
  struct Basis {
    std::vector<int> basic;
  };

  // Integrality is ignored.
  explicit Simplex(const Problem& problem, Tolerances tolerances = {});

  ColumnId add_column(const Column& column);
  RowId add_row(Bounds bounds, std::span<const Term> terms);
  // These two number what is left from 0, scale it afresh, and keep the basis.
  // Deletes every other column, and puts these in this order. They must include the basic ones.
  void keep_columns(std::span<const ColumnId> columns);
  // The rows must be basic, which is to say slack.
  void delete_rows(std::span<const RowId> rows);
  void set_cost(ColumnId column, double cost);
  void set_bounds(ColumnId column, Bounds bounds);
  void set_bounds(RowId row, Bounds bounds);

  [[nodiscard]] Basis basis() const { return {tableau_.basic}; }
  void set_basis(const Basis& basis);
  // Starts from these columns and rows, which together must number as many as the rows.
  void set_basis(std::span<const ColumnId> columns, std::span<const RowId> rows);

  // `limits.work` counts from the start of this call.
  Status solve(const Limits& limits = {});

  // The current basic solution, which is optimal if the last solve said so.
  [[nodiscard]] double objective() const;
  [[nodiscard]] double value(ColumnId column) const { return value_of(variable(column)); }
  [[nodiscard]] std::vector<double> values() const;
  [[nodiscard]] double activity(RowId row) const { return value_of(variable(row)); }
  [[nodiscard]] double reduced_cost(ColumnId column) const { return reduced_cost_of(variable(column)); }
  [[nodiscard]] double dual(RowId row) const { return reduced_cost_of(variable(row)); }
  [[nodiscard]] BasisStatus basis_status(ColumnId column) const {
    return tableau_.basis_status[variable(column)];
  }
  [[nodiscard]] BasisStatus basis_status(RowId row) const { return tableau_.basis_status[variable(row)]; }
  [[nodiscard]] Bounds bounds(ColumnId column) const;
  // The combination of rows in which this basic column has coefficient 1, and every other basic one 0. All 0
  // if it is not basic.
  [[nodiscard]] std::vector<double> row_multipliers(ColumnId column);

  [[nodiscard]] int row_count() const { return tableau_.row_count(); }
  [[nodiscard]] int column_count() const { return static_cast<int>(structural_.size()); }
  [[nodiscard]] std::int64_t iterations() const { return tableau_.iterations; }
  [[nodiscard]] std::int64_t work() const { return tableau_.work; }

 private:
  [[nodiscard]] int variable(ColumnId column) const { return structural_[index(column)]; }
  [[nodiscard]] int variable(RowId row) const { return tableau_.logical[index(row)]; }
  [[nodiscard]] double value_of(int j) const { return tableau_.value[j] * unit_[j]; }
  [[nodiscard]] double reduced_cost_of(int j) const {
    return tableau_.reduced_cost[j] / (unit_[j] * cost_factor_);
  }
  void add_scaled_row(Bounds bounds, SparseVector terms, double factor);
  void set_variable_bounds(int j, Bounds bounds);
  void recompute();
  void reduce_to(std::span<const RowId> rows, std::span<const ColumnId> columns);

  Tolerances tolerances_;  // As given.
  Tableau tableau_;
  std::vector<int> structural_;  // By column.
  std::vector<double> unit_;     // By variable: what 1 in the scaled problem stands for.
  std::vector<double> row_factors_;
  double cost_factor_ = 1;
  double offset_ = 0;
};

}  // namespace hitless::lp
