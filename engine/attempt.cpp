#include "engine/attempt.h"

#include <algorithm>
#include <utility>

#include "engine/integer_step.h"
#include "engine/memory.h"
#include "engine/rounding.h"
#include "pricing/cuts/cut_bound.h"

namespace hitless::engine {
namespace {

using pricing::Column;
using enum Generation::Ending;

// Columns beyond the basis, for the next attempt to start from.
constexpr std::size_t kKeptPerSource = 4;
// The cut bound is worth finding where a proof is dear: it may spare the proof, or else stand in for it.
constexpr Work kWorthCutBound = 300 * kMillisecond;
constexpr Work kCutBoundShare = 4;      // It gets one part in this many of the work,
constexpr Work kBoundWithoutProof = 3;  // or in this many where it is all the bound there will be.
// With less than one part in this many of its own work, it seldom beats the detour bound.
constexpr Work kLeastOfCutBound = 12;
// The integer step's allowance follows the gap, between these percentages.
constexpr double kLeastPercent = 0.01;
constexpr double kMostPercent = 1;

Pool starting_pool(const Instance& instance, Standing& standing) {
  Pool pool;
  for (const Column& pair : instance.pairs) pool.add(pair);
  for (Column& column : std::exchange(standing.columns, {})) pool.add(std::move(column));
  for (const auto& [column, count] : standing.placed) pool.add(column);
  return pool;
}

}  // namespace

Workspace::Workspace(const Instance& instance, const pricing::MethodChoice& methods, Standing& standing,
                     std::size_t memory)
    : pool(starting_pool(instance, standing)),
      master(pool, instance.traffic, methods.scope()),
      generation(instance, methods, pool, master, memory) {}

Attempt::Attempt(const Instance& instance, const pricing::MethodChoice& methods, Standing& standing,
                 Workspace& workspace, double gap, const Effort& effort, Interruption interruption)
    : instance_(instance),
      methods_(methods),
      standing_(standing),
      gap_(gap),
      effort_(effort),
      interruption_(std::move(interruption)),
      workspace_(workspace),
      pool_(workspace.pool),
      master_(workspace.master),
      generation_(workspace.generation),
      bound_(standing.bound.restricted_to(instance.plans_of(methods.scope().scheme))) {}

bool Attempt::run() {
  Generation::Ending ending = kCutShort;
  const bool is_dear = methods_.work() >= kWorthCutBound || methods_.scope().scheme == Scheme::kCdc;
  const Work for_bound = !effort_.sketch && !effort_.list_all && is_dear ? raise_cut_bound() : 0;
  if (effort_.sketch) {
    Budget budget(effort_.lp, interruption_);
    generation_.sketch(budget);
  } else {
    ending = generate(standing_.cut_bound, effort_.lp - for_bound);
    if (!lp_proven_) raise_cut_bound();  // The forecast was wrong, and this is the only good bound left.
  }
  round();
  bool cut_short = ending == kCutShort;
  if (!effort_.sketch) cut_short = close_gap(ending == kProved ? generation_.exact() : nullptr) || cut_short;
  // Listing the groups within the gap needs proved duals after all.
  if (ending == kMetBound && !is_close_enough()) {
    if (methods_.work() <= integer_allowance()) ending = generate(-1, integer_allowance());
    cut_short = ending == kProved ? close_gap(generation_.exact()) : ending != kStalled;
  }

  const bool is_last = methods_.scope().scheme == instance_.stages.back();
  if (!standing_.lp_proven)
    standing_.lp_value = lp_proven_ ? master_.value() : std::min(standing_.lp_value, master_.value());
  workspace_.duals_proven = is_last && ending == kProved;
  standing_.stage_proven = lp_proven_;
  standing_.stage_bound = bound_;
  if (is_last) {
    standing_.lp_proven = standing_.lp_proven || lp_proven_;
    standing_.bound.raise(bound_);
  }
  if (cut_short || !is_last) keep_best_columns();
  return cut_short;
}

// A warm pool needs no more pricing, and what is held already may be good enough.
void Attempt::round() {
  const bool is_warm = workspace_.attempts++ > 0;
  if (is_warm && is_close_enough()) return;
  Budget budget(effort_.lp, interruption_);
  const double before = standing_.cost;
  if (!budget.exhausted()) try_corner(Corner(master_, instance_.traffic, pool_, budget), budget);
  if (standing_.cost < before && is_close_enough()) return;
  std::function<void(const Master&)> reprice;
  if (!effort_.list_all && !is_warm)
    reprice = [&](const Master& rest) { generation_.try_fast(rest, budget); };
  offer(round_counts(master_, {}, instance_.traffic, instance_.basin, pool_, reprice, budget));
}

void Attempt::try_corner(const Corner& corner, Budget& budget) {
  const std::optional<Corner::Path> path = corner.find(standing_.cost - master_.value(), budget);
  if (!path) return;
  if (path->placement) return offer(*path->placement);
  if (!path->groups.empty())
    offer(round_counts(master_, path->groups, instance_.traffic, instance_.basin, pool_, {}, budget));
}

// It starts afresh, so another try is made only with more work than the last had. Returns the work spent.
Work Attempt::raise_cut_bound() {
  const Work whole = estimate_cut_bound(instance_.basin);
  const Work usual = std::min(effort_.lp, std::max(methods_.work(), kWorthCutBound)) / kCutBoundShare;
  const Work in_place_of_proof = std::min(effort_.lp / kBoundWithoutProof, whole / kCutBoundShare);
  const Work work = methods_.work() > effort_.lp ? std::max(usual, in_place_of_proof) : usual;
  if (work <= standing_.cut_bound_work || work < whole / kLeastOfCutBound) return 0;
  Budget budget(work, interruption_);
  const pricing::CutBound found =
      cut_bound(instance_.basin, instance_.traffic,
                standing_.placed.empty() ? Standing(instance_).placed : standing_.placed,
                methods_.scope().most_signals, standing_.lp_value, budget);
  standing_.cut_bound_work = found.exact ? kUnlimited : work;
  standing_.cut_bound = std::max(standing_.cut_bound, found.value);
  standing_.bound.raise({instance_.basin.round_up(found.value),
                         BoundSource::kCuts,
                         {std::nullopt, methods_.scope().most_signals}});
  bound_.raise(standing_.bound);
  return budget.spent();
}

Generation::Ending Attempt::generate(double bound, Work work) {
  Budget budget(work, interruption_);
  const Generation::Ending ending =
      effort_.list_all ? generation_.list_all(instance_, budget) : generation_.run(bound, budget);
  if (ending == kProved)
    bound_.raise({instance_.basin.round_up(master_.value()), BoundSource::kLp,
                  instance_.plans_of(methods_.scope().scheme)});
  lp_proven_ = lp_proven_ || ending == kProved || ending == kMetBound;
  return ending;
}

// Without a proof the target is the LP's value, which is no bound, but is all that these columns can give.
bool Attempt::is_close_enough() const {
  const double target = std::max(bound_.value, lp_proven_ ? 0 : master_.value());
  return standing_.cost <= target * (1 + gap_ + pricing::kSameCost);
}

Work Attempt::integer_allowance() const {
  if (effort_.integer >= kUnlimited) return kUnlimited;
  const double target = std::max(bound_.value, master_.value());
  const double percent = target > 0 ? 100 * (standing_.cost / target - 1) : kMostPercent;
  return static_cast<Work>(std::clamp(percent, kLeastPercent, kMostPercent) / kMostPercent *
                           static_cast<double>(effort_.integer));
}

bool Attempt::close_gap(pricing::ExactPricer* pricer) {
  if (is_close_enough()) return false;
  Budget setup(kUnlimited, interruption_);
  if (setup.exhausted()) return true;
  const Corner corner(master_, instance_.traffic, pool_, setup);
  IntegerStep step(instance_, master_, corner, pool_, pricer, gap_, integer_share(effort_.memory));
  for (Work spent = 0; !is_close_enough();) {
    Budget budget(integer_allowance() - spent, interruption_);
    if (budget.exhausted()) return true;
    if (step.list(standing_.cost, budget)) try_corner(corner, budget);
    if (is_close_enough()) break;
    const IntegerStep::Result result = step.branch(standing_.cost, budget);
    spent += budget.spent();
    if (result.placement) offer(*result.placement);
    bound_.raise({result.bound, BoundSource::kIntegerStep, instance_.plans_of(methods_.scope().scheme)});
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
  standing_.columns.clear();
  for (const Column* column : master_.basic_columns()) standing_.columns.push_back(*column);
  std::vector<Ranked> ranked = rank_groups(pool_, master_.query());
  ranked.resize(std::min(ranked.size(), kKeptPerSource * instance_.pairs.size()));
  for (const Ranked& one : ranked) standing_.columns.push_back(pool_[one.group]);
}

}  // namespace hitless::engine
