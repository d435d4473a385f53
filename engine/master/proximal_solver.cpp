#include "engine/master/proximal_solver.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <utility>

#include "engine/master/proximal_lp.h"

namespace hitless::engine {
namespace {

constexpr int kSweepsPerRound = 40;
// The columns in use that pricing starts from, in one round.
constexpr double kSeedsPerRow = 0.5;
constexpr std::size_t kMinSeeds = 16;
constexpr std::size_t kMaxSeeds = 2048;
constexpr double kIdlePerRow = 4;
// Generation stops once the second half of its rounds has gained less than this share.
constexpr double kMinGain = 3e-3;
constexpr double kPatientGain = 3e-4;
constexpr std::size_t kMinRounds = 10;
constexpr double kRoundedShare = 0.1;     // Of the copies that are left, in each step of the dive.
constexpr double kHurriedShare = 0.7;     // Once the time is up.
constexpr double kGenerationShare = 0.6;  // Of the work and the time. The rest is for whole counts.

class ProximalSolver {
 public:
  ProximalSolver(const CoveringProblem& problem, pricing::Pricer& pricer)
      : problem_(problem), pricer_(pricer) {}

  void generate(ProximalLp& master, double min_gain, Budget& budget) {
    std::vector<double> values;
    while (!budget.exhausted()) {
      price(master, budget);
      values.push_back(master.estimate());
      if (values.size() >= kMinRounds &&
          values[values.size() / 2] - values.back() <= min_gain * values.back())
        return;
    }
  }

  // Pricing has a budget of its own, so that when it runs out the dive still ends well.
  pricing::ColumnCounts dive(ProximalLp master, Budget& for_pricing, Budget& budget) {
    pricing::ColumnCounts solution;
    while (std::ranges::max(master.demand()) > 0) {
      if (!fix(master, budget.exhausted() ? kHurriedShare : kRoundedShare, solution)) break;
      master.set_demand(RowDemand(master.demand()), pricer_);
      master.solve(kSweepsPerRound, budget);
      if (!for_pricing.exhausted()) price(master, for_pricing);
    }
    for (const pricing::Row row : problem_.demand.ids()) {
      if (master.demand()[row] > 0) solution.emplace_back(problem_.fallback[row], master.demand()[row]);
    }
    return solution;
  }

 private:
  void price(ProximalLp& master, Budget& budget) {
    const auto rows =
        static_cast<double>(std::ranges::count_if(master.demand(), [](Units units) { return units > 0; }));
    std::vector<pricing::ColumnPtr> seeds;
    for (const auto& [column, count] : master.entries()) {
      if (count > 0) seeds.push_back(column);
    }
    const std::size_t wanted = std::min(kMaxSeeds, kMinSeeds + static_cast<std::size_t>(kSeedsPerRow * rows));
    for (std::size_t i = 0; i < std::min(wanted, seeds.size()); ++i)
      std::swap(seeds[i], seeds[i + random_() % (seeds.size() - i)]);
    seeds.resize(std::min(wanted, seeds.size()));
    for (pricing::ColumnPtr& column :
         pricer_.propose(master.query(), {0, seeds, false, &master.demand()}, budget))
      master.add(std::move(column));
    master.solve(kSweepsPerRound, budget);
    master.drop_idle_columns(kMinSeeds + static_cast<std::size_t>(kIdlePerRow * rows), budget);
  }

  static Units copies_that_fit(const pricing::Column& column, const RowDemand& demand) {
    Units copies = kMaxUnits;
    for (const pricing::Row row : column.rows)
      copies = std::min<Units>(copies, demand[row] / std::ranges::count(column.rows, row));
    return copies;
  }

  // Fixes the whole parts. If they are little, it also rounds up the largest counts, to about this share of
  // all.
  static bool fix(ProximalLp& master, double share, pricing::ColumnCounts& solution) {
    const std::vector<ProximalLp::Entry>& entries = master.entries();
    std::vector<std::size_t> order;
    double total = 0;
    for (std::size_t j = 0; j < entries.size(); ++j) {
      if (entries[j].count > 0) order.push_back(j);
      total += entries[j].count;
    }
    std::ranges::stable_sort(order, std::greater<>(), [&](std::size_t j) { return entries[j].count; });
    double fixed = 0;
    for (const std::size_t j : order) {
      const double wanted =
          std::max(std::floor(entries[j].count), fixed == 0 || fixed + 1 <= share * total ? 1.0 : 0.0);
      const Units copies =
          std::min(static_cast<Units>(wanted), copies_that_fit(*entries[j].column, master.demand()));
      if (copies == 0) continue;
      solution.emplace_back(entries[j].column, copies);
      master.take(j, copies);
      fixed += static_cast<double>(copies);
    }
    return fixed > 0;
  }

  const CoveringProblem& problem_;
  pricing::Pricer& pricer_;
  std::minstd_rand random_;
};

// Merges equal columns.
void keep_if_cheaper(const pricing::ColumnCounts& solution, SolveState& state) {
  ColumnPool pool;
  IntegerSolution merged;
  for (const auto& [column, count] : solution) pool.add(column);
  for (const auto& [column, count] : solution) merged.counts[pool.add(column)] += count;
  if (merged.cost(pool) >= state.cost) return;
  state.cost = merged.cost(pool);
  state.solution.clear();
  for (const auto& [id, count] : merged.counts) state.solution.emplace_back(pool.shared(id), count);
}

}  // namespace

ProximalResult solve_proximally(const CoveringProblem& problem, pricing::Pricer& pricer,
                                const SolveLimits& limits, bool patient, const Interruption& interruption) {
  ProximalResult result;
  keep_if_cheaper(problem.fallback_solution(), result.state);
  ProximalSolver solver(problem, pricer);
  ProximalLp master(problem);
  Budget budget(static_cast<Work>(kGenerationShare * static_cast<double>(limits.lp)),
                interruption.with_share(kGenerationShare));
  solver.generate(master, std::max(limits.gap, patient ? kPatientGain : kMinGain), budget);
  Budget for_pricing(limits.lp - budget.spent(), interruption.with_share(kGenerationShare));
  Budget for_master(kUnlimited, interruption.with_share(kGenerationShare + (1 - kGenerationShare) / 2));
  keep_if_cheaper(solver.dive(master, for_pricing, for_master), result.state);
  result.state.lp_value = std::min(result.state.cost, master.feasible_value());
  result.columns.reserve(master.entries().size());
  for (const ProximalLp::Entry& entry : master.entries()) result.columns.push_back(entry.column);
  return result;
}

}  // namespace hitless::engine
