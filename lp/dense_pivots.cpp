// How DenseSimplex chooses its pivots: by steepest edge, and by Harris's (1973) two-pass ratio test.
#include <algorithm>
#include <cmath>

#include "lp/dense_simplex.h"

namespace hitless::lp {
namespace {

constexpr double kMinDensePivot = 1e-7;  // Smaller entries are rounding.
constexpr int kDenseStall = 30;          // Steps of length zero in a row that count as stalling.
constexpr double kDenseShift = 50;       // In tolerances: enough to separate ties, and little to undo.

}  // namespace

// The column's entries must have been read.
void DenseSimplex::move(int column, double step) {
  values_[column] += step;
  for (const auto& [row, rate] : entries_) basic_[row].value += step * rate;
}

int DenseSimplex::dual_leaving() {
  int best = -1;
  double best_score = 0;
  for (int row = 0; row < row_count(); ++row) {
    Basic& basic = basic_[row];
    const double excess = std::max(basic.bounds.lower - basic.value, basic.value - basic.bounds.upper);
    if (excess <= tolerances_.primal || excess * excess <= best_score) continue;
    if (basic.weight == 0) basic.weight = 1 + dictionary_.squared_norm(row);
    if (excess * excess > best_score * basic.weight)
      std::tie(best, best_score) = std::pair(row, excess * excess / basic.weight);
  }
  return best;
}

// `sign` is the way that the row's variable must go. -1 if nothing can move it.
int DenseSimplex::dual_entering(int row, double sign) {
  entries_.resize(columns_);
  int count = 0;
  for (int column = 0; column < columns_; ++column) {
    const double rate = sign * directions_[column] * dictionary_.at(row, column);
    entries_[count] = {column, rate};
    count += rate > kMinDensePivot ? 1 : 0;
  }
  entries_.resize(count);
  const auto slack = [&](int column) { return directions_[column] * reduced_costs_[column]; };
  double longest = kInfinity;
  for (const auto& [column, rate] : entries_)
    longest = std::min(longest, std::max(0.0, slack(column) + tolerances_.dual / 2) / rate);
  Nonzero best{-1, 0};
  for (const Nonzero& entry : entries_) {
    if (slack(entry.index) / entry.value <= longest && entry.value > best.value) best = entry;
  }
  return best.index;
}

// Gives the reduced costs that have the wrong sign, or all of them, a small random margin.
void DenseSimplex::shift_costs(bool all) {
  for (int column = 0; column < columns_; ++column) {
    const double slack = directions_[column] * reduced_costs_[column];
    if (directions_[column] == 0 || (!all && slack >= -tolerances_.dual)) continue;
    reduced_costs_[column] =
        directions_[column] * (std::max(0.0, slack) + kDenseShift * tolerances_.dual * jitter());
    costs_are_stale_ = true;
  }
}

Status DenseSimplex::run_dual(const Limits& limits) {
  shift_costs(/*all=*/false);
  for (int stalled = 0; !reached(limits); ++iterations_) {
    const int row = dual_leaving();
    if (row < 0) return Status::kOptimal;
    const Basic leaving = basic_[row];
    const bool to_lower = leaving.value < leaving.bounds.lower;
    const int column = dual_entering(row, to_lower ? 1 : -1);
    if (column < 0) return Status::kInfeasible;
    const double slack = directions_[column] * reduced_costs_[column];
    if (slack < 0) std::tie(reduced_costs_[column], costs_are_stale_) = std::pair(0.0, true);
    dictionary_.read_column(column, entries_);
    move(column, ((to_lower ? leaving.bounds.lower : leaving.bounds.upper) - leaving.value) /
                     dictionary_.at(row, column));
    exchange(row, column, to_lower ? BasisStatus::kAtLower : BasisStatus::kAtUpper, nullptr);
    stalled = slack > tolerances_.dual ? 0 : stalled + 1;
    if (stalled % kDenseStall == kDenseStall - 1) shift_costs(/*all=*/true);
  }
  return Status::kLimit;
}

int DenseSimplex::primal_entering() const {
  int best = -1;
  double best_score = 0;
  for (int column = 0; column < columns_; ++column) {
    const double gain = -directions_[column] * reduced_costs_[column];
    const double score = (gain > tolerances_.dual ? gain * gain : 0) / (1 + std::abs(norms_[column]));
    if (score > best_score) std::tie(best, best_score) = std::pair(column, score);
  }
  return best;
}

// The entry of the row that blocks the column just read, or null.
const Nonzero* DenseSimplex::primal_leaving(double direction) const {
  const auto room = [&](const Nonzero& entry) {
    const Basic& basic = basic_[entry.index];
    return direction * entry.value < 0 ? basic.value - basic.bounds.lower : basic.bounds.upper - basic.value;
  };
  double longest = kInfinity;
  for (const Nonzero& entry : entries_) {
    if (std::abs(entry.value) > kMinDensePivot)
      longest =
          std::min(longest, std::max(0.0, room(entry) + tolerances_.primal / 2) / std::abs(entry.value));
  }
  const Nonzero* best = nullptr;
  double largest = longest < kInfinity ? kMinDensePivot : kInfinity;
  for (const Nonzero& entry : entries_) {
    const double rate = std::abs(entry.value);
    if (rate > largest && room(entry) / rate <= longest) std::tie(best, largest) = std::pair(&entry, rate);
  }
  return best;
}

Status DenseSimplex::run_primal(const Limits& limits) {
  dictionary_.squared_column_norms(norms_);
  for (int stalled = 0; !reached(limits); ++iterations_) {
    const int column = primal_entering();
    if (column < 0) return Status::kOptimal;
    const double direction = directions_[column];
    const Bounds own = variables_[nonbasic_[column]].bounds;
    dictionary_.read_column(column, entries_);
    const Nonzero* blocking = primal_leaving(direction);
    const bool to_lower = blocking != nullptr && direction * blocking->value < 0;
    double step = kInfinity;
    if (blocking != nullptr) {
      const Basic& basic = basic_[blocking->index];
      step =
          direction * ((to_lower ? basic.bounds.lower : basic.bounds.upper) - basic.value) / blocking->value;
    }
    if (step >= own.upper - own.lower) {
      if (own.upper - own.lower == kInfinity) return Status::kUnbounded;
      move(column, direction * (own.upper - own.lower));
      rest(nonbasic_[column], direction > 0 ? BasisStatus::kAtUpper : BasisStatus::kAtLower);
      continue;
    }
    // A variable that is just past its bound leaves from where it is, so the values no longer quite agree.
    values_are_stale_ = values_are_stale_ || step < 0;
    move(column, direction * std::max(0.0, step));
    exchange(blocking->index, column, to_lower ? BasisStatus::kAtLower : BasisStatus::kAtUpper, &norms_);
    stalled = step > tolerances_.primal ? 0 : stalled + 1;
    if (stalled % kDenseStall != kDenseStall - 1) continue;
    for (Basic& basic : basic_) {
      const double margin = kDenseShift * tolerances_.primal * jitter();
      basic.bounds = {basic.bounds.lower - margin, basic.bounds.upper + margin};
    }
    values_are_stale_ = true;
  }
  return Status::kLimit;
}

}  // namespace hitless::lp
