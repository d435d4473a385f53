// Shared backup path protection: what each failure moves on to the backups, and the verifier's part for it.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "hitless/failures.h"
#include "model/coverage.h"
#include "model/loads.h"

namespace hitless {

// Calls `visit` for each span, risk and node that `protect` has, with the routes that it moves: those that it
// hits and whose ends it leaves connected, in order. The routes must be well formed.
void for_each_move(const Network& network, Protection protect, std::span<const BackupRoute> routes,
                   const std::function<void(const Failure&, std::span<const int>)>& visit);

// For each link, the most that any one of those failures moves on to it.
[[nodiscard]] LinkLoads spare_loads(const Network& network, Protection protect,
                                    std::span<const BackupRoute> routes);

// Adds any faults, and the units that the routes carry. Returns the cost of the routes and their spare
// capacity.
double check_backups(const Plan& plan, Coverage& covered, std::vector<std::string>& faults);

}  // namespace hitless
