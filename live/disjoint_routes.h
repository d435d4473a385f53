// Routes that share no span, where the two directions of a span may weigh differently or be closed.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "hitless/network.h"

namespace hitless::live {

// For each span, from its end a and from its end b. They are above 0, and whole so that no rounding can make
// a cycle seem to gain.
using LinkWeights = IdVector<SpanId, std::array<std::int64_t, 2>>;
inline constexpr std::int64_t kClosedLink = -1;

using Routes = std::vector<std::vector<SpanId>>;

// So many routes of least weight in all, by successive shortest paths. Empty if there are not so many.
[[nodiscard]] Routes disjoint_routes(const Network& network, LinkWeights weights, const Demand& leg,
                                     int count);

}  // namespace hitless::live
