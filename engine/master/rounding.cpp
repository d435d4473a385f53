#include "engine/master/rounding.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

using pricing::kNearlyWhole;

// In choosing a column to fix, rounding its count up by a whole copy weighs as much as so many rows.
constexpr double kRowsPerRoundedCopy = 20;

class Dive {
 public:
  Dive(const CoveringProblem& problem, const ColumnPool& pool, const IntegerSolution& first)
      : problem_(problem), rest_(problem.demand), pool_(pool) {
    for (const auto& [id, count] : first.counts) fix(id, count);
  }

  [[nodiscard]] const RowDemand& rest() const { return rest_; }
  [[nodiscard]] bool is_done() const { return *std::max_element(rest_.begin(), rest_.end()) == 0; }

  // False if nothing could be fixed.
  bool fix_from(const std::vector<MasterLp::BasicColumn>& basis) {
    bool fixed = false;
    for (const auto& [id, count] : basis) fixed = fix(id, static_cast<Units>(count + kNearlyWhole)) || fixed;
    if (fixed) return true;
    std::vector<MasterLp::BasicColumn> by_count = basis;
    std::stable_sort(by_count.begin(), by_count.end(), [](auto a, auto b) { return a.count > b.count; });
    return std::ranges::any_of(by_count,
                               [&](const MasterLp::BasicColumn& basic) { return fix(basic.id, 1); });
  }

  // Fixes one large column, at its nearest whole count. Large columns are the hardest to fit, so they go
  // while there is still plenty of demand to make up the difference, and small ones are left for the end.
  bool fix_largest(const std::vector<MasterLp::BasicColumn>& basis) {
    std::optional<MasterLp::BasicColumn> best;
    double best_score = -pricing::kInfinity;
    for (const auto& [id, count] : basis) {
      const auto fitting = static_cast<double>(copies_that_fit(pool_[id].rows, rest_));
      if (count < kNearlyWhole || fitting == 0) continue;
      const double whole = std::clamp(std::round(count), 1.0, fitting);
      const double score =
          static_cast<double>(pool_[id].rows.size()) - kRowsPerRoundedCopy * std::max(0.0, whole - count);
      if (score > best_score) std::tie(best, best_score) = std::pair(MasterLp::BasicColumn{id, whole}, score);
    }
    return best && fix(best->id, static_cast<Units>(best->count));
  }

  [[nodiscard]] double cost() const { return solution_.cost(pool_); }

  IntegerSolution finish() {
    for (const pricing::Row row : rest_.ids()) {
      if (rest_[row] > 0) fix(problem_.fallback_in(pool_, row), rest_[row]);
    }
    return std::move(solution_);
  }

  // Takes no copy that would cover nothing.
  bool fix(PoolId id, Units count) {
    Units useful = 0;
    for (const pricing::Row row : pool_[id].rows) useful = std::max(useful, rest_[row]);
    count = std::min(count, useful);
    if (count == 0) return false;
    solution_.counts[id] += count;
    for (const pricing::Row row : pool_[id].rows) rest_[row] -= std::min(count, rest_[row]);
    return true;
  }

 private:
  const CoveringProblem& problem_;
  RowDemand rest_;
  const ColumnPool& pool_;
  IntegerSolution solution_;
};

}  // namespace

IntegerSolution round_counts(const CoveringProblem& problem, const MasterLp& master, const ColumnPool& pool,
                             const IntegerSolution& first, const Reprice& reprice, Budget& budget) {
  Dive dive(problem, pool, first);
  std::optional<MasterLp> rest;
  if (!first.counts.empty()) {
    rest.emplace(master).reduce_demand(dive.rest());
    if (!rest->solve(budget)) rest.reset();
  }
  // Few rows are left once the whole parts are fixed, so a new LP is smaller than the old, if rows can go.
  for (bool is_new = false; dive.fix_from(rest ? rest->basis() : master.basis()) && !dive.is_done();
       is_new = true) {
    if (is_new) {
      rest->reduce_demand(dive.rest());
    } else if (problem.limits.can_drop_rows) {
      rest.emplace(problem, pool, dive.rest());
    } else {
      rest.emplace(master).reduce_demand(dive.rest());
    }
    if (!rest->solve(budget)) break;
    if (!reprice) continue;
    reprice(*rest);
    if (!rest->solve(budget)) break;
  }
  return dive.finish();
}

IntegerSolution dive_largest_first(const CoveringProblem& problem, const ColumnPool& pool,
                                   const IntegerSolution& first, const DivePricing& pricing, Budget& budget) {
  Dive dive(problem, pool, first);
  std::optional<MasterLp> rest;
  double priced_at = first.counts.empty() ? pricing.lp_value : 0;
  while (!dive.is_done()) {
    if (const std::optional<PoolId> whole = pricing.cover(dive.rest()); whole && dive.fix(*whole, 1)) break;
    rest ? rest->reduce_demand(dive.rest()) : void(rest.emplace(problem, pool, dive.rest()));
    if (!rest->solve(budget)) break;
    if (dive.cost() + rest->value() > priced_at * (1 + pricing.tolerance)) {
      pricing.reprice(*rest);
      if (!rest->solve(budget)) break;
      priced_at = dive.cost() + rest->value();
    }
    if (!dive.fix_largest(rest->basis()) && !dive.fix_from(rest->basis())) break;
  }
  return dive.finish();
}

IntegerSolution without_some_copies(const pricing::ColumnCounts& solution, const pricing::Query& query,
                                    ColumnPool& pool, std::minstd_rand& random) {
  const auto chance = [&] { return static_cast<double>(random()) / std::minstd_rand::modulus; };
  double mean_waste = 0;
  for (const auto& [column, count] : solution)
    mean_waste += std::max(0.0, query.reduced_cost(*column)) / static_cast<double>(solution.size());
  IntegerSolution kept;
  std::vector<std::pair<double, PoolId>> by_priority;
  for (const auto& [column, count] : solution) {
    const PoolId id = pool.add(column);
    kept.counts[id] += count;
    by_priority.emplace_back((std::max(0.0, query.reduced_cost(*column)) + mean_waste) * chance() * chance(),
                             id);
  }
  std::sort(by_priority.rbegin(), by_priority.rend());
  auto room = static_cast<std::ptrdiff_t>(query.limits.max_size * (1 + 2 * chance()));
  for (const auto& [priority, id] : by_priority) {
    if (std::ssize(pool[id].rows) > room) continue;
    room -= std::ssize(pool[id].rows);
    --kept.counts[id];
  }
  return kept;
}

}  // namespace hitless::engine
