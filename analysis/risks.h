// The network's risks, as events that come independently of each other and of the spans' own cuts.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "hitless/analysis.h"

namespace hitless::analysis {

// The share of time that something is down, if it fails so many times a year.
[[nodiscard]] inline double downtime_at(double rate, const Assumptions& assumptions) {
  constexpr double kHoursInYear = 8766;
  const double odds = rate * assumptions.repair_hours / kHoursInYear;
  return odds / (1 + odds);
}

// Adds an independent event to a chance.
inline void add_chance(double& chance, double other) { chance += (1 - chance) * other; }

// That three or more of some independent events hold at once.
[[nodiscard]] inline double chance_of_three(std::span<const double> chances) {
  std::array<double, 4> at_least{1, 0, 0, 0};
  for (const double chance : chances) {
    for (std::size_t k = 3; k > 0; --k) at_least.at(k) += (at_least.at(k - 1) - at_least.at(k)) * chance;
  }
  return at_least.back();
}

struct Risks {
  Risks(const Network& network, const Assumptions& assumptions)
      : on(network.spans.size()), downtime(downtime_at(assumptions.risk_rate, assumptions)) {
    for (const Failure& failure : list_failures(network, {.risks = true})) {
      for (const SpanId span : failure.spans) on[span].push_back(failure.number);
    }
  }

  IdVector<SpanId, std::vector<int>> on;  // Those that take each span down, in order.
  double downtime;                        // Of each.
};

}  // namespace hitless::analysis
