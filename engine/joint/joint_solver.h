// Plans all destinations together, under duplex costs, modules or capacities. One master passes link prices
// down to their pricers. If what it finds does not fit, it solves again for the least that the spans lack,
// where a bound above 0 proves that nothing fits.
#pragma once

#include <span>
#include <vector>

#include "engine/schemes/scheme_solver.h"

namespace hitless::engine {

// What one destination brings from being planned alone.
struct JointStart {
  pricing::ColumnCounts solution;  // If empty, 1+1.
  pricing::ColumnCounts rival;     // Another, which the result is no dearer than.
  std::vector<pricing::ColumnPtr> columns;
  double bound = 0;
};

// Its figures leave the bridges out.
struct JointResult {
  std::vector<pricing::ColumnCounts> solutions;  // By destination.
  std::vector<double> lp_costs;                  // Of each one's own columns in the LP.
  double cost = 0;
  double bound = 0;
  bool lp_proven = false;
  IdVector<SpanId, double> capacity_worth;
};

// `starts` are by destination. If no limit couples them, it only adds them up. Throws CapacityError.
[[nodiscard]] JointResult solve_jointly(const NetworkProblem& problem, const Options& options,
                                        std::span<const JointStart> starts, Work work,
                                        const Interruption& interruption);

// The cheapest 1+1 that is found if it is paid for as the limits say, whatever the capacities.
[[nodiscard]] JointResult joint_one_plus_one(const NetworkProblem& problem, Options options,
                                             const Interruption& interruption);

}  // namespace hitless::engine
