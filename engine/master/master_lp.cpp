#include "engine/master/master_lp.h"

#include <algorithm>
#include <utility>

#include "model/work.h"
#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

using pricing::Column;
using pricing::Row;

// With more columns than this for each row, and a few besides, dropping some costs less than it saves.
constexpr std::size_t kMaxColumnsPerRow = 12;
constexpr std::size_t kMaxDenseColumnsPerRow = 4;  // Where a column may cover any number of the rows.
constexpr std::size_t kSpareColumns = 50;
constexpr std::size_t kRivalsPerRow = 2;    // Nonbasic columns that stay when the others are dropped.
constexpr std::size_t kEnteringPerRow = 2;  // Columns added at once. A basis can use only one for each row.
constexpr double kLargestTrim = 1e-7;       // Of the LP's value. Trimming the duals may give up no more.

double unit_for(const RowDemand& demand) {
  return pricing::unit_for(static_cast<double>(std::ranges::max(demand)));
}

}  // namespace

MasterLp::MasterLp(const CoveringProblem& problem, const ColumnPool& pool)
    : MasterLp(problem, pool, problem.demand, problem.limits) {}

MasterLp::MasterLp(const CoveringProblem& problem, const ColumnPool& pool, const RowDemand& rest)
    : MasterLp(problem, pool, rest, limits_within(problem.limits, rest)) {}

MasterLp::MasterLp(const CoveringProblem& problem, const ColumnPool& pool, const RowDemand& demand,
                   pricing::ColumnLimits limits)
    : problem_(&problem),
      pool_(&pool),
      demand_(demand),
      rows_(limits),
      unit_(unit_for(demand)),
      simplex_({}),
      query_{std::move(limits), pricing::PerRow<double>(demand.size(), 0)} {
  start_from_fallback();
  list_new_columns();
  lp::Problem start;
  for (const Row row : rows_.all()) start.add_row(row_bounds(row));
  std::vector<lp::ColumnId> diagonal;
  for (const auto& [id, count] : basis_) {
    if (in_lp_[id]) continue;
    in_lp_[id] = true;
    columns_.push_back(id);
    const lp::ColumnId column = start.add_column(lp_column(id));
    if (pool[id].rows.size() == 1) diagonal.push_back(column);
  }
  simplex_ = lp::Simplex(start, pricing::kLpTolerances);
  if (diagonal.size() == start.rows.size()) simplex_.set_basis(diagonal, {});
}

void MasterLp::start_from_fallback() {
  basis_.clear();
  value_ = 0;
  for (const Row row : rows_.all()) {
    basis_.push_back({problem_->fallback_in(*pool_, row), static_cast<double>(demand_[row])});
    query_.duals[row] = (*pool_)[basis_.back().id].cost;
    value_ += basis_.back().count * query_.duals[row];
  }
}

lp::Column MasterLp::lp_column(PoolId id) const {
  return {(*pool_)[id].cost, {}, false, rows_.entries((*pool_)[id].rows)};
}

lp::Bounds MasterLp::row_bounds(Row row) const {
  return {static_cast<double>(demand_[row]) / unit_, lp::kInfinity};
}

bool MasterLp::is_basic(int column) const {
  return simplex_.basis_status(lp::ColumnId{column}) == lp::BasisStatus::kBasic;
}

void MasterLp::list_new_columns() {
  while (in_lp_.size() < pool_->size()) {
    const PoolId id = in_lp_.add(false);
    if (query_.limits.allows((*pool_)[id].rows)) candidates_.push_back(id);
  }
}

void MasterLp::bar_misfits() {
  for (int j = 0; j < std::ssize(columns_); ++j) {
    if (!query_.limits.allows((*pool_)[columns_[j]].rows)) simplex_.set_bounds(lp::ColumnId{j}, {0, 0});
  }
}

void MasterLp::set_demand(const RowDemand& demand) {
  set_sides(demand);
  start_from_fallback();
}

void MasterLp::set_sides(const RowDemand& demand) {
  solved_ = false;
  demand_ = demand;
  unit_ = unit_for(demand);
  for (const Row row : rows_.all()) simplex_.set_bounds(rows_.of(row), row_bounds(row));
}

void MasterLp::reduce_demand(const RowDemand& rest) {
  set_sides(rest);
  query_.limits = limits_within(std::move(query_.limits), rest);
  std::erase_if(candidates_, [&](PoolId id) { return !query_.limits.allows((*pool_)[id].rows); });
  bar_misfits();
}

bool MasterLp::solve(Budget& budget) {
  const std::size_t per_row = query_.limits.can_drop_rows ? kMaxColumnsPerRow : kMaxDenseColumnsPerRow;
  solved_ = false;
  do {
    const Work before = simplex_.work();
    const lp::Status status = simplex_.solve(pricing::limits_of(budget));
    budget.spend(simplex_.work() - before + work::kMasterSolve);
    if (status != lp::Status::kOptimal) return false;
    read_solution();
    if (columns_.size() > per_row * rows_.all().size() + kSpareColumns) drop_idle_columns();
  } while (add_improving_columns(budget));
  trim_duals();
  return solved_ = true;
}

void MasterLp::read_solution() {
  basis_.clear();
  for (int j = 0; j < std::ssize(columns_); ++j) {
    if (is_basic(j)) basis_.push_back({columns_[j], std::max(0.0, simplex_.value(lp::ColumnId{j})) * unit_});
  }
  // The value is taken from the duals, since it is they that pricing vouches for.
  value_ = 0;
  for (const Row row : rows_.all()) {
    query_.duals[row] = std::max(0.0, simplex_.dual(rows_.of(row)));
    value_ += static_cast<double>(demand_[row]) * query_.duals[row];
  }
}

// Beside very long spans, rounding in the duals can make a short column that the LP already has seem to
// improve, and pricing would return it for ever. Lowering those duals is always safe, and is done if the
// value hardly moves.
void MasterLp::trim_duals() {
  pricing::Query trimmed = query_;
  double loss = 0;
  for (const PoolId id : columns_) {
    const Column& column = (*pool_)[id];
    if (!trimmed.improves(column) || !trimmed.limits.allows(column.rows)) continue;
    const double share = 1 - column.cost / trimmed.earnings(column.rows);
    for (const Row row : column.rows) {
      loss += share * trimmed.duals[row] * static_cast<double>(demand_[row]);
      trimmed.duals[row] -= share * trimmed.duals[row];
    }
  }
  if (loss > kLargestTrim * value_) return;
  query_ = std::move(trimmed);
  value_ -= loss;
}

// Every pivot pays for every column, so only these stay: the basis, the columns of one row, which keep the LP
// feasible under any demand, and the nearest rivals. The rest wait in the pool.
void MasterLp::drop_idle_columns() {
  std::vector<lp::ColumnId> kept;
  std::vector<lp::ColumnId> single;
  std::vector<std::pair<RankedColumn, lp::ColumnId>> rivals;
  for (int j = 0; j < std::ssize(columns_); ++j) {
    const PoolId id = columns_[j];
    const Column& column = (*pool_)[id];
    in_lp_[id] = false;
    if (is_basic(j)) {
      kept.push_back(lp::ColumnId{j});
    } else if (!query_.limits.allows(column.rows)) {
      continue;
    } else if (column.rows.size() == 1) {
      single.push_back(lp::ColumnId{j});
    } else if (!pool_->is_replaced(id)) {
      rivals.push_back({{query_.reduced_cost(column), id}, lp::ColumnId{j}});
    }
  }
  kept.insert(kept.end(), single.begin(), single.end());
  std::sort(rivals.begin(), rivals.end());
  rivals.resize(std::min(rivals.size(), kRivalsPerRow * rows_.all().size()));
  for (const auto& [rank, column] : rivals) kept.push_back(column);
  simplex_.keep_columns(kept);
  const std::vector<PoolId> before = std::exchange(columns_, {});
  for (const lp::ColumnId column : kept) in_lp_[columns_.emplace_back(before[index(column)])] = true;
}

bool MasterLp::add_improving_columns(Budget& budget) {
  list_new_columns();
  std::vector<RankedColumn> improving;
  for (const PoolId id : candidates_) {
    const Column& column = (*pool_)[id];
    if (query_.improves(column) && !in_lp_[id] && !pool_->is_replaced(id))
      improving.push_back({query_.reduced_cost(column), id});
  }
  budget.spend(work::kPricePoolColumn * std::ssize(candidates_) +
               work::kRankImprovingColumn * std::ssize(improving));
  std::sort(improving.begin(), improving.end());
  improving.resize(std::min(improving.size(), kEnteringPerRow * rows_.all().size()));
  for (const auto& [reduced_cost, id] : improving) {
    simplex_.add_column(lp_column(id));
    columns_.push_back(id);
    in_lp_[id] = true;
  }
  return !improving.empty();
}

MasterLp::Inverse MasterLp::inverse(Budget& budget) {
  if (!solved_) return {};
  Inverse inverse(demand_.size());
  for (const Row row : rows_.all()) inverse[row].reserve(basis_.size());
  for (const BasicColumn& basic : basis_) {
    const auto column =
        static_cast<int>(std::find(columns_.begin(), columns_.end(), basic.id) - columns_.begin());
    const std::vector<double> multipliers = simplex_.row_multipliers(lp::ColumnId{column});
    for (const Row row : rows_.all()) inverse[row].push_back(multipliers[index(rows_.of(row))]);
    budget.spend(work::kInverseEntry * std::ssize(multipliers));
  }
  return inverse;
}

std::vector<pricing::ColumnPtr> MasterLp::basic_columns() const {
  std::vector<pricing::ColumnPtr> columns;
  for (const BasicColumn& basic : basis_) {
    if (query_.limits.allows((*pool_)[basic.id].rows)) columns.push_back(pool_->shared(basic.id));
  }
  return columns;
}

}  // namespace hitless::engine
