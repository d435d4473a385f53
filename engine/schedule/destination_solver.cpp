#include "engine/schedule/destination_solver.h"

#include <algorithm>
#include <chrono>
#include <limits>
#include <utility>

#include "engine/master/memory.h"
#include "engine/schemes/single_block.h"
#include "model/schemes.h"

namespace hitless::engine {
namespace {

constexpr std::size_t kMinWarmBytes = std::size_t{1} << 19;  // The pool, the LP and the heuristics' notes.
constexpr std::size_t kWarmMargin = 2;                       // On the forecast for the exact pricer.

const DestinationScheme& by_destination(Scheme scheme) { return *solver_of(scheme).by_destination; }

// The schemes on the way to this one that add groups here, smallest first.
std::vector<Scheme> schemes_up_to(const DestinationProblem& problem, Scheme last, const Options& options) {
  std::vector<Scheme> schemes;
  for (std::optional<Scheme> scheme = last; scheme;
       scheme = by_destination(*scheme).starts_from(problem, *scheme, options)) {
    if (by_destination(*scheme).adds_groups(problem, *scheme)) schemes.insert(schemes.begin(), *scheme);
  }
  return schemes;
}

}  // namespace

DestinationSolver::DestinationSolver(const Network& network, const pricing::Incidence& incidence,
                                     std::span<const Demand> legs, const Options& options,
                                     const Interruption& interruption, const LegLimits& delays)
    : problem_(network, incidence, legs, options, interruption, delays),
      scheme_(options.scheme),
      approach_(options.approach),
      schemes_(schemes_up_to(problem_, scheme_, options)) {
  restart();
  if (!needs_search()) return;
  if (approach_ == Approach::kSingleBlock) check_single_block(problem_, network.name_of(problem_.node()));
  if (approach_ == Approach::kTwoStep) schemes_ = {schemes_.back()};
}

PlanClass DestinationSolver::plans_of(Scheme scheme) const {
  Scheme largest = scheme_;
  for (Scheme larger = scheme_; larger != scheme; larger = info_of(larger).includes.value()) {
    if (by_destination(larger).adds_groups(problem_, larger)) largest = info_of(larger).includes.value();
  }
  return by_destination(largest).bound_without_search(problem_, largest).holds_for;
}

void DestinationSolver::restart() {
  const double cost = problem_.pair_cost;
  state_ = {problem_.pair_solution(), cost, cost, !needs_search() && problem_.are_pairs_proved,
            by_destination(scheme_).bound_without_search(problem_, scheme_)};
  if (!needs_search()) state_.bound = {problem_.pair_bound, BoundSource::kLp, state_.bound.holds_for};
}

void DestinationSolver::set_traffic(const Traffic& traffic) {
  if (!solver_ && state_.cost < problem_.pair_cost) {
    for (auto& [column, count] : state_.solution) columns_.push_back(std::move(column));
  }
  problem_.set_traffic(traffic);
  restart();
  if (solver_) solver_->set_demand(pricing::reindexed<pricing::Row>(traffic));
}

void DestinationSolver::set_scheme(Scheme scheme) {
  solver_.reset();
  stages_.clear();
  columns_.clear();
  scheme_ = scheme;
  schemes_ = schemes_up_to(problem_, scheme, {});
  if (needs_search()) schemes_ = {schemes_.back()};
  restart();
}

void DestinationSolver::add_group(const Group& group) {
  if (pricing::ColumnPtr column = by_destination(scheme_).column_of(problem_, group))
    columns_.push_back(std::move(column));
}

void DestinationSolver::set_cutoff(double cost) {
  state_.cost = cost;
  state_.solution.clear();
}

CoveringProblem DestinationSolver::covering_problem(Scheme scheme) const {
  return {pricing::reindexed<pricing::Row>(problem_.traffic), by_destination(scheme).limits(problem_, scheme),
          problem_.pairs, problem_.graph.objective_step(), plans_of(scheme)};
}

LpSolution DestinationSolver::solve_known_columns(Budget& budget) const {
  const CoveringProblem problem = covering_problem(scheme_);
  ColumnPool pool = problem.fallback_pool();
  for (const pricing::ColumnPtr& column : columns_) pool.add(column);
  MasterLp master(problem, pool);
  master.solve(budget);
  return {master.query().duals, master.basic_columns()};
}

std::size_t DestinationSolver::expected_bytes() const {
  return stages_.empty() ? 0 : kMinWarmBytes + kWarmMargin * stages_.back().forecast.memory;
}

void DestinationSolver::keep_warm_within(std::size_t& available) {
  if (keeps_warm_ || stages_.empty() || expected_bytes() > available) return;
  keeps_warm_ = true;
  available -= expected_bytes();
}

// A choice that was interrupted may be a poor one, so it is not kept.
void DestinationSolver::choose_methods(const Options& options, std::size_t max_memory,
                                       const Interruption& interruption) {
  if (stages_.empty()) {
    std::vector<Stage> stages;
    Budget budget(kUnlimited, interruption);
    for (const Scheme scheme : schemes_) {
      if (budget.exhausted()) return;
      stages.push_back(by_destination(scheme).make_stage(problem_, scheme, options, max_memory, budget));
    }
    if (!budget.exhausted()) stages_ = std::move(stages);
  }
  for (Stage& stage : stages_) stage.forecast.gain = state_.cost - state_.bound.value;
}

StageResult DestinationSolver::solve(std::size_t stage, SolveLimits limits, bool afresh,
                                     const Interruption& interruption) {
  const Clock::time_point start = Clock::now();
  StageResult result{{}, stages_[stage].scheme, stage + 1 == stages_.size()};
  SolveResult& found = result;
  if (approach_ == Approach::kSingleBlock) {
    found = solve_single_block(problem_, state_, limits, interruption);
  } else if (limits.quick && stages_[stage].cover) {
    cover(stages_[stage], interruption, result);
  } else {
    // A solver that throws may be in any state, so it is put back only at the end.
    std::unique_ptr<CoveringSolver> solver = std::exchange(solver_, nullptr);
    const bool lists_all = approach_ == Approach::kTwoStep;
    if (lists_all) limits.lp = kUnlimited;
    if (afresh) solver.reset();
    if (!solver) {
      for (const auto& [column, count] : state_.solution) columns_.push_back(column);
      solver = std::make_unique<CoveringSolver>(
          covering_problem(result.scheme), stages_[stage].make_pricer(limits.memory),
          std::exchange(columns_, {}), lists_all ? limits.memory : pool_share(limits.memory));
    }
    SolveState from = state_;
    // Another kind of pricer has another relaxation.
    if (stage > 0 && info_of(stages_[stage - 1].scheme).solver != info_of(result.scheme).solver)
      from.relaxation = {};
    found = solver->solve(std::move(from), limits, interruption);
    result.lp = solver->lp_solution();
    if (found.cut_short || !result.is_last) columns_ = solver->best_columns();
    if (keeps_warm_ && !limits.quick && result.is_last && solver->has_room()) solver_ = std::move(solver);
  }
  take(result);
  result.seconds = std::chrono::duration<double>(Clock::now() - start).count();
  return result;
}

// Its work is about in proportion to the plan that it makes, so only an interruption limits it. In place of
// duals it gives what a unit from each source pays, when a group's cost is shared in proportion to 1+1.
void DestinationSolver::cover(const Stage& stage, const Interruption& interruption,
                              StageResult& result) const {
  Budget budget(kUnlimited, interruption);
  pricing::ColumnCounts solution = stage.cover(budget);
  double cost = 0;
  result.lp.duals.assign(problem_.graph.vertex_count(), 0);
  for (const auto& [column, count] : solution) {
    const double paid = static_cast<double>(count) * column->cost;
    double alone = 0;
    for (const pricing::Row row : column->rows) alone += problem_.pairs[row]->cost;
    for (const pricing::Row row : column->rows) {
      const auto units = static_cast<double>(problem_.traffic[source_of(row)]);
      if (alone > 0) result.lp.duals[row] += paid * problem_.pairs[row]->cost / alone / units;
    }
    result.lp.basis.push_back(column);
    cost += paid;
  }
  result.state = state_;
  result.state.bound = state_.bound.restricted_to(plans_of(stage.scheme));
  result.cut_short = true;
  if (cost >= state_.cost) return;
  result.state.solution = std::move(solution);
  result.state.cost = cost;
  result.state.lp_value = std::min(state_.lp_value, cost);
}

// An earlier stage's solution serves the scheme asked for, but of its proofs only the relaxation does.
void DestinationSolver::take(const StageResult& result) {
  const LowerBound bound = state_.bound;
  state_ = result.state;
  if (result.is_last) return;
  state_.lp_proven = false;
  state_.bound = bound;
  LowerBound relaxed = state_.relaxation.bound;
  relaxed.value = problem_.graph.round_up(relaxed.value);
  if (relaxed.holds_for.contains(bound.holds_for)) state_.bound.raise(relaxed);
}

}  // namespace hitless::engine
