#include "engine/joint/joint_solver.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/joint/joint_cut_bound.h"
#include "engine/joint/joint_rounding.h"
#include "engine/master/memory.h"
#include "model/schemes.h"
#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

// Of the work and the time that are left.
constexpr double kJointBoundShare = 0.3;
constexpr double kJointLpShare = 0.5;
constexpr double kFirstSolveShare = 0.7;  // Where a second may have to find what the spans lack.
// With no proof in reach, generation stops once the second half of its rounds has gained less than this
// share.
constexpr double kMinJointGain = 3e-4;
constexpr std::size_t kMinJointRounds = 16;
constexpr double kBoundShareOfGap = 0.3;
constexpr double kFinestCutGap = 1e-7;
constexpr Work kBaselineWork = 5 * kSecond;

Budget share_of(const Budget& budget, double share) {
  return Budget(budget.left() >= kUnlimited / 2
                    ? kUnlimited
                    : static_cast<Work>(share * static_cast<double>(budget.left())),
                budget.interruption().with_share(share));
}

// One solve, at one set of costs.
class JointRun {
 public:
  JointRun(std::span<JointDestination> destinations, const LinkCosts& costs, const Options& options,
           double bound)
      : best{bound, costs.own_prices()},
        destinations_(destinations),
        costs_(costs),
        options_(options),
        master_(destinations, costs, JointSolution(destinations, costs.link_count), full_ranges(costs),
                /*only_fitting=*/false) {}

  void solve_lp(Budget& budget) {
    Work proof_work = 0;
    for (const JointDestination& own : destinations_)
      proof_work = std::min(kUnlimited, proof_work + own.pricer->proof_work());
    const bool can_prove =
        !info_of(options_.scheme).rules.linear && proof_work < std::min(kUnlimited, budget.left() / 2);
    if (!can_prove) bound_by_cuts(budget);
    Budget share = share_of(budget, kJointLpShare);
    generate(can_prove, share);
    budget.spend(share.spent());
    const auto meets_bound = [&] {
      return is_solved_ && master_.lp().value() <= best.value * (1 + kFinestCutGap);
    };
    if (can_prove && !is_proved && !meets_bound()) bound_by_cuts(budget);
    is_proved = is_proved || meets_bound();
  }

  void round(JointSolution& solution, Budget& budget) {
    const double target = is_solved_ && !is_proved && !options_.exact ? master_.lp().value() : best.value;
    if (is_solved_)
      JointRounding(destinations_, costs_, best.prices, target * (1 + options_.gap))
          .run(master_, solution, budget);
  }

  [[nodiscard]] bool lp_overflows() const {
    return is_solved_ && master_.lp().overflow() > pricing::kNearlyWhole;
  }
  [[nodiscard]] const std::vector<JointMaster::Count>& counts() const { return master_.counts(); }

  JointBound best;
  bool is_proved = false;

 private:
  void bound_by_cuts(Budget& budget) {
    Budget share = share_of(budget, kJointBoundShare);
    JointBound found = joint_cut_bound(destinations_, costs_,
                                       std::max(kFinestCutGap, kBoundShareOfGap * options_.gap), share);
    budget.spend(share.spent());
    best = {std::max(best.value, found.value), std::move(found.prices)};
  }

  [[nodiscard]] bool has_room() const {
    std::size_t bytes = 0;
    for (const JointDestination& own : destinations_) bytes += own.bytes;
    return bytes < std::max(kMinPool, integer_share(options_.memory_limit));
  }

  // Exact pricing waits until the heuristics fail at half of the destinations.
  void generate(bool can_prove, Budget& budget) {
    JointMaster::Effort effort = JointMaster::Effort::kQuick;
    for (std::vector<double> values; master_.solve(budget) && has_room();) {
      is_solved_ = true;
      const double value = values.emplace_back(master_.lp().value());
      if (value <= best.value * (1 + (can_prove ? 0 : options_.gap / 2)) + pricing::kTolerance) return;
      if (!can_prove && values.size() >= kMinJointRounds &&
          values[values.size() / 2] - value < kMinJointGain * value)
        return;
      const JointMaster::Round round = master_.price(effort, best.prices, budget);
      if (round.is_proved) {
        best = {std::max(best.value, master_.dual_value()), master_.lp().prices()};
        is_proved = true;
      }
      if (round.gains == 0 && effort != JointMaster::Effort::kQuick) return;
      if (2 * round.gains <= std::ssize(destinations_))
        effort = can_prove ? JointMaster::Effort::kExact : JointMaster::Effort::kThorough;
    }
  }

  std::span<JointDestination> destinations_;
  const LinkCosts& costs_;
  const Options& options_;
  JointMaster master_;
  bool is_solved_ = false;
};

JointSolution solution_of(std::span<JointDestination> destinations, const LinkCosts& costs,
                          std::span<const JointStart> starts, pricing::ColumnCounts JointStart::*counts) {
  JointSolution solution(destinations, costs.link_count);
  for (int d = 0; d < std::ssize(starts); ++d) {
    for (const auto& [column, count] : starts[d].*counts)
      solution.add(destinations, {d, destinations[d].add(column)}, count);
  }
  solution.complete(destinations);
  return solution;
}

// What a unit of each purchase is worth beyond its price, summed by span.
IdVector<SpanId, double> worth_at(const Network& network, const LinkCosts& costs, const LinkValues& prices) {
  IdVector<SpanId, double> worth(network.spans.size(), 0);
  for (const LinkCosts::Purchase& own : costs.purchases) {
    double excess = -own.price;
    for (const int link : own.links) excess += prices[link];
    if (own.capacity < pricing::kInfinity && excess > pricing::kTolerance * costs.penalty)
      worth[own.span] += excess;
  }
  return worth;
}

// Returns only if it finds a solution that fits after all, which it leaves in `solution`.
void fit_or_refuse(const NetworkProblem& problem, const Options& options,
                   std::span<JointDestination> destinations, const LinkCosts& costs, JointSolution& solution,
                   Budget& budget) {
  const Network& network = problem.network;
  const LinkCosts lacking = costs.for_shortfall();
  double bound = 0;
  IdVector<SpanId, double> worth(network.spans.size(), 0);
  if (lacking.overflow(solution.loads) > 0) {
    JointRun run(destinations, lacking, options, 0);
    run.solve_lp(budget);
    run.round(solution, budget);
    std::tie(bound, worth) = std::pair(run.best.value, worth_at(network, lacking, run.best.prices));
  }
  LinkLoads loads = bridge_loads(network, problem.decomposition.legs.bridges);
  Shortfall shortfall{.least_units = std::llround(std::max(
                          0.0, std::ceil(bound * (1 - pricing::kNearlyWhole) - pricing::kNearlyWhole)))};
  const bool rests_on_duals = shortfall.least_units > 0;
  for (const Shortfall::Addition& on_bridge : overloads(network, options.limits, loads))
    shortfall.least_units += on_bridge.units;
  for (int link = 0; link < costs.link_count; ++link)
    loads[SpanId{link / 2}].at(link % 2) += solution.loads[link];
  shortfall.additions = overloads(network, options.limits, loads);
  if (shortfall.additions.empty()) return;
  shortfall.is_proved = shortfall.least_units > 0;
  for (const SpanId id : network.spans.ids()) {
    const bool overflows = std::ranges::count(shortfall.additions, id, &Shortfall::Addition::span) > 0;
    if (rests_on_duals && !problem.decomposition.legs.is_bridge[id] ? worth[id] > 0 : overflows)
      shortfall.bottlenecks.push_back(id);
  }
  throw capacity_error(network, options.scheme, std::move(shortfall));
}

}  // namespace

JointResult solve_jointly(const NetworkProblem& problem, const Options& options,
                          std::span<const JointStart> starts, Work work, const Interruption& interruption) {
  const LinkCosts costs(problem.network, options.limits, problem.decomposition.legs.is_bridge);
  std::vector<JointDestination> destinations;
  destinations.reserve(starts.size());
  for (const DestinationProblem* own : problem.destinations)
    destinations.emplace_back(problem.network, *own, options.scheme, options,
                              options.memory_limit / starts.size());
  JointSolution solution = solution_of(destinations, costs, starts, &JointStart::solution);
  if (JointSolution rival = solution_of(destinations, costs, starts, &JointStart::rival);
      costs.cost(rival.loads) < costs.cost(solution.loads))
    solution = std::move(rival);
  JointResult result{.lp_proven = true};
  for (std::size_t d = 0; d < starts.size(); ++d) {
    for (const pricing::ColumnPtr& column : starts[d].columns) destinations[d].add(column);
    result.bound += starts[d].bound;
  }
  result.lp_costs.resize(starts.size());

  Budget budget(work, interruption);
  LinkValues prices = costs.own_prices();
  if (!starts.empty() && (work > 0 || options.limits.capacity)) {
    Budget first = share_of(budget, options.limits.capacity ? kFirstSolveShare : 1);
    JointRun run(destinations, costs, options, result.bound);
    run.solve_lp(first);
    if (!run.lp_overflows()) run.round(solution, first);
    if (costs.overflow(solution.loads) > 0) {
      fit_or_refuse(problem, options, destinations, costs, solution, budget);
      run.round(solution, budget);
    }
    std::tie(result.bound, result.lp_proven, prices) =
        std::tie(run.best.value, run.is_proved, run.best.prices);
    for (const auto& [column, copies] : run.counts())
      result.lp_costs[column.destination] +=
          copies * destinations[column.destination].pool[column.number].column->cost;
  }
  fit_or_refuse(problem, options, destinations, costs, solution, budget);
  if (options.limits.capacity) result.capacity_worth = worth_at(problem.network, costs, prices);
  result.cost = costs.cost(solution.loads);
  result.solutions.resize(starts.size());
  for (const auto& [column, count] : solution.counts)
    result.solutions[column.destination].emplace_back(
        destinations[column.destination].pool[column.number].column, count);
  return result;
}

JointResult joint_one_plus_one(const NetworkProblem& problem, Options options,
                               const Interruption& interruption) {
  options.scheme = Scheme::kAps;
  options.limits.capacity = options.exact = false;
  std::vector<JointStart> starts;
  starts.reserve(problem.destinations.size());
  for (const DestinationProblem* own : problem.destinations) starts.push_back({.bound = own->pair_bound});
  return solve_jointly(problem, options, starts, options.limits.couples() ? kBaselineWork : 0, interruption);
}

}  // namespace hitless::engine
