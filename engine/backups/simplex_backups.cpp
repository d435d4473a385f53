#include "engine/backups/simplex_backups.h"

#include <algorithm>
#include <map>
#include <utility>

#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

constexpr lp::RowId kAbsentRow{-1};
constexpr lp::ColumnId kAbsentColumn{-1};
constexpr double kNearlyTight = 0.02;  // Of a link's spare capacity.
constexpr double kViolation = 1e-8;    // In the LP's units.

}  // namespace

// In the first basis each demand takes its largest option, and each link the failure that then loads it most.
SimplexBackups::SimplexBackups(BackupPool& pool, const std::vector<double>& duals)
    : pool_(pool),
      simplex_({}),
      rows_(pool.table_size(), kAbsentRow),
      columns_(pool.options.size()),
      duals_(duals) {
  const std::vector<double> moved = pool.moved();
  const std::vector<double> spare = pool.spare(moved);
  unit_ = pricing::unit_for(std::ranges::max(spare));
  lp::Problem problem;
  std::vector<double> at_start(moved.size());
  std::vector<const BackupOption*> largest;
  largest.reserve(pool.options.size());
  for (std::size_t d = 0; d < pool.options.size(); ++d) {
    const double units = static_cast<double>(pool.demands[d].units) / unit_;
    problem.add_row({units, units});
    largest.push_back(&*std::ranges::max_element(pool.options[d], {}, &BackupOption::units));
    pool.for_each_place(*largest.back(), [&](std::size_t at, int /*link*/) { at_start[at] += units; });
  }
  std::vector<lp::RowId> slack_rows;
  std::vector<lp::ColumnId> basic;
  for (int link = 0; link < std::ssize(spare); ++link) {
    const double* const first = &at_start[pool.place(link, 0)];
    const auto worst =
        static_cast<std::size_t>(std::max_element(first, first + pool.failure_count) - at_start.data());
    lp::Column column{pool.prices[link]};
    for (std::size_t at = pool.place(link, 0); at < pool.place(link + 1, 0); ++at) {
      if (at != worst && moved[at] <= (1 - kNearlyTight) * spare[link]) continue;
      column.entries.push_back({rows_[at] = problem.add_row({}), 1});
      if (at != worst) slack_rows.push_back(rows_[at]);
    }
    basic.push_back(problem.add_column(std::move(column)));
  }
  for (std::size_t d = 0; d < pool.options.size(); ++d) {
    for (const BackupOption& option : pool.options[d]) {
      columns_[d].push_back(option.units > 0 ? problem.add_column(column_of(d, option)) : kAbsentColumn);
      if (&option == largest[d]) basic.push_back(columns_[d].back());
    }
  }
  simplex_ = lp::Simplex(problem, pricing::kLpTolerances);
  simplex_.set_basis(basic, slack_rows);
}

lp::Column SimplexBackups::column_of(std::size_t demand, const BackupOption& option) const {
  lp::Column column{option.cost, {}, false, {{lp::RowId{static_cast<int>(demand)}, 1}}};
  pool_.for_each_place(option, [&](std::size_t at, int /*link*/) {
    if (rows_[at] != kAbsentRow) column.entries.push_back({rows_[at], -1});
  });
  return column;
}

bool SimplexBackups::add_violated_rows() {
  const std::vector<double> moved = pool_.moved();
  std::map<std::size_t, std::vector<lp::Term>> violated;
  for (std::size_t at = 0; at < moved.size(); ++at) {
    const lp::ColumnId spare{static_cast<int>(at / pool_.failure_count)};
    if (rows_[at] == kAbsentRow && moved[at] / unit_ > simplex_.value(spare) + kViolation)
      violated[at] = {{spare, 1}};
  }
  for (std::size_t d = 0; d < columns_.size() && !violated.empty(); ++d) {
    for (std::size_t k = 0; k < columns_[d].size(); ++k) {
      if (columns_[d][k] == kAbsentColumn) continue;
      pool_.for_each_place(pool_.options[d][k], [&](std::size_t at, int /*link*/) {
        if (const auto row = violated.find(at); row != violated.end())
          row->second.push_back({columns_[d][k], -1});
      });
    }
  }
  for (const auto& [at, terms] : violated) rows_[at] = simplex_.add_row({}, terms);
  return !violated.empty();
}

bool SimplexBackups::add_improving_options() {
  bool any = false;
  for (std::size_t d = 0; d < columns_.size(); ++d) {
    const double dual = simplex_.dual(lp::RowId{static_cast<int>(d)});
    for (std::size_t k = 0; k < columns_[d].size(); ++k) {
      const BackupOption& option = pool_.options[d][k];
      if (columns_[d][k] != kAbsentColumn ||
          pool_.cost_at(option, duals_) >= dual * (1 - pricing::kTolerance / 10))
        continue;
      columns_[d][k] = simplex_.add_column(column_of(d, option));
      any = true;
    }
  }
  return any;
}

bool SimplexBackups::solve(Budget& budget) {
  for (std::size_t d = 0; d < columns_.size(); ++d)
    columns_[d].resize(pool_.options[d].size(), kAbsentColumn);
  do {
    const Work before = simplex_.work();
    const lp::Status status = simplex_.solve(pricing::limits_of(budget));
    budget.spend(simplex_.work() - before + work::kSpareEntry * std::ssize(rows_));
    if (status != lp::Status::kOptimal) return false;
    for (std::size_t d = 0; d < columns_.size(); ++d) {
      for (std::size_t k = 0; k < columns_[d].size(); ++k)
        pool_.options[d][k].units =
            columns_[d][k] == kAbsentColumn ? 0 : unit_ * std::max(0.0, simplex_.value(columns_[d][k]));
    }
    for (std::size_t at = 0; at < rows_.size(); ++at)
      duals_[at] = rows_[at] == kAbsentRow ? 0 : std::max(0.0, simplex_.dual(rows_[at]));
  } while (add_violated_rows() || add_improving_options());
  return true;
}

}  // namespace hitless::engine
