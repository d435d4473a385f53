// The cut bound of a whole network, one destination at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "engine/standing.h"
#include "hitless/planning.h"

namespace hitless::engine {

[[nodiscard]] NetworkBound::Part bound_destination(const Instance& instance, std::optional<int> max_cut,
                                                   Budget budget);

// Calls `bound` once for each destination, on the current arena and on any member of the team.
[[nodiscard]] std::vector<NetworkBound::Part> bound_destinations(
    std::size_t count, Team* team, const std::function<NetworkBound::Part(std::size_t)>& bound);

}  // namespace hitless::engine
