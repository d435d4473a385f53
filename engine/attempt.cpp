#include "engine/attempt.h"

#include <algorithm>
#include <utility>

#include "engine/integer_step.h"
#include "engine/rounding.h"

namespace hitless::engine {
namespace {

using pricing::Column;
using pricing::Outcome;

// Below this, exact passes find the last columns sooner than the thorough heuristic does.
constexpr Work kWorthNeighbourhood = 200 * kMillisecond;
// A proof estimated at this many budgets gets only a small try. Pruning sometimes beats the estimate by far.
constexpr Work kHopeless = 20;
constexpr std::size_t kKeptPerSource = 4;
constexpr std::size_t kLeastPool = std::size_t{4} << 20;

Pool starting_pool(const Instance& instance, Standing& standing) {
  Pool pool;
  for (const Column& pair : instance.pairs) pool.add(pair);
  for (Column& column : std::exchange(standing.columns, {})) pool.add(std::move(column));
  return pool;
}

}  // namespace

// Half of the memory is the exact pricer's. The pool, the heuristics and the branching share the rest.
Attempt::Attempt(const Instance& instance, const pricing::MethodChoice& methods, Standing& standing,
                 double gap, const Effort& effort, Interruption interruption)
    : instance_(instance),
      methods_(methods),
      standing_(standing),
      gap_(gap),
      effort_(effort),
      interruption_(std::move(interruption)),
      pool_(starting_pool(instance, standing)),
      master_(pool_, instance.traffic, instance.scope),
      local_(instance.basin, effort.memory / 8),
      neighbourhood_(instance.basin, instance.scope, effort.memory / 16) {}

bool Attempt::run() {
  Budget budget(effort_.lp, interruption_);
  bool cut_short = generate(budget);
  if (duals_proved_) {
    standing_.lp_value = master_.value();
    standing_.lp_proven = true;
    standing_.bound = std::max(standing_.bound, instance_.basin.round_up(master_.value()));
  } else if (!standing_.lp_proven) {
    standing_.lp_value = std::min(standing_.lp_value, master_.value());
  }
  Budget rounding(effort_.lp, interruption_);
  offer(round_counts(master_, instance_.traffic, instance_.basin, pool_, local_, rounding));
  cut_short = effort_.sketch || close_gap() || cut_short;
  if (cut_short) keep_best_columns();
  return cut_short;
}

// Each round asks the cheapest kind of pricing first. Only the exact kind can end it with a proof.
bool Attempt::generate(Budget& budget) {
  const std::size_t most_bytes = 2 * pool_.bytes() + std::max(kLeastPool, effort_.memory / 8);
  const bool hopeless = methods_.work() / kHopeless > effort_.lp;
  Work exact_left = hopeless ? effort_.lp / kHopeless : kUnlimited;
  while (master_.solve(budget) && pool_.bytes() < most_bytes) {
    const pricing::Query& query = master_.query();
    const std::vector<const Column*> seeds = master_.basic_columns();
    if (add_improving(local_.propose(query, seeds, budget))) continue;
    if (effort_.sketch) break;
    if (methods_.work() > kWorthNeighbourhood && add_improving(neighbourhood_.propose(query, seeds, budget)))
      continue;
    Budget share = budget.part(exact_left);
    if (!exact_) exact_ = methods_.make_pricer(effort_.memory / 2, share);
    if (!exact_) return methods_.work() < kUnlimited;
    pricing::Answer answer = exact_->price(query, share);
    budget.spend(share.spent());
    exact_left -= share.spent();
    duals_proved_ = answer.outcome == Outcome::kComplete;
    if (!add_improving(std::move(answer.columns))) return !duals_proved_ && share.exhausted();
  }
  return pool_.bytes() >= most_bytes || effort_.sketch || budget.exhausted();
}

bool Attempt::add_improving(std::vector<Column> columns) {
  bool any = false;
  for (Column& column : columns) {
    const bool improves = master_.query().improves(column);
    const int before = pool_.size();
    pool_.add(std::move(column));
    any = any || (improves && pool_.size() > before);
  }
  return any;
}

// Without a proof the target is the LP's value, which is no bound, but is all that these columns can give.
bool Attempt::is_close_enough() const {
  constexpr double kRounding = 1e-12;
  const double target = std::max(standing_.bound, duals_proved_ ? 0 : master_.value());
  return standing_.cost <= target * (1 + gap_ + kRounding);
}

Work Attempt::integer_allowance() const {
  if (effort_.integer >= kUnlimited) return kUnlimited;
  const double percent = 100 * (standing_.cost / std::max(standing_.bound, master_.value()) - 1);
  return static_cast<Work>(std::clamp(percent, 0.01, 1.0) * static_cast<double>(effort_.integer));
}

bool Attempt::close_gap() {
  if (is_close_enough()) return false;
  IntegerStep step(instance_, master_, pool_, duals_proved_ ? exact_.get() : nullptr, gap_,
                   effort_.memory / 4);
  for (Work spent = 0; !is_close_enough();) {
    Budget budget(integer_allowance() - spent, interruption_);
    if (budget.exhausted()) return true;
    const IntegerStep::Result result = step.widen(standing_.cost, budget);
    spent += budget.spent();
    if (result.placement) offer(*result.placement);
    standing_.bound = std::max(standing_.bound, result.bound);
    if (result.state != IntegerStep::State::kOpen) return result.state == IntegerStep::State::kOutOfMemory;
  }
  return false;
}

void Attempt::offer(const Placement& placement) {
  const double cost = placement.cost(pool_);
  if (cost >= standing_.cost) return;
  standing_.cost = cost;
  standing_.placed.clear();
  for (const auto& [group, count] : placement.counts) standing_.placed.emplace_back(pool_[group], count);
}

void Attempt::keep_best_columns() {
  for (const Column* column : master_.basic_columns()) standing_.columns.push_back(*column);
  std::vector<Ranked> ranked = rank_groups(pool_, master_.query());
  ranked.resize(std::min(ranked.size(), kKeptPerSource * instance_.pairs.size()));
  for (const Ranked& one : ranked) standing_.columns.push_back(pool_[one.group]);
}

}  // namespace hitless::engine
