#include "lp/dual.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/work.h"

namespace hitless::lp {
namespace {

constexpr double kMinDualPivot = 1e-9;  // Smaller entries are rounding.
constexpr double kSafePivot = 1e-5;     // Smaller ones are taken only from fresh factors.
constexpr int kDualStall = 30;          // Steps of length zero in a row that count as stalling.
constexpr double kShift = 50;           // In tolerances: enough to separate ties, and little to undo.
constexpr double kMinWeight = 1e-4;     // Rounding can drive an updated weight to zero or below.

class Dual {
 public:
  explicit Dual(Tableau& tableau) : t_(tableau) {}

  Status run(const Limits& limits) {
    make_dual_feasible();
    while (!t_.reached(limits)) {
      const int position = choose_leaving();
      if (position < 0) return Status::kOptimal;
      if (limits.objective < kInfinity && t_.objective() >= limits.objective) return Status::kLimit;
      const int leaving = t_.basic[position];
      const bool to_lower = t_.value[leaving] < t_.bounds[leaving].lower;
      t_.load_row(position);
      const int entering = choose_entering(to_lower ? 1 : -1, t_.primal_infeasibility(leaving));
      const bool fresh = t_.lu.updates() == 0;
      if (entering < 0 && fresh) return Status::kInfeasible;
      if (entering >= 0) t_.load_column(entering);
      if (fresh || (entering >= 0 && std::abs(t_.pivot_row[entering]) >= kSafePivot &&
                    t_.pivot_is_consistent(position, entering))) {
        pivot(position, entering, to_lower);
      } else {
        refactor();
      }
    }
    return Status::kLimit;
  }

 private:
  // A nonbasic variable that could repair the leaving one. Its reduced cost reaches zero at slack / rate.
  struct Breakpoint {
    int variable = 0;
    double slack = 0;
    double rate = 0;
  };

  [[nodiscard]] int choose_leaving() const {
    int best = -1;
    double best_score = 0;
    for (int i = 0; i < t_.row_count(); ++i) {
      const double excess = t_.primal_infeasibility(t_.basic[i]);
      if (excess <= t_.tolerances.primal) continue;
      if (const double score = excess * excess / t_.edge_weight[t_.basic[i]]; score > best_score) {
        best_score = score;
        best = i;
      }
    }
    return best;
  }

  void collect_breakpoints(double sign) {
    breakpoints_.clear();
    for (int j = 0; j < t_.variable_count(); ++j) {
      const double rate = -sign * t_.pivot_row[j];
      if (std::abs(rate) <= kMinDualPivot || t_.basis_status[j] == BasisStatus::kBasic) continue;
      if (t_.basis_status[j] == (rate > 0 ? BasisStatus::kAtUpper : BasisStatus::kAtLower) || t_.is_fixed(j))
        continue;
      breakpoints_.push_back({j, rate > 0 ? t_.reduced_cost[j] : -t_.reduced_cost[j], std::abs(rate)});
    }
    t_.work += work::kBreakpoint * std::ssize(breakpoints_);
  }

  // Takes breakpoints in bunches that tie within the tolerance. A bunch is flipped if the leaving variable
  // is still infeasible afterwards; otherwise its largest pivot enters. -1 if all of them cannot repair it.
  int choose_entering(double sign, double excess) {
    collect_breakpoints(sign);
    flips_.clear();
    for (auto first = breakpoints_.begin(); first != breakpoints_.end();) {
      double longest = kInfinity;
      for (auto point = first; point != breakpoints_.end(); ++point) {
        longest = std::min(longest, std::max(0.0, point->slack + t_.tolerances.dual / 2) / point->rate);
      }
      const auto last = std::partition(first, breakpoints_.end(), [&](const Breakpoint& point) {
        return point.slack / point.rate <= longest;
      });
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

  void pivot(int position, int entering, bool to_lower) {
    apply_flips();
    if (t_.dual_infeasibility(entering) > 0) set_reduced_cost(entering, 0);
    stalled_ = std::abs(t_.reduced_cost[entering]) > t_.tolerances.dual ? 0 : stalled_ + 1;
    if (t_.pivot_column[position] == 0) t_.pivot_column[position] = t_.pivot_row[entering];
    const int leaving = t_.basic[position];
    const double target = to_lower ? t_.bounds[leaving].lower : t_.bounds[leaving].upper;
    t_.move(entering, (t_.value[leaving] - target) / t_.pivot_column[position]);
    update_weights(position, entering);
    if (!t_.exchange(position, entering, to_lower ? BasisStatus::kAtLower : BasisStatus::kAtUpper))
      refactor();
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
  }

  // Row i of the new inverse is row_i - ratio_i * row_p, which gives its squared norm.
  void update_weights(int position, int entering) {
    double norm = 0;
    for (const double entry : t_.inverse_row) norm += entry * entry;
    t_.scratch = t_.inverse_row;
    t_.lu.solve(t_.scratch);
    const double pivot = t_.pivot_column[position];
    for (int i = 0; i < t_.row_count(); ++i) {
      if (t_.pivot_column[i] == 0) continue;
      const double ratio = t_.pivot_column[i] / pivot;
      double& weight = t_.edge_weight[t_.basic[i]];
      weight = std::max(kMinWeight, weight + ratio * (ratio * norm - 2 * t_.scratch[i]));
    }
    t_.edge_weight[entering] = std::max(kMinWeight, norm / (pivot * pivot));
    t_.work += t_.lu.solve_work();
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
  }

  void refactor() {
    t_.refactor();
    make_dual_feasible();
  }

  Tableau& t_;
  std::vector<Breakpoint> breakpoints_;
  std::vector<int> flips_;
  int stalled_ = 0;
};

}  // namespace

Status run_dual(Tableau& tableau, const Limits& limits) { return Dual(tableau).run(limits); }

}  // namespace hitless::lp
