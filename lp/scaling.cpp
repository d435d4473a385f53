#include "lp/scaling.h"

namespace hitless::lp {
namespace {

constexpr int kPasses = 4;  // The spread hardly narrows after these.

Spread spread_of(const Column& column, const std::vector<double>& row_factors) {
  Spread spread;
  for (const Entry& entry : column.entries) spread.add(entry.value * row_factors[index(entry.row)]);
  return spread;
}

}  // namespace

double Spread::centring_factor() const {
  return largest_ == 0 ? 1 : std::ldexp(1.0, -(std::ilogb(least_) + std::ilogb(largest_)) / 2);
}

double Spread::capping_factor() const { return largest_ == 0 ? 1 : std::ldexp(1.0, -std::ilogb(largest_)); }

std::vector<double> row_factors(const Problem& problem) {
  std::vector<double> factors(problem.rows.size(), 1);
  for (int pass = 0; pass < kPasses; ++pass) {
    std::vector<Spread> spreads(problem.rows.size());
    for (const Column& column : problem.columns) {
      const double factor = pass == 0 ? 1 : spread_of(column, factors).centring_factor();
      for (const Entry& entry : column.entries) spreads[index(entry.row)].add(entry.value * factor);
    }
    const std::vector<double> before = factors;
    for (int i = 0; i < problem.row_count(); ++i) factors[i] = spreads[i].centring_factor();
    if (factors == before) break;
  }
  return factors;
}

double column_factor(const Column& column, const std::vector<double>& row_factors) {
  return spread_of(column, row_factors).capping_factor();
}

double cost_factor(const Problem& problem, const std::vector<double>& row_factors) {
  std::int64_t exponents = 0;
  int count = 0;
  for (const Column& column : problem.columns) {
    if (column.cost == 0) continue;
    exponents += std::ilogb(column.cost * column_factor(column, row_factors));
    ++count;
  }
  return count == 0 ? 1 : std::ldexp(1.0, -static_cast<int>(exponents / count));
}

}  // namespace hitless::lp
