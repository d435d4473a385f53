#include "engine/master/proximal_solver.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <random>
#include <utility>

#include "engine/master/proximal_lp.h"
#include "engine/master/work_shares.h"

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
constexpr std::size_t kMaxTollRounds = 1000;
constexpr std::size_t kReplanRounds = 8;
constexpr double kRoundedShare = 0.1;            // Of the copies that are left, in each step of the dive.
constexpr double kHurriedShare = 0.7;            // Once the time is up.
constexpr double kGenerationShare = 0.6;         // Of the work and the time. The rest is for whole counts.
constexpr double kCostlyGenerationShare = 0.85;  // Of the work, where seeds are costly.

class ProximalSolver {
 public:
  ProximalSolver(const CoveringProblem& problem, pricing::Pricer& pricer, double seeds_per_row = kSeedsPerRow)
      : problem_(problem), pricer_(pricer), seeds_per_row_(seeds_per_row) {}

  void generate(ProximalLp& master, double min_gain, Budget& budget, std::size_t max_rounds) {
    std::vector<double> values;
    while (!budget.exhausted() && values.size() < max_rounds) {
      price(master, budget);
      values.push_back(master.estimate());
      // Tolls raise the value.
      const double gain = values[values.size() / 2] - values.back();
      if (values.size() >= kMinRounds &&
          (master.tolls().empty() ? gain : std::abs(gain)) <= min_gain * values.back())
        return;
    }
  }

  // Pricing has a budget of its own, so that when it runs out the dive still ends well.
  pricing::ColumnCounts dive(ProximalLp master, Budget& for_pricing, Budget& budget) {
    pricing::ColumnCounts solution;
    while (std::ranges::max(master.demand()) > 0) {
      const double share = budget.exhausted() ? kHurriedShare : kRoundedShare;
      if (!fix(master, share, /*may_overflow=*/false, solution) &&
          !fix(master, share, /*may_overflow=*/true, solution))
        break;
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
    for (const auto& [column, count, edges] : master.entries()) {
      if (count > 0) seeds.push_back(column);
    }
    const std::size_t wanted =
        std::min(kMaxSeeds, kMinSeeds + static_cast<std::size_t>(seeds_per_row_ * rows));
    for (std::size_t i = 0; i < std::min(wanted, seeds.size()); ++i)
      std::swap(seeds[i], seeds[i + random_() % (seeds.size() - i)]);
    seeds.resize(std::min(wanted, seeds.size()));
    for (pricing::ColumnPtr& column :
         pricer_.propose(master.query(), {0, seeds, false, &master.demand()}, budget))
      master.add(std::move(column));
    master.solve(kSweepsPerRound, budget);
    master.drop_idle_columns(kMinSeeds + static_cast<std::size_t>(kIdlePerRow * rows), budget);
  }

  // Fixes the whole parts of the counts, and rounds up the largest until this share of all copies is fixed.
  static bool fix(ProximalLp& master, double share, bool may_overflow, pricing::ColumnCounts& solution) {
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
      const bool rounds_up =
          (fixed == 0 || fixed + 1 <= share * total) && (may_overflow || master.has_room_for(j));
      const double wanted = std::max(std::floor(entries[j].count), rounds_up ? 1.0 : 0.0);
      const Units copies =
          std::min(static_cast<Units>(wanted), copies_that_fit(entries[j].column->rows, master.demand()));
      if (copies == 0) continue;
      solution.emplace_back(entries[j].column, copies);
      master.take(j, copies);
      fixed += static_cast<double>(copies);
    }
    return fixed > 0;
  }

  const CoveringProblem& problem_;
  pricing::Pricer& pricer_;
  double seeds_per_row_;
  std::minstd_rand random_;
};

// Merges equal columns.
void keep_if_cheaper(const pricing::ColumnCounts& solution, SolveState& state) {
  ColumnPool pool;
  IntegerSolution sum;
  for (const auto& [column, count] : solution) pool.add(column);
  for (const auto& [column, count] : solution) sum.counts[pool.add(column)] += count;
  if (sum.cost(pool) >= state.cost) return;
  state.cost = sum.cost(pool);
  state.solution.clear();
  for (const auto& [id, count] : sum.counts) state.solution.emplace_back(pool.shared(id), count);
}

// Generates columns, and dives. `work` is for both.
pricing::ColumnCounts generate_and_dive(ProximalSolver& solver, ProximalLp& master, double min_gain,
                                        Work work, double generation_share,
                                        const Interruption& interruption) {
  Budget budget(share_of_work(work, generation_share), interruption.with_share(kGenerationShare));
  solver.generate(master, min_gain, budget,
                  master.tolls().empty() ? std::numeric_limits<std::size_t>::max() : kMaxTollRounds);
  Budget for_pricing(work - budget.spent(), interruption.with_share(kGenerationShare));
  Budget for_master(kUnlimited, interruption.with_share(kGenerationShare + (1 - kGenerationShare) / 2));
  return solver.dive(master, for_pricing, for_master);
}

void describe_lp(const ProximalLp& master, ProximalResult& result) {
  result.state.lp_value = std::min(result.state.cost, master.feasible_value());
  result.columns.reserve(master.entries().size());
  for (const ProximalLp::Entry& entry : master.entries()) result.columns.push_back(entry.column);
}

}  // namespace

ProximalResult solve_proximally(const CoveringProblem& problem, pricing::Pricer& pricer,
                                const SolveLimits& limits, bool patient, const Interruption& interruption,
                                const SpanRows& spans) {
  ProximalResult result;
  keep_if_cheaper(problem.fallback_solution(), result.state);
  ProximalSolver solver(problem, pricer);
  ProximalLp master(problem, spans);
  const pricing::ColumnCounts solution =
      generate_and_dive(solver, master, std::max(limits.gap, patient ? kPatientGain : kMinGain), limits.lp,
                        kGenerationShare, interruption);
  if (spans.empty()) {
    keep_if_cheaper(solution, result.state);
  } else {
    result.state.solution = merged(solution);
    result.state.cost = 0;
    for (const auto& [column, count] : solution)
      result.state.cost += column->cost * static_cast<double>(count);
    result.tolls = master.tolls();
  }
  describe_lp(master, result);
  return result;
}

ProximalResult improve_proximally(const CoveringProblem& problem, pricing::Pricer& pricer,
                                  const pricing::ColumnCounts& start, Work work,
                                  const Interruption& interruption) {
  ProximalResult result;
  keep_if_cheaper(start, result.state);
  ProximalSolver solver(problem, pricer, /*seeds_per_row=*/0);
  ProximalLp master(problem);
  for (const auto& [column, count] : start) {
    if (master.query().limits.allows(column->rows)) master.add(column);
  }
  Budget unlimited(kUnlimited, interruption);
  master.solve(kSweepsPerRound, unlimited);
  keep_if_cheaper(generate_and_dive(solver, master, kPatientGain, work, kCostlyGenerationShare, interruption),
                  result.state);
  describe_lp(master, result);
  return result;
}

pricing::ColumnCounts replan_proximally(const CoveringProblem& problem, pricing::Pricer& pricer,
                                        const SpanRows& spans, std::span<const pricing::ColumnPtr> columns,
                                        Budget& budget) {
  ProximalSolver solver(problem, pricer);
  ProximalLp master(problem, spans);
  for (const pricing::ColumnPtr& column : columns) master.add(column);
  master.solve(kSweepsPerRound, budget);
  solver.generate(master, 0, budget, kReplanRounds);
  return solver.dive(std::move(master), budget, budget);
}

pricing::ColumnCounts merged(const pricing::ColumnCounts& solution) {
  std::map<std::pair<pricing::Rows, std::vector<pricing::Arc>>, std::size_t> places;
  pricing::ColumnCounts result;
  for (const auto& [column, count] : solution) {
    const pricing::ArcList arcs = column->link_loads();
    const auto [place, is_new] =
        places.try_emplace({column->rows, {arcs.begin(), arcs.end()}}, result.size());
    if (is_new) result.emplace_back(column, 0);
    result[place->second].second += count;
  }
  return result;
}

}  // namespace hitless::engine
