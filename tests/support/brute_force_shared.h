// The optima of coded path protection and of shared backups, from every group and every pair of routes. The
// network has no bridge, and each pair of nodes at most one demand each way.
#pragma once

#include <limits>
#include <vector>

#include "hitless/options.h"
#include "hitless/plan.h"

namespace hitless::test {

struct TreeOptima {
  double lp = 0;
  double whole = 0;
};

[[nodiscard]] TreeOptima tree_optima(const Network& network, Protection protect, int max_connections);
[[nodiscard]] double backup_lp_optimum(const Network& network, Protection protect);

// Over the plans of a few units in which each 1+1 has two routes. Infinite if there is none.
struct LimitedOptima {
  double cost = std::numeric_limits<double>::infinity();      // Of those that fit.
  double overflow = std::numeric_limits<double>::infinity();  // The least additions.
};
[[nodiscard]] LimitedOptima limited_optima(const Network& network, const Options& options);

}  // namespace hitless::test
