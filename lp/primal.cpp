#include "lp/primal.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace hitless::lp {
namespace {

constexpr double kMinPrimalPivot = 1e-9;  // Smaller entries are rounding.
constexpr int kPrimalStall = 50;          // Steps of length zero in a row that count as stalling.
constexpr double kWidening = 50;          // In tolerances: enough to separate ties, and little to undo.
constexpr double kLargestWeight = 1e7;    // Devex weights only grow; past this they say nothing.

class Primal {
 public:
  explicit Primal(Tableau& tableau) : t_(tableau), weight_(tableau.variable_count(), 1) {}

  Status run(const Limits& limits) {
    while (!t_.reached(limits)) {
      const int entering = choose_entering();
      if (entering < 0) return Status::kOptimal;
      const double direction = t_.reduced_cost[entering] < 0 ? 1 : -1;
      t_.load_column(entering);
      const int position = choose_leaving(direction);
      const double range = t_.bounds[entering].upper - t_.bounds[entering].lower;
      if (position >= 0 && room(position, direction) < range * std::abs(t_.pivot_column[position])) {
        pivot(position, entering, direction);
      } else if (range < kInfinity) {
        t_.move(entering, direction * range);
        t_.rest(entering, direction > 0 ? BasisStatus::kAtUpper : BasisStatus::kAtLower);
      } else if (t_.lu.updates() > 0) {
        refactor();
      } else {
        return Status::kUnbounded;
      }
    }
    return Status::kLimit;
  }

 private:
  [[nodiscard]] int choose_entering() const {
    int best = -1;
    double best_score = 0;
    for (int j = 0; j < t_.variable_count(); ++j) {
      const double square = t_.reduced_cost[j] * t_.reduced_cost[j];
      if (square > best_score * weight_[j] && t_.dual_infeasibility(j) > t_.tolerances.dual) {
        best_score = square / weight_[j];
        best = j;
      }
    }
    return best;
  }

  // How far the basic variable is from the bound that it is heading for.
  [[nodiscard]] double room(int position, double direction) const {
    const int j = t_.basic[position];
    return direction * t_.pivot_column[position] > 0 ? t_.value[j] - t_.bounds[j].lower
                                                     : t_.bounds[j].upper - t_.value[j];
  }

  // The largest pivot among the variables that block before any bound is passed by a tolerance.
  [[nodiscard]] int choose_leaving(double direction) const {
    double longest = kInfinity;
    for (int i = 0; i < t_.row_count(); ++i) {
      const double rate = std::abs(t_.pivot_column[i]);
      if (rate <= kMinPrimalPivot) continue;
      longest = std::min(longest, (std::max(0.0, room(i, direction) + t_.tolerances.primal / 2)) / rate);
    }
    if (longest == kInfinity) return -1;
    int best = -1;
    double largest = kMinPrimalPivot;
    for (int i = 0; i < t_.row_count(); ++i) {
      const double rate = std::abs(t_.pivot_column[i]);
      if (rate > largest && room(i, direction) / rate <= longest) {
        largest = rate;
        best = i;
      }
    }
    return best;
  }

  void pivot(int position, int entering, double direction) {
    t_.load_row(position);
    if (!t_.pivot_is_consistent(position, entering) && t_.lu.updates() > 0) return refactor();
    t_.pivot_row[entering] = t_.pivot_column[position];
    const int leaving = t_.basic[position];
    const double distance = room(position, direction);
    if (distance < 0) admit(leaving);
    t_.move(entering, direction * std::max(0.0, distance) / std::abs(t_.pivot_column[position]));
    update_weights(entering, leaving);
    t_.edge_weight[entering] = 1;
    const BasisStatus leaving_status =
        direction * t_.pivot_column[position] > 0 ? BasisStatus::kAtLower : BasisStatus::kAtUpper;
    if (!t_.exchange(position, entering, leaving_status)) refactor();
    stalled_ = distance > t_.tolerances.primal ? 0 : stalled_ + 1;
    if (stalled_ >= kPrimalStall) widen_bounds();
  }

  void update_weights(int entering, int leaving) {
    const double scale = weight_[entering] / (t_.pivot_row[entering] * t_.pivot_row[entering]);
    if (scale > kLargestWeight) return std::fill(weight_.begin(), weight_.end(), 1);
    for (int j = 0; j < t_.variable_count(); ++j) {
      weight_[j] = std::max(weight_[j], scale * t_.pivot_row[j] * t_.pivot_row[j]);
    }
    weight_[leaving] = std::max(1.0, scale);
  }

  // Shifts a bound out to the variable's value.
  void admit(int j) {
    t_.bounds[j] = {std::min(t_.bounds[j].lower, t_.value[j]), std::max(t_.bounds[j].upper, t_.value[j])};
    t_.bounds_shifted = true;
  }

  void widen_bounds() {
    for (const int j : t_.basic) {
      const double margin = kWidening * t_.tolerances.primal * t_.jitter() * (1 + std::abs(t_.value[j]));
      t_.bounds[j].lower -= margin;
      t_.bounds[j].upper += margin;
    }
    t_.bounds_shifted = true;
    stalled_ = 0;
  }

  void refactor() {
    t_.refactor();
    for (const int j : t_.basic) {
      if (t_.primal_infeasibility(j) > t_.tolerances.primal) admit(j);
    }
  }

  Tableau& t_;
  std::vector<double> weight_;
  int stalled_ = 0;
};

}  // namespace

Status run_primal(Tableau& tableau, const Limits& limits) { return Primal(tableau).run(limits); }

}  // namespace hitless::lp
