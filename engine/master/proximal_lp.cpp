#include "engine/master/proximal_lp.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "model/work.h"

namespace hitless::engine {
namespace {

constexpr double kStiffness =
    0.05;  // Of the mean cost: what a row that is not covered at all adds to its dual.
constexpr double kOverRelaxation = 1.3;
constexpr double kCentreStep = 0.3;      // Of the way to the duals, in each sweep.
constexpr double kActiveMargin = 0.005;  // Of its cost. A column with a larger reduced cost waits.
constexpr int kSweepsPerChoice = 20;

std::uint64_t key_of(const pricing::Column& column) {
  return pricing::MultisetHash()(column.rows) ^
         std::bit_cast<std::uint64_t>(column.cost) * 0xBF58476D1CE4E5B9U;
}

}  // namespace

ProximalLp::ProximalLp(const CoveringProblem& problem)
    : problem_(&problem),
      demand_(problem.demand),
      query_{limits_within(problem.limits, demand_), pricing::PerRow<double>(demand_.size(), 0)},
      penalties_(demand_.size()),
      duals_(demand_.size()) {
  for (const pricing::Row row : demand_.ids()) {
    if (demand_[row] == 0) continue;
    add(problem.fallback[row], static_cast<double>(demand_[row]));
    query_.duals[row] = problem.fallback[row]->cost;
  }
}

bool ProximalLp::add(pricing::ColumnPtr column, double count) {
  const auto [place, is_new] = places_.try_emplace(key_of(*column), entries_.size());
  if (!is_new && entries_[place->second].column->rows == column->rows) {
    entries_[place->second].count += count;
    return false;
  }
  entries_.push_back({std::move(column), count});
  return true;
}

void ProximalLp::rebuild(std::vector<Entry> entries) {
  entries_.clear();
  places_.clear();
  for (Entry& entry : entries) add(std::move(entry.column), entry.count);
}

pricing::PerRow<double> ProximalLp::shortfalls() const {
  pricing::PerRow<double> left(demand_.size());
  std::ranges::transform(demand_, left.begin(), [](Units units) { return static_cast<double>(units); });
  for (const Entry& entry : entries_) {
    if (entry.count == 0) continue;
    for (const pricing::Row row : entry.column->rows) left[row] -= entry.count;
  }
  return left;
}

// In order of size, so that the loops over their rows are easy to predict.
void ProximalLp::choose_active() {
  active_.clear();
  for (std::size_t j = 0; j < entries_.size(); ++j) {
    const pricing::Column& column = *entries_[j].column;
    if (entries_[j].count == 0 && query_.reduced_cost(column) > kActiveMargin * column.cost) continue;
    double curvature = 0;
    int repeats = 0;
    for (std::size_t i = 0; i < column.rows.size(); ++i) {
      repeats = i > 0 && column.rows[i] == column.rows[i - 1] ? repeats + 1 : 0;
      curvature += (2 * repeats + 1) * penalties_[column.rows[i]];
    }
    active_.push_back({j, column.rows.size(), column.cost, kOverRelaxation / curvature, entries_[j].count});
  }
  std::ranges::stable_sort(active_, {}, &Active::size);
  active_rows_.clear();
  for (const Active& one : active_) {
    const pricing::Rows& rows = entries_[one.entry].column->rows;
    active_rows_.insert(active_rows_.end(), rows.begin(), rows.end());
  }
}

void ProximalLp::sweep() {
  const pricing::Row* rows = active_rows_.data();
  for (Active& one : active_) {
    double profit = -one.cost;
    for (std::size_t i = 0; i < one.size; ++i) profit += std::max(0.0, duals_[rows[i]]);
    const double change = std::max(-one.count, one.step * profit);
    one.count += change;
    for (std::size_t i = 0; i < one.size; ++i) duals_[rows[i]] -= change * penalties_[rows[i]];
    rows += one.size;
  }
  for (const pricing::Row row : duals_.ids()) {
    const double move = kCentreStep * (std::max(0.0, duals_[row]) - query_.duals[row]);
    query_.duals[row] += move;
    duals_[row] += move;
  }
}

// It makes some sweeps whatever the budget, so that the columns just found are not lost.
void ProximalLp::solve(int sweeps, Budget& budget) {
  double cost = 0;
  double rows = 0;
  for (const pricing::Row row : demand_.ids()) {
    if (demand_[row] > 0) std::tie(cost, rows) = std::pair(cost + problem_->fallback[row]->cost, rows + 1);
  }
  const pricing::PerRow<double> left = shortfalls();
  for (const pricing::Row row : demand_.ids()) {
    const double scale = cost > 0 ? cost / rows : 1;
    penalties_[row] = kStiffness * scale / static_cast<double>(std::max<Units>(1, demand_[row]));
    duals_[row] = query_.duals[row] + penalties_[row] * left[row];
  }
  do {
    choose_active();
    for (int i = 0; i < kSweepsPerChoice; ++i) sweep();
    for (const Active& one : active_) entries_[one.entry].count = one.count;
    budget.spend(work::kProximalEntry * kSweepsPerChoice * std::ssize(active_rows_) +
                 work::kProximalColumn * std::ssize(entries_));
  } while ((sweeps -= kSweepsPerChoice) > 0 && !budget.exhausted());
}

// The columns of one row stay, so that any demand can be met.
void ProximalLp::drop_idle_columns(std::size_t kept, Budget& budget) {
  budget.spend(work::kProximalColumn * std::ssize(entries_));
  std::vector<std::pair<double, std::size_t>> idle;
  for (std::size_t j = 0; j < entries_.size(); ++j) {
    const auto& [column, count] = entries_[j];
    if (count == 0 && column->rows.size() > 1) idle.emplace_back(query_.reduced_cost(*column), j);
  }
  if (idle.size() <= 2 * kept) return;
  std::nth_element(idle.begin(), idle.begin() + static_cast<std::ptrdiff_t>(kept), idle.end());
  for (std::size_t i = kept; i < idle.size(); ++i) entries_[idle[i].second].column = nullptr;
  std::erase_if(entries_, [](const Entry& entry) { return !entry.column; });
  rebuild(std::move(entries_));
}

void ProximalLp::take(std::size_t entry, Units copies) {
  entries_[entry].count = std::max(0.0, entries_[entry].count - static_cast<double>(copies));
  for (const pricing::Row row : entries_[entry].column->rows) demand_[row] -= std::min(copies, demand_[row]);
}

void ProximalLp::set_demand(const RowDemand& demand, pricing::Pricer& pricer) {
  demand_ = demand;
  query_.limits = limits_within(problem_->limits, demand_);
  for (Entry& entry : entries_) {
    while (entry.column && !query_.limits.allows(entry.column->rows)) {
      const pricing::Rows& rows = entry.column->rows;
      const pricing::Row surplus = *std::ranges::find_if(rows, [&](pricing::Row row) {
        return std::ranges::count(rows, row) > query_.limits.max_per_row[row];
      });
      entry.column = entry.count > 0 && rows.size() > 1 ? pricer.without(*entry.column, surplus) : nullptr;
    }
  }
  std::erase_if(entries_, [](const Entry& entry) { return !entry.column; });
  rebuild(std::move(entries_));
  for (const pricing::Row row : demand_.ids()) {
    if (demand_[row] > 0) add(problem_->fallback[row]);
  }
}

double ProximalLp::estimate() const {
  double value = 0;
  for (const pricing::Row row : demand_.ids()) value += query_.duals[row] * static_cast<double>(demand_[row]);
  for (const auto& [column, count] : entries_) value += count == 0 ? 0 : count * query_.reduced_cost(*column);
  return value;
}

double ProximalLp::feasible_value() const {
  double value = 0;
  for (const auto& [column, count] : entries_) value += count * column->cost;
  const pricing::PerRow<double> left = shortfalls();
  for (const pricing::Row row : left.ids())
    value += left[row] > 0 ? left[row] * problem_->fallback[row]->cost : 0;
  return value;
}

}  // namespace hitless::engine
