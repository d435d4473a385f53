#include "lp/dense_simplex.h"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "model/work.h"

namespace hitless::lp {
namespace {

constexpr int kPivotsPerCheck = 200;
constexpr double kMaxDrift = 1e-9;       // Of the dictionary from the rows, before it is built afresh.
constexpr double kMinBasisPivot = 1e-6;  // A column with nothing larger depends on those before it.
constexpr double kRoundedCost = 1e-13;   // No reduced cost is known more finely than this share of a cost.
constexpr int kMaxDenseTurns = 100;      // Two or three settle what the shifts leave.
constexpr std::int64_t kDensePoll = 50'000;

}  // namespace

DenseSimplex::DenseSimplex(const Problem& problem, Tolerances tolerances)
    : tolerances_(tolerances),
      columns_(problem.column_count()),
      offset_(problem.offset),
      dictionary_(columns_),
      values_(dictionary_.new_line()),
      directions_(values_),
      reduced_costs_(values_),
      norms_(values_),
      line_(values_) {
  std::vector<std::vector<Term>> terms(problem.rows.size());
  double exponents = 0;
  int priced = 0;
  for (int j = 0; j < columns_; ++j) {
    const Column& column = problem.columns[j];
    costs_.push_back(column.cost);
    variables_.push_back({column.bounds, BasisStatus::kAtLower, j});
    nonbasic_.push_back(j);
    rest(j, BasisStatus::kAtLower);
    for (const auto& [row, value] : column.entries) terms[index(row)].push_back({ColumnId{j}, value});
    if (column.cost != 0)
      std::tie(exponents, priced) = std::pair(exponents + std::ilogb(column.cost), priced + 1);
  }
  if (priced > 0) tolerances_.dual = std::ldexp(tolerances.dual, static_cast<int>(exponents / priced));
  for (int j = 0; j < columns_; ++j) set_cost(ColumnId{j}, costs_[j]);
  for (int i = 0; i < problem.row_count(); ++i) add_row(problem.rows[i], terms[i]);
}

Problem DenseSimplex::problem() const {
  Problem now{.offset = offset_};
  for (int j = 0; j < columns_; ++j) now.add_column({costs_[j], variables_[j].bounds});
  for (int i = 0; i < row_count(); ++i) now.add_row(variables_[columns_ + i].bounds, rows_[i]);
  return now;
}

double DenseSimplex::value_of(int j) const {
  const Variable& own = variables_[j];
  return own.status == BasisStatus::kBasic ? basic_[own.place].value : values_[own.place];
}

double DenseSimplex::dual(RowId row) const {
  const Variable& own = variables_[variable(row)];
  return own.status == BasisStatus::kBasic ? 0 : reduced_costs_[own.place];
}

double DenseSimplex::objective() const {
  double sum = offset_;
  for (int j = 0; j < columns_; ++j) sum += costs_[j] * value_of(j);
  return sum;
}

// Puts a nonbasic variable on the wanted bound, or on the other if that one is infinite.
void DenseSimplex::rest(int j, BasisStatus wanted) {
  Variable& own = variables_[j];
  const auto [lower, upper] = own.bounds;
  const bool at_upper = upper < kInfinity && (wanted == BasisStatus::kAtUpper || lower == -kInfinity);
  assert(at_upper || lower > -kInfinity);
  own.status = at_upper ? BasisStatus::kAtUpper : BasisStatus::kAtLower;
  values_[own.place] = at_upper ? upper : lower;
  directions_[own.place] = lower == upper ? 0 : at_upper ? -1 : 1;
}

void DenseSimplex::set_cost(ColumnId column, double cost) {
  costs_[index(column)] = cost;
  tolerances_.dual = std::max(tolerances_.dual, kRoundedCost * std::abs(cost));
  costs_are_stale_ = true;
}

void DenseSimplex::set_variable_bounds(int j, Bounds bounds) {
  Variable& own = variables_[j];
  own.bounds = bounds;
  if (own.status == BasisStatus::kBasic) {
    basic_[own.place].bounds = bounds;
    return;
  }
  const double before = values_[own.place];
  rest(j, reduced_costs_[own.place] < 0 ? BasisStatus::kAtUpper : BasisStatus::kAtLower);
  values_are_stale_ = values_are_stale_ || values_[own.place] != before;
}

// Writes a row in the nonbasic variables, as the dictionary's last.
void DenseSimplex::append(int row) {
  line_.clear();
  entries_.clear();
  double activity = 0;
  for (const auto& [column, coefficient] : rows_[row]) {
    const Variable& own = variables_[index(column)];
    if (own.status == BasisStatus::kBasic) {
      entries_.push_back({own.place, coefficient});
    } else {
      line_[own.place] = coefficient;
    }
    activity += coefficient * value_of(index(column));
  }
  dictionary_.add_rows(entries_, line_);
  Variable& own = variables_[columns_ + row];
  own.status = BasisStatus::kBasic;
  own.place = dictionary_.row_count();
  dictionary_.append_row(line_);
  basic_.push_back({columns_ + row, activity, own.bounds});
  work_ += work::kAddVariable;
}

RowId DenseSimplex::add_row(Bounds bounds, std::span<const Term> terms) {
  rows_.emplace_back(terms.begin(), terms.end());
  variables_.push_back({bounds});
  append(row_count() - 1);
  return RowId{row_count() - 1};
}

void DenseSimplex::delete_rows(std::span<const RowId> rows) {
  std::vector<bool> goes(rows_.size());
  for (const RowId row : rows) {
    goes[index(row)] = true;
    const int place = variables_[variable(row)].place;
    dictionary_.erase_row(place);
    basic_[place] = basic_.back();
    variables_[basic_[place].variable].place = place;
    basic_.pop_back();
  }
  int kept = 0;
  for (int i = 0; i < std::ssize(goes); ++i) {
    if (goes[i]) continue;
    const Variable own = variables_[columns_ + kept] = variables_[columns_ + i];
    (own.status == BasisStatus::kBasic ? basic_[own.place].variable : nonbasic_[own.place]) = columns_ + kept;
    rows_[kept++].swap(rows_[i]);
  }
  rows_.resize(kept);
  variables_.resize(columns_ + kept);
}

void DenseSimplex::set_basis(std::span<const ColumnId> columns, std::span<const RowId> rows) {
  std::vector<bool> is_basic(variables_.size());
  for (const ColumnId column : columns) is_basic[index(column)] = true;
  for (const RowId row : rows) is_basic[variable(row)] = true;
  rebuild(is_basic);
}

// From the rows as given. Those that are to stay basic come last, so that the pivots need not change them.
void DenseSimplex::rebuild(const std::vector<bool>& is_basic) {
  const std::vector<Variable> before = variables_;
  dictionary_.clear();
  basic_.clear();
  for (int j = 0; j < columns_; ++j) {
    variables_[j].place = nonbasic_[j] = j;
    rest(j, before[j].status);
  }
  for (int i = 0; i < row_count(); ++i) {
    if (!is_basic[columns_ + i]) append(i);
  }
  for (int j = 0; j < columns_; ++j) {
    if (!is_basic[j]) continue;
    dictionary_.read_column(j, entries_);
    Nonzero best{-1, kMinBasisPivot};
    for (const auto& [row, value] : entries_) {
      if (basic_[row].variable >= columns_ && std::abs(value) > best.value) best = {row, std::abs(value)};
    }
    if (best.index >= 0) exchange(best.index, j, before[basic_[best.index].variable].status, nullptr);
  }
  for (int i = 0; i < row_count(); ++i) {
    if (is_basic[columns_ + i]) append(i);
  }
  values_are_stale_ = costs_are_stale_ = true;
  checked_at_ = iterations_;
}

// The column's entries must have been read, and its variable moved.
void DenseSimplex::exchange(int row, int column, BasisStatus leaving_status, Dictionary::Line* norms) {
  const int entering = std::exchange(nonbasic_[column], basic_[row].variable);
  dictionary_.pivot(row, column, entries_, reduced_costs_, norms);
  for (const Nonzero& entry : entries_) basic_[entry.index].weight = 0;
  basic_[row] = {entering, values_[column], variables_[entering].bounds};
  variables_[entering].status = BasisStatus::kBasic;
  variables_[entering].place = row;
  variables_[nonbasic_[column]].place = column;
  rest(nonbasic_[column], leaving_status);
  work_ += work::kDensePivot + work::kDenseVariable * (row_count() + columns_);
}

void DenseSimplex::compute_values() {
  dictionary_.multiply(values_, products_);
  for (int row = 0; row < row_count(); ++row) {
    basic_[row].value = products_[row];
    basic_[row].bounds = variables_[basic_[row].variable].bounds;
  }
  values_are_stale_ = false;
}

void DenseSimplex::compute_reduced_costs() {
  reduced_costs_.clear();
  entries_.clear();
  for (int j = 0; j < columns_; ++j) {
    if (variables_[j].status == BasisStatus::kBasic) {
      entries_.push_back({variables_[j].place, costs_[j]});
    } else {
      reduced_costs_[variables_[j].place] = costs_[j];
    }
  }
  dictionary_.add_rows(entries_, reduced_costs_);
  costs_are_stale_ = false;
}

// A random point of the dictionary must satisfy the rows.
bool DenseSimplex::is_accurate() {
  checked_at_ = iterations_;
  for (int column = 0; column < columns_; ++column) line_[column] = jitter();
  dictionary_.multiply(line_, products_);
  std::vector<double> point;
  point.reserve(variables_.size());
  for (const Variable& own : variables_)
    point.push_back(own.status == BasisStatus::kBasic ? products_[own.place] : line_[own.place]);
  for (int i = 0; i < row_count(); ++i) {
    double residual = point[columns_ + i];
    for (const auto& [column, coefficient] : rows_[i]) residual -= coefficient * point[index(column)];
    work_ += std::ssize(rows_[i]);
    if (std::abs(residual) > kMaxDrift) return false;
  }
  return true;
}

double DenseSimplex::jitter() { return 1 + static_cast<double>(random_()) / std::minstd_rand::modulus; }

bool DenseSimplex::reached(const Limits& limits) {
  work_ += dictionary_.take_work();
  if (work_ >= limits.work) return true;
  if (work_ < next_poll_ || !limits.interrupted) return false;
  if (limits.interrupted()) return true;
  next_poll_ = work_ + kDensePoll;
  return false;
}

// Either method may shift costs or bounds, which marks them stale. An answer counts once neither is.
Status DenseSimplex::solve(const Limits& limits) {
  if (std::ranges::any_of(variables_,
                          [](const Variable& own) { return own.bounds.lower > own.bounds.upper; }))
    return Status::kInfeasible;
  const Limits until{work_ + std::min(limits.work, Limits().work - work_), limits.interrupted};
  Status status = Status::kOptimal;
  for (int turn = 0; turn < kMaxDenseTurns; ++turn) {
    if (iterations_ - checked_at_ >= kPivotsPerCheck) {
      values_are_stale_ = costs_are_stale_ = true;
      if (!is_accurate()) {
        std::vector<bool> is_basic(variables_.size());
        for (const Basic& basic : basic_) is_basic[basic.variable] = true;
        rebuild(is_basic);
        status = Status::kOptimal;
      }
    }
    if (values_are_stale_) compute_values();
    if (costs_are_stale_) compute_reduced_costs();
    work_ += dictionary_.take_work() + work::kDenseVariable * (row_count() + columns_);
    if (status != Status::kOptimal) return status;
    const bool is_feasible = dual_leaving() < 0;
    if (is_feasible && primal_entering() < 0) return status;
    status = is_feasible ? run_primal(until) : run_dual(until);
  }
  return Status::kLimit;
}

}  // namespace hitless::lp
