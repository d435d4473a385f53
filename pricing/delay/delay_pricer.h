// The pricer of the linear code under delay limits. Its columns are the linear pricer's, less their late
// signals; systematic groups, which are routed within the limits; and steered rays. Its bound is the cut
// bound, which knows no limits.
#pragma once

#include <memory>

#include "pricing/graph/failures.h"
#include "pricing/pricer.h"

namespace hitless::pricing {

// The graph, the failures and `longest` must outlive it. Of the two pricers only `systematic` heeds delays.
[[nodiscard]] std::unique_ptr<Pricer> make_delay_pricer(const DestinationGraph& graph,
                                                        const Failures& failures,
                                                        const PerVertex<double>& longest,
                                                        std::unique_ptr<Pricer> linear,
                                                        std::unique_ptr<Pricer> systematic);

}  // namespace hitless::pricing
