// The network's risks, as events that come independently of each other and of the spans' own cuts.
#pragma once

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
