// Coded path protection. Each bridgeless part is one covering problem, with a row for each pair of nodes. The
// proximal master finds a plan. Where exact pricing is in reach the simplex goes on from it to a proof, and
// elsewhere the bound is that of shared backups, since a tree gives each route a backup.
#include <algorithm>
#include <memory>
#include <utility>

#include <oneapi/tbb/parallel_invoke.h>

#include "engine/backups/backup_solver.h"
#include "engine/master/memory.h"
#include "engine/master/proximal_solver.h"
#include "model/loads.h"
#include "pricing/two_way/tree_pricer.h"

namespace hitless::engine {
namespace {

constexpr Work kDefaultTreeWork = 80 * kSecond;
constexpr Work kDefaultTreeBoundWork = 10 * kSecond;
constexpr Work kDefaultTreeSearch = kSecond / 4;  // The longest exact search that is made unasked,
constexpr Work kDefaultTreeProof = 3 * kSecond;   // and the most for all of them.
constexpr Work kTreeBranching = 100 * kMillisecond;
constexpr double kTreeBoundGap = 0.01;   // The bound is some 10% below any plan, so it need not be sharp.
constexpr double kTreeBoundShare = 0.2;  // Of the time.

// 1+1 each way, for a pair that needs more than two routes.
class CopyColumn final : public pricing::Column {
 public:
  CopyColumn(pricing::Row row, double both_ways) : Column({row}, both_ways) {}

  [[nodiscard]] pricing::ArcList link_loads() const override { return {}; }
  [[nodiscard]] std::size_t bytes() const override { return sizeof(CopyColumn); }
};

class TreePart {
 public:
  TreePart(const NetworkPart& part, const Options& options)
      : part_(part),
        options_(options),
        demands_(part.two_way_demands()),
        network_{part.graph, part.failures} {
    const pricing::DestinationGraph& graph = part.graph;
    problem_.limits.max_size =
        std::min(options.max_group.value_or(pricing::kMaxConnections), pricing::kMaxConnections);
    problem_.objective_step = 2 * graph.objective_step();
    problem_.plans = {Scheme::kCpp, options.max_group};
    for (const PairDemand& demand : demands_) {
      const pricing::Row row = network_.ends.add({demand.from, demand.to});
      problem_.demand.add(demand.units);
      // Each route, and the tree, needs a span of its own at either end.
      problem_.limits.max_per_row.add(std::min(graph.degree(demand.from), graph.degree(demand.to)) - 1);
      const auto routes = part.two_routes(demand);
      problem_.fallback.add(routes ? make_pair_column(network_, row, (*routes)[0], (*routes)[1])
                                   : std::make_shared<const CopyColumn>(row, 2 * demand.pair_cost));
    }
  }

  SolveState solve(const Interruption& interruption) const {
    const bool are_pairs_proved = std::ranges::all_of(
        demands_, [](const PairDemand& demand) { return demand.pair_bound >= demand.pair_cost; });
    std::unique_ptr<pricing::Pricer> pricer =
        make_tree_pricer(network_, problem_.limits.max_size, are_pairs_proved);
    const bool can_prove = pricer->proof_work() < (options_.exact ? kUnlimited : kDefaultTreeSearch);
    ProximalResult found;
    double bound = 0;
    tbb::parallel_invoke(
        [&] {
          const BackupLimits limits{work(kDefaultTreeBoundWork), options_.memory_limit / 2, kTreeBoundGap};
          bound = bound_backups(part_, demands_, limits, interruption.with_share(kTreeBoundShare));
        },
        [&] {
          found = solve_proximally(problem_, *pricer, {.lp = work(kDefaultTreeWork), .gap = options_.gap},
                                   options_.exact && !can_prove, interruption);
        });
    found.state.bound = {problem_.round_up(bound), BoundSource::kLp, problem_.plans};
    if (!can_prove) return std::move(found.state);
    const SolveLimits limits{.lp = work(kDefaultTreeProof),
                             .integer = options_.exact ? kUnlimited : kTreeBranching,
                             .memory = options_.memory_limit,
                             .gap = options_.gap};
    CoveringSolver solver(problem_, std::move(pricer), found.columns, pool_share(options_.memory_limit));
    return solver.solve(std::move(found.state), limits, interruption).state;
  }

  void write(const Network& network, const SolveState& state, Plan& plan, SharedPlan& shared) const {
    for (const auto& [column, count] : state.solution) {
      if (const auto* tree = dynamic_cast<const pricing::TreeColumn*>(column.get())) {
        shared.trees.push_back(tree->to_group(network_, count));
      } else {
        add_one_plus_one(network, part_, demands_[index(column->rows.front())], count, /*both_ways=*/true,
                         plan);
      }
    }
    plan.cost += state.cost;
    plan.lower_bound += state.bound.reported_for(state.cost);
    shared.lp_value += std::min(state.lp_value, state.cost);
    shared.lp_proven = shared.lp_proven && state.lp_proven;
  }

 private:
  [[nodiscard]] Work work(Work by_default) const {
    return options_.exact || options_.time_limit
               ? kUnlimited
               : static_cast<Work>(part_.share * static_cast<double>(by_default));
  }

  const NetworkPart& part_;
  const Options& options_;
  std::vector<PairDemand> demands_;  // By row.
  pricing::TwoWayGraph network_;
  CoveringProblem problem_;
};

class CodedPaths final : public NetworkScheme {
 public:
  [[nodiscard]] Plan solve(const NetworkProblem& problem, const Options& options,
                           const Interruption& interruption) const override {
    const double bridges = bridge_cost(problem.network, problem.decomposition.legs.bridges);
    Plan plan{
        .scheme = Scheme::kCpp, .max_group = options.max_group, .cost = bridges, .lower_bound = bridges};
    SharedPlan shared{.lp_value = bridges, .lp_proven = true};
    double shares_left = 1;
    for (const NetworkPart& part : parts_of(problem, options.protect)) {
      const TreePart trees(part, options);
      trees.write(problem.network, trees.solve(interruption.with_share(part.share / shares_left)), plan,
                  shared);
      shares_left -= part.share;
    }
    plan.shared = std::move(shared);
    return plan;
  }
};

}  // namespace

const NetworkScheme& coded_paths() {
  static const CodedPaths solver;
  return solver;
}

}  // namespace hitless::engine
