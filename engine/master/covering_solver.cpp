#include "engine/master/covering_solver.h"

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

#include "engine/master/integer_step.h"
#include "engine/master/memory.h"
#include "engine/master/proximal_solver.h"
#include "engine/master/rounding.h"
#include "engine/master/work_shares.h"

namespace hitless::engine {
namespace {

// Columns beyond the basis that best_columns() gives.
constexpr std::size_t kKeptPerRow = 4;
// The integer step's allowance follows the gap, between these percentages.
constexpr double kMinPercent = 0.01;
constexpr double kMaxPercent = 1;

// Further dives get this multiple of the work that went before, for each percent of gap, and stop when so
// many in a row gain nothing.
constexpr double kDivesPerPercent = 6;
constexpr int kIdleDives = 20;
constexpr Work kWorkPerBranching = 8;
// A dive prices again once it has lost the cost of so many units, but at most so many times the gap.
constexpr double kToleratedUnits = 0.4;
constexpr double kMaxToleratedGaps = 5;

// A long column generation starts from a stand-in's solution, in case its budget runs out after all.
constexpr Work kWorthStandIn = 500 * kMillisecond;
constexpr double kStandInShare = 0.15;
constexpr double kRelaxationShare = 0.15;  // Where the stand-in does all the pricing.

ColumnPool starting_pool(const CoveringProblem& problem, std::span<const pricing::ColumnPtr> columns) {
  ColumnPool pool = problem.fallback_pool();
  for (const pricing::ColumnPtr& column : columns) pool.add(column);
  return pool;
}

}  // namespace

// One call of solve().
class CoveringSolver::Run {
 public:
  Run(CoveringSolver& solver, SolveState start, const SolveLimits& limits, const Interruption& interruption)
      : solver_(solver),
        problem_(solver.problem_),
        pricer_(*solver.pricer_),
        pool_(solver.pool_),
        master_(solver.master_),
        limits_(limits),
        interruption_(interruption),
        state_(std::move(start)) {
    state_.bound = state_.bound.restricted_to(problem_.plans);
  }

  SolveResult quickly() {
    Budget budget(limits_.lp, interruption_);
    solver_.generation_.run_quickly(master_, budget);
    round();
    return finish(/*cut_short=*/true);
  }

  SolveResult fully() {
    const pricing::Pricer::StandIn stand_in =
        solver_.is_warm_ ? pricing::Pricer::StandIn() : pricer_.stand_in();
    if (stand_in.pricer != nullptr && stand_in.work_without > limits_.lp)
      return by_stand_in(*stand_in.pricer);
    if (stand_in.pricer != nullptr && stand_in.work_without > kWorthStandIn)
      use_stand_in(*stand_in.pricer, share_of_work(stand_in.work_without, kStandInShare));
    const Work for_relaxation = relax(/*proof_failed=*/false, limits_.lp);
    generate(state_.relaxation.bound.value, limits_.lp - for_relaxation);
    if (!is_lp_optimal()) relax(/*proof_failed=*/true, limits_.lp);
    round();
    if (pricer_.prices_remainders()) improve_by_dives();
    bool cut_short = close_gap() || status_ == LpStatus::kCutShort;
    // Listing the columns within the gap needs proved duals after all.
    if (status_ == LpStatus::kMetBound && !is_close_enough() && pricer_.can_enumerate()) {
      const LpStatus again = pricer_.proof_work() <= integer_allowance() ? generate(-1, integer_allowance())
                                                                         : LpStatus::kCutShort;
      cut_short = again == LpStatus::kProved ? close_gap() : again != LpStatus::kStalled;
    }
    return finish(cut_short);
  }

 private:
  [[nodiscard]] bool is_lp_optimal() const { return status_ >= LpStatus::kMetBound; }

  void use_stand_in(pricing::Pricer& stand_in, Work work) {
    ProximalResult found = improve_proximally(problem_, stand_in, best_solution(), work, interruption_);
    for (pricing::ColumnPtr& column : found.columns) pool_.add(std::move(column));
    state_.lp_value = std::min(state_.lp_value, found.state.lp_value);
    if (found.state.cost >= state_.cost) return;
    state_.cost = found.state.cost;
    state_.solution = std::move(found.state.solution);
  }

  // The relaxation comes second, since it is quicker beside a good solution.
  SolveResult by_stand_in(pricing::Pricer& stand_in) {
    const Work for_relaxation = share_of_work(limits_.lp, kRelaxationShare);
    use_stand_in(stand_in, limits_.lp - for_relaxation);
    relax(/*proof_failed=*/true, for_relaxation);
    return finish(/*cut_short=*/true);
  }

  [[nodiscard]] pricing::ColumnCounts best_solution() const {
    return state_.solution.empty() ? problem_.fallback_solution() : state_.solution;
  }

  SolveResult finish(bool cut_short) {
    if (!state_.lp_proven)
      state_.lp_value = is_lp_optimal() ? master_.value() : std::min(state_.lp_value, master_.value());
    state_.lp_proven = state_.lp_proven || is_lp_optimal();
    return {std::move(state_), status_, cut_short};
  }

  // It starts afresh, so another try is made only with more work than the last had. Returns the work spent.
  Work relax(bool proof_failed, Work available) {
    pricing::Relaxation& best = state_.relaxation;
    const Work work = pricer_.relaxation_work(available, proof_failed);
    if (work <= best.work) return 0;
    Budget budget(work, interruption_);
    pricing::Relaxation found = pricer_.relax(problem_.demand, best_solution(), state_.lp_value, budget);
    best.work = found.work;
    if (found.bound.value > best.bound.value) {
      best.bound = found.bound;
      best.duals = std::move(found.duals);
    }
    found.bound.value = problem_.round_up(found.bound.value);
    state_.bound.raise(found.bound);
    spent_ += budget.spent();
    return budget.spent();
  }

  LpStatus generate(double bound, Work work) {
    Budget budget(work, interruption_);
    const LpStatus status = solver_.generation_.run(master_, bound, budget);
    if (status == LpStatus::kProved)
      state_.bound.raise({problem_.round_up(master_.value()), BoundSource::kLp, problem_.plans});
    spent_ += budget.spent();
    status_ = std::max(status_, status);
    return status;
  }

  // A warm pool needs no more pricing, and what is held already may be good enough.
  void round() {
    const bool is_warm = std::exchange(solver_.is_warm_, true);
    if (is_warm && is_close_enough()) return;
    Budget budget(limits_.lp, interruption_);
    const double before = state_.cost;
    if (!budget.exhausted()) try_corner(CornerRelaxation(problem_, master_, pool_, budget), budget);
    if (state_.cost < before && is_close_enough()) return;
    if (pricer_.prices_remainders()) {
      Budget for_pricing(limits_.lp, interruption_);
      dive({}, for_pricing, budget);
      spent_ += budget.spent() + for_pricing.spent();
      return;
    }
    Reprice reprice;
    if (!is_warm) reprice = [&](MasterLp& rest) { solver_.generation_.try_heuristic(rest, 0, budget); };
    offer(round_counts(problem_, master_, pool_, {}, reprice, budget));
  }

  // Whole counts lose a part of one unit's cost in any case, so a smaller loss is not worth pricing for.
  [[nodiscard]] double repricing_tolerance() const {
    const Units total = std::accumulate(problem_.demand.begin(), problem_.demand.end(), Units{0});
    return std::clamp(kToleratedUnits / static_cast<double>(total), limits_.gap,
                      kMaxToleratedGaps * limits_.gap);
  }

  // Pricing has a budget of its own, so that when it runs out the dive still ends well, on the pool.
  void dive(const IntegerSolution& first, Budget& for_pricing, Budget& budget) {
    const auto reprice = [&](MasterLp& rest) {
      if (!for_pricing.exhausted()) solver_.generation_.run_quickly(rest, for_pricing);
    };
    const auto cover = [&](const RowDemand& rest) -> std::optional<PoolId> {
      pricing::ColumnPtr column = pricer_.cover(rest, budget);
      return column ? std::optional(pool_.add(std::move(column))) : std::nullopt;
    };
    offer(dive_largest_first(problem_, pool_, first, {reprice, cover, master_.value(), repricing_tolerance()},
                             budget));
  }

  // Large neighbourhood search: frees a few copies, and dives again for what they covered.
  void improve_by_dives() {
    std::minstd_rand random;
    Work spent = 0;
    for (int idle = 0; idle < kIdleDives && !is_close_enough() && !state_.solution.empty(); ++idle) {
      const double multiple = kDivesPerPercent * std::min(gap_percent(), kMaxPercent);
      const Work allowed = std::min(limits_.lp, static_cast<Work>(multiple * static_cast<double>(spent_)));
      Budget budget(limits_.integer >= kUnlimited ? kUnlimited : allowed - spent, interruption_);
      if (budget.exhausted()) return;
      const double before = state_.cost;
      dive(without_some_copies(state_.solution, master_.query(), pool_, random), budget, budget);
      spent += budget.spent();
      if (state_.cost < before * (1 - pricing::kSameCost)) idle = -1;
    }
  }

  void try_corner(const CornerRelaxation& corner, Budget& budget) {
    std::optional<CornerRelaxation::Path> path = corner.find(state_.cost - master_.value(), budget);
    if (!path) return;
    if (path->solution) return offer(std::move(*path->solution));
    IntegerSolution first;
    for (const PoolId id : path->columns) ++first.counts[id];
    if (!first.counts.empty()) offer(round_counts(problem_, master_, pool_, first, {}, budget));
  }

  // Without a proof the target is the LP's value, which is no bound, but is all that these columns can give.
  [[nodiscard]] bool is_close_enough() const {
    const double target = std::max(state_.bound.value, is_lp_optimal() ? 0 : master_.value());
    return state_.cost <= target * (1 + limits_.gap + pricing::kSameCost);
  }

  [[nodiscard]] double gap_percent() const {
    const double target = std::max(state_.bound.value, master_.value());
    return target > 0 ? 100 * (state_.cost / target - 1) : kMaxPercent;
  }

  // Where dives price their remainders, branching over the pool seldom betters them, and gets little.
  [[nodiscard]] Work integer_allowance() const {
    if (limits_.integer >= kUnlimited) return kUnlimited;
    const auto allowed = static_cast<Work>(std::clamp(gap_percent(), kMinPercent, kMaxPercent) / kMaxPercent *
                                           static_cast<double>(limits_.integer));
    return pricer_.prices_remainders() ? std::min(allowed, spent_ / kWorkPerBranching) : allowed;
  }

  // True if it was cut short.
  bool close_gap() {
    if (is_close_enough()) return false;
    Budget setup(kUnlimited, interruption_);
    if (setup.exhausted()) return true;
    const CornerRelaxation corner(problem_, master_, pool_, setup);
    const bool can_prove = status_ == LpStatus::kProved && pricer_.can_enumerate();
    IntegerStep step(problem_, master_, corner, pool_, pricer_,
                     {can_prove, limits_.gap, integer_share(limits_.memory)});
    for (Work spent = 0; !is_close_enough();) {
      Budget budget(integer_allowance() - spent, interruption_);
      if (budget.exhausted()) return true;
      if (step.list(state_.cost, budget)) try_corner(corner, budget);
      if (is_close_enough()) break;
      IntegerStep::Result result = step.branch(state_.cost, budget);
      spent += budget.spent();
      if (result.solution) offer(std::move(*result.solution));
      state_.bound.raise({result.bound, BoundSource::kIntegerStep, problem_.plans});
      if (result.state != IntegerStep::State::kOpen) return result.state == IntegerStep::State::kOutOfMemory;
    }
    return false;
  }

  void offer(IntegerSolution solution) {
    remove_surplus(solution, problem_, pricer_, pool_);
    const double cost = solution.cost(pool_);
    if (cost >= state_.cost) return;
    state_.cost = cost;
    state_.solution.clear();
    for (const auto& [id, count] : solution.counts) state_.solution.emplace_back(pool_.shared(id), count);
  }

  CoveringSolver& solver_;
  const CoveringProblem& problem_;
  pricing::Pricer& pricer_;
  ColumnPool& pool_;
  MasterLp& master_;
  const SolveLimits& limits_;
  const Interruption& interruption_;
  SolveState state_;
  Work spent_ = 0;                         // Up to the first rounding.
  LpStatus status_ = LpStatus::kCutShort;  // The best that this run has reached.
};

CoveringSolver::CoveringSolver(CoveringProblem problem, std::unique_ptr<pricing::Pricer> pricer,
                               std::span<const pricing::ColumnPtr> columns, std::size_t pool_bytes)
    : problem_(std::move(problem)),
      pricer_(std::move(pricer)),
      pool_(starting_pool(problem_, columns)),
      master_(problem_, pool_),
      generation_(*pricer_, pool_, 2 * pool_.bytes() + std::max(kMinPool, pool_bytes)) {}

SolveResult CoveringSolver::solve(SolveState start, const SolveLimits& limits,
                                  const Interruption& interruption) {
  Run run(*this, std::move(start), limits, interruption);
  return limits.quick ? run.quickly() : run.fully();
}

void CoveringSolver::set_demand(const RowDemand& demand) {
  problem_.demand = demand;
  master_.set_demand(demand);
}

std::vector<pricing::ColumnPtr> CoveringSolver::best_columns() const {
  std::vector<pricing::ColumnPtr> columns = master_.basic_columns();
  std::vector<RankedColumn> ranked = rank_columns(pool_, master_.query());
  ranked.resize(std::min(ranked.size(), kKeptPerRow * master_.row_count()));
  for (const RankedColumn& one : ranked) columns.push_back(pool_.shared(one.id));
  return columns;
}

}  // namespace hitless::engine
