#include "lp/dual.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include "model/vector_code.h"
#include "model/work.h"

namespace hitless::lp {
namespace {

constexpr double kMinDualPivot = 1e-9;  // Smaller entries are rounding.
constexpr double kSafePivot = 1e-5;     // Smaller ones are taken only from fresh factors.
constexpr int kDualStall = 30;          // Steps of length zero in a row that count as stalling.
constexpr double kShift = 50;           // In tolerances: enough to separate ties, and little to undo.
constexpr double kMinWeight = 1e-4;     // Rounding can drive an updated weight to zero or below.

HITLESS_VECTOR_CODE int index_of_best(std::span<const std::int64_t> ranks) {
  std::int64_t best = 0;
  for (const std::int64_t rank : ranks) best = std::max(best, rank);
  return index_of_ranked(best);
}

// Sets the step at which each variable's reduced cost reaches zero, or infinity if it cannot repair the
// leaving one. Returns a step that cannot be passed, since a variable there is enough to repair `excess`.
HITLESS_VECTOR_CODE double find_steps(const Tableau& t, double sign, double excess, std::span<double> steps) {
  // Numbers >= 0 have the order of their bits, and the compiler makes vector code only for those.
  constexpr auto kNever = std::bit_cast<std::int64_t>(kInfinity);
  const double tolerance = t.tolerances.dual / 2;
  const double* const row = t.pivot_row.data();
  const double* const way = t.way.data();
  const double* const reduced_cost = t.reduced_cost.data();
  const Bounds* const bounds = t.bounds.data();
  std::int64_t wall = kNever;
  for (std::size_t j = 0; j < steps.size(); ++j) {
    const double rate = -sign * row[j];
    const double reciprocal = 1 / rate;
    const double step = reduced_cost[j] * reciprocal;
    const std::int64_t idle = gain(way[j], rate) > kMinDualPivot ? 0 : kNever;
    const std::int64_t passable = std::abs(rate) * (bounds[j].upper - bounds[j].lower) >= excess ? 0 : kNever;
    const auto loose = std::bit_cast<std::int64_t>(step + tolerance * std::abs(reciprocal));
    steps[j] = std::bit_cast<double>(std::max(std::bit_cast<std::int64_t>(step), idle));
    wall = std::min(wall, std::max(loose, idle | passable));
  }
  return std::bit_cast<double>(wall);
}

class Dual {
 public:
  explicit Dual(Tableau& tableau)
      : t_(tableau), ranks_(tableau.row_count()), steps_(tableau.variable_count()) {}

  Status run(const Limits& limits) {
    make_dual_feasible();
    while (!t_.reached(limits)) {
      const int position = index_of_best(ranks_);
      if (position < 0) return Status::kOptimal;
      if (limits.objective < kInfinity && t_.objective() >= limits.objective) return Status::kLimit;
      const int leaving = t_.basic[position];
      const bool to_lower = t_.value[leaving] < t_.bounds[leaving].lower;
      t_.load_row(position);
      const int entering = choose_entering(to_lower ? 1 : -1, t_.primal_infeasibility(leaving));
      const bool fresh = t_.lu.updates() == 0;
      if (entering < 0 && fresh) return Status::kInfeasible;
      const double entry = entering < 0 ? 0 : load_column(entering, position);
      if (fresh || (std::abs(entry) >= kSafePivot && t_.pivot_is_consistent(entering, entry))) {
        pivot(position, entering, entry == 0 ? t_.pivot_row[entering] : entry, to_lower);
      } else {
        refactor();
      }
    }
    return Status::kLimit;
  }

 private:
  // A nonbasic variable that could repair the leaving one. Its reduced cost reaches zero at `step`.
  struct Breakpoint {
    int variable = 0;
    double step = 0;
    double rate = 0;
  };

  void rank(int position) {
    const int j = t_.basic[position];
    const double excess = t_.primal_infeasibility(j);
    const std::int64_t counts = excess > t_.tolerances.primal ? -1 : 0;
    ranks_[position] = ranked(excess * excess / t_.edge_weight[j], position) & counts;
  }

  void rank_all() {
    for (int i = 0; i < t_.row_count(); ++i) rank(i);
    t_.work += work::kPivotColumnEntry * t_.row_count();
  }

  // Returns its entry at `position`.
  double load_column(int entering, int position) {
    t_.load_column(entering, products_);
    for (const auto& [i, entry] : t_.pivot_column) {
      if (i == position) return entry;
    }
    return 0;
  }

  void collect_breakpoints(double sign, double excess) {
    const double wall = std::min(find_steps(t_, sign, excess, steps_), std::numeric_limits<double>::max());
    const auto is_near = [wall](double step) { return step <= wall; };
    breakpoints_.clear();
    for (auto step = steps_.begin(); (step = std::find_if(step, steps_.end(), is_near)) != steps_.end();
         ++step) {
      const auto j = static_cast<int>(step - steps_.begin());
      breakpoints_.push_back({j, t_.reduced_cost[j] / (-sign * t_.pivot_row[j]), std::abs(t_.pivot_row[j])});
    }
    t_.work += work::kBreakpoint * std::ssize(breakpoints_);
  }

  // Takes breakpoints in bunches that tie within the tolerance. A bunch is flipped if the leaving variable
  // is still infeasible afterwards; otherwise its largest pivot enters. -1 if all of them cannot repair it.
  int choose_entering(double sign, double excess) {
    collect_breakpoints(sign, excess);
    flips_.clear();
    for (auto first = breakpoints_.begin(); first != breakpoints_.end();) {
      double longest = kInfinity;
      for (auto point = first; point != breakpoints_.end(); ++point) {
        longest = std::min(longest, std::max(0.0, point->step + t_.tolerances.dual / 2 / point->rate));
      }
      const auto last = std::partition(first, breakpoints_.end(),
                                       [&](const Breakpoint& point) { return point.step <= longest; });
      auto largest = first;
      for (auto point = first; point != last; ++point) {
        excess -= point->rate * (t_.bounds[point->variable].upper - t_.bounds[point->variable].lower);
        if (point->rate > largest->rate) largest = point;
      }
      if (excess <= t_.tolerances.primal) return largest->variable;
      for (; first != last; ++first) flips_.push_back(first->variable);
    }
    return -1;
  }

  void pivot(int position, int entering, double entry, bool to_lower) {
    apply_flips();
    if (t_.dual_infeasibility(entering) > 0) set_reduced_cost(entering, 0);
    stalled_ = std::abs(t_.reduced_cost[entering]) > t_.tolerances.dual ? 0 : stalled_ + 1;
    const int leaving = t_.basic[position];
    const double target = to_lower ? t_.bounds[leaving].lower : t_.bounds[leaving].upper;
    t_.move(entering, (t_.value[leaving] - target) / entry);
    update_weights(entering, entry);
    if (!t_.exchange(position, entering, entry, to_lower ? BasisStatus::kAtLower : BasisStatus::kAtUpper))
      refactor();
    rank(position);
    if (stalled_ >= kDualStall) perturb_costs();
  }

  void flip(int j) {
    t_.rest(j, t_.basis_status[j] == BasisStatus::kAtLower ? BasisStatus::kAtUpper : BasisStatus::kAtLower);
  }

  void apply_flips() {
    if (flips_.empty()) return;
    t_.scratch.assign(t_.rows.size(), 0);
    for (const int j : flips_) {
      const double before = t_.value[j];
      flip(j);
      add_multiple(t_.scratch, before - t_.value[j], t_.columns[j]);
    }
    t_.lu.solve(t_.scratch);
    for (int i = 0; i < t_.row_count(); ++i) t_.value[t_.basic[i]] += t_.scratch[i];
    rank_all();
  }

  // Row i of the new inverse is row_i - ratio_i * row_p, which gives its squared norm.
  void update_weights(int entering, double pivot) {
    double norm = 0;
    for (const Nonzero& entry : t_.inverse_row) norm += entry.value * entry.value;
    const double reciprocal = 1 / pivot;
    for (std::size_t k = 0; k < t_.pivot_column.size(); ++k) {
      const auto [i, entry] = t_.pivot_column[k];
      const double ratio = entry * reciprocal;
      double& weight = t_.edge_weight[t_.basic[i]];
      weight = std::max(kMinWeight, weight + ratio * (ratio * norm - 2 * products_[k]));
      rank(i);
    }
    t_.edge_weight[entering] = std::max(kMinWeight, norm / (pivot * pivot));
  }

  void set_reduced_cost(int j, double wanted) {
    t_.cost[j] += wanted - t_.reduced_cost[j];
    t_.reduced_cost[j] = wanted;
    t_.costs_shifted = true;
  }

  // A small random amount, signed to keep the variable where it is.
  double margin(int j) {
    if (t_.basis_status[j] == BasisStatus::kFree) return 0;
    const double size = kShift * t_.tolerances.dual * t_.jitter() * (1 + std::abs(t_.given_cost[j]));
    return t_.basis_status[j] == BasisStatus::kAtLower ? size : -size;
  }

  void perturb_costs() {
    for (int j = 0; j < t_.variable_count(); ++j) {
      if (t_.basis_status[j] != BasisStatus::kBasic) set_reduced_cost(j, t_.reduced_cost[j] + margin(j));
    }
    stalled_ = 0;
  }

  void make_dual_feasible() {
    bool flipped = false;
    for (int j = 0; j < t_.variable_count(); ++j) {
      if (t_.dual_infeasibility(j) <= t_.tolerances.dual) continue;
      if (t_.bounds[j].upper - t_.bounds[j].lower < kInfinity) {
        flip(j);
        flipped = true;
      } else {
        set_reduced_cost(j, margin(j));
      }
    }
    if (flipped) t_.compute_values();
    rank_all();
  }

  void refactor() {
    t_.refactor();
    make_dual_feasible();
  }

  Tableau& t_;
  std::vector<std::int64_t> ranks_;  // By position: how much its variable should leave.
  std::vector<double> steps_, products_;
  std::vector<Breakpoint> breakpoints_;
  std::vector<int> flips_;
  int stalled_ = 0;
};

}  // namespace

Status run_dual(Tableau& tableau, const Limits& limits) { return Dual(tableau).run(limits); }

}  // namespace hitless::lp
