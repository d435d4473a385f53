#include "lp/simplex.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "lp/dual.h"
#include "lp/primal.h"
#include "lp/scaling.h"

namespace hitless::lp {
namespace {

// Undoing one method's shifts can leave a little for the other to do. Two or three turns settle it.
constexpr int kMaxTurns = 100;

}  // namespace

Simplex::Simplex(const Problem& problem, Tolerances tolerances)
    : tolerances_(tolerances), offset_(problem.offset) {
  tableau_.tolerances = tolerances;
  const std::vector<double> factors = row_factors(problem);
  cost_factor_ = cost_factor(problem, factors);
  std::vector<int> lengths(problem.rows.size(), 1);
  for (const Column& column : problem.columns) {
    for (const Entry& entry : column.entries) ++lengths[index(entry.row)];
  }
  tableau_.reserve(problem.row_count(), problem.row_count() + problem.column_count());
  for (int i = 0; i < problem.row_count(); ++i) {
    add_scaled_row(problem.rows[i], {}, factors[i]);
    tableau_.rows[i].reserve(lengths[i]);
  }
  for (const Column& column : problem.columns) add_column(column);
}

ColumnId Simplex::add_column(const Column& column) {
  const double unit = column_factor(column, row_factors_);
  SparseVector scaled;
  scaled.reserve(column.entries.size());
  for (const auto& [row, value] : column.entries) {
    if (value != 0) scaled.push_back({index(row), row_factors_[index(row)] * value * unit});
  }
  const Bounds bounds{column.bounds.lower / unit, column.bounds.upper / unit};
  structural_.push_back(tableau_.add_variable(column.cost * unit * cost_factor_, bounds, std::move(scaled)));
  unit_.push_back(unit);
  return ColumnId{column_count() - 1};
}

RowId Simplex::add_row(Bounds bounds, std::span<const Term> terms) {
  SparseVector scaled;
  scaled.reserve(terms.size() + 1);  // And its logical.
  Spread spread;
  for (const auto& [column, value] : terms) {
    if (value == 0) continue;
    scaled.push_back({variable(column), value * unit_[variable(column)]});
    spread.add(scaled.back().value);
  }
  const double factor = spread.capping_factor();
  for (Nonzero& term : scaled) term.value *= factor;
  add_scaled_row(bounds, std::move(scaled), factor);
  return RowId{row_count() - 1};
}

void Simplex::add_scaled_row(Bounds bounds, SparseVector terms, double factor) {
  tableau_.add_row({bounds.lower * factor, bounds.upper * factor}, std::move(terms));
  row_factors_.push_back(factor);
  unit_.push_back(1 / factor);
}

void Simplex::keep_columns(std::span<const ColumnId> columns) {
  std::vector<RowId> rows(row_count());
  for (int i = 0; i < row_count(); ++i) rows[i] = RowId{i};
  reduce_to(rows, columns);
}

void Simplex::delete_rows(std::span<const RowId> rows) {
  std::vector<bool> goes(row_count());
  for (const RowId row : rows) goes[index(row)] = true;
  std::vector<RowId> kept;
  for (int i = 0; i < row_count(); ++i) {
    if (!goes[i]) kept.push_back(RowId{i});
  }
  std::vector<ColumnId> columns(column_count());
  for (int j = 0; j < column_count(); ++j) columns[j] = ColumnId{j};
  reduce_to(kept, columns);
}

// Every scale factor is a power of two, so the problem comes back from the tableau exactly.
void Simplex::reduce_to(std::span<const RowId> rows, std::span<const ColumnId> columns) {
  const auto given_bounds = [&](int j) {
    return Bounds{tableau_.given_bounds[j].lower * unit_[j], tableau_.given_bounds[j].upper * unit_[j]};
  };
  Problem problem{.offset = offset_};
  std::vector<int> renumbered(row_count(), -1);
  std::vector<RowId> basic_rows;
  for (const RowId row : rows) {
    const RowId added = problem.add_row(given_bounds(variable(row)));
    renumbered[index(row)] = index(added);
    if (basis_status(row) == BasisStatus::kBasic) basic_rows.push_back(added);
  }
  problem.columns.reserve(columns.size());
  std::vector<ColumnId> basic_columns;
  for (const ColumnId column : columns) {
    const int j = variable(column);
    Column copy{tableau_.given_cost[j] / (unit_[j] * cost_factor_), given_bounds(j)};
    copy.entries.reserve(tableau_.columns[j].size());
    for (const auto& [row, value] : tableau_.columns[j]) {
      if (renumbered[row] >= 0)
        copy.entries.push_back({RowId{renumbered[row]}, value / (row_factors_[row] * unit_[j])});
    }
    const ColumnId added = problem.add_column(std::move(copy));
    if (basis_status(column) == BasisStatus::kBasic) basic_columns.push_back(added);
  }
  Simplex reduced(problem, tolerances_);
  reduced.set_basis(basic_columns, basic_rows);
  const auto keep_weights = [&]<class Id>(std::span<const Id> ids) {
    for (int k = 0; k < std::ssize(ids); ++k)
      reduced.tableau_.edge_weight[reduced.variable(Id{k})] = tableau_.edge_weight[variable(ids[k])];
  };
  keep_weights(rows);
  keep_weights(columns);
  reduced.tableau_.lu = std::move(tableau_.lu);  // Only for its storage.
  reduced.tableau_.work += tableau_.work;
  reduced.tableau_.iterations = tableau_.iterations;
  *this = std::move(reduced);
}

void Simplex::set_cost(ColumnId column, double cost) {
  const int j = variable(column);
  tableau_.cost[j] = tableau_.given_cost[j] = cost * unit_[j] * cost_factor_;
}

void Simplex::set_bounds(ColumnId column, Bounds bounds) { set_variable_bounds(variable(column), bounds); }
void Simplex::set_bounds(RowId row, Bounds bounds) { set_variable_bounds(variable(row), bounds); }

void Simplex::set_variable_bounds(int j, Bounds bounds) {
  tableau_.bounds[j] = tableau_.given_bounds[j] = {bounds.lower / unit_[j], bounds.upper / unit_[j]};
  if (tableau_.basis_status[j] != BasisStatus::kBasic) tableau_.rest(j, tableau_.basis_status[j]);
}

Bounds Simplex::bounds(ColumnId column) const {
  const int j = variable(column);
  return {tableau_.given_bounds[j].lower * unit_[j], tableau_.given_bounds[j].upper * unit_[j]};
}

void Simplex::set_basis(const Basis& basis) {
  assert(std::ssize(basis.basic) == row_count());
  if (basis.basic == tableau_.basic) return;
  for (const int j : basis.basic) {
    if (tableau_.basis_status[j] != BasisStatus::kBasic) tableau_.edge_weight[j] = 1;
  }
  for (const int j : tableau_.basic) tableau_.rest(j, BasisStatus::kAtLower);
  for (const int j : basis.basic) tableau_.make_basic(j);
  tableau_.basic = basis.basic;
  tableau_.factored = false;
}

void Simplex::set_basis(std::span<const ColumnId> columns, std::span<const RowId> rows) {
  Basis basis;
  for (const ColumnId column : columns) basis.basic.push_back(variable(column));
  for (const RowId row : rows) basis.basic.push_back(variable(row));
  set_basis(basis);
}

void Simplex::recompute() {
  tableau_.restore_costs();
  tableau_.restore_bounds();
  tableau_.factor_new_rows();
  if (!tableau_.factored) return tableau_.refactor();
  tableau_.compute_values();
  tableau_.compute_reduced_costs();
}

Status Simplex::solve(const Limits& limits) {
  Tableau& t = tableau_;
  if (std::any_of(t.bounds.begin(), t.bounds.end(), [](Bounds b) { return b.lower > b.upper; })) {
    return Status::kInfeasible;
  }
  const Limits until{t.work + std::min(limits.work, Limits().work - t.work), limits.interrupted,
                     (limits.objective - offset_) * cost_factor_};
  recompute();
  for (int turn = 0; turn < kMaxTurns; ++turn) {
    const bool feasible = t.primal_feasible();
    if (feasible && t.dual_feasible()) {
      if (t.is_accurate()) return Status::kOptimal;
      t.refactor();
      continue;
    }
    const Status status = feasible ? run_primal(t, until) : run_dual(t, until);
    recompute();
    if (status != Status::kOptimal) return status;
  }
  return Status::kLimit;
}

double Simplex::objective() const { return offset_ + tableau_.objective() / cost_factor_; }

std::vector<double> Simplex::values() const {
  std::vector<double> result(structural_.size());
  std::transform(structural_.begin(), structural_.end(), result.begin(), [&](int j) { return value_of(j); });
  return result;
}

std::vector<double> Simplex::row_multipliers(ColumnId column) {
  const int j = variable(column);
  tableau_.factor_new_rows();
  if (!tableau_.factored) tableau_.refactor();
  std::vector<double> multipliers(row_count());
  if (tableau_.basis_status[j] != BasisStatus::kBasic) return multipliers;
  multipliers[std::find(tableau_.basic.begin(), tableau_.basic.end(), j) - tableau_.basic.begin()] = 1;
  tableau_.lu.solve_transposed(multipliers);
  for (int i = 0; i < row_count(); ++i) multipliers[i] *= row_factors_[i] * unit_[j];
  tableau_.work += tableau_.lu.take_work();
  return multipliers;
}

}  // namespace hitless::lp
