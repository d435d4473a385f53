#include "lp/primal.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "model/vector_code.h"
#include "model/work.h"

namespace hitless::lp {
namespace {

constexpr double kMinPrimalPivot = 1e-9;  // Smaller entries are rounding.
constexpr int kPrimalStall = 50;          // Steps of length zero in a row that count as stalling.
constexpr double kWidening = 50;          // In tolerances: enough to separate ties, and little to undo.
constexpr double kLargestWeight = 1e7;    // Devex weights only grow; past this they say nothing.

// The variable with the steepest edge, as the weights have it, or -1.
HITLESS_VECTOR_CODE int choose_entering(const Tableau& t, std::span<const double> weight) {
  std::int64_t best = 0;
  for (std::int64_t j = 0; j < std::ssize(weight); ++j) {
    const double rate = gain(t.way[j], -t.reduced_cost[j]);
    const std::int64_t counts = rate > t.tolerances.dual ? -1 : 0;
    best = std::max(best, ranked(rate * rate / weight[j], j) & counts);
  }
  return index_of_ranked(best);
}

HITLESS_VECTOR_CODE void raise_weights(std::span<double> weight, double scale, const double* row) {
  for (std::size_t j = 0; j < weight.size(); ++j) weight[j] = std::max(weight[j], scale * row[j] * row[j]);
}

class Primal {
 public:
  explicit Primal(Tableau& tableau) : t_(tableau), weight_(tableau.variable_count(), 1) {}

  Status run(const Limits& limits) {
    while (!t_.reached(limits)) {
      const int entering = choose_entering(t_, weight_);
      if (entering < 0) return Status::kOptimal;
      const double direction = t_.reduced_cost[entering] < 0 ? 1 : -1;
      t_.load_column(entering);
      const Blocker* blocker = choose_leaving(direction);
      const double range = t_.bounds[entering].upper - t_.bounds[entering].lower;
      if (blocker != nullptr && blocker->room < range * std::abs(blocker->pivot)) {
        pivot(*blocker, entering, direction);
      } else if (range < kInfinity) {
        t_.move(entering, direction * range);
        t_.rest(entering, direction > 0 ? BasisStatus::kAtUpper : BasisStatus::kAtLower);
        t_.work += work::kPivotVariable * t_.variable_count();
      } else if (t_.lu.updates() > 0) {
        refactor();
      } else {
        return Status::kUnbounded;
      }
    }
    return Status::kLimit;
  }

 private:
  // A basic variable, and how far it is from the bound that it is heading for.
  struct Blocker {
    int position = 0;
    double pivot = 0;
    double room = 0;
    double step = 0;
  };

  // The largest pivot among the variables that block before any bound is passed by a tolerance.
  [[nodiscard]] const Blocker* choose_leaving(double direction) {
    blockers_.clear();
    double longest = kInfinity;
    for (const auto& [i, entry] : t_.pivot_column) {
      const int j = t_.basic[i];
      const double rate = std::abs(entry);
      // Indexed, since a branch on the sign would be mispredicted half of the time.
      const std::array rooms{t_.bounds[j].upper - t_.value[j], t_.value[j] - t_.bounds[j].lower};
      const double room = rooms[direction * entry > 0 ? 1 : 0];
      if (room / rate > longest || rate <= kMinPrimalPivot) continue;
      longest = std::min(longest, std::max(0.0, room + t_.tolerances.primal / 2) / rate);
      blockers_.push_back({i, entry, room, room / rate});
    }
    const Blocker* best = nullptr;
    for (const Blocker& blocker : blockers_) {
      if (blocker.step <= longest && (best == nullptr || std::abs(blocker.pivot) > std::abs(best->pivot)))
        best = &blocker;
    }
    return longest == kInfinity ? nullptr : best;
  }

  void pivot(const Blocker& blocker, int entering, double direction) {
    t_.load_row(blocker.position);
    if (!t_.pivot_is_consistent(entering, blocker.pivot) && t_.lu.updates() > 0) return refactor();
    t_.pivot_row[entering] = blocker.pivot;
    const int leaving = t_.basic[blocker.position];
    if (blocker.room < 0) admit(leaving);
    t_.move(entering, direction * std::max(0.0, blocker.step));
    update_weights(entering, leaving);
    t_.edge_weight[entering] = 1;
    const BasisStatus leaving_status =
        direction * blocker.pivot > 0 ? BasisStatus::kAtLower : BasisStatus::kAtUpper;
    if (!t_.exchange(blocker.position, entering, blocker.pivot, leaving_status)) refactor();
    stalled_ = blocker.room > t_.tolerances.primal ? 0 : stalled_ + 1;
    if (stalled_ >= kPrimalStall) widen_bounds();
  }

  void update_weights(int entering, int leaving) {
    const double scale = weight_[entering] / (t_.pivot_row[entering] * t_.pivot_row[entering]);
    if (scale > kLargestWeight) return std::fill(weight_.begin(), weight_.end(), 1);
    raise_weights(weight_, scale, t_.pivot_row.data());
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
  std::vector<Blocker> blockers_;
  int stalled_ = 0;
};

}  // namespace

Status run_primal(Tableau& tableau, const Limits& limits) { return Primal(tableau).run(limits); }

}  // namespace hitless::lp
