// Shared backup path protection, for one bridgeless part at a time. Where the traffic is the same both ways,
// the mean of any solution and its mirror image is a solution too, so half of the LP is enough.
#include <cmath>
#include <utility>

#include "engine/backups/fitted_backups.h"
#include "engine/backups/whole_backups.h"
#include "engine/master/work_shares.h"
#include "engine/schemes/capacity_findings.h"
#include "model/backups.h"
#include "model/plan.h"

namespace hitless::engine {
namespace {

constexpr Work kDefaultBackupWork = 40 * kSecond;
constexpr Work kDefaultBackupProof = 4 * kSecond;
constexpr Work kWholeBackupWork = 5 * kSecond;
constexpr Work kFitBackupWork = 10 * kSecond;
constexpr double kLimitedLpShare = 0.5;
constexpr double kBackupLpShare = 0.8;  // Of the time.
constexpr double kMinBackupGap = 2e-5;  // Past this, the simplex is quicker.

void write_options(const Network& network, const NetworkPart& part, const BackupPool& pool, Plan& plan,
                   std::vector<BackupRoute>& routes) {
  for (std::size_t d = 0; d < pool.options.size(); ++d) {
    const PairDemand& demand = pool.demands[d];
    for (const BackupOption& option : pool.options[d]) {
      const Units units = std::llround(option.units);
      if (units == 0) continue;
      plan.cost += option.units * option.cost;
      if (option.pair.route.empty()) {
        add_one_plus_one(network, part, demand, units, pool.network.is_two_way, plan);
        continue;
      }
      BackupRoute route{part.graph.node(demand.from), spans_along(part.graph, option.pair.route),
                        spans_along(part.graph, option.pair.backup), units};
      routes.push_back(route);
      if (!pool.network.is_two_way) continue;
      route.from = part.graph.node(demand.to);
      std::reverse(route.spans.begin(), route.spans.end());
      std::reverse(route.backup.begin(), route.backup.end());
      routes.push_back(std::move(route));
    }
  }
}

BackupResult solve_part(BackupPool& pool, double share, const Options& options,
                        const Interruption& interruption) {
  const BackupLimits limits{work_limit(options, kDefaultBackupWork, share), options.memory_limit,
                            std::max(kMinBackupGap, options.gap),
                            options.exact ? kUnlimited : share_of_work(kDefaultBackupProof, share)};
  if (!fits_in(pool, limits.memory) || interruption.happened())
    return solve_backup_lp(pool, limits, interruption);
  const NetworkPart& part = pool.part;
  const bool couples = options.limits.couples();
  const auto outlay = [&] { return couples ? part.outlay(pool.loads()) : Outlay{.paid = pool.cost()}; };
  const std::vector<std::vector<BackupOption>> at_start = pool.options;
  const Outlay start = outlay();
  const double lp_share = couples || part.has_shared_delays ? kLimitedLpShare : kBackupLpShare;
  BackupResult result = solve_backup_lp(pool, limits, interruption.with_share(lp_share));
  Budget budget(share_of_work(kWholeBackupWork, share), interruption.with_share(kBackupLpShare));
  make_whole(pool, budget);
  if (couples) {
    Budget for_fitting(share_of_work(kFitBackupWork, share), interruption.with_share(kBackupLpShare));
    fit_backups(pool, result.bound * (1 + options.gap), for_fitting);
  }
  if (start < outlay()) pool.options = at_start;
  if (part.has_shared_delays) {
    result.bound = bound_backups(part, pool.demands, pool.network.is_two_way, limits, interruption).bound;
    result.lp_proven = false;
  }
  return result;
}

// False too if that cannot be told within the memory.
bool fits(const BackupPool& pool, const Options& options) {
  return fits_in(pool, options.memory_limit) && pool.part.outlay(pool.loads()).overflow == 0;
}

class SharedBackups final : public NetworkScheme {
 public:
  [[nodiscard]] Plan solve(const NetworkProblem& problem, const Options& options,
                           const Interruption& interruption) const override {
    const double bridges = paid_cost(problem.network, options.limits, problem.decomposition.legs.bridges);
    Plan plan{.scheme = Scheme::kSbpp, .cost = bridges};
    SharedPlan shared{.lp_value = bridges, .lp_proven = true};
    LowerBound bound{bridges, BoundSource::kLp};
    CapacityFindings findings(problem, options);
    double shares_left = 1;
    for (const NetworkPart& part : parts_of(problem, options)) {
      const Interruption own = interruption.with_share(part.share / shares_left);
      const bool is_even = part.is_even();
      const std::vector<PairDemand> demands = is_even ? part.two_way_demands() : part.demands;
      BackupPool pool(part, demands, is_even);
      const BackupResult result = solve_part(pool, part.share, options, own);
      shares_left -= part.share;
      std::optional<BackupPool> apart;
      if (part.has_capacities() && !fits(pool, options)) {
        findings.bound_overflow(part, demands, is_even, own);
        // Whole units may fit only if the two directions go different ways.
        if (is_even && !findings.is_proved())
          solve_part(apart.emplace(part, part.demands, false), part.share, options, own);
      }
      write_options(problem.network, part, apart && fits(*apart, options) ? *apart : pool, plan,
                    shared.routes);
      findings.add_worth(part, result.worth);
      const double step = part.graph.objective_step() * static_cast<double>(options.limits.module);
      bound.value += pricing::round_up(result.bound, options.limits.duplex ? 2 * step : step);
      shared.lp_value += result.lp_value;
      shared.lp_proven = shared.lp_proven && result.lp_proven;
    }
    plan.cost += cost_of(problem.network, spare_loads(problem.network, options.protect, shared.routes));
    plan.shared = std::move(shared);
    findings.charge_or_refuse(plan);
    plan.lower_bound = bound.reported_for(plan.cost);
    plan.shared->lp_value = std::min(plan.shared->lp_value, plan.cost);
    return plan;
  }
};

}  // namespace

const NetworkScheme& shared_backups() {
  static const SharedBackups solver;
  return solver;
}

}  // namespace hitless::engine
