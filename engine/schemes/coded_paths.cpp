// Coded path protection. Each bridgeless part is one covering problem, with a row for each pair of nodes. The
// proximal master finds a plan. Where exact pricing is in reach the simplex goes on from it to a proof, and
// elsewhere the bound is that of shared backups, since a tree gives each route a backup.
#include <algorithm>
#include <memory>
#include <utility>

#include <oneapi/tbb/parallel_invoke.h>

#include "engine/master/memory.h"
#include "engine/master/work_shares.h"
#include "engine/schemes/capacity_findings.h"
#include "engine/schemes/fitted_trees.h"
#include "model/loads.h"
#include "pricing/two_way/greedy_trees.h"
#include "pricing/two_way/pair_columns.h"
#include "pricing/two_way/tree_pricer.h"

namespace hitless::engine {
namespace {

constexpr Work kDefaultTreeWork = 80 * kSecond;
constexpr Work kDefaultTreeBoundWork = 10 * kSecond;
constexpr Work kDefaultTreeSearch = kSecond / 4;  // The longest exact search that is made unasked,
constexpr Work kDefaultTreeProof = 3 * kSecond;   // and the most for all of them.
constexpr Work kTreeFitWork = 20 * kSecond;
constexpr double kTreeStageShare = 0.5;  // Of the time, where capacities or modules need another stage.
constexpr Work kTreeBranching = 100 * kMillisecond;
constexpr int kMinGreedyPairs = 4000;    // With fewer, a few rounds of pricing reach every pair.
constexpr double kGreedyShare = 0.9;     // Of the time.
constexpr double kTreeBoundGap = 0.01;   // The bound is some 10% below any plan, so it need not be sharp.
constexpr double kTreeBoundShare = 0.2;  // Of the time.

class TreePart {
 public:
  TreePart(const NetworkPart& part, const LegLimits& delays, const Options& options)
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
      if (delays.any()) {
        const NodeId from = graph.node(demand.from);
        const NodeId to = graph.node(demand.to);
        network_.longest.add(
            {with_rounding(delays.longest(to, from)), with_rounding(delays.longest(from, to))});
      }
      // Each route, and the tree, needs a span of its own at either end.
      problem_.limits.max_per_row.add(std::min(graph.degree(demand.from), graph.degree(demand.to)) - 1);
      const auto routes = part.two_routes(demand);
      problem_.fallback.add(routes ? make_pair_column(network_, row, *routes)
                                   : std::make_shared<const pricing::CopyColumn>(row, 2 * demand.pair_cost,
                                                                                 part.arcs_of(demand)));
    }
  }

  SolveState solve(CapacityFindings& findings, const Interruption& interruption) const {
    const bool needs_fit = part_.has_capacities() || options_.limits.module > 1;
    const Interruption first = needs_fit ? interruption.with_share(kTreeStageShare) : interruption;
    std::unique_ptr<pricing::Pricer> pricer = make_pricer();
    const bool can_prove = pricer->proof_work() < (options_.exact ? kUnlimited : kDefaultTreeSearch);
    // The simplex has no rows for capacities. Where it can prove, its bound still holds, and its plan may
    // fit.
    const SpanRows rows = part_.has_capacities() && !can_prove ? capacity_rows(part_) : SpanRows();
    ProximalResult found;
    double bound = 0;
    tbb::parallel_invoke(
        [&] {
          const BackupLimits limits{work(kDefaultTreeBoundWork), options_.memory_limit / 2, kTreeBoundGap};
          bound =
              bound_backups(part_, demands_, /*is_two_way=*/true, limits, first.with_share(kTreeBoundShare))
                  .bound;
        },
        [&] {
          found = problem_.demand.size() >= kMinGreedyPairs
                      ? search_from_greedy(rows, first)
                      : search(*pricer, rows, options_.exact && !can_prove, first);
        });
    found.state.bound = {problem_.round_up(part_.has_capacities() ? 0 : bound), BoundSource::kLp,
                         problem_.plans};
    if (can_prove) found.state = prove(found, std::move(pricer), first);
    if (!needs_fit) return std::move(found.state);
    const double step = problem_.objective_step * static_cast<double>(options_.limits.module);
    found.state.bound.value = pricing::round_up(std::max(found.state.bound.value, bound), step);
    fit(found, interruption);
    findings.add_worth(part_, found.tolls);
    if (outlay_of(part_, found.state.solution).overflow > 0)
      findings.bound_overflow(part_, demands_, /*is_two_way=*/true, interruption);
    return std::move(found.state);
  }

  void write(const Network& network, const SolveState& state, Plan& plan, SharedPlan& shared) const {
    for (const auto& [column, count] : state.solution) {
      if (const auto* tree = dynamic_cast<const pricing::TreeColumn*>(column.get())) {
        shared.trees.push_back(tree->to_group(network_, count));
      } else if (const auto& routes = static_cast<const pricing::CopyColumn&>(*column).routes) {
        add_two_routes(network, part_, *routes, count, plan);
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
  [[nodiscard]] std::unique_ptr<pricing::Pricer> make_pricer(
      std::vector<pricing::ColumnPtr> known = {}) const {
    const bool are_pairs_proved =
        !part_.has_shared_delays && std::ranges::all_of(demands_, [](const PairDemand& demand) {
          return demand.pair_bound >= demand.pair_cost;
        });
    return make_tree_pricer(network_, problem_.limits.max_size, are_pairs_proved, std::move(known));
  }

  ProximalResult search(pricing::Pricer& pricer, const SpanRows& rows, bool patient,
                        const Interruption& interruption) const {
    return solve_proximally(problem_, pricer, {.lp = work(kDefaultTreeWork), .gap = options_.gap}, patient,
                            interruption, rows);
  }

  // The greedy plan ignores capacities, so with them it only gives columns.
  ProximalResult search_from_greedy(const SpanRows& rows, const Interruption& interruption) const {
    Budget budget(work(kDefaultTreeWork),
                  interruption.with_share(rows.empty() ? kGreedyShare : kTreeStageShare));
    ProximalResult greedy;
    greedy.state.solution =
        merged(pack_trees_greedily(network_, problem_.limits, problem_.demand, problem_.fallback, budget));
    greedy.state.cost = 0;
    greedy.columns.reserve(greedy.state.solution.size());
    for (const auto& [column, count] : greedy.state.solution) {
      greedy.state.cost += column->cost * static_cast<double>(count);
      greedy.columns.push_back(column);
    }
    greedy.state.lp_value = greedy.state.cost;
    if (rows.empty() && budget.exhausted()) return greedy;
    ProximalResult found = search(*make_pricer(greedy.columns), rows, options_.exact, interruption);
    if (rows.empty() && greedy.state.cost < found.state.cost) return greedy;
    return found;
  }

  void fit(ProximalResult& found, const Interruption& interruption) const {
    const std::unique_ptr<pricing::Pricer> pricer = make_pricer();
    SolveState& state = found.state;
    const auto overflows = [&] { return outlay_of(part_, state.solution).overflow > 0; };
    // A plan that fits, at the LP's value, shows that the LP needs no rows for capacities.
    if (part_.has_capacities() && (overflows() || state.cost > state.lp_value * (1 + pricing::kTolerance)))
      state.lp_proven = false;
    if (found.tolls.empty() && overflows()) {
      ProximalResult within =
          search(*pricer, capacity_rows(part_), false, interruption.with_share(kTreeStageShare));
      if (outlay_of(part_, within.state.solution) < outlay_of(part_, state.solution))
        state.solution = std::move(within.state.solution);
      state.lp_value = within.state.lp_value;
      found.tolls = std::move(within.tolls);
    }
    // The LP's value may be no bound, but moving a few groups will not get below it.
    const double enough =
        std::max(state.bound.value, std::min(state.lp_value, outlay_of(part_, state.solution).used)) *
        (1 + options_.gap);
    Budget budget(share_of_work(kTreeFitWork, part_.share), interruption.with_share(1 - kTreeBoundShare));
    state.solution = fit_trees(part_, problem_, *pricer, std::move(state.solution), enough, budget);
    state.cost = outlay_of(part_, state.solution).paid;
    if (overflows()) state.bound.value = 0;
  }

  SolveState prove(ProximalResult& found, std::unique_ptr<pricing::Pricer> pricer,
                   const Interruption& interruption) const {
    const SolveLimits limits{.lp = work(kDefaultTreeProof),
                             .integer = options_.exact ? kUnlimited : kTreeBranching,
                             .memory = options_.memory_limit,
                             .gap = options_.gap};
    CoveringSolver solver(problem_, std::move(pricer), found.columns, pool_share(options_.memory_limit));
    return solver.solve(std::move(found.state), limits, interruption).state;
  }

  [[nodiscard]] Work work(Work by_default) const { return work_limit(options_, by_default, part_.share); }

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
    const double bridges = paid_cost(problem.network, options.limits, problem.decomposition.legs.bridges);
    Plan plan{
        .scheme = Scheme::kCpp, .max_group = options.max_group, .cost = bridges, .lower_bound = bridges};
    SharedPlan shared{.lp_value = bridges, .lp_proven = true};
    CapacityFindings findings(problem, options);
    double shares_left = 1;
    for (const NetworkPart& part : parts_of(problem, options)) {
      const TreePart trees(part, problem.decomposition.delays, options);
      trees.write(problem.network, trees.solve(findings, interruption.with_share(part.share / shares_left)),
                  plan, shared);
      shares_left -= part.share;
    }
    plan.shared = std::move(shared);
    findings.charge_or_refuse(plan);
    plan.lower_bound = LowerBound{plan.lower_bound, BoundSource::kLp}.reported_for(plan.cost);
    return plan;
  }
};

}  // namespace

const NetworkScheme& coded_paths() {
  static const CodedPaths solver;
  return solver;
}

}  // namespace hitless::engine
