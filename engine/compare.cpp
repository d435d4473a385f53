// Every scheme on one network. The legs, the destinations' graphs and 1+1 are found once, and serve all rows.
//
// Rows run quickest first, each within its default budget of work and a share of the time that is left. A
// time limit then gives what remains to the rows that are still open.
#include "engine/compare.h"

#include <algorithm>
#include <chrono>
#include <map>
#include <memory>
#include <utility>

#include "engine/bound.h"
#include "engine/compared_schemes.h"
#include "engine/finish.h"
#include "engine/limited_comparison.h"
#include "engine/master/work_shares.h"
#include "engine/schedule/archive.h"
#include "engine/schedule/scheduler.h"
#include "engine/schemes/decomposition.h"
#include "model/failures.h"
#include "model/loads.h"
#include "model/parallel.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "model/verifier.h"

namespace hitless::engine {
namespace {

using Seconds = std::chrono::duration<double>;
using RowKind = std::optional<Scheme>;  // None for the cut bound.

constexpr Work kBoundWork = 8 * kSecond;  // By default, for all destinations.

constexpr ComparisonTurn kBoundTurn{30, 0.35};

ComparisonTurn turn_of(RowKind kind) { return kind ? info_of(*kind).turn : kBoundTurn; }
// Such a row has a total only.
const NetworkScheme* shared_scheme(RowKind kind) { return kind ? solver_of(*kind).whole_network : nullptr; }

void add_to(ComparisonRow& sum, const ComparisonRow& row) {
  sum.scheme = row.scheme;
  sum.destinations += row.destinations;
  sum.cost += row.cost;
  sum.working_cost += row.working_cost;
  sum.pair_cost += row.pair_cost;
  sum.lower_bound += row.lower_bound;
  sum.lp_proven = sum.lp_proven && row.lp_proven;
  sum.groups += row.groups;
  sum.seconds += row.seconds;
  sum.ending = std::max(sum.ending, row.ending);
  sum.has_risen = sum.has_risen && row.has_risen;
}

class Comparer {
 public:
  Comparer(const Network& network, const Options& options, SolveContext& context, const MeasurePlan& measure)
      : options_(options),
        measure_(measure),
        schemes_(compared_schemes(options)),
        context_(context),
        frame_{Scheme::kAps, options.max_group, network},
        decomposition_(network),
        destinations_(decomposition_.runs.size()),
        pair_plans_(destinations_.size()) {
    frame_.protect = options.protect;
    if (options.strict) {
      refuse_bridges(network, decomposition_.legs.bridges);
      refuse_exposure(network, options.protect);
    }
    const double bridges = bridge_cost(network, decomposition_.legs.bridges);
    bridges_ = {"", 0, {}, bridges, bridges, bridges, bridges};
    kinds_.assign(schemes_.begin(), schemes_.end());
    if (options.schemes.empty()) cells_[kinds_.emplace_back()].resize(destinations_.size());
    // A code that is left out stays at 1+1, and passes on the plans of those that it includes.
    for (const SchemeInfo& row : all_schemes()) {
      if (shared_scheme(row.scheme) == nullptr) cells_[row.scheme].resize(destinations_.size());
    }
    find_pairs();
  }

  void run() {
    std::vector<RowKind> turns = kinds_;
    std::erase_if(turns, [](RowKind kind) { return turn_of(kind).order == 0; });
    std::ranges::sort(turns, {}, [](RowKind kind) { return turn_of(kind).order; });
    for (const RowKind kind : turns) take_turn(kind, turn_of(kind).time_share, /*until_deadline=*/false);
    for (auto turn = turns.begin(); options_.time_limit && turn != turns.end(); ++turn) {
      const auto open = std::count_if(turn, turns.end(), [&](RowKind kind) { return is_open(kind); });
      if (is_open(*turn)) take_turn(*turn, 1.0 / static_cast<double>(open), /*until_deadline=*/true);
    }
    for (const SchemeInfo& row : all_schemes()) {
      for (std::size_t i = 0; row.includes && cells_.contains(row.scheme) && i < destinations_.size(); ++i)
        inherit(i, row.scheme);
    }
  }

  [[nodiscard]] Comparison result(Breakdown breakdown) const {
    Comparison result{{}, {}, decomposition_.legs.bridges};
    for (const RowKind kind : kinds_) {
      result.totals.push_back(total(kind));
      result.ending = std::max(result.ending, result.totals.back().ending);
    }
    for_each_index(schemes_.size(), 1, [&](std::size_t k) {
      if (cells_.contains(schemes_[k])) measure_(groups_of(schemes_[k]), result.totals[k]);
    });
    std::map<std::pair<std::size_t, std::size_t>, ComparisonRow> parts;
    for (std::size_t i = 0; breakdown != Breakdown::kNone && i < destinations_.size(); ++i) {
      const NodeId node = decomposition_.runs[i].front().destination;
      const std::size_t degree = decomposition_.incidence[node].size();
      for (std::size_t k = 0; k < kinds_.size(); ++k) {
        if (!cells_.contains(kinds_[k])) continue;
        ComparisonRow& part = parts[{breakdown == Breakdown::kDegree ? degree : i, k}];
        part.part = breakdown == Breakdown::kDegree ? std::to_string(degree) : frame_.network.name_of(node);
        add_to(part, cells_.at(kinds_[k])[i].row);
      }
    }
    result.parts.reserve(parts.size());
    for (auto& [key, row] : parts) result.parts.push_back(std::move(row));
    return result;
  }

 private:
  // One row at one destination.
  struct Cell {
    ComparisonRow row;
    std::shared_ptr<const DestinationPlan> plan;  // Null for 1+1.
  };

  void find_pairs() {
    const Options own = options_for(Scheme::kAps, options_);
    for_each_index(destinations_.size(), 1, [&](std::size_t i) {
      const Clock::time_point start = Clock::now();
      destinations_[i] = std::make_unique<DestinationSolver>(
          frame_.network, decomposition_.incidence, decomposition_.runs[i], own, context_.interruption());
      const DestinationProblem& problem = destinations_[i]->problem();
      pair_plans_[i] = plan_of(problem, destinations_[i]->state());
      const double working = problem.working_cost;
      const double pairs = problem.pair_cost;
      for (auto& [kind, cells] : cells_) {
        cells[i].row = {"", 1, kind, kind ? pairs : working, working, pairs, working, false};
        cells[i].row.groups = kind ? std::ssize(problem.sources) : 0;
        cells[i].row.ending = Ending::kBudgetSpent;
      }
      ComparisonRow& row = cells_.at(Scheme::kAps)[i].row;
      row.lower_bound = problem.pair_bound;
      row.lp_proven = problem.are_pairs_proved;
      row.ending = context_.ending(row.lp_proven);
      row.seconds = Seconds(Clock::now() - start).count();
    });
  }

  [[nodiscard]] ComparisonRow total(RowKind kind) const {
    if (shared_scheme(kind) != nullptr) return shared_rows_.at(*kind);
    ComparisonRow sum = bridges_;
    sum.scheme = kind;
    for (const Cell& cell : cells_.at(kind)) add_to(sum, cell.row);
    return sum;
  }

  [[nodiscard]] Plan groups_of(Scheme scheme) const {
    Plan plan = frame_;
    plan.scheme = scheme;
    plan.bridges = decomposition_.legs.bridges;
    plan.destinations.reserve(pair_plans_.size());
    for (std::size_t i = 0; i < pair_plans_.size(); ++i) {
      const Cell& cell = cells_.at(scheme)[i];
      plan.destinations.push_back(cell.plan ? *cell.plan : pair_plans_[i]);
    }
    return plan;
  }

  // A second turn would find the same shared plan again, unless its LP is still open.
  [[nodiscard]] bool is_open(RowKind kind) const {
    return shared_scheme(kind) != nullptr ? !total(kind).lp_proven : total(kind).ending != Ending::kSolved;
  }

  // The members of a team must share the same things in the same order, so no turn is skipped by the clock.
  void take_turn(RowKind kind, double time_share, bool until_deadline) {
    Options own = options_for(kind.value_or(Scheme::kSdc), options_);
    own.keep_stages = false;
    own.progress = nullptr;
    own.time_limit.reset();
    own.deadline = context_.interruption().deadline;
    if (own.deadline) own.deadline = after(time_share * Seconds(*own.deadline - Clock::now()).count());
    if (until_deadline) own.time_limit = options_.time_limit;
    SolveContext context(own, comparison_work(own.scheme, schemes_));
    if (!kind) return find_bound(context);
    shared_scheme(kind) != nullptr ? plan_shared(context) : plan_code(context);
  }

  void find_bound(const SolveContext& context) {
    const Options& own = context.options();
    Work work = work_limit(own, kBoundWork);
    // Against the clock every destination gets a share at first, so that each bound rises.
    if (own.deadline && !own.time_limit) {
      const double seconds = std::max(0.0, Seconds(*own.deadline - Clock::now()).count());
      const double affordable = seconds * kSecond * tbb::this_task_arena::max_concurrency();
      work = static_cast<Work>(std::min(static_cast<double>(work), affordable));
    }
    std::vector<Cell>& cells = cells_.at(std::nullopt);
    const std::vector<NetworkBound::Part> found =
        bound_destinations(cells.size(), own.team, [&](std::size_t i) {
          const Work share = cells[i].row.lp_proven ? 0 : work / std::ssize(cells);
          return bound_destination(destinations_[i]->problem(), std::nullopt,
                                   Budget(share, context.interruption()));
        });
    for (std::size_t i = 0; i < cells.size(); ++i) {
      ComparisonRow& row = cells[i].row;
      row.cost = row.lower_bound = std::max(row.cost, found[i].lower_bound);
      row.lp_proven = row.lp_proven || found[i].exact;
      row.has_risen = row.lp_proven || row.cost > row.working_cost;
      row.seconds += found[i].seconds;
      row.ending = context.ending(row.lp_proven);
    }
  }

  void plan_shared(const SolveContext& context) {
    const Clock::time_point start = Clock::now();
    const Scheme scheme = context.options().scheme;
    std::vector<const DestinationProblem*> problems;
    problems.reserve(destinations_.size());
    for (const auto& destination : destinations_) problems.push_back(&destination->problem());
    const ComparisonRow pairs = total(Scheme::kAps);
    const NetworkProblem problem{frame_.network, decomposition_, problems, pairs.working_cost};
    Plan plan = shared_scheme(scheme)->solve(problem, context.options(), context.interruption());
    ComparisonRow& row =
        shared_rows_
            .try_emplace(scheme, ComparisonRow{"", pairs.destinations, scheme, pricing::kInfinity,
                                               pairs.working_cost, pairs.pair_cost})
            .first->second;
    if (plan.cost < row.cost) {
      complete_plan(*shared_scheme(scheme), problem, options_, plan);
      require_valid(plan);
      std::tie(row.cost, row.groups) = std::pair(plan.cost, structures_of(plan).count);
      measure_(plan, row);
    }
    row.lower_bound = std::max(row.lower_bound, plan.lower_bound);
    row.lp_proven = is_lp_proven(plan);
    row.seconds += Seconds(Clock::now() - start).count();
    row.ending = context.ending(is_solved(row.cost, row.lower_bound, row.lp_proven, context.options()));
  }

  // Takes the plan of any scheme that it includes, if that is cheaper. Returns whether there is anything left
  // to solve.
  bool inherit(std::size_t i, Scheme scheme) {
    Cell& cell = cells_.at(scheme)[i];
    const Cell& before = cells_.at(info_of(scheme).includes)[i];
    ComparisonRow& row = cell.row;
    for (std::optional<Scheme> smaller = scheme; (smaller = info_of(*smaller).includes);) {
      const Cell& other = cells_.at(smaller)[i];
      if (other.row.cost >= row.cost) continue;
      std::tie(cell.plan, row.cost, row.groups) = std::tie(other.plan, other.row.cost, other.row.groups);
      row.lower_bound = LowerBound{row.lower_bound}.reported_for(row.cost);
    }
    if (!solver_of(scheme).by_destination->adds_groups(destinations_[i]->problem(), scheme) &&
        before.row.ending == Ending::kSolved)
      std::tie(row.lower_bound, row.lp_proven, row.ending) =
          std::tuple(before.row.lower_bound, true, Ending::kSolved);
    return row.ending != Ending::kSolved;
  }

  void plan_code(SolveContext& context) {
    const Scheme scheme = frame_.scheme = context.options().scheme;
    std::vector<Cell>& cells = cells_.at(scheme);
    std::vector<DestinationSolver*> open(destinations_.size());
    for_each_index(open.size(), 1, [&](std::size_t i) {
      if (!inherit(i, scheme) || context.interruption().happened()) return;
      open[i] = destinations_[i].get();
      open[i]->set_scheme(scheme);
      if (!cells[i].plan) return;
      open[i]->set_cutoff(cells[i].plan->cost);
      for (const Group& group : cells[i].plan->groups) open[i]->add_group(group);
    });
    std::vector<double> seconds(open.size());
    std::vector<std::size_t> own =
        Scheduler(open, context).run([&](std::size_t i, const StageResult& result) {
          seconds[i] += result.seconds;
        });
    // Only what is cheaper than before has groups, so that 1+1 is not written out again for each row.
    std::vector<DestinationPlan> found(open.size());
    for_each_index(open.size(), 1, [&](std::size_t i) {
      if (open[i] == nullptr) return;
      const SolveState& state = open[i]->state();
      const bool gains = state.cost < cells[i].row.cost * (1 - pricing::kSameCost);
      found[i] = gains ? plan_of(open[i]->problem(), state) : figures_of(open[i]->problem(), state);
    });
    if (options_.team != nullptr) {
      share_results(*options_.team, std::move(own), open.size(),
                    [&](Archive& archive, std::size_t i) { archive.transfer(found[i], seconds[i]); });
    }
    for_each_index(open.size(), 1, [&](std::size_t i) {
      if (cells[i].row.ending != Ending::kSolved) record(cells[i], std::move(found[i]), seconds[i], context);
    });
  }

  void record(Cell& cell, DestinationPlan found, double seconds, const SolveContext& context) const {
    ComparisonRow& row = cell.row;
    row.seconds += seconds;
    row.lp_proven = row.lp_proven || found.lp_proven;
    const LowerBound bound{std::max(row.lower_bound, found.lower_bound), found.bound_source};
    if (!found.groups.empty()) {
      for (const Group& group : found.groups) {
        if (const std::optional<std::string> fault = find_fault(frame_, found.node, group))
          throw InternalError("a group failed verification: " + *fault);
      }
      row.cost = found.cost;
      row.groups = std::ssize(found.groups);
      cell.plan = std::make_shared<const DestinationPlan>(std::move(found));
    }
    row.lower_bound = bound.reported_for(row.cost);
    row.ending = context.ending(is_solved(row.cost, row.lower_bound, row.lp_proven, context.options()));
  }

  const Options& options_;
  const MeasurePlan& measure_;
  std::vector<Scheme> schemes_;
  SolveContext& context_;
  Plan frame_;  // The network, the cap, and the scheme of the turn.
  Decomposition decomposition_;
  std::vector<std::unique_ptr<DestinationSolver>> destinations_;
  std::vector<DestinationPlan> pair_plans_;
  ComparisonRow bridges_;
  std::vector<RowKind> kinds_;                  // In the order shown.
  std::map<RowKind, std::vector<Cell>> cells_;  // By destination.
  std::map<Scheme, ComparisonRow> shared_rows_;
};

}  // namespace

Comparison compare_plans(const Network& network, Breakdown breakdown, const Options& options,
                         const MeasurePlan& measure) {
  options.validate();
  network.validate();
  check_protection(network, options.protect);
  if (options.limits.any()) return compare_under_limits(network, breakdown, options, measure);
  const Network planned = as_planned(network, options);
  SolveContext context(options);
  tbb::task_arena arena = arena_for(options.threads);
  Comparison result;
  context.run(arena, [&] {
    Comparer comparer(planned, options, context, measure);
    comparer.run();
    result = comparer.result(breakdown);
  });
  return result;
}

}  // namespace hitless::engine
