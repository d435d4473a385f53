// The optima of coded path protection and of shared backups, from every group and every pair of routes. The
// network has no bridge, and each pair of nodes at most one demand each way.
#pragma once

#include <vector>

#include "hitless/plan.h"

namespace hitless::test {

struct TreeOptima {
  double lp = 0;
  double whole = 0;
};

[[nodiscard]] TreeOptima tree_optima(const Network& network, Protection protect, int max_connections);
[[nodiscard]] double backup_lp_optimum(const Network& network, Protection protect);

}  // namespace hitless::test
