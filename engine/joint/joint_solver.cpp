#include "engine/joint/joint_solver.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/joint/joint_cut_bound.h"
#include "engine/joint/joint_rounding.h"
#include "engine/master/memory.h"
#include "engine/master/work_shares.h"
#include "engine/schemes/capacity_findings.h"
#include "model/schemes.h"
#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

// Of the work and the time that are left.
constexpr double kJointBoundShare = 0.3;
constexpr double kJointLpShare = 0.5;
constexpr double kFirstSolveShare = 0.7;  // Where a second may have to find what the spans lack.
// With no proof in reach, generation stops once the second half of its rounds gains less than this share.
constexpr double kMinJointGain = 3e-4;
constexpr std::size_t kMinJointRounds = 16;
constexpr double kBoundShareOfGap = 0.3;
constexpr double kFinestCutGap = 1e-7;
constexpr Work kBaselineWork = 5 * kSecond;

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
    Budget share = share_of_budget(budget, kJointLpShare);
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
    Budget share = share_of_budget(budget, kJointBoundShare);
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
    JointMaster::PricingLevel level = JointMaster::PricingLevel::kQuick;
    for (std::vector<double> values; master_.solve(budget) && has_room();) {
      is_solved_ = true;
      const double value = values.emplace_back(master_.lp().value());
      if (value <= best.value * (1 + (can_prove ? 0 : options_.gap / 2)) + pricing::kTolerance) return;
      if (!can_prove && values.size() >= kMinJointRounds &&
          values[values.size() / 2] - value < kMinJointGain * value)
        return;
      const JointMaster::Round round = master_.price(level, best.prices, budget);
      if (round.is_proved) {
        best = {std::max(best.value, master_.dual_value()), master_.lp().prices()};
        is_proved = true;
      }
      if (round.gains == 0 && level != JointMaster::PricingLevel::kQuick) return;
      if (2 * round.gains <= std::ssize(destinations_))
        level = can_prove ? JointMaster::PricingLevel::kExact : JointMaster::PricingLevel::kThorough;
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

// Solves again for the least that the spans lack, which may find a solution that fits after all.
void minimise_overflow(const Network& network, const Options& options,
                       std::span<JointDestination> destinations, const LinkCosts& costs,
                       JointSolution& solution, CapacityFindings& findings, Budget& budget) {
  const LinkCosts lacking = costs.for_shortfall();
  JointRun run(destinations, lacking, options, 0);
  run.solve_lp(budget);
  run.round(solution, budget);
  const double least = std::ceil(run.best.value * (1 - pricing::kNearlyWhole) - pricing::kNearlyWhole);
  if (least <= 0) return;
  const IdVector<SpanId, double> worth = worth_at(network, lacking, run.best.prices);
  std::vector<SpanId> bottlenecks;
  for (const SpanId id : worth.ids()) {
    if (worth[id] > 0) bottlenecks.push_back(id);
  }
  findings.add_proof(std::llround(least), bottlenecks);
}

LinkLoads with_bridges(const NetworkProblem& problem, const LinkValues& own) {
  LinkLoads loads = bridge_loads(problem.network, problem.decomposition.legs.bridges);
  for (int link = 0; link < std::ssize(own); ++link) loads[SpanId{link / 2}].at(link % 2) += own[link];
  return loads;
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
  CapacityFindings findings(problem, options);
  if (!starts.empty() && interruption.happened() && costs.overflow(solution.loads) == 0) {
    result.lp_proven = false;  // Even to set up the master would be late.
  } else if (!starts.empty() && options.limits.couples()) {
    Budget first = share_of_budget(budget, options.limits.capacity ? kFirstSolveShare : 1);
    JointRun run(destinations, costs, options, result.bound);
    run.solve_lp(first);
    if (!run.lp_overflows()) run.round(solution, first);
    if (costs.overflow(solution.loads) > 0) {
      minimise_overflow(problem.network, options, destinations, costs, solution, findings, budget);
      findings.refuse_overloads(with_bridges(problem, solution.loads));
      JointSolution cheaper = solution;
      run.round(cheaper, budget);
      if (costs.overflow(cheaper.loads) == 0) solution = std::move(cheaper);
    }
    std::tie(result.bound, result.lp_proven, prices) =
        std::tie(run.best.value, run.is_proved, run.best.prices);
    for (const auto& [column, copies] : run.counts())
      result.lp_costs[column.destination] +=
          copies * destinations[column.destination].pool[column.number].column->cost;
  }
  findings.refuse_overloads(with_bridges(problem, solution.loads));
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
  return solve_jointly(problem, options, starts, kBaselineWork, interruption);
}

}  // namespace hitless::engine
