#include "engine/joint/link_lp.h"

#include <numeric>

#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

// The LP's own columns come first: z and then o, for each purchase.
lp::ColumnId within_range(int purchase) { return lp::ColumnId{2 * purchase}; }
lp::ColumnId beyond_range(int purchase) { return lp::ColumnId{2 * purchase + 1}; }

}  // namespace

std::vector<lp::Bounds> full_ranges(const LinkCosts& costs) {
  std::vector<lp::Bounds> ranges;
  ranges.reserve(costs.purchases.size());
  for (const LinkCosts::Purchase& own : costs.purchases) ranges.push_back({0, own.capacity});
  return ranges;
}

// It starts from the first columns, with each purchase basic in the row of its busier link.
LinkLp::LinkLp(const LinkCosts& costs, std::span<const double> demand, std::span<const LoadColumn> first,
               const LinkValues& base, std::span<const lp::Bounds> ranges)
    : costs_(&costs),
      unit_(pricing::unit_for(std::accumulate(demand.begin(), demand.end(), std::ranges::max(base)))),
      first_column_(2 * static_cast<int>(costs.purchases.size())),
      link_rows_(costs.link_count),
      simplex_({}),
      prices_(costs.own_prices()) {
  lp::Problem problem;
  LinkValues loads = base;
  for (std::size_t i = 0; i < demand.size(); ++i) {
    problem.add_row({demand[i] / unit_});
    add_multiple(loads, demand[i], first[i].loads);
  }
  std::vector<lp::ColumnId> basic;
  std::vector<lp::RowId> slack;
  for (int k = 0; k < std::ssize(costs.purchases); ++k) {
    const LinkCosts::Purchase& own = costs.purchases[k];
    lp::Column column{own.price, {ranges[k].lower / unit_, ranges[k].upper / unit_}};
    for (const int link : own.links)
      column.entries.push_back({link_rows_[link] = problem.add_row({base[link] / unit_}), 1});
    problem.add_column(column);
    problem.add_column({own.price + costs.penalty, {}, false, column.entries});
    basic.push_back(own.largest(loads) > ranges[k].upper ? beyond_range(k) : within_range(k));
    const int lighter =
        own.links[loads[own.links.front()] < loads[own.links.back()] ? 0 : own.links.size() - 1];
    if (own.links.size() > 1) slack.push_back(link_rows_[lighter]);
  }
  for (const LoadColumn& column : first) basic.push_back(problem.add_column(entries_of(column)));
  simplex_ = lp::Simplex(problem, pricing::kLpTolerances);
  simplex_.set_basis(basic, slack);
}

lp::Column LinkLp::entries_of(const LoadColumn& column) const {
  lp::Column own;
  own.entries.reserve(column.rows.size() + column.loads.size());
  for (const auto& [row, times] : column.rows) own.entries.push_back({lp::RowId{row}, times});
  for (const auto& [link, units] : column.loads) own.entries.push_back({link_rows_[link], -units});
  return own;
}

int LinkLp::add(const LoadColumn& column) {
  return index(simplex_.add_column(entries_of(column))) - first_column_;
}

void LinkLp::keep(std::span<const int> columns) {
  std::vector<lp::ColumnId> kept;
  kept.reserve(first_column_ + columns.size());
  for (int j = 0; j < first_column_; ++j) kept.push_back(lp::ColumnId{j});
  for (const int column : columns) kept.push_back(lp_column(column));
  simplex_.keep_columns(kept);
}

void LinkLp::set_base(const LinkValues& base) {
  for (const LinkCosts::Purchase& own : costs_->purchases) {
    for (const int link : own.links) simplex_.set_bounds(link_rows_[link], {base[link] / unit_});
  }
}

void LinkLp::set_range(int purchase, lp::Bounds range) {
  simplex_.set_bounds(within_range(purchase), {range.lower / unit_, range.upper / unit_});
}

bool LinkLp::solve(Budget& budget) {
  const Work before = simplex_.work();
  const lp::Status status = simplex_.solve(pricing::limits_of(budget));
  budget.spend(simplex_.work() - before);
  if (status != lp::Status::kOptimal) return false;
  value_ = unit_ * simplex_.objective();
  overflow_ = 0;
  for (int k = 0; k < std::ssize(costs_->purchases); ++k)
    overflow_ += unit_ * simplex_.value(beyond_range(k));
  read_prices();
  return true;
}

// Where nothing is bought, the duals may sum to less than the price. Raising them keeps them optimal, and
// keeps pricing from taking the links to be free.
void LinkLp::read_prices() {
  for (int k = 0; k < std::ssize(costs_->purchases); ++k) {
    const LinkCosts::Purchase& own = costs_->purchases[k];
    double left = simplex_.bounds(within_range(k)).lower > 0 ? 0 : own.price;
    for (const int link : own.links) left -= prices_[link] = std::max(0.0, simplex_.dual(link_rows_[link]));
    for (const int link : own.links)
      prices_[link] += std::max(0.0, left) / static_cast<double>(own.links.size());
  }
}

double LinkLp::bought(int purchase) const {
  return unit_ * (simplex_.value(within_range(purchase)) + simplex_.value(beyond_range(purchase)));
}

}  // namespace hitless::engine
