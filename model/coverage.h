// The units that a plan carries between each two nodes, as its verifier counts them.
#pragma once

#include <algorithm>
#include <map>
#include <utility>

#include "hitless/network.h"

namespace hitless {

using Coverage = std::map<std::pair<NodeId, NodeId>, Units>;  // By source and destination.

// A plan may hold any counts, so sums stop well above any demand, and cannot overflow.
inline void add_units(Units& sum, Units units) {
  sum = std::min(2 * kMaxUnits, sum + std::clamp<Units>(units, 0, kMaxUnits));
}

}  // namespace hitless
