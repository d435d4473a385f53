#include "engine/master/rounding.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

using pricing::kNearlyWhole;

class Dive {
 public:
  Dive(const CoveringProblem& problem, const ColumnPool& pool)
      : problem_(problem), rest_(problem.demand), pool_(pool) {}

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

  bool cover_rest(const DivePricing& pricing) {
    const std::optional<PoolId> whole = pricing.cover(rest_, pricing::kInfinity);
    return whole && fix(*whole, 1);
  }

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
                             std::span<const PoolId> first, const DivePricing& pricing, Budget& budget) {
  Dive dive(problem, pool);
  std::optional<MasterLp> rest;
  if (!first.empty()) {
    for (const PoolId id : first) dive.fix(id, 1);
    rest.emplace(master).reduce_demand(dive.rest());
    if (!rest->solve(budget)) rest.reset();
  }
  // Few rows are left once the whole parts are fixed, so a new LP is smaller than the old, if rows can go.
  for (bool is_new = false; dive.fix_from(rest ? rest->basis() : master.basis()) && !dive.is_done();
       is_new = true) {
    if (pricing.cover && dive.cover_rest(pricing)) break;
    if (is_new) {
      rest->reduce_demand(dive.rest());
    } else if (problem.limits.can_drop_rows) {
      rest.emplace(problem, pool, dive.rest());
    } else {
      rest.emplace(master).reduce_demand(dive.rest());
    }
    if (!rest->solve(budget)) break;
    if (!pricing.reprice) continue;
    pricing.reprice(*rest);
    if (!rest->solve(budget)) break;
  }
  return dive.finish();
}

}  // namespace hitless::engine
