#include "live/replanning.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "model/parallel.h"
#include "model/work.h"

namespace hitless::live {
namespace {

using pricing::Vertex;

bool is_empty(const Traffic& traffic) {
  return std::all_of(traffic.begin(), traffic.end(), [](Units units) { return units == 0; });
}

// Without exact pricing, groups that the master has not seen may beat its duals, and would then look better
// to admit() than those of the LP. None beats the relaxation's.
pricing::PerRow<double> steadiest_duals(const engine::StageResult& result) {
  pricing::PerRow<double> duals = result.lp.duals;
  const pricing::Relaxation& relaxation = result.state.relaxation;
  if (relaxation.duals.empty() || relaxation.work < kUnlimited) return duals;
  for (const pricing::Row row : duals.ids()) duals[row] = duals[row] > 0 ? relaxation.duals[row] : 0;
  return duals;
}

// Re-plans one destination. Each step returns the solver for the engine to run, or null if there is nothing
// to solve.
class Replanner {
 public:
  Replanner(ReplanTask& task, const engine::SolveContext& context)
      : task_(task), live_(*task.live_destination), installed_(live_.installed), context_(context) {}

  // All the traffic, to replace what runs.
  engine::DestinationSolver* plan_all() {
    engine::DestinationSolver* solver = solver_for(task_.wanted);
    installed_.release_beyond(task_.wanted);
    add_pairs();
    goal_ = Goal::kReplace;
    if (solver == nullptr) {
      if (!installed_.running().empty()) install({});
      return nullptr;
    }
    accept_solution();
    if (installed_.cost() < solver->state().cost * (1 - pricing::kSameCost))
      solver->set_cutoff(installed_.cost());
    return solver;
  }

  // The new units, in groups of their own.
  engine::DestinationSolver* plan_additions() {
    installed_.release_beyond(task_.wanted);
    fixed_moves_ = installed_.journal().size();
    fixed_cost_ = installed_.cost();
    goal_ = Goal::kAdd;
    engine::DestinationSolver* solver = solver_for(missing());
    add_pairs();
    return solver;
  }

  // The same, less those that a graft serves below their dual.
  engine::DestinationSolver* plan_after_grafts() {
    if (duals_.empty() || context_.interruption().happened()) return nullptr;
    const std::vector<Move> best = tentative_moves();
    installed_.undo_to(fixed_moves_);
    const Traffic units = missing();
    for (const Vertex v : units.ids()) {
      if (units[v] > 0 && !context_.interruption().happened()) installed_.graft(v, units[v], duals_[v]);
    }
    grafts_ = tentative_moves();
    const Traffic rest = missing();
    installed_.undo_to(fixed_moves_);
    for (const Move& move : best) installed_.make(move);
    if (grafts_.empty()) return nullptr;
    engine::DestinationSolver* solver = solver_for(rest);
    if (solver == nullptr && fixed_cost_ + cost_of(grafts_) < installed_.cost()) install({});
    if (solver != nullptr) accept_solution();
    return solver;
  }

  // All the traffic, for its bound and its duals only.
  engine::DestinationSolver* study() {
    goal_ = Goal::kStudy;
    return solver_for(task_.wanted);
  }

  void after_solve(const engine::StageResult& result) {
    if (goal_ != Goal::kStudy) accept_solution();
    if (goal_ == Goal::kAdd) {
      duals_ = pricing::reindexed<Vertex>(result.lp.duals);
    } else {
      take_duals(result);
      live_.learn({steadiest_duals(result), result.lp.basis}, context_.interruption());
    }
  }

 private:
  enum class Goal : std::uint8_t { kReplace, kAdd, kStudy };

  engine::DestinationSolver* solver_for(const Traffic& traffic) {
    if (is_empty(traffic)) return nullptr;
    engine::DestinationSolver& solver = live_.solver_for(traffic, task_.wanted, context_.interruption());
    if (!solver.needs_search()) task_.proved_duals = duals_without_codes(solver);
    return &solver;
  }

  // The cut bound's duals hold even if its solve was cut short, but older ones may then be better.
  void take_duals(const engine::StageResult& result) {
    if (!result.is_last) return;
    if (result.lp_status == engine::LpStatus::kProved) {
      task_.proved_duals = {pricing::reindexed<Vertex>(result.lp.duals)};
      return;
    }
    const pricing::Relaxation& relaxation = result.state.relaxation;
    ProvedDuals found{pricing::reindexed<Vertex>(relaxation.duals), relaxation.bound.source};
    if (found.bound(task_.wanted) > live_.proved_duals.bound(task_.wanted))
      task_.proved_duals = std::move(found);
  }

  [[nodiscard]] Traffic missing() const {
    Traffic units = task_.wanted;
    for (const Vertex v : units.ids()) units[v] -= installed_.traffic()[v];
    return units;
  }

  [[nodiscard]] std::vector<Move> tentative_moves() const {
    return {installed_.journal().begin() + static_cast<std::ptrdiff_t>(fixed_moves_),
            installed_.journal().end()};
  }

  void add_pairs() {
    const Traffic units = missing();
    for (const Vertex v : units.ids()) {
      if (units[v] > 0)
        installed_.make({{Step::Kind::kOpen, nullptr, &installed_.catalogue().pair(v), 0, {-1}}, units[v]});
    }
  }

  // Takes the engine's solution, if that is cheaper than the journal's.
  void accept_solution() {
    const engine::SolveState& state = live_.solver()->state();
    if (fixed_cost_ + cost_of(grafts_) + state.cost >= installed_.cost() * (1 - pricing::kSameCost)) return;
    std::vector<std::pair<KnownDesign*, Units>> copies;
    copies.reserve(state.solution.size());
    for (const auto& [column, count] : state.solution)
      copies.emplace_back(&installed_.catalogue().add(*column), count);
    install(installed_.openings(copies, live_.solver()->problem().traffic));
  }

  void install(std::vector<Move> openings) {
    installed_.undo_to(fixed_moves_);
    for (const Move& move : grafts_) installed_.make(move);
    if (goal_ == Goal::kReplace) openings = installed_.replacing_all(std::move(openings));
    for (Move& move : openings) installed_.make(std::move(move));
  }

  ReplanTask& task_;
  LiveDestination& live_;
  InstalledGroups& installed_;
  const engine::SolveContext& context_;
  Goal goal_ = Goal::kStudy;
  std::size_t fixed_moves_ = 0;  // So many moves stay whatever the engine finds,
  double fixed_cost_ = 0;        // and this is the cost of what they leave running.
  std::vector<Move> grafts_;
  pricing::PerVertex<double> duals_;
};

class Replanners {
 public:
  Replanners(std::span<ReplanTask> tasks, std::size_t warm_memory, engine::SolveContext& context)
      : tasks_(tasks), warm_memory_(warm_memory), context_(context) {
    replanners_.reserve(tasks.size());
    for (ReplanTask& task : tasks) replanners_.emplace_back(task, context);
  }

  // Runs one step at every destination, and the engine on what they ask.
  bool run(engine::DestinationSolver* (Replanner::*step)()) {
    std::vector<engine::DestinationSolver*> asked(replanners_.size());
    for_each_index(asked.size(), 1, [&](std::size_t i) { asked[i] = (replanners_[i].*step)(); });
    if (!std::exchange(reserved_, true)) leave_time_to_finish();
    engine::Scheduler scheduler(asked, context_);
    for (engine::DestinationSolver* solver : asked) {
      if (solver != nullptr) solver->keep_warm_within(warm_memory_);
    }
    scheduler.run(
        [&](std::size_t i, const engine::StageResult& result) { replanners_[i].after_solve(result); });
    bool solved = true;
    for (std::size_t i = 0; i < asked.size(); ++i) {
      tasks_[i].proof = {0, true, {}};
      if (asked[i] == nullptr) continue;
      const engine::SolveState& state = asked[i]->state();
      tasks_[i].proof = {state.lp_value, state.lp_proven, state.bound};
      solved =
          solved && engine::is_solved(state.cost, state.bound.value, state.lp_proven, context_.options());
    }
    return solved;
  }

 private:
  void leave_time_to_finish() {
    for (const ReplanTask& task : tasks_) {
      const InstalledGroups& installed = task.live_destination->installed;
      context_.reserve(std::chrono::nanoseconds(
          work::kFinishMove * (std::ssize(installed.journal()) + std::ssize(installed.running()))));
    }
  }

  std::span<ReplanTask> tasks_;
  std::size_t warm_memory_;
  engine::SolveContext& context_;
  std::vector<Replanner> replanners_;
  bool reserved_ = false;
};

}  // namespace

bool run_replan(std::span<ReplanTask> tasks, Purpose purpose, std::size_t warm_memory,
                engine::SolveContext& context) {
  for (const ReplanTask& task : tasks) task.live_destination->installed.tidy(context.interruption());
  Replanners all(tasks, warm_memory, context);
  if (purpose == Purpose::kReplan) return all.run(&Replanner::plan_all);
  bool solved = true;
  if (purpose == Purpose::kKeep) {
    solved = all.run(&Replanner::plan_additions);
    solved = all.run(&Replanner::plan_after_grafts) && solved;
  }
  return all.run(&Replanner::study) && solved;
}

std::size_t warm_bytes(const LiveDestination& live_destination) {
  const engine::DestinationSolver* solver = live_destination.solver();
  return solver != nullptr ? solver->warm_bytes() : 0;
}

}  // namespace hitless::live
