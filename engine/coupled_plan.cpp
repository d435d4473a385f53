#include "engine/coupled_plan.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/finish.h"
#include "engine/joint/joint_solver.h"
#include "engine/master/work_shares.h"
#include "engine/schedule/scheduler.h"
#include "model/parallel.h"
#include "model/plan.h"

namespace hitless::engine {
namespace {

constexpr Work kWorkApart = 30 * kSecond;
constexpr Work kWorkTogether = 90 * kSecond;
// Of the time that is left.
constexpr double kBaselineShare = 0.1;
constexpr double kShareApart = 0.3;
constexpr double kShareTogether = 0.9;

using Solvers = std::vector<std::unique_ptr<DestinationSolver>>;

// Every member of a team does all of it, since the joint master needs every column.
std::vector<JointStart> plan_apart(const Solvers& solvers, const SolveContext& context) {
  Options own = context.options();
  own.team = nullptr;
  own.time_limit.reset();
  own.deadline = context.interruption().with_share(kShareApart).deadline;
  SolveContext apart(own, kWorkApart);
  std::vector<DestinationSolver*> open;
  open.reserve(solvers.size());
  for (const auto& solver : solvers) open.push_back(solver->needs_search() ? solver.get() : nullptr);
  std::vector<JointStart> starts(solvers.size());
  Scheduler(open, apart).run([&](std::size_t i, const StageResult& result) {
    starts[i].columns = result.lp.basis;
  });
  for (std::size_t i = 0; i < starts.size(); ++i) {
    starts[i].solution = solvers[i]->state().solution;
    starts[i].bound = solvers[i]->state().bound.value;
  }
  return starts;
}

// Where only capacities couple the destinations, and what they planned alone fits, there is no more to do.
bool take_if_it_fits(const Solvers& solvers, Plan& plan) {
  if (plan.limits.duplex || plan.limits.module > 1) return false;
  for_each_index(solvers.size(), 1, [&](std::size_t i) {
    plan.destinations[i] = plan_of(solvers[i]->problem(), solvers[i]->state());
  });
  return overloads(plan.network, plan.limits, link_loads(plan)).empty();
}

void take_joint(const Solvers& solvers, const JointResult& joint, Plan& plan) {
  for_each_index(solvers.size(), 1, [&](std::size_t i) {
    SolveState state{joint.solutions[i], 0, joint.lp_costs[i], joint.lp_proven, solvers[i]->state().bound};
    for (const auto& [column, count] : state.solution)
      state.cost += static_cast<double>(count) * column->cost;
    plan.destinations[i] = plan_of(solvers[i]->problem(), state);
  });
}

}  // namespace

Result plan_coupled(const Network& network, const Decomposition& decomposition, SolveContext& context) {
  const Options& options = context.options();
  Solvers solvers(decomposition.runs.size());
  std::vector<const DestinationProblem*> problems(solvers.size());
  for_each_index(solvers.size(), 1, [&](std::size_t i) {
    solvers[i] = std::make_unique<DestinationSolver>(network, decomposition.incidence, decomposition.runs[i],
                                                     options, context.interruption(), decomposition.delays);
    problems[i] = &solvers[i]->problem();
  });
  if (context.interruption().deadline) context.reserve(finish_time(finish_work(problems)));
  Result result;
  Plan& plan = result.plan = {options.scheme, options.max_group, network};
  std::tie(plan.bridges, plan.protect, plan.limits) =
      std::tie(decomposition.legs.bridges, options.protect, options.limits);
  plan.working_cost = bridge_cost(network, plan.bridges);
  result.by_destination.reserve(problems.size());
  for (const DestinationProblem* own : problems)
    plan.working_cost +=
        result.by_destination.emplace_back(Baselines{own->working_cost, own->pair_cost}).working_cost;
  const NetworkProblem problem{network, decomposition, problems, plan.working_cost};
  const double bridges = paid_cost(network, plan.limits, plan.bridges);
  const bool is_baseline = options.scheme == Scheme::kAps && !options.limits.capacity;
  JointResult pairs;
  if (!is_baseline) {
    pairs = joint_one_plus_one(problem, options, context.interruption().with_share(kBaselineShare));
    context.start_progress({.destinations = static_cast<int>(solvers.size()),
                            .cost = bridges + pairs.cost,
                            .lower_bound = plan.working_cost});
  }

  std::vector<JointStart> starts = plan_apart(solvers, context);
  LowerBound bound{bridges, BoundSource::kLp};
  plan.destinations.resize(solvers.size());
  if (take_if_it_fits(solvers, plan)) {
    for (const JointStart& start : starts) bound.value += start.bound;
    result.capacity_worth.assign(network.spans.size(), 0);
  } else {
    for (std::size_t i = 0; i < pairs.solutions.size(); ++i) starts[i].rival = pairs.solutions[i];
    JointResult joint = solve_jointly(problem, options, starts, work_limit(options, kWorkTogether),
                                      context.interruption().with_share(kShareTogether));
    take_joint(solvers, joint, plan);
    bound.value += joint.bound;
    result.capacity_worth = std::move(joint.capacity_worth);
  }
  plan.cost = paid_cost(plan);
  plan.lower_bound = bound.reported_for(plan.cost);
  result.total = {plan.working_cost, is_baseline ? plan.cost : bridges + pairs.cost};
  result.ending = context.ending(is_solved(plan.cost, plan.lower_bound, is_lp_proven(plan), options));
  return result;
}

}  // namespace hitless::engine
