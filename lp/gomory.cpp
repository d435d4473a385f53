#include "lp/gomory.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "model/work.h"

namespace hitless::lp {
namespace {

constexpr double kMinFraction = 0.02;        // Dividing by a smaller one magnifies rounding.
constexpr double kCoefficientNoise = 1e-11;  // A tableau entry this near a whole number is that number.
constexpr double kMinShare = 1e-6;           // Of the largest coefficient. Wider ranges unsettle the simplex.
constexpr double kLargestSide = 1e7;         // Beyond it a double holds too little of a fraction.
constexpr double kSafety = 1e-10;            // Relative slack for the rounding in the cut's own sums.
constexpr double kMinDepth = 1e-5;           // A shallower cut hardly moves the optimum.
constexpr double kParallel = 0.98;           // Cosine above which a second cut adds little.
constexpr int kTriesPerCut = 3;              // Some rows give no cut, or a parallel one.

bool is_whole(double value) { return value == std::floor(value); }
double fraction(double value) { return value - std::floor(value); }

struct DenseCut {
  std::vector<double> coefficients;
  double lower = 0;
  double norm = 0;
  double depth = 0;
};

class Separator {
 public:
  Separator(const Problem& problem, Simplex& simplex)
      : problem_(problem),
        simplex_(simplex),
        values_(simplex.values()),
        whole_row_(problem.rows.size(), true) {
    for (const Column& column : problem.columns) {
      for (const Entry& entry : column.entries) {
        if (!column.integer || !is_whole(entry.value)) whole_row_[index(entry.row)] = false;
      }
    }
  }

  [[nodiscard]] std::vector<ColumnId> fractional_columns() const {
    std::vector<ColumnId> found;
    const auto distance = [&](ColumnId j) { return std::abs(fraction(values_[index(j)]) - 0.5); };
    for (int j = 0; j < problem_.column_count(); ++j) {
      if (problem_.columns[j].integer && simplex_.basis_status(ColumnId{j}) == BasisStatus::kBasic &&
          distance(ColumnId{j}) < 0.5 - kMinFraction) {
        found.push_back(ColumnId{j});
      }
    }
    std::stable_sort(found.begin(), found.end(),
                     [&](ColumnId a, ColumnId b) { return distance(a) < distance(b); });
    return found;
  }

  std::optional<DenseCut> derive(ColumnId source) {
    const double own = values_[index(source)];
    if (std::abs(own) > kLargestSide) return std::nullopt;
    const std::vector<double> multipliers = simplex_.row_multipliers(source);
    fraction_ = fraction(own);
    cut_ = {std::vector<double>(values_.size()), 1};
    sound_ = true;
    std::vector<double> row_weight(multipliers.size());
    for (int i = 0; i < problem_.row_count(); ++i) {
      row_weight[i] =
          weigh(-multipliers[i], simplex_.basis_status(RowId{i}), problem_.rows[i], whole_row_[i]);
    }
    for (int j = 0; j < problem_.column_count(); ++j) {
      const Column& column = problem_.columns[j];
      double entry = 0;
      for (const auto& [row, value] : column.entries) {
        entry += multipliers[index(row)] * value;
        cut_.coefficients[j] += row_weight[index(row)] * value;
      }
      cut_.coefficients[j] += weigh(entry, simplex_.basis_status(ColumnId{j}), column.bounds, column.integer);
    }
    if (!sound_ || !tidy()) return std::nullopt;
    return std::move(cut_);
  }

 private:
  // The cut's coefficient on a variable with this tableau entry. Its bound goes to the right-hand side.
  double weigh(double entry, BasisStatus basis_status, Bounds bounds, bool integer) {
    if (basis_status == BasisStatus::kBasic || bounds.lower == bounds.upper ||
        std::abs(entry) < kCoefficientNoise)
      return 0;
    if (basis_status == BasisStatus::kFree) {
      sound_ = false;
      return 0;
    }
    const double sign = basis_status == BasisStatus::kAtLower ? 1 : -1;
    const double bound = basis_status == BasisStatus::kAtLower ? bounds.lower : bounds.upper;
    const double a = sign * entry;
    double weight = std::max(a / fraction_, -a / (1 - fraction_));
    if (integer && is_whole(bound)) {
      if (std::abs(a - std::round(a)) < kCoefficientNoise) return 0;
      weight = std::min(fraction(a) / fraction_, (1 - fraction(a)) / (1 - fraction_));
    }
    cut_.lower += sign * weight * bound;
    if (std::abs(weight * bound) > kLargestSide) sound_ = false;
    return sign * weight;
  }

  // Trades tiny coefficients for a weaker right-hand side, and says whether a useful cut is left.
  bool tidy() {
    double largest = 0;
    for (const double coefficient : cut_.coefficients) largest = std::max(largest, std::abs(coefficient));
    double activity = 0;
    for (int j = 0; j < problem_.column_count(); ++j) {
      double& coefficient = cut_.coefficients[j];
      if (std::abs(coefficient) < kMinShare * largest) {
        const Bounds bounds = problem_.columns[j].bounds;
        if (std::abs(coefficient) > kCoefficientNoise / 100) {
          cut_.lower -= coefficient * (coefficient > 0 ? bounds.upper : bounds.lower);
        }
        coefficient = 0;
      }
      activity += coefficient * values_[j];
      cut_.norm += coefficient * coefficient;
    }
    cut_.lower -= kSafety * (1 + std::abs(cut_.lower));
    cut_.norm = std::sqrt(cut_.norm);
    if (cut_.norm == 0) return false;
    cut_.depth = (cut_.lower - activity) / cut_.norm;
    return cut_.depth > kMinDepth;
  }

  const Problem& problem_;
  Simplex& simplex_;
  std::vector<double> values_;
  std::vector<bool> whole_row_;  // Whether the row's activity is whole at every integer point.
  double fraction_ = 0;
  DenseCut cut_;
  bool sound_ = true;
};

bool nearly_parallel(const DenseCut& a, const DenseCut& b) {
  return std::inner_product(a.coefficients.begin(), a.coefficients.end(), b.coefficients.begin(), 0.0) >
         kParallel * a.norm * b.norm;
}

}  // namespace

std::vector<Cut> gomory_cuts(const Problem& problem, Simplex& simplex, int most, std::int64_t& work) {
  Separator separator(problem, simplex);
  std::vector<ColumnId> sources = separator.fractional_columns();
  sources.resize(std::min<std::size_t>(sources.size(), static_cast<std::size_t>(kTriesPerCut) * most));
  std::vector<DenseCut> candidates;
  for (const ColumnId source : sources) {
    if (auto cut = separator.derive(source)) candidates.push_back(std::move(*cut));
  }
  for (const Column& column : problem.columns)
    work += (1 + std::ssize(sources)) * (work::kGomoryColumn + std::ssize(column.entries));
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const DenseCut& a, const DenseCut& b) { return a.depth > b.depth; });

  std::vector<const DenseCut*> kept;
  std::vector<Cut> cuts;
  for (const DenseCut& candidate : candidates) {
    if (std::ssize(cuts) == most) break;
    if (std::any_of(kept.begin(), kept.end(),
                    [&](const DenseCut* k) { return nearly_parallel(*k, candidate); })) {
      continue;
    }
    kept.push_back(&candidate);
    Cut& cut = cuts.emplace_back(Cut{{}, candidate.lower});
    for (int j = 0; j < problem.column_count(); ++j) {
      if (candidate.coefficients[j] != 0) cut.terms.push_back({ColumnId{j}, candidate.coefficients[j]});
    }
  }
  return cuts;
}

}  // namespace hitless::lp
