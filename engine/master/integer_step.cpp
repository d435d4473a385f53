#include "engine/master/integer_step.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/master/memory.h"
#include "model/work.h"
#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

// The first turn is small, since cuts at the root settle most problems. Later turns grow from these.
constexpr std::size_t kFirstColumnsPerRow = 6;
// Times the square of the rows, as an LP's work goes as the square of its rows.
constexpr Work kBranchingPerPair = 2 * kMicrosecond;
constexpr double kRoundingShare = 1e-13;       // The same cost, summed in another order.
constexpr int kCutPatience = 10;               // Idle rounds of cuts, for each turn so far. Ties need many.
constexpr std::size_t kBytesPerColumn = 2500;  // In the pool, and in the LP with its cuts.
constexpr std::size_t kMinWidth = 50;          // Few rows still get a useful choice of columns.
constexpr double kMinListing = 1.0 / 16;       // Of the gap, so that a few listings cover it.
constexpr Work kBranchingGrowth = 3;  // Each turn branches afresh, so its work must grow geometrically.

}  // namespace

IntegerStep::IntegerStep(const CoveringProblem& problem, const MasterLp& master,
                         const CornerRelaxation& corner, ColumnPool& pool, pricing::Pricer& pricer,
                         const Settings& settings)
    : problem_(problem),
      master_(master),
      corner_(corner),
      pool_(pool),
      pricer_(pricer),
      can_prove_(settings.can_prove),
      query_{limits_within(problem.limits, problem.demand), master.query().duals},
      absolute_gap_(settings.gap * master.value()),
      memory_(settings.memory),
      width_(kFirstColumnsPerRow * master.row_count() + kMinWidth),
      branching_(kBranchingPerPair * master.row_count() * master.row_count() + kMillisecond) {}

// Lists as far as should give about width_ columns, judging by the pool's.
void IntegerStep::list_columns(double needed, Budget& budget) {
  const std::vector<RankedColumn> ranked = rank_columns(pool_, query_);
  if (ranked.size() > width_ && ranked[width_].reduced_cost < listed_) return;
  const double threshold =
      ranked.size() > width_ ? std::clamp(ranked[width_].reduced_cost, kMinListing * needed, needed) : needed;
  if (threshold <= listed_) return;
  const auto known_cost = [&](const pricing::Rows& rows) { return pool_.known_cost(rows); };
  pricing::Answer answer =
      pricer_.enumerate(query_, {threshold, memory_ / kBytesPerColumn, known_cost}, budget);
  for (pricing::ColumnPtr& column : answer.columns) pool_.add(std::move(column));
  if (answer.outcome == pricing::Outcome::kComplete) listed_ = threshold;
  listing_failed_ = answer.outcome == pricing::Outcome::kOutOfMemory || pool_.bytes() > memory_ + kMinPool;
}

// The pool alone often holds the best solution, which leaves less to list.
bool IntegerStep::list(double cost, Budget& budget) {
  const double needed = cost - absolute_gap_ - master_.value();
  const int before = pool_.size();
  if (turn_++ > 0 && can_prove_ && !listing_failed_ && listed_ < needed) list_columns(needed, budget);
  return pool_.size() > before;
}

RestrictedMipResult IntegerStep::search_pool(double cost, std::span<const RankedColumn> chosen,
                                             Budget& budget) const {
  lp::MipOptions options{cost, absolute_gap_, problem_.objective_step};
  options.cut_patience = kCutPatience * turn_;
  options.node_memory = memory_ / 2;
  options.limits = pricing::limits_of(budget);
  options.limits.work = std::min(options.limits.work, branching_);
  RestrictedMipResult restricted = solve_restricted_mip(problem_, master_, pool_, chosen, options);
  budget.spend(restricted.work);
  return restricted;
}

IntegerStep::Result IntegerStep::branch(double cost, Budget& budget) {
  const double value = master_.value();
  const double needed = cost - absolute_gap_ - value;
  const double at_corner = corner_.bound(cost - value, budget);
  const bool is_settled = at_corner > 0 && at_corner >= needed - kRoundingShare * cost;

  std::vector<RankedColumn> chosen =
      is_settled ? std::vector<RankedColumn>() : rank_columns(pool_, query_, needed);
  budget.spend(work::kRankPoolColumn * pool_.size());
  const bool has_all = chosen.size() <= width_;
  // Branching sees every column whose reduced cost is below this, however far the listing went.
  const double covered =
      has_all ? std::min(listed_, needed) : std::clamp(chosen[width_].reduced_cost, 0.0, listed_);
  if (!has_all) chosen.resize(width_);
  RestrictedMipResult restricted = is_settled ? RestrictedMipResult{std::nullopt, value + at_corner, true}
                                              : search_pool(cost, chosen, budget);

  Result result;
  if (restricted.solution) {
    remove_surplus(*restricted.solution, problem_, pricer_, pool_);
    cost = std::min(cost, restricted.solution->cost(pool_));
    result.solution = std::move(restricted.solution);
  }
  if (can_prove_) {
    result.bound = std::max(std::min(restricted.bound, problem_.round_up(value + covered)),
                            problem_.round_up(value + std::min(at_corner, listed_)));
  }
  if (restricted.complete && has_all) {
    if (!can_prove_ || listed_ >= cost - absolute_gap_ - value) result.state = State::kDone;
    if (result.state == State::kDone && can_prove_ && restricted.bound > 0) {
      result.bound = std::max(result.bound, cost - absolute_gap_);
    }
    if (listing_failed_ && result.state == State::kOpen) result.state = State::kOutOfMemory;
  }
  if (!restricted.complete) branching_ = std::min(kUnlimited, kBranchingGrowth * branching_);
  if (width_ < static_cast<std::size_t>(pool_.size())) width_ *= 2;
  return result;
}

}  // namespace hitless::engine
