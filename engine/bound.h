// The cut bound of a whole network, one destination at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "engine/schemes/destination_problem.h"
#include "hitless/planning.h"

namespace hitless::engine {

[[nodiscard]] NetworkBound::Part bound_destination(const DestinationProblem& problem,
                                                   std::optional<int> max_cut, Budget budget);

// Calls `bound` once for each destination, on the current arena and on any member of the team.
[[nodiscard]] std::vector<NetworkBound::Part> bound_destinations(
    std::size_t count, Team* team, const std::function<NetworkBound::Part(std::size_t)>& bound);

}  // namespace hitless::engine
