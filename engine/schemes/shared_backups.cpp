// Shared backup path protection, for one bridgeless part at a time. Where the traffic is the same both ways,
// the mean of any solution and its mirror image is a solution too, so half of the LP is enough.
#include <cmath>
#include <utility>

#include "engine/backups/backup_solver.h"
#include "engine/backups/whole_backups.h"
#include "model/backups.h"
#include "model/plan.h"

namespace hitless::engine {
namespace {

constexpr Work kDefaultBackupWork = 40 * kSecond;
constexpr Work kDefaultBackupProof = 4 * kSecond;
constexpr Work kWholeBackupWork = 5 * kSecond;
constexpr double kBackupLpShare = 0.8;  // Of the time.
constexpr double kMinBackupGap = 2e-5;  // Past this, the simplex is quicker.

std::vector<SpanId> spans_along(const pricing::DestinationGraph& graph, const pricing::Path& path) {
  std::vector<SpanId> spans;
  spans.reserve(path.size());
  for (const pricing::Arc arc : path) spans.push_back(graph.span(edge_of(arc)));
  return spans;
}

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
  const auto work = [&](Work by_default) {
    return static_cast<Work>(share * static_cast<double>(by_default));
  };
  const BackupLimits limits{options.exact || options.time_limit ? kUnlimited : work(kDefaultBackupWork),
                            options.memory_limit, std::max(kMinBackupGap, options.gap),
                            options.exact ? kUnlimited : work(kDefaultBackupProof)};
  if (!fits_in(pool, limits.memory)) return solve_backup_lp(pool, limits, interruption);
  const std::vector<std::vector<BackupOption>> at_start = pool.options;
  const double start_cost = pool.cost();
  const BackupResult result = solve_backup_lp(pool, limits, interruption.with_share(kBackupLpShare));
  Budget budget(work(kWholeBackupWork), interruption);
  make_whole(pool, budget);
  if (start_cost < pool.cost()) pool.options = at_start;
  return result;
}

class SharedBackups final : public NetworkScheme {
 public:
  [[nodiscard]] Plan solve(const NetworkProblem& problem, const Options& options,
                           const Interruption& interruption) const override {
    const double bridges = bridge_cost(problem.network, problem.decomposition.legs.bridges);
    Plan plan{.scheme = Scheme::kSbpp, .cost = bridges};
    SharedPlan shared{.lp_value = bridges, .lp_proven = true};
    LowerBound bound{bridges, BoundSource::kLp};
    double shares_left = 1;
    for (const NetworkPart& part : parts_of(problem, options.protect)) {
      const bool is_even = part.is_even();
      const std::vector<PairDemand> demands = is_even ? part.two_way_demands() : part.demands;
      BackupPool pool(part, demands, is_even);
      const BackupResult result =
          solve_part(pool, part.share, options, interruption.with_share(part.share / shares_left));
      shares_left -= part.share;
      write_options(problem.network, part, pool, plan, shared.routes);
      bound.value += part.graph.round_up(result.bound);
      shared.lp_value += result.lp_value;
      shared.lp_proven = shared.lp_proven && result.lp_proven;
    }
    plan.cost += cost_of(problem.network, spare_loads(problem.network, options.protect, shared.routes));
    plan.lower_bound = bound.reported_for(plan.cost);
    shared.lp_value = std::min(shared.lp_value, plan.cost);
    plan.shared = std::move(shared);
    return plan;
  }
};

}  // namespace

const NetworkScheme& shared_backups() {
  static const SharedBackups solver;
  return solver;
}

}  // namespace hitless::engine
