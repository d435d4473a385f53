#include "lp/tableau.h"

#include <numeric>
#include <utility>

#include "model/vector_code.h"
#include "model/work.h"

namespace hitless::lp {
namespace {

constexpr int kMinRowsToBorder = 100;
constexpr int kMaxBorderedRows = 30;
constexpr double kResidual = 1e-11;  // Relative error in A x = 0 or y B = c that calls for fresh factors.
// No reduced cost can be known more finely than the largest cost is rounded.
constexpr double kCostRounding = 2e-14;
// Between a pivot's row and its column. More calls for fresh factors.
constexpr double kPivotDisagreement = 1e-7;
constexpr std::int64_t kPollWork = 50'000;  // Keeps reading the clock to a thousandth of the time.

HITLESS_VECTOR_CODE void subtract_dense(std::span<double> from, double factor, const double* other) {
  for (std::size_t j = 0; j < from.size(); ++j) from[j] -= factor * other[j];
}

}  // namespace

void Tableau::reserve(int row_room, int variable_room) {
  rows.reserve(row_room);
  columns.reserve(variable_room);
  basis_status.reserve(variable_room);
  for (auto* list : {&given_bounds, &bounds}) list->reserve(variable_room);
  for (auto* list : {&given_cost, &cost, &way, &value, &reduced_cost, &edge_weight})
    list->reserve(variable_room);
}

int Tableau::add_variable(double variable_cost, Bounds variable_bounds, SparseVector column) {
  const int j = variable_count();
  for (const Nonzero& entry : column) rows[entry.index].push_back({j, entry.value});
  nonzeros += std::ssize(column);
  columns.push_back(std::move(column));
  tolerances.dual =
      std::max(tolerances.dual, std::min(kCostRounding * std::abs(variable_cost), Tolerances().dual));
  given_cost.push_back(variable_cost);
  cost.push_back(variable_cost);
  given_bounds.push_back(variable_bounds);
  bounds.push_back(variable_bounds);
  basis_status.push_back(BasisStatus::kAtLower);
  way.push_back(0);
  value.push_back(0);
  reduced_cost.push_back(0);
  edge_weight.push_back(1);
  rest(j, std::abs(variable_bounds.lower) <= std::abs(variable_bounds.upper) ? BasisStatus::kAtLower
                                                                             : BasisStatus::kAtUpper);
  work += work::kAddVariable + work::kAddEntry * std::ssize(columns[j]);
  return j;
}

int Tableau::add_row(Bounds row_bounds, SparseVector terms) {
  const int i = row_count();
  for (const Nonzero& term : terms) columns[term.index].push_back({i, term.value});
  nonzeros += std::ssize(terms);
  work += work::kAddEntry * std::ssize(terms);
  rows.push_back(std::move(terms));
  const int j = add_variable(0, row_bounds, {{i, -1}});
  make_basic(j);
  logical.push_back(j);
  basic.push_back(j);
  dual.push_back(0);
  return j;
}

double Tableau::objective() const {
  return std::transform_reduce(value.begin(), value.end(), given_cost.begin(), 0.0);
}

bool Tableau::primal_feasible() const {
  return std::all_of(basic.begin(), basic.end(),
                     [&](int j) { return primal_infeasibility(j) <= tolerances.primal; });
}

bool Tableau::dual_feasible() const {
  for (int j = 0; j < variable_count(); ++j) {
    if (dual_infeasibility(j) > tolerances.dual) return false;
  }
  return true;
}

void Tableau::rest(int j, BasisStatus wanted) {
  const auto [lower, upper] = bounds[j];
  if (upper < kInfinity && (wanted == BasisStatus::kAtUpper || lower == -kInfinity)) {
    basis_status[j] = BasisStatus::kAtUpper;
    value[j] = upper;
    way[j] = -1;
  } else {
    basis_status[j] = lower > -kInfinity ? BasisStatus::kAtLower : BasisStatus::kFree;
    value[j] = lower > -kInfinity ? lower : 0;
    way[j] = lower > -kInfinity ? 1 : kEitherWay;
  }
  if (lower == upper) way[j] = 0;
}

void Tableau::make_basic(int j) {
  basis_status[j] = BasisStatus::kBasic;
  way[j] = 0;
}

void Tableau::restore_costs() {
  if (std::exchange(costs_shifted, false)) cost = given_cost;
}

void Tableau::restore_bounds() {
  if (!std::exchange(bounds_shifted, false)) return;
  bounds = given_bounds;
  for (int j = 0; j < variable_count(); ++j) {
    if (basis_status[j] != BasisStatus::kBasic) rest(j, basis_status[j]);
  }
}

// A few new rows cost less to border the factors with than a large basis does to factor.
void Tableau::factor_new_rows() {
  const int added = row_count() - lu.size();
  if (!factored || added == 0) return;
  factored = row_count() >= kMinRowsToBorder && added <= kMaxBorderedRows && !lu.is_worn();
  if (!factored) return;
  std::vector<int> position(columns.size(), -1);
  for (int i = 0; i < lu.size(); ++i) position[basic[i]] = i;
  SparseVector row;
  while (lu.size() < row_count()) {
    row.clear();
    for (const auto& [j, coefficient] : rows[lu.size()]) {
      if (position[j] >= 0) row.push_back({position[j], coefficient});
    }
    lu.append_row(row);
  }
  work += lu.take_work();
}

void Tableau::refactor() {
  const std::vector<int> before = basic;
  lu.factor(columns, basic);
  if (std::any_of(basic.begin(), basic.end(), [](int j) { return j < 0; })) {
    for (const int j : before) rest(j, BasisStatus::kAtLower);
    for (int& j : basic) {
      if (j < 0) j = logical[-1 - j];
      make_basic(j);
      edge_weight[j] = 1;
    }
  }
  factored = true;
  compute_values();
  compute_reduced_costs();
}

void Tableau::compute_values() {
  scratch.assign(rows.size(), 0);
  for (int j = 0; j < variable_count(); ++j) {
    if (value[j] != 0 && basis_status[j] != BasisStatus::kBasic) add_multiple(scratch, -value[j], columns[j]);
  }
  lu.solve(scratch);
  for (int i = 0; i < row_count(); ++i) value[basic[i]] = scratch[i];
  work += lu.take_work() + work::kValueVariable * variable_count();
}

void Tableau::compute_reduced_costs() {
  for (int i = 0; i < row_count(); ++i) dual[i] = cost[basic[i]];
  lu.solve_transposed(dual);
  reduced_cost = cost;
  for (int i = 0; i < row_count(); ++i) {
    if (dual[i] != 0) add_multiple(reduced_cost, -dual[i], rows[i]);
  }
  for (const int j : basic) reduced_cost[j] = 0;
  work += lu.take_work() + nonzeros;
}

bool Tableau::is_accurate() {
  if (lu.updates() == 0) return true;
  scratch.assign(rows.size(), 0);
  double largest = 1;
  for (int j = 0; j < variable_count(); ++j) {
    if (value[j] != 0) add_multiple(scratch, value[j], columns[j]);
    largest = std::max(largest, std::abs(value[j]));
  }
  work += work::kResidualVariable * variable_count() + nonzeros;
  for (int i = 0; i < row_count(); ++i) {
    const int j = basic[i];
    if (std::abs(scratch[i]) > kResidual * largest) return false;
    if (std::abs(cost[j] - dot(columns[j], dual)) > kResidual * (1 + std::abs(cost[j]))) return false;
  }
  return true;
}

void Tableau::load_column(int j) {
  pivot_column = lu.solve_entering(columns[j]);
  work += lu.take_work() + work::kPivotColumnEntry * std::ssize(pivot_column);
}

void Tableau::load_column(int j, std::vector<double>& products) {
  pivot_column = lu.solve_entering(columns[j], inverse_row, products);
  work += lu.take_work() + work::kPivotColumnEntry * std::ssize(pivot_column);
}

void Tableau::load_row(int position) {
  inverse_row = lu.solve_leaving(position);
  pivot_row.resize(columns.size());
  std::fill(pivot_row.begin(), pivot_row.end(), 0.0);
  for (const auto& [i, multiplier] : inverse_row) {
    add_multiple(pivot_row, multiplier, rows[i]);
    work += work::kLuLine + std::ssize(rows[i]);
  }
  work += lu.take_work();
}

bool Tableau::pivot_is_consistent(int entering, double pivot) const {
  return std::abs(pivot - pivot_row[entering]) <= kPivotDisagreement * std::abs(pivot_row[entering]);
}

void Tableau::move(int entering, double step) {
  if (step == 0) return;
  value[entering] += step;
  for (const auto& [i, rate] : pivot_column) value[basic[i]] -= step * rate;
}

bool Tableau::exchange(int position, int entering, double pivot, BasisStatus leaving_status) {
  const int leaving = std::exchange(basic[position], entering);
  const double step = reduced_cost[entering] / pivot_row[entering];
  if (step != 0) subtract_dense(reduced_cost, step, pivot_row.data());
  reduced_cost[leaving] = -step;
  make_basic(entering);
  rest(leaving, leaving_status);
  ++iterations;
  factored = !lu.is_worn() && lu.replace(position, pivot);
  work += work::kPivot + lu.take_work() + work::kPivotVariable * variable_count();
  return factored;
}

double Tableau::jitter() { return 1 + static_cast<double>(random()) / std::minstd_rand::modulus; }

bool Tableau::reached(const Limits& limits) {
  if (work >= limits.work) return true;
  if (work < next_poll || !limits.interrupted) return false;
  if (limits.interrupted()) return true;
  next_poll = work + kPollWork;
  return false;
}

}  // namespace hitless::lp
