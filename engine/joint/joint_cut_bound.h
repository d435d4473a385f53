// The cut bound of all destinations together. At any link prices, each destination's own cut bound at those
// prices sums to a Lagrangian bound. A small master mixes the capacities that those bounds need, and its
// duals, smoothed towards the best prices so far (Wentges, 1997), are the next prices.
#pragma once

#include <span>

#include "engine/joint/joint_problem.h"

namespace hitless::engine {

struct JointBound {
  double value = 0;
  LinkValues prices;  // Those that gave it.
};

// It stops within `gap` of the optimum.
[[nodiscard]] JointBound joint_cut_bound(std::span<const JointDestination> destinations,
                                         const LinkCosts& costs, double gap, Budget& budget);

}  // namespace hitless::engine
