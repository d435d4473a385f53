// Plans a whole network once.
#include "hitless/planning.h"

#include <algorithm>
#include <chrono>
#include <memory>
#include <numeric>
#include <utility>

#include "engine/coupled_plan.h"
#include "engine/finish.h"
#include "engine/joint/joint_solver.h"
#include "engine/schedule/archive.h"
#include "engine/schedule/scheduler.h"
#include "engine/schemes/two_step.h"
#include "model/failures.h"
#include "model/loads.h"
#include "model/parallel.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "model/verifier.h"

namespace hitless {
namespace engine {
namespace {

constexpr double kPairShare = 0.1;  // Of the time, for the baseline under limits.

// For a scheme under which each destination is a separate problem.
class PlanByDestination {
 public:
  PlanByDestination(Network network, const Decomposition& decomposition, SolveContext& context)
      : decomposition_(decomposition),
        context_(context),
        options_(context.options()),
        solvers_(decomposition.runs.size()),
        finish_work_(solvers_.size()) {
    result_.plan = {options_.scheme, options_.max_group, std::move(network)};
    result_.plan.protect = options_.protect;
    result_.plan.limits = options_.limits;
    result_.plan.bridges = decomposition.legs.bridges;
    result_.plan.destinations.resize(solvers_.size());
    result_.by_destination.resize(solvers_.size());
    for (const SchemeInfo& row : all_schemes()) {
      if (!options_.keep_stages || !includes(options_.scheme, row.scheme)) continue;
      result_.stages[row.scheme] = {result_.plan, std::vector<double>(solvers_.size())};
      result_.stages[row.scheme].plan.scheme = row.scheme;
    }
  }

  Result run() {
    const std::vector<DestinationSolver*> open = start_with_pairs();
    if (options_.approach == Approach::kTwoStep) check_listing(open);
    context_.reserve(finish_time(std::reduce(finish_work_.begin(), finish_work_.end())));
    std::vector<std::size_t> own =
        Scheduler(open, context_, settled()).run([this](std::size_t i, const StageResult& result) {
          record_stage(i, result.scheme, result.state, result.seconds);
        });
    for_each_index(open.size(), 1, [&](std::size_t i) {
      if (solvers_[i]) retire(i);
    });
    if (options_.team != nullptr) share(std::move(own));
    add_up();
    return std::move(result_);
  }

 private:
  // Nothing interrupts this, since without it there is no plan. Null where 1+1 is all there is.
  std::vector<DestinationSolver*> start_with_pairs() {
    std::vector<DestinationSolver*> open(solvers_.size());
    for_each_index(open.size(), 1, [&](std::size_t i) {
      const Clock::time_point start = Clock::now();
      solvers_[i] = std::make_unique<DestinationSolver>(result_.plan.network, decomposition_.incidence,
                                                        decomposition_.runs[i], options_,
                                                        context_.interruption(), decomposition_.delays);
      if (context_.interruption().deadline) finish_work_[i] = finish_work(solvers_[i]->problem());
      if (options_.keep_stages) {
        SolveState pairs = solvers_[i]->state();
        pairs.lp_proven = solvers_[i]->problem().are_pairs_proved;
        pairs.bound = {solvers_[i]->problem().pair_bound, BoundSource::kLp,
                       solvers_[i]->plans_of(Scheme::kAps)};
        record_stage(i, Scheme::kAps, pairs, std::chrono::duration<double>(Clock::now() - start).count());
      }
      if (!solvers_[i]->needs_search()) retire(i);
      open[i] = solvers_[i].get();
    });
    return open;
  }

  void check_listing(const std::vector<DestinationSolver*>& open) const {
    std::vector<const DestinationProblem*> problems;
    for (const DestinationSolver* solver : open) {
      if (solver != nullptr) problems.push_back(&solver->problem());
    }
    check_two_step(problems, options_, BudgetPolicy::max_memory(options_));
  }

  // The bridges, and the destinations that have retired.
  [[nodiscard]] Progress settled() const {
    Progress sum{.cost = bridge_cost(result_.plan.network, result_.plan.bridges)};
    sum.lower_bound = sum.cost;
    for (std::size_t i = 0; i < solvers_.size(); ++i) {
      if (solvers_[i]) continue;
      const DestinationPlan& part = result_.plan.destinations[i];
      sum.cost += part.cost;
      sum.lower_bound += part.lower_bound;
      sum.proved += part.lp_proven ? 1 : 0;
      ++sum.destinations;
    }
    sum.finished = sum.destinations;
    return sum;
  }

  // A stage's solution stands for the larger schemes too, until they better it. Its proofs do only where they
  // hold; elsewhere those for the scheme asked for do.
  void record_stage(std::size_t i, Scheme worked_on, const SolveState& state, double seconds) {
    const DestinationSolver& solver = *solvers_[i];
    for (auto& [scheme, stage] : result_.stages) {
      if (!includes(scheme, worked_on)) continue;
      const PlanClass plans =
          solver_of(scheme).by_destination->bound_without_search(solver.problem(), scheme).holds_for;
      SolveState own = state.bound.holds_for.contains(plans) ? state : solver.state();
      own.bound = own.bound.restricted_to(plans);
      stage.plan.destinations[i] = plan_of(solver.problem(), own);
      stage.seconds[i] += seconds;
    }
  }

  // Moves a destination into the result, and frees its own copy of the network.
  void retire(std::size_t i) {
    const std::unique_ptr<DestinationSolver> solver = std::move(solvers_[i]);
    result_.plan.destinations[i] = plan_of(solver->problem(), solver->state());
    result_.by_destination[i] = {solver->problem().working_cost, solver->problem().pair_cost};
  }

  void share(std::vector<std::size_t> own) {
    share_results(*options_.team, std::move(own), solvers_.size(), [&](Archive& archive, std::size_t i) {
      archive.transfer(result_.plan.destinations[i]);
      for (auto& [scheme, stage] : result_.stages)
        archive.transfer(stage.plan.destinations[i], stage.seconds[i]);
    });
  }

  void add_up() {
    Baselines& total = result_.total;
    total.working_cost = total.pair_cost = bridge_cost(result_.plan.network, result_.plan.bridges);
    for (const Baselines& part : result_.by_destination) {
      total.working_cost += part.working_cost;
      total.pair_cost += part.pair_cost;
    }
    set_totals(result_.plan, total.working_cost);
    for (auto& [scheme, stage] : result_.stages) set_totals(stage.plan, total.working_cost);
    const bool solved = std::ranges::all_of(result_.plan.destinations, [&](const DestinationPlan& part) {
      return is_solved(part.cost, part.lower_bound, part.lp_proven, options_);
    });
    result_.ending = context_.ending(solved);
  }

  const Decomposition& decomposition_;
  SolveContext& context_;
  const Options& options_;
  std::vector<std::unique_ptr<DestinationSolver>> solvers_;  // Null once retired.
  std::vector<Work> finish_work_;                            // Under a deadline.
  Result result_;
};

Result plan_whole_network(const NetworkScheme& scheme, const Network& network,
                          const Decomposition& decomposition, SolveContext& context) {
  std::vector<std::unique_ptr<DestinationProblem>> owned(decomposition.runs.size());
  std::vector<const DestinationProblem*> destinations(owned.size());
  for_each_index(owned.size(), 1, [&](std::size_t i) {
    owned[i] =
        std::make_unique<DestinationProblem>(network, decomposition.incidence, decomposition.runs[i],
                                             context.options(), context.interruption(), decomposition.delays);
    destinations[i] = owned[i].get();
  });
  // A shared plan is finished on one thread.
  if (context.interruption().deadline) context.reserve(std::chrono::nanoseconds(finish_work(destinations)));
  Result result;
  Baselines& total = result.total;
  total.working_cost = total.pair_cost = bridge_cost(network, decomposition.legs.bridges);
  for (const DestinationProblem* destination : destinations) {
    total.working_cost += destination->working_cost;
    total.pair_cost += destination->pair_cost;
  }
  const NetworkProblem problem{network, decomposition, destinations, total.working_cost,
                               &result.capacity_worth};
  if (const Options& options = context.options(); options.limits.couples()) {
    total.pair_cost =
        paid_cost(network, options.limits, decomposition.legs.bridges) +
        joint_one_plus_one(problem, options, context.interruption().with_share(kPairShare)).cost;
  }
  context.start_progress({.destinations = static_cast<int>(destinations.size()),
                          .cost = total.pair_cost,
                          .lower_bound = total.working_cost});
  Plan& plan = result.plan = scheme.solve(problem, context.options(), context.interruption());
  complete_plan(scheme, problem, context.options(), plan);
  for (const DestinationPlan& part : plan.destinations) result.by_destination.push_back({0, part.cost});
  result.ending =
      context.ending(is_solved(plan.cost, plan.lower_bound, is_lp_proven(plan), context.options()));
  return result;
}

}  // namespace
}  // namespace engine

std::string_view version() { return HITLESS_VERSION; }

Result plan_network(Network network, const Options& options) {
  return engine::plan_and_check(std::move(network), options, /*verifies=*/true);
}

Result engine::plan_and_check(Network network, const Options& given, bool verifies) {
  const Options options = with_limit_as_deadline(given);
  if (!options.schemes.empty())
    throw InputError("`Options::schemes` is for a comparison; a plan takes `Options::scheme`");
  network.validate();
  check_protection(network, options.protect);
  network = as_planned(std::move(network), options);
  SolveContext context(options);
  tbb::task_arena arena = arena_for(options.threads);
  Result result;
  context.run(arena, [&] {
    const Decomposition decomposition(network, options);
    if (options.strict) {
      refuse_bridges(network, decomposition.legs.bridges);
      refuse_exposure(network, options.protect);
    }
    const NetworkScheme* whole = solver_of(options.scheme).whole_network;
    if (whole != nullptr) {
      result = plan_whole_network(*whole, network, decomposition, context);
    } else if (options.limits.couples()) {
      result = plan_coupled(network, decomposition, context);
    } else {
      result = PlanByDestination(std::move(network), decomposition, context).run();
    }
    if (verifies) require_valid(result.plan);
    for (const auto& [scheme, stage] : result.stages) require_valid(stage.plan);
  });
  return result;
}

}  // namespace hitless
