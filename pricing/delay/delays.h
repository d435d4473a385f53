// Whether a column's signals meet their delay limits.
#pragma once

#include <vector>

#include "pricing/column.h"

namespace hitless::pricing {

// The same delay may be summed in another order.
[[nodiscard]] inline bool is_in_time(double delay, double limit) { return delay <= limit * (1 + 1e-9); }

// For each signal of a valid group, its slowest route through the streams.
[[nodiscard]] std::vector<double> signal_delays(const DestinationGraph& graph, const Group& group);

// `longest` is by source, and empty if there is no limit.
[[nodiscard]] bool meets_limits(const DestinationGraph& graph, const PerVertex<double>& longest,
                                const Group& group);

}  // namespace hitless::pricing
