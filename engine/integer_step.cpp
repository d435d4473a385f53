#include "engine/integer_step.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "engine/memory.h"
#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

// The first turn is small, since cuts at the root settle most problems. Later turns grow from these.
constexpr std::size_t kFirstGroupsPerSource = 6;
// Times the square of the sources, as an LP's work goes as the square of its rows.
constexpr Work kBranchingPerPair = 2 * kMicrosecond;
constexpr double kRoundingShare = 1e-13;      // The same cost, summed in another order.
constexpr int kCutPatience = 10;              // Idle rounds of cuts, for each turn so far. Ties need many.
constexpr std::size_t kBytesPerGroup = 2500;  // In the pool, and in the LP with its cuts.
constexpr std::size_t kLeastWidth = 50;       // Few sources still get a useful choice of groups.
constexpr double kLeastListing = 1.0 / 16;    // Of the gap, so that a few listings cover it.
constexpr Work kBranchingGrowth = 3;  // Each turn branches afresh, so its work must grow geometrically.

}  // namespace

IntegerStep::IntegerStep(const Instance& instance, const Master& master, const Corner& corner, Pool& pool,
                         pricing::ExactPricer* pricer, double gap, std::size_t memory)
    : instance_(instance),
      master_(master),
      corner_(corner),
      pool_(pool),
      pricer_(pricer),
      query_{scope_within(master.query().scope, instance.traffic), master.query().duals},
      absolute_gap_(gap * master.value()),
      memory_(memory),
      width_(kFirstGroupsPerSource * instance.pairs.size() + kLeastWidth),
      branching_(kBranchingPerPair * std::ssize(instance.pairs) * std::ssize(instance.pairs) + kMillisecond) {
}

// Lists as far as should give about width_ groups, judging by the pool's.
void IntegerStep::list_groups(double needed, Budget& budget) {
  const std::vector<Ranked> ranked = rank_groups(pool_, query_);
  if (ranked.size() > width_ && ranked[width_].reduced_cost < listed_) return;
  const double threshold = ranked.size() > width_
                               ? std::clamp(ranked[width_].reduced_cost, kLeastListing * needed, needed)
                               : needed;
  if (threshold <= listed_) return;
  const auto known_cost = [&](const pricing::Sources& sources) { return pool_.known_cost(sources); };
  pricing::Answer answer =
      pricer_->enumerate(query_, {threshold, memory_ / kBytesPerGroup, known_cost}, budget);
  for (pricing::Column& column : answer.columns) pool_.add(std::move(column));
  if (answer.outcome == pricing::Outcome::kComplete) listed_ = threshold;
  listing_failed_ = answer.outcome == pricing::Outcome::kOutOfMemory || pool_.bytes() > memory_ + kLeastPool;
}

// The pool alone often holds the best placement, which leaves less to list.
bool IntegerStep::list(double cost, Budget& budget) {
  const double needed = cost - absolute_gap_ - master_.value();
  const int before = pool_.size();
  if (turn_++ > 0 && pricer_ != nullptr && !listing_failed_ && listed_ < needed) list_groups(needed, budget);
  return pool_.size() > before;
}

Restricted IntegerStep::search_pool(double cost, std::span<const Ranked> chosen, Budget& budget) const {
  lp::MipOptions options{cost, absolute_gap_, instance_.basin.grain()};
  options.cut_patience = kCutPatience * turn_;
  options.node_memory = memory_ / 2;
  options.limits = pricing::limits_of(budget);
  options.limits.work = std::min(options.limits.work, branching_);
  Restricted restricted = solve_restricted(master_, instance_.traffic, pool_, chosen, options);
  budget.spend(restricted.work);
  return restricted;
}

IntegerStep::Result IntegerStep::branch(double cost, Budget& budget) {
  const double value = master_.value();
  const double needed = cost - absolute_gap_ - value;
  const double at_corner = corner_.bound(cost - value, budget);
  const bool is_settled = at_corner > 0 && at_corner >= needed - kRoundingShare * cost;

  std::vector<Ranked> chosen = is_settled ? std::vector<Ranked>() : rank_groups(pool_, query_, needed);
  budget.spend(Work{60} * pool_.size());
  const bool has_all = chosen.size() <= width_;
  // Branching sees every group whose reduced cost is below this, however far the listing went.
  const double covered =
      has_all ? std::min(listed_, needed) : std::clamp(chosen[width_].reduced_cost, 0.0, listed_);
  if (!has_all) chosen.resize(width_);
  Restricted restricted =
      is_settled ? Restricted{std::nullopt, value + at_corner, true} : search_pool(cost, chosen, budget);

  Result result;
  if (restricted.placement) {
    shed_surplus(*restricted.placement, instance_.traffic, instance_.basin, pool_);
    cost = std::min(cost, restricted.placement->cost(pool_));
    result.placement = std::move(restricted.placement);
  }
  if (pricer_ != nullptr) {
    result.bound = std::max(std::min(restricted.bound, instance_.basin.round_up(value + covered)),
                            instance_.basin.round_up(value + std::min(at_corner, listed_)));
  }
  if (restricted.complete && has_all) {
    if (pricer_ == nullptr || listed_ >= cost - absolute_gap_ - value) result.state = State::kDone;
    if (result.state == State::kDone && pricer_ != nullptr && restricted.bound > 0) {
      result.bound = std::max(result.bound, cost - absolute_gap_);
    }
    if (listing_failed_ && result.state == State::kOpen) result.state = State::kOutOfMemory;
  }
  if (!restricted.complete) branching_ = std::min(kUnlimited, kBranchingGrowth * branching_);
  if (width_ < static_cast<std::size_t>(pool_.size())) width_ *= 2;
  return result;
}

}  // namespace hitless::engine
