#include "engine/master.h"

#include <algorithm>
#include <utility>

#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

using pricing::Vertex;

constexpr std::size_t kMostColumnsPerRow = 12;  // Then a rebuild costs less than the pivots it speeds up,
constexpr std::size_t kSpareColumns = 50;       // unless the LP is small.
constexpr std::size_t kRivalsPerRow = 2;        // Nonbasic columns that survive a rebuild.
constexpr std::size_t kEnteringPerRow = 2;  // Columns added at once. A basis can use only one for each row.
constexpr double kLargestTrim = 1e-7;       // Of the LP's value. Trimming the duals may give up no more.

double unit_for(const Traffic& traffic) {
  return pricing::unit_for(static_cast<double>(std::ranges::max(traffic)));
}

}  // namespace

Master::Master(const Pool& pool, const Traffic& traffic, pricing::Scope scope)
    : pool_(&pool),
      traffic_(traffic),
      rows_(scope),
      unit_(unit_for(traffic)),
      simplex_({}),
      query_{std::move(scope), pricing::PerVertex<double>(traffic.size(), 0)} {
  start_from_pairs();
  std::vector<GroupId> pairs;
  for (const Share& share : basis_) pairs.push_back(share.group);
  rebuild(std::move(pairs), {});
}

void Master::start_from_pairs() {
  basis_.clear();
  value_ = 0;
  for (const Vertex source : rows_.sources()) {
    basis_.push_back({pool_->find({source}).value(), static_cast<double>(traffic_[source])});
    query_.duals[source] = (*pool_)[basis_.back().group].cost;
    value_ += basis_.back().count * query_.duals[source];
  }
}

lp::Column Master::column_for(GroupId group) const {
  return {(*pool_)[group].cost, {}, false, rows_.entries((*pool_)[group].sources)};
}

lp::Bounds Master::row_bounds(Vertex source) const {
  return {static_cast<double>(traffic_[source]) / unit_, lp::kInfinity};
}

// The basis is the slack rows and as many of the first groups as it takes.
void Master::rebuild(std::vector<GroupId> groups, std::span<const lp::RowId> slack_rows) {
  lp::Problem problem;
  for (const Vertex source : rows_.sources()) problem.add_row(row_bounds(source));
  groups_ = std::move(groups);
  list_new_groups();
  in_lp_.assign(pool_->size(), false);
  std::vector<lp::ColumnId> basic;
  for (const GroupId group : groups_) {
    const lp::ColumnId column = problem.add_column(column_for(group));
    if (basic.size() + slack_rows.size() < problem.rows.size()) basic.push_back(column);
    in_lp_[group] = true;
  }
  simplex_ = lp::Simplex(problem, pricing::kLpTolerances);
  simplex_.set_basis(basic, slack_rows);
  bar_misfits();
}

void Master::list_new_groups() {
  while (in_lp_.size() < pool_->size()) {
    const GroupId group = in_lp_.add(false);
    if (query_.scope.allows((*pool_)[group].sources)) candidates_.push_back(group);
  }
}

void Master::bar_misfits() {
  for (int j = 0; j < std::ssize(groups_); ++j) {
    if (!query_.scope.allows((*pool_)[groups_[j]].sources)) simplex_.set_bounds(lp::ColumnId{j}, {0, 0});
  }
}

void Master::set_traffic(const Traffic& traffic) {
  set_sides(traffic);
  start_from_pairs();
}

void Master::set_sides(const Traffic& traffic) {
  solved_ = false;
  traffic_ = traffic;
  unit_ = unit_for(traffic);
  for (const Vertex source : rows_.sources()) simplex_.set_bounds(rows_.of(source), row_bounds(source));
}

void Master::leave(const Traffic& rest) {
  set_sides(rest);
  query_.scope = scope_within(std::move(query_.scope), rest);
  std::erase_if(candidates_, [&](GroupId group) { return !query_.scope.allows((*pool_)[group].sources); });
  bar_misfits();
}

bool Master::solve(Budget& budget) {
  solved_ = false;
  do {
    const Work before = simplex_.work();
    const lp::Status status = simplex_.solve(pricing::limits_of(budget));
    budget.spend(simplex_.work() - before + kMicrosecond);
    if (status != lp::Status::kOptimal) return false;
    read_solution();
    if (groups_.size() > kMostColumnsPerRow * rows_.sources().size() + kSpareColumns) drop_idle_columns();
  } while (add_improving_columns(budget));
  trim_duals();
  return solved_ = true;
}

void Master::read_solution() {
  basis_.clear();
  for (int j = 0; j < std::ssize(groups_); ++j) {
    if (simplex_.place(lp::ColumnId{j}) != lp::Place::kBasic) continue;
    basis_.push_back({groups_[j], std::max(0.0, simplex_.value(lp::ColumnId{j})) * unit_});
  }
  // The value is taken from the duals, since it is they that pricing vouches for.
  value_ = 0;
  for (const Vertex source : rows_.sources()) {
    query_.duals[source] = std::max(0.0, simplex_.dual(rows_.of(source)));
    value_ += static_cast<double>(traffic_[source]) * query_.duals[source];
  }
}

// Beside very long spans, rounding in the duals can make a short group that the LP already has seem to
// improve, and pricing would return it for ever. Lowering those duals is always safe, and is done if the
// value hardly moves.
void Master::trim_duals() {
  pricing::Query trimmed = query_;
  double loss = 0;
  for (const GroupId group : groups_) {
    const pricing::Column& column = (*pool_)[group];
    if (!trimmed.improves(column) || !trimmed.scope.allows(column.sources)) continue;
    const double share = 1 - column.cost / trimmed.earnings(column.sources);
    for (const Vertex source : column.sources) {
      loss += share * trimmed.duals[source] * static_cast<double>(traffic_[source]);
      trimmed.duals[source] -= share * trimmed.duals[source];
    }
  }
  if (loss > kLargestTrim * value_) return;
  query_ = std::move(trimmed);
  value_ -= loss;
}

// Every pivot pays for every column, so only the basis, 1+1 and the nearest rivals stay.
// The rest wait in the pool.
void Master::drop_idle_columns() {
  std::vector<GroupId> kept;
  for (const Share& share : basis_) kept.push_back(share.group);
  std::vector<Ranked> rivals;
  for (int j = 0; j < std::ssize(groups_); ++j) {
    const pricing::Column& column = (*pool_)[groups_[j]];
    if (simplex_.place(lp::ColumnId{j}) == lp::Place::kBasic || !query_.scope.allows(column.sources))
      continue;
    if (column.sources.size() == 1) {
      kept.push_back(groups_[j]);
    } else if (!pool_->is_replaced(groups_[j])) {
      rivals.push_back({query_.reduced_cost(column), groups_[j]});
    }
  }
  std::sort(rivals.begin(), rivals.end());
  rivals.resize(std::min<std::size_t>(rivals.size(), kRivalsPerRow * rows_.sources().size()));
  for (const auto& [reduced_cost, group] : rivals) kept.push_back(group);
  std::vector<lp::RowId> slack_rows;
  for (const Vertex source : rows_.sources()) {
    if (simplex_.place(rows_.of(source)) == lp::Place::kBasic) slack_rows.push_back(rows_.of(source));
  }
  rebuild(std::move(kept), slack_rows);
}

bool Master::add_improving_columns(Budget& budget) {
  list_new_groups();
  std::vector<Ranked> improving;
  for (const GroupId group : candidates_) {
    const pricing::Column& column = (*pool_)[group];
    if (query_.improves(column) && !in_lp_[group] && !pool_->is_replaced(group))
      improving.push_back({query_.reduced_cost(column), group});
  }
  budget.spend(8 * std::ssize(candidates_) + 200 * std::ssize(improving));
  std::sort(improving.begin(), improving.end());
  improving.resize(std::min(improving.size(), kEnteringPerRow * rows_.sources().size()));
  for (const auto& [reduced_cost, group] : improving) {
    simplex_.add_column(column_for(group));
    groups_.push_back(group);
    in_lp_[group] = true;
  }
  return !improving.empty();
}

Master::Inverse Master::inverse(Budget& budget) {
  if (!solved_) return {};
  Inverse columns(traffic_.size());
  for (const Vertex source : rows_.sources()) columns[source].reserve(basis_.size());
  for (const Share& share : basis_) {
    const auto column =
        static_cast<int>(std::find(groups_.begin(), groups_.end(), share.group) - groups_.begin());
    const std::vector<double> row = simplex_.row_multipliers(lp::ColumnId{column});
    for (const Vertex source : rows_.sources()) columns[source].push_back(row[index(rows_.of(source))]);
    budget.spend(20 * std::ssize(row));
  }
  return columns;
}

std::vector<const pricing::Column*> Master::basic_columns() const {
  std::vector<const pricing::Column*> columns;
  for (const Share& share : basis_) {
    const pricing::Column& column = (*pool_)[share.group];
    if (query_.scope.allows(column.sources)) columns.push_back(&column);
  }
  return columns;
}

}  // namespace hitless::engine
